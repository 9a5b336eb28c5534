package org.dcbilevel.telecom.internal.formulation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The rows of a demand whose paths are listed. A column for each path replaces the flow on the competitors' arcs, and
 * limits each payment by the cap on that very path, so the LP is both smaller and tighter than one on arcs.
 */
final class PathRows {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final SingleLevel model;
    private final LinearProgram.Builder builder;
    private final List<CandidatePath> paths;
    private final int duality;
    private final IntFunction<String> names;
    private final Map<Integer, Integer> shares = new HashMap<>();

    PathRows(SingleLevel model, LinearProgram.Builder builder, List<CandidatePath> paths, IntFunction<String> names) {
        this.names = names;
        this.model = model;
        this.builder = builder;
        this.paths = paths;
        duality = builder.addRow(0, 0);
    }

    /** Returns the column of the share on each tariff that some path pays. */
    Map<Integer, Integer> add(double volume) {
        int leastCost = builder.addColumn(0, INFINITY, 0);
        builder.addCoefficient(duality, leastCost, -1);
        addChoice(volume);
        Map<Leg, Double> legs = legs();
        if (paths.size() <= legs.size()) {
            paths.forEach(path -> limitByPath(leastCost, path));
        } else {
            limitByLegs(leastCost, legs);
        }
        return shares;
    }

    private void addChoice(double volume) {
        int choice = builder.addRow(1, 1);
        Map<Integer, Use> uses = new HashMap<>();
        for (CandidatePath path : paths) {
            int column = builder.addColumn(0, 1, 0);
            builder.addCoefficient(choice, column, 1)
                    .addCoefficient(duality, column, path.route().cost());
            for (int i = 0; i < path.route().tariffs().length; i++) {
                Use use = uses.computeIfAbsent(path.route().tariffs()[i], tariff -> addUse(tariff, volume));
                builder.addCoefficient(use.sum(), column, -1).addCoefficient(use.cap(), column, -path.caps()[i]);
            }
        }
    }

    private Use addUse(int tariff, double volume) {
        int share = builder.addColumn("y" + names.apply(tariff), 0, 1, 0);
        shares.put(tariff, share);
        int payment = model.addPayment(names.apply(tariff), tariff, share, 1, volume);
        model.integers().add(share);
        builder.addCoefficient(duality, payment, 1);
        return new Use(
                builder.addRow(0, 0, new int[] {share}, new double[] {1}),
                builder.addRow(-INFINITY, 0, new int[] {payment}, new double[] {1}));
    }

    private void limitByPath(int leastCost, CandidatePath path) {
        int row = builder.addRow(-INFINITY, path.route().cost(), new int[] {leastCost}, new double[] {1});
        for (int tariff : path.route().tariffs()) {
            builder.addCoefficient(row, model.tariffColumn(tariff), -1);
        }
    }

    /** Many paths are made of few legs, so potentials at the ends of the leader's arcs say the same in fewer rows. */
    private void limitByLegs(int leastCost, Map<Leg, Double> legs) {
        Map<Integer, Integer> potentials = new HashMap<>(Map.of(Instance.NONE, leastCost));
        Function<Integer, Integer> newPotential = unused -> builder.addColumn(0, INFINITY, 0);
        legs.forEach((leg, cost) -> FlowRows.addDual(
                builder,
                "",
                cost,
                potentials.computeIfAbsent(leg.from(), newPotential),
                leg.to() == Instance.NONE ? Instance.NONE : potentials.computeIfAbsent(leg.to(), newPotential),
                model.tariffColumn(leg.to())));
    }

    private Map<Leg, Double> legs() {
        Map<Leg, Double> legs = new LinkedHashMap<>();
        for (CandidatePath path : paths) {
            int[] tariffs = path.route().tariffs();
            for (int i = 0; i <= tariffs.length; i++) {
                legs.put(
                        new Leg(
                                i == 0 ? Instance.NONE : tariffs[i - 1],
                                i == tariffs.length ? Instance.NONE : tariffs[i]),
                        path.legs()[i]);
            }
        }
        return legs;
    }

    /** The rows that sum the paths over one of the leader's arcs, and their caps on it. */
    private record Use(int sum, int cap) {}

    /** The way from the end of one tariff's arc, or the origin, to the end of the next, or the destination. */
    private record Leg(int from, int to) {}
}
