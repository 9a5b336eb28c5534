package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.internal.convex.ConvexSet;
import org.dcbilevel.bilevel.internal.convex.ExactPenalty;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.level.KktLevelProblem;
import org.dcbilevel.bilevel.internal.level.OriginalSteps;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.proof.BilevelProof;
import org.dcbilevel.bilevel.internal.search.LeaderSpace;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Phase;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Schedule;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Proof;
import org.jspecify.annotations.Nullable;

/**
 * One run on a {@link Problem}. Whatever the method, the follower is solved at the leader's values before a point counts,
 * and only the proof can say optimal, infeasible or unbounded.
 */
final class Solver {
    /** The share of the budget that the search may have to itself before the proof begins. */
    private static final double SEARCH_SHARE = 1.0 / 3;

    /** Its share where the search can go on after that, so that a short proof need not wait. */
    private static final double FIRST_SHARE = 0.02;

    private static final double SHORT_PROOF_SHARE = 0.2;

    /** The share of the proof's time that may go to finding the ranges of multipliers. */
    private static final double PROBING_SHARE = 0.25;

    /** About what a thread needs for each entry of a problem, and at most for dense factors. */
    private static final long BYTES_PER_ENTRY = 400;

    private static final long DENSE_BYTES = 1L << 27;

    private final Scaling scaling;
    private final boolean restated;
    private final Goal goal;
    private final Run run;
    private final Incumbent<FollowerResponse> incumbent;
    private final Searches searches;
    private final List<String> notes = new ArrayList<>();
    private @Nullable KktModel model;
    private @Nullable BilevelProof tree;
    private Optional<Proof> proof = Optional.empty();

    /**
     * Takes a problem with a convex follower. The run's listener is told of values in the problem's own units.
     *
     * @param gap the run may end once the bound is within this part of the objective
     */
    Solver(Scaling scaling, Run given, double gap) {
        this(scaling, Optional.empty(), given, gap);
    }

    /** Likewise for a problem that restates pessimistic ties, with the space of the choices that its user stated. */
    Solver(Scaling scaling, Optional<LeaderSpace> stated, Run given, double gap) {
        restated = stated.isPresent();
        this.scaling = scaling;
        goal = new Goal(gap, scaling::originalObjective);
        run = goal.reporting(given)
                .withThreads(
                        affordableThreads(scaling.problem(), given.options().threads()));
        incumbent = new Incumbent<>(run);
        searches = new Searches(scaling, this::model, stated, incumbent, run.budget());
    }

    private static int affordableThreads(Problem problem, int wanted) {
        return (int) Math.max(1, Math.min(wanted, Runtime.getRuntime().maxMemory() / 2 / bytesPerThread(problem)));
    }

    /** A thread holds a few solvers, each with some copies of its program, and with dense factors if it is a small or dense QP. */
    private static long bytesPerThread(Problem problem) {
        long lines = 3L * problem.columnCount() + 2L * problem.program().rowCount();
        long entries = lines
                + problem.program().nonZeroCount()
                + problem.quadratic().entries().size()
                + problem.follower().quadratic().entries().size();
        boolean curved =
                !problem.quadratic().isZero() || !problem.followerHessian().isZero();
        return 1 + BYTES_PER_ENTRY * entries + (curved ? Math.min(DENSE_BYTES, 3L * Double.BYTES * lines * lines) : 0);
    }

    /** Lets the searches and the proof begin from the response to a point in the problem's own units. */
    void startAt(double[] point) {
        searches.verify(scaling.scaledPoint(point));
    }

    /** Finds the leader's favourite response, if its choices are fixed at those of a point in the problem's own units. */
    Result respond(double[] point) {
        Responder responder = Responder.of(scaling);
        responder
                .respond(scaling.scaledPoint(point), run.budget())
                .ifPresent(found -> incumbent.offer(found, found.objective()));
        if (!responder.wasFavourite()) {
            return run.budget().isOutOfTime() ? result(run.budget().stopReason()) : exact();
        }
        proof = Optional.of(new Proof(incumbent.value(), incumbent.value(), 0, StopReason.FINISHED));
        return result(StopReason.FINISHED);
    }

    /** Runs the population search alone. */
    Result population() {
        return polished(searches.population(run));
    }

    /** Runs independent local searches alone. */
    Result multistart() {
        return result(searches.multistart(run));
    }

    /** Runs Orlov's method alone. The listener hears of each step and its μ. */
    Result level(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> listener) {
        KktLevelProblem.requireContinuous(scaling.original());
        Problem problem = scaling.problem();
        LinearProgram program = problem.program();
        if (problem.followerColumns().length > 0
                || !IntStream.range(0, problem.columnCount())
                        .allMatch(j -> Double.isFinite(program.columnUpper(j) - program.columnLower(j)))) {
            KktLevelProblem method = new KktLevelProblem(model(), settings, searches::verify, run);
            OriginalSteps steps = OriginalSteps.of(scaling, model(), method);
            return result(searches.counted(
                    method.search((step, penalty) -> listener.accept(steps.of(step, penalty), penalty))));
        }
        // Without a follower there is no gap, and the set's own solvers are much faster.
        ConvexSet set = new ConvexSet(program, run.budget());
        double[] costs = IntStream.range(0, problem.columnCount())
                .mapToDouble(program::cost)
                .toArray();
        ExactPenalty method = new ExactPenalty(
                        set.split(program.constant(), costs, problem.quadratic()), List.of(), set, settings, run)
                .verifiedBy(found -> {
                    searches.verify(found.point());
                    return true;
                });
        OriginalSteps steps = OriginalSteps.of(method, settings, scaling.originalObjective(1), scaling::originalPoint);
        double[] start = incumbent
                .solution()
                .map(FollowerResponse::values)
                .orElseGet(() -> set.uniform(new SplittableRandom(run.options().seed()).split()));
        return result(searches.counted(method.search(
                        start, (step, penalty) -> listener.accept(steps.of(step, penalty), penalty))
                .outcome()));
    }

    /** Runs the proof alone. */
    Result exact() {
        prove(run);
        return polished(proof.orElseThrow().stop());
    }

    /**
     * Searches, and then proves. Under a time limit the search goes on beside the proof until its runs agree, or in turns with it on one
     * thread. Under a work limit it does not, so that runs repeat.
     */
    Result auto() {
        boolean timed = !run.budget().hasWorkLimit();
        int threads = run.options().threads();
        boolean hurries = timed && !scaling.problem().hasIntegerFollower();
        Cancellation searched = new Cancellation();
        BooleanSupplier inTurns = () -> timed && threads == 1 && !isTreeDone();
        return polished(Schedule.until(
                        this::isGoodEnough,
                        // An integer follower's tree finds its own points, and most proofs end sooner than a search
                        // does.
                        Phase.of("short proof", this::prove)
                                .share(SHORT_PROOF_SHARE)
                                .when(() -> scaling.problem().hasIntegerFollower() && !restated),
                        Phase.of("first search", searches::first)
                                .share(hurries ? FIRST_SHARE : SEARCH_SHARE)
                                .within(left -> timed ? left.withWork(searches.runLength() * threads) : left),
                        Phase.of("first turn of the proof", this::prove)
                                .share(hurries ? SEARCH_SHARE / 2 : SEARCH_SHARE)
                                .when(inTurns),
                        Phase.of("turn of the search", searches::population)
                                .share(hurries ? 2 * SEARCH_SHARE : 1.0 / 2)
                                .when(inTurns),
                        Phase.of("proof beside the search", this::prove)
                                .within(left -> left.until(searched))
                                .beside(other -> {
                                    searches.population(other);
                                    searched.cancel();
                                })
                                .when(() -> !isTreeDone()),
                        Phase.of("proof on all threads", this::prove).when(() -> !isTreeDone()),
                        Phase.of("last search", searches::population).when(this::isTreeDone))
                .run(run));
    }

    private synchronized KktModel model() {
        model = model == null ? BilevelProof.relaxation(scaling.problem()) : model;
        return model;
    }

    private void prove(Run phase) {
        if (tree == null) {
            KktModel tight = scaling.problem().hasIntegerFollower()
                    ? model()
                    : model().tightened(phase.budget().share(PROBING_SHARE));
            tree = new BilevelProof(scaling, tight, incumbent, goal.treeGap(), run.budget());
            if (!tree.boundsObjective() && !run.budget().isOutOfTime()) {
                notes.add(withoutBound());
            }
        }
        proof = Optional.of(tree.explore(phase));
        if (isGoodEnough()) {
            searches.stop();
        }
    }

    private String withoutBound() {
        Problem problem = scaling.original();
        LinearProgram program = problem.program();
        List<String> open = Arrays.stream(problem.quadratic().columns())
                .filter(j -> Double.isInfinite(program.columnUpper(j) - program.columnLower(j)))
                .mapToObj(program::columnName)
                .toList();
        return "There is no bound: the leader's objective is nonconvex, and a variable in its products has no finite range or there are more than 2,000 products."
                + (open.isEmpty() ? "" : " Finite bounds on " + ModelNames.list(open) + " may bring one.");
    }

    private boolean isTreeDone() {
        return proof.filter(state -> state.stop() == StopReason.FINISHED).isPresent();
    }

    private Status status() {
        double unit = scaling.objectiveUnit();
        return Incumbent.status(
                Math.max(proof.map(Proof::value).orElse(Double.NEGATIVE_INFINITY), incumbent.value()) / unit,
                bound() / unit);
    }

    private double bound() {
        return Math.max(proof.map(Proof::bound).orElse(Double.POSITIVE_INFINITY), incumbent.value());
    }

    private boolean isGoodEnough() {
        return goal.isReached(status(), incumbent.value(), bound());
    }

    private Result polished(StopReason stop) {
        return result(stop, incumbent.solution().map(best -> restated ? best : searches.polished(best)));
    }

    private Result result(StopReason stop) {
        return result(stop, incumbent.solution());
    }

    private Result result(StopReason stop, Optional<FollowerResponse> found) {
        Status status = status();
        long nodes = proof.map(Proof::nodes).orElse(0L);
        if (nodes > 0 && !isGoodEnough() && notes.isEmpty()) {
            explain();
        }
        Optional<FollowerResponse> best = found.filter(any -> status != Status.UNBOUNDED);
        double[] multipliers = best.map(FollowerResponse::multipliers).orElse(new double[0]);
        double[] reducedCosts = best.map(FollowerResponse::reducedCosts).orElse(new double[0]);
        return new Result(
                status,
                stop,
                best.map(response -> scaling.originalPoint(response.values())),
                goal.stated(bound()),
                IntStream.range(0, multipliers.length)
                        .mapToDouble(i -> scaling.originalMultiplier(i, multipliers[i]))
                        .toArray(),
                IntStream.range(0, reducedCosts.length)
                        .mapToDouble(j -> scaling.originalReducedCost(j, reducedCosts[j]))
                        .toArray(),
                searches.localSearches(),
                nodes,
                run.budget().elapsedSeconds(),
                Goal.isSettled(status) ? List.of() : List.copyOf(notes),
                List.of(),
                List.of());
    }

    private void explain() {
        Problem problem = scaling.problem();
        if (problem.hasIntegerFollower()
                && !Arrays.stream(problem.linkingColumns()).allMatch(problem::isInteger)) {
            notes.add(
                    restated
                            ? "There is no proof: with pessimistic ties, a follower that has integer variables needs costs and linking variables that are all whole."
                            : "There is no proof: the follower has integer variables and depends on a continuous variable of the"
                                    + " leader, so its response jumps and an optimum may not exist.");
        } else if (isTreeDone()) {
            notes.add("There is no proof: rounding left a part of the problem undecided. Its numbers may span too many"
                    + " orders of magnitude.");
        }
    }
}
