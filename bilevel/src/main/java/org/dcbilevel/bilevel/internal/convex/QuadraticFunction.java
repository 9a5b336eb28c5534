package org.dcbilevel.bilevel.internal.convex;

import java.util.Arrays;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The convex function k + cᵀx + ½ xᵀQx. It keeps its last point and the gradient there, so the next point costs a column of
 * Q for each coordinate that has changed. Not safe to share among threads.
 */
public final class QuadraticFunction implements ConvexFunction<double[]> {
    /** The gradient is computed afresh once the moves add up to this multiple of the point's size, which bounds its error. */
    private static final double MAX_TRAVEL = 1e3;

    /** A column with entries in this share of the rows is stored whole, for a loop that the compiler vectorises. */
    private static final double DENSE_SHARE = 0.15;

    private static final int[] ALL_ROWS = {};

    private final double constant;
    private final double[] costs;
    private final QuadraticForm form;
    private final double[] diagonal;
    private final int[][] rows;
    private final double[][] entries;
    private final boolean separable;
    private final double[] point;
    private final double[] gradient;
    private double travel;

    /** Takes k, c and a form that the caller knows to be convex. */
    public QuadraticFunction(double constant, double[] costs, QuadraticForm form) {
        this.constant = constant;
        this.costs = costs.clone();
        this.form = form;
        int size = costs.length;
        diagonal = new double[size];
        point = new double[size];
        gradient = costs.clone();
        int[] counts = new int[size];
        for (QuadraticEntry entry : form.entries()) {
            counts[entry.row()] += entry.row() == entry.column() ? 0 : 1;
            counts[entry.column()] += entry.row() == entry.column() ? 0 : 1;
        }
        separable = Arrays.stream(counts).allMatch(count -> count == 0);
        rows = new int[size][];
        entries = new double[size][];
        for (int j = 0; j < size; j++) {
            boolean dense = counts[j] > DENSE_SHARE * size;
            rows[j] = dense ? ALL_ROWS : new int[counts[j]];
            entries[j] = new double[dense ? size : counts[j]];
        }
        for (QuadraticEntry entry : form.entries()) {
            if (entry.row() == entry.column()) {
                diagonal[entry.row()] = entry.value();
            } else {
                store(entry.row(), entry.column(), entry.value(), counts);
                store(entry.column(), entry.row(), entry.value(), counts);
            }
        }
    }

    private void store(int row, int column, double value, int[] left) {
        if (rows[column].length == 0) {
            entries[column][row] = value;
        } else {
            rows[column][--left[column]] = row;
            entries[column][left[column]] = value;
        }
    }

    @Override
    public double value(double[] at) {
        moveTo(at);
        double sum = 0;
        for (int j = 0; j < point.length; j++) {
            sum += (costs[j] + gradient[j]) * point[j];
        }
        return constant + sum / 2;
    }

    @Override
    public double[] subgradient(double[] at) {
        moveTo(at);
        return gradient.clone();
    }

    /** Makes a point the last one. */
    void moveTo(double[] target) {
        if (target.length != point.length) {
            throw new IllegalArgumentException("a point has " + target.length + " values, not " + point.length);
        }
        double size = 0;
        int changed = 0;
        int nonZero = 0;
        for (int j = 0; j < point.length; j++) {
            size += Math.abs(target[j]);
            changed += target[j] == point[j] ? 0 : 1;
            nonZero += target[j] == 0 ? 0 : 1;
        }
        if (changed >= nonZero || !(travel <= MAX_TRAVEL * size)) {
            Arrays.fill(point, 0);
            System.arraycopy(costs, 0, gradient, 0, costs.length);
            travel = 0;
        }
        for (int j = 0; j < point.length; j++) {
            if (target[j] != point[j]) {
                move(j, target[j]);
            }
        }
    }

    /** Changes one coordinate of the last point. */
    void move(int column, double value) {
        double step = value - point[column];
        point[column] = value;
        travel += Math.abs(step);
        gradient[column] += step * diagonal[column];
        int[] held = rows[column];
        double[] values = entries[column];
        if (held.length == 0) {
            for (int i = 0; i < values.length; i++) {
                gradient[i] += step * values[i];
            }
        } else {
            for (int k = 0; k < held.length; k++) {
                gradient[held[k]] += step * values[k];
            }
        }
    }

    /** Returns a derivative at the last point. */
    double slope(int column) {
        return gradient[column];
    }

    /** Returns the diagonal of Q, which must not be changed. */
    double[] diagonal() {
        return diagonal;
    }

    double entry(int row, int column) {
        if (row == column) {
            return diagonal[row];
        }
        int[] held = rows[column];
        for (int k = 0; k < held.length; k++) {
            if (held[k] == row) {
                return entries[column][k];
            }
        }
        return entries[column].length > held.length ? entries[column][row] : 0;
    }

    double cost(int column) {
        return costs[column];
    }

    boolean isSeparable() {
        return separable;
    }

    QuadraticForm form() {
        return form;
    }
}
