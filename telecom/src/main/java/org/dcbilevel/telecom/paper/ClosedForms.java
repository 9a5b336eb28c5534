package org.dcbilevel.telecom.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.Route;

/** The blocks without an LP: by arc for x and v, and by demand for y and u. They need μ of at least 1. For one thread. */
final class ClosedForms implements Blocks {
    /** The share of a capacity below which a flow counts as none, and by which one may fall short and count as full. */
    private static final double NEGLIGIBLE = Tolerances.roundingError(1);

    private final Domain domain;
    private final Instance instance;
    private final Router router;
    private final ShortestPaths paths;

    ClosedForms(Domain domain) {
        this.domain = domain;
        instance = domain.instance();
        router = new Router(instance);
        paths = new ShortestPaths(instance.graph());
    }

    @Override
    public Optional<PenaltyPoint> tariffsAndPrices(PenaltyPoint point, double penalty) {
        double[] traffic = point.traffic();
        double[] x = new double[traffic.length];
        Arrays.setAll(x, a -> bestTariff(a, (1 - 1 / penalty) * traffic[a], point.u()));
        return Optional.of(DomainRows.withLeastPrices(domain, x, point.y(), point.u()));
    }

    /**
     * Returns the lowest x that minimises slope·x + Σ capacity·max(0, rent - x). Going down from the highest rent, that
     * is the first one below which the capacities outweigh the slope.
     */
    private double bestTariff(int tariff, double slope, double[] u) {
        ToDoubleFunction<Domain.Link> rent = link -> u[link.tail()] - u[link.head()] - link.cost();
        double lower = domain.box().lower()[tariff];
        List<Domain.Link> links = new ArrayList<>();
        for (int l : domain.linksOf(tariff)) {
            links.add(domain.link(l));
        }
        links.sort(Comparator.comparingDouble(rent).reversed());
        double capacity = 0;
        for (Domain.Link link : links) {
            capacity += link.capacity();
            if (capacity > slope) {
                return Math.max(lower, Math.min(domain.box().upper()[tariff], rent.applyAsDouble(link)));
            }
        }
        return lower;
    }

    @Override
    public Optional<PenaltyPoint> flows(PenaltyPoint point, double penalty) {
        return Optional.of(
                new PenaltyPoint(domain, point.x(), route(point.x(), 1 - 1 / penalty), point.u(), point.v()));
    }

    private double[] route(double[] x, double discount) {
        double[] tariffs = new double[x.length];
        Arrays.setAll(tariffs, a -> discount * x[a] / domain.costFactor());
        double[] lengths = instance.lengths(tariffs);
        double[] byArc = new double[lengths.length];
        double[] y = new double[domain.links()];
        for (int demand = 0; demand < instance.demands(); demand++) {
            Route route = router.route(demand, lengths);
            Arrays.fill(byArc, 0);
            for (int i = 0; i < route.arcs().length; i++) {
                byArc[route.arcs()[i]] = domain.volumeFactor() * route.volumes()[i];
            }
            for (int l = domain.firstLink(demand); l < domain.firstLink(demand + 1); l++) {
                y[l] = byArc[domain.link(l).arc()];
            }
        }
        return y;
    }

    @Override
    public Optional<PenaltyPoint> potentials(PenaltyPoint point) {
        double[] lengths = new double[instance.graph().arcs()];
        double[] u = new double[domain.sites()];
        for (int demand = 0; demand < instance.demands(); demand++) {
            Arrays.fill(lengths, Double.POSITIVE_INFINITY);
            for (int l = domain.firstLink(demand); l < domain.firstLink(demand + 1); l++) {
                Domain.Link link = domain.link(l);
                lengths[link.arc()] = link.cost() + link.charge(point.x()) + point.v()[l];
            }
            double[] distance = paths.to(instance.destination(demand), lengths);
            for (int s = domain.firstSite(demand); s < domain.firstSite(demand + 1); s++) {
                u[s] = distance[domain.site(s).node()];
            }
        }
        return Optional.of(new PenaltyPoint(domain, point.x(), point.y(), u, point.v()));
    }

    /** Returns a cheapest flow at these tariffs, with the least non-negative potentials that prove it cheapest. */
    PenaltyPoint responseTo(double[] x) {
        double[] y = route(x, 1);
        double[] u = new double[domain.sites()];
        for (int demand = 0; demand < instance.demands(); demand++) {
            int rounds = domain.firstSite(demand + 1) - domain.firstSite(demand);
            while (rounds > 0 && raisePotentials(demand, x, y, u)) {
                rounds--;
            }
        }
        double[] atDestination = new double[instance.demands()];
        for (int s = 0; s < u.length; s++) {
            if (domain.site(s).isDestination()) {
                atDestination[domain.site(s).demand()] = u[s];
            }
        }
        Arrays.setAll(u, s -> u[s] - atDestination[domain.site(s).demand()]);
        return DomainRows.withLeastPrices(domain, x, y, u);
    }

    /** One round of Bellman and Ford: u falls by at least its length along a used link, and at most along an open one. */
    private boolean raisePotentials(int demand, double[] x, double[] y, double[] u) {
        boolean raised = false;
        for (int l = domain.firstLink(demand); l < domain.firstLink(demand + 1); l++) {
            Domain.Link link = domain.link(l);
            double length = link.cost() + link.charge(x);
            if (y[l] > NEGLIGIBLE * link.capacity() && u[link.tail()] < u[link.head()] + length) {
                u[link.tail()] = u[link.head()] + length;
                raised = true;
            } else if (y[l] < (1 - NEGLIGIBLE) * link.capacity() && u[link.head()] < u[link.tail()] - length) {
                u[link.head()] = u[link.tail()] - length;
                raised = true;
            }
        }
        return raised;
    }
}
