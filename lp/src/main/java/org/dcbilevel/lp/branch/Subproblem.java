package org.dcbilevel.lp.branch;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/** The current node of a {@link BranchAndCut}, as its plug-ins see it. It is valid only during the call that gets it. */
public final class Subproblem {
    final LinearProgram program;
    final ConvexSolver solver;
    final CutPool cuts;
    long iterations;
    private final QuadraticForm concave;
    private final Deque<Replaced> trail = new ArrayDeque<>();
    private final Deque<Restriction> decisions = new ArrayDeque<>();
    private double[] point = {};
    private LpStatus status = LpStatus.STOPPED;
    private double bound;
    private Budget budget = Budget.unlimited();
    private int round;

    /** Whether this node is solved with its fixed columns substituted, by a solver of its own. */
    private boolean substituting;

    /** The bounds that a change replaced, and the number of decisions in force then. */
    private record Replaced(boolean ofRow, int index, double lower, double upper, int depth) {}

    Subproblem(LinearProgram program, QuadraticForm concave) {
        this.program = program;
        this.concave = concave;
        this.solver = concave.solver(program);
        this.cuts = new CutPool(solver);
    }

    /** Returns the number of columns, which includes one for each nonconvex term after the program's own. */
    public int columnCount() {
        return program.columnCount();
    }

    /** Returns a column's lower bound in this node. */
    public double lower(int column) {
        return solver.columnLower(column);
    }

    /** Returns a column's upper bound in this node. */
    public double upper(int column) {
        return solver.columnUpper(column);
    }

    /** Returns a column's value at the node's point. */
    public double value(int column) {
        return point[column];
    }

    /** Returns a copy of the node's point. */
    public double[] values() {
        return point.clone();
    }

    /** Returns whether the relaxation has a ray. The point is then only feasible. */
    public boolean isUnbounded() {
        return status == LpStatus.UNBOUNDED;
    }

    /** Returns the number of decisions above the node. */
    public int depth() {
        return decisions.size();
    }

    /** Returns how often the node has been solved again for cuts. */
    public int round() {
        return round;
    }

    /** Returns the budget, whose time a plug-in must watch. */
    public Budget budget() {
        return budget;
    }

    /** Narrows a column for this node and its subtree. It is meant for a {@link Propagator}. */
    public void narrow(int column, double lower, double upper) {
        narrow(false, column, lower, upper);
    }

    /** Offers a cut that every solution meets, and returns whether the point or the ray violates it. */
    public boolean addCut(Cut cut) {
        return offer(cut, 0);
    }

    /** Offers a cut that every solution within this node meets, and returns whether the point or the ray violates it. */
    public boolean addLocalCut(Cut cut) {
        return offer(cut, depth());
    }

    /**
     * Returns the intersection cut (Balas, 1971) of the node's vertex, which holds within this node.
     *
     * @param facets a polyhedron that has the point in its interior, and no solution of this node there
     * @return nothing if the relaxation is not an LP, is too large, or gives no cut that is numerically safe
     */
    public Optional<Cut> intersectionCut(List<Cut> facets) {
        return solver instanceof SimplexSolver simplex && status == LpStatus.OPTIMAL && !substituting
                ? new VertexCone(this, simplex).cut(facets, point)
                : Optional.empty();
    }

    void impose(Restriction decision) {
        decisions.push(decision);
        narrow(decision.ofRow, decision.index, decision.lower, decision.upper);
    }

    void retract() {
        decisions.pop();
        while (!trail.isEmpty() && trail.element().depth() > depth()) {
            Replaced replaced = trail.pop();
            setBounds(replaced.ofRow(), replaced.index(), replaced.lower(), replaced.upper());
        }
        cuts.retractTo(depth());
    }

    @Nullable
    Restriction lastDecision() {
        return decisions.peek();
    }

    void begin(Budget limit) {
        budget = limit;
        round = -1;
        substituting = false;
    }

    /** Solves with the cuts that are due, and keeps the point. */
    LpStatus solve(double cutoff) {
        round++;
        cuts.update();
        ConvexSolver used = substituting ? concave.solver(substituted()) : solver;
        status = substituting ? used.solve(budget) : solveOnly(cutoff, Long.MAX_VALUE);
        if (substituting && status == LpStatus.UNBOUNDED) {
            status = LpStatus.IMPRECISE;
        }
        bound = provedBound(used, status);
        if (status == LpStatus.OPTIMAL || status == LpStatus.UNBOUNDED) {
            point = used.values();
        }
        return status;
    }

    /** Returns the bound that the last solve proved. */
    double bound() {
        return bound;
    }

    /** Returns the objective at the node's point. */
    double objective() {
        return program.objectiveAt(point) + concave.valueAt(point);
    }

    /** Returns a slack of the program that the tree was given, at the node's point. */
    double slack(Slack slack, LinearProgram stated) {
        return substituting ? slack.at(point, stated) : slack.at(solver, stated);
    }

    /**
     * Has the rest of this node's solves made without the terms of its fixed columns, beside which the others may be lost in
     * the solver's tolerance. Returns false if that is so already, or the solver has rows of which the node does not know.
     */
    boolean substituteFixedColumns() {
        boolean changes = !substituting && solver.rowCount() == program.rowCount() + cuts.rowCount();
        substituting |= changes;
        return changes;
    }

    boolean isSubstituting() {
        return substituting;
    }

    private LinearProgram substituted() {
        LinearProgram.Builder builder = program.toBuilder();
        for (int j = 0; j < program.columnCount(); j++) {
            builder.setColumnBounds(j, lower(j), upper(j));
        }
        for (int i = 0; i < solver.rowCount(); i++) {
            if (i >= program.rowCount()) {
                builder.addRow(0, 0, cuts.inRow(i).columns, cuts.inRow(i).coefficients);
            }
            builder.setRowBounds(i, lower(true, i), upper(true, i));
        }
        double[] ends = IntStream.range(0, program.columnCount())
                .mapToDouble(this::lower)
                .toArray();
        return new Substitution(builder.build(), j -> lower(j) == upper(j))
                .at(ends)
                .build();
    }

    LpStatus solveOnly(double cutoff, long iterationLimit) {
        if (solver instanceof SimplexSolver simplex) {
            simplex.setIterationLimit(iterationLimit);
            if (Double.isFinite(cutoff)) {
                simplex.setCutoff(cutoff);
            }
        }
        LpStatus solved = solver.solve(budget);
        iterations += solver.iterations();
        return solved;
    }

    static double provedBound(ConvexSolver solver, LpStatus solved) {
        return switch (solved) {
            case INFEASIBLE -> Double.NEGATIVE_INFINITY;
            case UNBOUNDED -> Double.POSITIVE_INFINITY;
            case OPTIMAL, CUTOFF, STOPPED, IMPRECISE -> solver.bound();
        };
    }

    double lower(boolean ofRow, int index) {
        return ofRow ? solver.rowLower(index) : solver.columnLower(index);
    }

    double upper(boolean ofRow, int index) {
        return ofRow ? solver.rowUpper(index) : solver.columnUpper(index);
    }

    private boolean offer(Cut cut, int depth) {
        boolean violated = cut.violation(point) > CutPool.VIOLATION
                || (isUnbounded() && cut.rate(solver.unboundedRay()) > CutPool.VIOLATION);
        if (violated) {
            cuts.add(cut, depth);
        }
        return violated;
    }

    void narrow(boolean ofRow, int index, double lower, double upper) {
        double oldLower = lower(ofRow, index);
        double oldUpper = upper(ofRow, index);
        if (lower > oldLower || upper < oldUpper) {
            trail.push(new Replaced(ofRow, index, oldLower, oldUpper, depth()));
            setBounds(ofRow, index, Math.max(oldLower, lower), Math.min(oldUpper, upper));
        }
    }

    private void setBounds(boolean ofRow, int index, double lower, double upper) {
        if (ofRow) {
            solver.setRowBounds(index, lower, upper);
        } else {
            solver.setColumnBounds(index, lower, upper);
        }
    }
}
