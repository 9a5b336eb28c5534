package org.dcbilevel.telecom.io;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.internal.io.NumberReader;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.TableCell;
import org.dcbilevel.telecom.internal.model.Names;
import org.dcbilevel.telecom.internal.model.PriceFit;

/**
 * The common forms of a price list, which it adds to a network as prices and rules. Columns are the labels of the leader's
 * arcs, by heading in any letter case. Immutable: each {@code with} method returns a copy.
 */
public final class PricePlan {
    private static final int MOST_FAULTS = 100;

    private boolean bothWays;
    private Optional<String> zone = Optional.empty();
    private Optional<String> length = Optional.empty();
    private OptionalDouble cap = OptionalDouble.empty();
    private Optional<String> capWeights = Optional.empty();
    private OptionalDouble change = OptionalDouble.empty();

    private PricePlan() {}

    /** Returns the plan that adds nothing. */
    public static PricePlan none() {
        return new PricePlan();
    }

    /** Gives an arc and its opposite the same tariff. Parallel arcs are paired in their order. */
    public PricePlan withSameBothWays() {
        return changed(copy -> copy.bothWays = true);
    }

    /** Gives all arcs with the same text in a column one price. */
    public PricePlan withPriceBy(String column) {
        return changed(copy -> copy.zone = Optional.of(column));
    }

    /** Makes a tariff a rate times the number in a column. There is one rate, or one for each price of {@link #withPriceBy}. */
    public PricePlan withRatePer(String column) {
        return changed(copy -> copy.length = Optional.of(column));
    }

    /** Caps the mean of the tariffs. */
    public PricePlan withAverageCap(double most) {
        return changed(copy -> copy.cap = OptionalDouble.of(limit("the cap on the average", most)));
    }

    /** Weights that mean by a column, such as last year's traffic. */
    public PricePlan withCapWeights(String column) {
        return changed(copy -> copy.capWeights = Optional.of(column));
    }

    /** Keeps each tariff within this fraction of today's. */
    public PricePlan withLargestChange(double fraction) {
        return changed(copy -> copy.change = OptionalDouble.of(limit("the largest change", fraction)));
    }

    private static double limit(String what, double value) {
        if (!(value >= 0 && value <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(what + " must be from 0 to " + Network.MAX_QUANTITY + ": " + value);
        }
        return value;
    }

    /**
     * Returns a network with this plan's prices and rules.
     *
     * @param today today's tariffs by arc index, from which the largest change is measured; other arcs may change freely
     * @throws IllegalArgumentException if a column is missing or unreadable, or an arc has prices already
     */
    public Network applyTo(Network network, Map<Integer, Double> today) {
        if (capWeights.isPresent() && cap.isEmpty()) {
            throw new IllegalArgumentException("the weights of a cap need a cap on the average");
        }
        if (change.isPresent() && today.isEmpty()) {
            throw new IllegalArgumentException("a largest change needs today's tariffs");
        }
        Network.Builder builder = network.toBuilder();
        if (zone.isPresent() || length.isPresent()) {
            addSharedPrices(network, builder);
        }
        if (bothWays) {
            pairDirections(network, builder);
        }
        cap.ifPresent(most -> builder.rule(Rule.onArcs(
                        capWeights
                                .map(column -> "average tariff, weighted by " + column)
                                .orElse("average tariff"),
                        shares(network))
                .atMost(most)));
        change.ifPresent(fraction -> new TreeMap<>(today)
                .forEach((arc, tariff) ->
                        builder.rule(Rule.onArcs("change of " + ends(network, arc, " -> "), Map.of(arc, 1.0))
                                .atLeast(PriceFit.clean(tariff * (1 - fraction)))
                                .atMost(PriceFit.clean(tariff * (1 + fraction))))));
        return builder.build();
    }

    private void addSharedPrices(Network network, Network.Builder builder) {
        List<Integer> arcs = network.leaderArcs();
        Optional<List<String>> zones = zone.map(column -> zones(network, column));
        Optional<List<Double>> lengths = length.map(column -> numbers(network, column));
        Set<String> named = new HashSet<>();
        for (int i = 0; i < arcs.size(); i++) {
            if (!network.pricesOf(arcs.get(i)).isEmpty()) {
                throw new IllegalArgumentException(
                        Names.arc(network, arcs.get(i)) + " has prices already, so it takes no zone or rate");
            }
            double weight = lengths.isPresent() ? lengths.get().get(i) : 1;
            if (!(weight > 0)) {
                throw new IllegalArgumentException(
                        length.orElseThrow() + " of " + Names.arc(network, arcs.get(i)) + " must be positive");
            }
            String name = (zones.isPresent() ? zones.get().get(i) : "rate")
                    + length.map(column -> " per " + column).orElse("");
            if (named.add(name)) {
                builder.price(Price.of(name));
            }
            builder.pricesOf(arcs.get(i), Map.of(name, weight));
        }
    }

    /** Two arcs with tariffs of their own share a price. Where they are made of prices already, a rule holds them equal. */
    private void pairDirections(Network network, Network.Builder builder) {
        Network priced = builder.build();
        Map<List<String>, Deque<Integer>> single = new HashMap<>();
        Set<String> names = priced.prices().stream().map(Price::name).collect(Collectors.toCollection(HashSet::new));
        for (int back : network.leaderArcs()) {
            Arc arc = network.arcs().get(back);
            Integer forth = single.getOrDefault(List.of(arc.to(), arc.from()), new ArrayDeque<>())
                    .poll();
            if (forth == null) {
                single.computeIfAbsent(List.of(arc.from(), arc.to()), ends -> new ArrayDeque<>())
                        .add(back);
                continue;
            }
            String plain = network.arcLabels(forth).getOrDefault(Network.NAME, ends(network, forth, " - "));
            String name = names.add(plain) ? plain : plain + " (arc " + (forth + 1) + ")";
            if (priced.pricesOf(forth).isEmpty() && priced.pricesOf(back).isEmpty()) {
                builder.price(Price.of(name)).pricesOf(forth, Map.of(name, 1.0)).pricesOf(back, Map.of(name, 1.0));
            } else if (!priced.pricesOf(forth).equals(priced.pricesOf(back))) {
                builder.rule(Rule.onArcs(name + ", both ways", Map.of(forth, 1.0, back, -1.0))
                        .atLeast(0)
                        .atMost(0));
            }
        }
    }

    private static String ends(Network network, int arc, String between) {
        return network.arcs().get(arc).from()
                + between
                + network.arcs().get(arc).to();
    }

    private Map<Integer, Double> shares(Network network) {
        List<Integer> arcs = network.leaderArcs();
        List<Double> weights =
                capWeights.map(column -> numbers(network, column)).orElse(Collections.nCopies(arcs.size(), 1.0));
        double total = weights.stream().mapToDouble(Double::doubleValue).sum();
        if (!(total > 0)) {
            throw new IllegalArgumentException("the average needs an arc of the leader's with a positive weight");
        }
        return IntStream.range(0, arcs.size())
                .boxed()
                .collect(Collectors.toMap(arcs::get, i -> weights.get(i) / total));
    }

    /** A zone that is spelt in two ways would get two prices. */
    private static List<String> zones(Network network, String column) {
        List<String> zones = cells(network, column);
        Map<String, String> byOutline = new HashMap<>();
        for (String zone : zones) {
            String first = byOutline.computeIfAbsent(NodeNames.outline(zone), unused -> zone);
            if (!first.equals(zone)) {
                throw new IllegalArgumentException(column + " has both " + Words.quote(first) + " and "
                        + Words.quote(zone) + "; spell them alike, or further apart");
            }
        }
        return zones;
    }

    private static List<String> cells(Network network, String column) {
        String heading = Words.closest(
                        column,
                        OutputTable.headings(network.leaderArcs().stream().map(network::arcLabels)))
                .orElseThrow(() ->
                        new IllegalArgumentException("the leader's arcs have no filled column " + Words.quote(column)));
        List<String> cells = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (int arc : network.leaderArcs()) {
            String cell = network.arcLabels(arc).getOrDefault(heading, "");
            if (Numbers.isMissing(cell) || TableCell.isError(cell)) {
                faults.add(heading + (Numbers.isMissing(cell) ? " is empty" : " holds the error " + cell) + " for "
                        + Names.arc(network, arc));
            }
            cells.add(cell);
        }
        refuse(faults);
        return cells;
    }

    private static void refuse(List<String> faults) {
        if (!faults.isEmpty()) {
            throw new IllegalArgumentException(
                    faults.stream().limit(MOST_FAULTS).collect(Collectors.joining("\n"))
                            + (faults.size() > MOST_FAULTS ? "\nand " + (faults.size() - MOST_FAULTS) + " more" : ""));
        }
    }

    /**
     * Returns a column's number for each arc of the leader's, such as today's tariffs.
     *
     * @throws IllegalArgumentException if one is missing, negative or no number
     */
    public static List<Double> numbers(Network network, String column) {
        IntFunction<String> place =
                i -> column + " of " + Names.arc(network, network.leaderArcs().get(i));
        List<String> cells = cells(network, column);
        NumberReader numbers = new NumberReader(cells::stream, true);
        List<Double> values = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            try {
                values.add(limit(place.apply(i), numbers.read(cells.get(i), place.apply(i))));
            } catch (IllegalArgumentException e) {
                faults.add(String.valueOf(e.getMessage()));
            }
        }
        refuse(faults);
        return List.copyOf(values);
    }

    private PricePlan changed(Consumer<PricePlan> edit) {
        PricePlan copy = new PricePlan();
        copy.bothWays = bothWays;
        copy.zone = zone;
        copy.length = length;
        copy.cap = cap;
        copy.capWeights = capWeights;
        copy.change = change;
        edit.accept(copy);
        return copy;
    }
}
