package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.branch.Splitter.Split;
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

    private final int deepest;
    private final int columnCount;
    private final BitSet integers;
    private final Verifier verifier;
    private final List<Separator> separators;
    private final List<Propagator> propagators;
    private final BranchingRule rule;
    private final ProductRelaxation products;
    private final Subproblem node;
    private final Splitter splitter;
    private final ObjectiveStep step;
    private long solvedNodes;

    /** The highest bound of what reduced costs have excluded. It was below the cutoff, but still counts. */
    private double excluded = Double.NEGATIVE_INFINITY;

    private BranchAndCut(Builder builder, Budget budget) {
        LinearProgram stated = builder.program;
        columnCount = stated.columnCount();
        integers = (BitSet) builder.integers.clone();
        deepest = SPARE_DEPTH + DEPTH_PER_CONDITION * (integers.cardinality() + builder.pairs.size());
        verifier = builder.verifier;
        rule = builder.rule;
        products = new ProductRelaxation(stated, builder.quadratic, integers, budget);
        node = new Subproblem(products.program(), products.concave());
        integers.stream().forEach(j -> node.narrow(j, Math.ceil(node.lower(j)), Math.floor(node.upper(j))));
        splitter = new Splitter(node, stated, List.copyOf(builder.pairs), integers, (BitSet) builder.preferred.clone());
        step = ObjectiveStep.of(stated, builder.quadratic, integers);
        separators = new ArrayList<>(builder.separators);
        separators.add(products);
        propagators = new ArrayList<>(builder.propagators);
        propagators.add(new RowPropagator(stated, integers));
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

    ConvexSolver solver() {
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
        node.begin(budget);
        propagators.forEach(propagator -> propagator.propagate(node));
        Evaluation<Restriction> found = solveAndSplit(step.raise(cutoff));
        boolean givesUp = node.depth() > deepest
                && found.branches().stream().map(Branch::decision).anyMatch(splitter::isUnbounded);
        found = new Evaluation<>(
                found.bound(), found.value(), givesUp ? List.of() : splitter.boundedFirst(found.branches()));
        if (!boundsObjective()) {
            return new Evaluation<>(
                    withoutLimit(found.bound()),
                    found.value(),
                    found.branches().stream()
                            .map(branch -> new Branch<>(branch.decision(), withoutLimit(branch.bound())))
                            .toList());
        }
        return new Evaluation<>(
                Math.max(excluded, step.lower(found.bound())),
                found.value(),
                found.branches().stream()
                        .map(branch -> new Branch<>(branch.decision(), Math.max(excluded, step.lower(branch.bound()))))
                        .toList());
    }

    private static double withoutLimit(double bound) {
        return bound == Double.NEGATIVE_INFINITY ? bound : Double.POSITIVE_INFINITY;
    }

    private Evaluation<Restriction> solveAndSplit(double cutoff) {
        double bound = Double.POSITIVE_INFINITY;
        double value = Double.NEGATIVE_INFINITY;
        while (true) {
            LpStatus status = node.solve(cutoff);
            bound = Math.min(bound, node.bound());
            Restriction decision = node.lastDecision();
            if (decision != null && node.round() == 0 && status != LpStatus.STOPPED) {
                splitter.learn(decision, bound, cutoff);
            }
            if (bound <= cutoff || status == LpStatus.CUTOFF || status == LpStatus.STOPPED) {
                return new Evaluation<>(bound, value, List.of());
            }
            if (status == LpStatus.IMPRECISE) {
                if (!integers.isEmpty() && node.substituteFixedColumns()) {
                    continue;
                }
                return new Evaluation<>(bound, value, splitter.any(bound));
            }
            List<Split> splits = status == LpStatus.OPTIMAL ? splitter.missed(bound) : splitter.alongRay();
            List<Split> violated = splits.stream().filter(Split::isViolated).toList();
            int rounds = violated.isEmpty() ? SETTLING_ROUNDS : node.depth() == 0 ? ROOT_ROUNDS : ROUNDS;
            if (node.round() < rounds && separate()) {
                continue;
            }
            if (status == LpStatus.UNBOUNDED) {
                return splitRay(splits, node.round() < rounds);
            }
            Evaluation<Restriction> found = splitOptimum(bound, splits, violated, cutoff);
            value = Math.max(value, found.value());
            if (!found.branches().isEmpty() || !isBlurred(bound, value)) {
                return new Evaluation<>(bound, value, found.branches());
            }
            if (!node.substituteFixedColumns()) {
                return new Evaluation<>(bound, value, splitter.towardsFixing());
            }
        }
    }

    /** Returns whether the rounding of large terms, such as a big-M, keeps a node open that violates no condition. */
    private boolean isBlurred(double bound, double value) {
        double error = Tolerances.roundingError(Math.max(1, Math.abs(bound)));
        return !integers.isEmpty()
                && bound - value > error
                && (Math.abs(bound - node.objective()) > error || splitter.hasDrifted());
    }

    private boolean separate() {
        node.cuts.observe(node.values());
        if (!node.cuts.hasPending()) {
            separators.forEach(separator -> separator.separate(node));
        }
        return node.cuts.hasPending();
    }

    private Evaluation<Restriction> splitOptimum(
            double bound, List<Split> splits, List<Split> violated, double cutoff) {
        double value = solvedNodes++ % REPAIR_INTERVAL == 0 || violated.isEmpty() ? verify() : Double.NEGATIVE_INFINITY;
        List<Branch<Restriction>> branches = splitFirst();
        if (branches.isEmpty() && violated.isEmpty()) {
            branches = branches(products.split(node));
            branches = branches.isEmpty() ? Splitter.worst(splits) : branches;
        } else if (branches.isEmpty()) {
            fixByReducedCosts(bound, cutoff);
            branches = splitter.best(violated, cutoff);
        }
        return new Evaluation<>(bound, value, branches);
    }

    /** Prefers a pair that the point leaves as it follows the ray, since both branches then lose that half-line. */
    private Evaluation<Restriction> splitRay(List<Split> splits, boolean exhausted) {
        List<Branch<Restriction>> branches = splitFirst();
        branches = branches.isEmpty() ? Splitter.worst(splits) : branches;
        double value = branches.isEmpty() || solvedNodes++ % REPAIR_INTERVAL == 0 ? verify() : Double.NEGATIVE_INFINITY;
        // A ray that cuts could still end proves nothing.
        boolean proved =
                branches.isEmpty() && exhausted && value > Double.NEGATIVE_INFINITY && verifier.confirmsRay(node);
        return new Evaluation<>(Double.POSITIVE_INFINITY, proved ? Double.POSITIVE_INFINITY : value, branches);
    }

    /** An integer column cannot go further from its bound than its reduced cost allows above the cutoff. */
    private void fixByReducedCosts(double bound, double cutoff) {
        if (!Double.isFinite(bound - cutoff) || node.isSubstituting()) {
            return;
        }
        int[] columns = integers.stream().toArray();
        double[] costs =
                Arrays.stream(columns).mapToDouble(node.solver::reducedCost).toArray();
        double gap = bound - cutoff + Tolerances.roundingError(Math.max(1, Math.abs(bound)));
        for (int k = 0; k < columns.length; k++) {
            int j = columns[k];
            double reach = Math.floor(gap / Math.abs(costs[k]));
            double at = costs[k] < 0 ? node.lower(j) : node.upper(j);
            if (reach < node.upper(j) - node.lower(j) && node.value(j) == at) {
                node.narrow(j, at - reach, at + reach);
                excluded = Math.max(excluded, step.lower(bound - (reach + 1) * Math.abs(costs[k])));
            }
        }
    }

    private List<Branch<Restriction>> splitFirst() {
        List<Restriction> decisions = rule.split(node);
        return branches(decisions.isEmpty() ? products.splitEndless(node) : decisions);
    }

    private double verify() {
        return verifier.verify(Arrays.copyOf(node.values(), columnCount)).orElse(Double.NEGATIVE_INFINITY);
    }

    private static List<Branch<Restriction>> branches(List<Restriction> decisions) {
        return decisions.stream().map(Branch::of).toList();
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
        private BranchingRule rule = node -> List.of();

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
