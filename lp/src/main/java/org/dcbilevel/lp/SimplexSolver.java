package org.dcbilevel.lp;

import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.internal.simplex.Arguments;
import org.dcbilevel.lp.internal.simplex.Certificate;
import org.dcbilevel.lp.internal.simplex.Engine;
import org.dcbilevel.lp.internal.simplex.IterationCounter;
import org.dcbilevel.lp.internal.simplex.Model;
import org.jspecify.annotations.Nullable;

/**
 * A linear program that can be changed and solved again from its last basis. Not safe to share among threads.
 *
 * <p>Objectives, bounds, cutoffs and duals are in the program's own sense. What a solve found can be read until the
 * next change or solve.
 */
public final class SimplexSolver implements ConvexSolver {
    private final Model model;
    private final double sign;
    private final double constant;
    private long iterationLimit = Long.MAX_VALUE;
    private double cutoff = Double.POSITIVE_INFINITY;
    private @Nullable Engine engine;
    private @Nullable Certificate found;
    private boolean reshaped;
    private boolean decimals = true;
    private int solvedColumns;
    private LpStatus status = LpStatus.STOPPED;
    private StopReason stop = StopReason.FINISHED;
    private long iterations;

    /** Loads a program, with all rows basic. */
    public SimplexSolver(LinearProgram program) {
        model = new Model(program.matrix());
        sign = program.sense().sign();
        constant = program.constant();
        for (int j = 0; j < program.columnCount(); j++) {
            model.setBounds(j, program.columnLower(j), program.columnUpper(j));
            model.setCost(j, sign * program.cost(j));
        }
        for (int i = 0; i < program.rowCount(); i++) {
            model.setBounds(program.columnCount() + i, program.rowLower(i), program.rowUpper(i));
        }
    }

    /** Solves a program once, without limits. */
    public static LpResult solve(LinearProgram program) {
        return solve(program, Budget.unlimited());
    }

    /** Solves a program once, within the time of a budget. */
    public static LpResult solve(LinearProgram program, Budget budget) {
        SimplexSolver solver = new SimplexSolver(program);
        solver.solve(budget);
        return solver.result();
    }

    /** Solves from the current basis, without a time limit. */
    public LpStatus solve() {
        return solve(Budget.unlimited());
    }

    /** Solves from the current basis within the time of a budget. No work is charged to the budget. */
    @Override
    public LpStatus solve(Budget budget) {
        IterationCounter counter = new IterationCounter(budget, iterationLimit);
        if (engine == null || reshaped) {
            engine = new Engine(model, engine);
            reshaped = false;
        }
        status = engine.solve(counter, cutoff, decimals);
        found = engine.certificate();
        solvedColumns = columnCount();
        iterations = counter.iterations();
        stop = status == LpStatus.STOPPED ? counter.stopReason() : StopReason.FINISHED;
        return status;
    }

    /** Limits the iterations of each later solve. */
    public void setIterationLimit(long limit) {
        if (limit < 0) {
            throw new IllegalArgumentException("the iteration limit must not be negative: " + limit);
        }
        iterationLimit = limit;
    }

    /** Lets later solves end with {@link LpStatus#CUTOFF} once no point can be better than this objective. */
    public void setCutoff(double objective) {
        if (Double.isNaN(objective)) {
            throw new IllegalArgumentException("the cutoff must be a number");
        }
        cutoff = sign * (objective - constant);
    }

    /** Says whether later solves may go on in 100 digits where doubles fail. They do by default, though that is slow. */
    public void setDecimalFallback(boolean allowed) {
        decimals = allowed;
    }

    /** Removes the cutoff. */
    public void clearCutoff() {
        cutoff = Double.POSITIVE_INFINITY;
    }

    /** Replaces a column's bounds. */
    @Override
    public void setColumnBounds(int column, double lower, double upper) {
        model.setBounds(column(column), lower, upper);
    }

    /** Replaces a row's bounds. */
    @Override
    public void setRowBounds(int row, double lower, double upper) {
        model.setBounds(row(row), lower, upper);
    }

    /** Replaces a column's coefficient in the objective. */
    @Override
    public void setCost(int column, double cost) {
        model.setCost(column(column), sign * cost);
    }

    /** Adds a basic row and returns its number. Coefficients of a repeated column add up. */
    @Override
    public int addRow(double lower, double upper, int[] columns, double[] coefficients) {
        int row = model.addRow(lower, upper, columns, coefficients);
        reshaped = true;
        return row;
    }

    /** Adds a non-basic column and returns its number. */
    public int addColumn(double lower, double upper, double cost, int[] rows, double[] coefficients) {
        int column = model.addColumn(lower, upper, sign * cost, rows, coefficients);
        reshaped = true;
        return column;
    }

    /** Removes rows. The others keep their order and are numbered anew. */
    @Override
    public void removeRows(int... rows) {
        if (rows.length > 0) {
            model.removeRows(rows);
            reshaped = true;
        }
    }

    /** Returns the number of columns. */
    @Override
    public int columnCount() {
        return model.columnCount();
    }

    /** Returns the number of rows. */
    @Override
    public int rowCount() {
        return model.rowCount();
    }

    /** Returns a column's lower bound. */
    @Override
    public double columnLower(int column) {
        return model.lower(column(column));
    }

    /** Returns a column's upper bound. */
    @Override
    public double columnUpper(int column) {
        return model.upper(column(column));
    }

    /** Returns a row's lower bound. */
    @Override
    public double rowLower(int row) {
        return model.lower(row(row));
    }

    /** Returns a row's upper bound. */
    @Override
    public double rowUpper(int row) {
        return model.upper(row(row));
    }

    /** Returns a column's coefficient in the objective. */
    public double cost(int column) {
        return inOwnSense(model.cost(column(column)));
    }

    /** Returns the current basis. */
    public Basis basis() {
        return new Basis(columnCount(), model.statuses());
    }

    /** Starts the next solve from a basis. Rows added since it was saved are basic, and added columns are not. */
    public void setBasis(Basis basis) {
        if (basis.columnCount() > columnCount() || basis.rowCount() > rowCount()) {
            throw new IllegalArgumentException("the basis has more rows or columns than the program");
        }
        byte[] codes = basis.codes();
        for (int j = 0; j < columnCount(); j++) {
            model.setStatus(j, j < basis.columnCount() ? codes[j] : Model.AT_LOWER);
        }
        for (int i = 0; i < rowCount(); i++) {
            model.setStatus(columnCount() + i, i < basis.rowCount() ? codes[basis.columnCount() + i] : Model.BASIC);
        }
    }

    /** Returns the place of a column in the current basis. */
    public BasisStatus columnStatus(int column) {
        return Basis.decode(model.status(column(column)));
    }

    /** Returns the place of a row's activity in the current basis. */
    public BasisStatus rowStatus(int row) {
        return Basis.decode(model.status(row(row)));
    }

    /** Returns the row multipliers that leave no basic column in a linear form: the duals that it would have as the objective. */
    public double[] multipliersOf(int[] columns, double[] coefficients) {
        if (engine == null || reshaped) {
            throw new IllegalStateException("the program has changed since its last solve");
        }
        Arguments.entries("column", columns, coefficients, columnCount());
        return engine.multipliersOf(columns, coefficients);
    }

    /** Returns the objective at the last point, constant included. */
    @Override
    public double objective() {
        return inOwnSense(found().objective()) + constant;
    }

    /**
     * Returns the limit on the optimum that the last solve proved, which is infinite if it proved none. It allows for
     * rounding, so at an optimum it lies a little short of the objective.
     */
    @Override
    public double bound() {
        boolean proved = status != LpStatus.INFEASIBLE && status != LpStatus.UNBOUNDED;
        double bound = proved ? found().bound() : Double.NEGATIVE_INFINITY;
        return inOwnSense(constant == 0 ? bound : Math.nextDown(bound + sign * constant));
    }

    /** Returns a column's value. */
    @Override
    public double value(int column) {
        return found().value(column(column));
    }

    /** Returns a copy of all columns' values. */
    @Override
    public double[] values() {
        return found().values();
    }

    /** Returns a row's value. */
    @Override
    public double rowActivity(int row) {
        return found().value(solvedColumns + Arguments.index("row", row, rowCount()));
    }

    /** Returns the rate at which the objective changes with a row's binding bound. */
    @Override
    public double dual(int row) {
        return inOwnSense(found().dual(row));
    }

    /** Returns a column's cost less its entries times the duals. */
    @Override
    public double reducedCost(int column) {
        return inOwnSense(found().reducedCost(column));
    }

    /** After INFEASIBLE, returns row multipliers y such that y·r over the row bounds is always above y·Ax over the column bounds. All zero if two bounds cross. */
    public double[] farkasRay() {
        return found().farkasRay();
    }

    /** After UNBOUNDED, returns a direction of the columns that stays feasible and improves the objective. */
    @Override
    public double[] unboundedRay() {
        return found().ray();
    }

    /** Returns the iterations of the last solve. */
    @Override
    public long iterations() {
        return iterations;
    }

    /** Returns an immutable copy of what the last solve found. */
    public LpResult result() {
        Status known = switch (status) {
            case OPTIMAL -> Status.OPTIMAL;
            case INFEASIBLE -> Status.INFEASIBLE;
            case UNBOUNDED -> Status.UNBOUNDED;
            case CUTOFF, STOPPED, IMPRECISE -> found().isFeasible() ? Status.FEASIBLE : Status.UNKNOWN;
        };
        return new LpResult(this, known, stop);
    }

    private Certificate found() {
        if (found == null) {
            throw new IllegalStateException("nothing has been solved yet");
        }
        return found;
    }

    /** Adding zero turns -0.0 into 0.0. */
    private double inOwnSense(double minimised) {
        return sign * minimised + 0.0;
    }

    private int column(int column) {
        return Arguments.index("column", column, columnCount());
    }

    private int row(int row) {
        return columnCount() + Arguments.index("row", row, rowCount());
    }
}
