package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolytopeTest {
    /** Σ weight·(z - centre)^power, for an even power. */
    private record Powers(double[] weights, double[] centres, int power) implements ConvexFunction<double[]> {
        Powers(SplittableRandom random, double weight, int power) {
            this(
                    random.doubles(2, weight / 2, weight).toArray(),
                    random.doubles(2, -1, 1).toArray(),
                    power);
        }

        @Override
        public double value(double[] z) {
            return IntStream.range(0, 2)
                    .mapToDouble(j -> weights[j] * Math.pow(z[j] - centres[j], power))
                    .sum();
        }

        @Override
        public double[] subgradient(double[] z) {
            return IntStream.range(0, 2)
                    .mapToDouble(j -> power * weights[j] * Math.pow(z[j] - centres[j], power - 1))
                    .toArray();
        }
    }

    private static Polytope square(double upper, double most) {
        LinearProgram.Builder program = LinearProgram.builder();
        int[] columns = {program.addColumn("a", -3, upper, 5), program.addColumn("b", -3, 3, 0)};
        program.addRow(Double.NEGATIVE_INFINITY, most, columns, new double[] {1, 1});
        return new Polytope(program.build(), Budget.unlimited());
    }

    @Test
    void aDecompositionAndASetAreAllThatTheSearchNeeds() {
        Polytope set = square(3, 2);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 10; trial++) {
            boolean wells = trial % 2 == 0;
            DcDecomposition<double[]> objective = new DcDecomposition<>(
                    new Powers(random, wells ? 6 : 0.2, wells ? 2 : 4), new Powers(random, 1, wells ? 4 : 2));
            CriticalPoint<double[]> found = LevelSurfaceSearch.of(objective, set, Budget.unlimited())
                    .search(new double[] {9, 9}, Budget.unlimited().withWork(100), step -> {})
                    .outcome()
                    .best()
                    .orElseThrow();
            double bestOnGrid = IntStream.range(0, 61 * 61)
                    .mapToObj(k -> new double[] {k / 61 / 10.0 - 3, k % 61 / 10.0 - 3})
                    .filter(z -> z[0] + z[1] <= 2)
                    .mapToDouble(objective::value)
                    .max()
                    .orElseThrow();
            assertThat(Arrays.stream(found.point()).sum()).isLessThan(2 + 1e-7);
            assertThat(found.value())
                    .as("trial %d", trial)
                    .isEqualTo(objective.value(found.point()))
                    .isGreaterThan(bestOnGrid - 1e-3);
        }
    }

    /** Hides a function's class, so that a set must take it for any convex function. */
    private record Opaque(ConvexFunction<double[]> function) implements ConvexFunction<double[]> {
        @Override
        public double value(double[] z) {
            return function.value(z);
        }

        @Override
        public double[] subgradient(double[] z) {
            return function.subgradient(z);
        }
    }

    /** Σ |z - centre|. */
    private record Distance(double[] centre) implements ConvexFunction<double[]> {
        @Override
        public double value(double[] z) {
            return IntStream.range(0, z.length)
                    .mapToDouble(j -> Math.abs(z[j] - centre[j]))
                    .sum();
        }

        @Override
        public double[] subgradient(double[] z) {
            return IntStream.range(0, z.length)
                    .mapToDouble(j -> Math.signum(z[j] - centre[j]))
                    .toArray();
        }
    }

    /** The unit cube with rows that its middle meets. The first is an equation. */
    private static LinearProgram.Builder cube(int size, int rows, SplittableRandom random) {
        LinearProgram.Builder program = LinearProgram.builder();
        int[] columns =
                IntStream.range(0, size).map(j -> program.addColumn(0, 1, 0)).toArray();
        for (int i = 0; i < rows; i++) {
            double[] row = random.doubles(size, -1, 2).toArray();
            double middle = Arrays.stream(row).sum() / 2;
            program.addRow(i == 0 ? middle : Double.NEGATIVE_INFINITY, middle + 0.1 * i, columns, row);
        }
        return program;
    }

    private static double[][] matrix(int size, SplittableRandom random, IntToDoubleFunction diagonal, double spread) {
        double[][] q = new double[size][];
        Arrays.setAll(
                q, i -> random.doubles(size, -1, 1).map(value -> spread * value).toArray());
        IntStream.range(0, size).forEach(i -> q[i][i] = diagonal.applyAsDouble(i));
        return q;
    }

    private static double less(ConvexFunction<double[]> g, double[] slope, double[] z) {
        return g.value(z) - Quadratics.linear(slope, 0).value(z);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void eachSolverAgreesWithTheActiveSetMethod(int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        for (int trial = 0; trial < 12; trial++) {
            int size = 4 + trial;
            LinearProgram.Builder program = cube(size, rows, random);
            Polytope set = new Polytope(program.build(), Budget.unlimited());
            double[][] q = matrix(size, random, i -> size * random.nextDouble(1, 9), trial % 2);
            ConvexFunction<double[]> g = Quadratics.convex(q, new double[size], 0);
            for (int solve = 0; solve < 3; solve++) {
                double[] slope = random.doubles(size, -size, 6 * size).toArray();
                IntStream.range(0, size).forEach(j -> program.setCost(j, -slope[j]));
                ConvexSolver oracle = Quadratics.form(q, slope).solver(program.build());
                assertThat(oracle.solve(Budget.unlimited())).isEqualTo(LpStatus.OPTIMAL);
                for (ConvexFunction<double[]> seen : List.of(g, new Opaque(g))) {
                    double[] point = set.minimise(seen, slope, 1e-7).orElseThrow();
                    assertThat(set.contains(point)).isTrue();
                    assertThat(less(g, slope, point)).as("trial %d", trial).isCloseTo(oracle.objective(), within(1e-4));
                }
            }
        }
    }

    @Test
    void aKinkDoesNotStopASolve() {
        SplittableRandom random = new SplittableRandom(1);
        double[] centre = random.doubles(15, 0, 1).toArray();
        double[] slope = random.doubles(15, -1.5, 1.5).toArray();
        double[] best = IntStream.range(0, 15)
                .mapToDouble(j -> slope[j] > 1 ? 1 : slope[j] < -1 ? 0 : centre[j])
                .toArray();
        Distance g = new Distance(centre);
        assertThat(less(
                        g,
                        slope,
                        Polytope.cube(15, 0, 1).minimise(g, slope, 1e-7).orElseThrow()))
                .isCloseTo(less(g, slope, best), within(1e-5));
    }

    @Test
    void aBoxOfFiftyVariablesIsSolvedWhateverGIsKnownToBeAndAStartIsNeverLost() {
        SplittableRandom random = new SplittableRandom(1);
        Polytope set = new Polytope(cube(50, 0, random).build(), Budget.unlimited());
        DcDecomposition<double[]> known = set.split(matrix(50, random, i -> 0, 50), new double[50]);
        DcDecomposition<double[]> opaque = new DcDecomposition<>(new Opaque(known.f()), new Opaque(known.g()));
        double[] start = random.doubles(50, 0, 1).toArray();
        BiFunction<DcDecomposition<double[]>, Integer, Double> value =
                (objective, work) -> LevelSurfaceSearch.of(objective, set, Budget.unlimited())
                        .search(start, Budget.unlimited().withWork(work), step -> {})
                        .outcome()
                        .best()
                        .orElseThrow()
                        .value();
        assertThat(value.apply(opaque, 0)).isCloseTo(known.value(start), within(1e-9));
        assertThat(value.apply(opaque, 300)).isCloseTo(value.apply(known, 2000), within(1e-3));
    }

    /** The d.c. algorithm on the same parts is the oracle: at a critical point it gains nothing. */
    @Test
    void pairsClimbToACriticalPointOfAnyRow() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int size = 2 + trial % 20;
            LinearProgram.Builder program = cube(size, 0, random);
            double[] row = random.ints(size, -2, 4).asDoubleStream().toArray();
            double middle = Arrays.stream(row).sum() / 2;
            program.addRow(
                    trial % 3 == 0 ? Double.NEGATIVE_INFINITY : middle - trial % 2,
                    middle,
                    IntStream.range(0, size).toArray(),
                    row);
            Polytope set = new Polytope(program.build(), Budget.unlimited());
            double[][] q = matrix(size, random, i -> random.nextDouble(-3, 1), 1);
            for (int k = trial % 2 * 3 * size * size; k > 0; k--) {
                q[random.nextInt(size)][random.nextInt(size)] = 0;
            }
            DcDecomposition<double[]> split =
                    set.split(q, random.doubles(size, -1, 1).toArray());
            CriticalPoint<double[]> end = DcProblem.localSearch(split, set, 1e-9, Budget.unlimited())
                    .climb(random.doubles(size, -1, 2).toArray())
                    .orElseThrow();
            assertThat(set.contains(end.point())).as("trial %d", trial).isTrue();
            DcDecomposition<double[]> opaque = new DcDecomposition<>(new Opaque(split.f()), split.g());
            assertThat(DcProblem.localSearch(opaque, set, 1e-9, Budget.unlimited())
                            .climb(end.point())
                            .orElseThrow()
                            .value())
                    .as("trial %d", trial)
                    .isCloseTo(end.value(), within(1e-7));
        }
    }

    /** By Motzkin and Straus, xᵀAx on the simplex is at most 1 - 1/k, for a graph whose largest clique has k nodes. */
    @Test
    void aSimplexFindsAPlantedClique() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] edges = new double[30][30];
        for (int i = 0; i < 30; i++) {
            for (int j = 0; j < i; j++) {
                edges[i][j] = (i % 4 == 0 && j % 4 == 0) || random.nextInt(4) == 0 ? 4 : 0;
            }
        }
        Polytope set = Polytope.simplex(30);
        assertThat(DcProgram.maximise(set.split(edges, new double[30]), set)
                        .search(LevelSettings.defaults(), RunOptions.defaults().withWorkLimit(40))
                        .outcome()
                        .best()
                        .orElseThrow()
                        .value())
                .isCloseTo(1 - 1.0 / 8, within(1e-8));
    }

    @Test
    void anEmptySetHasNoPointAndAnOpenOneIsRefused() {
        assertThat(square(3, -7).minimise(new Powers(new SplittableRandom(1), 1, 2), new double[2], 1e-4))
                .isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> square(Double.POSITIVE_INFINITY, 2))
                .withMessageContaining("'a' needs finite bounds");
    }
}
