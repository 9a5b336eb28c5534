package org.dcbilevel.lp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MarosMeszarosTest {
    @ParameterizedTest
    @EnumSource(QpMethod.class)
    void solvesEveryProblemToThePublishedValue(QpMethod method) {
        List<Map<String, String>> rows = TestData.table("qp/expected.tsv");
        assertThat(rows).isNotEmpty();
        for (Map<String, String> row : rows) {
            MpsModel model = MpsReader.read(TestData.shared("qp/" + row.get("file")));
            QuadraticProgram program = QuadraticProgram.of(model.program(), model.quadratic());
            QpResult result = new QpSolver(program, method).solve(1e-7, Budget.unlimited());
            double expected = Double.parseDouble(row.get("objective"));
            assertThat(result.status()).as(row.get("name")).isEqualTo(Status.OPTIMAL);
            assertThat(program.objectiveAt(result.solution().orElseThrow().values()))
                    .as(row.get("name"))
                    .isCloseTo(expected, within(1e-6 * Math.max(1, Math.abs(expected))));
        }
    }

    @Test
    void theSparseActiveSetMethodSolvesThemToo() {
        for (Map<String, String> row : TestData.table("qp/expected.tsv")) {
            MpsModel model = MpsReader.read(TestData.shared("qp/" + row.get("file")));
            ActiveSetSolver solver =
                    new ActiveSetSolver(QuadraticProgram.of(model.program(), model.quadratic()), false);
            double expected = Double.parseDouble(row.get("objective"));
            assertThat(solver.solve(Budget.unlimited())).as(row.get("name")).isEqualTo(LpStatus.OPTIMAL);
            assertThat(solver.objective())
                    .as(row.get("name"))
                    .isCloseTo(expected, within(1e-6 * Math.max(1, Math.abs(expected))));
        }
    }
}
