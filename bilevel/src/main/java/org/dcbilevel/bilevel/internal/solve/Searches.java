package org.dcbilevel.bilevel.internal.solve;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.follower.Response;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.level.KktLevelProblem;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.search.ChoiceWalker;
import org.dcbilevel.bilevel.internal.search.KktPoint;
import org.dcbilevel.bilevel.internal.search.LeaderSpace;
import org.dcbilevel.bilevel.internal.search.LeaderWalker;
import org.dcbilevel.bilevel.internal.search.PenaltyWalker;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.LevelStep;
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

    /** The time that all checks together get once the run has none left. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    /** The leader's space is searched if the followers have this many columns, and so many for each of the leader's. */
    private static final int MANY_COLUMNS = 500;

    private static final int COLUMNS_PER_CHOICE = 20;

    /** Each of the leader's columns takes a response in every step of a climb. */
    private static final int POLISHED_CHOICES = 50;

    private final Scaling scaling;
    private final Supplier<KktModel> model;
    private final Optional<LeaderSpace> space;
    private final Incumbent<Response> incumbent;

    /** Whether points are verified as they are found. Under a work limit that would make runs depend on timing. */
    private final boolean eager;

    private final Budget budget;
    private @Nullable Search<?> search;
    private @Nullable Responder responder;
    private @Nullable Budget grace;
    private long localSearches;

    /**
     * One walker's problem.
     *
     * @param lift turns a verified point into one of the walker's
     */
    private record Search<P>(SearchProblem<P> problem, Consumer<P> verifier, Function<Response, P> lift) {}

    /** Takes the space of a restated problem, whose points only its own responders make good. */
    Searches(
            Scaling scaling,
            Supplier<KktModel> model,
            Optional<LeaderSpace> given,
            Incumbent<Response> incumbent,
            Budget budget) {
        this.scaling = scaling;
        this.model = model;
        this.incumbent = incumbent;
        this.budget = budget;
        eager = !budget.hasWorkLimit();
        Problem problem = scaling.problem();
        int followers = problem.followerColumns().length;
        boolean few = followers >= Math.max(MANY_COLUMNS, COLUMNS_PER_CHOICE * problem.choices().length);
        space = given.filter(any -> few || problem.hasIntegerFollower())
                .or(() -> Optional.of(LeaderSpace.of(scaling)).filter(any -> few && !problem.hasIntegerFollower()));
    }

    private Search<?> search() {
        if (search == null) {
            if (space.isPresent()) {
                search = new Search<>(
                        LeaderWalker.searchProblem(space.get(), this::onFound), this::keep, start -> start);
            } else if (scaling.problem().hasIntegerFollower()) {
                search = new Search<>(ChoiceWalker.searchProblem(scaling, this::onFound), this::keep, start -> start);
            } else {
                search = new Search<>(
                        PenaltyWalker.searchProblem(model.get(), this::onFound),
                        point -> verify(point.values()),
                        start -> KktPoint.of(model.get(), start));
            }
        }
        return search;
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
        localSearches += outcome.localSearches();
        outcome.best().ifPresent(found -> chosen.verifier().accept(found.point()));
        return outcome.stop();
    }

    StopReason level(KktLevelProblem method, ObjDoubleConsumer<LevelStep<double[]>> listener) {
        Outcome<double[]> outcome = method.search(listener);
        localSearches += outcome.localSearches();
        return outcome.stop();
    }

    /**
     * Returns a point that is at least as good, to rounding, from a climb by the slopes of the response. Tangents of a
     * nonconcave objective only creep towards an optimum inside a piece, and a proof accepts any point within its gap.
     */
    Response polished(Response best) {
        Problem problem = scaling.problem();
        if (problem.hasIntegerFollower()
                || problem.quadratic().isZero()
                || problem.choices().length > POLISHED_CHOICES
                || budget.isOutOfTime()) {
            return best;
        }
        Walker<Response> walker =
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
        Optional<Response> response = budget.isOutOfTime() ? Optional.empty() : responder.respond(point, budget);
        if (budget.isOutOfTime()) {
            grace = grace == null ? Budget.start(RunOptions.defaults().withTimeLimit(GRACE)) : grace;
            response.ifPresent(this::keep);
            response = responder.respond(point, grace);
        }
        response.ifPresent(this::keep);
    }

    private void onFound(CriticalPoint<double[]> found) {
        if (eager && Tolerances.improves(found.value(), incumbent.value())) {
            verify(found.point());
        }
    }

    private void onFound(Response found) {
        if (eager) {
            keep(found);
        }
    }

    private void keep(Response response) {
        incumbent.offer(response, response.objective());
    }
}
