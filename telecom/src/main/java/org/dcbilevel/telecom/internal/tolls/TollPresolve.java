package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.internal.equilibrium.Assignment;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.equilibrium.PowerCosts;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Diagnosis;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.CaptiveDemand;

/**
 * What two equilibria show before any search: the size of the tariffs that matter, and a bound. The first is at the lowest
 * tariffs. The second is at the highest for revenue, and the system optimum for total cost. For one caller at a time.
 */
public final class TollPresolve {
    private static final double ROUGH_GAP = 1e-4;

    /** The gap of the system optimum, which is what its bound gives away. */
    private static final double BOUND_GAP = 1e-11;

    /** What a sum may be off by, as a part of its terms. */
    private static final double ROUNDING = 1e-13;

    private final Links links;
    private final Instance instance;
    private final boolean revenue;
    private final Assignment lowest;
    private final Assignment other;
    private final TollProblem problem;

    /** Takes the links of an instance without a {@link #diagnose diagnosis}. */
    public TollPresolve(Links links, TieRule ties, Run run) {
        this.links = links;
        instance = links.instance();
        revenue = instance.objective() == Objective.REVENUE;
        PowerCosts low = PowerCosts.of(links, instance.costs(), instance.space().lower());
        PowerCosts high =
                PowerCosts.of(links, instance.costs(), instance.space().upper());
        lowest = new Assignment(links, run.options().threads());
        lowest.solve(low, ROUGH_GAP, run.budget());
        other = new Assignment(links, run.options().threads());
        other.solve(revenue ? high : PowerCosts.marginal(links), ROUGH_GAP, run.budget());
        double tolled = instance.network().leaderArcs().stream()
                .mapToDouble(arc -> lowest.traffic()[arc])
                .sum();
        double volume = instance.meanVolume() * instance.demands();
        // What a tolled trip can be made to pay, or what a trip costs the others.
        double scale = revenue
                ? 2 * (high.potential(other.traffic()) - low.potential(lowest.traffic())) / tolled
                : IntStream.range(0, links.arcs())
                                .mapToDouble(arc -> external(arc) * other.traffic()[arc])
                                .sum()
                        / volume;
        double usual = firstPositive(scale, lowest.leastCost() / volume);
        problem = new TollProblem(
                links,
                instance.space(),
                ties,
                firstPositive(Arrays.stream(instance.space().decisions())
                        .mapToDouble(i -> Math.min(usual, instance.space().width(i)))
                        .average()
                        .orElse(usual)),
                firstPositive(tolled / instance.network().leaderArcs().size(), volume));
    }

    private static double firstPositive(double... values) {
        return Arrays.stream(values)
                .filter(value -> value > 0 && Double.isFinite(value))
                .findFirst()
                .orElse(1);
    }

    /** Returns why there is no optimum. Congestion closes no arc, so the graph alone decides that. */
    public static Optional<Diagnosis> diagnose(Links links) {
        Instance instance = links.instance();
        if (instance.allowed().diagnosis().isPresent()) {
            return instance.allowed().diagnosis();
        }
        OptionalInt blocked = links.firstWithoutPath(instance.costs());
        if (blocked.isPresent()) {
            return Optional.of(Diagnosis.blocked(instance.network(), blocked.getAsInt()));
        }
        double[] upper = instance.space().upper();
        if (instance.objective() == Objective.TOTAL_COST || Arrays.stream(upper).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        return links.firstWithoutPath(instance.lengths(upper)).stream()
                .mapToObj(demand -> CaptiveDemand.diagnose(instance, demand))
                .findAny();
    }

    /** Returns the problem for a search. */
    public TollProblem problem() {
        return problem;
    }

    /** Returns a proved limit on the value that a search maximises, given the best so far. Call it once. */
    public double bound(DoubleSupplier best, Budget budget) {
        if (revenue) {
            return new WardropBound(links, other, lowest).find(best, budget);
        }
        other.solve(PowerCosts.marginal(links), BOUND_GAP, budget);
        // The total cost is convex, so its tangent at any routing is below it.
        double total = links.totalCost(instance.costs(), other.traffic());
        return -Math.max(0, total - other.excess() - ROUNDING * other.leastCost()) * instance.revenueUnit();
    }

    /** Returns what a unit costs the others in the system optimum, by tariff. On all arcs, these tariffs would bring it about. */
    public Optional<double[]> marginalTariffs() {
        return revenue
                ? Optional.empty()
                : Optional.of(IntStream.range(0, instance.tariffs())
                        .mapToDouble(i -> instance.isPrice(i) ? 0 : external(instance.arcOfTariff(i)))
                        .toArray());
    }

    private double external(int arc) {
        return links.power(arc) * links.delay(arc, other.traffic()[arc]);
    }
}
