package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.Rational;
import org.junit.jupiter.api.Test;

/** Followers with big-M rows and unbounded integers against exact enumeration. {@code -Dtrials=20000} runs more of them. */
class BigMPropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 150);
    private static final int FIRST = Integer.getInteger("first", 0);
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(3000);

    @Test
    void everyStatusValueAndBoundIsRightUpToABillion() {
        assertThat(unproved(2, 9)).hasSizeLessThanOrEqualTo(TRIALS / 100);
    }

    @Test
    void pastABillionNothingFalseIsSaid() {
        assertThat(unproved(10, 13)).hasSizeLessThan(TRIALS);
    }

    private static List<Integer> unproved(int leastExponent, int largestExponent) {
        List<String> faults = new ArrayList<>();
        List<Integer> unproved = new ArrayList<>();
        for (int seed = FIRST; seed < FIRST + TRIALS; seed++) {
            BigMModel problem = new BigMModel(seed, leastExponent, largestExponent);
            Solution solution;
            try {
                solution = seed % 4 > 0
                        ? problem.build().solve(SolveMethod.EXACT, OPTIONS)
                        : problem.build().solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(300));
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageContaining("too far apart");
                unproved.add(seed);
                continue;
            }
            String fault = ModelPropertyTest.fault(solution, 1, problem.optimum()) + faultOfPoint(problem, solution);
            if (!fault.isEmpty()) {
                faults.add("seed " + seed + ": " + fault + "\n");
            }
            if (solution.status() == Status.FEASIBLE || solution.status() == Status.UNKNOWN) {
                unproved.add(seed);
            }
        }
        assertThat(faults)
                .as("%d faults, unproved: %s", faults.size(), unproved)
                .isEmpty();
        return unproved;
    }

    private static String faultOfPoint(BigMModel problem, Solution solution) {
        if (solution.objective().isEmpty()) {
            return "";
        }
        double[] point = solution.values().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        for (BigMModel.Row row : problem.rows) {
            if (excess(problem, row.terms(), point, row.side()) > 0) {
                return " misses a row at " + solution;
            }
        }
        Optional<Rational> best = problem.followerCostAt(
                Arrays.stream(point).mapToInt(value -> (int) value).toArray());
        return best.isPresent()
                        && excess(
                                        problem,
                                        problem.followerCosts,
                                        point,
                                        new BigDecimal(best.get().doubleValue()))
                                <= 0
                ? ""
                : " the follower does better than at " + solution;
    }

    /** Returns a sum less a side, less the error that its continuous terms excuse. */
    private static double excess(BigMModel problem, BigDecimal[] terms, double[] point, BigDecimal side) {
        BigDecimal sum = side.negate();
        double error = 1e-6;
        for (int j = 0; j < point.length; j++) {
            sum = sum.add(terms[j].multiply(new BigDecimal(point[j])));
            error += problem.integer[j] ? 0 : 1e-11 * Math.abs(terms[j].doubleValue() * point[j]);
        }
        return sum.doubleValue() - error;
    }
}
