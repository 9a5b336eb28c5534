package org.dcbilevel.telecom.io;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.Rule;

/** Reads the parts of a network's JSON that state a price list: prices, the prices of an arc, and rules. */
final class PriceListJson {
    static final List<String> PRICE_KEYS = List.of("name", "min", "max");

    private final JsonInput json;

    PriceListJson(JsonInput json) {
        this.json = json;
    }

    Price price(JsonValue entry) {
        json.checkKeys(entry, PRICE_KEYS);
        JsonValue min = entry.get("min");
        return new Price(
                entry.get("name").name(),
                min.isMissing() ? 0 : min.number(),
                entry.get("max").limit());
    }

    /** Returns the weights of an object of prices by name, which may be missing. */
    static Map<String, Double> weights(JsonValue prices) {
        Map<String, Double> weights = new LinkedHashMap<>();
        if (!prices.isMissing()) {
            prices.object()
                    .forEach((name, weight) -> weights.put(
                            name.toString(),
                            new JsonValue("the weight of " + Words.quote(name.toString()), weight).number()));
        }
        return weights;
    }

    Rule rule(JsonValue entry) {
        json.checkKeys(entry, List.of("name", "prices", "arcs", "min", "max"));
        JsonValue name = entry.get("name");
        JsonValue arcs = entry.get("arcs");
        JsonValue min = entry.get("min");
        Map<Integer, Double> weights = new HashMap<>();
        for (Object item : arcs.isMissing() ? List.of() : arcs.list()) {
            JsonValue term = new JsonValue("an entry of arcs", item);
            json.checkKeys(term, List.of("arc", "weight"));
            weights.merge(
                    term.get("arc").whole(1, Network.MAX_ARCS) - 1,
                    term.get("weight").number(),
                    Double::sum);
        }
        boolean open = min.isMissing() || Objects.equals(min.value(), Double.NEGATIVE_INFINITY);
        return new Rule(
                name.isMissing() || "".equals(name.value()) ? "" : name.name(),
                weights(entry.get("prices")),
                weights,
                open ? Double.NEGATIVE_INFINITY : min.number(),
                entry.get("max").limit());
    }
}
