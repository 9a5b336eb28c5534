package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No command replaces an input, or a file that the user did not name. A word that begins with @ is a file in the folder. */
class OutputFilesTest {
    @TempDir
    Path folder;

    @BeforeEach
    void copyInputs() throws IOException {
        for (String name : List.of(
                "paper.json",
                "paper-arcs.csv",
                "paper-demands.csv",
                "paper-tariffs.csv",
                "subsidy.mps",
                "subsidy.aux")) {
            Files.copy(TestData.root().resolve("examples").resolve(name), folder.resolve(name));
        }
        for (String name : List.of("town_net.tntp", "town_trips.tntp")) {
            Files.copy(
                    TestData.root()
                            .resolve("telecom-io/src/test/resources/samples")
                            .resolve(name),
                    folder.resolve(name));
        }
        Files.copy(folder.resolve("paper-tariffs.csv"), folder.resolve("today.sol"));
        Files.createFile(folder.resolve("empty.json"));
        Files.createSymbolicLink(folder.resolve("link"), folder);
    }

    private Object[] words(String command) {
        return Stream.of(command.split(" "))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "solve @paper.json --start @paper-tariffs.csv --csv @paper-tariffs.csv, paper-tariffs.csv",
        "solve @paper.json --start @paper-tariffs.csv --report @link/paper-tariffs.csv, paper-tariffs.csv",
        "solve @paper-arcs.csv --demands @paper-demands.csv --flows-csv @paper-demands.csv, paper-demands.csv",
        "solve @paper.json --method level --trace @paper.json, paper.json",
        "solve @subsidy.mps -o @subsidy.aux, subsidy.aux",
        "evaluate @paper.json --tariffs @paper-tariffs.csv --xlsx @paper-tariffs.csv, paper-tariffs.csv",
        "compare @paper.json --scenarios @empty.json --start @paper-tariffs.csv --csv @paper-tariffs.csv, paper-tariffs.csv",
        "export @subsidy.mps -o @subsidy.aux, subsidy.aux",
        "export @paper.json --tariffs @today.sol -o @today.mps, today.sol",
        "import @town_net.tntp -o @town_trips.tntp, town_trips.tntp",
        "import @town_net.tntp --leader-file @paper-arcs.csv -o @paper-arcs.csv, paper-arcs.csv",
        "lp @subsidy.mps -o @subsidy.mps, subsidy.mps",
        "batch @link -o @empty.json, empty.json"
    })
    void anInputIsNeverReplaced(String command, String input) throws IOException {
        byte[] before = Files.readAllBytes(folder.resolve(input));
        assertThat(refusal(words(command))).contains(input + ": is an input of this command");
        assertThat(folder.resolve(input)).hasBinaryContent(before);
    }

    @Test
    void twoNamesOfOneNewFileAreRefused() {
        assertThat(refusal(words("solve @paper.json --csv @new.csv --flows-csv @link/new.csv")))
                .contains("two outputs");
    }

    @ParameterizedTest
    @CsvSource({
        "export @paper.json --work-limit 20 -o @model.mps, model.sol",
        "generate linear -o @model.mps, model.aux",
        "generate quadratic -o @model.mps, model.aux"
    })
    void aFileBesideTheOutputIsReplacedOnlyWhileItIsOurs(String command, String name) throws IOException {
        Path side = Files.writeString(folder.resolve(name), "a week's work");
        assertThat(refusal(words(command))).contains(name + ": would be replaced");
        assertThat(side).hasContent("a week's work");
        assertThat(folder.resolve("model.mps")).doesNotExist();

        Files.delete(side);
        ok(words(command));
        ok(words(command));
        ok(words(command + " --seed 2"));

        String edited = Files.readString(side) + "edited";
        Files.writeString(side, edited);
        assertThat(refusal(words(command))).contains("has changed since");
        assertThat(side).hasContent(edited);
    }

    @Test
    void aStartThatIsNamedIsReplacedAndOneThatIsLeftAloneStaysOurs() throws IOException {
        String export = "export @paper.json --work-limit 20 -o @model.mps";
        ok(words(export));
        ok(words(export + " --no-start"));
        ok(words(export + " --start-file @today.sol"));
        ok(words(export));
        assertThat(Files.readString(folder.resolve("today.sol"))).startsWith("=obj=");
    }
}
