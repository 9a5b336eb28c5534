package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Demands as an origin-destination matrix, and files with several faults. */
class DemandMatrixTest {
    private static final String ARCS = "from,to,cost,owned,two_way\nA,B,1,yes,yes\nB,C,1,no,yes\n";

    @TempDir
    Path folder;

    private Network read(String arcs, String demands) throws IOException {
        return NetworkFiles.readCsv(
                Files.writeString(folder.resolve("arcs.csv"), arcs),
                Files.writeString(folder.resolve("demands.csv"), demands),
                Set.of(),
                warning -> {});
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",A,B,C\nA,0,5,2.5\nB,,0,\nC,7,-,0\n",
                "Trips a day\n\nfrom / to;A;B;C;Total\nA;;5;2,5;7,5\nC;7;0;;7\nTotal;7;5;2,5;14,5\n",
                "destination \\ origin\tA\tC\nA\t\t7\nB\t5\t\nC\t2.5\t\n",
                ",origin,C,B,A,checked\n,C,,,7,yes\n,A,2.5,5,,no\n"
            })
    void aMatrixGivesTheDemandsOfItsList(String matrix) throws IOException {
        assertThat(read(ARCS, matrix).demands())
                .containsExactlyInAnyOrder(Demand.of("A", "B", 5), Demand.of("A", "C", 2.5), Demand.of("C", "A", 7));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "to,A,B/A,,5|does not tell whether",
                ",A,B,B/A,,5,1|two columns are headed \"B\"",
                ",A,B/A,,5/A,,1|row 3: an earlier row",
                ",A,B/A,,5,9|\"9\" in column 4 has no heading",
                ",A,B,Z/A,,5,1|unknown node \"Z\"",
                ",A,B/A,,many|row 2: volume must be a number",
                ",A,B/a,,5|unknown node \"a\"; did you mean \"A\"",
                "from,a,b/A,0,5|a matrix needs its destinations in this row",
                "A,B,C/A,0,5,1/B,1,0,1|there is no header"
            })
    void aDoubtfulMatrixIsRefused(String matrix, String cause) {
        assertThatThrownBy(() -> read(ARCS, matrix.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aListWithoutItsHeaderIsNoMatrix() {
        assertThatThrownBy(() -> read("from,to,cost,two_way\n1,2,1,yes\n2,3,1,yes\n", "1,2,3\n2,3,1\n"))
                .hasMessageContaining("there is no header");
    }

    @Test
    void oneRunListsTheFaultsOfAllSheetsOfAWorkbook() {
        Path file = folder.resolve("net.xlsx");
        ResultWorkbook.of(Map.of())
                .without("summary")
                .with("rules", List.of("name", "min", "max"), List.of(List.of("cap", "", "much")))
                .with(
                        "arcs",
                        List.of("from", "to", "cost", "capacity", "owned", "cap"),
                        List.of(
                                List.of("A", "B", "cheap", "wide", "yes", 1),
                                List.of("B", "C", 1, "", "maybe"),
                                List.of("C", "D", "", "", "no"),
                                List.of("D", "E", "", "", "no")))
                .with(
                        "demands",
                        List.of("from", "to", "volume"),
                        List.of(List.of("A", "E", 1), List.of("X", "Y", 1), List.of("A", "C", -1)))
                .write(file);
        assertThatThrownBy(() -> NetworkFiles.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "there are 8 faults",
                        "sheet rules: row 2: max",
                        "sheet arcs: row 2: cost",
                        "sheet arcs: row 2: capacity",
                        "sheet arcs: row 3: owned",
                        "sheet arcs: row 4: cost is empty (also in row 5)",
                        "unknown node \"X\"",
                        "unknown node \"Y\"",
                        "sheet demands: row 4");
    }
}
