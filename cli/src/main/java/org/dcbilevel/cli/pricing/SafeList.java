package org.dcbilevel.cli.pricing;

import java.util.Locale;
import java.util.Map;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SafeTariffs;

/**
 * What a result says of its safe tariffs.
 *
 * @param found the tariffs and what they earn
 * @param reasons why they stand where they do
 */
public record SafeList(SafeTariffs found, Reasons reasons) {
    /** Adds the facts with which a summary begins. The last says what all later ones are about. */
    void addFacts(Map<String, String> facts, Pricing pricing) {
        String name = "Safe " + pricing.objectiveName().toLowerCase(Locale.ROOT);
        double nominal = found.response().profit();
        facts.put(
                "Publish",
                found.keepsStart()
                        ? "keep today's tariffs: none were found that earn more if your figures are up to 1% off"
                        : "the safe tariffs, which keep earning if your figures are up to 1% off");
        found.estimate()
                .ifPresentOrElse(
                        estimate -> {
                            facts.put(name, Text.number(estimate.mean()));
                            facts.put("Mean of", Risk.describe(estimate));
                            facts.put("Nominal", Text.number(nominal) + " if the costs are exactly as given");
                        },
                        () -> facts.put(
                                name,
                                Text.number(nominal)
                                        + " nominal, from a plain discount: there was no time to sample a mean"));
        pricing.start()
                .filter(any -> !found.keepsStart())
                .ifPresent(start -> facts.put(
                        "Against today",
                        againstStart(start)
                                + (pricing.listOf(start.tariffs()).isAllowed()
                                        ? ""
                                        : "; today's tariffs break the rules or the step")));
        double ceiling = pricing.objective().orElseThrow();
        double kept = found.estimate().map(Estimate::mean).orElse(nominal);
        facts.put(
                "Ceiling",
                (pricing.status() == Status.OPTIMAL ? "the optimum" : "the best found")
                        + " for exact costs follows, in nominal figures"
                        + (ceiling > 0 && kept > 0
                                ? "; the safe tariffs keep " + Text.percent(kept / ceiling) + " of it"
                                : ""));
    }

    private String againstStart(Response start) {
        if (found.estimate().isEmpty() || found.startEstimate().isEmpty()) {
            return "today's earn " + Text.number(start.profit()) + " nominal"
                    + PricingWords.change(start.profit(), found.response().profit());
        }
        double before = found.startEstimate().get().mean();
        return "today's earn a mean of " + Text.number(before) + " in the same scenarios"
                + PricingWords.change(before, found.estimate().get().mean());
    }

    JsonObject json() {
        return new JsonObject()
                .put("tariffs", found.list().tariffs())
                .put("prices", found.list().prices())
                .put("objective", found.estimate().map(Estimate::mean))
                .put("standardError", found.estimate().map(Estimate::standardError))
                .put("nominal", found.response().profit())
                .put("samples", found.estimate().map(Estimate::scenarios))
                .put("startObjective", found.startEstimate().map(Estimate::mean))
                .put("keepsStart", found.keepsStart());
    }
}
