package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.qp.Constraints.Constraint;
import org.jspecify.annotations.Nullable;

/**
 * The dense working set of an {@link ActiveSetSolver}: its point, and n independent directions from it, one in each slot. A slot either holds a
 * constraint, and its direction raises that one by 1 and keeps all others that are held; or it is conjugate, and its
 * direction keeps all of them, has curvature 1, and is conjugate to every other direction. So the slopes along the
 * directions are the multipliers and the Newton step at once, and each change is an update of rank one.
 */
final class WorkingSet {
    /** An entry this far below the largest of its vector is rounding, and dropping it keeps sparse problems cheap. */
    private static final double NOISE = 1e-14;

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

    /** Entry [j][k] is column j's part in slot k's direction, so that updates run along arrays and skip zeros. */
    private final double[][] directions;

    /** Null in a conjugate slot, and in one whose row was removed. */
    private final @Nullable Constraint[] held;

    private final boolean[] conjugate;
    private final double[] moved;
    private final double[] product;
    private final double[] weights;
    private long updates;

    WorkingSet(Constraints constraints, Hessian hessian, double[] point) {
        this.constraints = constraints;
        this.hessian = hessian;
        this.point = point;
        size = constraints.columnCount();

        directions = new double[size][size];
        held = new Constraint[size];
        conjugate = new boolean[size];
        slopes = new double[size];
        moved = new double[size];
        product = new double[size];
        weights = new double[size];

        holdColumns();
    }

    static double largest(double[] vector) {
        double largest = 0;
        for (double entry : vector) {
            if (Math.abs(entry) > largest) {
                largest = Math.abs(entry);
            }
        }
        return largest;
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
        updates = 0;
    }

    /** Lets go of a constraint that is about to be removed. Its direction stays. */
    void forget(int index) {
        if (constraints.get(index).slot != Constraint.NO_SLOT) {
            held[constraints.get(index).slot] = null;
        }
    }

    /** Undoes the drift of the held constraints, and recomputes all activities. */
    void correctPoint() {
        double noise = NOISE * largest(point);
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
        Arrays.fill(rates, 0);
        for (int k = 0; k < constraint.columns.length; k++) {
            addMultiple(rates, constraint.coefficients[k], directions[constraint.columns[k]]);
        }
    }

    /** Sets {@code rates} to the rate of a linear function along each direction. */
    void rates(double[] function, double[] rates) {
        Arrays.fill(rates, 0);
        for (int j = 0; j < size; j++) {
            addMultiple(rates, function[j], directions[j]);
        }
    }

    void direction(int slot, double factor, double[] result) {
        for (int j = 0; j < size; j++) {
            result[j] = factor * directions[j][slot];
        }
        dropNoise(result);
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
        rates(product, weights);
        double root = Math.sqrt(curvature);
        Arrays.setAll(weights, k -> weights[k] / root);
        weights[slot] = root;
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
        for (int j = 0; j < size; j++) {
            addMultiple(directions[j], factor * moved[j], weights);
        }
        addMultiple(slopes, factor * slope, weights);
        return slot;
    }

    /** Puts a constraint with these rates into a slot, whose direction must be flat or be the isolated conjugate one. */
    void exchange(int slot, Constraint constraint, double value, double[] rates) {
        eliminate(slot, rates);
        place(slot, constraint);
        conjugate[slot] = false;
        constraint.heldAt = value;
    }

    /** Makes a linear function with these rates rise by 1 along a slot's direction, and by 0 along the others. */
    private void eliminate(int slot, double[] rates) {
        double pivot = rates[slot];
        direction(slot, 1 / pivot, moved);
        for (int j = 0; j < size; j++) {
            addMultiple(directions[j], -moved[j], rates);
            directions[j][slot] = moved[j];
        }
        double slope = slopes[slot] / pivot;
        addMultiple(slopes, -slope, rates);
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
            directions[j][j] = 1;
            held[j] = column;
            column.slot = j;
            column.heldAt = point[j];
        }
    }

    private void combine(double[] slotWeights, double[] result) {
        int[] slots = IntStream.range(0, size).filter(k -> slotWeights[k] != 0).toArray();
        for (int j = 0; j < size; j++) {
            double[] parts = directions[j];
            double sum = 0;
            for (int k : slots) {
                sum += slotWeights[k] * parts[k];
            }
            result[j] = sum;
        }
        dropNoise(result);
    }

    private static boolean isAtBound(Constraint constraint) {
        return constraint.heldAt == constraint.lower || constraint.heldAt == constraint.upper;
    }

    private static void dropNoise(double[] vector) {
        double noise = NOISE * largest(vector);
        for (int j = 0; j < vector.length; j++) {
            if (Math.abs(vector[j]) <= noise) {
                vector[j] = 0;
            }
        }
    }

    private static void addMultiple(double[] target, double factor, double[] source) {
        if (factor != 0) {
            for (int k = 0; k < target.length; k++) {
                target[k] += factor * source[k];
            }
        }
    }
}
