package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkCsvTest {
    private static final String CLEAN = """
            from,to,cost,capacity,tariff_max
            Z\u00fcrich,K\u00f6ln,4.5,1500,3.25
            K\u00f6ln,Z\u00fcrich,1210.75,,
            """;
    private static final List<Arc> ARCS = List.of(
            Arc.of("Z\u00fcrich", "K\u00f6ln", 4.5).withCapacity(1500).withTariff(0, 3.25),
            Arc.of("K\u00f6ln", "Z\u00fcrich", 1210.75));

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Network read(byte[] arcs, String demands) throws IOException {
        return NetworkFiles.readCsv(
                Files.write(folder.resolve("arcs.csv"), arcs),
                Files.writeString(folder.resolve("demands.csv"), demands),
                Set.of(),
                warnings::add);
    }

    private List<Arc> arcs(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8), "from,to,volume").arcs();
    }

    @Test
    void theExampleSheetsAreTheExampleNetwork() {
        Path examples = TestData.root().resolve("examples");
        Network json = NetworkFiles.read(examples.resolve("paper.json"));

        Network csv = NetworkFiles.readCsv(examples.resolve("paper-arcs.csv"), examples.resolve("paper-demands.csv"));

        assertThat(csv.arcs()).isEqualTo(json.arcs());
        assertThat(csv.demands()).isEqualTo(json.demands());
    }

    static Stream<String> dialects() {
        String german = CLEAN.replace(",", ";").replace(".", ",");
        return Stream.of(
                CLEAN,
                german,
                german.replace("1500", "1.500").replace("1210", "1.210"),
                german.replace("1500", "1\u00a0500").replace("4,5", "4,50 \u20ac"),
                "sep=;\n" + german,
                CLEAN.replace(",", ";"),
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", " , "),
                CLEAN.replace("1500", "\"1,500\"").replace("4.5", "$4.50"),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                "\ufeff" + CLEAN.strip(),
                "Cost\nLinks, from north to south; 2024\n\n" + CLEAN,
                "\"Links\";;;;\n" + german,
                CLEAN.replace("\n", "\n\n,,,,\n"),
                CLEAN + CLEAN.lines().findFirst().orElseThrow() + "\nTotal,,1215.25,,\n",
                CLEAN.replace("from,to,cost,capacity,tariff_max", " FROM ,To,Cost (EUR),Capacity,\"Tariff\nMax\""),
                CLEAN.replace("from,to", "source,target"),
                CLEAN.replace("\n", ",source\n"),
                CLEAN.replace(",,\n", "\n"),
                CLEAN.replace("4.5", "\uff14\uff0e\uff15"),
                CLEAN.replace("max\n", "max\n,,EUR,Gbit/s,EUR\n# checked in May\n"),
                CLEAN.replace("tariff_max", "max_toll"),
                CLEAN.replace("4.5", "EUR 4.50").replace("3.25", "3.25 \u20ac"),
                german.replace("1500", "1.500,-"),
                CLEAN.replace("capacity,tariff_max\n", "capacity,tariff\n,,,,max\n"),
                ",,,,tariff\n" + CLEAN.replace("tariff_max", "max"),
                CLEAN.replace("25\n", "25\nZ\u00fcrich Total,,4.5\n") + "Gesamtergebnis,,1215.25\n",
                CLEAN.replace("max\n", "max,,\n").replace("25\n", "25,,checked in May\n") + ",,,,,,7\n",
                CLEAN.replace(",,\n", ",inf,N/A\n"),
                CLEAN.replace(",,\n", ",Infinity,NaN\n"),
                CLEAN.replace("\u00fcrich,K", "u\u0308rich,K"));
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void everyDialectGivesTheSameArcs(String text) throws IOException {
        assertThat(arcs(text)).isEqualTo(ARCS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
    void everyEncodingGivesTheSameArcs(String charset) throws IOException {
        assertThat(read(CLEAN.getBytes(Charset.forName(charset)), "from,to,volume")
                        .arcs())
                .isEqualTo(ARCS);
    }

    @Test
    void ownedDecidesWhereThereIsSuchAColumn() throws IOException {
        List<Arc> arcs = arcs("from,to,cost,tariff_min,owned\n\u6771\u4eac,b,1,,TRUE\na,b,1,2,no\na,b,1,2,1\na,b,1,,");

        assertThat(arcs)
                .extracting(arc -> arc.tariff().map(TariffRange::min).orElse(-1.0))
                .containsExactly(0.0, -1.0, 2.0, -1.0);
        assertThat(warnings).hasSize(3);
        assertThat(warnings.get(0)).contains("row 3", "not owned");
        assertThat(warnings.get(2)).contains("demands.csv", "no demands");
        assertThat(warnings.get(1)).contains("\u6771\u4eac", "dead end");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            from;to;cost/a;b;1.234                 | row 2: cost "1.234" is ambiguous; write 1234 or 1.2340
            from;to;cost/a;b;1,234                 | row 2: cost "1,234" is ambiguous; write 1234 or 1,2340
            from\tto\tcost/a\tb\t1.234             | row 2: cost "1.234" is ambiguous
            from;to;cost/a;b;12./a;b;1.234         | row 3: cost "1.234" is ambiguous
            from,to,cost/a,#REF!,1                 | row 2: to holds the error #REF!
            from,to,cost,capacity/a,b,1,#NV        | row 2: capacity holds the error #NV
            a,b,1/from,to,cost/b,c,1               | row 1: this row looks like an entry, but stands above the header
            name,from,to,cost/# M1,a,b,1           | row 2: this entry begins like a comment
            from,to,cost,,owned/a,b,1,5,yes        | row 2: the cell "5" in column 4 has no heading
            from,to,cost (EUR per km)/a,b,1        | row 1: "cost (EUR per km)" is a rate
            from,to,cost (EUR),max toll (cents)    | row 1: "cost (EUR)" and "max toll (cents)" are in different units
            from,to,cost,,max fee,3/a,b,1          | row 1: the column "max fee" suggests a limit
            from,to,cost/a,b,ABC 5                 | row 2: cost must be a number
            from,to,cost/a,b,"1,234"               | row 2: cost "1,234" is ambiguous
            from;to;cost/a;b;1,5/a;b;2.5/a;b;1,234 | row 4: cost "1,234" is ambiguous
            from,to,cost/a,b,4,5                   | row 2: the cell "5" has no heading
            from,to,cost,capacity/a,b,4,5,/a,b,3,  | row 2: this row has more cells
            from,to,cost//a,b,-4                   | row 3: cost must be from 0
            from,to,cost/a,b,5%                    | row 2: cost must be a number
            from,to,cost/a,b,$5/a,b,5\u20ac        | row 3: cost is in
            from,to,cost/a,,1                      | row 2: to is empty
            from,to,cost/"a,b,1/c,d,2              | row 2: a cell begins with a quotation mark
            from,to,cost,owned/a,b,1,maybe         | row 2: owned must be yes or no
            from,to,cost,tariff_max,owned/a,b,1,2, | row 2: the arc has a tariff limit, but owned is empty
            from,to,cost,capacty/a,b,1,2           | row 1: unknown column "capacty"; did you mean "capacity"?
            from,to,cost,Cost/a,b,1,2              | row 1: columns 3 and 4 both give "cost"
            Title/from,to,price/a,b,1              | row 2: the header has no column "cost"
            1,2,3                                  | there is no header
            from,to,cost                           | there are no arcs
            """)
    void namesTheRowAndTheCause(String rows, String message) {
        assertThatThrownBy(() -> arcs(rows.replace("/", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("arcs.csv: " + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a limit      | 3      | toll cap;MaxFee;maxfee;upper_bound;ub;Ceiling;limit (EUR);price floor;min;max_toll_2025;cap_gbps;bandwidth;Kapazit\u00e4t;zone_cap;tarriff_limits;congestion_capacity
            a cost       | 3      | toll;fee;cost_eur;extraCost;unit_price;price per unit;surcharge;tariff;Maut;congestion_fee;own cost EUR
            a cost       | yes    | toll_road
            a direction  | yes    | oneway;one_way;One-Way;directed;isDirected;reverse;both_directions;symmetric
            a direction  | both   | direction;direction_code;dir;sens
            ownership    | us     | owner;ours;leader;is_mine
            whether      | closed | status;state
            whether      | no     | active;enabled;open
            """)
    void aColumnThatSeemsToBelongToTheProblemIsRefusedUnlessItIsMarkedOrUsed(
            String meaning, String cell, String headings) throws IOException {
        for (String heading : headings.split(";")) {
            assertThatThrownBy(() -> arcs("from,to,cost,%s\na,b,1,%s".formatted(heading, cell)))
                    .as(heading)
                    .hasMessageContaining("row 2: the column \"" + heading + "\" suggests " + meaning);
            assertThat(NetworkFiles.readCsv(
                                    folder.resolve("arcs.csv"),
                                    folder.resolve("demands.csv"),
                                    Set.of(heading),
                                    warnings::add)
                            .arcLabels(0))
                    .containsOnly(Map.entry(heading, cell));
            assertThat(labels("label: " + heading, cell)).containsOnly(Map.entry(heading, cell));
        }
    }

    private Map<String, String> labels(String heading, String cell) throws IOException {
        String arcs = "from,to,cost,owned,%s\na,b,1,yes,%s".formatted(heading, cell);
        return read(arcs.getBytes(StandardCharsets.UTF_8), "from,to,volume\na,b,1")
                .arcLabels(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "km",
                "today",
                "zone",
                "lanes",
                "traffic",
                "opened",
                "capital",
                "admin",
                "minutes",
                "time (min)",
                "travel_time_min",
                "speed_limit",
                "toll_today",
                "current price",
                "toll_2019",
                "price_zone",
                "toll class",
                "cost centre",
                "owner",
                "notes on the cap",
                "length",
                "id",
                "highway",
                "way_id",
                "motorway",
                "year",
                "revenue",
                "Region",
                "colour",
                "country"
            })
    void anyOtherColumnIsALabelAndNeedsNoWarning(String heading) throws IOException {
        assertThat(labels(heading, "3")).containsOnly(Map.entry(heading, "3"));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "budget", "WTP", "max_cost", "choke_cost", "two_way", "capacity"})
    void theDemandsHaveSuchColumnsToo(String heading) {
        assertThatThrownBy(() -> read(
                        CLEAN.getBytes(StandardCharsets.UTF_8),
                        "from,to,volume," + heading + "\nK\u00f6ln,Z\u00fcrich,1,1"))
                .hasMessageContainingAll("demands.csv: row 2", heading, "suggests");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "c|C",
                "Lyon|Lyon.",
                "St. Malo|St Malo",
                "New York|New  York",
                "K\u00f6ln|Koln",
                "007|7",
                "#A|A",
                "A_1|A1"
            })
    void twoNamesThatLookLikeOneAreRefused(String first, String second) {
        assertThatThrownBy(() -> arcs("from,to,cost\nx,%s,1\n%s,y,1".formatted(first, second)))
                .hasMessageContaining("row 3: \"%s\" and \"%s\" look like one node".formatted(second, first));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"1-2|12", "1.1|11", "-1|1", "A|A'", "Hub 1|Hub 2", "GateA|GateB", "LAX|LAS", "1_11|11_1"})
    void namesThatDifferOnPurposeAreTwoNodes(String first, String second) throws IOException {
        assertThat(arcs("from,to,cost\nx,%s,1\n%s,y,1".formatted(first, second)))
                .hasSize(2);
    }

    @Test
    void aSlipThatCutsALinkOffIsRefused() {
        assertThatThrownBy(() -> read(
                        "from,to,cost,two_way\nParis,Lyon,1,yes\nLyon,Nice,1,yes\nLyno,Nice,1,yes"
                                .getBytes(StandardCharsets.UTF_8),
                        "from,to,volume\nParis,Nice,1"))
                .hasMessageContaining("no route can use the node \"Lyno\", which looks like \"Lyon\"");
    }

    @Test
    void aColumnThatAnOptionUsesIsReadWithTheSheetsDecimalMark() throws IOException {
        Path arcs =
                Files.writeString(folder.resolve("a.csv"), "from;to;cost;owned;km\na;b;2,5;yes;1.200\nb;a;1;yes;300");
        Path demands = Files.writeString(folder.resolve("d.csv"), "from,to,volume");
        assertThat(PricePlan.numbers(NetworkFiles.readCsv(arcs, demands, Set.of("KM"), warnings::add), "KM"))
                .containsExactly(1200.0, 300.0);

        Files.writeString(arcs, Files.readString(arcs).replace("2,5", "2"));
        assertThatThrownBy(() -> NetworkFiles.readCsv(arcs, demands, Set.of("km"), warnings::add))
                .hasMessageContaining("row 2: km \"1.200\" is ambiguous");
    }

    @ParameterizedTest
    @CsvSource({"North, north, has both", "#N/A, #N/A, holds the error"})
    void aZoneMustBeSpeltInOneWayAndBeNoError(String first, String second, String cause) throws IOException {
        Network network = read(
                "from,to,cost,owned,zone\na,b,1,yes,%s\nb,a,1,yes,%s"
                        .formatted(first, second)
                        .getBytes(StandardCharsets.UTF_8),
                "from,to,volume");
        assertThatThrownBy(() -> PricePlan.none().withPriceBy("zone").applyTo(network, Map.of()))
                .hasMessageContaining(cause);
    }

    @Test
    void demandsNameTheNodesOfTheArcs() throws IOException {
        byte[] arcs = "from,to,cost\n1,Bonn,1".getBytes(StandardCharsets.UTF_8);

        assertThat(read(arcs, "Origin;Destination;Volume;Max price\n1.0;Bonn;2,5;7")
                        .demands())
                .containsExactly(Demand.of("1", "Bonn", 2.5).withMaxPrice(7));
        assertThat(read(arcs, "from,to,volume\n\uff11,Bonn,2").demands()).containsExactly(Demand.of("1", "Bonn", 2));
        assertThatThrownBy(() -> read(arcs, "from,to,volume\n1,bonn,2"))
                .hasMessageContaining("demands.csv: row 2: unknown node \"bonn\"; did you mean \"Bonn\"?");
    }

    @Test
    void refusesWhatIsPastALimit() {
        assertThatThrownBy(() -> arcs("from,to,cost\n" + ",".repeat(20_000))).hasMessageContaining("16384 columns");
        assertThatThrownBy(() -> arcs("from,to,cost\n" + "a".repeat(200_000)))
                .hasMessageContaining("100000 characters");
        assertThatThrownBy(() -> arcs("from,to,cost\n" + "a,b,1\n".repeat(Network.MAX_ARCS + 1)))
                .hasMessageContaining("row 500002: a network may have at most 500000 arcs");
        assertThatThrownBy(() -> arcs("PK\3\4")).hasMessageContaining("workbook");
    }
}
