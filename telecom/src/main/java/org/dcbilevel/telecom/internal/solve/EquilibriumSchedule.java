package org.dcbilevel.telecom.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Phase;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Schedule;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.dcsearch.Multistart;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.tolls.TollPresolve;
import org.dcbilevel.telecom.internal.tolls.TollProblem;
import org.dcbilevel.telecom.internal.tolls.TollSearch;

/** The phases of a run under congestion or elastic demand, or for the total cost, on a network that has an optimum. */
public final class EquilibriumSchedule {
    /** The most of the budget for the two equilibria of presolve, and for the bound. */
    private static final double PRESOLVE_SHARE = 0.2;

    private static final double BOUND_SHARE = 0.04;

    /** The most for a climb that may end the run at once, which is tried up to this {@link Links#size}. */
    private static final double QUICK_SHARE = 0.03;

    private static final long SMALL = 2_000;

    /** The most for the search on the linear network. */
    private static final double LINEAR_SHARE = 0.2;

    /** The part of the rest that the global search takes, which leaves the last climb its time. */
    private static final double SEARCH_SHARE = 0.95;

    private final Instance instance;
    private final SolveOptions options;
    private final TariffIncumbent incumbent;
    private final TollPresolve presolve;
    private final TollProblem problem;
    private final List<double[]> starts = new ArrayList<>();
    private Optional<CriticalPoint<double[]>> found = Optional.empty();
    private Optional<PopulationSearch.Agreement> agreement = Optional.empty();
    private StopReason searchStop = StopReason.FINISHED;

    private EquilibriumSchedule(Links links, SolveOptions options, TariffIncumbent incumbent, Run run) {
        this.options = options;
        this.incumbent = incumbent;
        instance = links.instance();
        presolve = new TollPresolve(
                links, TieRule.of(options.ties()), run.phase(run.budget().share(PRESOLVE_SHARE)));
        problem = presolve.problem();
    }

    /** Improves an incumbent and its bound. Every phase ends early enough for the last verification. */
    public static StopReason run(Links links, SolveOptions options, TariffIncumbent incumbent, Run run) {
        Instance instance = links.instance();
        Optional<double[]> start = options.start().map(instance::pointOf);
        start.ifPresent(incumbent::offer);
        if (instance.space().variableTariffs().length == 0) {
            incumbent.response();
            incumbent.offerBound(incumbent.value());
            return StopReason.FINISHED;
        }
        try {
            if (start.isEmpty() || !run.budget().isOutOfTime()) {
                incumbent.offer(instance.space().anyPoint());
            }
            EquilibriumSchedule schedule = new EquilibriumSchedule(links, options, incumbent, run);
            start.ifPresent(schedule.starts::add);
            return schedule.improve(incumbent.reserving(run));
        } catch (DeadlineException e) {
            // What was verified before still stands.
            return run.budget().stopReason();
        }
    }

    private StopReason improve(Run run) {
        boolean small = Links.size(instance) <= SMALL;
        StopReason stop = Schedule.until(
                        incumbent::isGoodEnough,
                        Phase.of("quick answer", this::answerQuickly)
                                .share(QUICK_SHARE)
                                .when(() -> small),
                        Phase.of("bound", this::bound).share(BOUND_SHARE).mandatory(),
                        Phase.of(
                                "marginal tariffs",
                                part -> presolve.marginalTariffs().ifPresent(this::addStart)),
                        Phase.of("linear start", this::searchLinear)
                                .share(LINEAR_SHARE)
                                .when(() -> options.method() != Method.MULTISTART
                                        && LinearStart.suits(instance, incumbent.response())),
                        Phase.of("first climb", this::climbOnce)
                                .share(SEARCH_SHARE)
                                .when(() -> !small),
                        Phase.of("search", this::search).share(SEARCH_SHARE),
                        Phase.of("last climb", this::finish)
                                .when(() -> found.isPresent()
                                        || !(incumbent.isGoodEnough()
                                                || run.budget().isOutOfTime()))
                                .mandatory())
                .run(run);
        return stop == StopReason.FINISHED && !incumbent.isGoodEnough() ? searchStop : stop;
    }

    /** The bound is often met on a small network, and a search does not look at it. */
    private void answerQuickly(Run run) {
        TollSearch.polish(problem, TollSearch.climb(problem, run), run)
                .ifPresent(best -> incumbent.offer(best.point()));
    }

    /**
     * On a large network one climb may take all the time, so it gets all threads. It is verified at once, which also shows
     * how long that takes: far longer at good tariffs than at none.
     */
    private void climbOnce(Run run) {
        addStart(TollSearch.climb(problem, run));
        run.budget().spend(1);
    }

    private void bound(Run run) {
        incumbent.offerBound(presolve.bound(incumbent::value, run.budget()));
    }

    private void addStart(double[] tariffs) {
        incumbent.offer(tariffs);
        starts.add(tariffs);
    }

    private void searchLinear(Run run) {
        LinearStart.find(instance, incumbent.response(), options, run).ifPresent(this::addStart);
    }

    private void search(Run run) {
        Outcome<double[]> outcome = options.method() == Method.MULTISTART
                ? Multistart.search(problem, run)
                : TollSearch.search(
                        problem,
                        starts,
                        PopulationSearch.defaults().withObserver(runs -> agreement = Optional.of(runs)),
                        run);
        found = outcome.best();
        searchStop = outcome.stop();
    }

    /** Verifies one point if it can, since on a large network that is all the time left. */
    private void finish(Run run) {
        CriticalPoint<double[]> rough = found.filter(own -> own.value() > incumbent.value())
                .orElseGet(() -> new CriticalPoint<>(
                        incumbent.tariffs().orElseGet(instance.space()::anyPoint), incumbent.value()));
        CriticalPoint<double[]> best = TollSearch.polish(problem, rough.point(), run)
                .filter(polished -> polished.value() > rough.value())
                .orElse(rough);
        double margin = problem.precision() * Math.abs(best.value());
        // A tie may go another way in the fresh routing.
        if (incumbent.offer(best.point()) < rough.value() - margin) {
            incumbent.offer(rough.point());
        }
        agreement
                .filter(runs -> incumbent.value() - runs.value() <= margin)
                .ifPresent(runs -> incumbent.addAgreement(
                        new PopulationSearch.Agreement(incumbent.value(), runs.runs(), runs.ofRuns())));
    }
}
