package org.dcbilevel.lp.qp;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.internal.simplex.Arguments;

/**
 * An active-set method for convex quadratic programs, made for long series of solves that differ in a few costs, bounds
 * or rows. The Hessian may be singular. Dual steps restore feasibility and primal steps optimality, on factors that are
 * kept from solve to solve: a dense matrix of conjugate directions for a small or dense program, and else a sparse LU of the
 * KKT equations.
 *
 * <p>A step changes one constraint of the working set, so for one solve of a large program use {@link QpSolver}. Every verdict is checked on the program's data, and is IMPRECISE if the check fails.
 */
public final class ActiveSetSolver implements ConvexSolver {
    /** The most columns of a sparse program at which dense factors are faster. */
    private static final int FEW_COLUMNS = 150;

    /** The most entries of dense factors: 128 MB. */
    private static final double MAX_DENSE_ENTRIES = 16e6;

    /** A program is dense if it has entries for this share of a square matrix of its columns. */
    private static final double DENSE_SHARE = 0.03;

    /** The first attempt is warm, the second refines it, the third rebuilds the directions and the last refines that. */
    private static final int ATTEMPTS = 4;

    private static final int REBUILDING_ATTEMPT = 2;

    private final double sign;
    private final double constant;
    private final Constraints constraints;
    private final double[] point;
    private final ActiveSetCertificate certificate;
    private final ActiveSetMethod steps;
    private long earlierIterations;
    private final double[] costs;
    private LpStatus status = LpStatus.STOPPED;

    /** Loads a program. */
    public ActiveSetSolver(QuadraticProgram program) {
        this(program, isDense(program));
    }

    ActiveSetSolver(QuadraticProgram program, boolean dense) {
        LinearProgram linear = program.linear();
        sign = linear.sense().sign();
        constant = linear.constant();
        costs = new double[linear.columnCount()];
        Arrays.setAll(costs, j -> sign * linear.cost(j));
        constraints = new Constraints(linear);
        point = new double[costs.length];
        Arrays.setAll(point, j -> Math.max(linear.columnLower(j), Math.min(linear.columnUpper(j), 0)));
        Hessian hessian = new Hessian(program);
        certificate = new ActiveSetCertificate(constraints, hessian, point, costs);
        steps = dense
                ? new DenseSteps(constraints, new WorkingSet(constraints, hessian, point), certificate)
                : new SparseSteps(constraints, hessian, certificate, point, costs);
    }

    private static boolean isDense(QuadraticProgram program) {
        int columns = program.linear().columnCount();
        double entries = (double) program.linear().nonZeroCount() + program.hessian().nz_length;
        return columns * (2.0 * columns + program.linear().rowCount()) <= MAX_DENSE_ENTRIES
                && (columns <= FEW_COLUMNS || entries >= DENSE_SHARE * columns * columns);
    }

    @Override
    public LpStatus solve(Budget budget) {
        earlierIterations = steps.iterations();
        status = constraints.boundsCross() ? LpStatus.INFEASIBLE : LpStatus.IMPRECISE;
        for (int attempt = 0; attempt < ATTEMPTS && status == LpStatus.IMPRECISE; attempt++) {
            status = steps.run(attempt == REBUILDING_ATTEMPT, budget);
        }
        return status;
    }

    @Override
    public void setColumnBounds(int column, double lower, double upper) {
        constraints.setBounds(column(column), lower, upper);
    }

    @Override
    public void setRowBounds(int row, double lower, double upper) {
        constraints.setBounds(row(row), lower, upper);
    }

    @Override
    public void setCost(int column, double cost) {
        costs[column(column)] = sign * Arguments.finite("cost", cost);
    }

    @Override
    public int addRow(double lower, double upper, int[] columns, double[] coefficients) {
        int row = constraints.addRow(lower, upper, columns, coefficients) - columnCount();
        steps.rowAdded();
        return row;
    }

    @Override
    public void removeRows(int... rows) {
        int[] descending =
                Arrays.stream(rows).map(row -> -row(row)).distinct().sorted().toArray();
        for (int negated : descending) {
            steps.forget(-negated);
            constraints.remove(-negated);
        }
    }

    @Override
    public int columnCount() {
        return costs.length;
    }

    @Override
    public int rowCount() {
        return constraints.count() - columnCount();
    }

    @Override
    public double columnLower(int column) {
        return constraints.get(column(column)).lower;
    }

    @Override
    public double columnUpper(int column) {
        return constraints.get(column(column)).upper;
    }

    @Override
    public double rowLower(int row) {
        return constraints.get(row(row)).lower;
    }

    @Override
    public double rowUpper(int row) {
        return constraints.get(row(row)).upper;
    }

    @Override
    public double objective() {
        return sign * certificate.objective() + constant;
    }

    @Override
    public double bound() {
        return sign * (status == LpStatus.OPTIMAL ? certificate.bound() : Double.NEGATIVE_INFINITY) + constant;
    }

    @Override
    public double value(int column) {
        return point[column(column)];
    }

    @Override
    public double[] values() {
        return point.clone();
    }

    @Override
    public double rowActivity(int row) {
        return constraints.get(row(row)).activity;
    }

    @Override
    public double dual(int row) {
        return sign * constraints.get(row(row)).multiplier + 0.0;
    }

    @Override
    public double reducedCost(int column) {
        return sign * constraints.get(column(column)).multiplier + 0.0;
    }

    @Override
    public double[] unboundedRay() {
        if (status != LpStatus.UNBOUNDED) {
            throw new IllegalStateException("the last solve found no ray");
        }
        return steps.direction();
    }

    @Override
    public long iterations() {
        return steps.iterations() - earlierIterations;
    }

    private int column(int column) {
        return Arguments.index("column", column, columnCount());
    }

    private int row(int row) {
        return columnCount() + Arguments.index("row", row, rowCount());
    }
}
