package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Branch;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.Verifier;

/**
 * The nodes of a proof for a leader who blocks items under a budget, so that a follower can pack least into a knapsack
 * (Weninger and Fukasawa, IPCO 2023). The leader decides the items in a fixed order. A node's bound is the follower's best
 * packing of the decided items, plus the value of the game in which both then take turns item by item. That game is harder on
 * the follower, and one table holds all its values. A node costs the knapsack's capacity. A decision is whether to block.
 */
final class KnapsackInterdiction implements Relaxation<Boolean> {
    /** The most entries of the table, at two bytes each. Past it, weights are rounded against the follower. */
    private static final double MOST_ENTRIES = 3.2e7;

    /** The largest budget and capacity, in their weights' common divisor. */
    private static final int LARGEST = 20_000;

    private static final int MOST_ITEMS = 1000;

    /** The problem in whole numbers, with the items by falling profit for their weight. Immutable. */
    static final class Game {
        private final LinearProgram program;
        private final int[] blockers;
        private final int[] prices;
        private final int[] weights;

        /** What each item takes from the leader's objective. */
        private final double[] profits;

        private final int budget;
        private final int capacity;
        private final int grain;
        private final double profitUnit;

        /** By item, budget and capacity, in grains: the least profit units that the follower gets of the items from there on. */
        private final char[][] values;

        private Game(LinearProgram program, List<Interdiction.Item> items, int budgetRow, int knapsackRow) {
            this.program = program;
            double[] price = entries(program, budgetRow);
            double[] weight = entries(program, knapsackRow);
            List<Interdiction.Item> order = items.stream()
                    .sorted(Comparator.comparingDouble(item -> program.cost(item.column()) / weight[item.column()]))
                    .toList();
            blockers = order.stream()
                    .mapToInt(item -> item.blockers().get(0).column())
                    .toArray();
            profits = order.stream()
                    .mapToDouble(item -> -program.cost(item.column()))
                    .toArray();
            prices = Arrays.stream(blockers).map(j -> (int) price[j]).toArray();
            weights =
                    order.stream().mapToInt(item -> (int) weight[item.column()]).toArray();
            budget = (int) price[program.columnCount()];
            capacity = (int) weight[program.columnCount()];
            double room = Math.min(MOST_ENTRIES, 1e4 * items.size() * items.size());
            grain = (int) Math.ceil(Math.sqrt(items.size() * (budget + 1.0) * (capacity + 1) / room));
            profitUnit = Math.max(
                    Divisors.greatestCommon(profits), Arrays.stream(profits).sum() / (Character.MAX_VALUE - 1));
            values = new char[items.size() + 1][(budget / grain + 1) * (capacity / grain + 1)];
            for (int item = items.size() - 1; item >= 0; item--) {
                fill(item);
            }
        }

        /** Returns the game of a scaled problem, if it is one. */
        static Optional<Game> detect(Problem problem) {
            LinearProgram program = problem.program();
            List<Interdiction.Item> items =
                    Interdiction.detect(problem).map(Interdiction::items).orElse(List.of());
            int count = items.size();
            if (count == 0
                    || count > MOST_ITEMS
                    || program.columnCount() != 2 * count
                    || program.rowCount() != count + 2
                    || !problem.quadratic().isZero()) {
                return Optional.empty();
            }
            double ratio = program.cost(items.get(0).column())
                    / problem.follower().costs()[items.get(0).column()];
            boolean opposed = ratio > 0
                    && items.stream().allMatch(item -> isPlain(problem, item, ratio))
                    && items.stream()
                                    .map(item -> item.blockers().get(0).column())
                                    .distinct()
                                    .count()
                            == count;
            int[] budget = knapsackRows(problem, false);
            int[] knapsack = knapsackRows(problem, true);
            return opposed && budget.length == 1 && knapsack.length == 1
                    ? Optional.of(new Game(program, items, budget[0], knapsack[0]))
                    : Optional.empty();
        }

        private static boolean isPlain(Problem problem, Interdiction.Item item, double ratio) {
            LinearProgram program = problem.program();
            Interdiction.Blocker blocker = item.blockers().get(0);
            double cost = program.cost(item.column());
            return item.blockers().size() == 1
                    && blocker.value() == 1
                    && program.cost(blocker.column()) == 0
                    && program.columnLower(blocker.column()) == 0
                    && program.columnUpper(blocker.column()) == 1
                    && problem.isInteger(item.column())
                    && item.most() == 1
                    && Math.abs(cost - ratio * problem.follower().costs()[item.column()]) <= 4 * Math.ulp(cost);
        }

        /** Returns the knapsack rows of one level, in its own columns alone. */
        private static int[] knapsackRows(Problem problem, boolean follows) {
            LinearProgram program = problem.program();
            return IntStream.range(0, program.rowCount())
                    .filter(i -> problem.isFollowerRow(i) == follows
                            && Arrays.stream(program.row(i).indices())
                                    .allMatch(j -> problem.isFollowerColumn(j) == follows)
                            && Arrays.stream(entries(program, i)).allMatch(entry -> entry >= 0 && entry <= LARGEST))
                    .toArray();
        }

        /** Returns the entries of a row with one side, and then that side, as those of an upper side in whole numbers. */
        private static double[] entries(LinearProgram program, int row) {
            boolean upper = Double.isInfinite(program.rowLower(row));
            double step =
                    (upper ? 1 : -1) * Divisors.greatestCommon(program.row(row).values());
            double[] entries = new double[program.columnCount() + 1];
            program.row(row).addTo(entries, 1 / step);
            Arrays.setAll(entries, j -> Math.rint(entries[j]));
            double side = upper
                    ? program.rowUpper(row)
                    : Double.isInfinite(program.rowUpper(row)) ? program.rowLower(row) : Double.NaN;
            entries[program.columnCount()] = Math.floor(side / step + Tolerances.IMPROVEMENT);
            return entries;
        }

        private void fill(int item) {
            int width = capacity / grain + 1;
            int price = prices[item] / grain;
            int weight = (weights[item] + grain - 1) / grain;
            int profit = (int) (profits[item] / profitUnit + Tolerances.IMPROVEMENT);
            char[] next = values[item + 1];
            char[] own = values[item];
            for (int left = 0; left <= budget / grain; left++) {
                for (int room = 0, at = left * width; room < width; room++, at++) {
                    int open = room < weight ? next[at] : Math.max(next[at], profit + next[at - weight]);
                    own[at] = (char) (left < price ? open : Math.min(open, next[at - price * width]));
                }
            }
        }
    }

    private final Game game;
    private final Verifier verifier;

    /** By the number of decided items and the capacity: the most that the follower packs of those that are open. */
    private final double[][] packed;

    private final double[] point;
    private int depth;
    private int spent;

    KnapsackInterdiction(Game game, Verifier verifier) {
        this.game = game;
        this.verifier = verifier;
        packed = new double[game.blockers.length + 1][game.capacity + 1];
        point = new double[game.program.columnCount()];
    }

    @Override
    public void impose(Boolean blocks) {
        double[] before = packed[depth];
        double[] after = packed[depth + 1];
        System.arraycopy(before, 0, after, 0, after.length);
        int weight = game.weights[depth];
        for (int room = weight; room < after.length && !blocks; room++) {
            double with = before[room - weight] + game.profits[depth];
            after[room] = with > after[room] ? with : after[room];
        }
        point[game.blockers[depth]] = blocks ? 1 : 0;
        spent += blocks ? game.prices[depth] : 0;
        depth++;
    }

    @Override
    public void retract(Boolean blocks) {
        depth--;
        spent -= blocks ? game.prices[depth] : 0;
    }

    @Override
    public Evaluation<Boolean> evaluate(double cutoff, Budget budget) {
        double bound = bound();
        if (depth == game.blockers.length) {
            return new Evaluation<>(bound, verifier.verify(point.clone()).orElse(Double.NEGATIVE_INFINITY), List.of());
        }
        List<Branch<Boolean>> branches = new ArrayList<>();
        for (boolean blocks : new boolean[] {true, false}) {
            if (!blocks || spent + game.prices[depth] <= game.budget) {
                impose(blocks);
                branches.add(new Branch<>(blocks, bound()));
                retract(blocks);
            }
        }
        branches.sort(Comparator.comparingDouble(branch -> -branch.bound()));
        return new Evaluation<>(bound, Double.NEGATIVE_INFINITY, branches);
    }

    private double bound() {
        char[] rest = game.values[depth];
        int first = (game.budget - spent) / game.grain * (game.capacity / game.grain + 1);
        double most = 0;
        for (int grains = 0; grains <= game.capacity / game.grain; grains++) {
            double profit = packed[depth][game.capacity - grains * game.grain] + game.profitUnit * rest[first + grains];
            most = profit > most ? profit : most;
        }
        return game.program.constant() - most;
    }
}
