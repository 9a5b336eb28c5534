package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.internal.simplex.Matrices;
import org.dcbilevel.lp.qp.Constraints.Constraint;
import org.jspecify.annotations.Nullable;

/**
 * The dense working set of an {@link ActiveSetSolver}: its point, and n independent directions from it, one in each slot. A slot either holds a
 * constraint, and its direction raises that one by 1 and keeps all others that are held; or it is conjugate, and its
 * direction keeps all of them, has curvature 1, and is conjugate to every other direction. So the slopes along the
 * directions are the multipliers and the Newton step at once, and each change is an update of rank one.
 *
 * <p>Each direction is kept with the rate of every constraint along it, as in a simplex tableau. A change touches only the
 * directions that move its constraint, and even in a dense program those are often few.
 */
final class WorkingSet {
    /** An entry this far below the largest of its vector is rounding, and dropping it keeps sparse problems cheap. */
    private static final double NOISE = 1e-14;

    /** So is a constraint's rate this far below its largest. */
    private static final double NOISY_RATE = 1e-11;

    /** A kept curvature that differs by this share from the true one is measured anew, with those beside it. */
    private static final double DRIFT = 1e-10;

    /** Less curvature than this, relative to the Hessian and the direction, is none. */
    private static final double FLAT = 1e-13;

    /** The least pivot, relative to its constraint, with which a rebuild keeps that constraint. */
    private static final double LEAST_PIVOT = 1e-9;

    /** A rebuild costs about one update for each column, so at this many it adds a few percent. */
    private static final int UPDATES_PER_COLUMN = 40;

    final double[] point;

    /** The objective's slope along each slot's direction. */
    final double[] slopes;

    private final int size;
    private final Constraints constraints;
    private final Hessian hessian;

    /** Entry [k][i] is the rate of constraint i along slot k's direction. The columns come first, so they give the direction. */
    private final double[][] directions;

    /** Entry [k][l] is the Hessian's product of two directions that are not conjugate, and 0 if one is. */
    private final double[][] curvatures;

    /** The constraints that the directions hold a rate for. */
    private int width;

    /** Null in a conjugate slot, and in one whose row was removed. */
    private final @Nullable Constraint[] held;

    private final boolean[] conjugate;
    private double[] moved;
    private final double[] product;
    private final double[] weights;

    /** The first and the end column of each stretch. */
    private final int[] stretches;

    private long updates;

    WorkingSet(Constraints constraints, Hessian hessian, double[] point) {
        this.constraints = constraints;
        this.hessian = hessian;
        this.point = point;
        size = constraints.columnCount();

        width = constraints.count();
        directions = new double[size][width];
        curvatures = new double[size][size];
        held = new Constraint[size];
        conjugate = new boolean[size];
        slopes = new double[size];
        moved = new double[width];
        product = new double[size];
        weights = new double[size];
        stretches = new int[size + 1];

        holdColumns();
        for (int j = 0; j < size; j++) {
            for (int k = hessian.matrix.col_idx[j]; k < hessian.matrix.col_idx[j + 1]; k++) {
                curvatures[j][hessian.matrix.nz_rows[k]] = hessian.sign * hessian.matrix.nz_values[k];
            }
        }
    }

    @Nullable
    Constraint held(int slot) {
        return held[slot];
    }

    boolean isConjugate(int slot) {
        return conjugate[slot];
    }

    /** Returns the nearest slope that is optimal in a slot. */
    double allowed(int slot, double slope) {
        Constraint constraint = held[slot];
        return constraint == null ? 0 : constraint.allowed(slope);
    }

    boolean isWornOut() {
        return updates > (long) UPDATES_PER_COLUMN * size;
    }

    /** Builds the directions anew from the constraints that are held at a bound. */
    void rebuild(Budget budget) {
        List<Constraint> rows = IntStream.range(size, constraints.count())
                .mapToObj(constraints::get)
                .filter(row -> row.slot != Constraint.NO_SLOT && isAtBound(row))
                .toList();
        boolean[] taken = new boolean[size];
        for (int j = 0; j < size; j++) {
            Constraint column = constraints.get(j);
            taken[j] = column.slot != Constraint.NO_SLOT && isAtBound(column);
            point[j] = taken[j] ? column.heldAt : point[j];
            Arrays.fill(directions[j], 0);
        }
        holdColumns();
        double[] rates = new double[size];
        for (int i = 0; i < rows.size() && !budget.isOutOfTime(); i++) {
            Constraint row = rows.get(i);
            rates(row, rates);
            int best = -1;
            for (int k = 0; k < size; k++) {
                if (!taken[k] && Math.abs(rates[k]) > (best < 0 ? LEAST_PIVOT * row.norm : Math.abs(rates[best]))) {
                    best = k;
                }
            }
            if (best >= 0) {
                taken[best] = true;
                exchange(best, row, row.heldAt, rates);
            }
        }
        measureCurvatures();
        updates = 0;
    }

    /** Measures the last constraint along each direction. */
    void addRow() {
        Constraint row = constraints.get(width++);
        if (width > moved.length) {
            moved = new double[Matrices.grown(width)];
            Arrays.setAll(directions, k -> Arrays.copyOf(directions[k], moved.length));
        }
        for (double[] direction : directions) {
            direction[width - 1] = row.dot(direction);
        }
    }

    /** Lets go of a constraint that is about to be removed. Its direction stays. */
    void forget(int index) {
        if (constraints.get(index).slot != Constraint.NO_SLOT) {
            held[constraints.get(index).slot] = null;
        }
        width--;
        for (double[] direction : directions) {
            System.arraycopy(direction, index + 1, direction, index, width - index);
        }
    }

    /** Undoes the drift of the held constraints, and recomputes all activities. */
    void correctPoint() {
        double noise = NOISE * Products.largest(point);
        boolean drifted = false;
        for (Constraint constraint : constraints.all()) {
            constraint.activity = constraint.dot(point);
        }
        for (int k = 0; k < size; k++) {
            Constraint constraint = held[k];
            weights[k] = constraint == null ? 0 : constraint.heldAt - constraint.activity;
            if (constraint == null || Math.abs(weights[k]) <= noise * constraint.norm) {
                weights[k] = 0;
            } else {
                drifted = true;
            }
        }
        if (drifted) {
            combine(weights, moved);
            Arrays.setAll(point, j -> point[j] + moved[j]);
            constraints.all().forEach(constraint -> constraint.activity = constraint.dot(point));
        }
        for (int j = 0; j < size; j++) {
            Constraint column = constraints.get(j);
            if (column.slot != Constraint.NO_SLOT) {
                point[j] = column.heldAt;
                column.activity = column.heldAt;
            }
        }
    }

    /** Sets {@code rates} to the rate of a constraint along each direction. */
    void rates(Constraint constraint, double[] rates) {
        double root = Math.sqrt(hessian.norm);
        double largest = 0;
        for (int k = 0; k < size; k++) {
            rates[k] = directions[k][constraint.index];
            largest = Math.max(largest, Math.abs(rates[k]) * unit(k, root));
        }
        for (int k = 0; k < size; k++) {
            if (Math.abs(rates[k]) * unit(k, root) <= NOISY_RATE * largest) {
                rates[k] = 0;
                directions[k][constraint.index] = 0;
            }
        }
    }

    /** Returns one over the usual length of a slot's direction, given the root of the Hessian's norm. */
    private double unit(int slot, double root) {
        Constraint constraint = held[slot];
        return constraint != null ? constraint.norm : conjugate[slot] ? root : 1;
    }

    /** Sets {@code rates} to the rate of a linear function along each direction. */
    void rates(double[] function, double[] rates) {
        // A held column moves along its own direction only, so the others alone need a product, stretch by stretch.
        int count = 0;
        for (int j = 0; j < size; j++) {
            if (function[j] != 0 && constraints.get(j).slot == Constraint.NO_SLOT) {
                if (count == 0 || stretches[count - 1] < j) {
                    stretches[count] = j;
                    count += 2;
                }
                stretches[count - 1] = j + 1;
            }
        }
        for (int k = 0; k < size; k++) {
            Constraint constraint = held[k];
            double sum = constraint != null && constraint.index < size ? function[constraint.index] : 0;
            for (int s = 0; s < count; s += 2) {
                sum += Products.dot(
                        function, stretches[s], directions[k], stretches[s], stretches[s + 1] - stretches[s]);
            }
            rates[k] = sum;
        }
    }

    /** Sets {@code result} to a multiple of a slot's direction, with the rates of the rows after it. */
    void direction(int slot, double factor, double[] result) {
        double[] direction = directions[slot];
        for (int i = 0; i < width; i++) {
            result[i] = factor * direction[i];
        }
        dropNoise(result);
    }

    /** Returns the largest change of a column along a direction. */
    double length(double[] direction) {
        double largest = 0;
        for (int j = 0; j < size; j++) {
            largest = Math.abs(direction[j]) > largest ? Math.abs(direction[j]) : largest;
        }
        return largest;
    }

    /** Sets {@code result} to the sum of the conjugate directions, each times {@code factor} and its own weight. */
    void combineConjugate(double[] slotWeights, double factor, double[] result) {
        for (int k = 0; k < size; k++) {
            weights[k] = conjugate[k] ? factor * slotWeights[k] : 0;
        }
        combine(weights, result);
    }

    /** Makes a slot conjugate and returns true, unless the objective is linear along its direction. */
    boolean makeConjugate(int slot) {
        direction(slot, 1, moved);
        hessian.times(moved, product);
        double curvature = 0;
        double length = 0;
        for (int j = 0; j < size; j++) {
            curvature += moved[j] * product[j];
            length += moved[j] * moved[j];
        }
        if (!(curvature > FLAT * hessian.norm * length)) {
            return false;
        }
        if (Math.abs(curvatures[slot][slot] - curvature) <= DRIFT * curvature) {
            System.arraycopy(curvatures[slot], 0, weights, 0, size);
        } else {
            rates(product, weights);
        }
        double root = Math.sqrt(curvature);
        double curved = Math.sqrt(hessian.norm);
        Arrays.setAll(
                weights,
                k -> Math.abs(weights[k]) * unit(k, curved) <= NOISY_RATE * root * curved ? 0 : weights[k] / root);
        weights[slot] = root;
        addToCurvatures(-1, weights);
        clearCurvatures(slot);
        eliminate(slot, weights);
        place(slot, null);
        conjugate[slot] = true;
        return true;
    }

    /**
     * Reflects the conjugate directions so that only one moves a constraint with these rates, and returns its slot. The
     * rates are kept current.
     */
    int isolateConjugate(double[] rates) {
        int slot = -1;
        double squares = 0;
        for (int k = 0; k < size; k++) {
            if (conjugate[k]) {
                squares += rates[k] * rates[k];
                slot = slot < 0 || Math.abs(rates[k]) > Math.abs(rates[slot]) ? k : slot;
            }
        }
        double length = Math.copySign(Math.sqrt(squares), rates[slot]);
        double slope = 0;
        for (int k = 0; k < size; k++) {
            weights[k] = conjugate[k] && Math.abs(rates[k]) > NOISE * Math.abs(length) ? rates[k] : 0;
            weights[k] += k == slot ? length : 0;
            slope += weights[k] * slopes[k];
            rates[k] = conjugate[k] ? 0 : rates[k];
        }
        rates[slot] = -length;
        double factor = -1 / (length * weights[slot]);
        combine(weights, moved);
        for (int k = 0; k < size; k++) {
            addMultiple(directions[k], factor * weights[k], moved, width);
        }
        addMultiple(slopes, factor * slope, weights, size);
        return slot;
    }

    /** Puts a constraint with these rates into a slot, whose direction must be flat or be the isolated conjugate one. */
    void exchange(int slot, Constraint constraint, double value, double[] rates) {
        if (conjugate[slot]) {
            Arrays.setAll(weights, k -> (k == slot ? 1 : -rates[k]) / rates[slot]);
            addToCurvatures(1, weights);
        } else {
            clearCurvatures(slot);
        }
        eliminate(slot, rates);
        place(slot, constraint);
        conjugate[slot] = false;
        constraint.heldAt = value;
    }

    private void addToCurvatures(double sign, double[] vector) {
        for (int k = 0; k < size; k++) {
            addMultiple(curvatures[k], sign * vector[k], vector, size);
        }
    }

    private void clearCurvatures(int slot) {
        Arrays.fill(curvatures[slot], 0);
        for (double[] row : curvatures) {
            row[slot] = 0;
        }
    }

    /** Makes a linear function with these rates rise by 1 along a slot's direction, and by 0 along the others. */
    private void eliminate(int slot, double[] rates) {
        double pivot = rates[slot];
        direction(slot, 1 / pivot, moved);
        for (int k = 0; k < size; k++) {
            addMultiple(directions[k], k == slot ? 0 : -rates[k], moved, width);
        }
        System.arraycopy(moved, 0, directions[slot], 0, width);
        double slope = slopes[slot] / pivot;
        addMultiple(slopes, -slope, rates, size);
        slopes[slot] = slope;
        updates++;
    }

    private void place(int slot, @Nullable Constraint constraint) {
        Constraint leaving = held[slot];
        if (leaving != null) {
            leaving.slot = Constraint.NO_SLOT;
        }
        if (constraint != null) {
            if (constraint.slot != Constraint.NO_SLOT) {
                held[constraint.slot] = null;
            }
            constraint.slot = slot;
        }
        held[slot] = constraint;
    }

    private void holdColumns() {
        constraints.all().forEach(constraint -> constraint.slot = Constraint.NO_SLOT);
        Arrays.fill(conjugate, false);
        for (int j = 0; j < size; j++) {
            Constraint column = constraints.get(j);

            held[j] = column;
            column.slot = j;
            column.heldAt = point[j];
        }
        for (Constraint constraint : constraints.all()) {
            for (int k = 0; k < constraint.columns.length; k++) {
                directions[constraint.columns[k]][constraint.index] = constraint.coefficients[k];
            }
        }
    }

    private void measureCurvatures() {
        for (int k = 0; k < size; k++) {
            hessian.times(directions[k], product);
            rates(product, curvatures[k]);
        }
    }

    private void combine(double[] slotWeights, double[] result) {
        Arrays.fill(result, 0);
        for (int k = 0; k < size; k++) {
            addMultiple(result, slotWeights[k], directions[k], width);
        }
        dropNoise(result);
    }

    private static boolean isAtBound(Constraint constraint) {
        return constraint.heldAt == constraint.lower || constraint.heldAt == constraint.upper;
    }

    private void dropNoise(double[] vector) {
        double noise = NOISE * length(vector);
        for (int j = 0; j < size; j++) {
            if (Math.abs(vector[j]) <= noise) {
                vector[j] = 0;
            }
        }
    }

    private static void addMultiple(double[] target, double factor, double[] source, int count) {
        if (factor != 0) {
            for (int k = 0; k < count; k++) {
                target[k] += factor * source[k];
            }
        }
    }
}
