package org.dcbilevel.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Progress;

/** A small chart as SVG. Its values may be negative or in the billions. */
final class LineChart {
    private static final double WIDTH = 380;
    private static final double HEIGHT = 180;
    private static final double LEFT = 52;
    private static final double RIGHT = WIDTH - 22;
    private static final double TOP = 10;
    private static final double BOTTOM = HEIGHT - 25;
    private static final int MOST_TICKS = 4;
    private static final List<String> THOUSANDS = List.of("", "k", "M", "bn", "tn");

    /** A line, with the class that styles it. One in steps holds each value until the next. */
    record Series(String style, String label, List<Point> points, boolean steps) {}

    private final List<Series> series;
    private final double longest;
    private final double step;
    private final double lowest;
    private final double highest;

    LineChart(List<Series> series, double longest) {
        this.series = series.stream().filter(line -> !line.points.isEmpty()).toList();
        this.longest = longest > 0 ? longest : 1;
        DoubleSummaryStatistics values = DoubleStream.concat(
                        DoubleStream.of(0),
                        series.stream().flatMap(line -> line.points.stream()).mapToDouble(Point::y))
                .summaryStatistics();
        step = tickStep(values.getMax() > values.getMin() ? values.getMax() - values.getMin() : 1);
        lowest = Math.floor(values.getMin() / step) * step;
        highest = Math.max(lowest + step, Math.ceil(values.getMax() / step) * step);
    }

    /** Returns the chart of a search, which ends at the verified objective and bound. */
    static LineChart ofProgress(List<Progress> history, Progress end, String objective) {
        List<Progress> all = Stream.concat(history.stream(), Stream.of(end)).toList();
        return new LineChart(
                List.of(
                        new Series("revenue", "best " + objective + " so far", points(all, Progress::objective), true),
                        new Series("bound", "proved bound", points(all, Progress::bound), true)),
                end.seconds());
    }

    private static List<Point> points(List<Progress> history, Function<Progress, OptionalDouble> value) {
        return history.stream()
                .flatMap(point -> value.apply(point).stream()
                        .filter(Double::isFinite)
                        .mapToObj(y -> new Point(point.seconds(), y)))
                .toList();
    }

    /** Returns 1, 2 or 5 times a power of ten. */
    private static double tickStep(double range) {
        double power = Math.pow(10, Math.floor(Math.log10(range / MOST_TICKS)));
        return DoubleStream.of(1, 2, 5)
                .map(factor -> factor * power)
                .filter(size -> range <= MOST_TICKS * size)
                .findFirst()
                .orElse(10 * power);
    }

    private String shortened(double value) {
        int thousands = (int) Math.max(0, Math.log10(Math.max(highest, -lowest)) / 3);
        return value == 0
                ? "0"
                : thousands >= THOUSANDS.size() || step < 1e-4
                        ? String.format(Locale.ROOT, "%.1e", value)
                        : Text.rounded(value / Math.pow(1000, thousands)) + THOUSANDS.get(thousands);
    }

    private Point at(Point point) {
        return new Point(
                LEFT + (RIGHT - LEFT) * Math.min(1, point.x() / longest),
                BOTTOM - (BOTTOM - TOP) * (point.y() - lowest) / (highest - lowest));
    }

    /** Adds the chart, with a unit after the numbers along its bottom. */
    void addTo(Markup page, String id, String title, String unit) {
        addTo(page, id, title, 0, x -> Text.rounded(x) + unit);
    }

    /** Adds the chart, with labels of its own along its bottom, which are at least some way apart. */
    void addTo(Markup page, String id, String title, double leastStep, DoubleFunction<String> labels) {
        page.open("figure")
                .leaf("h3", title)
                .open(
                        "svg",
                        "id",
                        id,
                        "class",
                        "chart",
                        "viewBox",
                        "0 0 " + new Point(WIDTH, HEIGHT).data(),
                        "role",
                        "img",
                        "aria-label",
                        title);
        for (long tick = Math.round(lowest / step); tick <= Math.round(highest / step); tick++) {
            double y = at(new Point(0, tick * step)).y();
            page.leaf("line", "", "x1", LEFT, "x2", RIGHT, "y1", y, "y2", y);
            page.leaf("text", shortened(tick * step), "x", LEFT - 6, "y", y + 4, "text-anchor", "end");
        }
        double across = Math.max(leastStep, tickStep(longest));
        for (int tick = 0; tick * across <= Math.nextUp(longest); tick++) {
            double x = tick * across;
            page.leaf("text", labels.apply(x), "x", at(new Point(x, 0)).x(), "y", HEIGHT - 8, "text-anchor", "middle");
        }
        series.forEach(line -> draw(page, line));
        page.close().open("figcaption", "class", "legend");
        series.forEach(line -> page.leaf("span", line.label, "class", "key " + line.style));
        page.close().close();
    }

    private void draw(Markup page, Series line) {
        List<Point> points = line.points.stream().map(this::at).toList();
        String data = points.stream()
                .map(point -> line.steps
                        ? "H" + Markup.coordinate(point.x()) + "V" + Markup.coordinate(point.y())
                        : "L" + point.data())
                .collect(Collectors.joining());
        Point last = points.get(points.size() - 1);
        page.leaf("path", "", "class", line.style, "d", "M" + points.get(0).data() + data);
        page.leaf("circle", "", "class", line.style, "cx", last.x(), "cy", last.y(), "r", 3);
    }
}
