package org.dcbilevel.telecom.io;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.internal.io.CellNames;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.LabelColumns;
import org.dcbilevel.telecom.internal.io.OutputTable;
import org.dcbilevel.telecom.internal.io.Sheet;
import org.dcbilevel.telecom.internal.io.Table;

/**
 * Reads a sheet in which each row is one change of a named scenario. An empty end stands for any node, and a name or
 * another label of the network narrows the choice.
 */
final class ScenarioReader {
    private static final int MOST_SCENARIOS = 100;

    private enum Change {
        RIVAL_COST,
        RIVAL_COST_FACTOR,
        OWN_COST_FACTOR,
        VOLUME,
        VOLUME_FACTOR,
        CONGESTION_VOLUME_FACTOR,
        CHOKE_PRICE_FACTOR,
        ADD_RIVAL_LINK,
        ADD_OWN_LINK,
        REMOVE_RIVAL_LINK,
        REMOVE_OWN_LINK,
        ADD_DEMAND
    }

    private final Sheet sheet;
    private final Network base;
    private final NodeNames nodes;
    private final List<String> labelHeadings;
    private final Map<String, NetworkDraft> drafts = new LinkedHashMap<>();

    private ScenarioReader(Table table, Network base, Consumer<String> warnings) {
        this.base = base;
        nodes = NodeNames.of(base);
        labelHeadings = OutputTable.headings(Stream.concat(
                IntStream.range(0, base.arcs().size()).mapToObj(base::arcLabels),
                IntStream.range(0, base.demands().size()).mapToObj(base::demandLabels)));
        sheet = Sheet.open(
                table,
                List.of(Column.SCENARIO, Column.CHANGE),
                List.of(
                        Column.FROM,
                        Column.TO,
                        Column.VALUE,
                        Column.TWO_WAY,
                        Column.OWN_COST,
                        Column.TARIFF_MAX,
                        Column.CONGESTION_COST,
                        Column.CONGESTION_VOLUME,
                        Column.CONGESTION_POWER,
                        Column.CHOKE_PRICE),
                heading -> labelCalled(heading).isPresent(),
                warnings);
    }

    static List<Scenario> read(Table table, Network base, Consumer<String> warnings) {
        ScenarioReader reader = new ScenarioReader(table, base, warnings);
        reader.sheet.forEachRow(reader::apply);
        if (reader.drafts.isEmpty()) {
            throw new InputException(table.name(), "there are no changes below the header");
        }
        return reader.drafts.entrySet().stream()
                .map(draft -> build(table, draft.getKey(), draft.getValue()))
                .toList();
    }

    private static Scenario build(Table table, String name, NetworkDraft draft) {
        try {
            return draft.build(name);
        } catch (IllegalArgumentException e) {
            throw new InputException(table.name(), "in the scenario " + Words.quote(name) + ", " + e.getMessage());
        }
    }

    private void apply() {
        NetworkDraft draft = drafts.computeIfAbsent(sheet.required(Column.SCENARIO), name -> new NetworkDraft(base));
        if (drafts.size() > MOST_SCENARIOS) {
            throw new IllegalArgumentException("there may be at most " + MOST_SCENARIOS + " scenarios");
        }
        List<String> known = Stream.of(Change.values())
                .map(change -> change.name().toLowerCase(Locale.ROOT))
                .toList();
        Change change = Words.closest(sheet.required(Column.CHANGE), known)
                .map(name -> Change.values()[known.indexOf(name)])
                .orElseThrow(() -> new IllegalArgumentException("unknown change "
                        + Words.quote(sheet.text(Column.CHANGE)) + "; the changes are " + String.join(", ", known)));
        onlyFor(List.of(Column.OWN_COST, Column.TARIFF_MAX), change == Change.ADD_OWN_LINK, "add_own_link");
        onlyFor(
                CongestionColumns.ALL,
                change == Change.ADD_OWN_LINK || change == Change.ADD_RIVAL_LINK,
                "add_own_link and add_rival_link");
        onlyFor(List.of(Column.CHOKE_PRICE), change == Change.ADD_DEMAND, "add_demand");
        switch (change) {
            case RIVAL_COST -> links(draft, false).forEach(link -> link.arc = link.arc.withCost(value()));
            case RIVAL_COST_FACTOR ->
                links(draft, false).forEach(link -> link.arc = link.arc.withCost(link.arc.cost() * value()));
            case OWN_COST_FACTOR -> links(draft, true).forEach(link -> link.ownCost = checked(link.ownCost * value()));
            case VOLUME -> changeDemands(draft, any -> true, "demand", old -> old.withVolume(value()));
            case VOLUME_FACTOR ->
                changeDemands(draft, any -> true, "demand", old -> old.withVolume(old.volume() * value()));
            case CONGESTION_VOLUME_FACTOR ->
                links(draft, arc -> arc.congestion().isPresent(), "congested link")
                        .forEach(link -> link.arc = widened(link.arc, value()));
            case CHOKE_PRICE_FACTOR ->
                changeDemands(
                        draft,
                        Demand::isElastic,
                        "demand with a choke price",
                        old -> old.withChokePrice(old.chokePrice() * value()));
            case ADD_RIVAL_LINK, ADD_OWN_LINK ->
                directions().forEach(ends -> draft.links.add(newLink(ends, change == Change.ADD_OWN_LINK)));
            case REMOVE_RIVAL_LINK, REMOVE_OWN_LINK ->
                draft.links.removeAll(new HashSet<>(links(draft, change == Change.REMOVE_OWN_LINK)));
            case ADD_DEMAND ->
                directions()
                        .forEach(ends -> draft.add(
                                Demand.of(ends.get(0), ends.get(1), value())
                                        .withChokePrice(sheet.limit(Column.CHOKE_PRICE)),
                                newLabels()));
        }
    }

    private void onlyFor(List<Column> columns, boolean read, String changes) {
        for (Column column : columns) {
            if (!read && !sheet.isBlank(column)) {
                throw new IllegalArgumentException(column.heading() + " is read only for " + changes);
            }
        }
    }

    private static Arc widened(Arc arc, double factor) {
        Congestion old = arc.congestion().orElseThrow();
        return arc.withCongestion(new Congestion(old.cost(), old.volume() * factor, old.power()));
    }

    private double value() {
        return checked(sheet.number(Column.VALUE));
    }

    private static double checked(double value) {
        if (!(value >= 0 && value <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(
                    "the value and what it makes must be from 0 to " + Network.MAX_QUANTITY + ": " + value);
        }
        return value;
    }

    private String node(Column column) {
        return sheet.text(column).isEmpty() ? "" : nodes.known(sheet.node(column));
    }

    private List<List<String>> directions() {
        sheet.required(Column.FROM);
        sheet.required(Column.TO);
        return patterns();
    }

    private List<List<String>> patterns() {
        List<String> forth = List.of(node(Column.FROM), node(Column.TO));
        return sheet.flag(Column.TWO_WAY) ? List.of(forth, List.of(forth.get(1), forth.get(0))) : List.of(forth);
    }

    private static boolean fits(List<List<String>> patterns, String from, String to) {
        return patterns.stream()
                .anyMatch(ends -> (ends.get(0).isEmpty() || ends.get(0).equals(from))
                        && (ends.get(1).isEmpty() || ends.get(1).equals(to)));
    }

    private Optional<String> labelCalled(String heading) {
        return LabelColumns.holdsNames(heading) ? Optional.of(Network.NAME) : Words.closest(heading, labelHeadings);
    }

    /** Returns a test of a link's or a demand's labels against those that the row gives. */
    private Predicate<Map<String, String>> labelled() {
        Map<String, String> wanted = new HashMap<>();
        for (String heading : sheet.labels().keySet()) {
            Optional<String> label = labelCalled(heading);
            if (label.isPresent()) {
                wanted.put(label.get(), CellNames.key(sheet.label(heading).text()));
            } else if (!sheet.isRemark(heading)) {
                throw new IllegalArgumentException("the network has no column " + Words.quote(heading)
                        + " by which to narrow this change; call the column \"note\" if it is one");
            }
        }
        return labels -> wanted.entrySet().stream()
                .allMatch(label ->
                        CellNames.key(labels.getOrDefault(label.getKey(), "")).equals(label.getValue()));
    }

    private List<NetworkDraft.DraftArc> links(NetworkDraft draft, boolean own) {
        return links(draft, arc -> arc.tariff().isPresent() == own, own ? "link of yours" : "rival link");
    }

    private List<NetworkDraft.DraftArc> links(NetworkDraft draft, Predicate<Arc> kind, String what) {
        List<List<String>> patterns = patterns();
        Predicate<Map<String, String>> labelled = labelled();
        return some(
                draft.links.stream()
                        .filter(link -> kind.test(link.arc) && fits(patterns, link.arc.from(), link.arc.to()))
                        .filter(link -> labelled.test(link.labels))
                        .toList(),
                what);
    }

    private void changeDemands(NetworkDraft draft, Predicate<Demand> kind, String what, UnaryOperator<Demand> change) {
        List<List<String>> patterns = patterns();
        Predicate<Map<String, String>> labelled = labelled();
        List<Demand> demands = draft.demands;
        for (int index : some(
                IntStream.range(0, demands.size())
                        .filter(k -> fits(
                                patterns, demands.get(k).from(), demands.get(k).to()))
                        .filter(k -> kind.test(demands.get(k)) && labelled.test(draft.demandLabels.get(k)))
                        .boxed()
                        .toList(),
                what)) {
            demands.set(index, change.apply(demands.get(index)));
        }
    }

    private <T> List<T> some(List<T> found, String what) {
        if (found.isEmpty()) {
            throw new IllegalArgumentException(
                    "no " + what + " has these ends" + (labelled().test(Map.of()) ? "" : " and labels"));
        }
        return found;
    }

    /** Returns the row's labels under the network's own headings, where a price plan will look for them. */
    private Map<String, String> newLabels() {
        Map<String, String> labels = new LinkedHashMap<>();
        sheet.labels(heading -> !LabelColumns.holdsNames(heading)
                        && labelCalled(heading).isPresent())
                .forEach((heading, text) -> labels.put(labelCalled(heading).orElse(heading), text));
        return labels;
    }

    private NetworkDraft.DraftArc newLink(List<String> ends, boolean own) {
        Arc plain = Arc.of(ends.get(0), ends.get(1), value());
        Arc arc = CongestionColumns.read(sheet).map(plain::withCongestion).orElse(plain);
        NetworkDraft.DraftArc link =
                new NetworkDraft.DraftArc(-1, own ? arc.withTariff(0, sheet.limit(Column.TARIFF_MAX)) : arc);
        link.ownCost = own && !sheet.isBlank(Column.OWN_COST) ? checked(sheet.number(Column.OWN_COST)) : 0;
        link.labels = newLabels();
        return link;
    }
}
