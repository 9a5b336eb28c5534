package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * What a {@link Circulation} means for a single-level model: either the tariffs keep it from paying, or the flows leave it no
 * room. Under pessimistic ties the first is a strict inequality, and on a grid its right-hand side can be rounded; that
 * is what the model itself does not know.
 *
 * @param resisted the tariffs at which the shift saves nothing
 * @param tempting all other tariffs
 * @param obstacles the ways in which the flows can lack room for it
 */
record CirculationDisjunction(Row resisted, Row tempting, List<Obstacle> obstacles) {
    /** Keeps rounding from making a share of exactly one granule look smaller. */
    private static final double ALMOST = 1 - 1e-10;

    /**
     * One way to lack room.
     *
     * @param present the flows that are empty or full there
     * @param absent all other flows that matter, if a closed condition describes them
     */
    record Obstacle(Row present, Optional<Row> absent) {}

    /** Returns nothing for a shift that leaves the model, or whose price no tariff changes. */
    static Optional<CirculationDisjunction> of(
            Circulation shift, Instance instance, Submarket market, Ties ties, OptionalDouble step) {
        if (shift.changes().stream()
                .anyMatch(change -> market.shareColumn(change.position(), change.arc()) == Instance.NONE)) {
            return Optional.empty();
        }
        Map<Integer, Double> paid = new TreeMap<>();
        shift.gainByArc().forEach((arc, gain) -> {
            if (instance.tariffOfArc(arc) != Instance.NONE) {
                paid.put(market.tariffColumn(instance.tariffOfArc(arc)), gain);
            }
        });
        if (paid.isEmpty()) {
            return Optional.empty();
        }
        double least = -shift.cost(instance) / ties.factor();
        double below = least;
        if (step.isPresent() && shift.isCycle()) {
            double steps = Math.ceil(least / step.getAsDouble()
                    - Math.ulp(least / step.getAsDouble()) * shift.changes().size());
            least = steps * step.getAsDouble();
            below = (steps - 1) * step.getAsDouble();
        }
        return Optional.of(new CirculationDisjunction(
                Row.atLeast(paid, least), Row.atMost(paid, below), obstacles(shift, instance, market)));
    }

    private static List<Obstacle> obstacles(Circulation shift, Instance instance, Submarket market) {
        int[] demands = market.demands();
        List<Obstacle> obstacles = new ArrayList<>();
        for (Circulation.Change change : shift.changes()) {
            int demand = demands[change.position()];
            Map<Integer, Double> share = Map.of(market.shareColumn(change.position(), change.arc()), 1.0);
            double width = instance.capacity(demand, change.arc()) / instance.volume(demand);
            Optional<Double> least =
                    Optional.of(market.granule(change.position())).filter(granule -> granule > 0);
            if (change.volume() < 0) {
                obstacles.add(
                        new Obstacle(Row.atMost(share, 0), least.map(granule -> Row.atLeast(share, granule * ALMOST))));
            } else if (width < 1) {
                obstacles.add(new Obstacle(
                        Row.atLeast(share, width), least.map(granule -> Row.atMost(share, width - granule * ALMOST))));
            }
        }
        shift.gainByArc().forEach((arc, gain) -> {
            double capacity = instance.sharedCapacity(arc);
            if (gain > 0 && Double.isFinite(capacity)) {
                Map<Integer, Double> load = new TreeMap<>();
                for (int position = 0; position < demands.length; position++) {
                    if (market.shareColumn(position, arc) != Instance.NONE) {
                        load.put(market.shareColumn(position, arc), instance.volume(demands[position]) / capacity);
                    }
                }
                obstacles.add(new Obstacle(Row.atLeast(load, 1), Optional.empty()));
            }
        });
        return obstacles;
    }

    /** Returns whether the flows of a point have room for the shift, by more than this share of a volume. */
    boolean hasRoom(double[] point, double noise) {
        return obstacles.stream().allMatch(obstacle -> obstacle.present().violation(point) > noise);
    }
}
