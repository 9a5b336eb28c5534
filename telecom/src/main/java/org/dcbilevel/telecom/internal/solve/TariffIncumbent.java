package org.dcbilevel.telecom.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.Workers;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.model.DeadlineException;
import org.dcbilevel.telecom.internal.model.Instance;

/** Lets only tariffs that the {@link Follower} has routed afresh reach the run's incumbent, in the network's units. Values are maximised, so a total cost is negated. */
public final class TariffIncumbent {
    /** The multiple of their expected time that is kept for the last routings. */
    private static final double MARGIN = 1.4;

    /** The most of the limit that is kept. A routing that was timed on a cold or busy machine could claim it all. */
    private static final double MOST_RESERVED = 0.25;
    /** A revenue that is only rounding, in the instance's units. */
    private static final double ZERO = 1e-12;

    /** An allowed point, and the response to it. */
    private record Verified(double[] point, Response response) {}

    private final Instance instance;
    private final Follower follower;
    private final Ties ties;
    private final double gap;
    private final Incumbent<Verified> best;
    private final Budget clock;
    /** Whether both tie rules are routed at once, since one joint routing cannot use a second thread. */
    private final boolean bothAtOnce;

    private final boolean tiesMatter;

    /** The pessimistic response to the best tariffs, if it was routed with them. */
    private Optional<Response> guaranteed = Optional.empty();

    /** What the latest routing took. */
    private double routingSeconds;

    private final List<PopulationSearch.Agreement> agreements = new ArrayList<>();

    public TariffIncumbent(Instance instance, Follower follower, double routingSeconds, SolveOptions options, Run run) {
        this.instance = instance;
        this.follower = follower;
        this.routingSeconds = routingSeconds;
        tiesMatter = instance.network().tiesMatter();
        ties = options.ties();
        gap = options.gap();
        best = new Incumbent<>(run);
        clock = run.budget();
        bothAtOnce = instance.hasSharedCapacities() && run.options().threads() > 1;
    }

    /** Returns a phase that ends early enough to verify one more point and find what it guarantees. */
    Run reserving(Run run) {
        double most = MOST_RESERVED * (clock.elapsedSeconds() + clock.remainingSeconds());
        int routings = bothAtOnce || !tiesMatter ? 1 : 2;
        return run.phase(run.budget().withReserve(() -> Math.min(most, MARGIN * routings * routingSeconds)));
    }

    /** Verifies the allowed tariffs nearest to some in the instance's units, and returns their value. */
    public double offer(double[] tariffs) {
        double[] point = instance.space().project(tariffs);
        List<Double> own = instance.toNetwork(point);
        if (best.solution()
                .filter(known -> known.response.tariffs().equals(own))
                .isPresent()) {
            return value();
        }
        if (!PriceList.of(instance.network(), own, instance.pricesAt(point)).keepsRules()) {
            return Double.NEGATIVE_INFINITY;
        }
        double before = clock.elapsedSeconds();
        List<Ties> rules = bothAtOnce && ties == Ties.OPTIMISTIC ? List.of(ties, Ties.PESSIMISTIC) : List.of(ties);
        Response[] responses = new Response[rules.size()];
        Workers.run(
                rules.size(),
                i -> responses[i] = follower.respond(own, rules.get(i)).orElseThrow());
        routingSeconds = clock.elapsedSeconds() - before;
        double value = instance.objective().sign() * instance.objective().of(responses[0]);
        if (best.offer(new Verified(point, responses[0]), value)) {
            int pessimistic = tiesMatter ? rules.indexOf(Ties.PESSIMISTIC) : 0;
            guaranteed = pessimistic < 0 ? Optional.empty() : Optional.of(responses[pessimistic]);
        }
        return value;
    }

    /** Returns the response to the tariffs of {@link #response} if every tie goes against the leader, unless the deadline passes. */
    public Optional<Response> guaranteed() {
        List<Double> tariffs = response().tariffs();
        try {
            return guaranteed.or(() -> follower.respond(tariffs, Ties.PESSIMISTIC));
        } catch (DeadlineException e) {
            return Optional.empty();
        }
    }

    void addAgreement(PopulationSearch.Agreement agreement) {
        agreements.add(agreement);
    }

    /** Returns how many of the independent runs of all searches ended at the best value, if there were such runs. */
    public Optional<PopulationSearch.Agreement> agreement() {
        int all =
                agreements.stream().mapToInt(PopulationSearch.Agreement::ofRuns).sum();
        int same = agreements.stream()
                .filter(own -> Tolerances.gapClosed(value(), own.value()))
                .mapToInt(PopulationSearch.Agreement::runs)
                .sum();
        return all == 0 || instance.step().isPresent()
                ? Optional.empty()
                : Optional.of(new PopulationSearch.Agreement(value(), same, all));
    }

    /** Records a proved bound on the value. */
    public void offerBound(double proved) {
        best.offerBound(proved);
    }

    /** Returns the response to the best tariffs, or to any allowed ones if none were offered. */
    public Response response() {
        if (best.solution().isEmpty()) {
            offer(instance.space().anyPoint());
        }
        return best.solution()
                .orElseThrow(
                        () -> new IllegalArgumentException("the weights and limits of the rules lie too far apart from"
                                + " the costs and own costs: rounding hides whether any prices keep the rules"))
                .response;
    }

    /** Returns the tariffs of {@link #response} with their prices. */
    public PriceList priceList() {
        return PriceList.of(
                instance.network(),
                response().tariffs(),
                instance.pricesAt(tariffs().orElseThrow()));
    }

    public double bound() {
        return best.bound();
    }

    /**
     * A revenue below 1 must close the gap in units that make it 1, so that a change of units proves nothing. Near 0 the
     * instance's own unit sets the scale, so that rounding in a bound does not keep the gap open for ever.
     */
    public boolean isOptimal() {
        double zero = ZERO * instance.revenueUnit();
        double unit = Math.min(1, Math.abs(value()));
        return bound() == value()
                || (Math.abs(value()) <= zero && bound() - value() <= Math.min(zero, Tolerances.OPTIMALITY_GAP))
                || Tolerances.gapClosed(value() / unit, bound() / unit);
    }

    /** Returns whether the run may stop: at the optimum, or within the gap that was asked for. */
    boolean isGoodEnough() {
        return isOptimal() || (Double.isFinite(value()) && bound() - value() <= gap * Math.abs(value()));
    }

    /** Returns the best tariffs, in the instance's units. */
    Optional<double[]> tariffs() {
        return best.solution().map(known -> known.point.clone());
    }

    /** Returns the best value, or minus infinity. */
    double value() {
        return best.value();
    }
}
