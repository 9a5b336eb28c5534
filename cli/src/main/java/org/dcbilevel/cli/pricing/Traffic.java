package org.dcbilevel.cli.pricing;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.output.NumberColumn;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;

/** What tariffs do to the traffic of all arcs, beside the traffic before: at the start's tariffs, or else without any. */
public final class Traffic {
    private final Network network;
    private final Follower follower;
    private final Ties ties;
    private final Response after;
    private final Optional<Response> start;
    private @Nullable Response untolled;

    Traffic(Network network, Follower follower, Ties ties, Response after, Optional<Response> start) {
        this.network = network;
        this.follower = follower;
        this.ties = ties;
        this.after = after;
        this.start = start;
    }

    /** Returns whether outputs show it: where tariffs move traffic in a way that the leader's arcs alone do not tell. */
    static boolean matters(Network network, Objective objective) {
        return network.needsEquilibrium() || objective == Objective.TOTAL_COST;
    }

    /** Returns the response before, which is worked out when first asked for. */
    public Response before() {
        if (start.isEmpty() && untolled == null) {
            List<Double> none = Collections.nCopies(after.tariffs().size(), 0.0);
            untolled = after.tariffs().equals(none)
                    ? after
                    : follower.respond(none, ties).orElseThrow();
        }
        return start.or(() -> Optional.ofNullable(untolled)).orElseThrow();
    }

    /** Returns what "before" means, as in "without tariffs". */
    public String beforeName() {
        return start.isPresent() ? "at the start's tariffs" : "without tariffs";
    }

    /** Returns an arc's traffic over its congestion volume, or NaN if it has none. */
    public double load(Response response, int arc) {
        return network.arcs()
                .get(arc)
                .congestion()
                .map(congestion -> response.traffic(arc) / congestion.volume())
                .orElse(Double.NaN);
    }

    /** Returns what a unit pays for congestion on an arc. */
    public double delay(Response response, int arc) {
        return network.arcs().get(arc).delay(response.traffic(arc));
    }

    void addFacts(Map<String, String> facts, Objective objective, String qualifier) {
        if (objective == Objective.REVENUE) {
            facts.put("Total cost", both(after.totalCost(), before().totalCost(), qualifier));
        } else if (start.isEmpty()) {
            double earlier = before().totalCost();
            facts.put(
                    "Without tariffs",
                    Text.number(earlier) + qualifier + PricingWords.change(earlier, after.totalCost()));
        }
        if (network.hasCongestion()) {
            facts.put("Delay", both(totalDelay(after), totalDelay(before()), qualifier));
        }
        if (sent(after) != sent(before())) {
            facts.put("Volume sent", both(sent(after), sent(before()), qualifier));
        }
    }

    private String both(double now, double earlier, String qualifier) {
        return Text.number(now) + qualifier + ", against " + Text.number(earlier) + " " + beforeName();
    }

    private double totalDelay(Response response) {
        return IntStream.range(0, network.arcs().size())
                .mapToDouble(arc -> response.traffic(arc) * delay(response, arc))
                .sum();
    }

    private double sent(Response response) {
        return IntStream.range(0, network.demands().size())
                .mapToDouble(demand -> network.demands().get(demand).volume() - response.lostVolume(demand))
                .sum();
    }

    /** Returns a row for each arc, the one whose traffic changes most first. */
    public Grid table() {
        List<String> header = List.of(
                "Arc",
                "Link",
                "Tariff",
                "Traffic",
                "Traffic before",
                "Delay",
                "Delay before",
                "Load %",
                "Load % before");
        int columns = network.hasCongestion() ? header.size() : header.indexOf("Delay");
        return new Grid(
                "traffic",
                "Traffic on all links, now and " + beforeName(),
                header.subList(0, columns),
                IntStream.range(0, network.arcs().size())
                        .boxed()
                        .sorted(Comparator.comparingDouble(
                                arc -> -Math.abs(after.traffic(arc) - before().traffic(arc))))
                        .map(arc -> row(arc).subList(0, columns))
                        .toList(),
                column -> column == header.indexOf("Tariff") ? NumberColumn.Kind.PRICE : NumberColumn.Kind.AMOUNT);
    }

    private List<Object> row(int arc) {
        int position = Collections.binarySearch(network.leaderArcs(), arc);
        return List.of(
                Integer.toString(arc + 1),
                PricingWords.arcName(network, arc),
                position < 0 ? Double.NaN : after.tariffs().get(position),
                after.traffic(arc),
                before().traffic(arc),
                delay(after, arc),
                delay(before(), arc),
                100 * load(after, arc),
                100 * load(before(), arc));
    }
}
