package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small random problem as plain arrays, in which both levels minimise. The leader's columns come first. */
final class DenseProblem {
    static final double INF = Double.POSITIVE_INFINITY;

    final int leaders;
    final int size;
    final double[] lower;
    final double[] upper;
    final boolean[] integer;
    final List<Row> rows = new ArrayList<>();
    final double[] leaderCosts;
    final double[] followerCosts;

    /** Each objective adds the sum of entry [i][j] times both columns, over all i and j. */
    final double[][] leaderTerms;

    final double[][] followerTerms;
    private final SplittableRandom random;

    record Row(double[] coefficients, double lower, double upper, boolean follows) {}

    enum Kind {
        /** Linear objectives, with numbers up to 1e9 apart. */
        MAGNITUDES,
        /** Convex objectives, with prices in the follower's. */
        CONVEX,
        /** An integer leader with products, who often earns what the follower pays. */
        INTEGER_LEADER,
        /** One continuous column of the leader, in products with any column. */
        NONCONVEX,
        /** Integer and mixed followers under an integer leader. */
        INTEGER_FOLLOWER,
        /** A follower whose items the leader blocks. */
        INTERDICTION
    }

    DenseProblem(Kind kind, long seed) {
        random = new SplittableRandom(seed);
        boolean integerFollower = kind == Kind.INTEGER_FOLLOWER || kind == Kind.INTERDICTION;
        leaders = kind == Kind.INTERDICTION ? 3 : kind == Kind.NONCONVEX ? 1 : random.nextInt(1, 3);
        size = leaders + (kind == Kind.INTERDICTION ? 3 : random.nextInt(1, integerFollower ? 4 : 3));
        lower = new double[size];
        upper = new double[size];
        integer = new boolean[size];
        for (int j = 0; j < size; j++) {
            integer[j] = j < leaders
                    ? integerFollower || (kind == Kind.INTEGER_LEADER && (j == 0 || random.nextBoolean()))
                    : integerFollower && (j == leaders || random.nextInt(4) > 0);
            boolean boxed = integer[j] || kind == Kind.NONCONVEX || kind == Kind.INTERDICTION;
            lower[j] = boxed || random.nextInt(4) > 0 ? random.nextInt(-1, 1) : -INF;
            upper[j] = boxed || random.nextBoolean() ? random.nextInt(1, 3) : INF;
        }
        leaderCosts = numbers(0, size);
        followerCosts = numbers(leaders, size);
        leaderTerms = new double[size][size];
        followerTerms = new double[size][size];
        if (kind == Kind.INTERDICTION) {
            addBlocks();
        } else {
            addRows();
            addTerms(kind);
        }
    }

    private double[] numbers(int from, int to) {
        return IntStream.range(0, size)
                .mapToDouble(j -> j >= from && j < to ? random.nextInt(-3, 4) : 0)
                .toArray();
    }

    private void addRows() {
        int first = random.nextInt(4) == 0 ? leaders : 0;
        for (int i = random.nextInt(1, 3); i > 0; i--) {
            double side = random.nextInt(-1, 5);
            rows.add(
                    switch (random.nextInt(8)) {
                        case 0 -> new Row(numbers(first, size), side % 2, side % 2, true);
                        case 1 -> new Row(numbers(first, size), side - 4, side, true);
                        case 2, 3 -> new Row(numbers(first, size), -side, INF, true);
                        default -> new Row(numbers(first, size), -INF, side, true);
                    });
        }
        if (random.nextBoolean()) {
            rows.add(new Row(numbers(0, size), -INF, random.nextInt(4), false));
        }
    }

    private void addBlocks() {
        for (int j = 0; j < leaders; j++) {
            lower[j] = 0;
            upper[j] = 1;
            lower[leaders + j] = 0;
            double[] block = new double[size];
            double most = random.nextInt(1, 3);
            boolean blocksAtOne = random.nextInt(4) > 0;
            block[j] = blocksAtOne ? most : -most;
            block[leaders + random.nextInt(3)] = 1;
            rows.add(new Row(block, -INF, blocksAtOne ? most : 0, true));
        }
        double[] weights = numbers(leaders, size);
        Arrays.setAll(weights, j -> random.nextInt(10) > 0 ? Math.abs(weights[j]) : weights[j]);
        Arrays.setAll(followerCosts, j -> random.nextInt(5) > 0 ? -Math.abs(followerCosts[j]) : followerCosts[j]);
        rows.add(new Row(weights, -INF, random.nextInt(1, 6), true));
        rows.add(new Row(numbers(0, random.nextBoolean() ? leaders : size), -INF, random.nextInt(3), false));
    }

    private void addTerms(Kind kind) {
        if (kind == Kind.MAGNITUDES) {
            Stream.concat(Stream.of(leaderCosts, followerCosts), rows.stream().map(Row::coefficients))
                    .forEach(line -> Arrays.setAll(
                            line, j -> line[j] * (random.nextBoolean() ? 1 : Math.pow(10, random.nextInt(9)))));
            return;
        }
        if (random.nextBoolean()) {
            add(followerTerms, numbers(leaders, size), null);
        }
        double[] prices = numbers(0, 1);
        double[] amounts = numbers(leaders, size);
        if (random.nextBoolean()) {
            add(followerTerms, prices, amounts);
        }
        if (kind == Kind.CONVEX || (kind != Kind.NONCONVEX && random.nextInt(3) == 0)) {
            add(leaderTerms, numbers(0, size), null);
        }
        if (kind == Kind.NONCONVEX || (kind != Kind.CONVEX && random.nextBoolean())) {
            add(
                    leaderTerms,
                    Arrays.stream(prices).map(price -> -price).toArray(),
                    random.nextBoolean() ? amounts : numbers(0, size));
        }
    }

    /** Adds the product of two linear forms, or the square of the first. */
    private void add(double[][] terms, double[] one, double[] other) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                terms[i][j] += one[i] * (other == null ? one : other)[j];
            }
        }
    }

    /** Returns the model, with each objective negated and maximised if asked. */
    BilevelModel model(boolean leaderMaximises, boolean followerMaximises) {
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
        for (Row row : rows) {
            (row.follows() ? follower : model.leader())
                    .subjectTo(linear(row.coefficients(), all).between(row.lower(), row.upper()));
        }
        state(model.leader(), leaderMaximises, leaderCosts, leaderTerms, all);
        state(follower, followerMaximises, followerCosts, followerTerms, all);
        return model;
    }

    private void state(Player player, boolean maximises, double[] costs, double[][] terms, List<Variable> all) {
        Expression objective =
                linear(costs, all).plus(Expression.sum(size, i -> all.get(i).times(linear(terms[i], all))));
        if (maximises) {
            player.maximize(objective.times(-1));
        } else {
            player.minimize(objective);
        }
    }

    private Expression linear(double[] coefficients, List<Variable> all) {
        return Expression.sum(size, j -> all.get(j).times(coefficients[j]));
    }
}
