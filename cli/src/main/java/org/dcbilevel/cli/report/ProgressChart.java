package org.dcbilevel.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.core.Progress;

/** The revenue and its bound over the time of a search, as SVG. */
final class ProgressChart {
    private static final double WIDTH = 520;
    private static final double HEIGHT = 190;
    private static final double LEFT = 70;
    private static final double RIGHT = WIDTH - 25;
    private static final double TOP = 10;
    private static final double BOTTOM = HEIGHT - 25;
    private static final int MOST_TICKS = 5;

    private final List<Progress> points;
    private final double duration;
    private final double highest;

    private ProgressChart(List<Progress> points, double duration) {
        this.points = points;
        this.duration = duration > 0 ? duration : 1;
        double most = points.stream()
                .flatMapToDouble(point -> DoubleStream.concat(point.objective().stream(), point.bound().stream()))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        highest = most > 0 ? Math.ceil(most / tickStep(most)) * tickStep(most) : 1;
    }

    /** Adds the chart of a search, which ends at the verified revenue and bound. */
    static void addTo(Markup page, Pricing pricing, Pricing.Search search) {
        List<Progress> points = new ArrayList<>(search.history());
        points.add(new Progress(
                pricing.seconds(),
                search.result().localSearches() + search.result().nodes(),
                pricing.objective(),
                pricing.bound()));
        new ProgressChart(points, pricing.seconds()).draw(page);
    }

    /** Returns 1, 2 or 5 times a power of ten. */
    private static double tickStep(double range) {
        double power = Math.pow(10, Math.floor(Math.log10(range / MOST_TICKS)));
        return DoubleStream.of(1, 2, 5)
                .map(factor -> factor * power)
                .filter(step -> range <= MOST_TICKS * step)
                .findFirst()
                .orElse(10 * power);
    }

    private static double[] ticks(double range) {
        double step = tickStep(range);
        return IntStream.rangeClosed(0, MOST_TICKS)
                .mapToDouble(i -> i * step)
                .filter(tick -> tick <= Math.nextUp(range))
                .toArray();
    }

    private Point at(double seconds, double value) {
        return new Point(
                LEFT + (RIGHT - LEFT) * Math.min(1, seconds / duration),
                BOTTOM - (BOTTOM - TOP) * Math.max(0, value) / highest);
    }

    private void draw(Markup page) {
        page.open("figure")
                .open(
                        "svg",
                        "id",
                        "progress",
                        "viewBox",
                        "0 0 " + new Point(WIDTH, HEIGHT).data(),
                        "role",
                        "img",
                        "aria-label",
                        "Revenue and bound over time");
        for (double value : ticks(highest)) {
            double y = at(0, value).y();
            page.leaf("line", "", "x1", LEFT, "x2", RIGHT, "y1", y, "y2", y);
            page.leaf("text", Text.rounded(value), "x", LEFT - 6, "y", y + 4, "text-anchor", "end");
        }
        for (double seconds : ticks(duration)) {
            page.leaf(
                    "text",
                    Text.rounded(seconds) + " s",
                    "x",
                    at(seconds, 0).x(),
                    "y",
                    HEIGHT - 8,
                    "text-anchor",
                    "middle");
        }
        drawSteps(page, "bound", Progress::bound);
        drawSteps(page, "revenue", Progress::objective);
        page.close()
                .open("figcaption", "class", "legend")
                .leaf("span", "best revenue so far", "class", "key own")
                .leaf("span", "upper bound", "class", "key bound")
                .close()
                .close();
    }

    private void drawSteps(Markup page, String name, Function<Progress, OptionalDouble> series) {
        List<Point> steps = points.stream()
                .flatMap(point -> series.apply(point).stream()
                        .filter(Double::isFinite)
                        .mapToObj(value -> at(point.seconds(), value)))
                .toList();
        if (!steps.isEmpty()) {
            String data = steps.stream()
                    .map(step -> "H" + Markup.coordinate(step.x()) + "V" + Markup.coordinate(step.y()))
                    .collect(Collectors.joining());
            Point last = steps.get(steps.size() - 1);
            page.leaf("path", "", "class", name, "d", "M" + steps.get(0).data() + data);
            page.leaf("circle", "", "class", name, "cx", last.x(), "cy", last.y(), "r", 3);
        }
    }
}
