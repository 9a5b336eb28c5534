package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.WorkbookWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private static OutputTable table(String name, String... lines) {
        return new OutputTable(
                name,
                List.of(lines[0].split(",")),
                () -> Stream.of(lines)
                        .skip(1)
                        .map(line -> Stream.of(line.split(",", -1))
                                .<Object>map(cell -> cell.matches("-?[1-9][\\d.]*") ? Double.valueOf(cell) : cell)
                                .toList()));
    }

    private Network read(OutputTable... tables) {
        WorkbookWriter.write(folder.resolve("book.xlsx"), List.of(tables));
        return NetworkFiles.read(folder.resolve("book.xlsx"), Set.of(), warnings::add);
    }

    private Network motorways() {
        return read(
                table(
                        "Arcs",
                        "from,to,two_way,cost,owned,own_cost,Link,km,zone",
                        "A,B,yes,1.234,yes,1,=M1,10,N",
                        "B,007,,2,yes,,M2,30,S",
                        "A,007,,9,no,,,,"),
                table("demands", "from,to,volume,customer", "A,007,5,Acme"));
    }

    @Test
    void aWorkbookFromAnotherProgramIsItsNetwork() {
        Network book = NetworkFiles.read(TestData.shared("faults/files/roads.xlsx"), Set.of(), warnings::add);
        Network json = NetworkFiles.read(TestData.shared("tariff-rules/roads.json"));
        assertThat(book.arcs()).isEqualTo(json.arcs());
        assertThat(book.demands()).isEqualTo(json.demands());
        assertThat(warnings).isEmpty();
    }

    @Test
    void aRowStandsForBothDirectionsAndTextStaysText() {
        Network network = motorways();
        assertThat(network.arcs().get(1)).isEqualTo(Arc.of("B", "A", 1.234).withTariff());
        assertThat(network.arcs().get(2).to()).isEqualTo("007");
        assertThat(network.ownCost(1)).isEqualTo(1);
        assertThat(network.arcLabels(1)).isEqualTo(Map.of("name", "=M1", "km", "10", "zone", "N"));
        assertThat(network.demandLabels(0)).isEqualTo(Map.of("name", "Acme"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"again.xlsx", "again.json"})
    void pricesRulesAndLabelsSurviveAFile(String name) {
        Network network = PricePlan.none()
                .withPriceBy("Zone")
                .withRatePer("km")
                .withAverageCap(4)
                .withCapWeights("km")
                .applyTo(motorways(), Map.of());
        assertThat(network.pricesOf(2)).isEqualTo(Map.of("S per km", 30.0));
        assertThat(network.rules().get(0).arcs()).isEqualTo(Map.of(0, 0.2, 1, 0.2, 2, 0.6));
        NetworkFiles.write(network, folder.resolve(name));
        Network again = NetworkFiles.read(folder.resolve(name), Set.of(), warnings::add);
        assertThat(again).usingRecursiveComparison().isEqualTo(network);
    }

    @Test
    void thePlanPairsDirectionsAndLimitsChanges() {
        Network network =
                PricePlan.none().withSameBothWays().withLargestChange(0.1).applyTo(motorways(), Map.of(2, 3.0));
        assertThat(network.pricesOf(0)).isEqualTo(network.pricesOf(1)).containsOnlyKeys("=M1");
        assertThat(network.rules())
                .containsExactly(Rule.onArcs("change of B -> 007", Map.of(2, 1.0))
                        .atLeast(2.7)
                        .atMost(3.3));
        assertThatThrownBy(() -> PricePlan.none().withRatePer("zone").applyTo(motorways(), Map.of()))
                .hasMessageContaining("zone of arc 1 (=M1, A -> B) must be a number");
    }

    @Test
    void scenariosChangeACopyAndCarryTariffsAndRules() throws IOException {
        Network base = motorways().toBuilder()
                .rule(Rule.onArcs("cap", Map.of(0, 1.0, 2, 2.0)).atMost(9))
                .build();
        Path sheet = Files.writeString(folder.resolve("s.csv"), """
                scenario,change,from,to,two_way,value
                war,rival cost factor,,,,0.5
                swap,remove_own_link,B,A,yes,
                swap,add_own_link,A,007,,3
                war,volume_factor,A,,,2
                """);
        List<Scenario> scenarios = Scenario.read(sheet, base, warnings::add);
        assertThat(scenarios.get(0).network().arcs().get(3).cost()).isEqualTo(4.5);
        assertThat(scenarios.get(0).network().demands().get(0).volume()).isEqualTo(10);
        assertThat(scenarios.get(1).baseArcs()).containsExactly(2, 3, -1);
        assertThat(scenarios.get(1).carry(base, List.of(5.0, 6.0, 7.0))).isEqualTo(Map.of(0, 7.0));
        assertThat(scenarios.get(1).network().rules().get(0).arcs()).isEqualTo(Map.of(0, 2.0));
        Files.writeString(sheet, "scenario,change,from,to,value\nx,rival_cost,B,A,1\n");
        assertThatThrownBy(() -> Scenario.read(sheet, base, warnings::add))
                .hasMessageContaining("s.csv: row 2: no rival link has these ends");
    }

    @Test
    void aNameOrALabelNarrowsAChange() throws IOException {
        Network base = read(
                table("arcs", "name,from,to,cost,zone", "Bridge,A,B,1,north", "Ferry,A,B,2,south", "Road,B,C,3,south"),
                table("demands", "customer,from,to,volume", "Acme,A,B,10", "Bolt,A,B,20"));
        String header = "scenario,change,value,Link,Customer,Zone,note\n";
        Path sheet = Files.writeString(
                folder.resolve("s.csv"),
                header + "x,rival_cost,9,Bridge,,,cheap\nx,rival_cost_factor,2,,,south,\nx,volume,7,,Bolt,,\n");
        Network changed = Scenario.read(sheet, base, warnings::add).get(0).network();
        assertThat(changed.arcs()).extracting(Arc::cost).containsExactly(9.0, 4.0, 6.0);
        assertThat(changed.demands()).extracting(Demand::volume).containsExactly(10.0, 7.0);
        Files.writeString(sheet, header + "x,rival_cost,9,Tunnel,,,\n");
        assertThatThrownBy(() -> Scenario.read(sheet, base, warnings::add))
                .hasMessageContaining("row 2: no rival link has these ends and labels");
    }

    @ParameterizedTest
    @CsvSource({
        "'zon', 'south', 'the network has no column \"zon\" by which to narrow'",
        "'tariff_max', '3', 'tariff_max is read only for add_own_link'",
        "'capacity', '3', 'suggests a limit'"
    })
    void aChangeLeavesNoCellUnread(String heading, String cell, String cause) throws IOException {
        Path sheet = Files.writeString(
                folder.resolve("s.csv"), "scenario,change,value,%s\nx,rival_cost,9,%s".formatted(heading, cell));
        assertThatThrownBy(() -> Scenario.read(sheet, motorways(), warnings::add))
                .hasMessageContainingAll("row 2", cause);
    }

    private Network with(OutputTable... others) {
        return read(Stream.concat(
                        Stream.of(
                                table("arcs", "from,to,cost,owned,north", "A,B,1,yes,1"),
                                table("demands", "from,to,volume", "A,B,1")),
                        Stream.of(others))
                .toArray(OutputTable[]::new));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rule",
                "Price",
                "constraints",
                "Limits 2025",
                "toll caps",
                "arcs (2)",
                "more demands",
                "edges",
                "scenario"
            })
    void aSheetThatSeemsToBelongToTheProblemIsRefused(String name) {
        assertThatThrownBy(() -> with(table(name, "a,b"))).hasMessageContaining("the sheet \"" + name + "\" suggests");
    }

    @Test
    void otherSheetsAreLeftOutUnlessTheyHoldRules() {
        with(table("Notes on costs", "a,b"), table("Sheet3", "a,b"), table("arcs old", "a,b"));
        assertThat(warnings).hasSize(2).allMatch(warning -> warning.endsWith("is ignored"));
        assertThatThrownBy(() -> with(table("Sheet3", "name,max", "north,3"))).hasMessageContaining("by its columns");
    }

    @Test
    void noLimitOrWeightOfAPriceListGoesUnread() {
        assertThatThrownBy(() -> read(
                        table("arcs", "from,to,cost,owned,base,baskt", "A,B,1,yes,1,2"),
                        table("demands", "from,to,volume"),
                        table("prices", "name,basket", "base,1"),
                        table("rules", "name,max", "basket,3")))
                .hasMessageContaining("\"baskt\" looks like a rule's");
        assertThatThrownBy(() -> with(table("rules", "name,min,value", "north,1,3")))
                .hasMessageContaining("row 2: the column \"value\"");
        assertThatThrownBy(() -> with(table("prices", "name,max", "nord,3")))
                .hasMessageContaining("no column \"nord\" says which arcs");
    }

    @Test
    void listedNodesMayLookAlikeAndAnyLabelOrNameSurvivesAWorkbook() {
        Network network = Network.builder()
                .arc(Arc.of("c", "C", 1).withTariff())
                .arc(Arc.of("=B", "007", 1))
                .arc(Arc.of("7", "c", 1))
                .arcLabels(0, Map.of("toll", "3", "oneway", "yes", "cost", "4", "two way", "x"))
                .demand(Demand.of("c", "C", 1))
                .demandLabels(0, Map.of("budget", "12.345"))
                .build();
        NetworkFiles.write(network, folder.resolve("again.xlsx"));
        assertThat(NetworkFiles.read(folder.resolve("again.xlsx")))
                .usingRecursiveComparison()
                .isEqualTo(network);
    }

    @Test
    void aFaultNamesItsSheetAndRow() throws IOException {
        OutputTable arcs = table("arcs", "from,to,cost", "A,B,1", ",,", "B,C,dear");
        assertThatThrownBy(() -> read(arcs, table("demands", "from,to,volume")))
                .hasMessageContaining("book.xlsx, sheet arcs: row 4: cost must be a number");
        assertThatThrownBy(() -> read(table("Sheet1", "from,to,cost")))
                .hasMessageContaining("no sheet is called \"arcs\"; the sheets are \"Sheet1\"");
        assertThatThrownBy(() -> read(
                        table("arcs", "from,to,cost", "A,B,1"),
                        table("demands", "from,to,volume"),
                        table("rules", "name,max", "cap,3")))
                .hasMessageContaining("sheet rules: row 2: no column \"cap\"");
        Path text = Files.writeString(folder.resolve("text.xlsx"), "from,to,cost");
        assertThatThrownBy(() -> NetworkFiles.read(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no readable .xlsx");
    }

    @Test
    void aZipThatUnpacksPastTheLimitIsRefused() throws IOException {
        Path file = folder.resolve("large.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int mib = 0; mib <= 256; mib++) {
                zip.write(new byte[1 << 20]);
            }
        }
        assertThatThrownBy(() -> NetworkFiles.read(file)).hasMessageContaining("at most 256 MiB when unpacked");
    }
}
