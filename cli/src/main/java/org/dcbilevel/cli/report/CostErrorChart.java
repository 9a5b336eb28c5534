package org.dcbilevel.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.Risk;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Sensitivity;

/** What the tariffs earn as the error in the costs grows. */
final class CostErrorChart {
    /** The errors that are tried, as parts of the largest. */
    private static final double[] PARTS = {0, 0.02, 0.1, 0.25, 0.5, 1};

    private static final double LARGEST = 0.1;
    private static final double PERCENT = 100;

    /** Up to so many scenarios of a quick estimate show a large network, where each of the many points gets only a part. */
    private static final int FEW = 30;

    private static final int PART = 4;

    private CostErrorChart() {}

    static void addTo(Markup page, Pricing pricing, Risk risk) {
        double largest = Math.max(
                LARGEST, risk.stated().map(estimate -> estimate.error().arcs()).orElse(0.0));
        int quick = risk.check().scenarios();
        int scenarios = quick > FEW ? quick : Math.max(2, quick / PART);
        Function<Response, List<Estimate>> curve = response -> {
            Sensitivity sensitivity = pricing.sensitivityOf(response);
            return Arrays.stream(PARTS)
                    .mapToObj(part -> sensitivity.estimate(CostError.ofArcs(part * largest), scenarios))
                    .toList();
        };
        boolean safe = pricing.safe().isPresent();
        List<Estimate> own = curve.apply(pricing.leading().response().orElseThrow());
        List<LineChart.Series> series = new ArrayList<>(List.of(
                series(
                        "revenue",
                        (safe ? "safe tariffs, " : "") + "mean of " + Text.count(scenarios, "scenario"),
                        own,
                        Estimate::mean),
                series("revenue bad", "bad case", own, Estimate::fifthPercentile)));
        pricing.response()
                .filter(any -> safe)
                .ifPresent(best -> series.add(
                        series("ceiling", "mean at the optimum's prices", curve.apply(best), Estimate::mean)));
        pricing.start()
                .ifPresent(start ->
                        series.add(series("rival", "mean at today's prices", curve.apply(start), Estimate::mean)));
        new LineChart(series, PERCENT * largest)
                .addTo(page, "cost-error", pricing.objectiveName() + " if each cost is off by up to", "%");
    }

    private static LineChart.Series series(
            String style, String label, List<Estimate> estimates, ToDoubleFunction<Estimate> value) {
        return new LineChart.Series(
                style,
                label,
                estimates.stream()
                        .map(estimate -> new Point(PERCENT * estimate.error().arcs(), value.applyAsDouble(estimate)))
                        .toList(),
                false);
    }
}
