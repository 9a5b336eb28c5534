package org.dcbilevel.cli.report;

import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.Traffic;
import org.dcbilevel.telecom.Response;

/** How the map shows a link's load, which is its traffic over its congestion volume, after the tariffs and before. */
record Loads(Traffic traffic, Response after) {
    /** The loads in percent at which the next colour begins. */
    private static final List<Integer> STEPS = List.of(50, 100, 150, 200);

    String style(int arc) {
        return style(after, arc);
    }

    String styleBefore(int arc) {
        return style(traffic.before(), arc);
    }

    private String style(Response response, int arc) {
        double load = 100 * traffic.load(response, arc);
        return (Double.isNaN(load)
                        ? "unloaded"
                        : "load-" + STEPS.stream().filter(step -> load >= step).count())
                + (response.traffic(arc) > 0 ? "" : " idle");
    }

    double trafficBefore(int arc) {
        return traffic.before().traffic(arc);
    }

    /** Returns the end of a link's description. */
    String describe(int arc) {
        return ", " + describe(after, arc) + "; " + traffic.beforeName() + ": " + describe(traffic.before(), arc) + ".";
    }

    private String describe(Response response, int arc) {
        double load = traffic.load(response, arc);
        return "traffic " + HtmlReport.grouped(Text.rounded(response.traffic(arc)))
                + (Double.isNaN(load)
                        ? ""
                        : " (load " + Math.round(100 * load) + "%), delay "
                                + Text.rounded(traffic.delay(response, arc)));
    }

    void addSwitch(Markup page) {
        page.leaf("button", "Show " + traffic.beforeName(), "id", "before", "aria-pressed", "false");
    }

    void addLegend(Markup page) {
        page.leaf("span", "Load:");
        IntStream.rangeClosed(0, STEPS.size())
                .forEach(step -> page.leaf(
                        "span",
                        step == 0 ? "below " + STEPS.get(0) + "%" : "from " + STEPS.get(step - 1) + "%",
                        "class",
                        "key load-" + step));
        page.leaf("span", "no congestion", "class", "key unloaded")
                .leaf("span", "your link, with its tariff", "class", "key outline");
    }
}
