package org.dcbilevel.telecom.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.Rule;

/**
 * Converts between a network's prices and its tariffs, in its own units. A price that is alone on some arcs is read off
 * there, as the median if they disagree. A tariff that is NaN is unknown, and says nothing.
 * The others come from an LP that minimises how far the sums, and far behind them the limits and rules, are missed.
 */
public final class PriceFit {
    /** Fewer digits than a double has, which leaves the rounding errors of a few operations out. */
    private static final MathContext CLEAN = new MathContext(15);

    /** What missing a limit or a rule weighs against missing a tariff. */
    private static final double RULE_WEIGHT = 1e-5;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Network network;
    private final Map<Integer, Double> tariffOfArc = new HashMap<>();
    private final Map<String, Double> known = new HashMap<>();
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final LinearProgram.Builder program = LinearProgram.builder();

    private PriceFit(Network network, List<Double> tariffs) {
        this.network = network;
        Map<String, List<Double>> readings = new HashMap<>();
        for (int i = 0; i < tariffs.size(); i++) {
            int arc = network.leaderArcs().get(i);
            double tariff = tariffs.get(i);
            tariffOfArc.put(arc, tariff);
            if (network.pricesOf(arc).size() == 1 && !Double.isNaN(tariff)) {
                network.pricesOf(arc)
                        .forEach((name, weight) -> readings.computeIfAbsent(name, any -> new ArrayList<>())
                                .add(tariff / weight));
            }
        }
        readings.forEach((name, values) -> {
            Collections.sort(values);
            known.put(name, clean(values.get((values.size() - 1) / 2)));
        });
    }

    /** Returns the prices that come nearest to making some tariffs, in the network's order. */
    public static List<Double> of(Network network, List<Double> tariffs) {
        return network.prices().isEmpty() ? List.of() : new PriceFit(network, tariffs).solve();
    }

    /** Returns tariffs in which each unknown one is made of its prices, if all of those stand in known tariffs. */
    public static List<Double> completed(Network network, List<Double> tariffs) {
        List<Integer> arcs = network.leaderArcs();
        if (tariffs.stream().noneMatch(tariff -> tariff.isNaN())) {
            return tariffs;
        }
        Set<String> shown = IntStream.range(0, arcs.size())
                .filter(i -> !tariffs.get(i).isNaN())
                .mapToObj(i -> network.pricesOf(arcs.get(i)).keySet())
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
        Map<String, Double> prices = new HashMap<>();
        of(network, tariffs)
                .forEach(value -> prices.put(network.prices().get(prices.size()).name(), value));
        return IntStream.range(0, arcs.size())
                .mapToObj(i -> {
                    Map<String, Double> weights = network.pricesOf(arcs.get(i));
                    return tariffs.get(i).isNaN() && !weights.isEmpty() && shown.containsAll(weights.keySet())
                            ? tariff(weights, name -> Objects.requireNonNull(prices.get(name)))
                            : tariffs.get(i);
                })
                .toList();
    }

    /** Returns a weighted sum of prices. It is formed in decimal, so 3 km at 0.1 cost what prints as 0.3. */
    public static double tariff(Map<String, Double> weights, ToDoubleFunction<String> prices) {
        return weights.entrySet().stream()
                .map(term -> BigDecimal.valueOf(term.getValue())
                        .multiply(BigDecimal.valueOf(prices.applyAsDouble(term.getKey()))))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .doubleValue();
    }

    /** Returns a number without the rounding errors of a few operations. */
    public static double clean(double value) {
        return Double.isFinite(value) ? new BigDecimal(value).round(CLEAN).doubleValue() : value;
    }

    private List<Double> solve() {
        List<Price> open = network.prices().stream()
                .filter(price -> !known.containsKey(price.name()))
                .toList();
        if (!open.isEmpty()) {
            open.forEach(price -> columns.put(price.name(), program.addColumn(0, INFINITY, 0)));
            open.forEach(price -> addRow(Map.of(price.name(), 1.0), price.min(), price.max(), RULE_WEIGHT));
            network.leaderArcs().forEach(arc -> addRow(network.pricesOf(arc), tariff(arc), tariff(arc), 1));
            for (Rule rule : network.rules()) {
                double given = rule.arcs().entrySet().stream()
                        .mapToDouble(term -> term.getValue() * tariff(term.getKey()))
                        .sum();
                addRow(rule.prices(), rule.min() - given, rule.max() - given, RULE_WEIGHT);
            }
            LpResult result = SimplexSolver.solve(program.build());
            if (result.objective().isPresent()) {
                columns.forEach((name, column) -> known.put(name, clean(Math.max(0, result.value(column)))));
            }
        }
        return network.prices().stream()
                .map(price -> known.getOrDefault(price.name(), price.min()))
                .toList();
    }

    private double tariff(int arc) {
        return Objects.requireNonNull(tariffOfArc.get(arc));
    }

    /** Adds a row that may be missed at a cost, unless all its prices are known. */
    private void addRow(Map<String, Double> weights, double min, double max, double cost) {
        if (Double.isNaN(min) || weights.keySet().stream().noneMatch(columns::containsKey)) {
            return;
        }
        double given = tariff(weights, name -> known.getOrDefault(name, 0.0));
        int row = program.addRow(min - given, max - given);
        weights.forEach((name, weight) -> {
            Integer column = columns.get(name);
            if (column != null) {
                program.addCoefficient(row, column, weight);
            }
        });
        program.addCoefficient(row, program.addColumn(0, INFINITY, cost), 1);
        program.addCoefficient(row, program.addColumn(0, INFINITY, cost), -1);
    }
}
