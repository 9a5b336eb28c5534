package org.dcbilevel.bilevel.internal.solve;

import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.search.ChoiceWalker;
import org.dcbilevel.bilevel.internal.search.KktPoint;
import org.dcbilevel.bilevel.internal.search.LeaderSpace;
import org.dcbilevel.bilevel.internal.search.LeaderWalker;
import org.dcbilevel.bilevel.internal.search.PenaltyWalker;
import org.dcbilevel.bilevel.internal.search.SensitivityClimb;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.Workers;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.Multistart;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.jspecify.annotations.Nullable;

/** The heuristics of a run, on the walkers that fit its followers. Whatever they find is verified before it counts. */
final class Searches {
    /** Enough for a run to release each tight side about ten times. */
    private static final int MOVES_PER_DECISION = 20;

    /** Two values within this share differ by rounding. */
    private static final double SAME_VALUE = 1e-9;

    /** Equal values are accepted, to cross plateaus. Annealing would scale by the objective, whose zero means nothing. */
    private static final PopulationSearch POPULATION = PopulationSearch.defaults()
            .withAcceptance((current, progress, random) -> current - SAME_VALUE * Math.abs(current))
            .withMovesPerDecision(MOVES_PER_DECISION);

    /** The seconds that all checks together get once the run has none left. */
    private static final double GRACE = 1;

    /** A model of so many columns gets a first point beside its first search. */
    private static final int MANY_COLUMNS = 500;

    private final Scaling scaling;
    private final Supplier<KktModel> model;
    private final Optional<LeaderSpace> space;
    private final Incumbent<FollowerResponse> incumbent;

    /** Whether points are verified as they are found. Under a work limit that would make runs depend on timing. */
    private final boolean eager;

    private final Budget budget;
    private final Budget ofChecks;
    private @Nullable Search<?> search;
    private @Nullable Responder responder;

    private long localSearches;

    /** Takes back the walkers that the last search used. */
    private Runnable collect = () -> {};

    private final Cancellation needless = new Cancellation();

    /**
     * One walker's problem.
     *
     * @param lift turns a verified point into one of the walker's
     */
    private record Search<P>(SearchProblem<P> problem, Consumer<P> verifier, Function<FollowerResponse, P> lift) {}

    /** Takes the space of a restated problem, whose points only its own responders make good. */
    Searches(
            Scaling scaling,
            Supplier<KktModel> model,
            Optional<LeaderSpace> given,
            Incumbent<FollowerResponse> incumbent,
            Budget budget) {
        this.scaling = scaling;
        this.model = model;
        this.incumbent = incumbent;
        this.budget = budget;
        ofChecks = budget.withGrace(GRACE);
        eager = !budget.hasWorkLimit();
        Problem problem = scaling.problem();
        boolean whole = problem.hasIntegerFollower();
        boolean pays = !whole && LeaderWalker.pays(problem);
        space = given.filter(any -> pays || whole)
                .or(() -> Optional.of(LeaderSpace.of(scaling)).filter(any -> pays));
    }

    private Search<?> search() {
        if (search == null) {
            if (space.isPresent()) {
                search = new Search<>(
                        lasting(LeaderWalker.searchProblem(space.get(), this::onFound)), this::keep, start -> start);
            } else if (scaling.problem().hasIntegerFollower()) {
                search = new Search<>(ChoiceWalker.searchProblem(scaling, this::onFound), this::keep, start -> start);
            } else {
                search = new Search<>(
                        lasting(PenaltyWalker.searchProblem(model.get(), this::onFound)),
                        point -> verify(point.values()),
                        start -> KktPoint.of(model.get(), start));
            }
        }
        return search;
    }

    /**
     * Keeps walkers from one phase to the next, since the first solve of a large one takes seconds. So they stop only with
     * the whole run. Under a work limit each phase has new ones, or it would matter which thread gets which.
     */
    private <P> SearchProblem<P> lasting(SearchProblem<P> problem) {
        if (!eager) {
            return problem;
        }
        Queue<Walker<P>> all = new ConcurrentLinkedQueue<>();
        Queue<Walker<P>> idle = new ConcurrentLinkedQueue<>();
        collect = () -> {
            idle.clear();
            idle.addAll(all);
        };
        return new SearchProblem<>() {
            @Override
            public Walker<P> newWalker(Budget phase) {
                Walker<P> walker = idle.poll();
                if (walker == null) {
                    walker = problem.newWalker(budget.until(needless));
                    all.add(walker);
                }
                return walker;
            }

            @Override
            public int size() {
                return problem.size();
            }
        };
    }

    /** Ends the moves that are under way, and any later one. */
    void stop() {
        needless.cancel();
    }

    /** Like {@link #population}. Beside it, a large model gets a first point that waits for no solve of both levels at once. */
    void first(Run run) {
        Problem problem = scaling.problem();
        boolean large =
                eager && space.isEmpty() && !problem.hasIntegerFollower() && problem.columnCount() >= MANY_COLUMNS;
        Cancellation ended = new Cancellation();
        Workers.run(large ? 2 : 1, task -> {
            if (task == 1) {
                LeaderWalker.findAny(
                        LeaderSpace.of(scaling),
                        this::keep,
                        new SplittableRandom(run.options().seed()),
                        budget.until(ended));
            } else {
                try {
                    population(run);
                } finally {
                    ended.cancel();
                }
            }
        });
    }

    /** Runs the population search, from the best point so far and from random starts. */
    StopReason population(Run run) {
        return run(search(), false, run);
    }

    StopReason multistart(Run run) {
        return run(search(), true, run);
    }

    private <P> StopReason run(Search<P> chosen, boolean independent, Run run) {
        Outcome<P> outcome = independent
                ? Multistart.search(chosen.problem(), run)
                : POPULATION.search(
                        chosen.problem(),
                        incumbent.solution().map(chosen.lift()).stream().toList(),
                        run);
        collect.run();
        localSearches += outcome.localSearches();
        outcome.best().ifPresent(found -> chosen.verifier().accept(found.point()));
        return outcome.stop();
    }

    /** Adds the work of a search that ran elsewhere. */
    StopReason counted(Outcome<?> outcome) {
        localSearches += outcome.localSearches();
        return outcome.stop();
    }

    /**
     * Returns a point that is at least as good, to rounding, from a climb by the slopes of the response. Tangents of a
     * nonconcave objective only creep towards an optimum inside a piece, and a proof accepts any point within its gap.
     */
    FollowerResponse polished(FollowerResponse best) {
        Problem problem = scaling.problem();
        if (problem.hasIntegerFollower()
                || problem.quadratic().isZero()
                || problem.choices().length > SensitivityClimb.MAX_COLUMNS
                || budget.isOutOfTime()) {
            return best;
        }
        Walker<FollowerResponse> walker =
                LeaderWalker.searchProblem(LeaderSpace.of(scaling), this::keep).newWalker(budget);
        walker.moveTo(best);
        return walker.point();
    }

    /** Returns the local searches of one run from a start. */
    long runLength() {
        return (long) MOVES_PER_DECISION * Math.max(1, search().problem().size());
    }

    long localSearches() {
        return localSearches;
    }

    /** Solves the follower at a point. That may outlast the budget a little, or a stopped run would lose its point. */
    synchronized void verify(double[] point) {
        if (responder == null) {
            responder = Responder.of(scaling);
        }
        responder.respond(point, ofChecks).ifPresent(this::keep);
    }

    private void onFound(CriticalPoint<double[]> found) {
        if (eager && Tolerances.improves(found.value(), incumbent.value())) {
            verify(found.point());
        }
    }

    private void onFound(FollowerResponse found) {
        if (eager) {
            keep(found);
        }
    }

    private void keep(FollowerResponse response) {
        incumbent.offer(response, response.objective());
    }
}
