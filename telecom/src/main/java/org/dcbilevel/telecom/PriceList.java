package org.dcbilevel.telecom;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceFit;
import org.dcbilevel.telecom.internal.model.PriceStep;

/** Tariffs with the prices that they are made of, held against the rules of their network. Immutable. */
public final class PriceList {
    /**
     * Where a rule stands.
     *
     * @param rule the index of the rule, from 0
     * @param value its weighted sum
     * @param atMin whether the sum is at the lower limit, or so near that the limit stops a price's next step
     * @param atMax the same for the upper limit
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
    private final Map<String, Integer> decisionOfPrice = new HashMap<>();

    private final OptionalDouble step;

    private PriceList(Network network, List<Double> tariffs, List<Double> values, OptionalDouble step) {
        this.step = step;
        this.network = network;
        this.tariffs = List.copyOf(tariffs);
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < values.size(); i++) {
            named.put(network.prices().get(i).name(), values.get(i));
            decisionOfPrice.put(network.prices().get(i).name(), tariffs.size() + i);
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
        return new PriceList(network, tariffs, PriceFit.of(network, tariffs), OptionalDouble.empty());
    }

    /** Takes one tariff for each leader arc, and the prices in the network's order. */
    public static PriceList of(Network network, List<Double> tariffs, List<Double> prices) {
        check(network, tariffs);
        if (prices.size() != network.prices().size()) {
            throw new IllegalArgumentException(
                    prices.size() + " values for " + network.prices().size() + " prices");
        }
        return new PriceList(network, tariffs, prices, OptionalDouble.empty());
    }

    /** Returns this list held against a price step too, if there is one. */
    public PriceList withStep(OptionalDouble size) {
        return new PriceList(network, tariffs, List.copyOf(prices.values()), size);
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

    /** Returns the indices of the arcs whose tariff lies outside their range. */
    public List<Integer> arcsOutsideLimits() {
        return network.leaderArcs().stream()
                .filter(arc -> {
                    TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
                    return Math.max(range.min() - tariff(arc), tariff(arc) - range.max())
                            > Tolerances.roundingError(tariff(arc));
                })
                .toList();
    }

    /** Returns whether the list keeps the rules, the ranges and the step. */
    public boolean isAllowed() {
        return keepsRules() && arcsOutsideLimits().isEmpty() && offStep().isEmpty();
    }

    /** Returns in words all that keeps the list from being {@link #isAllowed allowed}. */
    public List<String> violations() {
        return Stream.of(
                        arcsOutsideLimits().stream()
                                .map(arc -> "the tariff is outside its limits on " + Names.arc(network, arc)),
                        pricesOutsideLimits().stream()
                                .map(name -> "the price " + Words.quote(name) + " is outside its limits"),
                        arcsOffPrices().stream()
                                .map(arc ->
                                        "the tariff of " + Names.arc(network, arc) + " is not what its prices make"),
                        rules().stream()
                                .filter(RuleCheck::broken)
                                .map(check ->
                                        Names.rule(network, network.rules().get(check.rule()), check.rule())
                                                + " is broken"),
                        offStep().stream()
                                .map(decision -> Names.tariff(network, decision) + " is no multiple of the step"))
                .flatMap(part -> part)
                .toList();
    }

    /**
     * Returns the other rules that bind and limit the same prices in the same proportions, as those of a link's two
     * directions do if both charge one price. Loosening a rule without its twins earns nothing.
     *
     * @return the ratio of each twin's weights to the rule's, by the twin's index
     */
    public Map<Integer, Double> twins(int rule) {
        SortedMap<Integer, Double> own = weights(rule);
        Map<Integer, Double> twins = new TreeMap<>();
        for (int other = 0; other < network.rules().size() && !own.isEmpty(); other++) {
            SortedMap<Integer, Double> theirs = weights(other);
            if (other != rule
                    && theirs.keySet().equals(own.keySet())
                    && check(other).binds()) {
                double ratio = theirs.getOrDefault(own.firstKey(), 0.0) / own.getOrDefault(own.firstKey(), 1.0);
                if (own.entrySet().stream()
                        .allMatch(term -> Math.abs(ratio * term.getValue() - theirs.getOrDefault(term.getKey(), 0.0))
                                <= Tolerances.roundingError(ratio * term.getValue()))) {
                    twins.put(other, ratio);
                }
            }
        }
        return Collections.unmodifiableMap(twins);
    }

    /** A decision is a tariff that is made of no prices, or a price. The prices are numbered after the tariffs. */
    private double decision(int index) {
        return index < tariffs.size()
                ? tariffs.get(index)
                : price(network.prices().get(index - tariffs.size()).name());
    }

    private List<Integer> offStep() {
        return IntStream.range(0, step.isEmpty() ? 0 : tariffs.size() + prices.size())
                .filter(i -> i >= tariffs.size()
                        || network.pricesOf(network.leaderArcs().get(i)).isEmpty())
                .filter(i -> !new PriceStep(step.getAsDouble()).divides(decision(i)))
                .boxed()
                .toList();
    }

    /** Returns a rule's weights by decision. */
    private SortedMap<Integer, Double> weights(int index) {
        Rule rule = network.rules().get(index);
        SortedMap<Integer, Double> weights = new TreeMap<>();
        BiConsumer<String, Double> add =
                (name, weight) -> weights.merge(Objects.requireNonNull(decisionOfPrice.get(name)), weight, Double::sum);
        rule.prices().forEach(add);
        rule.arcs().forEach((arc, weight) -> {
            network.pricesOf(arc).forEach((name, own) -> add.accept(name, weight * own));
            if (network.pricesOf(arc).isEmpty()) {
                weights.put(Collections.binarySearch(network.leaderArcs(), arc), weight);
            }
        });
        weights.values().removeIf(weight -> weight == 0);
        return weights;
    }

    /** Returns the most that one step of one decision, within its own range, moves a rule's sum in a direction. */
    private double stride(int rule, int direction) {
        return step.isEmpty()
                ? 0
                : weights(rule).entrySet().stream()
                        .filter(term ->
                                canMove(term.getKey(), Math.copySign(step.getAsDouble(), direction * term.getValue())))
                        .mapToDouble(term -> step.getAsDouble() * Math.abs(term.getValue()))
                        .max()
                        .orElse(0);
    }

    private boolean canMove(int decision, double move) {
        TariffRange range;
        if (decision < tariffs.size()) {
            range = network.arcs()
                    .get(network.leaderArcs().get(decision))
                    .tariff()
                    .orElseThrow();
        } else {
            Price price = network.prices().get(decision - tariffs.size());
            range = new TariffRange(price.min(), price.max());
        }
        double next = decision(decision) + move;
        return Math.max(range.min() - next, next - range.max()) <= Tolerances.allowedError(move);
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
        boolean broken = Math.max(rule.min() - value, value - rule.max()) > error;
        return new RuleCheck(
                index,
                value,
                Math.abs(value - rule.min()) <= BINDING * error
                        || (!broken && value - stride(index, -1) < rule.min() - error),
                Math.abs(value - rule.max()) <= BINDING * error
                        || (!broken && value + stride(index, 1) > rule.max() + error),
                broken);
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
