package org.dcbilevel.telecom.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Node;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.internal.random.Draws;
import org.dcbilevel.telecom.internal.random.Ends;

/**
 * An immutable recipe for random networks. Every link is a pair of opposite arcs, and the leader's cost half as much
 * as they otherwise would. A spanning tree stays with the competitors and has no capacities, so that every network
 * has a finite optimum.
 */
public final class NetworkGenerator {
    /** The most nodes. With four arcs to a node, these fit a network. */
    public static final int MAX_NODES = 120_000;

    private static final int DEFAULT_DEMANDS = 50;
    private static final double DEFAULT_LEADER_SHARE = 0.2;
    private static final double LEADER_DISCOUNT = 0.5;
    private static final int LOWEST_CAPACITY = 10;
    private static final double STEPS_PER_UNIT = 1000;

    private final Shape shape;
    private final int demands;
    private final double leaderShare;
    private final TariffRange tariffs;
    private final boolean capacities;

    private record Shape(int nodes, Function<Draws, GeometricGraph> layout) {
        long pairs() {
            return nodes * (nodes - 1L);
        }
    }

    private NetworkGenerator(Shape shape, int demands, double leaderShare, TariffRange tariffs, boolean capacities) {
        this.shape = shape;
        this.demands = demands;
        this.leaderShare = leaderShare;
        this.tariffs = tariffs;
        this.capacities = capacities;
    }

    /** Returns the recipe for a rectangular grid with random costs from 5 to 35. */
    public static NetworkGenerator grid(int rows, int columns) {
        if (rows < 1 || columns < 1) {
            throw new IllegalArgumentException("a grid needs at least 1 row and 1 column: " + rows + " by " + columns);
        }
        return of((long) rows * columns, draws -> GeometricGraph.grid(rows, columns, draws));
    }

    /** Returns the recipe for random points in a square, each linked to its neighbours at the cost of the distance. */
    public static NetworkGenerator geometric(int nodes) {
        return of(nodes, draws -> GabrielGraph.layout(nodes, draws));
    }

    private static NetworkGenerator of(long nodes, Function<Draws, GeometricGraph> layout) {
        if (nodes < 2 || nodes > MAX_NODES) {
            throw new IllegalArgumentException("the number of nodes must be from 2 to " + MAX_NODES + ": " + nodes);
        }
        Shape shape = new Shape((int) nodes, layout);
        int demands = (int) Math.min(DEFAULT_DEMANDS, shape.pairs());
        return new NetworkGenerator(
                shape, demands, DEFAULT_LEADER_SHARE, new TariffRange(0, Double.POSITIVE_INFINITY), false);
    }

    /** Sets how many demands there are, each between its own pair of nodes. The default is 50, or all pairs. */
    public NetworkGenerator withDemands(int count) {
        long most = Math.min(Network.MAX_DEMANDS, shape.pairs());
        if (count < 0 || count > most) {
            throw new IllegalArgumentException("the number of demands must be from 0 to " + most + ": " + count);
        }
        return new NetworkGenerator(shape, count, leaderShare, tariffs, capacities);
    }

    /** Sets the leader's share of the links, 0.2 by default. The spanning tree limits it to about a half. */
    public NetworkGenerator withLeaderShare(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new IllegalArgumentException("the leader's share must be from 0 to 1: " + share);
        }
        return new NetworkGenerator(shape, demands, share, tariffs, capacities);
    }

    /** Sets the range of every tariff, by default from 0 without limit. */
    public NetworkGenerator withTariffs(TariffRange range) {
        return new NetworkGenerator(shape, demands, leaderShare, range, capacities);
    }

    /** Sets whether each link outside the spanning tree limits every demand to a random volume from 10 to 100. */
    public NetworkGenerator withCapacities(boolean limited) {
        return new NetworkGenerator(shape, demands, leaderShare, tariffs, limited);
    }

    /** Returns the network of a seed. Its nodes are named from 1, and its volumes lie from 1 to 100. */
    public Network generate(long seed) {
        Draws draws = new Draws(seed);
        GeometricGraph layout = shape.layout().apply(draws);
        Network.Builder network = Network.builder();
        List<String> names = new ArrayList<>();
        for (Node.Position position : layout.positions()) {
            String name = Integer.toString(names.size() + 1);
            names.add(name);
            network.node(Node.of(name).at(rounded(position.x()), rounded(position.y())));
        }
        addArcs(network, layout, names, draws);
        Set<Ends> pairs = new HashSet<>();
        while (pairs.size() < demands) {
            Ends ends = new Ends(draws.index(shape.nodes()), draws.index(shape.nodes()));
            if (ends.from() != ends.to() && pairs.add(ends)) {
                network.demand(Demand.of(names.get(ends.from()), names.get(ends.to()), draws.volume()));
            }
        }
        return network.build();
    }

    private void addArcs(Network.Builder network, GeometricGraph layout, List<String> names, Draws draws) {
        List<Ends> links = layout.links();
        List<Integer> spare = draws.forest(shape.nodes(), links).spare();
        BitSet owned = new BitSet();
        spare.stream().limit(Math.round(leaderShare * links.size())).forEach(owned::set);
        double[] limits = new double[links.size()];
        Arrays.fill(limits, Double.POSITIVE_INFINITY);
        for (int link : spare) {
            // Drawn in any case, so that a seed gives the same demands with and without capacities.
            int limit = LOWEST_CAPACITY + draws.index(Draws.MAX_VOLUME - LOWEST_CAPACITY + 1);
            limits[link] = capacities ? limit : Double.POSITIVE_INFINITY;
        }
        for (int link = 0; link < links.size(); link++) {
            double cost = rounded(layout.costs().get(link) * (owned.get(link) ? LEADER_DISCOUNT : 1));
            Optional<TariffRange> tariff = owned.get(link) ? Optional.of(tariffs) : Optional.empty();
            String from = names.get(links.get(link).from());
            String to = names.get(links.get(link).to());
            network.arc(new Arc(from, to, cost, limits[link], Double.POSITIVE_INFINITY, tariff, Optional.empty()));
            network.arc(new Arc(to, from, cost, limits[link], Double.POSITIVE_INFINITY, tariff, Optional.empty()));
        }
    }

    private static double rounded(double value) {
        return Math.rint(value * STEPS_PER_UNIT) / STEPS_PER_UNIT;
    }
}
