package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.dcbilevel.lp.ConvexSolver;

/**
 * The cuts of a {@link BranchAndCut}. Only those that were tight lately are rows of the solver, and the others wait until they
 * are violated again. One that holds in a subtree is dropped on leaving that.
 */
final class CutPool {
    /** A cut is added if the point misses it by more than this, and is slack if the point clears it by more. */
    static final double VIOLATION = 1e-9;

    /** The solves for which a cut may be slack before it leaves the solver. */
    private static final int SLACK_SOLVES = 6;

    /** The most waiting cuts. Each solve checks them all. */
    private static final int CAPACITY = 500;

    /** The most cuts that enter the solver at once: new ones, and those that waited. */
    private static final int BATCH = 100;

    private static final int RECALLED = 4;

    /** A cut stays out while one at a smaller angle than this cosine's enters. */
    private static final double PARALLEL = 0.98;

    private static final Comparator<Entry> DEEPEST_FIRST = Comparator.comparingDouble(entry -> -entry.distance);

    private final ConvexSolver solver;
    private final int firstRow;
    private final List<Entry> rows = new ArrayList<>();
    private final List<Entry> pending = new ArrayList<>();
    private final List<Entry> waiting = new ArrayList<>();
    private final Set<Cut> known = Collections.newSetFromMap(new IdentityHashMap<>());
    private long solves;

    private static final class Entry {
        final Cut cut;

        /** The number of decisions that the cut rests on. */
        final int depth;

        long lastTight;
        double distance;
        boolean invalid;

        Entry(Cut cut, int depth) {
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

    /** Keeps a cut that a point violates for the next solve. */
    void add(Cut cut, int depth, double[] point) {
        Entry entry = new Entry(cut, depth);
        entry.distance = cut.depth(point);
        known.add(cut);
        pending.add(entry);
    }

    /** Keeps a cut that was tight in a node above, unless it is here already. */
    void inherit(Cut cut, int depth) {
        if (known.add(cut)) {
            Entry entry = new Entry(cut, depth);
            entry.lastTight = solves;
            waiting.add(entry);
        }
    }

    /** Returns the tight cuts that rest on exactly this many decisions. */
    List<Cut> tightAt(int depth) {
        List<Cut> tight = new ArrayList<>();
        for (Entry row : rows) {
            if (row.depth == depth && row.lastTight == solves && !row.invalid) {
                tight.add(row.cut);
            }
        }
        return tight;
    }

    /** Notes which rows are tight at a new point. */
    void age(double[] point) {
        solves++;
        for (Entry row : rows) {
            row.lastTight = row.cut.violation(point) < -VIOLATION ? row.lastTight : solves;
        }
    }

    /** Takes the waiting cuts that the point violates most. */
    void recall(double[] point) {
        List<Entry> violated = new ArrayList<>();
        for (Entry entry : waiting) {
            entry.distance = entry.cut.depth(point);
            if (entry.distance > 0 && entry.cut.violation(point) > VIOLATION) {
                violated.add(entry);
            }
        }
        violated.sort(DEEPEST_FIRST);
        for (Entry entry : violated.subList(0, Math.min(violated.size(), RECALLED + rows.size() / 4))) {
            waiting.remove(entry);
            pending.add(entry);
        }
    }

    /** Drops the solver's cuts for good, and returns whether it had any. */
    boolean dropRows() {
        for (Entry row : rows) {
            row.invalid = true;
            known.remove(row.cut);
        }
        return !rows.isEmpty();
    }

    boolean hasPending() {
        return !pending.isEmpty();
    }

    /** Drops the cuts that rest on more decisions than are left. */
    void retractTo(int depth) {
        for (Entry row : rows) {
            if (row.depth > depth && !row.invalid) {
                row.invalid = true;
                known.remove(row.cut);
            }
        }
        pending.removeIf(entry -> entry.depth > depth && known.remove(entry.cut));
        waiting.removeIf(entry -> entry.depth > depth && known.remove(entry.cut));
    }

    /** Brings the solver's rows up to date. Slack rows leave only when rows change anyway, or in a batch. */
    void update() {
        int[] leaving = new int[rows.size()];
        int count = 0;
        boolean due = hasPending();
        for (int i = 0; i < rows.size(); i++) {
            due |= rows.get(i).invalid;
            if (rows.get(i).invalid || solves - rows.get(i).lastTight > SLACK_SOLVES) {
                leaving[count++] = firstRow + i;
            }
        }
        if (due || count > Math.max(SLACK_SOLVES, solver.rowCount() / 4)) {
            solver.removeRows(Arrays.copyOf(leaving, count));
            while (count > 0) {
                Entry row = rows.remove(leaving[--count] - firstRow);
                if (!row.invalid) {
                    waiting.add(row);
                }
            }
            admit();
        }
        if (waiting.size() > CAPACITY) {
            waiting.sort(Comparator.comparingLong(entry -> -entry.lastTight));
            List<Entry> oldest = waiting.subList(CAPACITY * 3 / 4, waiting.size());
            oldest.forEach(entry -> known.remove(entry.cut));
            oldest.clear();
        }
    }

    /** Adds the deepest pending cuts that differ enough from each other. */
    private void admit() {
        pending.sort(DEEPEST_FIRST);
        int first = rows.size();
        for (Entry entry : pending) {
            boolean enters = rows.size() - first < BATCH;
            for (int i = first; enters && i < rows.size(); i++) {
                enters = !(entry.cut.parallelism(rows.get(i).cut) > PARALLEL);
            }
            entry.lastTight = solves;
            (enters ? rows : waiting).add(entry);
            if (enters) {
                solver.addRow(Double.NEGATIVE_INFINITY, entry.cut.upper, entry.cut.columns, entry.cut.coefficients);
            }
        }
        pending.clear();
    }
}
