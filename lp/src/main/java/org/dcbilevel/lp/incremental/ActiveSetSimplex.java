package org.dcbilevel.lp.incremental;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;

/**
 * The simplex method on inequalities: a basis is as many tight rows as there are variables. A pivot costs the entries
 * of the inverse that it changes, plus the columns of the variables that move. Rows 2i and 2i + 1 are the lower and
 * upper bound of variable i.
 */
final class ActiveSetSimplex {
    private static final double FEASIBILITY = 1e-10;
    static final double OPTIMALITY = 1e-6;
    private static final double SMALLEST_PIVOT = 1e-6;
    /** A pivot that differs by this part between its row and its column shows that the inverse has drifted. */
    private static final double DRIFT = 1e-6;
    /** A row that a step violates by less than this does not block it. */
    private static final double NOISE = 1e-12;

    private static final int PIVOTS_BETWEEN_CLOCK_CHECKS = 64;
    private static final double LONGEST_STEP = 1e100;
    private static final int NONE = -1;

    final RowMatrix rows;
    final BasisInverse inverse;
    final Vertex vertex;
    double[] limit = new double[0];
    long pivots;

    private final int size;
    private final IndexedVector edge;
    private final IndexedVector combination;
    private final int[] allVariables;
    private double[] rate = new double[0];

    ActiveSetSimplex(int size) {
        this.size = size;
        rows = new RowMatrix(size);
        inverse = new BasisInverse(size);
        vertex = new Vertex(size);
        edge = new IndexedVector(size, size);
        combination = new IndexedVector(size, size);
        allVariables = IntStream.range(0, size).toArray();
    }

    void growTo(int capacity) {
        vertex.growTo(capacity);
        limit = Arrays.copyOf(limit, capacity);
        rate = new double[capacity];
    }

    /** Takes dual steps until no row is violated, then primal steps until the vertex is optimal. */
    IncrementalLp.Verdict optimise(double tolerance, int pivotLimit, Budget budget) {
        for (int count = 1; count <= pivotLimit; count++) {
            if (count % PIVOTS_BETWEEN_CLOCK_CHECKS == 0 && budget.isOutOfTime()) {
                break;
            }
            int violated = vertex.mayBeInfeasible ? mostNegative(vertex.slack, rows.rowLimit(), FEASIBILITY) : NONE;
            if (violated != NONE) {
                if (!dualStep(violated)) {
                    return IncrementalLp.Verdict.INFEASIBLE;
                }
                continue;
            }
            vertex.mayBeInfeasible = false;
            int slot = mostNegative(vertex.multiplier, size, tolerance);
            if (slot == NONE) {
                return IncrementalLp.Verdict.OPTIMAL;
            }
            if (!primalStep(slot)) {
                break;
            }
        }
        return IncrementalLp.Verdict.UNFINISHED;
    }

    private static int mostNegative(double[] values, int count, double tolerance) {
        int best = NONE;
        double lowest = -tolerance;
        for (int i = 0; i < count; i++) {
            if (values[i] < lowest) {
                lowest = values[i];
                best = i;
            }
        }
        return best;
    }

    private boolean primalStep(int slot) {
        traceEdge(slot);
        double[] slack = vertex.slack;
        int blocking = NONE;
        double step = LONGEST_STEP;
        double[] rates = rate;
        for (int row = 0, end = rows.rowLimit(); row < end; row++) {
            if (slack[row] + step * rates[row] < -NOISE && rates[row] < -SMALLEST_PIVOT) {
                blocking = row;
                step = Math.max(0, -slack[row] / rates[row]);
            }
        }
        if (blocking == NONE) {
            return recover();
        }
        express(blocking);
        return pivot(slot, blocking, -step);
    }

    private boolean dualStep(int row) {
        express(row);
        int best = NONE;
        double ratio = Double.POSITIVE_INFINITY;
        for (int i = 0; i < combination.size; i++) {
            double entry = combination.value[i];
            if (entry > SMALLEST_PIVOT) {
                // The tolerance makes the largest pivot win among multipliers that are all but zero.
                double candidate = (Math.max(0, vertex.multiplier[combination.index[i]]) + OPTIMALITY) / entry;
                if (candidate < ratio) {
                    ratio = candidate;
                    best = i;
                }
            }
        }
        if (best == NONE) {
            return recover();
        }
        int slot = combination.index[best];
        traceEdge(slot);
        return pivot(slot, row, vertex.slack[row] / combination.value[best]);
    }

    /** Finds how fast each row's left-hand side changes along the edge of a slot. */
    private void traceEdge(int slot) {
        inverse.column(slot, edge);
        double[] rates = rate;
        // A third of the rows move, so dense passes beat keeping a list of them.
        Arrays.fill(rates, 0, rows.rowLimit(), 0);
        for (int i = 0; i < edge.size; i++) {
            int[] columnRows = rows.columnRows[edge.index[i]];
            double[] columnValues = rows.columnValues[edge.index[i]];
            double speed = edge.value[i];
            for (int j = 0, end = rows.columnSize[edge.index[i]]; j < end; j++) {
                rates[columnRows[j]] += columnValues[j] * speed;
            }
        }
    }

    private void express(int row) {
        inverse.express(rows.rowColumns[row], rows.rowValues[row], rows.rowSize[row], combination);
    }

    /** Moves along the traced edge and exchanges the slot's row for the expressed one. */
    private boolean pivot(int slot, int row, double step) {
        double pivot = 0;
        for (int i = 0; i < combination.size; i++) {
            if (combination.index[i] == slot) {
                pivot = combination.value[i];
            }
        }
        if (!(Math.abs(pivot - rate[row]) < DRIFT * Math.abs(pivot))) {
            return recover();
        }
        for (int i = 0; i < edge.size; i++) {
            vertex.point[edge.index[i]] += step * edge.value[i];
        }
        double[] slack = vertex.slack;
        double[] rates = rate;
        for (int i = 0, end = rows.rowLimit(); i < end; i++) {
            slack[i] -= step * rates[i];
        }
        slack[row] = 0;
        double entering = vertex.multiplier[slot] / pivot;
        addToMultipliers(-entering);
        vertex.multiplier[slot] = entering;
        inverse.exchange(slot, edge, combination, pivot);
        place(row, slot);
        vertex.pivotsSinceRefresh++;
        pivots++;
        return true;
    }

    /** Rebuilds an inverse that has lost its accuracy. Returns false if it was fresh already. */
    private boolean recover() {
        if (vertex.pivotsSinceRefresh == 0) {
            return false;
        }
        rebuild();
        return true;
    }

    private void place(int row, int slot) {
        vertex.slotOfRow[vertex.rowInSlot[slot]] = Vertex.NOT_BASIC;
        vertex.rowInSlot[slot] = row;
        vertex.slotOfRow[row] = slot;
    }

    private void addToMultipliers(double weight) {
        for (int i = 0; i < combination.size; i++) {
            vertex.multiplier[combination.index[i]] += weight * combination.value[i];
        }
    }

    void addRowToObjective(int row, double weight) {
        for (int i = 0; i < rows.rowSize[row]; i++) {
            vertex.cost[rows.rowColumns[row][i]] += weight * rows.rowValues[row][i];
        }
        if (vertex.slotOfRow[row] == Vertex.NOT_BASIC) {
            express(row);
            addToMultipliers(weight);
        } else {
            vertex.multiplier[vertex.slotOfRow[row]] += weight;
        }
    }

    /** Goes to the corner of the bounds that is best for the objective, where dual steps can begin. */
    void restart() {
        placeBounds(variable -> vertex.cost[variable] > 0);
        refresh();
    }

    private void placeBounds(IntPredicate atUpper) {
        Arrays.fill(vertex.slotOfRow, Vertex.NOT_BASIC);
        for (int variable = 0; variable < size; variable++) {
            int row = 2 * variable + (atUpper.test(variable) ? 1 : 0);
            vertex.rowInSlot[variable] = row;
            vertex.slotOfRow[row] = variable;
            vertex.point[variable] = 0;
        }
        inverse.reset(variable -> atUpper.test(variable) ? 1 : -1);
    }

    /** Builds the inverse of the present basis anew. A row that has become dependent gives way to a bound. */
    void rebuild() {
        int[] wanted = vertex.rowInSlot.clone();
        int[] wasInSlot = vertex.slotOfRow.clone();
        placeBounds(variable -> wasInSlot[2 * variable + 1] != Vertex.NOT_BASIC);
        for (int row : wanted) {
            if (vertex.slotOfRow[row] != Vertex.NOT_BASIC) {
                continue;
            }
            express(row);
            int slot = NONE;
            double pivot = SMALLEST_PIVOT;
            for (int i = 0; i < combination.size; i++) {
                boolean isFree = wasInSlot[vertex.rowInSlot[combination.index[i]]] == Vertex.NOT_BASIC;
                if (isFree && Math.abs(combination.value[i]) > Math.abs(pivot)) {
                    slot = combination.index[i];
                    pivot = combination.value[i];
                }
            }
            if (slot != NONE) {
                inverse.column(slot, edge);
                inverse.exchange(slot, edge, combination, pivot);
                place(row, slot);
            }
        }
        refresh();
    }

    /** Recomputes point, slacks and multipliers. The second refinement removes the rounding of the first. */
    private void refresh() {
        refine(vertex.point, limit);
        refine(vertex.point, limit);
        for (int row = 0; row < rows.rowLimit(); row++) {
            vertex.slack[row] =
                    vertex.slotOfRow[row] == Vertex.NOT_BASIC ? limit[row] - rows.dot(row, vertex.point) : 0;
        }
        Arrays.fill(vertex.multiplier, 0);
        inverse.express(allVariables, vertex.cost, size, combination);
        addToMultipliers(1);
        vertex.mayBeInfeasible = true;
        vertex.pivotsSinceRefresh = 0;
    }

    /** Moves a point to where the basic rows meet these right-hand sides. */
    void refine(double[] point, double[] rightHandSides) {
        for (int slot = 0; slot < size; slot++) {
            int row = vertex.rowInSlot[slot];
            double residual = rightHandSides[row] - rows.dot(row, point);
            inverse.column(slot, edge);
            for (int i = 0; i < edge.size; i++) {
                point[edge.index[i]] += residual * edge.value[i];
            }
        }
    }
}
