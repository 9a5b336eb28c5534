package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The cuts and reductions for integer followers, on seeded problems that are large enough to need them, against every whole
 * point. Both levels minimise. {@code -Dtrials=N} runs more of them.
 */
class IntegerFollowerPropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 60);
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(50_000);

    enum Kind {
        /** Dense rows in general integers, for improving steps, intersection cuts and caps. */
        GENERAL,
        /** Sparse rows in binaries with opposed objectives, for presolve, covers and independent blocks. */
        BINARY,
        /** Knapsacks whose items the leader blocks, for the interdiction cuts and the bound from taking turns. */
        INTERDICTION
    }

    /** The condition that a sum is at most a side. */
    private record Row(int[] terms, int side, boolean follows) {}

    private record Instance(int leaders, int[] upper, List<Row> rows, int[] leaderCosts, int[] followerCosts) {
        static Instance draw(Kind kind, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            int leaders = kind == Kind.GENERAL ? random.nextInt(2, 4) : random.nextInt(5, 8);
            int size = leaders + (kind == Kind.GENERAL ? random.nextInt(2, 5) : leaders);
            int[] upper = IntStream.range(0, size)
                    .map(j -> kind == Kind.GENERAL ? random.nextInt(2, 6) : 1)
                    .toArray();
            int[] costs =
                    random.ints(size, kind == Kind.INTERDICTION ? 0 : -9, 20).toArray();
            int[] own = IntStream.range(0, size)
                    .map(j -> j < leaders ? 0 : kind == Kind.GENERAL ? random.nextInt(-9, 6) : -costs[j])
                    .toArray();
            List<Row> rows = new ArrayList<>();
            if (kind == Kind.INTERDICTION) {
                int unit = seed % 4 == 1 ? 100 : 1;
                for (int j = 0; j < leaders; j++) {
                    int item = j;
                    rows.add(new Row(
                            IntStream.range(0, size)
                                    .map(k -> k % leaders == item ? 1 : 0)
                                    .toArray(),
                            1,
                            true));
                    costs[j] = seed % 3 == 0 ? costs[j] / 4 : 0;
                    costs[leaders + j] += seed % 5 == 0 ? random.nextInt(3) : 0;
                }
                for (int i = random.nextInt(2, 5); i > 0; i--) {
                    boolean follows = i != 2;
                    int[] weights = IntStream.range(0, size)
                            .map(j -> j >= leaders == follows ? random.nextInt(1, 10 * unit) : 0)
                            .toArray();
                    rows.add(new Row(weights, random.nextInt(6 * unit, 20 * unit), follows));
                }
            }
            for (int i = kind == Kind.INTERDICTION ? 0 : random.nextInt(3, 7); i > 0; i--) {
                int[] terms = IntStream.range(0, size)
                        .map(j -> kind == Kind.GENERAL || random.nextInt(4) == 0 ? random.nextInt(-4, 12) : 0)
                        .toArray();
                rows.add(new Row(terms, random.nextInt(3, kind == Kind.GENERAL ? 50 : 16), random.nextInt(5) > 0));
            }
            return new Instance(leaders, upper, rows, costs, own);
        }

        BilevelModel build() {
            BilevelModel model = new BilevelModel();
            Player follower = model.addFollower();
            List<Variable> all = IntStream.range(0, upper.length)
                    .mapToObj(j -> (j < leaders ? model.leader() : follower).integerVariable("v" + j, 0, upper[j]))
                    .toList();
            Function<int[], Expression> sum =
                    terms -> Expression.sum(terms.length, j -> all.get(j).times(terms[j]));
            rows.forEach(row -> (row.follows() ? follower : model.leader())
                    .subjectTo(sum.apply(row.terms()).atMost(row.side())));
            model.leader().minimize(sum.apply(leaderCosts));
            follower.minimize(sum.apply(followerCosts));
            return model;
        }

        double optimum() {
            double optimum = Double.POSITIVE_INFINITY;
            int[] point = new int[upper.length];
            do {
                int least = Integer.MAX_VALUE;
                double best = Double.POSITIVE_INFINITY;
                do {
                    int cost = dot(followerCosts, point);
                    if (cost <= least && holds(point, true)) {
                        best = Math.min(
                                cost < least ? Double.POSITIVE_INFINITY : best,
                                holds(point, false) ? dot(leaderCosts, point) : Double.POSITIVE_INFINITY);
                        least = cost;
                    }
                } while (advance(point, leaders, point.length));
                optimum = Math.min(optimum, best);
            } while (advance(point, 0, leaders));
            return optimum;
        }

        private boolean holds(int[] point, boolean follows) {
            for (Row row : rows) {
                if (row.follows() == follows && dot(row.terms(), point) > row.side()) {
                    return false;
                }
            }
            return true;
        }

        private boolean advance(int[] point, int from, int to) {
            for (int j = from; j < to; j++) {
                if (++point[j] <= upper[j]) {
                    return true;
                }
                point[j] = 0;
            }
            return false;
        }

        private static int dot(int[] terms, int[] point) {
            int sum = 0;
            for (int j = 0; j < point.length; j++) {
                sum += terms[j] * point[j];
            }
            return sum;
        }
    }

    @ParameterizedTest
    @EnumSource
    void theProvedOptimumIsThatOfEnumeration(Kind kind) {
        for (int seed = 0; seed < TRIALS; seed++) {
            Instance instance = Instance.draw(kind, seed);
            Solution solution = instance.build()
                    .solve(seed % 8 == 0 ? SolveMethod.AUTO : SolveMethod.EXACT, OPTIONS.withThreads(1 + seed % 2));
            assertThat(solution.status()).as("seed %d", seed).isIn(Status.OPTIMAL, Status.INFEASIBLE);
            assertThat(ModelPropertyTest.fault(solution, 1, instance.optimum()))
                    .as("seed %d", seed)
                    .isEmpty();
        }
    }
}
