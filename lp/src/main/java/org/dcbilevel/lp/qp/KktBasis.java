package org.dcbilevel.lp.qp;

import java.util.Arrays;
import org.dcbilevel.lp.internal.simplex.SparseBasis;
import org.dcbilevel.lp.internal.simplex.Triplets;
import org.dcbilevel.lp.qp.Constraints.Constraint;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A working set as a basis of the KKT equations Hx - A'y - z = -c and Ax - s = 0. Each constraint has a value, x or s, and a
 * multiplier, z or y. One of the two is basic: the multiplier if the constraint is held, and else the value. So holding or
 * releasing a constraint is one pivot on sparse LU factors, however many directions are free.
 */
final class KktBasis {
    /** The number of constraints, and of equations. */
    final int size;

    final SparseBasis factors;

    /** The value of each variable, and the range that it must keep. That of a multiplier depends on where it is held. */
    final double[] values;

    final double[] lower;
    final double[] upper;

    /** What turns each variable into that of a constraint whose largest coefficient is 1. */
    final double[] units;

    /** The costs at which the equations hold. They reach the program's only at the end of a solve. */
    final double[] costs;

    final boolean[] held;

    private final Constraints constraints;
    private final int columns;
    private final DMatrixSparseCSC matrix;
    private final double[] residual;

    /** Takes the working set that the constraints record. */
    KktBasis(Constraints constraints, Hessian hessian) {
        this.constraints = constraints;
        size = constraints.count();
        columns = constraints.columnCount();
        Triplets entries = new Triplets();
        for (int j = 0; j < columns; j++) {
            for (int k = hessian.matrix.col_idx[j]; k < hessian.matrix.col_idx[j + 1]; k++) {
                entries.add(hessian.matrix.nz_rows[k], j, hessian.sign * hessian.matrix.nz_values[k]);
            }
        }
        for (int i = columns; i < size; i++) {
            Constraint row = constraints.get(i);
            for (int k = 0; k < row.columns.length; k++) {
                entries.add(i, row.columns[k], row.coefficients[k]);
                entries.add(row.columns[k], i, -row.coefficients[k]);
            }
        }
        matrix = entries.toMatrix(size, size);
        factors = new SparseBasis(matrix);
        values = new double[2 * size];
        lower = new double[2 * size];
        upper = new double[2 * size];
        units = new double[2 * size];
        costs = new double[columns];
        held = new boolean[size];
        residual = new double[size];
        for (int k = 0; k < size; k++) {
            Constraint constraint = constraints.get(k);
            held[k] = constraint.slot != Constraint.NO_SLOT;
            values[value(k)] = held[k] ? constraint.heldAt : constraint.activity;
            values[multiplier(k)] = constraint.multiplier;
            units[value(k)] = 1 / constraint.norm;
            units[multiplier(k)] = constraint.norm;
        }
    }

    /** Returns the variable of a constraint's value. */
    int value(int constraint) {
        return constraint < columns ? constraint : size + constraint;
    }

    /** Returns the variable of its multiplier. */
    int multiplier(int constraint) {
        return constraint < columns ? size + constraint : constraint;
    }

    boolean isValue(int variable) {
        return variable < columns || variable >= size + columns;
    }

    int constraintOf(int variable) {
        return variable < size ? variable : variable - size;
    }

    /** Returns the other variable of a constraint. */
    int partner(int variable) {
        return variable < size ? variable + size : variable - size;
    }

    /** Returns false if the basis is singular. */
    boolean factorise() {
        return factors.factorise(k -> held[k] ? multiplier(k) : value(k));
    }

    /** Takes the constraints' bounds. A held value follows the bound that its multiplier belongs to. */
    void loadBounds() {
        for (int k = 0; k < size; k++) {
            Constraint constraint = constraints.get(k);
            int v = value(k);
            lower[v] = constraint.lower;
            upper[v] = constraint.upper;
            if (held[k]) {
                double pushed = values[multiplier(k)] > 0 ? lower[v] : values[multiplier(k)] < 0 ? upper[v] : values[v];
                values[v] = Math.max(lower[v], Math.min(upper[v], Double.isFinite(pushed) ? pushed : values[v]));
            }
            setSigns(k);
        }
    }

    /** Lets a multiplier have the signs of the bounds at which its constraint is held. */
    void setSigns(int constraint) {
        int v = value(constraint);
        lower[partner(v)] = held[constraint] && values[v] >= upper[v] ? Double.NEGATIVE_INFINITY : 0;
        upper[partner(v)] = held[constraint] && values[v] <= lower[v] ? Double.POSITIVE_INFINITY : 0;
    }

    /** Clears the multipliers of constraints that are not held, and changes the costs so that the rest explain the slope. */
    void shiftCosts() {
        for (int k = 0; k < size; k++) {
            values[multiplier(k)] = held[k] ? values[multiplier(k)] : 0;
        }
        Arrays.fill(costs, 0);
        measureResidual();
        Arrays.setAll(costs, j -> -residual[j]);
    }

    /** Makes the equations hold by changing the basic variables. */
    void correct() {
        measureResidual();
        factors.solveFor(residual);
        move(1);
    }

    /** Finds how the basic variables change as the costs go to others. */
    void solveTowards(double[] otherCosts) {
        Arrays.setAll(residual, k -> k < columns ? otherCosts[k] - costs[k] : 0);
        factors.solveFor(residual);
    }

    /** Moves the basic variables along the last solve. */
    void move(double length) {
        for (int e = 0; length != 0 && e < factors.count(); e++) {
            values[factors.variable(e)] += length * factors.rate(e);
        }
    }

    /** Leaves the point and the working set with the constraints, for the certificate and for the next basis. */
    void store(double[] point) {
        System.arraycopy(values, 0, point, 0, columns);
        for (int k = 0; k < size; k++) {
            Constraint constraint = constraints.get(k);
            constraint.activity = constraint.dot(point);
            constraint.slot = held[k] ? k : Constraint.NO_SLOT;
            constraint.heldAt = values[value(k)];
            constraint.multiplier = held[k] ? constraint.allowed(values[multiplier(k)]) : 0;
        }
    }

    private void measureResidual() {
        for (int k = 0; k < size; k++) {
            residual[k] = (k < columns ? costs[k] : 0) - values[size + k];
        }
        for (int j = 0; j < size; j++) {
            double value = values[j];
            for (int k = matrix.col_idx[j], end = value == 0 ? k : matrix.col_idx[j + 1]; k < end; k++) {
                residual[matrix.nz_rows[k]] += value * matrix.nz_values[k];
            }
        }
    }
}
