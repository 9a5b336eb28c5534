package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.topology.ImportOptions;
import org.dcbilevel.telecom.topology.Importer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Damages a sample of each format at random. Every reader must end in a result or an {@link InputException}. */
@Isolated("it replaces System.err")
class MutationTest {
    private static final int MUTANTS = Integer.getInteger("mutants", 400);
    private static final Path EXAMPLES = TestData.root().resolve("examples");
    private static final Path SAMPLES = TestData.root().resolve("telecom-io/src/test/resources/samples");
    private static final List<String> PIECES = List.of(
            "-1",
            "0",
            "2000000000",
            "1e308",
            "1e999",
            "NaN",
            "null",
            "\"",
            ",",
            ";",
            ":",
            "\n",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "<",
            ">",
            "&",
            "&#xD800;",
            "#",
            "~",
            "\u00ff",
            "\0",
            "<!DOCTYPE a [",
            "<!DOCTYPE a>",
            "<![CDATA[",
            "<!--");

    @TempDir
    Path folder;

    static Stream<Arguments> readers() {
        Path arcs = EXAMPLES.resolve("paper-arcs.csv");
        Path demands = EXAMPLES.resolve("paper-demands.csv");
        Network paper = NetworkFiles.readCsv(arcs, demands);
        Path net = SAMPLES.resolve("town_net.tntp");
        return Stream.of(
                reader(EXAMPLES.resolve("paper.json"), file -> NetworkFiles.read(file, Set.of(), warning -> {})),
                reader(SAMPLES.resolve("benchmark.json"), file -> NetworkFiles.read(file, Set.of(), warning -> {})),
                reader(arcs, file -> NetworkFiles.readCsv(file, demands, Set.of(), warning -> {})),
                reader(demands, file -> NetworkFiles.readCsv(arcs, file, Set.of(), warning -> {})),
                reader(EXAMPLES.resolve("paper-tariffs.csv"), file -> TariffFiles.read(file, paper)),
                reader(SAMPLES.resolve("result.json"), file -> TariffFiles.read(file, paper)),
                reader(EXAMPLES.resolve("backbone.graphml"), MutationTest::importFiles),
                reader(SAMPLES.resolve("ring.gml"), MutationTest::importFiles),
                reader(SAMPLES.resolve("ring.txt"), MutationTest::importFiles),
                reader(SAMPLES.resolve("ring.xml"), MutationTest::importFiles),
                reader(net, MutationTest::importFiles),
                reader(SAMPLES.resolve("town_trips.tntp"), file -> importFiles(net, file)),
                reader(SAMPLES.resolve("town_node.tntp"), file -> importFiles(net, file)));
    }

    private static Arguments reader(Path sample, Consumer<Path> reading) {
        return Arguments.of(sample, reading);
    }

    private static void importFiles(Path... files) {
        Importer.read(List.of(files), ImportOptions.defaults());
    }

    @ParameterizedTest
    @MethodSource("readers")
    void everyMutantEndsInAResultOrAClearError(Path sample, Consumer<Path> reading) throws IOException {
        reading.accept(sample);
        String original = Files.readString(sample, StandardCharsets.ISO_8859_1);
        Path file = folder.resolve(sample.getFileName());
        SplittableRandom random = new SplittableRandom(original.length());
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream standardError = System.err;
        System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
        int refused = 0;
        try {
            for (int i = 0; i < MUTANTS; i++) {
                String mutant = mutated(i % 2 == 0 ? original : mutated(original, random), random);
                Files.writeString(file, mutant, StandardCharsets.ISO_8859_1);
                refused += isRefused(reading, file, mutant) ? 1 : 0;
                assertThat(printed.toString(StandardCharsets.UTF_8))
                        .as("printed for %s", mutant)
                        .isEmpty();
            }
        } finally {
            System.setErr(standardError);
        }
        assertThat(refused).isBetween(1, MUTANTS - 1);
    }

    private static boolean isRefused(Consumer<Path> reading, Path file, String mutant) {
        try {
            reading.accept(file);
            return false;
        } catch (InputException e) {
            assertThat(e.getMessage())
                    .as(mutant)
                    .containsPattern("\\.\\w+: \\S")
                    .doesNotContain("Exception", "java.");
            return true;
        } catch (RuntimeException e) {
            throw new AssertionError("the reader crashed on:\n" + mutant, e);
        }
    }

    private static String mutated(String text, SplittableRandom random) {
        int start = random.nextInt(text.length() + 1);
        int end = Math.min(text.length(), start + random.nextInt(random.nextBoolean() ? 3 : 60));
        String head = text.substring(0, start);
        String piece = PIECES.get(random.nextInt(PIECES.size()));
        return switch (random.nextInt(6)) {
            case 0 -> head;
            case 1 -> head + text.substring(end);
            case 2 -> text.substring(0, end) + text.substring(start);
            case 3 -> head + (char) random.nextInt(256) + text.substring(end);
            case 4 -> head + text.substring(start).replaceFirst("[\\d.]+", piece);
            default -> head + piece + text.substring(start);
        };
    }
}
