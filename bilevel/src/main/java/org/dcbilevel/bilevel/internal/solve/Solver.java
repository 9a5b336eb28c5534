package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.internal.follower.Response;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.level.LevelMethod;
import org.dcbilevel.bilevel.internal.level.OriginalSteps;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.proof.BilevelProof;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.ProgressListener;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Workers;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.lp.branch.Proof;

/**
 * One run on a {@link Problem}. Whatever the method, the follower is solved at the leader's values before a point counts,
 * and only the proof can say optimal, infeasible or unbounded.
 */
public final class Solver {
    /** The share of the budget that the search may have to itself before the proof begins. */
    private static final double SEARCH_SHARE = 1.0 / 3;

    /** The dense matrices that a thread of the search holds for a quadratic problem, at most. */
    private static final int MATRICES_PER_THREAD = 3;

    /** The tree aims a little below the gap that was asked for, which leaves room for rounding. */
    private static final double WITHIN_GAP = 0.99;

    private final Problem original;
    private final Scaling scaling;
    private final KktModel model;
    private final RunOptions options;
    private final double gap;
    private final Run run;
    private final Incumbent<Response> incumbent;
    private final Searches searches;
    private final List<String> notes = new ArrayList<>();

    /**
     * Starts the clock and derives the model.
     *
     * @param gap the run may end once the bound is within this part of the objective
     * @throws IllegalArgumentException if the follower is not convex, or the problem is past a limit
     */
    public Solver(Problem problem, RunOptions given, double gap) {
        this.gap = gap;
        RunOptions told = given.withListener(progress -> given.listener().onProgress(original(progress)));
        Budget budget = Budget.start(given);
        problem.requireConvexFollower();
        original = problem;
        scaling = new Scaling(problem);
        model = BilevelProof.relaxation(scaling.problem());
        options = told.withThreads(affordableThreads(problem, model.program().columnCount(), given.threads()));
        run = Run.start(options).phase(budget);
        incumbent = new Incumbent<>(run);
        searches = new Searches(scaling, model, incumbent, budget);
    }

    private static int affordableThreads(Problem problem, long columns, int wanted) {
        if (problem.quadratic().isZero() && problem.followerHessian().isZero()) {
            return wanted;
        }
        long matrix = Double.BYTES * columns * columns;
        return (int)
                Math.max(1, Math.min(wanted, Runtime.getRuntime().maxMemory() / 2 / (MATRICES_PER_THREAD * matrix)));
    }

    /** Runs the population search alone. */
    public Result population() {
        return result(unproved(searches.population(run)));
    }

    /** Runs independent local searches alone. */
    public Result multistart() {
        return result(unproved(searches.multistart(run)));
    }

    /** Runs Orlov's method alone. The listener hears of each step and its μ. */
    public Result level(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> listener) {
        LevelMethod.requireContinuous(original);
        LevelMethod method = new LevelMethod(model, settings, run.budget());
        OriginalSteps steps = new OriginalSteps(original, scaling, model, method);
        return result(unproved(
                searches.level(method, (step, penalty) -> listener.accept(steps.of(step, penalty), penalty))));
    }

    /** Runs the proof alone. */
    public Result exact() {
        return result(newProof().explore(run));
    }

    /**
     * Searches, and then proves. Under a time limit the search goes on beside the proof, or in turns with it on one
     * thread. Under a work limit it does not, so that runs repeat.
     */
    public Result auto() {
        Budget budget = run.budget();
        Budget first = budget.share(SEARCH_SHARE);
        if (budget.hasWorkLimit()) {
            searches.population(run.phase(first));
        } else {
            searches.population(run.phase(first.withWork(searches.runLength() * options.threads())));
        }
        BilevelProof proof = newProof();
        Proof state;
        if (budget.hasWorkLimit()
                || (!proof.boundsObjective() && incumbent.solution().isPresent())) {
            state = proof.explore(run);
        } else {
            state = options.threads() > 1 ? proveBesideSearch(proof) : proveInTurns(proof);
        }
        if (state.stop() == StopReason.FINISHED && !isGoodEnough(state)) {
            StopReason stop = searches.population(run);
            state = new Proof(Math.max(state.value(), incumbent.value()), state.bound(), state.nodes(), stop);
        }
        return result(state);
    }

    private Proof proveBesideSearch(BilevelProof proof) {
        Cancellation done = new Cancellation();
        int provers = options.threads() / 2;
        Run proving = Run.start(options.withThreads(provers)
                        .withListener(progress -> progress.bound().ifPresent(run::reportBound)))
                .phase(run.budget());
        Run searching = Run.start(
                        options.withThreads(options.threads() - provers).withListener(ProgressListener.NONE))
                .phase(run.budget().until(done));
        AtomicReference<Proof> state = new AtomicReference<>();
        Workers.run(2, task -> {
            try {
                if (task == 0) {
                    state.set(proof.explore(proving));
                } else {
                    searches.population(searching);
                }
            } finally {
                if (task == 0) {
                    done.cancel();
                }
            }
        });
        return Objects.requireNonNull(state.get());
    }

    private Proof proveInTurns(BilevelProof proof) {
        Proof state = proof.explore(run.phase(run.budget().share(SEARCH_SHARE)));
        if (state.stop() != StopReason.FINISHED) {
            searches.population(run.phase(run.budget().share(1.0 / 2)));
            state = proof.explore(run);
        }
        return state;
    }

    private BilevelProof newProof() {
        BilevelProof proof = new BilevelProof(scaling, model, incumbent, gap * WITHIN_GAP, run.budget());
        if (!proof.boundsObjective() && !run.budget().isOutOfTime()) {
            notes.add("There is no bound: the leader's objective is nonconvex, and a variable in its products has no"
                    + " finite range or there are more than 2,000 products.");
        }
        return proof;
    }

    private Proof unproved(StopReason stop) {
        return new Proof(incumbent.value(), Double.POSITIVE_INFINITY, 0, stop);
    }

    private Status status(Proof proof) {
        double unit = scaling.objectiveUnit();
        return Incumbent.status(Math.max(proof.value(), incumbent.value()) / unit, bound(proof) / unit);
    }

    private double bound(Proof proof) {
        return Math.max(proof.bound(), incumbent.value());
    }

    private boolean isSettled(Proof proof) {
        return status(proof) != Status.FEASIBLE && status(proof) != Status.UNKNOWN;
    }

    private boolean isGoodEnough(Proof proof) {
        return isSettled(proof)
                || (incumbent.solution().isPresent()
                        && bound(proof) - incumbent.value() <= gap * Math.abs(incumbent.value()));
    }

    private Result result(Proof proof) {
        Status status = status(proof);
        if (proof.nodes() > 0 && !isGoodEnough(proof) && notes.isEmpty()) {
            explain(proof);
        }
        Optional<Response> best = incumbent.solution().filter(any -> status != Status.UNBOUNDED);
        double[] multipliers = best.map(Response::multipliers).orElse(new double[0]);
        double[] reducedCosts = best.map(Response::reducedCosts).orElse(new double[0]);
        return new Result(
                status,
                proof.stop(),
                best.map(response -> scaling.originalPoint(response.values())),
                original(DoubleStream.of(bound(proof)).filter(Double::isFinite).findAny()),
                IntStream.range(0, multipliers.length)
                        .mapToDouble(i -> scaling.originalMultiplier(i, multipliers[i]))
                        .toArray(),
                IntStream.range(0, reducedCosts.length)
                        .mapToDouble(j -> scaling.originalReducedCost(j, reducedCosts[j]))
                        .toArray(),
                searches.localSearches(),
                proof.nodes(),
                run.budget().elapsedSeconds(),
                isSettled(proof) ? List.of() : List.copyOf(notes));
    }

    private void explain(Proof proof) {
        Problem problem = scaling.problem();
        if (problem.hasIntegerFollower()
                && !Arrays.stream(problem.linkingColumns()).allMatch(problem::isInteger)) {
            notes.add(
                    "There is no proof: the follower has integer variables and depends on a continuous variable of the"
                            + " leader, so its response jumps and an optimum may not exist.");
        } else if (proof.stop() == StopReason.FINISHED) {
            notes.add("There is no proof: rounding left a part of the problem undecided. Its numbers may span too many"
                    + " orders of magnitude.");
        }
    }

    private Progress original(Progress progress) {
        return new Progress(
                progress.seconds(),
                progress.localSearches(),
                original(progress.objective()),
                original(progress.bound()));
    }

    private OptionalDouble original(OptionalDouble objective) {
        return objective.stream().map(scaling::originalObjective).findAny();
    }
}
