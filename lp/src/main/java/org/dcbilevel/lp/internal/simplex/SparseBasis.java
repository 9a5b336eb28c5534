package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A basis of the system Mx - s = b, with its sparse factors, for methods that pivot by rules of their own. The variables are
 * the columns of M and then the logicals s. The last solve leaves a list of basic variables, each with its rate.
 */
public final class SparseBasis {
    /** A pivot that differs by this share between its row and its column shows that the factors have lost their accuracy. */
    private static final double PIVOT_ERROR = 1e-8;

    private final DMatrixSparseCSC matrix;
    private final BasisFactor factor;
    private final int[] basic;

    /** The place of each basic variable, and -1 for the others. */
    private final int[] places;

    private final WorkVector column;
    private final WorkVector row;
    private int entering = -1;
    private boolean inaccurate;

    /** Takes M. The basis has no factors yet. */
    public SparseBasis(DMatrixSparseCSC matrix) {
        this.matrix = matrix;
        factor = new BasisFactor(matrix);
        basic = new int[matrix.numRows];
        places = new int[matrix.numCols + matrix.numRows];
        column = new WorkVector(matrix.numRows);
        row = new WorkVector(matrix.numRows);
    }

    /** Factorises the basis of these variables, and returns false if it is singular. */
    public boolean factorise(IntUnaryOperator variables) {
        Arrays.setAll(basic, variables);
        if (inaccurate) {
            factor.raiseThreshold();
        }
        inaccurate = false;
        boolean regular = factor.factorise(basic) == 0;
        Arrays.fill(places, -1);
        for (int place = 0; place < basic.length; place++) {
            places[basic[place]] = place;
        }
        return regular;
    }

    /** Returns whether the factors must be made anew before the next pivot. */
    public boolean isWornOut() {
        return inaccurate || factor.isWornOut();
    }

    /** Returns whether a variable is basic. */
    public boolean isBasic(int variable) {
        return places[variable] >= 0;
    }

    /** Finds how the basic variables change when another rises by 1. */
    public void solveFor(int variable) {
        entering = variable;
        column.clear();
        if (variable >= matrix.numCols) {
            column.add(variable - matrix.numCols, -1);
        } else {
            for (int k = matrix.col_idx[variable]; k < matrix.col_idx[variable + 1]; k++) {
                column.add(matrix.nz_rows[k], matrix.nz_values[k]);
            }
        }
        factor.solveEntering(column);
    }

    /** Finds how the basic variables must change to remove a residual Mx - s - b. */
    public void solveFor(double[] residual) {
        column.clear();
        System.arraycopy(residual, 0, column.values, 0, residual.length);
        column.relist();
        factor.solve(column);
    }

    /** Returns the number of variables that the last solve changes. */
    public int count() {
        return column.count;
    }

    /** Returns one of those variables. */
    public int variable(int entry) {
        return basic[column.indices[entry]];
    }

    /** Returns its change. */
    public double rate(int entry) {
        return -column.values[column.indices[entry]];
    }

    /** Returns the change of any basic variable in the last solve. */
    public double rateOf(int variable) {
        return -column.values[places[variable]];
    }

    /** Puts the variable of the last solve in the place of a basic one that it changes. */
    public void replace(int leaving) {
        int place = places[leaving];
        double pivot = column.values[place];
        factor.solveLeaving(place, row);
        double byRow = entering >= matrix.numCols
                ? -row.values[entering - matrix.numCols]
                : Matrices.dot(matrix, entering, row.values);
        inaccurate = !(Math.abs(byRow - pivot) < PIVOT_ERROR * Math.abs(pivot));
        if (!inaccurate) {
            factor.update(place, pivot);
        }
        basic[place] = entering;
        places[entering] = place;
        places[leaving] = -1;
    }
}
