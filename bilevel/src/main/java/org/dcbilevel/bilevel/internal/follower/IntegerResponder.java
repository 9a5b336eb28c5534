package org.dcbilevel.bilevel.internal.follower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The {@link Responder} for a follower with integer columns. It takes the best of the proposal itself, the response that
 * the follower's solve found, and the result of a short search among the ties and the leader's other columns. So it may
 * miss the leader's favourite response; the proof does not rest on that.
 */
public final class IntegerResponder implements Responder {
    /** The most nodes of the search among ties. */
    private static final int TIE_NODES = 400;

    private final MixedIntegerSolver ties = new MixedIntegerSolver(TreeLimits.DEFAULT);
    private final Scaling scaling;
    private final Problem problem;
    private final IntegerFollower follower;

    /** The terms of the leader's objective with a settled column, which are linear in a search among ties, and the others. */
    private final QuadraticForm settledTerms;

    private final ConcaveSplit objective;
    private final int[] linking;

    /** Takes the linking columns and those in which the follower's objective is curved, which makes that linear. */
    private final Substitution settled;

    /** Whether the leader has a column that is not linking, or cares which best response the follower takes. */
    private final boolean hasChoice;

    /** Near a curved optimum a small regret hides a large step, so a proposal's continuous columns are solved anew. */
    private final Optional<Responder> continuous;

    /** Takes the follower of the scaled problem. */
    public IntegerResponder(Scaling scaling, IntegerFollower follower) {
        this.scaling = scaling;
        this.problem = follower.problem();
        this.follower = follower;
        this.linking = problem.linkingColumns();
        BitSet kept = new BitSet();
        IntStream.concat(
                        Arrays.stream(linking),
                        Arrays.stream(problem.followerHessian().columns()))
                .forEach(kept::set);
        Predicate<QuadraticEntry> isOpen = entry -> !kept.get(entry.row()) && !kept.get(entry.column());
        this.settledTerms = problem.quadratic().filter(isOpen.negate());
        this.objective = ConcaveSplit.of(problem.quadratic().filter(isOpen));
        this.settled = new Substitution(problem.program(), kept::get);
        this.continuous = problem.isCurvedInContinuousColumn()
                ? Optional.of(new ContinuousResponder(scaling, scaling.problem().leaderSetting(problem::isInteger)))
                : Optional.empty();
        double[] ratios = Arrays.stream(problem.followerColumns())
                .mapToDouble(j -> problem.program().cost(j) / problem.follower().costs()[j])
                .filter(ratio -> !Double.isNaN(ratio))
                .distinct()
                .toArray();
        this.hasChoice = linking.length + problem.followerColumns().length < problem.columnCount()
                || ratios.length > 1
                || Arrays.stream(ratios).anyMatch(Double::isInfinite)
                || !problem.quadratic().isZero()
                || !problem.follower().quadratic().isZero();
    }

    @Override
    public Optional<FollowerResponse> respond(double[] proposal, Budget budget) {
        return respond(proposal, true, Double.NEGATIVE_INFINITY, budget);
    }

    /**
     * Responds like {@link #respond(double[], Budget)}, but may return nothing in place of a value at or below a cutoff.
     *
     * @param searches whether the ties and the leader's other columns are searched
     */
    public Optional<FollowerResponse> respond(double[] proposal, boolean searches, double cutoff, Budget budget) {
        double[] point = Responder.rounded(scaling.problem(), proposal);
        // The presolved bounds of the leader's columns stand for rows of the follower.
        double[] within = Responder.rounded(problem, point);
        for (int j = 0; j < point.length; j++) {
            if (Math.abs(within[j] - point[j]) > Tolerances.roundingError(1 + Math.abs(point[j]))
                    && !problem.isFollowerColumn(j)) {
                return Optional.empty();
            }
        }
        boolean whole = isWhole(proposal);
        // A follower's proof can take far longer than its response, so it is left out where that already disappoints.
        Optional<double[]> guess =
                cutoff > Double.NEGATIVE_INFINITY ? follower.respond(within, true, budget) : Optional.empty();
        Optional<FollowerResponse> promised =
                guess.flatMap(found -> bestOf(within, whole, found, searches, cutoff, budget));
        if (guess.isPresent() && promised.isEmpty()) {
            return promised;
        }
        return follower.respond(within, false, budget)
                .flatMap(found -> promised.filter(known -> follower.isBest(known.values(), found))
                        .or(() -> bestOf(within, whole, found, searches, cutoff, budget)));
    }

    private Optional<FollowerResponse> bestOf(
            double[] point, boolean whole, double[] found, boolean searches, double cutoff, Budget budget) {
        List<double[]> candidates = new ArrayList<>(List.of(found));
        continuous.ifPresentOrElse(
                exact -> exact.respond(point, budget)
                        .map(FollowerResponse::values)
                        .ifPresent(candidates::add),
                () -> candidates.add(point));
        if (searches && (hasChoice || !scaling.isFeasible(found))) {
            favourite(found, settled.at(found), found, cutoff, budget).ifPresent(candidates::add);
        }
        if (continuous.isEmpty() && whole && !scaling.isFeasible(point)) {
            // The proposal may be right in its integer columns, and have drifted in the others.
            favourite(
                            point,
                            new Substitution(
                                            problem.program(),
                                            j -> problem.isInteger(j) || Arrays.binarySearch(linking, j) >= 0)
                                    .at(point),
                            found,
                            cutoff,
                            budget)
                    .ifPresent(candidates::add);
        }
        return candidates.stream()
                .filter(values -> problem.objectiveAt(values) > cutoff
                        && follower.isBest(values, found)
                        && scaling.isFeasible(values))
                .map(values -> new FollowerResponse(values, problem.objectiveAt(values), new double[0], new double[0]))
                .max(Comparator.comparingDouble(FollowerResponse::objective));
    }

    private boolean isWhole(double[] point) {
        return problem.integerColumns().stream()
                .allMatch(j -> Math.abs(point[j] - Math.rint(point[j])) <= Tolerances.FEASIBILITY);
    }

    /** Searches a program, in which the follower's objective is linear, among the points that tie with a best response. */
    private Optional<double[]> favourite(
            double[] near, LinearProgram.Builder builder, double[] best, double cutoff, Budget budget) {
        double[] costs = objective.costsAt(problem.program(), near);
        settledTerms.addGradient(near, costs);
        IntStream.range(0, costs.length).forEach(j -> builder.setCost(j, costs[j]));
        builder.constant(problem.objectiveAt(near)
                - objective.concave().valueAt(near)
                - IntStream.range(0, costs.length)
                        .mapToDouble(j -> costs[j] * near[j])
                        .sum());
        double[] middle = new double[costs.length];
        Arrays.setAll(middle, j -> (near[j] + best[j]) / 2);
        double[] slopes = problem.follower().costs().clone();
        problem.follower().quadratic().addGradient(middle, slopes);
        // A row for each block keeps them apart.
        for (IntegerBlock block : follower.blocks()) {
            int[] columns = block.columns();
            builder.addRow(
                    Double.NEGATIVE_INFINITY,
                    Arrays.stream(columns).mapToDouble(j -> slopes[j] * best[j]).sum(),
                    columns,
                    Arrays.stream(columns).mapToDouble(j -> slopes[j]).toArray());
        }
        return ties.solve(
                        builder.build(),
                        objective.concave(),
                        problem.integerColumns(),
                        objective.convex().isZero() ? cutoff : Double.NEGATIVE_INFINITY,
                        budget.timeOnly()
                                .withWork(TIE_NODES + 2L * follower.blocks().size()))
                .values();
    }
}
