package org.dcbilevel.cli.report;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.batch.Profile;
import org.dcbilevel.cli.batch.Ranking;
import org.dcbilevel.cli.batch.Trial;
import org.dcbilevel.cli.output.Text;

/** Writes the page that compares methods: the ranking, performance profiles, curves of value against time, and the paper's columns. */
public final class ProfilePage {
    /** The colours and dashes of the style sheet, after which they repeat. */
    private static final int STYLES = 8;

    private static final int MAX_CHARTS = 120;
    private static final int MAX_ROWS = 5_000;

    /** The places along the bottom of a chart at which a line is drawn. */
    private static final int STEPS = 120;

    private final Profile profile;
    private final Markup page = new Markup();

    private ProfilePage(Profile profile) {
        this.profile = profile;
    }

    /** Writes the page under the name of its table. It loads nothing and has no script. */
    public static void write(Profile profile, String name, Writer out) throws IOException {
        out.write(HtmlReport.resource("head.html"));
        out.write(new Markup().leaf("title", name + " - DCBilevel").toString());
        out.write("<style>\n" + HtmlReport.resource("report.css") + HtmlReport.resource("profile.css")
                + "</style>\n</head>\n<body>\n");
        out.write(new ProfilePage(profile).body(name) + "</body>\n</html>\n");
    }

    private String body(String name) {
        Ranking ranking = new Ranking(profile, profile.instances());
        page.leaf("h1", "Methods compared: " + name)
                .leaf("p", profile.describe())
                .leaf("p", ranking.verdict(), "id", "verdict");
        table("ranking", ranking.table());
        page.leaf("p", ranking.legend());
        profile.notes().forEach(note -> page.leaf("p", note, "class", "note"));
        if (profile.hasShortRuns()) {
            page.leaf("p", Profile.WARM_UP, "class", "note");
        }

        profiles();
        curves();
        figures();
        return page.toString();
    }

    private void profiles() {
        page.leaf("h2", "Performance profiles")
                .leaf(
                        "p",
                        "The percentage of runs that reach the best value within a factor of what the quickest method took, on the same instance"
                                + " and seed. Higher is better. Local searches are comparable only among methods that use the same local search.")
                .open("div", "class", "charts");
        for (boolean byWork : List.of(profile.hasWorkLimit(), !profile.hasWorkLimit())) {
            performance(
                    byWork ? "by-work" : "by-time",
                    "% of runs within a factor of the " + (byWork ? "fewest local searches" : "least time"),
                    byWork ? Trial.Mark::localSearches : Trial.Mark::seconds);
        }
        List<List<Trial>> pairs = profile.pairs().toList();
        overTime(
                "reached",
                "% of runs at the best value, by time",
                pairs,
                (method, time) -> 100.0
                        * pairs.stream()
                                .filter(trials -> trials.get(method).cost(Trial.Mark::seconds) <= time)
                                .count()
                        / pairs.size());
        page.close();
    }

    private void curves() {
        page.leaf("h2", "Value against time")
                .leaf(
                        "p",
                        "By how many percent the median run falls short of the best value. Lower is better. A curve begins with the first local search, so it is flat at 0 where that one is enough."
                                + (profile.instances().size() > MAX_CHARTS
                                        ? " These are the first " + MAX_CHARTS + " instances."
                                        : ""))
                .open("div", "class", "charts");
        List<Profile.InstanceRuns> instances = profile.instances();
        for (int i = 0; i < Math.min(MAX_CHARTS, instances.size()); i++) {
            Profile.InstanceRuns instance = instances.get(i);
            overTime(
                    "curve-" + (i + 1),
                    instance.title() + ": % short of " + Text.number(instance.target()),
                    List.copyOf(instance.trials().values()),
                    (method, time) -> 100
                            * instance.of(method).stream()
                                    .mapToDouble(trial -> trial.shortfallAt(time))
                                    .sorted()
                                    .toArray()[instance.trials().size() / 2]);
        }
        page.close();
    }

    private void figures() {
        List<Profile.InstanceRuns> instances = profile.instances();
        page.leaf("h2", "Figures by instance")
                .leaf(
                        "p",
                        Profile.MEANING
                                + (instances.size() * profile.methods().size() > MAX_ROWS
                                        ? " These are the first " + MAX_ROWS + " rows."
                                        : ""));
        table(
                "means",
                Stream.concat(
                                Stream.of(Stream.concat(Stream.of("Instance", "Method"), Profile.COLUMNS.stream())
                                        .toList()),
                                instances.stream()
                                        .flatMap(instance -> methods()
                                                .mapToObj(m -> Stream.concat(
                                                                Stream.of(
                                                                        m == 0 ? instance.title() : "",
                                                                        profile.methods()
                                                                                .get(m)),
                                                                Profile.cells(instance, m).stream())
                                                        .toList()))
                                        .limit(MAX_ROWS))
                        .toList());
    }

    private IntStream methods() {
        return IntStream.range(0, profile.methods().size());
    }

    private void performance(String id, String title, ToDoubleFunction<Trial.Mark> measure) {
        List<double[]> ratios =
                methods().mapToObj(m -> profile.ratios(m, measure)).toList();
        double share = 100.0 / profile.pairs().count();
        chart(
                id,
                title,
                "×",
                1,
                ratios.stream().flatMapToDouble(Arrays::stream).max().orElse(1),
                (method, factor) -> share
                        * Arrays.stream(ratios.get(method))
                                .filter(ratio -> ratio <= factor)
                                .count());
    }

    private void overTime(
            String id, String title, List<List<Trial>> pairs, ToDoubleBiFunction<Integer, Double> height) {
        DoubleSummaryStatistics times = pairs.stream()
                .flatMap(List::stream)
                .flatMap(trial -> trial.curve().stream())
                .mapToDouble(Trial.Mark::seconds)
                .summaryStatistics();
        if (times.getCount() > 0) {
            chart(id, title, " s", times.getMin(), times.getMax(), height);
        }
    }

    /** Draws each method's height over a log scale that spans a range in whole powers of ten. */
    private void chart(
            String id,
            String title,
            String unit,
            double least,
            double most,
            ToDoubleBiFunction<Integer, Double> height) {
        double first = Math.floor(Math.log10(least));
        double decades = Math.max(1, Math.floor(Math.log10(most)) + 1 - first);
        List<LineChart.Series> lines = methods()
                .mapToObj(m -> new LineChart.Series(
                        "method-" + m % STYLES,
                        profile.methods().get(m),
                        corners(IntStream.rangeClosed(0, STEPS)
                                .mapToDouble(k -> decades * k / STEPS)
                                .mapToObj(x -> new Point(x, height.applyAsDouble(m, Math.pow(10, first + x))))
                                .filter(point -> Double.isFinite(point.y()))
                                .toList()),
                        true))
                .toList();
        new LineChart(lines, decades).addTo(page, id, title, 1, x -> Text.number(Math.pow(10, first + x)) + unit);
    }

    private static List<Point> corners(List<Point> points) {
        return IntStream.range(0, points.size())
                .filter(k -> k == 0
                        || k == points.size() - 1
                        || points.get(k).y() != points.get(k - 1).y())
                .mapToObj(points::get)
                .toList();
    }

    private void table(String id, List<List<String>> rows) {
        page.open("div", "class", "wide").open("table", "id", id);
        for (int i = 0; i < rows.size(); i++) {
            String tag = i == 0 ? "th" : "td";
            page.open("tr");
            rows.get(i).forEach(cell -> page.leaf(tag, cell));
            page.close();
        }
        page.close().close();
    }
}
