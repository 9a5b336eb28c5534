package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.presolve.Presolve;

/**
 * The paper's problem DC(μ) for a network: maximise Φ = F - μ h over the set D of tariffs x, flows y and the follower's
 * dual variables u and v. It holds D and serves every μ. Immutable.
 */
public final class PenaltyProblem {
    /** The most demands times arcs. Each such pair puts two columns and a row into every linearised problem. */
    public static final long MAX_SIZE = 250_000;

    private final Domain domain;

    private PenaltyProblem(Network network, boolean normalised) {
        checkSupported(network);
        Instance instance = Instance.of(network);
        Presolve presolve = new Presolve(instance, Presolve.untimed());
        if (presolve.diagnosis().isPresent()) {
            throw new IllegalArgumentException("the network is infeasible or its revenue is unbounded");
        }
        domain = new Domain(instance, presolve.space(Presolve.untimed()), normalised);
    }

    /**
     * Returns the problem in the network's own units and tariff ranges. A missing maximum is replaced by a limit that
     * cuts off no revenue.
     *
     * @throws IllegalArgumentException if the network is not {@linkplain #checkSupported supported}, is infeasible or
     *     has unbounded revenue
     */
    public static PenaltyProblem of(Network network) {
        return new PenaltyProblem(network, false);
    }

    /**
     * Like {@link #of}, but in units that make costs and volumes alike in size, and with every maximum lowered to a
     * limit that cuts off no revenue. The split adds tariffs to flows, so its search depends on their units.
     */
    public static PenaltyProblem normalised(Network network) {
        return new PenaltyProblem(network, true);
    }

    /** Throws {@link IllegalArgumentException} for a network with shared capacities or above {@link #MAX_SIZE}. */
    public static void checkSupported(Network network) {
        if (network.hasPriceList()) {
            throw new IllegalArgumentException(
                    "the methods paper and level do not support prices, rules or own costs; use auto");
        }
        if (network.arcs().stream().anyMatch(arc -> Double.isFinite(arc.sharedCapacity()))) {
            throw new IllegalArgumentException(
                    "the methods paper and level do not support shared capacities; use auto");
        }
        long bypasses = network.demands().stream()
                .filter(demand -> Double.isFinite(demand.maxPrice()))
                .count();
        long size = network.demands().size()
                * (Math.max(network.arcs().size(), network.nodes().size()) + bypasses);
        if (size > MAX_SIZE) {
            throw new IllegalArgumentException("the methods paper and level take up to " + MAX_SIZE
                    + " demands times arcs, and this network has " + size + "; use auto");
        }
    }

    /** Returns p, the number of leader arcs. */
    public int tariffCount() {
        return domain.tariffs();
    }

    /** Returns a copy of xmin. */
    public double[] minTariffs() {
        return domain.box().lower().clone();
    }

    /** Returns a copy of xmax, which is finite. */
    public double[] maxTariffs() {
        return domain.box().upper().clone();
    }

    /** Returns Ymax: what the demands can send on each leader arc without going round a cycle. */
    public double[] maxTraffic() {
        return IntStream.range(0, domain.tariffs())
                .mapToDouble(domain::maxTraffic)
                .toArray();
    }

    /** Returns the network's cost that is 1 here. */
    public double costUnit() {
        return domain.costUnit();
    }

    /** Returns the network's revenue that is 1 here. */
    public double revenueUnit() {
        return domain.costUnit() * domain.volumeUnit();
    }

    /** Returns Φ as f - g. Subgradients are in (x, Y) for f, and in the order x, y, u, v of D's variables for g. */
    public DcDecomposition<PenaltyPoint> decomposition(double penalty) {
        return new QuadraticSplit(domain, penalty).ofPoints();
    }

    /** Returns the point with these tariffs, moved into their ranges, and the follower's primal and dual solution. */
    public PenaltyPoint responseTo(double[] tariffs) {
        checkLength("x", tariffs, domain.tariffs());
        return new ClosedForms(domain).responseTo(domain.box().clamp(tariffs));
    }

    /**
     * Returns a point of D, given for each demand its flow and capacity price on every arc and its potential at every
     * node. What lies off a demand's walks from origin to destination is left out. The network must have no maximum
     * prices and no nodes closed to passing traffic, because those add variables.
     *
     * @throws IllegalArgumentException if the point is not in D, saying why
     */
    public PenaltyPoint point(double[] x, double[][] y, double[][] u, double[][] v) {
        Instance instance = domain.instance();
        if (instance.graph().nodes() != instance.network().nodes().size()) {
            throw new IllegalArgumentException("maximum prices and closed nodes add variables; use responseTo");
        }
        checkLength("x", x, domain.tariffs());
        checkShape("y", y, instance.graph().arcs());
        checkShape("u", u, instance.graph().nodes());
        checkShape("v", v, instance.graph().arcs());
        double[] potentials = new double[domain.sites()];
        Arrays.setAll(potentials, s -> {
            Domain.Site site = domain.site(s);
            return u[site.demand()][site.node()] - u[site.demand()][instance.destination(site.demand())];
        });
        PenaltyPoint point = new PenaltyPoint(domain, x.clone(), byLink(y), potentials, byLink(v));
        violation(point).ifPresent(cause -> {
            throw new IllegalArgumentException("the point is not in D: " + cause);
        });
        return point;
    }

    /** Returns a constraint of D that a point breaks, in words, or nothing if the point is in D. */
    public Optional<String> violation(PenaltyPoint point) {
        checkOwn(point);
        for (int a = 0; a < domain.tariffs(); a++) {
            if (!(point.x()[a] >= domain.box().lower()[a]
                    && point.x()[a] <= domain.box().upper()[a])) {
                return Optional.of("tariff " + (a + 1) + " is outside its range");
            }
        }
        double[] sent = new double[domain.sites()];
        double[] received = new double[domain.sites()];
        for (int l = 0; l < domain.links(); l++) {
            Domain.Link link = domain.link(l);
            double flow = point.y()[l];
            sent[link.tail()] += flow;
            received[link.head()] += flow;
            double allowed = point.u()[link.head()] + link.cost() + link.charge(point.x()) + point.v()[l];
            String cause = flow < 0 || exceeds(flow, link.capacity())
                    ? "y is negative or above the capacity"
                    : point.v()[l] < 0
                            ? "v is negative"
                            : exceeds(point.u()[link.tail()], allowed) ? "u falls by more than cost + x + v" : "";
            if (!cause.isEmpty()) {
                return Optional.of(cause + " on arc " + (link.arc() + 1) + " for demand " + (link.demand() + 1));
            }
        }
        for (int s = 0; s < sent.length; s++) {
            Domain.Site site = domain.site(s);
            double out = sent[s] + Math.max(0, -site.supply());
            double in = received[s] + Math.max(0, site.supply());
            if (exceeds(out, in) || exceeds(in, out)) {
                return Optional.of(
                        "y is not conserved at node " + (site.node() + 1) + " for demand " + (site.demand() + 1));
            }
        }
        return Optional.empty();
    }

    Domain domain() {
        return domain;
    }

    void checkOwn(PenaltyPoint point) {
        if (!point.domain().equals(domain)) {
            throw new IllegalArgumentException("the point belongs to another problem");
        }
    }

    private static boolean exceeds(double value, double limit) {
        return value - limit > Tolerances.allowedError(Math.max(1, Math.abs(limit)));
    }

    private double[] byLink(double[][] byDemandAndArc) {
        double[] values = new double[domain.links()];
        Arrays.setAll(
                values,
                l -> byDemandAndArc[domain.link(l).demand()][domain.link(l).arc()]);
        return values;
    }

    private void checkShape(String name, double[][] values, int length) {
        if (values.length != domain.instance().demands()) {
            throw new IllegalArgumentException(name + " has " + values.length + " demands, not "
                    + domain.instance().demands());
        }
        Arrays.stream(values).forEach(row -> checkLength(name, row, length));
    }

    private static void checkLength(String name, double[] values, int length) {
        if (values.length != length) {
            throw new IllegalArgumentException(name + " has " + values.length + " values, not " + length);
        }
        if (!Arrays.stream(values).allMatch(value -> Math.abs(value) <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(
                    name + " has a value that is no number or is above " + Network.MAX_QUANTITY);
        }
    }
}
