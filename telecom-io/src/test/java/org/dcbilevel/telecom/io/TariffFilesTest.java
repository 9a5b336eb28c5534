package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TariffFilesTest {
    private static final Network NETWORK = Network.builder()
            .arc(Arc.of("a", "b", 1).withTariff())
            .arc(Arc.of("a", "c", 9))
            .arc(Arc.of("b", "c", 1).withTariff())
            .build();

    @TempDir
    Path folder;

    private List<Double> read(String rows, Network network) throws IOException {
        return TariffFiles.read(Files.writeString(folder.resolve("t"), rows.replace("/", "\n")), network);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[1.5, 2]",
                "{\"flows\": [{}], \"tariffs\": [1.5, 2]}",
                "1.5/2",
                "1,5/2",
                "tariff/1.5/2",
                "Tariffs/Tariff/1,5/2",
                "Tariffs/arc,tariff/3,2/1,1.5",
                "From;To;Tariff/b;c;2/a;c;/a;b;1,5",
                "arc,from,to,tariff,note/1,a,b,1.5,/2,a,c,0,theirs/3,b,c,2,"
            })
    void readsEveryForm(String rows) throws IOException {
        assertThat(read(rows, NETWORK)).containsExactly(1.5, 2.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [1]                                | there are 1 tariffs, but the network has 2
            [1, -2]                            | tariff 2: a tariff must be from 0
            {"tariffs": null}                  | tariffs must be a list
            arc,tariff/1,1                     | no row gives the tariff of arc 3
            arc,tariff/1,1/2,1                 | row 3: this arc is not the leader's
            arc,tariff/4,1                     | row 2: arc must be a whole number from 1 to 3
            arc,from,to,tariff/1,b,c,1         | row 2: from and to are not those of arc 1
            from,to,tariff/a,b,1/a,b,2         | already has a tariff
            from,to,tariff/c,a,1               | row 2: no arc leads from
            from,tariff/b,1/a,2                | needs both
            """)
    void namesThePlaceAndTheCause(String rows, String message) {
        assertThatThrownBy(() -> read(rows, NETWORK))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    /** Two parallel links from a to b, and a two-way link between b and c. */
    private static final Network NAMED = Network.builder()
            .arc(Arc.of("a", "b", 1).withTariff())
            .arc(Arc.of("a", "b", 2).withTariff())
            .arc(Arc.of("b", "c", 1).withTariff())
            .arc(Arc.of("c", "b", 1).withTariff())
            .arcLabels(0, Map.of(Network.NAME, "Bridge"))
            .arcLabels(1, Map.of(Network.NAME, "Tunnel"))
            .arcLabels(2, Map.of(Network.NAME, "Pass"))
            .arcLabels(3, Map.of(Network.NAME, "Pass"))
            .build();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            name,tariff/Pass,3/Tunnel,2/Bridge,1                                | 3 |
            link,tariff/Pass,3/Pass,4/Ferry,9/Tunnel,2/Bridge,1                 | 4 | no link called "Ferry"
            name,from,to,tariff/Tunnel,a,b,2/Bridge,a,b,1/Pass,b,c,3/Pass,c,b,4 | 4 |
            name,from,to,tariff/Pass,x,b,4/Pass,b,x,3/Tunnel,a,b,2/Bridge,a,b,1 | 4 | by their ends or names
            name,from,to,tariff/Bridge,x,y,9/,a,b,1/,a,b,2/,b,c,3/,c,b,4        | 4 | no arc leads from "x"
            """)
    void namesFindTheirLinks(String rows, double last, String note) throws IOException {
        Path file = Files.writeString(folder.resolve("t"), rows.replace("/", "\n"));
        TariffFiles.Match match = TariffFiles.match(file, NAMED, OptionalDouble.empty(), warning -> {});
        assertThat(match.tariffs()).containsExactly(1.0, 2.0, 3.0, last);
        assertThat(String.join("; ", match.notes())).matches(note == null ? "" : ".*" + note + ".*");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            name,tariff/w,1/x,2/y,3/z,4                            | the column "name" does not tell the arcs
            id,tariff/4,1/3,2/2,3/1,4                              | the column "id" does not tell the arcs
            name,tariff/Pass,3/Tunel,2/Bridge,1                    | row 3: this fits no arc of the leader's; did you mean arc 2
            from,to,tariff/a,b,1/a,b,2/B,c,3/c,b,4                 | row 4: this fits no arc of the leader's; did you mean arc 3
            from,to,tariff/a,b,1/b,c,3/c,b,4                       | row 2: the leader has 2 such arcs, and nothing tells which
            from,to,tariff/a,b,1/a,b,2/b,c,NaN/c,b,4               | row 4: the tariff of arc 3 ("b" -> "c") is empty
            from,to,tariff,direction/a,b,1,/a,b,2,/b,c,3,both      | row 4: the column "direction" suggests a direction
            """)
    void aRowThatMayBeMeantForAnotherArcIsRefused(String rows, String message) {
        assertThatThrownBy(() -> match(rows, NAMED, OptionalDouble.empty())).hasMessageContaining(message);
    }

    @Test
    void aRowMayStandForBothDirections() throws IOException {
        assertThat(read("from,to,tariff,two_way/a,b,1,/a,b,2,no/b,c,3,yes", NAMED))
                .containsExactly(1.0, 2.0, 3.0, 3.0);
    }

    @Test
    void aResultsNamesTellParallelLinksApart() throws IOException {
        String result = """
                {"tariffs": [2, 1], "leaderArcs": [
                  {"arc": 1, "from": "a", "to": "b", "labels": {"name": "Tunnel"}},
                  {"arc": 2, "from": "a", "to": "b", "labels": {"name": "Bridge"}}]}""";
        Path file = Files.writeString(folder.resolve("t"), result);
        assertThat(TariffFiles.match(file, NAMED, OptionalDouble.of(7), warning -> {})
                        .tariffs())
                .containsExactly(1.0, 2.0, 7.0, 7.0);
    }

    @Test
    void aResultReadsBackExactlyAndItsNamesStayText() throws IOException {
        List<String> names = List.of(
                "=1+1",
                "+1",
                "-2",
                "@SUM(A1)",
                "\t=2",
                "'=3",
                "a;=4",
                "</script>",
                "x,\"y\"\nz",
                "\u6771\u4eac",
                "7.0");
        Network.Builder builder = Network.builder();
        names.forEach(name -> builder.arc(Arc.of(name, "hub", 1).withTariff()).demand(Demand.of(name, "hub", 2)));
        Network network = builder.build();
        List<Double> tariffs = IntStream.range(0, names.size())
                .mapToObj(i -> i == 0 ? 1.234 : Math.pow(0.1, i))
                .toList();
        Response response =
                Follower.of(network).respond(tariffs, Ties.OPTIMISTIC).orElseThrow();
        Path file = folder.resolve("tariffs.csv");
        Path flows = folder.resolve("flows.csv");

        ResultCsv.writeTariffs(network, response, file);
        ResultCsv.writeFlows(network, response, flows);

        assertThat(TariffFiles.read(file, network)).isEqualTo(tariffs);
        assertThat(Files.readString(file))
                .startsWith("\ufeffarc,")
                .contains("\n1,'=1+1,hub,1,0,,1.234,2,2.468\n", ",\"a;=4\",")
                .doesNotContainPattern(",\"?\\s*[=+@-]");
        assertThat(Files.readString(flows))
                .contains("\n1,'=1+1,hub,1,'=1+1,hub,2\n")
                .doesNotContainPattern(",\"?\\s*[=+@-]");
    }

    @Test
    void anExactNameWinsOverOneThatLooksAlike() throws IOException {
        Network network = Network.builder()
                .arc(Arc.of("7", "b", 1).withTariff())
                .arc(Arc.of("7.0", "b", 1).withTariff())
                .build();
        assertThat(read("from,to,tariff/7.0,b,4/7,b,3", network)).containsExactly(3.0, 4.0);
    }

    @Test
    void parallelArcsTakeTheirRowsInOrder() throws IOException {
        Arc arc = Arc.of("a", "b", 1).withTariff();

        assertThat(read(
                        "from,to,tariff/a,b,4/a,b,3",
                        Network.builder().arc(arc).arc(arc).build()))
                .containsExactly(4.0, 3.0);
    }

    private TariffFiles.Match match(String rows, Network network, OptionalDouble newTariff) throws IOException {
        Path file = Files.writeString(folder.resolve("t"), rows.replace("/", "\n"));
        return TariffFiles.match(file, network, newTariff, warning -> {});
    }

    @ParameterizedTest
    @ValueSource(strings = {"arc,from,to,tariff/1,b,c,2/2,x,y,7/9,a,b,1.5", """
                {"tariffs": [2, 7, 1.5], "leaderArcs": [{"arc": 1, "from": "b", "to": "c"},
                  {"arc": 2, "from": "x", "to": "y"}, {"arc": 9, "from": "a", "to": "b"}]}"""})
    void savedTariffsSurviveAnEdit(String rows) throws IOException {
        Network.Builder edited = Network.builder().arc(Arc.of("c", "d", 1).withTariff(0.5, 3));
        NETWORK.arcs().forEach(edited::arc);

        TariffFiles.Match match = match(rows, edited.build(), OptionalDouble.empty());

        assertThat(match.tariffs()).containsExactly(0.5, 1.5, 2.0);
        assertThat(match.newArcs()).containsExactly(0);
        assertThat(String.join("; ", match.notes()))
                .contains("2 of 3 tariffs", "arc 1 (\"c\" -> \"d\")", "its lowest", "no arc leads from \"x\"");
        assertThat(match(rows, edited.build(), OptionalDouble.of(4)).tariffs()).startsWith(3.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"from,to,tariff/x,y,1", "arc,tariff/1,1", "[1]"})
    void aFileThatSaysTooLittleIsStillRefused(String rows) {
        assertThatThrownBy(() -> match(rows, NETWORK, OptionalDouble.empty())).isInstanceOf(InputException.class);
    }

    @Test
    void everyOldArcKeepsItsTariffWhenCompetitorsAndNewLinksAreInserted() throws IOException {
        for (int seed = 0; seed < 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder rows = new StringBuilder("arc,from,to,tariff");
            Network.Builder edited = Network.builder();
            List<Double> expected = new ArrayList<>();
            for (int arc = 1; arc <= 8; arc++) {
                if (random.nextInt(3) == 0) {
                    edited.arc(Arc.of("n" + random.nextInt(2), "n" + random.nextInt(2), 1));
                }
                if (random.nextInt(6) == 0) {
                    edited.arc(Arc.of("new" + arc, "n0", 1).withTariff());
                    expected.add(0.0);
                }
                Arc old = Arc.of("n" + random.nextInt(2), "n" + random.nextInt(2), 1);
                rows.append("/%d,%s,%s,%d".formatted(arc, old.from(), old.to(), arc));
                edited.arc(old.withTariff());
                expected.add((double) arc);
            }
            assertThat(match(rows.toString(), edited.build(), OptionalDouble.empty())
                            .tariffs())
                    .as("seed %d", seed)
                    .isEqualTo(expected);
        }
    }
}
