package org.dcbilevel.lp.incremental;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcbilevel.core.Budget;

/**
 * Maximises a linear objective over finite bounds and rows of the form a·z &le; b, for a search that changes the
 * objective and the rows a little, solves, and mostly goes back. A new objective takes primal steps from the warm basis
 * and a new row dual steps. Nothing is allocated once the rows have reached their usual number.
 *
 * <p>The basis is as large as the variables are many, however many rows there are, and its inverse is explicit. That
 * suits up to a few thousand variables with data of about 1 to 1000. Right-hand sides are raised by up to 1e-8 against
 * cycling, which {@link #exactPoint} takes back. Results are not verified: the caller checks what it reports. An
 * object serves one thread.
 */
public final class IncrementalLp {
    /** The most variables. The inverse takes eight bytes times their square. */
    public static final int MAX_VARIABLES = 8192;

    private static final double PERTURBATION = 1e-8;
    private static final int PIVOTS_BETWEEN_REFRESHES = 400;
    private static final int PIVOTS_PER_VARIABLE = 50;

    /** How a solve ended. */
    public enum Verdict {
        /** The vertex is optimal. */
        OPTIMAL,
        /** The rows contradict each other. */
        INFEASIBLE,
        /** Time ran out, or the simplex stalled even from a cold start. */
        UNFINISHED
    }

    private final int variables;
    private final ActiveSetSimplex simplex;
    private final RowMatrix rows;
    private final Vertex vertex;
    private final Vertex saved;
    private final IndexedVector edge;
    private final SplittableRandom noise = new SplittableRandom(0);
    private double[] exactLimit = new double[0];

    /** Starts at the lower bounds, with a zero objective, no rows and a checkpoint. */
    public IncrementalLp(double[] lower, double[] upper) {
        variables = lower.length;
        if (variables > MAX_VARIABLES || upper.length != variables) {
            throw new IllegalArgumentException("lower and upper need one length of at most " + MAX_VARIABLES + ": "
                    + variables + ", " + upper.length);
        }
        simplex = new ActiveSetSimplex(variables);
        rows = simplex.rows;
        vertex = simplex.vertex;
        saved = new Vertex(variables);
        edge = new IndexedVector(variables, variables);
        for (int i = 0; i < variables; i++) {
            if (!(lower[i] <= upper[i] && Double.isFinite(upper[i] - lower[i]))) {
                throw new IllegalArgumentException(
                        "variable " + i + " needs finite, ordered bounds: " + lower[i] + ", " + upper[i]);
            }
            addRow(new int[] {i}, new double[] {-1}, 1, -lower[i]);
            addRow(new int[] {i}, new double[] {1}, 1, upper[i]);
        }
        simplex.restart();
        checkpoint();
    }

    /** Adds a row from the first {@code size} entries, and returns its number. A rollback keeps it. */
    public int addRow(int[] columns, double[] coefficients, int size, double rightHandSide) {
        int row = rows.add(columns, coefficients, size);
        if (row == exactLimit.length) {
            exactLimit = Arrays.copyOf(exactLimit, 2 * row + 2);
            simplex.growTo(exactLimit.length);
            saved.growTo(exactLimit.length);
        }
        exactLimit[row] = rightHandSide;
        simplex.limit[row] = rightHandSide + PERTURBATION * noise.nextDouble();
        enter(row, vertex);
        enter(row, saved);
        return row;
    }

    private void enter(int row, Vertex state) {
        state.slotOfRow[row] = Vertex.NOT_BASIC;
        state.slack[row] = simplex.limit[row] - rows.dot(row, state.point);
        state.mayBeInfeasible |= state.slack[row] < 0;
    }

    /** Drops a row unless it is basic, now or at the checkpoint, and returns whether it did. */
    public boolean dropRow(int row) {
        if (row < 2 * variables || row >= rows.rowLimit() || exactLimit[row] == Double.POSITIVE_INFINITY) {
            throw new IllegalArgumentException("no such row: " + row);
        }
        if (isBasic(row) || saved.slotOfRow[row] != Vertex.NOT_BASIC) {
            return false;
        }
        rows.drop(row);
        exactLimit[row] = Double.POSITIVE_INFINITY;
        simplex.limit[row] = Double.POSITIVE_INFINITY;
        vertex.slack[row] = Double.POSITIVE_INFINITY;
        saved.slack[row] = Double.POSITIVE_INFINITY;
        return true;
    }

    /** Adds to a variable's coefficient in the objective. */
    public void addCost(int variable, double amount) {
        simplex.addRowToObjective(2 * variable + 1, amount);
    }

    /** Adds a multiple of a row's left-hand side to the objective. For a basic row this needs no solve with the basis. */
    public void addRowToObjective(int row, double weight) {
        simplex.addRowToObjective(row, weight);
    }

    /** Replaces the objective. */
    public void setObjective(double[] costs) {
        System.arraycopy(costs, 0, vertex.cost, 0, variables);
        simplex.rebuild();
    }

    /** Solves from the present basis, and once more from a cold start if that goes wrong. */
    public Verdict solve(Budget budget) {
        int pivotLimit = PIVOTS_PER_VARIABLE * (variables + 1);
        Verdict verdict = simplex.optimise(ActiveSetSimplex.OPTIMALITY, pivotLimit, budget);
        if (verdict == Verdict.OPTIMAL || budget.isOutOfTime()) {
            return verdict;
        }
        simplex.restart();
        return simplex.optimise(ActiveSetSimplex.OPTIMALITY, pivotLimit, budget);
    }

    /**
     * Improves the vertex until no edge gains more than {@code tolerance} per unit of slack, or gives up after a number of
     * pivots. It is the cheap way to try an objective that will probably be rolled back.
     */
    public Verdict improve(double tolerance, int pivotLimit, Budget budget) {
        return simplex.optimise(Math.max(tolerance, ActiveSetSimplex.OPTIMALITY), pivotLimit, budget);
    }

    /** Remembers the objective and the vertex, after clearing them of accumulated rounding errors now and then. */
    public void checkpoint() {
        if (vertex.pivotsSinceRefresh > PIVOTS_BETWEEN_REFRESHES) {
            simplex.rebuild();
        }
        saved.copyFrom(vertex, rows.rowLimit());
        simplex.inverse.commit();
    }

    /** Returns to the objective and the vertex of the last checkpoint. */
    public void rollback() {
        vertex.copyFrom(saved, rows.rowLimit());
        simplex.inverse.undo();
    }

    /** Returns a variable's value. */
    public double value(int variable) {
        return vertex.point[variable];
    }

    /** Returns the point of the present basis for the right-hand sides as they were given. */
    public double[] exactPoint() {
        double[] point = vertex.point.clone();
        simplex.refine(point, exactLimit);
        return point;
    }

    /** Returns by how much a row's left-hand side may still rise. */
    public double slack(int row) {
        return vertex.slack[row];
    }

    /** Returns whether a row is in the basis. */
    public boolean isBasic(int row) {
        return vertex.slotOfRow[row] != Vertex.NOT_BASIC;
    }

    /** Returns the gain of the objective per unit of a row's right-hand side. */
    public double dual(int row) {
        return isBasic(row) ? vertex.multiplier[vertex.slotOfRow[row]] : 0;
    }

    /** Adds to {@code shift} how the variables move when a basic row's right-hand side rises by {@code amount}. */
    public void addEdge(int row, double amount, double[] shift) {
        if (!isBasic(row)) {
            throw new IllegalArgumentException("row is not basic: " + row);
        }
        simplex.inverse.column(vertex.slotOfRow[row], edge);
        for (int i = 0; i < edge.size; i++) {
            shift[edge.index[i]] += amount * edge.value[i];
        }
    }

    /** Adds to each row's entry of {@code activities} what a variable contributes at the value {@code amount}. */
    public void addColumn(int variable, double amount, double[] activities) {
        for (int i = 0; i < rows.columnSize[variable]; i++) {
            activities[rows.columnRows[variable][i]] += amount * rows.columnValues[variable][i];
        }
    }

    /** Returns a number above that of every row. */
    public int rowLimit() {
        return rows.rowLimit();
    }

    /** Returns the pivots made so far, undone ones included. */
    public long pivots() {
        return simplex.pivots;
    }
}
