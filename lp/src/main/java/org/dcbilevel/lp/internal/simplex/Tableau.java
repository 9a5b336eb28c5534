package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The scaled program at its current basis: what the dual and the primal simplex share.
 *
 * <p>The bounds and costs here are working copies, which the methods may shift; loading them again undoes that.
 */
final class Tableau {
    /** The pivot from the row and the one from the column may differ by this share. */
    private static final double PIVOT_AGREEMENT = 1e-7;

    /** Fresh factors have nothing better to offer, so they are allowed this share. */
    private static final double FRESH_PIVOT_AGREEMENT = 1e-3;

    /** Lifts a residual far above what the solves drop as noise. */
    private static final double MAGNIFICATION = 0x1p100;

    final Model model;
    final Equilibration scaling;
    final DMatrixSparseCSC matrix;
    final BasisFactor factor;
    final int columns;
    final int rows;
    final int size;
    final double[] lower;
    final double[] upper;
    final double[] cost;

    /** The costs without their shifts. */
    final double[] trueCost;

    final byte[] status;

    /** The values of the non-basic variables; zero for basic ones. */
    final double[] value;

    /** 1 for a non-basic variable that can only rise, -1 for one that can only fall, else 0. */
    final double[] direction;

    /** 1 for a non-basic variable that can move, else 0. A factor spares the pivot row a branch. */
    final double[] freedom;

    final double[] reducedCost;
    final int[] basic;
    final double[] basicValue;
    final double[] basicLower;
    final double[] basicUpper;

    /** For each basic variable, the squared norm of its row of B⁻¹, or an estimate. */
    final double[] edgeWeight;

    final WorkVector entering;
    final PivotRow pivotRow;
    double primalTolerance;
    double dualTolerance;
    boolean costsShifted;
    boolean boundsShifted;
    private final WorkVector dense;
    private boolean factorised;

    /** Keeps the scaling and edge weights of the tableau from before rows or columns came and went, if given. */
    Tableau(Model model, @Nullable Tableau earlier) {
        this.model = model;
        scaling = new Equilibration(model, earlier == null ? null : earlier.scaling);
        matrix = scaling.matrix;
        factor = new BasisFactor(matrix);
        columns = model.columns;
        rows = model.rows;
        size = columns + rows;
        status = model.status;
        lower = new double[size];
        upper = new double[size];
        cost = new double[size];
        trueCost = new double[size];
        value = new double[size];
        direction = new double[size];
        freedom = new double[size];
        reducedCost = new double[size];
        edgeWeight = new double[size];
        for (int j = 0; j < size; j++) {
            int origin = model.origin[j];
            edgeWeight[j] = earlier != null
                            && origin != Model.NEW
                            && status[j] == Model.BASIC
                            && earlier.scaling.factors[origin] == scaling.factors[j]
                    ? earlier.edgeWeight[origin]
                    : 1;
            model.origin[j] = j;
        }
        basic = new int[rows];
        basicValue = new double[rows];
        basicLower = new double[rows];
        basicUpper = new double[rows];
        entering = new WorkVector(rows);
        dense = new WorkVector(rows);
        pivotRow = new PivotRow(matrix);
    }

    /** Brings the factors in line with the model's statuses, which the caller may have changed. */
    void adoptBasis() {
        int count = 0;
        for (int j = 0; j < size; j++) {
            count += status[j] == Model.BASIC ? 1 : 0;
        }
        boolean same = factorised && count == rows;
        for (int i = 0; i < rows && factorised; i++) {
            if (status[basic[i]] != Model.BASIC) {
                same = false;
                edgeWeight[basic[i]] = 1;
            }
        }
        if (same) {
            return;
        }
        for (int j = columns; count < rows; j++) {
            count += status[j] == Model.BASIC ? 0 : 1;
            status[j] = Model.BASIC;
        }
        count = 0;
        for (int j = size - 1; j >= 0 && count < rows; j--) {
            if (status[j] == Model.BASIC) {
                basic[count++] = j;
            }
        }
        factor.factorise(basic);
        matchStatusesToBasis();
        factorised = true;
    }

    /** Factorises anew and recomputes all values. */
    void refactorise() {
        if (factor.factorise(basic) > 0) {
            factor.raiseThreshold();
            matchStatusesToBasis();
            placeAll();
        }
        computeDuals();
        computePrimals();
    }

    private void matchStatusesToBasis() {
        for (int j = 0; j < size; j++) {
            if (status[j] == Model.BASIC) {
                status[j] = Model.AT_LOWER;
            }
        }
        for (int variable : basic) {
            status[variable] = Model.BASIC;
        }
    }

    void loadBounds() {
        for (int j = 0; j < size; j++) {
            double scale = 1 / (scaling.factors[j] * scaling.primalUnit);
            lower[j] = model.lower[j] * scale;
            upper[j] = model.upper[j] * scale;
        }
        boundsShifted = false;
        placeAll();
    }

    void loadCosts() {
        double unit = 1 / scaling.dualUnit;
        for (int j = 0; j < columns; j++) {
            trueCost[j] = model.cost[j] * scaling.factors[j] * unit;
        }
        System.arraycopy(trueCost, 0, cost, 0, size);
        costsShifted = false;
    }

    void placeAll() {
        for (int j = 0; j < size; j++) {
            if (status[j] == Model.BASIC) {
                makeBasic(j);
            } else {
                place(j, status[j]);
            }
        }
    }

    private void makeBasic(int variable) {
        status[variable] = Model.BASIC;
        value[variable] = 0;
        direction[variable] = 0;
        freedom[variable] = 0;
    }

    /** Makes a variable non-basic, at the wanted bound if that exists. */
    void place(int variable, byte wanted) {
        byte code = Model.restingPlace(wanted, lower[variable], upper[variable]);
        status[variable] = code;
        value[variable] = code == Model.AT_LOWER ? lower[variable] : code == Model.AT_UPPER ? upper[variable] : 0;
        boolean oneWay = code != Model.FREE && lower[variable] < upper[variable];
        direction[variable] = oneWay ? (code == Model.AT_LOWER ? 1 : -1) : 0;
        freedom[variable] = oneWay || code == Model.FREE ? 1 : 0;
    }

    /** Moves a boxed variable to its other bound and returns the change of its value. */
    double flip(int variable) {
        double before = value[variable];
        place(variable, status[variable] == Model.AT_LOWER ? Model.AT_UPPER : Model.AT_LOWER);
        return value[variable] - before;
    }

    boolean isBoxed(int variable) {
        return upper[variable] - lower[variable] < Double.POSITIVE_INFINITY;
    }

    void computePrimals() {
        double[] sum = dense.values;
        System.arraycopy(value, columns, sum, 0, rows);
        for (int j = 0; j < columns; j++) {
            subtractColumn(j, value[j], sum);
        }
        dense.relist();
        factor.solve(dense);
        for (int i = 0; i < rows; i++) {
            basicValue[i] = sum[i];
            basicLower[i] = lower[basic[i]];
            basicUpper[i] = upper[basic[i]];
        }
    }

    /** Improves the basic values by one step of iterative refinement. */
    void refinePrimals() {
        refine(value, basicValue, false);
    }

    /** Refines basic values for these non-basic ones. Only a thorough step keeps corrections of the size of noise. */
    void refine(double[] nonBasic, double[] values, boolean thorough) {
        double[] residual = dense.values;
        System.arraycopy(nonBasic, columns, residual, 0, rows);
        for (int j = 0; j < columns; j++) {
            subtractColumn(j, nonBasic[j], residual);
        }
        for (int i = 0; i < rows; i++) {
            if (basic[i] < columns) {
                subtractColumn(basic[i], values[i], residual);
            } else {
                residual[basic[i] - columns] += values[i];
            }
        }
        for (int i = 0; i < rows && thorough; i++) {
            residual[i] *= MAGNIFICATION;
        }
        dense.relist();
        factor.solve(dense);
        double scale = thorough ? 1 / MAGNIFICATION : 1;
        for (int i = 0; i < rows; i++) {
            values[i] += scale * residual[i];
        }
    }

    /** Thoroughly refines multipliers whose products with the basic columns should be these targets. */
    void refineTransposed(double[] targets, double[] multipliers) {
        for (int i = 0; i < rows; i++) {
            int j = basic[i];
            double product = j < columns ? Matrices.dot(matrix, j, multipliers) : -multipliers[j - columns];
            dense.values[i] = MAGNIFICATION * (targets[i] - product);
        }
        dense.relist();
        factor.solveTransposed(dense);
        for (int i = 0; i < rows; i++) {
            multipliers[i] += dense.values[i] / MAGNIFICATION;
        }
    }

    private void subtractColumn(int column, double multiple, double[] target) {
        if (multiple != 0) {
            for (int k = matrix.col_idx[column], stop = matrix.col_idx[column + 1]; k < stop; k++) {
                target[matrix.nz_rows[k]] -= multiple * matrix.nz_values[k];
            }
        }
    }

    void computeDuals() {
        double[] y = multipliers(cost);
        // Most rows are slack, so the product goes by the others.
        DMatrixSparseCSC byRow = pivotRow.byRow;
        Arrays.fill(reducedCost, 0, columns, 0);
        for (int i = 0; i < rows; i++) {
            double multiplier = y[i];
            for (int k = byRow.col_idx[i], stop = multiplier == 0 ? 0 : byRow.col_idx[i + 1]; k < stop; k++) {
                reducedCost[byRow.nz_rows[k]] += byRow.nz_values[k] * multiplier;
            }
        }
        for (int j = 0; j < columns; j++) {
            reducedCost[j] = status[j] == Model.BASIC ? 0 : cost[j] - reducedCost[j];
        }
        for (int j = columns; j < size; j++) {
            reducedCost[j] = status[j] == Model.BASIC ? 0 : cost[j] + y[j - columns];
        }
    }

    /** Returns B⁻ᵀ times the basic costs, in an array that the next computation overwrites. */
    double[] multipliers(double[] costs) {
        for (int i = 0; i < rows; i++) {
            dense.values[i] = costs[basic[i]];
        }
        dense.relist();
        factor.solveTransposed(dense);
        return dense.values;
    }

    double objective() {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            sum += cost[j] * value[j];
        }
        for (int i = 0; i < rows; i++) {
            sum += cost[basic[i]] * basicValue[i];
        }
        return sum;
    }

    /** Returns by how much a variable's reduced cost has the wrong sign; at most zero if it has the right one. */
    double dualViolation(int variable) {
        double d = reducedCost[variable];
        return status[variable] == Model.FREE ? Math.abs(d) : -direction[variable] * d;
    }

    /** Returns by how much a basic variable lies outside its bounds; at most zero if it lies inside. */
    double primalViolation(int position) {
        double below = basicLower[position] - basicValue[position];
        return below > 0 ? below : basicValue[position] - basicUpper[position];
    }

    boolean isDualFeasible() {
        for (int j = 0; j < size; j++) {
            if (dualViolation(j) > dualTolerance) {
                return false;
            }
        }
        return true;
    }

    boolean isPrimalFeasible() {
        for (int i = 0; i < rows; i++) {
            if (primalViolation(i) > primalTolerance) {
                return false;
            }
        }
        return true;
    }

    void shiftCost(int variable, double change) {
        cost[variable] += change;
        reducedCost[variable] += change;
        costsShifted = true;
    }

    /** Widens a basic variable's bounds until its value lies at least {@code margin} inside them. */
    void widenBounds(int position, double margin) {
        basicLower[position] = Math.min(basicLower[position], basicValue[position] - margin);
        basicUpper[position] = Math.max(basicUpper[position], basicValue[position] + margin);
        lower[basic[position]] = basicLower[position];
        upper[basic[position]] = basicUpper[position];
        boundsShifted = true;
    }

    void addColumn(int variable, double multiple, WorkVector target) {
        if (variable >= columns) {
            target.add(variable - columns, -multiple);
            return;
        }
        for (int k = matrix.col_idx[variable]; k < matrix.col_idx[variable + 1]; k++) {
            target.add(matrix.nz_rows[k], multiple * matrix.nz_values[k]);
        }
    }

    void computeEntering(int variable) {
        entering.clear();
        addColumn(variable, 1, entering);
        factor.solveEntering(entering);
    }

    /** Returns whether the entering column confirms the pivot that the pivot row gave. */
    boolean confirmsPivot(int position, double fromRow) {
        double agreement = factor.updates() == 0 ? FRESH_PIVOT_AGREEMENT : PIVOT_AGREEMENT;
        return Math.abs(entering.values[position] - fromRow) < agreement * Math.abs(fromRow);
    }

    /** Exchanges the variable at a position for the entering one, which moves by {@code step}. */
    void exchange(int position, int variable, double step, byte leavingPlace) {
        double pivot = entering.values[position];
        int leaving = basic[position];
        double dualStep = reducedCost[variable] / pivot;
        if (dualStep != 0) {
            for (int k = 0; k < pivotRow.count; k++) {
                reducedCost[pivotRow.variables[k]] -= dualStep * pivotRow.entries[k];
            }
        }
        reducedCost[variable] = 0;
        reducedCost[leaving] = -dualStep;
        basic[position] = variable;
        basicValue[position] = value[variable] + step;
        basicLower[position] = lower[variable];
        basicUpper[position] = upper[variable];
        makeBasic(variable);
        edgeWeight[leaving] = 1;
        place(leaving, leavingPlace);
        factor.update(position, pivot);
    }
}
