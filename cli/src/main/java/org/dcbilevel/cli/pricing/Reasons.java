package org.dcbilevel.cli.pricing;

import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Explanation.Alternative;
import org.dcbilevel.telecom.Explanation.Tariff;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.jspecify.annotations.Nullable;

/**
 * The explanations that an output shows. On a large network they could take longer than the search did, so they are
 * worked out in order of importance and for a limited time.
 */
public final class Reasons {
    /** The time for finding what loosening the rules would earn. */
    private static final Duration RULE_TIME = Duration.ofSeconds(2);

    private static final Duration ALLOWANCE = Duration.ofSeconds(5);

    /** The most demands of an equilibrium whose flows are shown and explained. Past that there are millions. */
    private static final int MOST_LISTED = 20_000;

    private final Network network;
    private final Response response;
    private final Explanation explanation;
    private final Map<Integer, Tariff> tariffs = new HashMap<>();
    private final Risk risk;
    private final Traffic traffic;
    private final PriceList list;
    private @Nullable PriceListOutput priceList;
    private long nanosSpentOnTariffs;

    Reasons(Network network, Response response, PriceList list, Risk risk, Traffic traffic) {
        this.traffic = traffic;
        this.risk = risk;

        this.network = network;
        this.response = response;
        explanation = Explanation.of(network, response);
        this.list = list;
    }

    Response response() {
        return response;
    }

    PriceListOutput priceList() {
        if (priceList == null) {
            Budget time = Budget.start(RunOptions.defaults().withTimeLimit(RULE_TIME));
            priceList = new PriceListOutput(
                    network, list, risk.objective(), explanation.ruleValues(list, risk.objective(), time));
        }
        return priceList;
    }

    Traffic traffic() {
        return traffic;
    }

    static boolean listsFlows(Network network) {
        return !network.needsEquilibrium() || network.demands().size() <= MOST_LISTED;
    }

    Risk risk() {
        return risk;
    }

    /** Returns what the tariff at this position of the leader's arcs earns. */
    public double revenue(int position) {
        return response.tariffs().get(position)
                * response.traffic(network.leaderArcs().get(position));
    }

    /** Returns the positions of at most {@code count} tariffs, those that earn most first. */
    public List<Integer> topEarners(int count) {
        return IntStream.range(0, response.tariffs().size())
                .boxed()
                .sorted(Comparator.comparingDouble(position -> -revenue(position)))
                .limit(count)
                .toList();
    }

    /** Explains the {@code count} tariffs that earn most, by position. One is missing if the time ran out. */
    public Map<Integer, Tariff> ofTopEarners(int count) {
        for (int position : topEarners(count)) {
            int arc = network.leaderArcs().get(position);
            boolean evident = response.traffic(arc) == 0
                    || response.tariffs().get(position)
                            >= network.arcs().get(arc).tariff().orElseThrow().max();
            if (evident || (listsFlows(network) && nanosSpentOnTariffs < ALLOWANCE.toNanos())) {
                long start = System.nanoTime();
                tariffs.computeIfAbsent(position, explanation::tariff);
                nanosSpentOnTariffs += System.nanoTime() - start;
            }
        }
        return Collections.unmodifiableMap(tariffs);
    }

    /** Returns the next best route of these demands, in their order. A demand is missing if the time ran out. */
    public Map<Integer, Optional<Alternative>> nextBest(List<Integer> demands) {
        long start = System.nanoTime();
        Map<Integer, Optional<Alternative>> found = new HashMap<>();
        for (int i = 0; i < demands.size() && System.nanoTime() - start < ALLOWANCE.toNanos(); i++) {
            found.put(demands.get(i), explanation.nextBest(demands.get(i)));
        }
        return found;
    }

    /** Returns the indices of the arcs on which all demands together exceed the capacity that each has alone. */
    public List<Integer> overloadedArcs() {
        return explanation.overloadedArcs();
    }
}
