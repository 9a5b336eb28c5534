package org.dcbilevel.bilevel;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Rational;
import org.dcbilevel.lp.RationalSimplex;
import org.dcbilevel.lp.RationalSimplex.Answer;

/**
 * A small random model with big-M rows, in exact decimals. Both levels minimise. The leader's columns are integer and come
 * first; the follower's are integer or continuous, and an integer one may lack the bound that a row implies.
 */
final class BigMModel {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** The values that the rows leave an integer column without a bound of its own. */
    private static final int IMPLIED = 3;

    final int leaders;
    final int size;
    final boolean[] integer;
    final double[] lower;
    final double[] upper;
    final List<Row> rows = new ArrayList<>();
    final BigDecimal[] leaderCosts;
    final BigDecimal[] followerCosts;

    private final SplittableRandom random;
    private final boolean decimals;

    /** The condition that a sum is at most a side. */
    record Row(BigDecimal[] terms, BigDecimal side, boolean follows) {}

    /** Draws M as a power of ten between two exponents. */
    BigMModel(long seed, int leastExponent, int largestExponent) {
        random = new SplittableRandom(seed);
        decimals = random.nextBoolean();
        BigDecimal big = BigDecimal.TEN.pow(random.nextInt(leastExponent, largestExponent + 1));
        leaders = random.nextInt(1, 4);
        size = leaders + random.nextInt(2, 5);
        integer = new boolean[size];
        lower = new double[size];
        upper = new double[size];
        boolean continuousFollower = random.nextInt(6) == 0;
        for (int j = 0; j < size; j++) {
            integer[j] = j < leaders || (!continuousFollower && (j == leaders || random.nextInt(3) == 0));
            lower[j] = random.nextInt(4) > 0 ? 0 : integer[j] || random.nextBoolean() ? -1 : -INF;
            upper[j] = integer[j]
                    ? lower[j] + 1 + random.nextInt(4) / 3
                    : random.nextInt(3) > 0 ? random.nextInt(1, 6) : INF;
            if (j >= leaders && integer[j] && random.nextInt(4) == 0) {
                BigDecimal[] terms = zeros();
                terms[j] = BigDecimal.valueOf(2);
                terms[0] = BigDecimal.ONE;
                rows.add(new Row(terms, BigDecimal.valueOf(2 * IMPLIED - 1), true));
                upper[j] = INF;
            }
        }
        leaderCosts = numbers(0, 1);
        followerCosts = numbers(leaders, 1);
        for (int i = random.nextInt(1, 4); i > 0; i--) {
            addSwitchedRow(big);
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            rows.add(new Row(
                    numbers(random.nextBoolean() ? 0 : leaders, 0.8),
                    number().abs().add(number().abs()),
                    true));
        }
        if (random.nextInt(3) == 0) {
            rows.add(new Row(numbers(0, 0.5), number().abs(), false));
        }
    }

    /** Adds a row that an integer column of either level switches off by M, at one end of its range or the other. */
    private void addSwitchedRow(BigDecimal big) {
        int column = random.nextInt(random.nextInt(3) > 0 || !integer[leaders] ? leaders : leaders + 1);
        BigDecimal[] terms = numbers(random.nextInt(4) == 0 ? 0 : leaders, 0.6);
        boolean bindsAtTop = random.nextBoolean() && upper[column] < INF;
        terms[column] = bindsAtTop ? big : big.negate();
        BigDecimal end = BigDecimal.valueOf(bindsAtTop ? upper[column] : lower[column]);
        BigDecimal side = random.nextInt(3) == 0 ? BigDecimal.ZERO : number();
        rows.add(new Row(terms, side.add(terms[column].multiply(end)), random.nextInt(8) > 0));
    }

    private BigDecimal number() {
        return decimals && random.nextBoolean()
                ? BigDecimal.valueOf(random.nextInt(-60, 61), 1)
                : BigDecimal.valueOf(random.nextInt(-4, 5));
    }

    private BigDecimal[] zeros() {
        return Stream.generate(() -> BigDecimal.ZERO).limit(size).toArray(BigDecimal[]::new);
    }

    private BigDecimal[] numbers(int from, double density) {
        BigDecimal[] numbers = zeros();
        for (int j = from; j < size; j++) {
            numbers[j] = random.nextDouble() < density ? number() : BigDecimal.ZERO;
        }
        return numbers;
    }

    BilevelModel build() {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        List<Variable> all = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            Player owner = j < leaders ? model.leader() : follower;
            all.add(
                    integer[j]
                            ? owner.integerVariable("v" + j, lower[j], upper[j])
                            : owner.variable("v" + j, lower[j], upper[j]));
        }
        rows.forEach(row -> (row.follows() ? follower : model.leader())
                .subjectTo(sum(row.terms(), all).atMost(row.side().doubleValue())));
        model.leader().minimize(sum(leaderCosts, all));
        follower.minimize(sum(followerCosts, all));
        return model;
    }

    private Expression sum(BigDecimal[] terms, List<Variable> all) {
        return Expression.sum(size, j -> all.get(j).times(terms[j].doubleValue()));
    }

    /** Returns the optimum in exact arithmetic: infinite if there is no point or no end. */
    double optimum() {
        return patterns(new int[size], 0, leaders).stream()
                .mapToDouble(this::optimumAt)
                .min()
                .orElseThrow();
    }

    /** Returns the follower's least cost at the leader's values of a point, or nothing if it has no best response. */
    Optional<Rational> followerCostAt(int[] choice) {
        List<Answer> answers = patterns(choice, leaders, size).stream()
                .map(point -> minimum(point, followerCosts, null))
                .toList();
        return answers.stream().anyMatch(answer -> answer.status() == Status.UNBOUNDED)
                ? Optional.empty()
                : answers.stream()
                        .filter(answer -> answer.status() == Status.OPTIMAL)
                        .map(Answer::objective)
                        .min(Comparator.naturalOrder());
    }

    private double optimumAt(int[] choice) {
        return followerCostAt(choice).stream()
                .flatMap(best ->
                        patterns(choice, leaders, size).stream().map(point -> minimum(point, leaderCosts, best)))
                .mapToDouble(answer -> answer.status() == Status.OPTIMAL
                        ? answer.objective().doubleValue()
                        : answer.status() == Status.UNBOUNDED ? -INF : INF)
                .min()
                .orElse(INF);
    }

    private List<int[]> patterns(int[] start, int from, int to) {
        List<int[]> points = List.of(start);
        for (int j = from; j < to; j++) {
            int column = j;
            points = !integer[j]
                    ? points
                    : points.stream()
                            .flatMap(point -> IntStream.rangeClosed(
                                            (int) lower[column], (int) Math.min(IMPLIED, upper[column]))
                                    .mapToObj(value -> {
                                        int[] next = point.clone();
                                        next[column] = value;
                                        return next;
                                    }))
                            .toList();
        }
        return points;
    }

    /** Solves in the continuous columns: for the follower, or under a cap on its cost for the leader. Times ten, all is whole. */
    private Answer minimum(int[] point, BigDecimal[] costs, Rational cap) {
        LinearProgram.Builder builder = LinearProgram.builder();
        for (int j = 0; j < size; j++) {
            builder.addColumn(integer[j] ? point[j] : lower[j], integer[j] ? point[j] : upper[j], tenTimes(costs[j]));
        }
        int[] all = IntStream.range(0, size).toArray();
        rows.stream()
                .filter(row -> row.follows() || cap != null)
                .forEach(row -> builder.addRow(
                        -INF,
                        tenTimes(row.side()),
                        all,
                        Arrays.stream(row.terms())
                                .mapToDouble(BigMModel::tenTimes)
                                .toArray()));
        if (cap != null) {
            double factor = cap.denominator().doubleValue();
            builder.addRow(
                    -INF,
                    10 * cap.numerator().doubleValue(),
                    all,
                    Arrays.stream(followerCosts)
                            .mapToDouble(cost -> factor * tenTimes(cost))
                            .toArray());
        }
        Answer answer = RationalSimplex.solve(builder.build());
        return answer.status() == Status.OPTIMAL
                ? new Answer(Status.OPTIMAL, answer.objective().over(Rational.of(10)), answer.point())
                : answer;
    }

    private static double tenTimes(BigDecimal number) {
        return number.movePointRight(1).doubleValue();
    }
}
