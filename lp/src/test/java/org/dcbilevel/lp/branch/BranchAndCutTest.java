package org.dcbilevel.lp.branch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.mps.MpsReader;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded programs of four whole numbers from 0 to 3, against enumeration. */
class BranchAndCutTest {
    private static final List<Integer> COLUMNS = List.of(0, 1, 2, 3);
    private static final int TRIALS = 100;

    private static LinearProgram program(int seed) {
        Random random = new Random(seed);
        LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MAXIMIZE);
        COLUMNS.forEach(j -> builder.addColumn(0, 3, random.nextInt(-3, 10)));
        for (int i = 0; i < 3; i++) {
            int side = random.nextInt(12);
            builder.addRow(
                    "r" + i,
                    i == 0 ? side - 1 : Double.NEGATIVE_INFINITY,
                    side,
                    new int[] {0, 1, 2, 3},
                    random.ints(4, -3, 8).asDoubleStream().toArray());
        }
        return builder.build();
    }

    private static Stream<double[]> feasiblePoints(LinearProgram program) {
        return IntStream.range(0, 256)
                .mapToObj(code ->
                        COLUMNS.stream().mapToDouble(j -> code >> (2 * j) & 3).toArray())
                .filter(point -> IntStream.range(0, program.rowCount()).allMatch(i -> {
                    SparseVector row = program.row(i);
                    double sum = IntStream.range(0, row.size())
                            .mapToDouble(k -> row.value(k) * point[row.index(k)])
                            .sum();
                    return sum >= program.rowLower(i) && sum <= program.rowUpper(i);
                }));
    }

    private static double linear(LinearProgram program, double[] point) {
        return COLUMNS.stream().mapToDouble(j -> program.cost(j) * point[j]).sum();
    }

    /** Solves with a condition that only the plug-ins know, and a term weight·x₀·x₁. */
    private static void agrees(
            Predicate<double[]> condition, double weight, UnaryOperator<BranchAndCut.Builder> plugIns) {
        for (int seed = 0; seed < TRIALS; seed++) {
            LinearProgram program = program(seed);
            List<double[]> solutions = feasiblePoints(program).filter(condition).toList();
            ToDoubleFunction<double[]> objective = x -> linear(program, x) + weight * x[0] * x[1];
            Verifier verifier = point -> {
                double[] rounded =
                        Arrays.stream(point).map(x -> Math.rint(x) + 0.0).toArray();
                return solutions.stream().anyMatch(solution -> Arrays.equals(solution, rounded))
                        ? OptionalDouble.of(objective.applyAsDouble(rounded))
                        : OptionalDouble.empty();
            };
            BranchAndCut nodes = plugIns.apply(BranchAndCut.builder(program, verifier))
                    .quadratic(
                            weight == 0
                                    ? QuadraticForm.ZERO
                                    : QuadraticForm.of(List.of(new QuadraticEntry(1, 0, weight))))
                    .integers(COLUMNS)
                    .build(Budget.unlimited());
            Proof proof = new BranchAndBound<>(nodes)
                    .explore(Run.start(RunOptions.defaults().withWorkLimit(5000)));
            double optimum = solutions.stream().mapToDouble(objective).max().orElse(Double.NEGATIVE_INFINITY);
            assertThat(proof.value()).as("seed %d", seed).isEqualTo(optimum);
            assertThat(proof.bound()).as("seed %d", seed).isCloseTo(optimum, within(1e-4));
        }
    }

    @Test
    void aSeparatorEnforcesARow() {
        agrees(
                x -> x[0] + 2 * x[3] <= 3,
                0,
                tree -> tree.separator(node -> node.addCut(Cut.atMost(new double[] {1, 0, 0, 2}, 3))));
    }

    @Test
    void aPropagatorEnforcesABound() {
        agrees(x -> x[2] <= 1, 0, tree -> tree.propagator(node -> node.narrow(2, 0, 1)));
    }

    @Test
    void aBranchingRuleEnforcesADisjunction() {
        agrees(
                x -> x[1] == 0 || x[1] == 3,
                0,
                tree -> tree.branchingRule(node -> node.upper(1) - node.lower(1) > 0 || node.value(1) % 3 != 0
                        ? List.of(Restriction.ofColumn(1, 0, 0), Restriction.ofColumn(1, 3, 3))
                        : List.of()));
    }

    @Test
    void pairsAndANonconvexTermWorkTogether() {
        agrees(
                x -> x[1] == 0 || x[2] == 3,
                2.5,
                tree -> tree.pairs(List.of(new Pair(Slack.columnLower(1), Slack.columnUpper(2)))));
    }

    @Test
    void theMixedIntegerSolverProvesLinearAndConcaveObjectives() {
        int infeasible = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            LinearProgram program = program(seed);
            double curvature = -3.0 * (seed % 2);
            QuadraticForm form =
                    QuadraticForm.of(seed % 2 == 0 ? List.of() : List.of(new QuadraticEntry(0, 0, curvature)));
            OptionalDouble optimum = feasiblePoints(program)
                    .mapToDouble(x -> linear(program, x) + curvature * x[0] * x[0] / 2)
                    .max();
            MixedIntegerSolver.Result result =
                    MixedIntegerSolver.solve(program, form, COLUMNS, TreeLimits.DEFAULT, Budget.unlimited());
            assertThat(result.status())
                    .as("seed %d", seed)
                    .isEqualTo(optimum.isPresent() ? Status.OPTIMAL : Status.INFEASIBLE);
            assertThat(result.objective().orElse(0)).as("seed %d", seed).isCloseTo(optimum.orElse(0), within(1e-9));
            infeasible += optimum.isEmpty() ? 1 : 0;
        }
        assertThat(infeasible).isBetween(1, TRIALS / 2);
    }

    @ParameterizedTest
    @CsvSource({"parity-unbounded, INFEASIBLE,", "endless-dive-a, OPTIMAL, 1"})
    void anUnboundedIntegerIsNotFollowedForEver(String name, Status status, Double optimum) {
        MpsModel model = MpsReader.read(TestData.shared("faults/solver/" + name + ".mps"));
        MixedIntegerSolver.Result result = MixedIntegerSolver.solve(
                model.program(),
                QuadraticForm.ZERO,
                model.integerColumns(),
                TreeLimits.DEFAULT,
                Budget.unlimited().withWork(100));
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.objective().stream().boxed().findAny().orElse(null)).isEqualTo(optimum);
    }
}
