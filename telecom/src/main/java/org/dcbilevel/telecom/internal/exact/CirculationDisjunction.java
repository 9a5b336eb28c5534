package org.dcbilevel.telecom.internal.exact;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.formulation.SingleLevel;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * What a {@link Circulation} means for a single-level model: either the tariffs keep it from paying, or the flows leave
 * it no room. Under pessimistic ties the first is a strict inequality, and on a grid its right-hand side can be
 * rounded; that is what the model itself does not know.
 *
 * @param unprofitable the tariffs at which the circulation saves nothing
 * @param profitable all other tariffs
 * @param obstacles the ways in which the flows can lack room for it
 */
record CirculationDisjunction(LinearCondition unprofitable, LinearCondition profitable, List<Obstacle> obstacles) {
    /**
     * One way to lack room.
     *
     * @param present the flows that are empty or full there
     * @param absent all other flows that matter, if a closed condition describes them
     */
    record Obstacle(LinearCondition present, Optional<LinearCondition> absent) {}

    /** Returns whether the flows of a point have room for the circulation, beyond the error of an LP. */
    boolean hasRoom(double[] point) {
        return obstacles.stream()
                .allMatch(obstacle -> obstacle.present().violation(point) > Tolerances.allowedError(1));
    }

    /** Writes disjunctions in the columns of one model on arcs. */
    static final class Factory {
        private final Instance instance;
        private final TieRule ties;

        private final SingleLevel model;
        private final int[] demands;
        private final double[] leastShares;

        Factory(PartFollower follower, SingleLevel model) {
            this.model = model;
            instance = follower.instance;
            ties = follower.ties;

            demands = follower.part.demands();
            leastShares = Arrays.stream(demands)
                    .mapToDouble(demand -> LeastShare.of(instance, demand))
                    .toArray();
        }

        /** Returns nothing for a circulation that leaves the model, or whose price no tariff changes. */
        Optional<CirculationDisjunction> of(Circulation circulation) {
            if (circulation.changes().stream()
                    .anyMatch(change -> model.shareColumn(change.position(), change.arc()) == Instance.NONE)) {
                return Optional.empty();
            }
            Map<Integer, Double> paid = new TreeMap<>();
            circulation.gainByArc().forEach((arc, gain) -> {
                if (instance.tariffOfArc(arc) != Instance.NONE) {
                    paid.put(model.tariffColumn(instance.tariffOfArc(arc)), gain);
                }
            });
            if (paid.isEmpty()) {
                return Optional.empty();
            }
            double least = ties.breakEven(-circulation.cost(instance));
            double below = least;
            if (instance.step().isPresent() && circulation.isCycle()) {
                // The cycle's tariffs sum to a multiple of this, and its margins to that less its own costs.
                double step = commonWeight(circulation) * instance.step().get().size() / instance.costUnit();
                double own = 0;
                double size = Math.abs(least);
                for (Map.Entry<Integer, Double> gain : circulation.gainByArc().entrySet()) {
                    own += gain.getValue() * instance.ownCost(gain.getKey());
                    size += instance.ownCost(gain.getKey());
                }
                double steps = Math.ceil((least + own) / step
                        - Math.ulp(size / step) * circulation.changes().size());
                least = steps * step - own;
                below = (steps - 1) * step - own;
            }
            return Optional.of(new CirculationDisjunction(
                    LinearCondition.atLeast(paid, least), LinearCondition.atMost(paid, below), obstacles(circulation)));
        }

        private double commonWeight(Circulation circulation) {
            return circulation.gainByArc().keySet().stream()
                    .filter(arc -> instance.tariffOfArc(arc) != Instance.NONE)
                    .map(arc -> instance.network().pricesOf(arc).values())
                    .flatMap(weights -> weights.isEmpty() ? Stream.of(1.0) : weights.stream())
                    .map(BigDecimal::valueOf)
                    .reduce(BigDecimal.ZERO, LeastShare::commonDivisor)
                    .doubleValue();
        }

        private List<Obstacle> obstacles(Circulation circulation) {

            List<Obstacle> obstacles = new ArrayList<>();
            for (Circulation.Change change : circulation.changes()) {
                int demand = demands[change.position()];
                Map<Integer, Double> share = Map.of(model.shareColumn(change.position(), change.arc()), 1.0);
                double width = instance.capacity(demand, change.arc()) / instance.volume(demand);
                Optional<Double> least = Optional.of(leastShares[change.position()])
                        .filter(smallest -> smallest > 0)
                        .map(smallest -> smallest - Tolerances.roundingError(smallest));
                if (change.volume() < 0) {
                    obstacles.add(new Obstacle(
                            LinearCondition.atMost(share, 0),
                            least.map(smallest -> LinearCondition.atLeast(share, smallest))));
                } else if (width < 1) {
                    obstacles.add(new Obstacle(
                            LinearCondition.atLeast(share, width),
                            least.map(smallest -> LinearCondition.atMost(share, width - smallest))));
                }
            }
            circulation.gainByArc().forEach((arc, gain) -> {
                double capacity = instance.sharedCapacity(arc);
                if (gain > 0 && Double.isFinite(capacity)) {
                    Map<Integer, Double> load = new TreeMap<>();
                    for (int position = 0; position < demands.length; position++) {
                        if (model.shareColumn(position, arc) != Instance.NONE) {
                            load.put(model.shareColumn(position, arc), instance.volume(demands[position]) / capacity);
                        }
                    }
                    obstacles.add(new Obstacle(LinearCondition.atLeast(load, 1), Optional.empty()));
                }
            });
            return obstacles;
        }
    }
}
