package org.dcbilevel.lp.branch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.junit.jupiter.api.Test;

/** Presolve, propagation and cuts against every whole point of seeded programs. {@code -Dprograms=N} runs more of them. */
class MixedIntegerPropertyTest {
    private static final int PROGRAMS = Integer.getInteger("programs", 250);
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final double ERROR = 1e-7;

    /** Knapsack, covering, big-M and general rows. The last column is continuous, and often left out of the rows. */
    private static LinearProgram draw(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MAXIMIZE);
        boolean binary = random.nextBoolean();
        int size = binary ? random.nextInt(5, 9) : random.nextInt(3, 5);
        for (int j = 0; j < size; j++) {
            int lower = binary ? 0 : random.nextInt(-2, 1);
            builder.addColumn(lower, binary ? 1 : lower + random.nextInt(1, 5), random.nextInt(-4, 20));
        }
        builder.addColumn(0, random.nextInt(1, 6), random.nextInt(-5, 6));
        for (int rows = random.nextInt(1, 5); rows > 0; rows--) {
            double unit = random.nextInt(3) == 0 ? 10 : 1;
            int sign = random.nextInt(4) == 0 ? -1 : 1;
            double side = random.nextInt(8, 40) / unit;
            int i = builder.addRow(
                    sign < 0 ? -side : random.nextInt(8) == 0 ? side - 3 / unit : -INF, sign < 0 ? INF : side);
            for (int j = 0; j <= size; j++) {
                double coefficient = random.nextInt(15) == 0 ? random.nextInt(-2, 3) * 100 : random.nextInt(-6, 20);
                builder.addCoefficient(i, j, random.nextInt(j < size ? 4 : 2) == 0 ? 0 : sign * coefficient / unit);
            }
        }
        return builder.build();
    }

    private static List<Integer> integersOf(LinearProgram program) {
        return IntStream.range(0, program.columnCount() - 1).boxed().toList();
    }

    /** Returns each feasible whole point, with the continuous column at either end of what is left to it. */
    private static List<double[]> solutions(LinearProgram program) {
        int last = program.columnCount() - 1;
        List<double[]> points = List.of(new double[last + 1]);
        for (int j : integersOf(program)) {
            points = points.stream()
                    .flatMap(point -> IntStream.rangeClosed((int) program.columnLower(j), (int) program.columnUpper(j))
                            .mapToObj(value -> with(point, j, value)))
                    .toList();
        }
        List<double[]> solutions = new ArrayList<>();
        for (double[] point : points) {
            double least = program.columnLower(last);
            double most = program.columnUpper(last);
            for (int i = 0; i < program.rowCount(); i++) {
                double rest = program.row(i).dot(point);
                double rate = program.row(i).dot(with(new double[last + 1], last, 1));
                if (rate != 0) {
                    least = Math.max(least, ((rate > 0 ? program.rowLower(i) : program.rowUpper(i)) - rest) / rate);
                    most = Math.min(most, ((rate > 0 ? program.rowUpper(i) : program.rowLower(i)) - rest) / rate);
                } else if (rest < program.rowLower(i) - 1e-10 || rest > program.rowUpper(i) + 1e-10) {
                    least = INF;
                }
            }
            if (least <= most + 1e-10) {
                solutions.addAll(List.of(with(point, last, least), with(point, last, most)));
            }
        }
        return solutions;
    }

    private static double[] with(double[] point, int column, double value) {
        double[] changed = point.clone();
        changed[column] = value;
        return changed;
    }

    @Test
    void presolveKeepsExactlyTheSolutions() {
        int simplified = 0;
        for (int seed = 0; seed < PROGRAMS; seed++) {
            LinearProgram program = draw(seed);
            double[] liking = new double[program.columnCount()];
            Arrays.fill(liking, Double.NaN);
            Optional<LinearProgram> simpler = Presolver.simplify(program, j -> j < liking.length - 1, liking);
            double[] before =
                    solutions(program).stream().flatMapToDouble(Arrays::stream).toArray();
            double[] after = simpler.stream()
                    .flatMap(found -> solutions(found).stream())
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            assertArrayEquals(before, after, ERROR, "seed " + seed);
            simplified += simpler.filter(found -> found.nonZeroCount() == program.nonZeroCount())
                            .isPresent()
                    ? 0
                    : 1;
        }
        assertThat(simplified).isGreaterThan(PROGRAMS / 4);
    }

    @Test
    void noCutAndNoPropagationLosesASolution() {
        int[] checked = {0};
        for (int seed = 0; seed < PROGRAMS; seed++) {
            LinearProgram program = draw(seed);
            List<double[]> solutions = solutions(program);
            String label = "seed " + seed;
            Separator inspector = node -> {
                for (double[] solution : solutions) {
                    IntStream.range(0, solution.length)
                            .forEach(j -> assertTrue(
                                    node.lower(j) - ERROR <= solution[j] && solution[j] <= node.upper(j) + ERROR,
                                    label));
                    IntStream.range(program.rowCount(), node.solver.rowCount())
                            .forEach(i -> assertTrue(node.cuts.inRow(i).violation(solution) < ERROR, label));
                }
                checked[0] += node.cuts.rowCount();
            };
            BranchAndCut.builder(program, point -> OptionalDouble.empty())
                    .integers(integersOf(program))
                    .generalCuts()
                    .separator(inspector)
                    .build(Budget.unlimited())
                    .evaluate(-INF, Budget.unlimited());
        }
        assertThat(checked[0]).isGreaterThan(PROGRAMS);
    }

    @Test
    void theOptimumIsTheBestSolution() {
        for (int seed = 0; seed < PROGRAMS; seed++) {
            LinearProgram program = draw(seed);
            OptionalDouble best = solutions(program).stream()
                    .mapToDouble(program::objectiveAt)
                    .max();
            MixedIntegerSolver.Result result = MixedIntegerSolver.solve(
                    program, QuadraticForm.ZERO, integersOf(program), TreeLimits.DEFAULT, Budget.unlimited());
            assertThat(result.status())
                    .as("seed %d", seed)
                    .isEqualTo(best.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
            assertThat(result.objective().orElse(0)).as("seed %d", seed).isCloseTo(best.orElse(0), within(1e-5));
        }
    }
}
