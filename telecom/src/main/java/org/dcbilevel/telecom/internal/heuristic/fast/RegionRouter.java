package org.dcbilevel.telecom.internal.heuristic.fast;

import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.graph.Contraction;
import org.dcbilevel.telecom.internal.graph.MinCostFlow;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * Finds a demand's cheapest route in a region: by A* over the free arcs if one path can carry it, and by a min-cost flow
 * otherwise. A* takes a time quadratic in the free arcs that the demand may use. The fields hold the last route as an
 * {@link AffineRoute} would, for a unit of volume, so that routing allocates nothing. For one thread.
 */
final class RegionRouter {
    private static final int NONE = Instance.NONE;

    /** The free tariffs that the route pays: the first {@link #size} entries. */
    final int[] tariffs;
    /** The part of the volume that pays each of them. */
    final double[] shares;

    int size;
    /** The route's cost without any tariff. */
    double ownCost;
    /** The route's fixed tariffs. */
    double fixedPaid;

    private final RegionProblem problem;
    private final Region region;
    private final Contraction.Legs[] exits;
    private final MinCostFlow flow;
    private final double[] arcLengths;
    private final double[] freeLengths;
    /** By position among a demand's tariffs: the distance to the arc's head, and the arc before it. */
    private final double[] distance;

    private final int[] previous;
    private final int[] open;

    RegionRouter(RegionProblem problem) {
        this.problem = problem;
        region = problem.region;
        exits = problem.network.exits;
        flow = new MinCostFlow(region.instance);
        arcLengths = region.lengths(region.space.lower());
        tariffs = new int[region.size()];
        shares = new double[region.size()];
        freeLengths = new double[region.size()];
        distance = new double[region.size()];
        previous = new int[region.size()];
        open = new int[region.size()];
    }

    void setTariffs(double[] values) {
        double[] lower = region.space.lower();
        for (int i = 0; i < freeLengths.length; i++) {
            freeLengths[i] = region.length(i, values[i] < lower[i] ? lower[i] : values[i]);
            arcLengths[region.arcs[i]] = freeLengths[i];
        }
    }

    /** Routes a demand. It may give up, and return false, if a unit would cost {@code limit} or more. */
    boolean route(int demand, double limit) {
        size = 0;
        RegionDemand member = problem.demands.get(demand);
        return member instanceof RegionDemand.OnPath onPath
                ? findPath(onPath, limit)
                : findFlow(member.demand(), ((RegionDemand.OnFlow) member).estimate());
    }

    /** Returns all that the last route pays at these free tariffs. */
    double paid(double[] values) {
        double paid = fixedPaid;
        for (int i = 0; i < size; i++) {
            paid += shares[i] * values[tariffs[i]];
        }
        return paid;
    }

    private boolean findPath(RegionDemand.OnPath member, double limit) {
        int[] usable = member.tariffs();
        double[] estimate = member.estimate();
        double best = Math.min(limit, member.bypass());
        int last = NONE;
        int openCount = 0;
        int nearest = NONE;
        double nearestKey = best;
        for (int i = 0; i < usable.length; i++) {
            if (member.around()[i] + freeLengths[usable[i]] >= best) {
                continue;
            }
            previous[i] = NONE;
            distance[i] = member.entry().length()[i] + freeLengths[usable[i]];
            if (distance[i] + estimate[i] < nearestKey) {
                nearestKey = distance[i] + estimate[i];
                nearest = openCount;
            }
            open[openCount++] = i;
        }
        while (nearest != NONE) {
            int from = open[nearest];
            open[nearest] = open[--openCount];
            double here = distance[from];
            if (here + member.exit().length()[from] < best) {
                best = here + member.exit().length()[from];
                last = from;
            }
            double[] gap = exits[usable[from]].length();
            nearest = NONE;
            nearestKey = best;
            for (int i = 0; i < openCount; i++) {
                int next = open[i];
                double there = here + gap[usable[next]] + freeLengths[usable[next]];
                if (there < distance[next]) {
                    distance[next] = there;
                    previous[next] = from;
                }
                if (distance[next] + estimate[next] < nearestKey) {
                    nearestKey = distance[next] + estimate[next];
                    nearest = i;
                }
            }
        }
        readPath(member, last);
        return best < limit;
    }

    private void readPath(RegionDemand.OnPath member, int last) {
        double length = last == NONE ? member.bypass() : member.exit().length()[last];
        fixedPaid = last == NONE ? member.bypassPaid() : member.exit().paid()[last];
        for (int at = last; at != NONE; at = previous[at]) {
            int tariff = member.tariffs()[at];
            tariffs[size] = tariff;
            shares[size++] = 1;
            length += region.instance.cost(region.arcs[tariff]);
            if (previous[at] == NONE) {
                length += member.entry().length()[at];
                fixedPaid += member.entry().paid()[at];
            } else {
                length += exits[member.tariffs()[previous[at]]].length()[tariff];
                fixedPaid += exits[member.tariffs()[previous[at]]].paid()[tariff];
            }
        }
        ownCost = length - TieRule.OPTIMISTIC.perceived(fixedPaid);
    }

    private boolean findFlow(int demand, double[] estimate) {
        if (!flow.solve(demand, arcLengths, estimate)) {
            return false;
        }
        ownCost = 0;
        fixedPaid = 0;
        for (int i = 0; i < flow.size(); i++) {
            int arc = flow.arc(i);
            double share = flow.volume(i) / region.instance.volume(demand);
            ownCost += share * region.instance.cost(arc);
            fixedPaid += share * region.fixedOfArc[arc];
            if (region.freeOfArc[arc] != NONE) {
                tariffs[size] = region.freeOfArc[arc];
                shares[size++] = share;
            }
        }
        return true;
    }
}
