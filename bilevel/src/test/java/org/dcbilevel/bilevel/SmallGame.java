package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A seeded random model whose leader chooses two small integers, with the outcomes of each choice by brute force. The leader
 * minimises, unless the seed is odd. Followers of either sense have the same responses.
 */
abstract class SmallGame {
    static final int MOST = 2;
    static final double INF = Double.POSITIVE_INFINITY;
    private static final double SAME = 1e-9;

    final BilevelModel model = new BilevelModel();
    final List<Variable> x = model.leader().integerVariables("x", 2, 0, MOST);
    final Random random;
    final double sign;

    SmallGame(int seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        sign = seed % 2 == 0 ? 1 : -1;
    }

    /** Returns the leader's costs at outcomes among which are its best and its worst, and none if there is no outcome. */
    abstract DoubleStream costsAt(double[] choice);

    double costAt(double[] choice, ModelTies ties) {
        return (ties == ModelTies.OPTIMISTIC
                        ? costsAt(choice).min()
                        : costsAt(choice).max())
                .orElse(INF);
    }

    static Stream<double[]> choices() {
        return IntStream.range(0, (MOST + 1) * (MOST + 1)).mapToObj(k -> new double[] {k % (MOST + 1), k / (MOST + 1)});
    }

    double[] draw(int count, int most) {
        return random.ints(count, -most, most + 1).asDoubleStream().toArray();
    }

    static void optimize(Player player, double sign, Expression cost) {
        if (sign > 0) {
            player.minimize(cost);
        } else {
            player.maximize(cost.negate());
        }
    }

    static double dot(double[] one, double[] other) {
        return IntStream.range(0, other.length)
                .mapToDouble(k -> one[k] * other[k])
                .sum();
    }

    /** Returns the points of least finite cost among those where two of the lines a·u + b·v = c cross. */
    static List<double[]> cheapestCrossings(List<double[]> lines, ToDoubleFunction<double[]> cost) {
        List<double[]> points = new ArrayList<>();
        for (double[] p : lines) {
            for (double[] q : lines) {
                double area = p[0] * q[1] - p[1] * q[0];
                if (area > 0) {
                    points.add(new double[] {(p[2] * q[1] - p[1] * q[2]) / area, (p[0] * q[2] - p[2] * q[0]) / area});
                }
            }
        }
        double least = points.stream().mapToDouble(cost).min().orElse(INF);
        return points.stream()
                .filter(point -> least < INF && cost.applyAsDouble(point) <= least + SAME)
                .toList();
    }

    static List<double[]> grid(double... values) {
        return Arrays.stream(values)
                .boxed()
                .flatMap(value -> Stream.of(new double[] {1, 0, value}, new double[] {0, 1, value}))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    static boolean isWithin(double[] point, double lower, double upper) {
        return Arrays.stream(point).allMatch(value -> value >= lower - SAME && value <= upper + SAME);
    }

    /** A market of two rows. Each can be missed at a price, which bounds its dual. The leader is paid by the duals. */
    static final class Market extends SmallGame {
        private static final double PENALTY = 7;

        private final double[][] rows = {draw(2, 2), draw(2, 2)};
        private final double[] sides = draw(2, 3);
        private final double[] shifts = random.nextBoolean() ? draw(2, 1) : new double[2];
        private final double[] costs = draw(2, 3);
        private final double[] offers = random.nextBoolean() ? draw(2, 1) : new double[2];
        private final double[] linear = draw(6, 3);
        private final double[][] paid = new double[2][];
        private final boolean equation = random.nextBoolean();

        Market(int seed) {
            super(seed);
            Player market = model.addFollower();
            double own = random.nextBoolean() ? 1 : -1;
            List<Variable> y = market.variables("y", 2, 0, 3);
            List<Variable> missed = market.variables("missed", 3, 0, INF);
            List<Expression> all = new ArrayList<>(List.of(x.get(0), x.get(1), y.get(0), y.get(1)));
            List<Expression> terms = new ArrayList<>();
            double[] shares = draw(3, 1);
            boolean arbitrary = random.nextInt(3) == 0;
            for (int i = 0; i < 2; i++) {
                Expression supply = Expression.dot(rows[i], y)
                        .plus(x.get(0).times(shifts[i]))
                        .plus(missed.get(i));
                Constraint row = market.subjectTo(
                        i == 1 && equation ? supply.minus(missed.get(2)).equalTo(sides[i]) : supply.atLeast(sides[i]));
                paid[i] = arbitrary
                        ? draw(3, 2)
                        : new double[] {shares[0] * rows[i][0], shares[1] * rows[i][1], shares[2] * shifts[i]};
                Expression price = market.dual(row).times(own);
                all.add(price);
                terms.add(price.times(Expression.dot(paid[i], List.of(y.get(0), y.get(1), x.get(0)))));
            }
            optimize(
                    market,
                    own,
                    Expression.dot(costs, y)
                            .plus(Expression.dot(offers, y).times(x.get(1)))
                            .plus(Expression.sum(missed).times(PENALTY)));
            optimize(model.leader(), sign, Expression.dot(linear, all).plus(Expression.sum(terms)));
        }

        @Override
        DoubleStream costsAt(double[] at) {
            double[] need = {sides[0] - shifts[0] * at[0], sides[1] - shifts[1] * at[0]};
            double[] cost = {costs[0] + offers[0] * at[1], costs[1] + offers[1] * at[1]};
            double[][] columns = {{rows[0][0], rows[1][0]}, {rows[0][1], rows[1][1]}};
            List<double[]> primal = grid(0, 3);
            List<double[]> dual = grid(-PENALTY, 0, PENALTY);
            for (int k = 0; k < 2; k++) {
                primal.add(new double[] {rows[k][0], rows[k][1], need[k]});
                dual.add(new double[] {columns[k][0], columns[k][1], cost[k]});
            }
            List<double[]> prices = cheapestCrossings(
                    dual,
                    m -> isWithin(m, equation ? -PENALTY : 0, PENALTY) && m[0] > -SAME
                            ? -dot(need, m)
                                    - 3 * Math.min(0, cost[0] - dot(columns[0], m))
                                    - 3 * Math.min(0, cost[1] - dot(columns[1], m))
                            : INF);
            return cheapestCrossings(primal, y -> {
                        double second = need[1] - dot(rows[1], y);
                        double missed =
                                Math.max(0, need[0] - dot(rows[0], y)) + Math.max(equation ? -second : 0, second);
                        return isWithin(y, 0, 3) ? dot(cost, y) + PENALTY * missed : INF;
                    })
                    .stream()
                    .flatMapToDouble(y -> prices.stream().mapToDouble(m -> {
                        double[] amounts = {y[0], y[1], at[0]};
                        return dot(linear, new double[] {at[0], at[1], y[0], y[1], m[0], m[1]})
                                + m[0] * dot(paid[0], amounts)
                                + m[1] * dot(paid[1], amounts);
                    }));
        }
    }

    /** Two followers of one variable each, who may share a row. One seed in four makes the variables whole. */
    static final class Nash extends SmallGame {
        private final double[] curvatures =
                random.ints(2, 0, 3).asDoubleStream().toArray();

        /** A follower's slope: a constant, and the factors of the other's variable and of its own x. */
        private final double[][] slopes = {draw(3, 3), draw(3, 3)};

        private final double[] linear = draw(4, 3);
        private final double product = draw(1, 2)[0];
        private final double shared = random.nextBoolean() ? 2 + random.nextInt(3) : INF;
        private final boolean whole = random.nextInt(4) == 0;

        Nash(int seed) {
            super(seed);
            List<Player> players = List.of(model.addFollower(), model.addFollower());
            List<Variable> y = IntStream.range(0, 2)
                    .mapToObj(i -> whole
                            ? players.get(i).integerVariable("y" + i, 0, 3)
                            : players.get(i).variable("y" + i, 0, 3))
                    .toList();
            for (int i = 0; i < 2; i++) {
                Expression slope = Expression.dot(slopes[i], List.of(Expression.of(1), y.get(1 - i), x.get(i)));
                optimize(
                        players.get(i),
                        random.nextBoolean() ? 1 : -1,
                        slope.plus(y.get(i).times(curvatures[i] / 2)).times(y.get(i)));
                players.get(i).subjectTo(Expression.sum(y).plus(x.get(0)).atMost(shared));
            }
            optimize(
                    model.leader(),
                    sign,
                    Expression.dot(linear, List.of(x.get(0), x.get(1), y.get(0), y.get(1)))
                            .plus(x.get(1).times(y.get(0)).times(product)));
        }

        @Override
        DoubleStream costsAt(double[] at) {
            List<double[]> lines = whole ? grid(0, 1, 2, 3) : grid(0, 3);
            if (!whole) {
                lines.add(new double[] {1, 1, Math.min(9, shared - at[0])});
                lines.add(new double[] {curvatures[0], slopes[0][1], -slopes[0][0] - slopes[0][2] * at[0]});
                lines.add(new double[] {slopes[1][1], curvatures[1], -slopes[1][0] - slopes[1][2] * at[1]});
            }
            return cheapestCrossings(
                            lines, y -> isWithin(y, 0, 3) && repliesBest(0, y, at) && repliesBest(1, y, at) ? 0 : INF)
                    .stream()
                    .mapToDouble(y -> dot(linear, new double[] {at[0], at[1], y[0], y[1]}) + product * at[1] * y[0]);
        }

        private boolean repliesBest(int i, double[] y, double[] at) {
            double slope = dot(slopes[i], new double[] {1, y[1 - i], at[i]}) + curvatures[i] * y[i];
            double most = Math.min(3, shared - at[0] - y[1 - i]);
            double margin = whole ? curvatures[i] / 2 + SAME : SAME;
            return y[i] <= most + SAME && (y[i] < SAME || slope <= margin) && (y[i] > most - SAME || slope >= -margin);
        }
    }

    /** One follower of two variables with many ties. None, one or both are whole, or its objective is one square. */
    static final class Tied extends SmallGame {
        final int kind = random.nextInt(4);
        private final double[][] rows = {draw(5, 2), draw(5, 2)};
        private final double[] costs = draw(2, 1);
        private final double[] linear = draw(4, 5);
        private final double product = draw(1, 1)[0];

        Tied(int seed) {
            super(seed);
            Player follower = model.addFollower();
            List<Variable> y = IntStream.range(0, 2)
                    .mapToObj(j ->
                            isWhole(j) ? follower.integerVariable("y" + j, 0, 3) : follower.variable("y" + j, 0, 3))
                    .toList();
            List<Variable> all = List.of(x.get(0), x.get(1), y.get(0), y.get(1));
            for (double[] row : rows) {
                follower.subjectTo(Expression.dot(Arrays.copyOf(row, 4), all).atMost(row[4] + 1));
            }
            optimize(
                    follower,
                    random.nextBoolean() ? 1 : -1,
                    kind == 3
                            ? Expression.dot(costs, y).minus(1).squared()
                            : Expression.dot(costs, y).times(0.3));
            optimize(
                    model.leader(),
                    sign,
                    Expression.dot(linear, all).plus(x.get(1).times(y.get(0)).times(product)));
        }

        private boolean isWhole(int j) {
            return kind < 3 && j < kind;
        }

        @Override
        DoubleStream costsAt(double[] at) {
            List<double[]> lines = grid(0, 1, 2, 3);
            lines.add(new double[] {costs[0], costs[1], 1});
            Arrays.stream(rows).forEach(row -> lines.add(new double[] {row[2], row[3], row[4] + 1 - dot(row, at)}));
            return cheapestCrossings(lines, y -> {
                        double[] point = {at[0], at[1], y[0], y[1]};
                        boolean allowed = isWithin(y, 0, 3)
                                && Arrays.stream(rows).allMatch(row -> dot(row, point) <= row[4] + 1 + SAME)
                                && IntStream.range(0, 2).allMatch(j -> !isWhole(j) || y[j] == Math.rint(y[j]));
                        return !allowed ? INF : kind == 3 ? Math.abs(dot(costs, y) - 1) : dot(costs, y);
                    })
                    .stream()
                    .mapToDouble(y -> dot(linear, new double[] {at[0], at[1], y[0], y[1]}) + product * at[1] * y[0]);
        }
    }
}
