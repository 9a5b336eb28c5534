package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded random models against brute force. {@code -Dtrials=N} runs more of them. */
class ModelPropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 120);
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(20_000);

    private static double error(double value) {
        return 1e-5 * Math.max(1, Math.abs(value));
    }

    /** Returns what is wrong with a solution, in the minimising sense, or nothing. */
    static String fault(Solution solution, double sign, double optimum) {
        double objective = sign * solution.objective().orElse(sign * DenseProblem.INF);
        double bound = sign * solution.bound().orElse(-sign * DenseProblem.INF);
        double error = Double.isFinite(optimum) ? error(optimum) : 0;
        boolean right = switch (solution.status()) {
            case INFEASIBLE -> optimum == DenseProblem.INF;
            case UNBOUNDED -> optimum == -DenseProblem.INF;
            case OPTIMAL -> Math.abs(objective - optimum) <= error && bound <= optimum + error;
            case FEASIBLE, UNKNOWN -> objective >= optimum - error && bound <= optimum + error;
        };
        return right ? "" : solution + ", bound " + bound + ", but the optimum is " + optimum;
    }

    private static boolean isProved(Solution solution) {
        return solution.status() != Status.FEASIBLE && solution.status() != Status.UNKNOWN;
    }

    @ParameterizedTest
    @EnumSource(names = "NONCONVEX", mode = EnumSource.Mode.EXCLUDE)
    void answersAgreeWithEnumeration(DenseProblem.Kind kind) {
        List<String> faults = new ArrayList<>();
        List<Integer> unproved = new ArrayList<>();
        Set<Status> seen = EnumSet.noneOf(Status.class);
        int trials = kind == DenseProblem.Kind.INTERDICTION ? TRIALS / 3 : TRIALS;
        for (int seed = 0; seed < trials; seed++) {
            DenseProblem problem = new DenseProblem(kind, seed);
            double optimum = Enumeration.optimum(problem);
            BilevelModel model = problem.model(seed % 2 == 0, seed % 3 == 0);
            Solution proved = model.solve(SolveMethod.EXACT, OPTIONS);
            seen.add(proved.status());
            if (Double.isNaN(optimum)
                    || (!isProved(proved) && !proved.notes().toString().contains("no finite range"))) {
                unproved.add(seed);
            }
            for (Solution solution : List.of(proved, model.solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(45)))) {
                String fault = Double.isNaN(optimum) ? "" : fault(solution, seed % 2 == 0 ? -1 : 1, optimum);
                if (!fault.isEmpty()) {
                    faults.add("seed " + seed + ": " + fault);
                }
            }
        }
        assertThat(faults).as("unproved: %s", unproved).isEmpty();
        assertThat(unproved).hasSizeLessThanOrEqualTo(TRIALS / 100);
        assertThat(seen).contains(Status.OPTIMAL, Status.INFEASIBLE);
    }

    @ParameterizedTest
    @EnumSource(names = "NONCONVEX", mode = EnumSource.Mode.EXCLUDE)
    void threadsAndAGapKeepTheBoundAndRepeat(DenseProblem.Kind kind) {
        RunOptions threads = OPTIONS.withThreads(3);
        for (int seed = 0; seed < TRIALS / 6; seed++) {
            DenseProblem problem = new DenseProblem(kind, seed);
            double optimum = Enumeration.optimum(problem);
            BilevelModel model = problem.model(seed % 2 == 0, false);
            double gap = seed % 3 * 0.2;
            Solution solution = model.solve(SolveMethod.EXACT, threads, gap);
            if (!Double.isNaN(optimum)) {
                assertThat(fault(solution, seed % 2 == 0 ? -1 : 1, optimum))
                        .as("seed %d", seed)
                        .isEmpty();
            }
            assertThat(model.solve(SolveMethod.EXACT, threads, gap).values()).isEqualTo(solution.values());
        }
    }

    @Test
    void noChoiceOfANonconvexLeaderBeatsTheProvedOptimum() {
        for (int seed = 0; seed < TRIALS / 3; seed++) {
            DenseProblem problem = new DenseProblem(DenseProblem.Kind.NONCONVEX, seed);
            BilevelModel model = problem.model(false, false);
            Solution solution = model.solve(SolveMethod.EXACT, OPTIONS);
            assertThat(solution.status()).as("seed %d", seed).isIn(Status.OPTIMAL, Status.INFEASIBLE);
            double objective = solution.objective().orElse(DenseProblem.INF);
            double bestOnGrid = DenseProblem.INF;
            for (double x = problem.lower[0]; x <= problem.upper[0]; x += 0.25) {
                bestOnGrid = Math.min(bestOnGrid, Enumeration.optimumAt(problem, x));
            }
            assertThat(objective).as("seed %d", seed).isLessThanOrEqualTo(bestOnGrid + error(bestOnGrid));
            if (solution.objective().isPresent()) {
                double[] point = solution.values().values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray();
                assertThat(solution.value(model.followers().get(0).objective()))
                        .as("seed %d", seed)
                        .isLessThanOrEqualTo(Enumeration.followerOptimumAt(problem, point[0]) + 1e-6);
                for (DenseProblem.Row row : problem.rows) {
                    assertThat(IntStream.range(0, point.length)
                                    .mapToDouble(j -> row.coefficients()[j] * point[j])
                                    .sum())
                            .isBetween(row.lower() - 1e-7, row.upper() + 1e-7);
                }
            }
        }
    }
}
