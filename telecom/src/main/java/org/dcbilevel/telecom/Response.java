package org.dcbilevel.telecom;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the client does at given tariffs, and what that earns the leader. Immutable. */
public final class Response {
    private final List<Double> tariffs;
    private final double[] traffic;
    private final double[] lostVolume;
    private final double equilibriumGap;
    private final double revenue;
    private final double profit;
    private final double totalCost;

    /** An equilibrium has millions of flows, which few callers need. */
    private final Supplier<List<Flow>> flowSource;

    private @Nullable List<Flow> flows;

    /** Adds everything up on the network's own numbers. */
    Response(
            Network network,
            List<Double> tariffs,
            double[] traffic,
            double[] lostVolume,
            double equilibriumGap,
            Supplier<List<Flow>> flowSource) {
        this.tariffs = List.copyOf(tariffs);
        this.traffic = traffic;
        this.lostVolume = lostVolume;
        this.equilibriumGap = equilibriumGap;
        this.flowSource = flowSource;
        double cost = 0;
        for (int index = 0; index < traffic.length; index++) {
            Arc arc = network.arcs().get(index);
            cost += traffic[index] * (arc.cost() + arc.delay(traffic[index]));
        }
        for (int demand = 0; demand < lostVolume.length; demand++) {
            cost += network.demands().get(demand).worth(lostVolume[demand]);
        }
        double earned = 0;
        double net = 0;
        for (int i = 0; i < tariffs.size(); i++) {
            int arc = network.leaderArcs().get(i);
            earned += tariffs.get(i) * traffic[arc];
            net += (tariffs.get(i) - network.ownCost(arc)) * traffic[arc];
        }
        revenue = earned;
        profit = net;
        totalCost = cost;
    }

    /** Returns the tariffs, one for each leader arc. */
    public List<Double> tariffs() {
        return tariffs;
    }

    /** Returns the positive flows, by demand and then by arc. Under congestion, other flows may give the same traffic. */
    public synchronized List<Flow> flows() {
        if (flows == null) {
            flows = List.copyOf(flowSource.get());
        }
        return flows;
    }

    /** Returns the total volume on the arc with this index. */
    public double traffic(int arc) {
        return traffic[arc];
    }

    /** Returns how much of the demand with this index stays away because of its maximum price or its choke price. */
    public double lostVolume(int demand) {
        return lostVolume[demand];
    }

    /** Returns what the leader is paid, before its own costs. */
    public double revenue() {
        return revenue;
    }

    /** Returns the revenue less the leader's own costs, which is what a search maximises by default. It may be negative. */
    public double profit() {
        return profit;
    }

    /** Returns the costs and delays that all traffic bears, without the tariffs, plus what the trips not made were worth. */
    public double totalCost() {
        return totalCost;
    }

    /** Returns what the client pays: the {@link #totalCost} and the tariffs. */
    public double followerCost() {
        return totalCost + revenue;
    }

    /**
     * Returns what the traffic pays above its cheapest routes, as a part of what those cost. It is at most 1e-9, and 0 on
     * a network that {@link Network#needsEquilibrium needs no equilibrium}.
     */
    public double equilibriumGap() {
        return equilibriumGap;
    }
}
