package org.dcbilevel.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.Risk;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Sensitivity;

/** What the tariffs earn as the error in the costs grows. */
final class CostErrorChart {
    /** The errors that are tried, as parts of the largest. */
    private static final double[] PARTS = {0, 0.02, 0.1, 0.25, 0.5, 1};

    private static final double LARGEST = 0.1;
    private static final double PERCENT = 100;

    private CostErrorChart() {}

    static void addTo(Markup page, Pricing pricing, Risk risk) {
        double largest = Math.max(
                LARGEST, risk.stated().map(estimate -> estimate.error().arcs()).orElse(0.0));
        List<Estimate> own = estimates(risk.sensitivity(), largest);
        List<LineChart.Series> series = new ArrayList<>(List.of(
                series("revenue", "mean", own, Estimate::mean),
                series("revenue bad", "bad case", own, Estimate::fifthPercentile)));
        pricing.start()
                .ifPresent(start -> series.add(series(
                        "rival",
                        "mean at the start's prices",
                        estimates(pricing.sensitivityOf(start), largest),
                        Estimate::mean)));
        new LineChart(series, PERCENT * largest)
                .addTo(page, "cost-error", pricing.objectiveName() + " if each cost is off by up to", "%");
    }

    private static List<Estimate> estimates(Sensitivity sensitivity, double largest) {
        return Arrays.stream(PARTS)
                .mapToObj(part -> sensitivity.quickEstimate(CostError.ofArcs(part * largest)))
                .toList();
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
