package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.NumberKey;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * One independent block of a follower with integer columns, as a mixed-integer program of its own. Its answers are remembered
 * by the values of its linking columns. Not safe to share among threads.
 */
public final class IntegerBlock {
    /** The nodes that a solve may take under even the smallest work limit. */
    private static final int LEAST_NODES = 10_000;

    /** The nodes of a quick solve, beside some for the components, which take one at least. */
    private static final int QUICK_NODES = 300;

    private final Problem problem;
    private final Substitution choices;
    private final MixedIntegerSolver solver;
    private final int[] columns;
    private final int[] rows;
    private final int[] linking;
    private final List<QuadraticEntry> products;
    private final List<Integer> integers;
    private final QuadraticForm hessian;

    /** The block's own entries, with the sides still to come. */
    private final LinearProgram own;

    private final Map<NumberKey, Answer> answers = new HashMap<>();
    private final int capacity;

    /**
     * What is known of a follower at one choice of the leader.
     *
     * @param status feasible if a response is known that may not be the best
     * @param values the response, if there is one; the array must not be changed
     * @param thorough whether the solve had all the work that it may have
     */
    public record Answer(Status status, double[] values, boolean thorough) {
        /** Returns whether there is a response, best or not. */
        public boolean hasResponse() {
            return status == Status.OPTIMAL || status == Status.FEASIBLE;
        }
    }

    /** Takes the substitution of all the leader's columns, and the most numbers that the remembered answers may hold. */
    IntegerBlock(Problem problem, Problem.Block block, Substitution choices, MixedIntegerSolver solver, int memory) {
        this.solver = solver;
        this.problem = problem;
        this.choices = choices;
        columns = block.columns().stream().mapToInt(Integer::intValue).toArray();
        rows = block.rows().stream().mapToInt(Integer::intValue).toArray();
        products = block.quadratic()
                .filter(entry -> !problem.isFollowersOwn(entry))
                .entries();
        integers = IntStream.range(0, columns.length)
                .filter(k -> problem.isInteger(columns[k]))
                .boxed()
                .toList();
        hessian = QuadraticForm.of(block.quadratic().filter(problem::isFollowersOwn).entries().stream()
                .map(entry -> new QuadraticEntry(placeOf(entry.row()), placeOf(entry.column()), entry.value()))
                .toList());
        LinearProgram program = problem.program();
        LinearProgram.Builder builder = LinearProgram.builder();
        for (int j : columns) {
            builder.addColumn(
                    program.columnLower(j),
                    program.columnUpper(j),
                    problem.follower().costs()[j]);
        }
        BitSet leaders = new BitSet();
        Arrays.stream(block.quadratic().columns())
                .filter(j -> !problem.isFollowerColumn(j))
                .forEach(leaders::set);
        for (int i : rows) {
            int place = builder.addRow(0, 0);
            SparseVector row = program.row(i);
            for (int k = 0; k < row.size(); k++) {
                if (problem.isFollowerColumn(row.index(k))) {
                    builder.addCoefficient(place, placeOf(row.index(k)), row.value(k));
                } else {
                    leaders.set(row.index(k));
                }
            }
        }
        own = builder.build();
        linking = leaders.stream().toArray();
        capacity = 1 + memory / (columns.length + linking.length + 10);
    }

    /** Returns the block's columns, in rising order. The array must not be changed. */
    public int[] columns() {
        return columns;
    }

    /** Returns its rows, likewise. */
    public int[] rows() {
        return rows;
    }

    /** Returns the leader's columns on which it depends, likewise. */
    public int[] linking() {
        return linking;
    }

    /**
     * Solves at the linking columns of a point, within the limits of a budget. The response is in the block's own columns.
     *
     * @param quick whether a short tree will do, since any good response shows that a point or a choice is of no use
     */
    public Answer solve(double[] point, boolean quick, Budget budget) {
        double[] values = new double[linking.length];
        Arrays.setAll(values, k -> point[linking[k]] + 0.0);
        NumberKey choice = new NumberKey(values);
        Answer answer = answers.get(choice);
        if (answer == null || !(quick || answer.thorough())) {
            answer = solveAfresh(point, quick, budget);
            if (answers.size() >= capacity) {
                answers.clear();
            }
            if (!budget.isOutOfTime()) {
                answers.put(choice, answer);
            }
        }
        return answer;
    }

    private Answer solveAfresh(double[] point, boolean quick, Budget budget) {
        LinearProgram whole = problem.program();
        double[] lower = new double[rows.length];
        double[] upper = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            lower[k] = choices.lower(rows[k], whole.rowLower(rows[k]), point);
            upper[k] = choices.upper(rows[k], whole.rowUpper(rows[k]), point);
        }
        LinearProgram program = own.withRowBounds(lower, upper);
        // A work limit caps the nodes of each solve, which are not charged.
        long most = budget.hasWorkLimit()
                ? Math.max(LEAST_NODES, budget.workDone() + budget.remainingWork())
                : Long.MAX_VALUE;
        Budget limit = budget.timeOnly().withWork(quick ? QUICK_NODES + columns.length / 4 : most);
        MixedIntegerSolver.Result result = solver.solve(
                products.isEmpty() ? program : priced(program, point),
                hessian,
                integers,
                Double.POSITIVE_INFINITY,
                limit);
        boolean finished = result.stop() == StopReason.FINISHED;
        return new Answer(
                result.status() == Status.OPTIMAL && !finished ? Status.FEASIBLE : result.status(),
                result.values().orElse(new double[0]),
                finished || !quick);
    }

    private LinearProgram priced(LinearProgram program, double[] point) {
        double[] costs = new double[columns.length];
        Arrays.setAll(costs, program::cost);
        for (QuadraticEntry entry : products) {
            int follows = problem.isFollowerColumn(entry.row()) ? entry.row() : entry.column();
            int place = placeOf(follows);
            costs[place] =
                    Problem.plusProduct(costs[place], entry.value() * point[entry.row() + entry.column() - follows]);
        }
        LinearProgram.Builder builder = program.toBuilder();
        IntStream.range(0, costs.length).forEach(k -> builder.setCost(k, costs[k]));
        return builder.build();
    }

    private int placeOf(int column) {
        return Arrays.binarySearch(columns, column);
    }
}
