package org.dcbilevel.lp.branch;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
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
    double[] point = {};

    private final QuadraticForm concave;
    private final NodeBounds bounds;
    private final BitSet integers;
    private final Deque<Level> levels = new ArrayDeque<>();

    /** The variables that this evaluation has narrowed, beyond what propagation would find again. */
    private final BitSet narrowed = new BitSet();

    private LpStatus status = LpStatus.STOPPED;
    private double bound;
    private double cutoff;
    private Budget budget = Budget.unlimited();
    private int round;
    private boolean stale;
    private boolean dropped;
    private boolean substituting;
    private @Nullable VertexCone cone;

    private record Level(Restriction decision, int mark) {}

    Subproblem(LinearProgram program, QuadraticForm concave, BitSet integers) {
        this.program = program;
        this.concave = concave;
        this.integers = integers;
        this.solver = concave.solver(program);
        this.cuts = new CutPool(solver);
        this.bounds = new NodeBounds(program, integers);
        bounds.propagate();
    }

    /** Returns the number of columns, which includes one for each nonconvex term after the program's own. */
    public int columnCount() {
        return program.columnCount();
    }

    /** Returns a column's lower bound in this node. The rows are numbered on after the columns. */
    public double lower(int column) {
        return column < bounds.lower.length ? bounds.lower[column] : Double.NEGATIVE_INFINITY;
    }

    /** Returns a column's upper bound in this node. The rows are numbered on after the columns. */
    public double upper(int column) {
        return column < bounds.upper.length ? bounds.upper[column] : cuts.inRow(column - columnCount()).upper;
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

    /** Returns the bound that the last solve proved. */
    public double bound() {
        return bound;
    }

    /** Returns the objective that a solution must exceed to be of use. */
    public double cutoff() {
        return cutoff;
    }

    /** Returns the number of decisions above the node. */
    public int depth() {
        return levels.size();
    }

    /** Returns how often the node has been solved again for cuts. */
    public int round() {
        return round;
    }

    /** Returns the budget, whose time a plug-in must watch. */
    public Budget budget() {
        return budget;
    }

    /** Narrows a column for this node and its subtree. A node whose point that cuts off is solved again. */
    public void narrow(int column, double lower, double upper) {
        if (bounds.narrow(column, lower, upper)) {
            narrowed.set(column);
            stale |= round >= 0
                    && (isUnbounded()
                            || isOutside(
                                    column < columnCount()
                                            ? point[column]
                                            : program.row(column - columnCount())
                                                    .dot(point),
                                    lower,
                                    upper));
        }
    }

    /** Narrows a row of the program likewise. */
    public void narrowRow(int row, double lower, double upper) {
        narrow(columnCount() + row, lower, upper);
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
     * @return nothing if the relaxation is not an LP, or gives no cut that is numerically safe
     */
    public Optional<Cut> intersectionCut(List<Cut> facets) {
        return cone().flatMap(edges -> edges.intersectionCut(facets));
    }

    Optional<VertexCone> cone() {
        if (cone == null && solver instanceof SimplexSolver simplex) {
            cone = new VertexCone(this, simplex);
        }
        return status == LpStatus.OPTIMAL && !substituting ? Optional.ofNullable(cone) : Optional.empty();
    }

    boolean isInteger(int variable) {
        return integers.get(variable);
    }

    int variableOf(Restriction decision) {
        return decision.ofRow ? columnCount() + decision.index : decision.index;
    }

    void impose(Restriction decision) {
        Deductions inherited = decision.inherited;
        for (int k = 0; k < inherited.variables().length; k++) {
            bounds.narrow(
                    inherited.variables()[k],
                    inherited.bounds()[2 * k],
                    inherited.bounds()[2 * k + 1]);
        }
        for (Cut cut : inherited.cuts()) {
            cuts.inherit(cut, depth());
        }
        bounds.propagate();
        levels.push(new Level(decision, bounds.mark()));
        bounds.narrow(variableOf(decision), decision.lower, decision.upper);
        bounds.propagate();
    }

    void retract() {
        bounds.undo(levels.pop().mark());
        cuts.retractTo(depth());
    }

    /** Returns what this evaluation has found, for the branches to inherit. */
    Deductions deductions() {
        int[] variables = new int[narrowed.cardinality()];
        double[] ends = new double[2 * variables.length];
        for (int k = 0, v = narrowed.nextSetBit(0); v >= 0; k++, v = narrowed.nextSetBit(v + 1)) {
            variables[k] = v;
            ends[2 * k] = lower(v);
            ends[2 * k + 1] = upper(v);
        }
        List<Cut> tight = cuts.tightAt(depth());
        return variables.length == 0 && tight.isEmpty() ? Deductions.NONE : new Deductions(variables, ends, tight);
    }

    @Nullable
    Restriction lastDecision() {
        return levels.isEmpty() ? null : levels.element().decision();
    }

    void begin(double least, Budget limit) {
        cutoff = least;
        budget = limit;
        round = -1;
        substituting = false;
        dropped = false;
        narrowed.clear();
    }

    /** Returns whether a plug-in has cut the point off. */
    boolean isStale() {
        return stale || bounds.isEmpty() || cuts.hasPending();
    }

    /** Solves with the cuts that are due, and keeps the point. */
    LpStatus solve() {
        round++;
        stale = false;
        bounds.propagate();
        if (bounds.isEmpty()) {
            bound = Double.NEGATIVE_INFINITY;
            status = LpStatus.INFEASIBLE;
            return status;
        }
        cuts.update();
        ConvexSolver used = substituting ? concave.solver(substituted()) : solver;
        status = substituting ? used.solve(budget) : solveWarm(Long.MAX_VALUE);
        if (substituting && status == LpStatus.UNBOUNDED) {
            status = LpStatus.IMPRECISE;
        }
        bound = provedBound(used, status);
        if (status == LpStatus.OPTIMAL || status == LpStatus.UNBOUNDED) {
            point = used.values();
            cuts.age(point);
        }
        return status;
    }

    /** Returns the bound that some iterations prove under one more decision. The node stays as it is, but for its basis. */
    double tryOut(Restriction decision, long iterationLimit) {
        impose(decision);
        double proved = bounds.isEmpty() ? Double.NEGATIVE_INFINITY : provedBound(solver, solveWarm(iterationLimit));
        retract();
        return proved;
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
        boolean changes = !substituting && ownsAllRows();
        substituting |= changes;
        return changes;
    }

    /** Drops the cuts, once in a node, since they are the likely cause of a failed solve. Returns whether there were any. */
    boolean dropCuts() {
        boolean drops = !dropped && cuts.dropRows();
        dropped = true;
        return drops;
    }

    boolean isSubstituting() {
        return substituting;
    }

    boolean ownsAllRows() {
        return solver.rowCount() == program.rowCount() + cuts.rowCount();
    }

    private LinearProgram substituted() {
        LinearProgram.Builder builder = program.toBuilder();
        for (int j = 0; j < columnCount(); j++) {
            builder.setColumnBounds(j, lower(j), upper(j));
        }
        for (int i = 0; i < solver.rowCount(); i++) {
            if (i >= program.rowCount()) {
                builder.addRow(0, 0, cuts.inRow(i).columns, cuts.inRow(i).coefficients);
            }
            builder.setRowBounds(i, lower(columnCount() + i), upper(columnCount() + i));
        }
        return new Substitution(builder.build(), j -> lower(j) == upper(j))
                .at(bounds.lower)
                .build();
    }

    private LpStatus solveWarm(long iterationLimit) {
        bounds.send(solver);
        if (solver instanceof SimplexSolver simplex) {
            simplex.setIterationLimit(iterationLimit);
            simplex.setCutoff(cutoff);
            simplex.setDecimalFallback(iterationLimit == Long.MAX_VALUE && (dropped || cuts.rowCount() == 0));
        }
        LpStatus solved = solver.solve(budget);
        iterations += solver.iterations();
        return solved;
    }

    private static double provedBound(ConvexSolver solver, LpStatus solved) {
        return switch (solved) {
            case INFEASIBLE -> Double.NEGATIVE_INFINITY;
            case UNBOUNDED -> Double.POSITIVE_INFINITY;
            case OPTIMAL, CUTOFF, STOPPED, IMPRECISE -> solver.bound();
        };
    }

    private static boolean isOutside(double value, double lower, double upper) {
        return Math.max(lower - value, value - upper) > CutPool.VIOLATION * Math.max(1, Math.abs(value));
    }

    private boolean offer(Cut cut, int depth) {
        boolean violated = cut.violation(point) > CutPool.VIOLATION
                || (isUnbounded() && cut.rate(solver.unboundedRay()) > CutPool.VIOLATION);
        if (violated) {
            cuts.add(cut, depth, point);
        }
        return violated;
    }
}
