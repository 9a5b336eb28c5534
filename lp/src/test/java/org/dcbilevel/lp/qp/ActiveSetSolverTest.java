package org.dcbilevel.lp.qp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.RandomPrograms;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ActiveSetSolverTest {
    /** Returns a sum of a few squares, so usually a singular Hessian. */
    private static List<QuadraticEntry> squares(SplittableRandom random, LinearProgram program, int count) {
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int square = 0; square < count; square++) {
            double[] factors = RandomPrograms.coefficients(random, program.columnCount());
            for (int i = 0; i < factors.length; i++) {
                for (int j = 0; j <= i; j++) {
                    if (factors[i] * factors[j] != 0) {
                        entries.add(new QuadraticEntry(i, j, program.sense().sign() * factors[i] * factors[j]));
                    }
                }
            }
        }
        return entries;
    }

    private static LinearProgram change(SplittableRandom random, LinearProgram program, ConvexSolver solver) {
        LinearProgram.Builder builder = program.toBuilder();
        int column = random.nextInt(program.columnCount());
        double[] bounds = RandomPrograms.bounds(random);
        switch (random.nextInt(4)) {
            case 0 -> {
                double cost = random.nextInt(-3, 4);
                builder.setCost(column, cost);
                solver.setCost(column, cost);
            }
            case 1 -> {
                builder.setColumnBounds(column, bounds[0], bounds[1]);
                solver.setColumnBounds(column, bounds[0], bounds[1]);
            }
            default -> {
                int[] columns = IntStream.range(0, program.columnCount()).toArray();
                double[] coefficients = RandomPrograms.coefficients(random, columns.length);
                int row = solver.addRow(bounds[0], bounds[1], columns, coefficients);
                if (random.nextInt(3) == 0) {
                    builder.addRow(bounds[0], bounds[1], columns, coefficients);
                } else {
                    solver.solve(Budget.unlimited());
                    solver.removeRows(row);
                }
            }
        }
        return builder.build();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void warmSolvesAgreeWithTheInteriorPointMethod(boolean dense) {
        SplittableRandom random = new SplittableRandom(11);
        Set<Status> seen = EnumSet.noneOf(Status.class);
        for (int trial = 0; trial < Integer.getInteger("trials", 400); trial++) {
            LinearProgram program =
                    trial % 20 == 0 ? RandomPrograms.planted(random, 25, 20) : RandomPrograms.tiny(random);
            List<QuadraticEntry> entries = squares(random, program, random.nextInt(4));
            ActiveSetSolver solver = new ActiveSetSolver(QuadraticProgram.of(program, entries), dense);
            for (int step = 0; step < 5; step++) {
                QuadraticProgram current = QuadraticProgram.of(program, entries);
                QpResult expected = QpSolver.solve(current, Budget.unlimited());
                LpStatus status = solver.solve(Budget.unlimited());
                String place = "trial " + trial + ", step " + step;
                seen.add(expected.status());
                if (expected.status() != Status.UNKNOWN) {
                    assertEquals(expected.status().name(), status.name(), place);
                }
                if (expected.status() == Status.OPTIMAL) {
                    double optimum = expected.solution().orElseThrow().objective();
                    double error = 1e-6 * Math.max(1, Math.abs(optimum));
                    assertEquals(optimum, current.objectiveAt(solver.values()), error, place);
                    assertEquals(optimum, solver.objective(), error, place);
                    assertEquals(optimum, solver.bound(), error, place);
                }
                program = change(random, program, solver);
            }
        }
        assertTrue(seen.containsAll(Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)));
    }

    @Test
    void dualsAreRatesOfTheObjective() {
        LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MAXIMIZE);
        builder.addColumn(0, 10, 6);
        builder.addColumn(1, 10, -2);
        builder.addRow(Double.NEGATIVE_INFINITY, 3, new int[] {0, 1}, new double[] {1, 1});
        ActiveSetSolver solver =
                new ActiveSetSolver(QuadraticProgram.of(builder.build(), List.of(new QuadraticEntry(0, 0, -2))));

        assertEquals(LpStatus.OPTIMAL, solver.solve(Budget.unlimited()));
        assertEquals(6, solver.objective(), 1e-12);
        assertEquals(2, solver.dual(0), 1e-12);
        assertEquals(-4, solver.reducedCost(1), 1e-12);
    }

    /** Each column would be 3 or -1, and shares a row with the next that lets the two add up to 1 at most. */
    @Test
    void aSparseProgramHasNoLimitOnItsColumns() {
        int pairs = 2500;
        LinearProgram.Builder builder = LinearProgram.builder();
        List<QuadraticEntry> squares = new ArrayList<>();
        for (int j = 0; j < 2 * pairs; j++) {
            builder.addColumn(-5, 5, j % 2 == 0 ? -3 : 1);
            squares.add(new QuadraticEntry(j, j, 1));
        }
        IntStream.range(0, pairs)
                .forEach(i ->
                        builder.addRow(Double.NEGATIVE_INFINITY, 1, new int[] {2 * i, 2 * i + 1}, new double[] {1, 1}));
        ActiveSetSolver solver = new ActiveSetSolver(QuadraticProgram.of(builder.build(), squares));

        assertEquals(LpStatus.OPTIMAL, solver.solve(Budget.unlimited()));
        assertEquals(-4.75 * pairs, solver.objective(), 1e-8);
        solver.setRowBounds(7, Double.NEGATIVE_INFINITY, 0);
        assertEquals(LpStatus.OPTIMAL, solver.solve(Budget.unlimited()));
        assertEquals(2, solver.value(14), 1e-12);
        assertTrue(solver.iterations() < 5);
    }
}
