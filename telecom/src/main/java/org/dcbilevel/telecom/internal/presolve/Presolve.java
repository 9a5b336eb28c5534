package org.dcbilevel.telecom.internal.presolve;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.NumberSpread;
import org.dcbilevel.telecom.internal.model.Diagnosis;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;

/**
 * What routing without tariffs and at the highest tariffs proves before any search: that there is no optimum, or finite
 * bounds on the tariffs and the revenue. It costs two routings, and under shared capacities two joint ones more.
 */
public final class Presolve {

    private final Instance instance;
    /** Each demand's route alone: without tariffs, and at the highest, where an arc without a maximum is closed. */
    private final List<Route> free;

    private final List<Route> dearest;
    private final Optional<List<Route>> freeTogether;
    private final Optional<Diagnosis> diagnosis;
    private final double routingSeconds;

    public Presolve(Instance instance, Run run) {
        this.instance = instance;
        Budget budget = run.budget();
        double before = budget.elapsedSeconds();
        FollowerSolver follower = FollowerSolver.of(instance, run.options().threads());
        double[] none = new double[instance.tariffs()];
        free = follower.alone(none);
        dearest = follower.alone(instance.space().upper());
        Optional<Diagnosis> blocked =
                firstNotCarried(free).map(demand -> Diagnosis.blocked(instance.network(), demand));
        boolean joint = instance.hasSharedCapacities() && blocked.isEmpty();
        freeTogether = joint ? follower.cheapest(none, instance.deadline()) : Optional.empty();
        routingSeconds = (budget.elapsedSeconds() - before) / (joint ? 1 : 2);
        diagnosis = instance.allowed()
                .diagnosis()
                .or(() -> joint && freeTogether.isEmpty()
                        ? Optional.of(unrouted(follower))
                        : blocked.or(() ->
                                firstNotCarried(dearest).map(demand -> CaptiveDemand.diagnose(instance, demand))));
    }

    /** Returns a run without limits on one thread, under which the findings do not depend on the clock. */
    public static Run untimed() {
        return Run.start(RunOptions.defaults().withThreads(1)).phase(Budget.unlimited());
    }

    /** Returns why the network has no optimum. The bounds may be asked for only if it has one. */
    public Optional<Diagnosis> diagnosis() {
        return diagnosis;
    }

    /** Returns how far apart the numbers lie that matter at any allowed tariffs. */
    public NumberSpread spread() {
        return NumberSpread.ofAllTariffs(instance, dearest);
    }

    /** Returns about what one routing of the network takes. */
    public double routingSeconds() {
        return routingSeconds;
    }

    /**
     * Returns a bounded part of the space that cuts off no optimistic revenue, without the step.
     *
     * @throws IllegalArgumentException if shared capacities or rules leave a tariff without a bound
     */
    public PriceSpace space(Run run) {
        PriceSpace space = TariffBounds.of(instance, free, dearest, run);
        for (int tariff = 0; tariff < space.size(); tariff++) {
            if (Double.isInfinite(space.upper()[tariff])) {
                throw new IllegalArgumentException(Names.tariff(instance.network(), tariff) + " needs a max: with "
                        + (instance.hasSharedCapacities()
                                ? "shared capacities"
                                : "rules that push prices up in a circle")
                        + ", no limit can be derived for it");
            }
        }
        return space;
    }

    /** Returns a bound on the revenue, in the network's units. */
    public double bound(PriceSpace space, Budget budget) {
        double bound = freeTogether.isEmpty()
                ? RevenueBound.between(instance, free, dearest, instance.space().upper())
                : FollowerSolver.of(instance, 1)
                        .cheapest(space.upper(), budget)
                        .map(routes -> RevenueBound.between(instance, freeTogether.get(), routes, space.upper()))
                        .orElse(Double.POSITIVE_INFINITY);
        return Math.min(bound, RevenueBound.whenFull(instance, space)) * instance.revenueUnit();
    }

    private static Optional<Integer> firstNotCarried(List<Route> routes) {
        return IntStream.range(0, routes.size())
                .filter(demand -> !routes.get(demand).isCarried())
                .boxed()
                .findFirst();
    }

    private Diagnosis unrouted(FollowerSolver follower) {
        return follower.bottleneck()
                .map(found -> new Diagnosis(
                        Status.INFEASIBLE,
                        some(found.demands(), Names::demand)
                                + " cannot be carried: there is too little shared capacity on "
                                + some(found.arcs(), Names::arc),
                        found.demands(),
                        found.arcs()))
                .orElse(new Diagnosis(
                        Status.UNKNOWN, "no routing within the shared capacities was found before the run ended"));
    }

    private String some(List<Integer> indices, BiFunction<Network, Integer, String> name) {
        return Names.some(indices, index -> name.apply(instance.network(), index));
    }
}
