package org.dcbilevel.lp.qp;

import java.util.Arrays;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.internal.simplex.Arguments;

/**
 * An active-set method for convex quadratic programs, made for long series of solves that differ in a few costs, bounds
 * or rows. The Hessian may be singular. Dual steps restore feasibility and primal steps optimality, both on one matrix
 * of conjugate directions that is kept from solve to solve.
 *
 * <p>That matrix is dense: n columns take 8n² bytes, and a step costs O(n²) at worst. For one solve of a large sparse
 * program, use {@link QpSolver}. Every verdict is checked on the program's data, and is IMPRECISE if the check fails.
 */
public final class ActiveSetSolver implements ConvexSolver {
    /** The most columns of a program, at which the directions take 128 MB. */
    public static final int MAX_COLUMNS = 4000;

    /** The first attempt is warm, the second refines it, the third rebuilds the directions and the last refines that. */
    private static final int ATTEMPTS = 4;

    private static final int REBUILDING_ATTEMPT = 2;

    private final double sign;
    private final double constant;
    private final Constraints constraints;
    private final WorkingSet working;
    private final ActiveSetCertificate certificate;
    private final ActiveSetSteps steps;
    private final double[] costs;
    private LpStatus status = LpStatus.STOPPED;

    /**
     * Loads a program.
     *
     * @throws IllegalArgumentException if it has more than {@link #MAX_COLUMNS} columns
     */
    public ActiveSetSolver(QuadraticProgram program) {
        LinearProgram linear = program.linear();
        if (linear.columnCount() > MAX_COLUMNS) {
            throw new IllegalArgumentException("the active-set method takes at most " + MAX_COLUMNS
                    + " columns, and this quadratic program has " + linear.columnCount());
        }
        sign = linear.sense().sign();
        constant = linear.constant();
        costs = new double[linear.columnCount()];
        Arrays.setAll(costs, j -> sign * linear.cost(j));
        constraints = new Constraints(linear);
        working = new WorkingSet(constraints, program.hessian(), sign);
        certificate = new ActiveSetCertificate(constraints, working, costs);
        steps = new ActiveSetSteps(constraints, working, certificate);
    }

    @Override
    public LpStatus solve(Budget budget) {
        steps.start(budget);
        status = constraints.boundsCross() ? LpStatus.INFEASIBLE : LpStatus.IMPRECISE;
        for (int attempt = 0; attempt < ATTEMPTS && status == LpStatus.IMPRECISE; attempt++) {
            if (attempt == REBUILDING_ATTEMPT || working.isWornOut()) {
                working.rebuild(budget);
            }
            status = steps.run();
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
        return constraints.addRow(lower, upper, columns, coefficients) - columnCount();
    }

    @Override
    public void removeRows(int... rows) {
        int[] descending =
                Arrays.stream(rows).map(row -> -row(row)).distinct().sorted().toArray();
        for (int negated : descending) {
            working.forget(-negated);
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
        return working.point[column(column)];
    }

    @Override
    public double[] values() {
        return working.point.clone();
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
        return steps.iterations();
    }

    private int column(int column) {
        return Arguments.index("column", column, columnCount());
    }

    private int row(int row) {
        return columnCount() + Arguments.index("row", row, rowCount());
    }
}
