package org.dcbilevel.cli.pricing;

import java.util.Map;
import java.util.Optional;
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

    /** Returns the source of estimates for any other error, with the run's seed and tie rule. */
    public Sensitivity sensitivity() {
        return sensitivity;
    }

    /** Returns the estimate for {@code --cost-error} and {@code --rival-error}, if one was given. */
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
            facts.put(
                    "Mean of",
                    Text.count(estimate.scenarios(), "fresh scenario") + " with " + describe(estimate.error())
                            + "; standard error " + Text.rounded(estimate.standardError()));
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
        facts.put(
                "Costs 1% off",
                "about " + Text.rounded(check().mean()) + " on average"
                        + (isMean() ? "" : "; solve --cost-error guards against that"));
    }

    /** Returns a warning if no error was stated and a small one costs much. */
    Optional<String> note() {
        double loss = objective.sign() * (nominal - check().mean());
        if (isMean() || !(nominal > 0 && loss > NOTABLE_LOSS * nominal + 2 * check().standardError())) {
            return Optional.empty();
        }
        String share = Math.round(100 * loss / nominal) + "%";
        return Optional.of("If each cost is off by up to 1%, "
                + (objective == Objective.REVENUE
                        ? "these tariffs lose about " + share + " of what they earn"
                        : "the total cost rises by about " + share)
                + ". Unless the costs are exact, use solve with"
                + " --cost-error 0.01, or with the error that you expect.");
    }

    void addTo(JsonObject json) {
        stated.ifPresent(estimate -> json.put("standardError", estimate.standardError())
                .put("fifthPercentile", estimate.fifthPercentile())
                .put("nominal", nominal)
                .put("samples", estimate.scenarios())
                .put("costError", estimate.error().arcs())
                .put("rivalError", estimate.error().rivals()));
        json.put(
                "costCheck",
                new JsonObject()
                        .put("costError", SMALL_ERROR.arcs())
                        .put("mean", check().mean())
                        .put("standardError", check().standardError())
                        .put("samples", check().scenarios()));
    }

    private static String describe(CostError error) {
        String arcs = "each cost off by up to " + percent(error.arcs());
        String rivals = "the rivals' costs off together by up to " + percent(error.rivals());
        return error.rivals() == 0 ? arcs : error.arcs() == 0 ? rivals : arcs + " and " + rivals;
    }

    private static String percent(double fraction) {
        return Text.number(100 * fraction) + "%";
    }
}
