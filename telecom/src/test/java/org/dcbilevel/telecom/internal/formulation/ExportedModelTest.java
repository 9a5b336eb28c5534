package org.dcbilevel.telecom.internal.formulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsReader;
import org.dcbilevel.lp.mps.MpsWriter;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.dcbilevel.telecom.RingNetworks;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model with a block for each demand against the same model in one block. */
class ExportedModelTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void theStreamedFileHasTheSameOptimumAndTakesTheStart(int seed, @TempDir Path folder) {
        Instance instance = Instance.of(RingNetworks.of(seed));
        PriceSpace space = new Presolve(instance, Presolve.untimed()).space(Presolve.untimed());
        boolean onPaths = seed >= 4;
        ExportedModel split = new ExportedModel(instance, space, onPaths, 1);
        Path file = folder.resolve("model.mps");
        MpsWriter.Size size = MpsWriter.write(split.blocks(), file);
        MpsModel read = MpsReader.read(file);
        MpsModel whole = new ExportedModel(instance, space, onPaths, ExportedModel.BLOCK)
                .blocks()
                .join();

        assertThat(split.blocks().count()).isGreaterThan(1);
        assertThat(size).isEqualTo(MpsWriter.Size.of(read)).isEqualTo(MpsWriter.Size.of(whole));
        assertThat(optimum(read)).isCloseTo(optimum(whole), within(1e-5 * (1 + Math.abs(optimum(whole)))));
        MpsWriter.write(split.blocks().join(), folder.resolve("joined.mps"));
        assertThat(folder.resolve("joined.mps")).hasSameTextualContentAs(file);

        ExportedModel.Solution start = split.solution(
                        space.project(PriceSpace.times(space.upper(), 0.3)), true, Budget.unlimited())
                .orElseThrow();
        LinearProgram program = read.program();
        assertThat(program.objectiveAt(start.values())).isCloseTo(start.objective(), within(1e-7));
        for (int row = 0; row < program.rowCount(); row++) {
            assertThat(program.row(row).dot(start.values()))
                    .isBetween(program.rowLower(row) - 1e-6, program.rowUpper(row) + 1e-6);
        }
    }

    private static double optimum(MpsModel model) {
        return MixedIntegerSolver.solve(
                        model.program(),
                        QuadraticForm.ZERO,
                        model.integerColumns(),
                        TreeLimits.DEFAULT,
                        Budget.unlimited())
                .objective()
                .orElseThrow();
    }
}
