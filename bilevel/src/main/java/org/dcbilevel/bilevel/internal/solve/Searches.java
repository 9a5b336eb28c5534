package org.dcbilevel.bilevel.internal.solve;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.follower.Response;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.level.LevelMethod;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.search.ChoiceWalker;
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
import org.jspecify.annotations.Nullable;

/** The heuristics of a run, on the walker that fits its follower. Whatever they find is verified before it counts. */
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

    private final Scaling scaling;
    private final Incumbent<Response> incumbent;

    /** Whether points are verified as they are found. Under a work limit that would make runs depend on timing. */
    private final boolean eager;

    private final Search<?> search;
    private final Budget budget;
    private @Nullable Responder responder;
    private @Nullable Budget grace;
    private long localSearches;

    /** One walker's problem, and the best point that it has given. */
    private final class Search<P> {
        private final SearchProblem<P> problem;
        private final Consumer<P> verifier;
        private Optional<CriticalPoint<P>> best = Optional.empty();

        Search(SearchProblem<P> problem, Consumer<P> verifier) {
            this.problem = problem;
            this.verifier = verifier;
        }

        StopReason run(boolean independent, boolean resumes, Run run) {
            List<P> starts = best.filter(any -> resumes).map(CriticalPoint::point).stream()
                    .toList();
            Outcome<P> outcome =
                    independent ? Multistart.search(problem, run) : POPULATION.search(problem, starts, run);
            localSearches += outcome.localSearches();
            best = Stream.concat(best.stream(), outcome.best().stream())
                    .max(Comparator.comparingDouble(CriticalPoint::value));
            outcome.best().ifPresent(found -> verifier.accept(found.point()));
            return outcome.stop();
        }
    }

    Searches(Scaling scaling, KktModel model, Incumbent<Response> incumbent, Budget budget) {
        this.scaling = scaling;
        this.incumbent = incumbent;
        this.budget = budget;
        this.eager = !budget.hasWorkLimit();
        this.search = scaling.problem().hasIntegerFollower()
                ? new Search<>(ChoiceWalker.searchProblem(scaling, this::hear), this::keep)
                : new Search<>(PenaltyWalker.searchProblem(model, this::hear), point -> verify(point.values()));
    }

    /** Runs the population search, from the best point so far and from random starts. */
    StopReason population(Run run) {
        return search.run(false, true, run);
    }

    StopReason multistart(Run run) {
        return search.run(true, false, run);
    }

    StopReason level(LevelMethod method, ObjDoubleConsumer<LevelStep<double[]>> listener) {
        Outcome<double[]> outcome = method.search(this::verify, listener);
        localSearches += outcome.localSearches();
        return outcome.stop();
    }

    /** Returns the local searches of one run from a start. */
    long runLength() {
        return (long) MOVES_PER_DECISION * Math.max(1, search.problem.size());
    }

    long localSearches() {
        return localSearches;
    }

    /** Solves a continuous follower at a point. That may outlast the budget a little, or a stopped run would lose its point. */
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

    private void hear(CriticalPoint<double[]> found) {
        if (eager && Tolerances.improves(found.value(), incumbent.value())) {
            verify(found.point());
        }
    }

    private void hear(Response found) {
        if (eager) {
            keep(found);
        }
    }

    private void keep(Response response) {
        incumbent.offer(response, response.objective());
    }
}
