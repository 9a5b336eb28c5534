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
        assertThat(warnings.get(1)).contains("demands.csv", "no demands");
        assertThat(warnings.get(2)).contains("\u6771\u4eac", "misspelt");
    }

    @Test
    void aNumberWithTwoMeaningsFollowsTheSeparatorWithAWarning() throws IOException {
        assertThat(arcs("from;to;cost;owned\na;b;1,234;yes").get(0).cost()).isEqualTo(1.234);
        assertThat(warnings.get(0)).contains("row 2", "not as 1234");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            from;to;cost/a;b;1.234                 | row 2: cost "1.234" is ambiguous; write 1234 or 1.2340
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
