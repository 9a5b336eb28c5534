package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Subproblem;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * A part of a network as one LP with side conditions, in the units of its instance. It holds the tariffs x, and for each
 * demand the shares y of its volume on the arcs, its payments t for x·y under McCormick's rows, and its duals. Strong
 * duality ties them together.
 *
 * <p>A demand that meets no capacity takes one path, so whole shares on the leader's arcs make its payments exact. For
 * the others, complementarity does.
 */
public final class SingleLevel {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** The paths of all demands past which further demands stay on arcs, to bound the memory. */
    private static final int MOST_PATHS = 25_000;

    private final Instance instance;
    private final PriceSpace box;
    private final LinearProgram.Builder builder =
            LinearProgram.builder().name("tariffs").sense(Sense.MAXIMIZE);
    private final Map<Integer, Integer> tariffColumns = new HashMap<>();
    private final Map<Integer, SharedArc> sharedArcs = new HashMap<>();
    private final List<int[]> shareColumns = new ArrayList<>();
    private final List<Integer> integers = new ArrayList<>();
    private final List<Complementarity> conditions = new ArrayList<>();
    private final double[] lowest;
    private final double[] highest;
    private final Router router;
    private final ShortestPaths paths;
    private final List<UsableArcs> corridors;
    private int pathsLeft;

    /** Begins the model on arcs, in which every row and column has a name. */
    public static SingleLevel onArcs(Instance instance, PriceSpace box, Subproblem part) {
        return new SingleLevel(instance, box, part, 0);
    }

    /** Begins the model in which demands with few paths choose among those. They have no {@link #shareColumns}. */
    public static SingleLevel onPaths(Instance instance, PriceSpace box, Subproblem part) {
        return new SingleLevel(instance, box, part, MOST_PATHS);
    }

    private SingleLevel(Instance instance, PriceSpace box, Subproblem part, int pathsLeft) {
        this.instance = instance;
        this.box = box;
        lowest = instance.lengths(box.lower());
        highest = instance.lengths(box.upper());
        // The router knows no shared capacity, and corridors leave out the arcs that have none.
        Arrays.setAll(highest, arc -> instance.sharedCapacity(arc) == 0 ? INFINITY : highest[arc]);
        router = new Router(instance);
        paths = new ShortestPaths(instance.graph());
        for (int tariff : part.tariffs()) {
            addTariff(tariff);
        }
        corridors = part.corridors();
        this.pathsLeft = pathsLeft;
    }

    /** Adds demands until the time is up, and returns whether the model is complete. A later call goes on from here. */
    public boolean complete(Budget budget) {
        while (shareColumns.size() < corridors.size() && !budget.isOutOfTime()) {
            UsableArcs corridor = corridors.get(shareColumns.size());
            shareColumns.add(
                    corridor.arcs().length == 0 || addOnPaths(corridor) ? new int[0] : new DemandRows(corridor).add());
        }
        return shareColumns.size() == corridors.size();
    }

    private boolean addOnPaths(UsableArcs corridor) {
        if (pathsLeft <= 0 || corridor.maySplit(instance)) {
            return false;
        }
        Optional<List<CandidatePath>> listed = PathEnumeration.of(instance, box, corridor, paths);
        listed.ifPresent(list -> {
            new PathRows(this, builder, list).add(instance.volume(corridor.demand()));
            pathsLeft -= list.size();
        });
        return listed.isPresent();
    }

    public LinearProgram program() {
        return builder.build();
    }

    public List<Integer> integers() {
        return integers;
    }

    public List<Complementarity> conditions() {
        return conditions;
    }

    public int tariffColumn(int tariff) {
        return Objects.requireNonNull(tariffColumns.get(tariff));
    }

    /** Returns the columns of the shares on the arcs of the part's corridor at this position. */
    public int[] shareColumns(int corridor) {
        return shareColumns.get(corridor);
    }

    private void addTariff(int tariff) {
        String name = "x_" + (instance.arcOfTariff(tariff) + 1);
        tariffColumns.put(tariff, builder.addColumn(name, box.lower()[tariff], box.upper()[tariff], 0));
    }

    /** Adds the column for a tariff times a share of at most this width. Its fourth McCormick row is the caller's. */
    public int addPayment(String name, int tariff, int share, double width, double volume) {
        double lower = box.lower()[tariff];
        double upper = box.upper()[tariff];
        int payment = builder.addColumn("t" + name, 0, upper * width, volume);
        int[] columns = {payment, share, tariffColumn(tariff)};
        if (lower > 0) {
            builder.addRow("least" + name, 0, INFINITY, new int[] {payment, share}, new double[] {1, -lower});
        }
        builder.addRow("above" + name, -INFINITY, -width * lower, columns, new double[] {1, -lower, -width});
        builder.addRow("below" + name, -width * upper, INFINITY, columns, new double[] {1, -upper, -width});
        return payment;
    }

    private SharedArc addSharedArc(int arc) {
        String name = "_" + (arc + 1);
        double capacity = instance.sharedCapacity(arc);
        int price = builder.addColumn("w" + name, 0, INFINITY, 0);
        int load = builder.addRow("load" + name, -INFINITY, capacity);
        conditions.add(
                new Complementarity("full" + name, Slack.rowUpper(load), capacity, Slack.columnLower(price), INFINITY));
        // The rent of the capacity is shared out among the demands on it.
        int rent = builder.addRow("rent" + name, 0, 0);
        builder.addCoefficient(rent, price, -capacity);
        int tariff = instance.tariffOfArc(arc);
        if (tariff == Instance.NONE) {
            return new SharedArc(price, load, rent, Instance.NONE, Instance.NONE);
        }
        int above = builder.addRow("above" + name, -INFINITY, -capacity * box.lower()[tariff]);
        int below = builder.addRow("below" + name, -capacity * box.upper()[tariff], INFINITY);
        builder.addCoefficient(above, tariffColumn(tariff), -capacity)
                .addCoefficient(below, tariffColumn(tariff), -capacity);
        return new SharedArc(price, load, rent, above, below);
    }

    /** The price of a shared capacity and its rows. The last two are McCormick's for the arc's whole traffic. */
    private record SharedArc(int price, int load, int rent, int above, int below) {}

    /** Adds one demand. */
    private final class DemandRows {
        private final UsableArcs corridor;
        private final int demand;
        private final double volume;
        private final boolean shared;
        private final boolean splits;
        private final double dearest;
        private final double[] fromOrigin;
        private final Map<Integer, Integer> potentials = new HashMap<>();
        private final Map<Integer, Integer> balances = new HashMap<>();
        private final int duality;

        DemandRows(UsableArcs corridor) {
            this.corridor = corridor;
            demand = corridor.demand();
            volume = instance.volume(demand);
            shared = corridor.sharesCapacity(instance);
            splits = corridor.maySplit(instance);
            dearest = dearestUnit();
            fromOrigin = paths.from(instance.origin(demand), lowest);
            duality = builder.addRow("duality_" + (demand + 1), 0, 0);
        }

        int[] add() {
            builder.addCoefficient(duality, potential(instance.origin(demand)), -1);
            int[] shares = new int[corridor.arcs().length];
            Arrays.setAll(shares, i -> addArc(corridor.arcs()[i], corridor.rooms()[i]));
            return shares;
        }

        /**
         * Returns the most that the last unit can cost, which limits the potentials. It could take any path that is wide
         * enough for everything. Without shared capacities it could also follow the flow at the highest tariffs, where
         * that differs from its own.
         */
        private double dearestUnit() {
            double[] wide = TariffCaps.wideLengths(instance, demand, highest);
            double limit = paths.between(instance.origin(demand), instance.destination(demand), wide);
            return shared
                    ? limit
                    : Math.min(
                            limit,
                            Arrays.stream(router.route(demand, highest).arcs())
                                    .mapToDouble(arc -> highest[arc])
                                    .sum());
        }

        private int addArc(int arc, double room) {
            String name = "_" + (demand + 1) + "_" + (arc + 1);
            int tail = instance.graph().tail(arc);
            int head = instance.graph().head(arc);
            double own = instance.capacity(demand, arc);
            double width = Math.min(1, Math.min(own, instance.sharedCapacity(arc)) / volume);
            int share = builder.addColumn("y" + name, 0, width, 0);
            int dual = builder.addRow("dual" + name, -INFINITY, instance.cost(arc));
            builder.addCoefficient(duality, share, instance.cost(arc));
            builder.addCoefficient(balance(tail), share, 1).addCoefficient(dual, potential(tail), 1);
            if (head != instance.destination(demand)) {
                builder.addCoefficient(balance(head), share, -1).addCoefficient(dual, potential(head), -1);
            }
            if (splits) {
                conditions.add(new Complementarity(
                        "used" + name,
                        Slack.columnLower(share),
                        width,
                        Slack.rowUpper(dual),
                        Double.isFinite(instance.sharedCapacity(arc))
                                ? INFINITY
                                : highest[arc] + highestPotential(head)));
            }
            if (own < volume && own < instance.sharedCapacity(arc)) {
                double limit = Math.max(0, Math.min(highestPotential(tail), instance.cost(arc) + room) - lowest[arc]);
                int price = builder.addColumn("v" + name, 0, limit, 0);
                builder.addCoefficient(dual, price, -1).addCoefficient(duality, price, width);
                conditions.add(new Complementarity(
                        "full" + name, Slack.columnUpper(share), width, Slack.columnLower(price), limit));
            }
            int tariff = instance.tariffOfArc(arc);
            int payment = Instance.NONE;
            if (tariff != Instance.NONE) {
                builder.addCoefficient(dual, tariffColumn(tariff), -1);
                payment = pay(name, tariff, share, width, Math.min(room, box.upper()[tariff]));
            }
            if (Double.isFinite(instance.sharedCapacity(arc))) {
                shareCapacity(name, arc, share, width, payment, dual);
            }
            return share;
        }

        private int pay(String name, int tariff, int share, double width, double most) {
            int payment = addPayment(name, tariff, share, width, volume);
            builder.addCoefficient(duality, payment, 1);
            builder.addRow("most" + name, -INFINITY, 0, new int[] {payment, share}, new double[] {1, -most});
            if (!splits) {
                integers.add(share);
            }
            return payment;
        }

        private void shareCapacity(String name, int arc, int share, double width, int payment, int dual) {
            SharedArc rows = sharedArcs.computeIfAbsent(arc, SingleLevel.this::addSharedArc);
            int rent = builder.addColumn("r" + name, 0, INFINITY, 0);
            builder.addCoefficient(rows.load(), share, volume).addCoefficient(dual, rows.price(), -1);
            builder.addCoefficient(rows.rent(), rent, volume).addCoefficient(duality, rent, 1);
            builder.addRow("rented" + name, -INFINITY, 0, new int[] {rent, rows.price()}, new double[] {1, -width});
            if (payment != Instance.NONE) {
                int tariff = instance.tariffOfArc(arc);
                builder.addCoefficient(rows.above(), payment, volume)
                        .addCoefficient(rows.above(), share, -volume * box.lower()[tariff]);
                builder.addCoefficient(rows.below(), payment, volume)
                        .addCoefficient(rows.below(), share, -volume * box.upper()[tariff]);
            }
        }

        private int balance(int node) {
            double supply = node == instance.origin(demand) ? 1 : 0;
            return balances.computeIfAbsent(
                    node, unused -> builder.addRow("balance_" + (demand + 1) + "_" + (node + 1), supply, supply));
        }

        private int potential(int node) {
            return potentials.computeIfAbsent(
                    node,
                    unused -> builder.addColumn("u_" + (demand + 1) + "_" + (node + 1), 0, highestPotential(node), 0));
        }

        /** A potential may be taken as the cost of the last unit less its cost up to the node, or 0 if that is more. */
        private double highestPotential(int node) {
            return node == instance.destination(demand) ? 0 : Math.max(0, dearest - fromOrigin[node]);
        }
    }
}
