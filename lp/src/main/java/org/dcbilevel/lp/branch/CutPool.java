package org.dcbilevel.lp.branch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.lp.ConvexSolver;

/**
 * The cuts of a {@link BranchAndCut}. Only those that were tight lately are rows of the solver. A cut that holds
 * everywhere waits in the pool when it is slack, and one that holds in a subtree is dropped on leaving that.
 */
final class CutPool {
    /** The solves for which a cut may be slack before it leaves the solver. */
    private static final int SLACK_SOLVES = 6;

    /** The most waiting cuts. Each node checks them all. */
    private static final int CAPACITY = 2000;

    /** A cut is added if the point misses it by more than this, and is slack if the point clears it by more. */
    static final double VIOLATION = 1e-9;

    private final ConvexSolver solver;
    private final int firstRow;
    private final List<Row> rows = new ArrayList<>();
    private final List<Row> pending = new ArrayList<>();
    private final Deque<Cut> waiting = new ArrayDeque<>();

    private static final class Row {
        final Cut cut;

        /** The number of decisions that the cut rests on. */
        final int depth;

        int slackSolves;
        boolean invalid;

        Row(Cut cut, int depth) {
            this.cut = cut;
            this.depth = depth;
        }
    }

    CutPool(ConvexSolver solver) {
        this.solver = solver;
        this.firstRow = solver.rowCount();
    }

    int rowCount() {
        return rows.size();
    }

    Cut inRow(int row) {
        return rows.get(row - firstRow).cut;
    }

    /** Keeps a cut for the next solve. */
    void add(Cut cut, int depth) {
        pending.add(new Row(cut, depth));
    }

    /** Ages the rows, and takes the waiting cut that the point violates most, if any. */
    void observe(double[] point) {
        for (Row row : rows) {
            row.slackSolves = row.cut.violation(point) < -VIOLATION ? row.slackSolves + 1 : 0;
        }
        Cut worst = null;
        double largest = VIOLATION;
        for (Cut cut : waiting) {
            double violation = cut.violation(point);
            if (violation > largest) {
                largest = violation;
                worst = cut;
            }
        }
        if (worst != null) {
            waiting.remove(worst);
            pending.add(new Row(worst, 0));
        }
    }

    boolean hasPending() {
        return !pending.isEmpty();
    }

    /** Marks the cuts that rest on more decisions than are left. */
    void retractTo(int depth) {
        rows.forEach(row -> row.invalid |= row.depth > depth);
        pending.removeIf(row -> row.depth > depth);
    }

    /** Brings the solver's rows up to date. Slack rows leave only when rows change anyway, or in a batch. */
    void update() {
        int[] leaving = IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).invalid || rows.get(i).slackSolves > SLACK_SOLVES)
                .toArray();
        if (hasPending() || leaving.length > SLACK_SOLVES || rows.stream().anyMatch(row -> row.invalid)) {
            solver.removeRows(IntStream.of(leaving).map(i -> firstRow + i).toArray());
            for (int k = leaving.length - 1; k >= 0; k--) {
                Row row = rows.remove(leaving[k]);
                if (row.depth == 0) {
                    waiting.addLast(row.cut);
                }
            }
        }
        while (waiting.size() > CAPACITY) {
            waiting.removeFirst();
        }
        for (Row row : pending) {
            solver.addRow(Double.NEGATIVE_INFINITY, row.cut.upper, row.cut.columns, row.cut.coefficients);
            rows.add(row);
        }
        pending.clear();
    }
}
