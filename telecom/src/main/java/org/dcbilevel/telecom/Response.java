package org.dcbilevel.telecom;

import java.util.List;

/** What the client does at given tariffs, and what that earns the leader. Immutable. */
public final class Response {
    private final List<Double> tariffs;
    private final List<Flow> flows;
    private final double[] traffic;
    private final double[] lostVolume;
    private final double revenue;
    private final double profit;
    private final double followerCost;

    /** Adds everything up on the network's own numbers. */
    Response(Network network, List<Double> tariffs, List<Flow> flows, double[] lostVolume) {
        this.tariffs = List.copyOf(tariffs);
        this.flows = List.copyOf(flows);
        this.lostVolume = lostVolume;
        traffic = new double[network.arcs().size()];
        double cost = 0;
        for (Flow flow : flows) {
            traffic[flow.arc()] += flow.volume();
            cost += flow.volume() * network.arcs().get(flow.arc()).cost();
        }
        for (int demand = 0; demand < lostVolume.length; demand++) {
            if (lostVolume[demand] > 0) {
                cost += lostVolume[demand] * network.demands().get(demand).maxPrice();
            }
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
        followerCost = cost + earned;
    }

    /** Returns the tariffs, one for each leader arc. */
    public List<Double> tariffs() {
        return tariffs;
    }

    /** Returns the positive flows, by demand and then by arc. */
    public List<Flow> flows() {
        return flows;
    }

    /** Returns the total volume on the arc with this index. */
    public double traffic(int arc) {
        return traffic[arc];
    }

    /** Returns how much of the demand with this index stays away because of its maximum price. */
    public double lostVolume(int demand) {
        return lostVolume[demand];
    }

    /** Returns what the leader is paid, before its own costs. */
    public double revenue() {
        return revenue;
    }

    /** Returns the revenue less the leader's own costs, which is what a search maximises. It may be negative. */
    public double profit() {
        return profit;
    }

    /** Returns what the client pays, with volume that stays away counted at its maximum price. */
    public double followerCost() {
        return followerCost;
    }
}
