package org.dcbilevel.cli.pricing;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Verdict;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Explanation;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;

/** The result file of a network. Arcs and demands are counted from 1 in it. */
public final class PricingJson {
    private PricingJson() {}

    /** Returns the fields of a result. */
    public static JsonObject of(Pricing pricing) {
        Optional<Response> response = pricing.response();
        JsonObject json = JsonObject.result(pricing.status(), pricing.stop(), pricing.objective(), pricing.bound())
                .put("gap", Verdict.gap(pricing.objective(), pricing.bound()))
                .put("revenue", response.map(Response::revenue))
                .put("guaranteedRevenue", pricing.guaranteed().map(Response::profit))
                .put("followerCost", response.map(Response::followerCost))
                .put("totalCost", response.map(Response::totalCost))
                .put("guaranteedTotalCost", pricing.guaranteed().map(Response::totalCost))
                .put("equilibriumGap", response.map(Response::equilibriumGap))
                .put("objectiveKind", pricing.aim().label())
                .put("ties", pricing.ties().name().toLowerCase(Locale.ROOT))
                .put("seconds", pricing.seconds());
        pricing.search()
                .ifPresent(search -> json.put("localSearches", search.result().localSearches())
                        .put("nodes", search.result().nodes())
                        .put("seed", search.result().seed())
                        .put("threads", pricing.options().run().threads())
                        .put("method", pricing.options().method().label())
                        .put("step", pricing.options().step()));
        PricingWords.agreement(pricing)
                .ifPresent(runs -> json.put("independentRuns", runs.ofRuns()).put("agreeingRuns", runs.runs()));
        pricing.risk().ifPresent(risk -> risk.addTo(json));
        pricing.message().ifPresent(message -> json.put("message", message));
        pricing.start()
                .ifPresent(start -> json.put("startRevenue", start.profit()).put("startTotalCost", start.totalCost()));
        json.put("tariffs", response.map(Response::tariffs));
        pricing.priceList().ifPresent(list -> list.addTo(json));
        if (pricing.options().seeksSafeTariffs()) {
            json.put("safe", pricing.safe().map(SafeList::json));
        }
        json.put(
                "arcTraffic",
                response.map(
                        routed -> IntStream.range(0, pricing.network().arcs().size())
                                .mapToObj(routed::traffic)
                                .toList()));
        if (pricing.listsFlows()) {
            json.put("flows", response.map(PricingJson::flows));
        }
        response.ifPresent(routed -> json.put("leaderArcs", leaderArcs(pricing, routed))
                .put("lostDemands", lostDemands(pricing.network(), routed))
                .put("overloadedArcs", countedFromOne(pricing.overloadedArcs())));
        Network network = pricing.network();
        if (IntStream.range(0, network.demands().size())
                .anyMatch(demand -> !network.demandLabels(demand).isEmpty())) {
            json.put(
                    "demandLabels",
                    IntStream.range(0, network.demands().size())
                            .mapToObj(network::demandLabels)
                            .toList());
        }
        if (pricing.search().isEmpty()) {
            Optional<PriceList> list = pricing.priceList().map(PriceListOutput::list);
            json.put(
                            "arcsOutsideLimits",
                            countedFromOne(
                                    list.map(PriceList::arcsOutsideLimits).orElse(List.of())))
                    .put("violations", list.map(PriceList::violations).orElse(List.of()));
        }
        return json;
    }

    /** A large network has millions of flows, so each becomes an object only while it is written. */
    private static Iterable<JsonObject> flows(Response response) {
        return () -> response.flows().stream()
                .map(flow -> new JsonObject()
                        .put("demand", flow.demand() + 1)
                        .put("arc", flow.arc() + 1)
                        .put("volume", flow.volume()))
                .iterator();
    }

    private static Iterable<JsonObject> leaderArcs(Pricing pricing, Response response) {
        int count = response.tariffs().size();
        Map<Integer, Explanation.Tariff> explained =
                pricing.reasons().orElseThrow().ofTopEarners(count);
        return () -> IntStream.range(0, count)
                .mapToObj(position -> withReason(
                        leaderArc(pricing, response, position), Optional.ofNullable(explained.get(position))))
                .iterator();
    }

    private static JsonObject withReason(JsonObject arc, Optional<Explanation.Tariff> reason) {
        return arc.put("obstacle", reason.map(tariff -> tariff.obstacle().label()))
                .put("headroom", reason.map(Explanation.Tariff::headroom))
                .put(
                        "alternative",
                        reason.flatMap(Explanation.Tariff::alternative)
                                .map(route -> new JsonObject()
                                        .put("demand", route.demand() + 1)
                                        .put("arcs", countedFromOne(route.arcs()))
                                        .put("price", route.price())));
    }

    private static JsonObject leaderArc(Pricing pricing, Response response, int position) {
        int index = pricing.network().leaderArcs().get(position);
        Arc arc = pricing.network().arcs().get(index);
        double tariff = response.tariffs().get(position);
        JsonObject json = new JsonObject()
                .put("arc", index + 1)
                .put("from", arc.from())
                .put("to", arc.to())
                .put("tariff", tariff)
                .put("traffic", response.traffic(index))
                .put("revenue", tariff * response.traffic(index));
        if (!pricing.network().arcLabels(index).isEmpty()) {
            json.put("labels", pricing.network().arcLabels(index));
        }
        pricing.start()
                .ifPresent(start -> json.put("startTariff", start.tariffs().get(position))
                        .put("startTraffic", start.traffic(index)));
        return json;
    }

    private static List<JsonObject> lostDemands(Network network, Response response) {
        return IntStream.range(0, network.demands().size())
                .filter(demand -> response.lostVolume(demand) > 0)
                .mapToObj(
                        demand -> new JsonObject().put("demand", demand + 1).put("volume", response.lostVolume(demand)))
                .toList();
    }

    private static List<Integer> countedFromOne(List<Integer> indices) {
        return indices.stream().map(index -> index + 1).toList();
    }
}
