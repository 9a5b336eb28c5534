package org.dcbilevel.cli.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.output.Verdict;
import org.dcbilevel.core.Status;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;

/** The sentences that the summary and the report share. */
public final class PricingWords {
    /** The share of the revenue that ties must put at risk to be worth a note. */
    private static final double NOTABLE_RISK = 1e-3;

    private PricingWords() {}

    /** Returns the headline facts by name, in the order to show them. */
    public static Map<String, String> facts(Pricing pricing) {
        Map<String, String> facts = new LinkedHashMap<>();
        pricing.safe().ifPresent(safe -> safe.addFacts(facts, pricing));
        String nominal = pricing.isMean() ? " nominal" : "";
        pricing.objective().ifPresent(revenue -> facts.put(pricing.objectiveName(), Text.number(revenue)));
        pricing.response()
                .filter(response -> pricing.network().hasOwnCosts() || pricing.minimises())
                .ifPresent(response -> facts.put(
                        "Revenue",
                        Text.number(response.revenue())
                                + nominal
                                + (pricing.network().hasOwnCosts() ? " before own costs" : "")));
        pricing.risk().ifPresent(risk -> risk.addStated(facts));
        facts.put("Status", pricing.status().label() + ": " + meaning(pricing));
        pricing.message().ifPresent(message -> facts.put("Reason", message));
        if (pricing.ties() == Ties.PESSIMISTIC) {
            facts.put("Ties", "pessimistic: among routes of equal cost, the client takes the worst for you");
        }
        pricing.options().step().ifPresent(step -> facts.put("Step", "prices are multiples of " + Text.price(step)));
        if (pricing.bound().isPresent()) {
            facts.put(
                    pricing.minimises() ? "Lower bound" : "Upper bound",
                    Verdict.boundAndGap(pricing.objective(), pricing.bound()));
        }
        agreement(pricing)
                .ifPresent(runs -> facts.put(
                        "Evidence",
                        runs.runs() + " of " + Text.count(runs.ofRuns(), "independent run") + " ended at this "
                                + pricing.objectiveName().toLowerCase(Locale.ROOT)
                                + ", and none " + (pricing.minimises() ? "below" : "above") + " it; that is no proof"));
        pricing.guaranteed()
                .filter(any ->
                        !pricing.network().hasCongestion() || pricing.network().tiesMatter())
                .map(pricing.aim()::of)
                .ifPresent(revenue -> facts.put(
                        "Guaranteed",
                        Text.number(revenue) + nominal
                                + " if every tie goes against you; this covers ties only, not errors in the costs"));
        pricing.risk().ifPresent(risk -> risk.addCheck(facts));
        pricing.start().ifPresent(start -> facts.put("Start", start(pricing, pricing.valueOf(start))));
        pricing.traffic().ifPresent(traffic -> traffic.addFacts(facts, pricing.aim(), nominal));
        pricing.response()
                .ifPresent(response -> facts.put("Client's cost", Text.number(response.followerCost()) + nominal));
        Network network = pricing.network();
        facts.put(
                "Network",
                Text.count(network.nodes().size(), "node") + ", "
                        + Text.count(network.arcs().size(), "arc") + " ("
                        + network.leaderArcs().size() + " with a tariff), "
                        + Text.count(network.demands().size(), "demand"));
        pricing.search()
                .ifPresent(search -> facts.put(
                        "Search",
                        Verdict.meaning(pricing.stop()) + " after " + Text.seconds(pricing.seconds()) + " and "
                                + Text.count(search.result().localSearches(), "local search")
                                + (search.result().nodes() == 0
                                        ? ""
                                        : ", " + Text.count(search.result().nodes(), "node"))
                                + " (seed "
                                + search.result().seed() + ")"));
        return facts;
    }

    static Optional<PopulationSearch.Agreement> agreement(Pricing pricing) {
        return pricing.search()
                .filter(search -> pricing.status() == Status.FEASIBLE)
                .filter(search -> search.result().objective().equals(pricing.objective()))
                .flatMap(search -> search.result().agreement());
    }

    private static String meaning(Pricing pricing) {
        String earnings = (pricing.minimises() ? "lead to this " : "earn this ")
                + pricing.objectiveName().toLowerCase(Locale.ROOT);
        String mean = pricing.isMean() ? " on average" : "";
        return switch (pricing.status()) {
            case OPTIMAL -> "it is proved that no allowed tariffs " + (pricing.minimises() ? "cost less" : "earn more");
            case FEASIBLE ->
                pricing.search().isPresent()
                        ? "these tariffs " + earnings + mean + ", and better ones may exist"
                        : "the given tariffs " + earnings + mean;
            case INFEASIBLE ->
                pricing.response().isPresent()
                        ? "the given tariffs are not allowed, but would " + earnings + mean
                        : "the problem has no solution";
            case UNBOUNDED -> "the revenue has no limit";
            case UNKNOWN -> Verdict.meaning(Status.UNKNOWN);
        };
    }

    private static String start(Pricing pricing, double before) {
        return (pricing.minimises() ? "cost " : "earned ")
                + (pricing.isMean() ? "a mean of " : "")
                + Text.number(before)
                + (pricing.objective().isPresent()
                        ? change(before, pricing.objective().getAsDouble())
                        : "");
    }

    static String change(double before, double after) {
        double gain = Text.difference(before, after);
        return "; the change is " + Text.signed(gain) + (before > 0 ? " (" + Text.percent(gain / before) + ")" : "");
    }

    /** Returns what the reader should know before acting on the tariffs. */
    public static List<String> notes(Pricing pricing) {
        if (pricing.response().isEmpty()) {
            return List.of();
        }
        Response response = pricing.leading().response().orElseThrow();
        List<String> notes = new ArrayList<>();
        List<Integer> own = pricing.network().leaderArcs();
        List<Integer> losing = IntStream.range(0, own.size())
                .filter(i -> response.traffic(own.get(i)) > 0
                        && response.tariffs().get(i) < pricing.network().ownCost(own.get(i)))
                .mapToObj(own::get)
                .toList();
        if (!losing.isEmpty() && !pricing.minimises()) {
            notes.add("Traffic pays less than your own cost on " + someArcs(pricing, losing)
                    + ". A minimum tariff rules that out.");
        }

        List<Integer> overloaded = pricing.leading().overloadedArcs();
        if (!overloaded.isEmpty()) {
            notes.add("All demands together exceed the capacity of " + someArcs(pricing, overloaded)
                    + ". \"capacity\" limits each demand separately; to limit their sum, use \"sharedCapacity\""
                    + " (shared_capacity in CSV).");
        }
        double[] lost = IntStream.range(0, pricing.network().demands().size())
                .mapToDouble(response::lostVolume)
                .filter(volume -> volume > 0)
                .toArray();
        if (lost.length > 0) {
            notes.add("A volume of " + Text.number(Arrays.stream(lost).sum()) + " from "
                    + Text.count(lost.length, "demand") + " stays away because of "
                    + (pricing.network().demands().stream().anyMatch(Demand::isElastic)
                            ? "the price."
                            : "its maximum price."));
        }
        Response best = pricing.response().get();
        double value = pricing.aim().of(best);
        double atRisk = pricing.aim().sign()
                * (value - pricing.aim().of(pricing.guaranteed().orElse(best)));
        if (value > 0 && atRisk > NOTABLE_RISK * value) {
            notes.add((atRisk >= value ? "All" : Text.percent(atRisk / value)) + " of the "
                    + (pricing.safe().isPresent() ? "optimum's " : "")
                    + pricing.objectiveName().toLowerCase(Locale.ROOT)
                    + " rests on ties. To find "
                    + (pricing.safe().isPresent() ? "an optimum that needs" : "tariffs that need")
                    + " none, use --ties pessimistic with solve.");
        }
        pricing.risk().flatMap(risk -> risk.note(pricing.safe().isPresent())).ifPresent(notes::add);
        return notes;
    }

    /** Returns what the figures in a table of tariffs are, where there are others that they could be taken for. */
    public static Optional<String> tableNote(Pricing pricing) {
        return pricing.safe().isPresent()
                ? Optional.of(
                        "Traffic, revenue and \"Held by\" are those of the safe tariffs, and nominal: at the costs as given.")
                : Optional.of("Traffic and revenue are nominal: at the costs as given.")
                        .filter(any -> pricing.isMean());
    }

    /** Returns what stops a tariff from rising, or a dash if that was not worked out. */
    public static String heldBy(Pricing pricing, Explanation.@Nullable Tariff tariff) {
        Network network = pricing.network();
        if (tariff == null) {
            return "-";
        }
        String room = tariff.headroom() > 0 ? ", " + Text.rounded(tariff.headroom()) + " higher" : "";
        String demand = tariff.alternative()
                .map(route -> demandName(network, route.demand()))
                .orElse("");
        return switch (tariff.obstacle()) {
            case MAXIMUM -> "its maximum" + room;
            case ALTERNATIVE_ROUTE -> "another route of " + demand + room;
            case MAX_PRICE -> "the maximum price of " + demand + room;
            case CHOKE_PRICE -> "demand that falls with the price";
            case NO_TRAFFIC ->
                pricing.start().filter(start -> start.traffic(tariff.arc()) > 0).isPresent()
                        ? "closed: no traffic any more"
                        : "no traffic";
            case NONE -> "nothing";
        };
    }

    static String arcName(Network network, int index) {
        Arc arc = network.arcs().get(index);
        return named(network.arcLabels(index)) + arc.from() + " -> " + arc.to();
    }

    /** Returns the name of a demand for people, as in "demand 3 (Paris -> Lyon)". */
    public static String demandName(Network network, int index) {
        Demand demand = network.demands().get(index);
        return "demand " + (index + 1) + " (" + named(network.demandLabels(index)) + demand.from() + " -> "
                + demand.to() + ")";
    }

    private static String someArcs(Pricing pricing, List<Integer> arcs) {
        String first = "arc " + (arcs.get(0) + 1) + " (" + pricing.arcName(arcs.get(0)) + ")";
        return arcs.size() == 1 ? first : first + " and " + Text.count(arcs.size() - 1L, "other arc");
    }

    static String named(Map<String, String> labels) {
        return labels.containsKey(Network.NAME) ? labels.get(Network.NAME) + ", " : "";
    }
}
