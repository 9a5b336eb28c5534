package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dcbilevel.core.Tolerances;

/**
 * Finds the most revenue on a line through a region's tariffs, exactly. Along the line a demand's least cost is concave
 * and piecewise linear. Routing where two known pieces cross either confirms a breakpoint or finds a piece between
 * them, so each breakpoint costs two routings. The best point is at a breakpoint or an end. For one thread.
 */
final class LineSearch {
    /** Breakpoints that are this close are one tie, which every demand breaks for the leader. */
    private static final double SAME = 1e-12;

    /** A route: its cost and its payment for a unit at the line's origin, and the rate at which both rise. */
    private record Piece(double cost, double paid, double slope) {
        double at(double step) {
            return cost + step * slope;
        }
    }

    /** A change of route, with what it adds to the revenue at the line's origin and to its slope. */
    private record Breakpoint(double step, double paid, double slope) {
        boolean gains() {
            return paid + step * slope > 0;
        }

        double order() {
            return gains() ? step - SAME : step + SAME;
        }
    }

    private final RegionProblem problem;
    private final RegionRouter router;
    private final List<Breakpoint> breakpoints = new ArrayList<>();
    private final double[] point;
    private double[] origin = {};
    private double[] direction = {};

    LineSearch(RegionProblem problem) {
        this.problem = problem;
        router = new RegionRouter(problem);
        point = new double[problem.region.size()];
    }

    /** Returns what the region's demands pay at these free tariffs. */
    double revenueAt(double[] tariffs) {
        router.setTariffs(tariffs);
        double revenue = 0;
        for (int demand = 0; demand < problem.volume.length; demand++) {
            router.route(demand, Double.POSITIVE_INFINITY);
            revenue += problem.volume[demand] * router.paid(tariffs);
        }
        return revenue;
    }

    /** Returns the multiple of a direction, between two limits, whose addition to some tariffs earns most. */
    double bestStep(double[] tariffs, double[] along, double least, double most) {
        origin = tariffs;
        direction = along;
        breakpoints.clear();
        double paid = 0;
        double slope = 0;
        for (int demand = 0; demand < problem.volume.length; demand++) {
            Piece first = cheapest(demand, least);
            paid += problem.volume[demand] * first.paid;
            slope += problem.volume[demand] * first.slope;
            addBreakpoints(demand, first, cheapest(demand, most));
        }
        breakpoints.add(new Breakpoint(most, 0, 0));
        breakpoints.sort(Comparator.comparingDouble(Breakpoint::order));
        double best = least;
        double bestRevenue = paid + least * slope;
        for (Breakpoint next : breakpoints) {
            double before = paid + next.step * slope;
            paid += next.paid;
            slope += next.slope;
            double revenue = Math.max(before, paid + next.step * slope);
            if (revenue > bestRevenue) {
                bestRevenue = revenue;
                best = next.step;
            }
        }
        return Math.max(least, Math.min(most, best));
    }

    private void addBreakpoints(int demand, Piece left, Piece right) {
        if (left.slope - right.slope <= SAME) {
            return;
        }
        double step = (right.cost - left.cost) / (left.slope - right.slope);
        Piece middle = cheapest(demand, step);
        if (middle.slope < left.slope
                && middle.slope > right.slope
                && Tolerances.improves(left.at(step), middle.at(step))) {
            addBreakpoints(demand, left, middle);
            addBreakpoints(demand, middle, right);
        } else {
            double volume = problem.volume[demand];
            breakpoints.add(
                    new Breakpoint(step, volume * (right.paid - left.paid), volume * (right.slope - left.slope)));
        }
    }

    private Piece cheapest(int demand, double step) {
        for (int i = 0; i < point.length; i++) {
            point[i] = origin[i] + step * direction[i];
        }
        router.setTariffs(point);
        router.route(demand, Double.POSITIVE_INFINITY);
        double paid = router.paid(origin);
        return new Piece(router.ownCost + paid, paid, router.paid(direction) - router.fixedPaid);
    }
}
