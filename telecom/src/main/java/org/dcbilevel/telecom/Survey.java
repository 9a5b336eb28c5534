package org.dcbilevel.telecom;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.follower.SharedRouter;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.ExtremeRoutes;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;
import org.dcbilevel.telecom.internal.presolve.TariffBounds;

/**
 * What a few routings tell of a network, before any search.
 *
 * @param verdict why the network has no optimum, if it has none
 * @param extremes each demand's routes alone
 * @param freeTogether the routes without tariffs under shared capacities, if there are any
 * @param routingSeconds about what two routings of the network take
 */
record Survey(
        Optional<Findings> verdict, ExtremeRoutes extremes, Optional<List<Route>> freeTogether, double routingSeconds) {
    /** Under shared capacities even a run without time gets this long to find that the demands fit. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    static Survey of(Instance instance, Run run) {
        double before = run.budget().elapsedSeconds();
        ExtremeRoutes extremes = ExtremeRoutes.of(instance, run.options().threads());
        double alone = run.budget().elapsedSeconds() - before;
        if (!instance.hasSharedCapacities() || extremes.blockedDemand().isPresent()) {
            return new Survey(Diagnosis.of(extremes), extremes, Optional.empty(), alone);
        }
        SharedRouter router = SharedRouter.of(instance);
        Optional<List<Route>> free = router.route(
                new double[instance.tariffs()],
                run.budget().remainingSeconds() >= GRACE.toSeconds()
                        ? run.budget()
                        : Budget.start(run.options().withTimeLimit(GRACE)));
        Optional<Findings> verdict =
                free.isPresent() ? Diagnosis.of(extremes) : Optional.of(Diagnosis.unrouted(instance.network(), router));
        return new Survey(verdict, extremes, free, 2 * (run.budget().elapsedSeconds() - before));
    }

    /**
     * Returns finite limits on the tariffs that cut off no revenue.
     *
     * @throws IllegalArgumentException if shared capacities leave a tariff without one
     */
    PriceSpace box(Run run) {
        Instance instance = extremes.instance();
        PriceSpace box = TariffBounds.of(extremes, run);
        for (int tariff = 0; tariff < instance.tariffs(); tariff++) {
            if (Double.isInfinite(box.upper()[tariff])) {
                throw new IllegalArgumentException(
                        "the tariff of " + Diagnosis.arc(instance.network(), instance.arcOfTariff(tariff))
                                + " needs a max: with shared capacities, no limit can be derived for it");
            }
        }
        return box;
    }

    /** Returns a limit on the revenue, in the network's units. */
    double bound(PriceSpace box, Budget budget) {
        Instance instance = extremes.instance();
        double limit = freeTogether.isEmpty()
                ? RevenueBound.between(instance, extremes.free(), extremes.dearest(), instance.maxTariffs())
                : SharedRouter.of(instance)
                        .route(box.upper(), budget)
                        .map(dearest -> RevenueBound.between(instance, freeTogether.get(), dearest, box.upper()))
                        .orElse(Double.POSITIVE_INFINITY);
        return Math.min(limit, RevenueBound.whenFull(instance, box)) * instance.revenueUnit();
    }
}
