package org.dcbilevel.lp.branch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.jspecify.annotations.Nullable;

/**
 * The bounds of a node's variables, which are its columns and then its rows, with a trail to take changes back. It keeps the
 * least activity of each row that holds an integer column, and narrows those columns to what the row leaves them
 * (Savelsbergh, 1994). A change costs the entries of its column.
 */
final class NodeBounds {
    /** The error of an activity, relative to its terms. */
    private static final double ROUNDING = 1e-13;

    /** The visits of one propagation, for each side. Two rows can narrow a long range by 1 at a time. */
    private static final int VISITS_PER_SIDE = 8;

    final double[] lower;
    final double[] upper;

    private final int columns;
    private final boolean[] integer;
    private final List<Side> sides = new ArrayList<>();

    /** For each column, the sides whose least activity holds its lower bound, and those that hold its upper. */
    private final Uses[] uses;

    /** For each row, its lower and its upper side, where they are watched. */
    private final @Nullable Side[] sidesOfRows;

    private final Deque<Side> queue = new ArrayDeque<>();
    private final BitSet unsent = new BitSet();
    private int[] trailVariables = new int[64];
    private double[] trailBounds = new double[128];
    private int trailSize;

    /** The length of the trail at which the node was found empty. */
    private int emptyAt = Integer.MAX_VALUE;

    /** The condition sign·row ≤ limit. Its integer entries stand by falling reach, their size times their range. */
    private static final class Side {
        final int variable;
        final int sign;
        int[] columns = {};
        double[] coefficients = {};
        double[] reaches = {};

        /** The least activity without its infinite terms, as a sum and what rounding took from that. */
        double least;

        double lost;
        int infiniteTerms;
        double error;
        boolean queued;

        Side(int variable, int sign) {
            this.variable = variable;
            this.sign = sign;
        }

        /** Adds a term, or takes it away again. Nothing is lost to rounding, so millions of changes leave no drift. */
        void add(double term, int times) {
            if (Double.isInfinite(term)) {
                infiniteTerms += times;
            } else if (term != 0) {
                double signed = times * term;
                double sum = least + signed;
                double taken = sum - least;
                lost += (least - (sum - taken)) + (signed - taken);
                least = sum;
            }
        }
    }

    private static final class Uses {
        Side[] sides = {};
        double[] coefficients = {};
        int count;

        void add(Side side, double coefficient) {
            if (count == sides.length) {
                sides = Arrays.copyOf(sides, 2 * count + 4);
                coefficients = Arrays.copyOf(coefficients, sides.length);
            }
            sides[count] = side;
            coefficients[count++] = coefficient;
        }
    }

    NodeBounds(LinearProgram program, BitSet integers) {
        columns = program.columnCount();
        lower = new double[columns + program.rowCount()];
        upper = new double[lower.length];
        integer = new boolean[columns];
        uses = new Uses[2 * columns];
        Arrays.setAll(uses, j -> new Uses());
        sidesOfRows = new Side[2 * program.rowCount()];
        for (int j = 0; j < columns; j++) {
            integer[j] = integers.get(j);
            lower[j] = integer[j] ? Math.ceil(program.columnLower(j)) : program.columnLower(j);
            upper[j] = integer[j] ? Math.floor(program.columnUpper(j)) : program.columnUpper(j);
            unsent.set(j, integer[j]);
        }
        for (int i = 0; i < program.rowCount(); i++) {
            lower[columns + i] = program.rowLower(i);
            upper[columns + i] = program.rowUpper(i);
            // A row without sides is there to be capped later.
            if (Double.isFinite(program.rowUpper(i)) || Double.isInfinite(program.rowLower(i))) {
                watch(program.row(i), i, 1);
            }
            if (Double.isFinite(program.rowLower(i))) {
                watch(program.row(i), i, -1);
            }
        }
    }

    private void watch(SparseVector row, int index, int sign) {
        // Sorting numbers is several times faster than sorting entries, so each key holds a reach and, below it, its
        // place.
        long[] keys = new long[row.size()];
        int count = 0;
        for (int k = 0; k < row.size(); k++) {
            int j = row.index(k);
            if (integer[j] && lower[j] < upper[j]) {
                float reach = Math.nextUp((float) (Math.abs(row.value(k)) * (upper[j] - lower[j])));
                keys[count++] = (long) Float.floatToIntBits(reach) << Integer.SIZE | k;
            }
        }
        if (count == 0) {
            return;
        }
        Arrays.sort(keys, 0, count);
        Side side = new Side(columns + index, sign);
        side.columns = new int[count];
        side.coefficients = new double[count];
        side.reaches = new double[count];
        for (int place = 0; place < count; place++) {
            long key = keys[count - 1 - place];
            side.columns[place] = row.index((int) key);
            side.coefficients[place] = sign * row.value((int) key);
            side.reaches[place] = Float.intBitsToFloat((int) (key >> Integer.SIZE));
        }
        for (int k = 0; k < row.size(); k++) {
            int j = row.index(k);
            double coefficient = sign * row.value(k);
            side.add(coefficient * (coefficient > 0 ? lower[j] : upper[j]), 1);
            side.error += ROUNDING * Math.abs(coefficient) * (1 + finiteSize(lower[j]) + finiteSize(upper[j]));
            uses[2 * j + (coefficient > 0 ? 0 : 1)].add(side, coefficient);
        }
        sides.add(side);
        sidesOfRows[2 * index + (sign > 0 ? 1 : 0)] = side;
        enqueue(side);
    }

    static double finiteSize(double bound) {
        return Double.isFinite(bound) ? Math.abs(bound) : 0;
    }

    boolean isEmpty() {
        return emptyAt <= trailSize;
    }

    /** Returns a mark for {@link #undo}. */
    int mark() {
        return trailSize;
    }

    /** Narrows a variable, and returns whether that changed it. */
    boolean narrow(int variable, double newLower, double newUpper) {
        if (!(newLower > lower[variable] || newUpper < upper[variable])) {
            return false;
        }
        if (trailSize == trailVariables.length) {
            trailVariables = Arrays.copyOf(trailVariables, 2 * trailSize);
            trailBounds = Arrays.copyOf(trailBounds, 4 * trailSize);
        }
        trailVariables[trailSize] = variable;
        trailBounds[2 * trailSize] = lower[variable];
        trailBounds[2 * trailSize + 1] = upper[variable];
        trailSize++;
        set(variable, Math.max(newLower, lower[variable]), Math.min(newUpper, upper[variable]), true);
        if (lower[variable] > upper[variable]) {
            emptyAt = Math.min(emptyAt, trailSize);
        }
        return true;
    }

    /** Takes back all changes since a mark. */
    void undo(int mark) {
        emptyAt = emptyAt > mark ? Integer.MAX_VALUE : emptyAt;
        while (trailSize > mark) {
            trailSize--;
            set(trailVariables[trailSize], trailBounds[2 * trailSize], trailBounds[2 * trailSize + 1], false);
        }
    }

    private void set(int variable, double newLower, double newUpper, boolean narrows) {
        if (variable < columns) {
            move(uses[2 * variable], lower[variable], newLower, narrows);
            move(uses[2 * variable + 1], upper[variable], newUpper, narrows);
        } else if (narrows) {
            enqueue(sidesOfRows[2 * (variable - columns)]);
            enqueue(sidesOfRows[2 * (variable - columns) + 1]);
        }
        lower[variable] = newLower;
        upper[variable] = newUpper;
        unsent.set(variable);
    }

    private void move(Uses used, double from, double to, boolean narrows) {
        for (int k = 0; from != to && k < used.count; k++) {
            Side side = used.sides[k];
            side.add(used.coefficients[k] * from, -1);
            side.add(used.coefficients[k] * to, 1);
            if (narrows) {
                enqueue(side);
            }
        }
    }

    private void enqueue(@Nullable Side side) {
        if (side != null && !side.queued) {
            side.queued = true;
            queue.add(side);
        }
    }

    /** Draws the conclusions of the changes since the last call. */
    void propagate() {
        for (int visits = VISITS_PER_SIDE * sides.size(); !queue.isEmpty(); visits--) {
            Side side = queue.remove();
            side.queued = false;
            if (visits > 0 && side.infiniteTerms == 0 && !isEmpty()) {
                propagate(side);
            }
        }
    }

    private void propagate(Side side) {
        double limit = side.sign > 0 ? upper[side.variable] : -lower[side.variable];
        double slack = limit
                - side.least
                - side.lost
                + side.error
                + Tolerances.roundingError(Math.abs(limit) + Math.abs(side.least));
        if (slack < 0) {
            emptyAt = trailSize;
            return;
        }
        for (int k = 0; k < side.columns.length && side.reaches[k] > slack; k++) {
            int j = side.columns[k];
            double size = Math.abs(side.coefficients[k]);
            if (size * (upper[j] - lower[j]) > slack) {
                double reach = Math.floor(slack / size + Splitter.VIOLATION);
                if (side.coefficients[k] > 0) {
                    narrow(j, lower[j], lower[j] + reach);
                } else {
                    narrow(j, upper[j] - reach, upper[j]);
                }
            }
        }
    }

    /** Gives a solver the bounds that changed since the last call. */
    void send(ConvexSolver solver) {
        for (int v = unsent.nextSetBit(0); v >= 0; v = unsent.nextSetBit(v + 1)) {
            if (v < columns) {
                solver.setColumnBounds(v, lower[v], upper[v]);
            } else {
                solver.setRowBounds(v - columns, lower[v], upper[v]);
            }
        }
        unsent.clear();
    }
}
