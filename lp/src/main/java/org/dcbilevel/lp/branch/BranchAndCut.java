package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The nodes of a {@link BranchAndBound} for a program with integer columns, complementary pairs and any quadratic
 * objective. A node is propagated, solved warm as an LP or convex QP, cut while that pays, and split: by a plug-in rule,
 * else on a pair or an integer column, else on the range of a factor of a nonconvex term.
 *
 * <p>No tolerance closes a node: only a proved bound does, against a value from the {@link Verifier}. An unbounded node
 * is split until all its pairs are decided, and only then is the problem called unbounded.
 */
public final class BranchAndCut implements Relaxation<Restriction> {
    /** One node in this many, the root first, offers the verifier its point whatever it violates. */
    private static final int REPAIR_INTERVAL = 100;

    /** The most rounds of cuts in a node that could be split instead, at the root and below it. */
    private static final int ROOT_ROUNDS = 50;

    private static final int ROUNDS = 5;

    /** The most rounds where no condition is violated, so that cuts may be all that can settle the node. */
    private static final int SETTLING_ROUNDS = 200;

    /** The depth, beyond that which its conditions explain, at which the tree gives up a part with an unbounded column. */
    private static final int SPARE_DEPTH = 500;

    private static final int DEPTH_PER_CONDITION = 10;

    /** Cuts stall when they gain less than this share of the gap, or of the bound, in so many rounds at the root. */
    private static final double LEAST_GAIN = 1e-3;

    private static final int STALLED_ROUNDS = 3;

    private static final BranchingRule NO_RULE = node -> List.of();

    private final int deepest;
    private final int columnCount;
    private final int[] integers;
    private final Verifier verifier;
    private final List<Separator> separators;
    private final Optional<Separator> generalCuts;
    private final List<Propagator> propagators;
    private final BranchingRule rule;
    private final boolean tries;

    /** Whether integrality is the only condition that the relaxation lacks. A ray and any solution then prove it unbounded. */
    private final boolean plain;

    private final ProductRelaxation products;
    private final Subproblem node;
    private final Splitter splitter;
    private final ObjectiveStep step;
    private long solvedNodes;

    /** The highest bound of what reduced costs have excluded. It was below the cutoff, but still counts. */
    private double excluded = Double.NEGATIVE_INFINITY;

    private BranchAndCut(Builder builder, Budget budget) {
        LinearProgram stated = builder.program;
        BitSet whole = (BitSet) builder.integers.clone();
        columnCount = stated.columnCount();
        integers = whole.stream().toArray();
        deepest = SPARE_DEPTH + DEPTH_PER_CONDITION * (integers.length + builder.pairs.size());
        verifier = builder.verifier;
        rule = builder.rule;
        tries = builder.tries;
        products = new ProductRelaxation(stated, builder.quadratic, whole, budget);
        node = new Subproblem(products.program(), products.concave(), whole);
        splitter = new Splitter(node, stated, List.copyOf(builder.pairs), whole, (BitSet) builder.preferred.clone());
        step = ObjectiveStep.of(stated, builder.quadratic, whole);
        separators = new ArrayList<>(builder.separators);
        plain = builder.pairs.isEmpty()
                && separators.isEmpty()
                && builder.propagators.isEmpty()
                && builder.rule.equals(NO_RULE)
                && products.isExact();
        separators.add(products);
        generalCuts = builder.generalCuts && integers.length > 0
                ? Optional.of(new MixedIntegerCuts(products.program()))
                : Optional.empty();
        propagators = new ArrayList<>(builder.propagators);
        propagators.add(new RowRounding(stated, whole));
    }

    /** Returns a builder for a program, which must maximise. */
    public static Builder builder(LinearProgram program, Verifier verifier) {
        if (program.sense() != Sense.MAXIMIZE) {
            throw new IllegalArgumentException("program must maximise");
        }
        return new Builder(program, verifier);
    }

    /**
     * Returns whether nodes get finite bounds. They do not if a factor of a nonconvex term lacks the range for a cut, or there
     * are more than 2,000 such terms. The tree can then still find a solution, or prove that there is none.
     */
    public boolean boundsObjective() {
        return products.bounded();
    }

    long iterations() {
        return node.iterations;
    }

    /**
     * Returns the warm solver, for a rule that wraps this one and branches on rows of its own. Such rows must follow the
     * program's and may come and go only between calls, and the tree must have no cuts.
     */
    public ConvexSolver solver() {
        return node.solver;
    }

    @Override
    public void impose(Restriction decision) {
        node.impose(decision);
    }

    @Override
    public void retract(Restriction decision) {
        node.retract();
    }

    @Override
    public Evaluation<Restriction> evaluate(double cutoff, Budget budget) {
        if (!boundsObjective() && cutoff > Double.NEGATIVE_INFINITY) {
            return Evaluation.unsolved();
        }
        node.begin(step.raise(cutoff), budget);
        for (Propagator propagator : propagators) {
            propagator.propagate(node);
        }
        Evaluation<Restriction> found = solveAndSplit();
        List<Branch<Restriction>> branches = new ArrayList<>();
        if (node.depth() <= deepest
                || found.branches().stream().map(Branch::decision).noneMatch(splitter::isUnbounded)) {
            Deductions deduced = found.branches().isEmpty() ? Deductions.NONE : node.deductions();
            for (Branch<Restriction> branch : splitter.boundedFirst(found.branches())) {
                branches.add(new Branch<>(new Restriction(branch.decision(), deduced), reported(branch.bound())));
            }
        }
        return new Evaluation<>(reported(found.bound()), found.value(), branches);
    }

    private double reported(double bound) {
        return boundsObjective()
                ? Math.max(excluded, step.lower(bound))
                : bound == Double.NEGATIVE_INFINITY ? bound : Double.POSITIVE_INFINITY;
    }

    private Evaluation<Restriction> solveAndSplit() {
        double bound = Double.POSITIVE_INFINITY;
        double value = Double.NEGATIVE_INFINITY;
        int stalls = 0;
        while (true) {
            LpStatus status = node.solve();
            stalls = gains(bound, node.bound()) ? 0 : stalls + 1;
            bound = Math.min(bound, node.bound());
            Restriction decision = node.lastDecision();
            if (decision != null && node.round() == 0 && status != LpStatus.STOPPED) {
                splitter.learn(decision, bound);
            }
            if (bound <= node.cutoff() || status == LpStatus.CUTOFF || status == LpStatus.STOPPED) {
                return new Evaluation<>(bound, value, List.of());
            }
            if (status == LpStatus.IMPRECISE) {
                if (node.dropCuts() || (integers.length > 0 && node.substituteFixedColumns())) {
                    continue;
                }
                splitter.inspect(bound);
                return new Evaluation<>(bound, value, splitter.any());
            }
            splitter.inspect(bound);
            boolean violated = splitter.findsViolation();
            fixByReducedCosts();
            boolean mayCut = mayCut(violated, stalls);
            if (mayCut && separate(violated)) {
                continue;
            }
            if (status == LpStatus.UNBOUNDED) {
                return splitRay(mayCut);
            }
            if (solvedNodes++ % REPAIR_INTERVAL == 0 || !violated) {
                value = Math.max(value, verify());
            }
            List<Branch<Restriction>> branches = split(violated);
            if (!branches.isEmpty() || !isBlurred(bound, value)) {
                return new Evaluation<>(bound, value, branches);
            }
            if (!node.substituteFixedColumns()) {
                return new Evaluation<>(bound, value, splitter.towardsFixing());
            }
        }
    }

    private boolean mayCut(boolean violated, int stalls) {
        if (!violated) {
            return node.round() < SETTLING_ROUNDS;
        }
        return node.depth() == 0
                ? node.round() < ROOT_ROUNDS && stalls < STALLED_ROUNDS
                : node.round() < ROUNDS && stalls == 0;
    }

    private boolean gains(double before, double after) {
        double gap =
                Double.isFinite(node.cutoff()) ? Math.min(after - node.cutoff(), Math.abs(after)) : Math.abs(after);
        return Double.isInfinite(before) || before - after > LEAST_GAIN * gap;
    }

    /** Returns whether the rounding of large terms, such as a big-M, keeps a node open that violates no condition. */
    private boolean isBlurred(double bound, double value) {
        double error = Tolerances.roundingError(Math.max(1, Math.abs(bound)));
        return integers.length > 0
                && bound - value > error
                && (Math.abs(bound - node.objective()) > error || splitter.hasDrifted());
    }

    private boolean separate(boolean violated) {
        node.cuts.recall(node.point);
        if (!node.isStale()) {
            for (Separator separator : separators) {
                separator.separate(node);
            }
        }
        if (violated && node.depth() == 0) {
            generalCuts.ifPresent(cuts -> cuts.separate(node));
        }
        return node.isStale();
    }

    private List<Branch<Restriction>> split(boolean violated) {
        List<Branch<Restriction>> branches = splitFirst();
        if (!branches.isEmpty()) {
            return branches;
        }
        if (violated) {
            return splitter.best(tries);
        }
        branches = branches(products.split(node));
        return branches.isEmpty() ? splitter.worst() : branches;
    }

    /** Prefers a pair that the point leaves as it follows the ray, since both branches then lose that half-line. */
    private Evaluation<Restriction> splitRay(boolean exhausted) {
        List<Branch<Restriction>> branches = splitFirst();
        branches = branches.isEmpty() ? splitter.worst() : branches;
        double value = plain || branches.isEmpty() || solvedNodes++ % REPAIR_INTERVAL == 0
                ? verify()
                : Double.NEGATIVE_INFINITY;
        // A ray that cuts could still end proves nothing.
        boolean proved = (plain || (branches.isEmpty() && exhausted))
                && value > Double.NEGATIVE_INFINITY
                && verifier.confirmsRay(node);
        return new Evaluation<>(Double.POSITIVE_INFINITY, proved ? Double.POSITIVE_INFINITY : value, branches);
    }

    /** An integer column cannot go further from its bound than its reduced cost allows above the cutoff. */
    private void fixByReducedCosts() {
        double bound = node.bound();
        if (!Double.isFinite(bound - node.cutoff()) || node.isSubstituting()) {
            return;
        }
        double gap = bound - node.cutoff() + Tolerances.roundingError(Math.max(1, Math.abs(bound)));
        double least = Double.POSITIVE_INFINITY;
        for (int j : integers) {
            double width = node.upper(j) - node.lower(j);
            double cost = width > 0 ? node.solver.reducedCost(j) : 0;
            double at = cost < 0 ? node.lower(j) : node.upper(j);
            if (Math.abs(cost) * width > gap && node.value(j) == at) {
                double reach = Math.floor(gap / Math.abs(cost));
                node.narrow(j, at - reach, at + reach);
                least = Math.min(least, (reach + 1) * Math.abs(cost));
            }
        }
        excluded = Math.max(excluded, step.lower(bound - least));
    }

    private List<Branch<Restriction>> splitFirst() {
        List<Restriction> decisions = rule.split(node);
        return branches(decisions.isEmpty() ? products.splitUnbounded(node) : decisions);
    }

    private double verify() {
        return verifier.verify(Arrays.copyOf(node.point, columnCount)).orElse(Double.NEGATIVE_INFINITY);
    }

    private static List<Branch<Restriction>> branches(List<Restriction> decisions) {
        return decisions.isEmpty()
                ? List.of()
                : decisions.stream().map(Branch::of).toList();
    }

    /** Collects the conditions and plug-ins of a tree. */
    public static final class Builder {
        private final LinearProgram program;
        private final Verifier verifier;
        private final List<Pair> pairs = new ArrayList<>();
        private final BitSet integers = new BitSet();
        private final BitSet preferred = new BitSet();
        private final List<Separator> separators = new ArrayList<>();
        private final List<Propagator> propagators = new ArrayList<>();
        private QuadraticForm quadratic = QuadraticForm.ZERO;
        private BranchingRule rule = NO_RULE;

        private boolean generalCuts;
        private boolean tries = true;

        private Builder(LinearProgram program, Verifier verifier) {
            this.program = program;
            this.verifier = verifier;
        }

        /** Sets the quadratic part of the objective, which need not be concave. */
        public Builder quadratic(QuadraticForm form) {
            quadratic = form;
            return this;
        }

        /** Adds pairs of slacks of which one must be zero. */
        public Builder pairs(Collection<Pair> added) {
            for (Pair pair : added) {
                if (Double.isInfinite(pair.first().bound(program))
                        || Double.isInfinite(pair.second().bound(program))) {
                    throw new IllegalArgumentException("pairs must refer to finite bounds: " + pair);
                }
                pairs.add(pair);
            }
            return this;
        }

        /** Adds columns that must be whole numbers. */
        public Builder integers(Collection<Integer> columns) {
            columns.forEach(column -> integers.set(Objects.checkIndex(column, program.columnCount())));
            return this;
        }

        /** Names integer columns that are branched on before any other condition. */
        public Builder branchFirstOn(Collection<Integer> columns) {
            columns.forEach(column -> preferred.set(Objects.checkIndex(column, program.columnCount())));
            return this;
        }

        /** Adds a source of cuts. */
        public Builder separator(Separator separator) {
            separators.add(separator);
            return this;
        }

        /** Adds, at the root, the cuts that integrality alone gives: Gomory's, mixed-integer rounding and covers. */
        public Builder generalCuts() {
            generalCuts = true;
            return this;
        }

        /** Branches without trial solves, which do not pay in a tree of a few dozen nodes. */
        Builder withoutTrials() {
            tries = false;
            return this;
        }

        /** Adds a propagator. */
        public Builder propagator(Propagator propagator) {
            propagators.add(propagator);
            return this;
        }

        /** Sets the rule that is asked before the built-in one. */
        public Builder branchingRule(BranchingRule value) {
            rule = value;
            return this;
        }

        /** Loads the solver. The budget limits the time for finding the ranges of nonconvex terms. */
        public BranchAndCut build(Budget budget) {
            return new BranchAndCut(this, budget);
        }
    }
}
