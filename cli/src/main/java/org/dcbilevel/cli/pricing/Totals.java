package org.dcbilevel.cli.pricing;

import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.internal.Numbers;

/**
 * What one scenario of a comparison reaches, by one measure. A value that does not exist is NaN.
 *
 * @param best that of its own best tariffs
 * @param difference the same less the base's
 * @param noise the largest difference that the search or the sampling could cause by chance
 * @param atBase that of the base's tariffs
 * @param baseBreaksRules whether those break this scenario's rules, and so may beat its best
 * @param atToday that of today's
 */
record Totals(double best, double difference, double noise, double atBase, boolean baseBreaksRules, double atToday) {
    static final Totals NONE = new Totals(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false, Double.NaN);

    boolean isWithinNoise() {
        return Math.abs(difference) <= noise;
    }

    String verdict() {
        String size =
                difference == 0 ? "no difference" : isWithinNoise() ? "within the noise of " + Text.rounded(noise) : "";
        return size + (baseBreaksRules ? (size.isEmpty() ? "" : "; ") + "the base's prices break a rule here" : "");
    }

    JsonObject addTo(JsonObject json) {
        return json.put("difference", Numbers.finite(difference))
                .put("noise", Numbers.finite(noise))
                .put("withinNoise", isWithinNoise())
                .put("basePricesEarn", Numbers.finite(atBase))
                .put("basePricesBreakRules", baseBreaksRules)
                .put("todaysPricesEarn", Numbers.finite(atToday));
    }
}
