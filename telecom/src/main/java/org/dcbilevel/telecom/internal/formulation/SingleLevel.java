package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Pair;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.branch.Verifier;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * A part of a network as one LP with side conditions, in the units of its instance. It holds the tariffs x, and for each
 * demand the shares y of its volume on the arcs, its payments t for x·y under McCormick's rows, and its duals. Strong
 * duality ties them together.
 *
 * <p>Its size is linear in the usable arcs or paths. Bui, Gendron and Carvalho (arXiv 2106.03887) compare such
 * formulations, and choose between arcs and paths for each demand, as this one does.
 *
 * <p>A demand that meets no capacity takes one path, so whole shares on the leader's arcs make its payments exact. For
 * the others, complementarity does.
 */
public final class SingleLevel {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** The paths of all demands past which further demands stay on arcs, to bound the memory. */
    private static final int MOST_PATHS = 25_000;

    private static final int MOST_OF_DEMAND = 2_000;

    /** The relative error of a few operations. */
    private static final double ROUNDING = 1e-15;

    private final Instance instance;
    private final PriceSpace space;
    private final LinearProgram.Builder builder =
            LinearProgram.builder().name("tariffs").sense(Sense.MAXIMIZE);

    private final Map<Integer, SharedArc> sharedArcs = new HashMap<>();
    private final List<int[]> shareColumns = new ArrayList<>();
    private final List<Integer> integers = new ArrayList<>();
    private final List<Complementarity> conditions = new ArrayList<>();
    private final double[] elsewhere;
    private final double[] lowest;
    private final double[] highest;
    private final Router router;
    private final ShortestPaths paths;
    private final IndependentPart part;
    private final List<UsableArcs> usableArcs;
    private int pathsLeft;

    /** Begins the model on arcs, in which every row and column has a name. */
    public static SingleLevel onArcs(Instance instance, PriceSpace space, IndependentPart part) {
        return new SingleLevel(instance, space, part, 0);
    }

    /** Begins the model in which demands with few paths choose among those. They have {@link #shareColumns} only on tariffs. */
    public static SingleLevel onPaths(Instance instance, PriceSpace space, IndependentPart part) {
        return new SingleLevel(instance, space, part, MOST_PATHS);
    }

    private SingleLevel(Instance instance, PriceSpace space, IndependentPart part, int pathsLeft) {
        this.instance = instance;
        this.space = space;
        lowest = instance.lengths(space.lower());
        highest = instance.lengths(space.upper());
        // The router knows no shared capacity, and usable arcs leave out the arcs that have none.
        Arrays.setAll(highest, arc -> instance.sharedCapacity(arc) == 0 ? INFINITY : highest[arc]);
        router = new Router(instance);
        paths = new ShortestPaths(instance.graph());
        elsewhere = space.isLinked() ? space.anyPoint() : space.upper();
        space.restrictedTo(part.tariffs(), elsewhere)
                .addTo(builder, i -> "x_" + (instance.arcOfTariff(part.tariffs()[i]) + 1));
        this.part = part;
        usableArcs = part.usableArcs();
        this.pathsLeft = pathsLeft;
    }

    /** Adds demands until the time is up, and returns whether the model is complete. A later call goes on from here. */
    public boolean complete(Budget budget) {
        while (shareColumns.size() < usableArcs.size() && !budget.isOutOfTime()) {
            UsableArcs usable = usableArcs.get(shareColumns.size());
            shareColumns.add(
                    usable.arcs().length == 0
                            ? new int[0]
                            : addOnPaths(usable).orElseGet(() -> new DemandRows(usable).add()));
        }
        return shareColumns.size() == usableArcs.size();
    }

    private Optional<int[]> addOnPaths(UsableArcs usable) {
        if (pathsLeft <= 0 || usable.maySplit(instance)) {
            return Optional.empty();
        }
        return PathEnumeration.of(instance, space, usable, paths, MOST_OF_DEMAND, Budget.unlimited())
                .map(list -> {
                    pathsLeft -= list.size();
                    Map<Integer, Integer> shares = new PathRows(
                                    this,
                                    builder,
                                    list,
                                    tariff -> "_" + (usable.demand() + 1) + "_" + (instance.arcOfTariff(tariff) + 1))
                            .add(instance.volume(usable.demand()));
                    return Arrays.stream(usable.arcs())
                            .map(arc -> shares.getOrDefault(instance.tariffOfArc(arc), Instance.NONE))
                            .toArray();
                });
    }

    /** Loads the complete model for the tree of {@code lp}. */
    public BranchAndCut relaxation(Verifier verifier) {
        List<Pair> pairs = conditions.stream()
                .map(own -> new Pair(own.primal(), own.dual()))
                .toList();
        return BranchAndCut.builder(program(), verifier)
                .pairs(pairs)
                .integers(integers)
                .build(Budget.unlimited());
    }

    LinearProgram program() {
        return builder.build();
    }

    List<Integer> integers() {
        return integers;
    }

    List<Complementarity> conditions() {
        return conditions;
    }

    /** Returns the column of a tariff, or {@link Instance#NONE} if these demands never pay it. */
    public int tariffColumn(int tariff) {
        return Math.max(Instance.NONE, Arrays.binarySearch(part.tariffs(), tariff));
    }

    /** Returns the column of the share on an arc of the demand at some position, or {@link Instance#NONE}. */
    public int shareColumn(int position, int arc) {
        int found = Arrays.binarySearch(usableArcs.get(position).arcs(), arc);
        return found < 0 ? Instance.NONE : shareColumns.get(position)[found];
    }

    /** Returns all tariffs at a point. Those outside the part have allowed values. */
    public double[] tariffsAt(double[] point) {
        double[] tariffs = elsewhere.clone();
        for (int i = 0; i < part.tariffs().length; i++) {
            tariffs[part.tariffs()[i]] = point[i];
        }
        return space.clamp(tariffs);
    }

    /** Returns the volumes at a point of a model on arcs, by the demand's position and the arc. */
    public double[][] flowsAt(double[] point) {
        double[][] flows = new double[usableArcs.size()][instance.graph().arcs()];
        for (int position = 0; position < flows.length; position++) {
            UsableArcs usable = usableArcs.get(position);
            for (int i = 0; i < usable.arcs().length; i++) {
                flows[position][usable.arcs()[i]] = point[shareColumns(position)[i]] * instance.volume(usable.demand());
            }
        }
        return flows;
    }

    /** Returns the columns of the shares on the arcs of the part's demand at this position. */
    int[] shareColumns(int usable) {
        return shareColumns.get(usable);
    }

    /** Adds the column for a tariff times a share of at most this width. Its fourth McCormick row is the caller's. */
    int addPayment(String name, int tariff, int share, double width, double volume) {
        double lower = space.lower()[tariff];
        double upper = space.upper()[tariff];
        int payment = builder.addColumn("t" + name, Math.min(0, lower * width), Math.max(0, upper * width), volume);
        int[] columns = {payment, share, tariffColumn(tariff)};
        if (lower != 0) {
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
        int above = builder.addRow("above" + name, -INFINITY, -capacity * space.lower()[tariff]);
        int below = builder.addRow("below" + name, -capacity * space.upper()[tariff], INFINITY);
        builder.addCoefficient(above, tariffColumn(tariff), -capacity)
                .addCoefficient(below, tariffColumn(tariff), -capacity);
        return new SharedArc(price, load, rent, above, below);
    }

    /** The price of a shared capacity and its rows. The last two are McCormick's for the arc's whole traffic. */
    private record SharedArc(int price, int load, int rent, int above, int below) {}

    /** Adds one demand. */
    private final class DemandRows {
        private final UsableArcs usable;
        private final int demand;
        private final double volume;
        private final boolean shared;
        private final boolean splits;
        private final double dearest;
        private final double[] fromOrigin;
        private final Map<Integer, Integer> potentials = new HashMap<>();
        private final Map<Integer, Integer> balances = new HashMap<>();
        private final int duality;

        DemandRows(UsableArcs usable) {
            this.usable = usable;
            demand = usable.demand();
            volume = instance.volume(demand);
            shared = usable.sharesCapacity(instance);
            splits = usable.maySplit(instance);
            dearest = dearestUnit();
            fromOrigin = paths.from(instance.origin(demand), lowest);
            duality = builder.addRow("duality_" + (demand + 1), 0, 0);
        }

        int[] add() {
            builder.addCoefficient(duality, potential(instance.origin(demand)), -1);
            int[] shares = new int[usable.arcs().length];
            Arrays.setAll(shares, i -> addArc(usable.arcs()[i], usable.caps()[i]));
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

        private int addArc(int arc, double cap) {
            String name = "_" + (demand + 1) + "_" + (arc + 1);
            int tail = instance.graph().tail(arc);
            int head = instance.graph().head(arc);
            double own = instance.capacity(demand, arc);
            double width = Math.min(1, Math.min(own, instance.sharedCapacity(arc)) / volume);
            int share = builder.addColumn("y" + name, 0, width, 0);
            int tariff = instance.tariffOfArc(arc);
            boolean last = head == instance.destination(demand);
            int dual = FlowRows.addDual(
                    builder,
                    "dual" + name,
                    instance.cost(arc),
                    potential(tail),
                    last ? Instance.NONE : potential(head),
                    tariffColumn(tariff));
            FlowRows.addFlow(builder, share, balance(tail), last ? Instance.NONE : balance(head));
            builder.addCoefficient(duality, share, instance.cost(arc));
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
                double limit = Math.max(0, Math.min(highestPotential(tail), instance.cost(arc) + cap) - lowest[arc]);
                int price = builder.addColumn("v" + name, 0, limit, 0);
                FlowRows.addCapacityPrice(builder, dual, price);
                builder.addCoefficient(duality, price, width);
                conditions.add(new Complementarity(
                        "full" + name, Slack.columnUpper(share), width, Slack.columnLower(price), limit));
            }
            int payment = tariff == Instance.NONE
                    ? Instance.NONE
                    : pay(name, tariff, share, width, Math.min(cap, space.upper()[tariff]));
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
            builder.addCoefficient(rows.load(), share, volume);
            FlowRows.addCapacityPrice(builder, dual, rows.price());
            builder.addCoefficient(rows.rent(), rent, volume).addCoefficient(duality, rent, 1);
            // Widths that were rounded down could not add up to the whole rent, which would force the price to 0.
            double most = width * (1 + ROUNDING);
            builder.addRow("rented" + name, -INFINITY, 0, new int[] {rent, rows.price()}, new double[] {1, -most});
            if (payment != Instance.NONE) {
                int tariff = instance.tariffOfArc(arc);
                builder.addCoefficient(rows.above(), payment, volume)
                        .addCoefficient(rows.above(), share, -volume * space.lower()[tariff]);
                builder.addCoefficient(rows.below(), payment, volume)
                        .addCoefficient(rows.below(), share, -volume * space.upper()[tariff]);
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
