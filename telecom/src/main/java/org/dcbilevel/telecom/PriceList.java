package org.dcbilevel.telecom;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.PriceFit;

/** Tariffs with the prices that they are made of, held against the rules of their network. Immutable. */
public final class PriceList {
    /**
     * Where a rule stands.
     *
     * @param rule the index of the rule, from 0
     * @param value its weighted sum
     * @param atMin whether the sum is at the lower limit
     * @param atMax whether it is at the upper limit
     * @param broken whether it is beyond either
     */
    public record RuleCheck(int rule, double value, boolean atMin, boolean atMax, boolean broken) {
        /** Returns whether the rule holds, with no room on one side. */
        public boolean binds() {
            return atMin || atMax;
        }
    }

    /** A rule binds within this many times the allowed error, which covers the margin that wins ties. */
    private static final double BINDING = 200;

    /** What subtracting an own cost and adding it again may leave, as a part of it. */
    private static final double SUBTRACTION_ERROR = 1e-13;

    private final Network network;
    private final List<Double> tariffs;
    private final Map<String, Double> prices;

    private PriceList(Network network, List<Double> tariffs, List<Double> values) {
        this.network = network;
        this.tariffs = List.copyOf(tariffs);
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < values.size(); i++) {
            named.put(network.prices().get(i).name(), values.get(i));
        }
        prices = Collections.unmodifiableMap(named);
    }

    /**
     * Finds the prices behind some tariffs. Where several fit, it prefers those that keep their limits and the rules.
     * Where none fit, it takes the nearest, and {@link #arcsOffPrices} says so.
     *
     * @param tariffs one for each leader arc
     */
    public static PriceList ofTariffs(Network network, List<Double> tariffs) {
        check(network, tariffs);
        return new PriceList(network, tariffs, PriceFit.of(network, tariffs));
    }

    /** Takes one tariff for each leader arc, and the prices in the network's order. */
    public static PriceList of(Network network, List<Double> tariffs, List<Double> prices) {
        check(network, tariffs);
        if (prices.size() != network.prices().size()) {
            throw new IllegalArgumentException(
                    prices.size() + " values for " + network.prices().size() + " prices");
        }
        return new PriceList(network, tariffs, prices);
    }

    private static void check(Network network, List<Double> tariffs) {
        if (tariffs.size() != network.leaderArcs().size()) {
            throw new IllegalArgumentException(
                    tariffs.size() + " tariffs for " + network.leaderArcs().size() + " leader arcs");
        }
        tariffs.forEach(tariff -> Quantities.finite("tariff", tariff));
    }

    /** Returns the tariffs, one for each leader arc. */
    public List<Double> tariffs() {
        return tariffs;
    }

    /** Returns the prices by name, in the network's order. */
    public Map<String, Double> prices() {
        return prices;
    }

    /** Returns where each rule stands, in the network's order. */
    public List<RuleCheck> rules() {
        return IntStream.range(0, network.rules().size()).mapToObj(this::check).toList();
    }

    /** Returns the indices of the arcs whose tariff is not the sum of their prices. */
    public List<Integer> arcsOffPrices() {
        return network.leaderArcs().stream()
                .filter(arc -> {
                    double sum = PriceFit.tariff(network.pricesOf(arc), this::price);
                    return !network.pricesOf(arc).isEmpty()
                            && Math.abs(sum - tariff(arc)) > Tolerances.allowedError(Math.max(sum, tariff(arc)));
                })
                .toList();
    }

    /** Returns the names of the prices that lie outside their limits. */
    public List<String> pricesOutsideLimits() {
        return network.prices().stream()
                .filter(price -> {
                    double value = price(price.name());
                    return Math.max(price.min() - value, value - price.max()) > Tolerances.allowedError(value);
                })
                .map(Price::name)
                .toList();
    }

    /** Returns whether the tariffs are the sums of prices within their limits, and keep every rule. */
    public boolean keepsRules() {
        return arcsOffPrices().isEmpty()
                && pricesOutsideLimits().isEmpty()
                && rules().stream().noneMatch(RuleCheck::broken);
    }

    private RuleCheck check(int index) {
        Rule rule = network.rules().get(index);
        double[] terms = DoubleStream.concat(
                        rule.prices().entrySet().stream().mapToDouble(term -> term.getValue() * price(term.getKey())),
                        rule.arcs().entrySet().stream().mapToDouble(term -> term.getValue() * tariff(term.getKey())))
                .toArray();
        double value = Arrays.stream(terms).sum();
        double error =
                Tolerances.allowedError(Arrays.stream(terms).map(Math::abs).sum())
                        + (rule.min() == 0 || rule.max() == 0 ? SUBTRACTION_ERROR * ownCosts(rule) : 0);
        return new RuleCheck(
                index,
                value,
                Math.abs(value - rule.min()) <= BINDING * error,
                Math.abs(value - rule.max()) <= BINDING * error,
                Math.max(rule.min() - value, value - rule.max()) > error);
    }

    /** A tariff near 0 has the rounding of its own cost, which the solver subtracts. Only a limit of 0 would not cover it. */
    private double ownCosts(Rule rule) {
        return rule.arcs().entrySet().stream()
                .mapToDouble(term -> Math.abs(term.getValue()) * network.ownCost(term.getKey()))
                .sum();
    }

    private double price(String name) {
        return Objects.requireNonNull(prices.get(name));
    }

    private double tariff(int arc) {
        return tariffs.get(Collections.binarySearch(network.leaderArcs(), arc));
    }
}
