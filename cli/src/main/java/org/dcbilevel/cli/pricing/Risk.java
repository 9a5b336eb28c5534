package org.dcbilevel.cli.pricing;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Sensitivity;
import org.jspecify.annotations.Nullable;

/** What the tariffs of a result earn if the costs are off: by the error that the user stated, and by 1%. */
public final class Risk {
    private static final CostError SMALL_ERROR = CostError.ofArcs(0.01);

    /** The share of the revenue that the small error must cost to be worth a note. */
    private static final double NOTABLE_LOSS = 0.02;

    private final Sensitivity sensitivity;
    private final Objective objective;
    private final double nominal;
    private final Optional<Estimate> stated;
    private @Nullable Estimate check;

    Risk(Sensitivity sensitivity, Objective objective, Response response, Optional<Estimate> stated) {
        this.sensitivity = sensitivity;
        this.objective = objective;
        nominal = objective.of(response);
        this.stated = stated;
    }

    Objective objective() {
        return objective;
    }

    /** Returns the estimate for the errors that the user stated, if any. */
    public Optional<Estimate> stated() {
        return stated;
    }

    /** Returns a quick estimate for costs that are off by up to 1%. */
    public Estimate check() {
        if (check == null) {
            check = sensitivity.quickEstimate(SMALL_ERROR);
        }
        return check;
    }

    /** Returns whether the result's objective is a mean over scenarios that differ. */
    boolean isMean() {
        return stated.filter(estimate -> !estimate.error().isZero()).isPresent();
    }

    /** Adds the facts that qualify a mean. */
    void addStated(Map<String, String> facts) {
        stated.filter(estimate -> isMean()).ifPresent(estimate -> {
            facts.put("Mean of", describe(estimate));
            facts.put(
                    "Bad case",
                    Text.number(estimate.fifthPercentile())
                            + (objective == Objective.REVENUE ? " (the 5th percentile)" : " (the 95th percentile)")
                            + (objective == Objective.REVENUE && estimate.fifthPercentile() > estimate.mean()
                                    ? "; rarer losses put the mean below it"
                                    : ""));
            facts.put("Nominal", Text.number(nominal) + " if the costs are exactly as given");
        });
    }

    /** Adds the fact that every result carries. */
    void addCheck(Map<String, String> facts) {
        String low = Text.rounded(check().mean() - check().margin());
        String high = Text.rounded(check().mean() + check().margin());
        facts.put(
                "Costs 1% off",
                (low.equals(high) ? "about " + low : "between " + low + " and " + high) + " on average, judging by "
                        + Text.count(check().scenarios(), "scenario"));
    }

    /** Returns a warning if no error was stated and a small one costs much. */
    Optional<String> note(boolean hasSafe) {
        double loss = objective.sign() * (nominal - check().mean());
        if (isMean() || !(nominal > 0 && loss > NOTABLE_LOSS * nominal + check().margin())) {
            return Optional.empty();
        }
        long least = Math.round(100 * (loss - check().margin()) / nominal);
        long most = Math.round(100 * (loss + check().margin()) / nominal);
        String share = "about " + (least == most ? "" : least + "% to ") + most + "%";
        return Optional.of(
                "If each cost is off by up to 1%, "
                        + (objective == Objective.REVENUE
                                ? (hasSafe ? "the optimum's" : "these") + " tariffs lose " + share
                                        + " of what they earn"
                                : "the total cost rises by " + share)
                        + (hasSafe
                                ? ". Publish the safe ones, or state the error that you expect with --cost-error."
                                : ". Unless the costs are exact, use solve with --cost-error 0.01, or with the error that you expect."));
    }

    void addTo(JsonObject json) {
        stated.ifPresent(estimate -> json.put("standardError", estimate.standardError())
                .put("fifthPercentile", estimate.fifthPercentile())
                .put("nominal", nominal)
                .put("samples", estimate.scenarios())
                .put("costError", estimate.error().arcs())
                .put("rivalError", estimate.error().rivals())
                .put("maxPriceError", estimate.error().maxPrices()));
        json.put(
                "costCheck",
                new JsonObject()
                        .put("costError", SMALL_ERROR.arcs())
                        .put("mean", check().mean())
                        .put("standardError", check().standardError())
                        .put("low", check().mean() - check().margin())
                        .put("high", check().mean() + check().margin())
                        .put("samples", check().scenarios()));
    }

    /** Returns what a mean is taken over, and how exact it is. */
    static String describe(Estimate estimate) {
        CostError error = estimate.error();
        List<String> names = List.of("each cost", "the rivals' costs together", "each maximum price");
        List<Double> sizes = List.of(error.arcs(), error.rivals(), error.maxPrices());
        String errors = sizes.stream().distinct().count() == 1
                ? "costs, rivals and maximum prices off by up to " + percent(error.arcs())
                : IntStream.range(0, sizes.size())
                        .filter(i -> sizes.get(i) > 0)
                        .mapToObj(i -> names.get(i) + " off by up to " + percent(sizes.get(i)))
                        .collect(Collectors.joining(" and "));
        return Text.count(estimate.scenarios(), "fresh scenario") + " with " + errors + "; standard error "
                + Text.rounded(estimate.standardError());
    }

    private static String percent(double fraction) {
        return Text.number(100 * fraction) + "%";
    }
}
