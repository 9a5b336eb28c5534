package org.dcbilevel.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcbilevel.lp.RandomPrograms.INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.RationalSimplex.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs whose numbers lie up to 1e9 apart, against exact fractions. */
class MixedMagnitudesTest {
    private static final int EFFORT = Integer.getInteger("dcbilevel.effort", 1);
    private static final int[] BOTH = {0, 1};

    private static void assertAnswer(Answer exact, SimplexSolver solver, Sense sense, String label) {
        assertEquals(exact.status(), solver.result().status(), label);
        if (exact.status() == Status.OPTIMAL) {
            double optimum = exact.objective().doubleValue();
            assertEquals(optimum, solver.objective(), 1e-7 * Math.max(1, Math.abs(optimum)), label);
            assertSafe(exact, solver, sense, label);
        }
    }

    private static void assertSafe(Answer exact, SimplexSolver solver, Sense sense, String label) {
        assertTrue(sense.sign() * Rational.of(solver.bound()).compareTo(exact.objective()) <= 0, label);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void agreesWithExactFractions(boolean round) {
        Map<Status, Integer> counts = new EnumMap<>(Status.class);
        for (int seed = 0; seed < 600 * EFFORT; seed++) {
            LinearProgram program = RandomPrograms.mixed(new SplittableRandom(seed), 6, 9, round);
            SimplexSolver solver = new SimplexSolver(program);
            solver.solve();
            assertAnswer(RationalSimplex.solve(program), solver, program.sense(), "seed " + seed);
            counts.merge(solver.result().status(), 1, Integer::sum);
        }
        assertThat(counts.values()).hasSize(3).allMatch(count -> count > 60);
    }

    @Test
    void agreesWithExactFractionsAfterAChange() {
        for (int seed = 0; seed < 400 * EFFORT; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            LinearProgram program = RandomPrograms.mixed(random, 6, 9, false);
            SimplexSolver solver = new SimplexSolver(program);
            solver.solve();
            int column = random.nextInt(program.columnCount());
            double[] bounds = RandomPrograms.bounds(random);
            solver.setColumnBounds(column, bounds[0], bounds[1]);
            solver.setCost(column, 1 - program.cost(column));
            solver.solve();
            LinearProgram changed = program.toBuilder()
                    .setColumnBounds(column, bounds[0], bounds[1])
                    .setCost(column, 1 - program.cost(column))
                    .build();
            assertAnswer(RationalSimplex.solve(changed), solver, program.sense(), "seed " + seed);
        }
    }

    @Test
    void boundsAreSafeAndTightAtAnOptimumAndSafeAtACutoff() {
        int cutoffs = 0;
        for (int seed = 0; seed < 600 * EFFORT; seed++) {
            LinearProgram program = RandomPrograms.mixed(new SplittableRandom(seed), 6, 2, seed % 2 == 0);
            Answer exact = RationalSimplex.solve(program);
            if (exact.status() == Status.OPTIMAL) {
                double optimum = exact.objective().doubleValue();
                SimplexSolver solver = new SimplexSolver(program);
                solver.setCutoff(optimum - program.sense().sign() * Math.abs(optimum));
                if (solver.solve() == LpStatus.CUTOFF) {
                    assertSafe(exact, solver, program.sense(), "seed " + seed);
                    cutoffs++;
                }
                solver.clearCutoff();
                solver.solve();
                assertAnswer(exact, solver, program.sense(), "seed " + seed);
                assertEquals(optimum, solver.bound(), 1e-9 * Math.max(1, Math.abs(optimum)), "seed " + seed);
            }
        }
        assertThat(cutoffs).isGreaterThan(5);
    }

    @Test
    void aVeryLongEdgeIsNoRay() {
        LinearProgram.Builder builder = LinearProgram.builder();
        int x = builder.addColumn(-INFINITY, INFINITY, 1);
        int y = builder.addColumn(-3, 10, 0);
        int z = builder.addColumn(-INFINITY, 4, 0);
        builder.addRow(19, 19, new int[] {x, y}, new double[] {1, 1e7});
        builder.addRow(-5, -5, new int[] {x, z}, new double[] {-3e7, 1});
        builder.addRow(-INFINITY, 11, new int[] {y, z}, new double[] {-1, 4000});
        LpResult result = SimplexSolver.solve(builder.build());
        assertEquals(Status.OPTIMAL, result.status());
        assertEquals(-99_999_981, result.objective().orElseThrow(), 1e-6);
    }

    @Test
    void oneShortOfABillionIsInfeasibleAlsoFromAWarmStart() {
        LinearProgram.Builder builder = LinearProgram.builder();
        builder.addColumn(0, 5e8, 1);
        builder.addColumn(0, 5e8, 1);
        int row = builder.addRow(1e9, INFINITY, BOTH, new double[] {1, 1});
        SimplexSolver solver = new SimplexSolver(builder.build());
        assertEquals(LpStatus.OPTIMAL, solver.solve());
        solver.setRowBounds(row, 1e9 + 1, INFINITY);
        assertEquals(LpStatus.INFEASIBLE, solver.solve());
    }
}
