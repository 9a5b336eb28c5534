package org.dcbilevel.telecom.internal.heuristic.fast;

import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.graph.Contraction;
import org.dcbilevel.telecom.internal.graph.MinCostFlow;
import org.dcbilevel.telecom.internal.model.AffineRoute;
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
    /** By position among a demand's tariffs: the arc before it. */
    private final int[] previous;

    /**
     * The arcs that A* has not settled, without gaps: the position, the free tariff, the arc's length plus the estimate from its
     * head, the distance to its tail, and the sum of the last two.
     */
    private final int[] open;

    private final int[] openTariffs;
    private final double[] rests;
    private final double[] distances;
    private final double[] keys;

    RegionRouter(RegionProblem problem) {
        this.problem = problem;
        region = problem.region;
        exits = problem.network.exits;
        flow = new MinCostFlow(region.instance);
        arcLengths = region.lengths(region.space.lower());
        tariffs = new int[region.size()];
        shares = new double[region.size()];
        freeLengths = new double[region.size()];
        previous = new int[region.size()];
        open = new int[region.size()];
        openTariffs = new int[region.size()];
        rests = new double[region.size()];
        distances = new double[region.size()];
        keys = new double[region.size()];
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
        double best = Math.min(limit, member.bypass());
        int last = NONE;
        int count = openArcs(member, best);
        // The origin has set the distances already, so the first pass only looks for the nearest arc.
        int nearest = count == 0 ? NONE : relax(count, NONE, Double.POSITIVE_INFINITY, freeLengths, best);
        while (nearest != NONE) {
            int from = open[nearest];
            int tariff = openTariffs[nearest];
            double here = distances[nearest] + freeLengths[tariff];
            count--;
            open[nearest] = open[count];
            openTariffs[nearest] = openTariffs[count];
            rests[nearest] = rests[count];
            distances[nearest] = distances[count];
            keys[nearest] = keys[count];
            if (here + member.exit().length()[from] < best) {
                best = here + member.exit().length()[from];
                last = from;
            }
            nearest = relax(count, from, here, exits[tariff].length(), best);
        }
        readPath(member, last);
        return best < limit;
    }

    /** Opens the arcs that may lie on a path shorter than a limit, and returns their number. */
    private int openArcs(RegionDemand.OnPath member, double limit) {
        int[] usable = member.tariffs();
        double[] around = member.around();
        double[] estimate = member.estimate();
        double[] entry = member.entry().length();
        int count = 0;
        for (int i = 0; i < usable.length; i++) {
            double length = freeLengths[usable[i]];
            previous[i] = NONE;
            open[count] = i;
            openTariffs[count] = usable[i];
            rests[count] = length + estimate[i];
            distances[count] = entry[i];
            keys[count] = entry[i] + rests[count];
            count += around[i] + length < limit ? 1 : 0;
        }
        return count;
    }

    /** Tries the legs from a settled arc to the open ones, and returns the one of least key below a limit. */
    private int relax(int count, int from, double here, double[] legs, double limit) {
        int nearest = NONE;
        double least = limit;
        for (int i = 0; i < count; i++) {
            double there = here + legs[openTariffs[i]];
            if (there < distances[i]) {
                distances[i] = there;
                keys[i] = there + rests[i];
                previous[open[i]] = from;
            }
            if (keys[i] < least) {
                least = keys[i];
                nearest = i;
            }
        }
        return nearest;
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
