package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.PAPER;
import static org.dcbilevel.cli.Invocation.ok;
import static org.dcbilevel.cli.Invocation.refusal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchCommandTest {
    @TempDir
    Path folder;

    private Path table() {
        return folder.resolve("runs.csv");
    }

    private Path instance(String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.copy(PAPER, folder.resolve(name));
    }

    /** Returns the instance, method, seed and status of each row. */
    private static List<String> runs(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> String.join(" ", List.of(line.split(",")).subList(0, 4)))
                .toList();
    }

    @Test
    void runsEveryCombinationOfEveryKindOfInstance() throws IOException {
        for (String name : List.of("paper-arcs.csv", "paper-demands.csv", "subsidy.mps", "subsidy.aux")) {
            Files.copy(PAPER.resolveSibling(name), folder.resolve(name));
        }
        instance("net.json");
        ok("batch", folder, "--methods", "auto,exact", "--seeds", "1-2,7", "-o", table());
        assertThat(runs(table()))
                .hasSize(18)
                .doesNotHaveDuplicates()
                .allMatch(run -> run.matches("(net|paper|subsidy) (auto|exact) [127] optimal"));
    }

    @Test
    void aPricePlanAppliesToEachNetworkAndIsASettingOfTheTable() throws IOException {
        Path roads = PAPER.resolveSibling("roads.xlsx");
        Object[] plan = {"--same-both-ways", "--today", "today", "--max-change", "0.1", "--work-limit", 300};
        double alone = ok(Stream.concat(Stream.of("solve", roads, "--json"), Stream.of(plan))
                        .toArray())
                .json()
                .get("objective")
                .asDouble();
        Path model = PAPER.resolveSibling("subsidy.mps");
        ok(Stream.concat(Stream.of("batch", roads, model, "-o", table()), Stream.of(plan))
                .toArray());
        List<String> rows = Files.readAllLines(table());
        assertThat(Double.parseDouble(rows.get(1).split(",")[6])).isEqualTo(alone);
        assertThat(rows.get(1)).contains("same-both-ways true today today max-change 0.1");
        assertThat(rows.get(2)).contains("--same-both-ways is for tariff networks");
        assertThat(Invocation.refusal("batch", roads, "--work-limit", 300, "-o", table()))
                .contains("its runs have options same-both-ways");
    }

    @Test
    void aBadInstanceIsAnErrorRowUntilItIsMended() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.json"), "{\"arcs\": [");
        instance("good.json");
        assertThat(ok("batch", folder, "-o", table(), "--json")
                        .json()
                        .at("/methods/0/errors")
                        .asInt())
                .isEqualTo(1);
        assertThat(runs(table())).containsExactly("bad auto 1 error", "good auto 1 optimal");
        assertThat(Files.readString(table())).contains("bad.json: line 1");
        Files.writeString(bad, Files.readString(PAPER));
        ok("batch", folder, "-o", table());
        assertThat(runs(table())).containsExactlyInAnyOrder("bad auto 1 optimal", "good auto 1 optimal");
    }

    @Test
    void resumesFromATableCutAtAnyPlace() throws IOException {
        Object[] command = {
            "batch",
            instance("Z,\"x\".json"),
            "--seeds",
            "1-2",
            "--method",
            "multistart",
            "--work-limit",
            1,
            "--threads",
            1,
            "-o",
            table()
        };
        ok(command);
        String whole = Files.readString(table());
        for (int length = whole.length(); length >= 0; length -= length > whole.length() - 3 ? 1 : 13) {
            String kept = whole.substring(0, length);
            Files.writeString(table(), kept);
            List<String> finished = whole.lines().skip(1).filter(kept::contains).toList();
            assertThat(ok(command).err().lines().filter(line -> line.startsWith("[")))
                    .hasSize(2 - finished.size());
            assertThat(Files.readAllLines(table())).hasSize(3).containsAll(finished);
        }
    }

    @Test
    void shardsShareOutTheRunsAndMergeIntoTheWhole() throws IOException {
        instance("a.json");
        instance("b.json");
        List<Path> shards =
                Stream.of("1.csv", "2.csv", "3.csv").map(folder::resolve).toList();
        List<String> all = new ArrayList<>();
        for (int i = 0; i < shards.size(); i++) {
            ok("batch", folder, "--seeds", "1-2", "--shard", (i + 1) + "/3", "-o", shards.get(i));
            all.addAll(runs(shards.get(i)));
        }
        assertThat(all).hasSize(4).doesNotHaveDuplicates();
        assertThat(ok("batch", "--merge", shards.get(0), shards.get(1), "-o", table())
                        .out())
                .contains("lacks 1 combination");
        JsonNode summary = ok("batch", "--merge", shards.get(1), shards.get(2), "-o", table(), "--json")
                .json();
        assertThat(summary.get("missing").asInt()).isZero();
        assertThat(runs(table())).isEqualTo(all.stream().sorted().toList());
    }

    @Test
    void comparesWithKnownValues() throws IOException {
        for (String name : List.of("a.json", "b.json", "c.json", "d.json")) {
            instance(name);
        }
        Path known = Files.writeString(
                folder.resolve("known.tsv"), "name\tnote\tbest\na\tx\t90\nb.json\tx\t100\nc\tx\t60\nd\tx\tNA\n");
        JsonNode method = ok("batch", folder, "-o", table(), "--known", known, "--known-column", "best", "--json")
                .json()
                .at("/methods/0");
        assertThat(Stream.of("runs", "compared", "reached", "better")
                        .map(name -> method.get(name).asInt()))
                .containsExactly(4, 3, 2, 1);
        assertThat(method.get("meanDifference").asDouble()).isCloseTo((0 - 0.1 + 0.5) / 3, within(1e-6));
        assertThat(ok("batch", "--merge", table(), "-o", table(), "--known", known, "--known-column", "best")
                        .out())
                .containsPattern("2/3 +1 +13.33% +-10.00%");
        assertThat(refusal("batch", folder, "-o", table(), "--known", known)).contains("holds no numbers", "best");
        Files.writeString(known, "name;best\na;90,5\n");
        assertThat(refusal("batch", folder, "-o", table(), "--known", known)).contains("row 2", "90,5");
    }

    @Test
    void lowerIsBetterWhereTheLeaderMinimises() throws IOException {
        Path model = PAPER.resolveSibling("subsidy.mps");
        double optimum = ok("solve", model, "--json").json().get("objective").asDouble();
        Path known = Files.writeString(folder.resolve("known.csv"), "name,best\nsubsidy," + (optimum + 1));
        assertThat(ok("batch", model, "-o", table(), "--known", known, "--json")
                        .json()
                        .at("/methods/0/better")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void namesStayTextAndStayApart() throws IOException {
        Object[] command = {"batch", instance("=1+1.json"), instance("x/n.json"), instance("y/n.json"), "-o", table()};
        ok(command);
        ok(command);
        assertThat(runs(table()))
                .containsExactly("'=1+1 auto 1 optimal", "x/n.json auto 1 optimal", "y/n.json auto 1 optimal");
    }

    @Test
    void refusesToMixExperimentsOrToReplaceAnotherFile() throws IOException {
        Path network = instance("a.json");
        Path other = folder.resolve("other.csv");
        ok("batch", network, "-o", table());
        ok("batch", network, "-o", other, "--time-limit", 2);
        String before = Files.readString(table());
        assertThat(refusal("batch", network, "-o", table(), "--time-limit", 2)).contains("time_limit 10, not 2");
        assertThat(refusal("batch", "--merge", other, "-o", table())).contains("other.csv", "time_limit 2, not 10");
        assertThat(refusal("batch", network, "-o", network)).contains("is an input");
        assertThat(refusal("batch", Invocation.PAPER, "-o", folder.resolve("a.json")))
                .contains("not the header");
        assertThat(network).hasSameTextualContentAs(PAPER);
        Files.writeString(network, Files.readString(PAPER).replace("15", "14"));
        assertThat(refusal("batch", network, "-o", table())).contains("a.json: is not the file");
        assertThat(table()).hasContent(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"runs.csv", "known.csv"})
    void aMutatedTableIsReadOrRefused(String name) throws IOException {
        ok("batch", PAPER, "--seeds", "1-2", "-o", table());
        Path known = Files.writeString(folder.resolve("known.csv"), "name,best\npaper,90.0\n\"a,b\",1e3\n");
        String whole = Files.readString(folder.resolve(name));
        Path merged = folder.resolve("merged.csv");
        Random random = new Random(1);
        Set<Integer> statuses = new HashSet<>();
        for (int i = 0; i < 40; i++) {
            StringBuilder text = new StringBuilder(whole);
            text.setCharAt(random.nextInt(text.length()), ",\"\n\re-9x\0".charAt(random.nextInt(9)));
            Files.writeString(folder.resolve(name), text);
            Files.deleteIfExists(merged);
            statuses.add(Invocation.of("batch", "--merge", table(), "-o", merged, "--known", known)
                    .status());
        }
        assertThat(statuses).containsExactlyInAnyOrder(0, 2);
    }

    @ParameterizedTest
    @CsvSource({"--shard, 0/3", "--shard, 4/3", "--shard, half", "--seeds, 5-1", "--seeds, 1-99999999999"})
    void refusesABadPlan(String option, String value) {
        assertThat(refusal("batch", PAPER, "-o", table(), option, value)).contains(option.substring(2));
        assertThat(table()).doesNotExist();
    }
}
