package org.dcbilevel.telecom.io;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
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
                List.of(Column.FROM, Column.TO, Column.VALUE, Column.TWO_WAY, Column.OWN_COST, Column.TARIFF_MAX),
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
                .map(draft -> draft.getValue().build(draft.getKey()))
                .toList();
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
        for (Column column : List.of(Column.OWN_COST, Column.TARIFF_MAX)) {
            if (change != Change.ADD_OWN_LINK && !sheet.isBlank(column)) {
                throw new IllegalArgumentException(column.heading() + " is read only for add_own_link");
            }
        }
        switch (change) {
            case RIVAL_COST -> links(draft, false).forEach(link -> link.arc = costing(link.arc, value()));
            case RIVAL_COST_FACTOR ->
                links(draft, false).forEach(link -> link.arc = costing(link.arc, link.arc.cost() * value()));
            case OWN_COST_FACTOR -> links(draft, true).forEach(link -> link.ownCost = checked(link.ownCost * value()));
            case VOLUME -> setVolumes(draft, volume -> value());
            case VOLUME_FACTOR -> setVolumes(draft, volume -> volume * value());
            case ADD_RIVAL_LINK, ADD_OWN_LINK ->
                directions().forEach(ends -> draft.links.add(newLink(ends, change == Change.ADD_OWN_LINK)));
            case REMOVE_RIVAL_LINK, REMOVE_OWN_LINK ->
                draft.links.removeAll(new HashSet<>(links(draft, change == Change.REMOVE_OWN_LINK)));
            case ADD_DEMAND ->
                directions().forEach(ends -> draft.add(Demand.of(ends.get(0), ends.get(1), value()), newLabels()));
        }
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

    private static Arc costing(Arc arc, double cost) {
        return new Arc(arc.from(), arc.to(), cost, arc.capacity(), arc.sharedCapacity(), arc.tariff());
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
        List<List<String>> patterns = patterns();
        Predicate<Map<String, String>> labelled = labelled();
        return some(
                draft.links.stream()
                        .filter(link ->
                                link.arc.tariff().isPresent() == own && fits(patterns, link.arc.from(), link.arc.to()))
                        .filter(link -> labelled.test(link.labels))
                        .toList(),
                own ? "link of yours" : "rival link");
    }

    private void setVolumes(NetworkDraft draft, DoubleUnaryOperator volume) {
        List<List<String>> patterns = patterns();
        Predicate<Map<String, String>> labelled = labelled();
        List<Demand> demands = draft.demands;
        for (int index : some(
                IntStream.range(0, demands.size())
                        .filter(k -> fits(
                                patterns, demands.get(k).from(), demands.get(k).to()))
                        .filter(k -> labelled.test(draft.demandLabels.get(k)))
                        .boxed()
                        .toList(),
                "demand")) {
            Demand old = demands.get(index);
            demands.set(
                    index,
                    new Demand(
                            old.from(),
                            old.to(),
                            volume.applyAsDouble(old.volume()),
                            old.maxPrice(),
                            old.capacities()));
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
        Arc arc = Arc.of(ends.get(0), ends.get(1), value());
        NetworkDraft.DraftArc link =
                new NetworkDraft.DraftArc(-1, own ? arc.withTariff(0, sheet.limit(Column.TARIFF_MAX)) : arc);
        link.ownCost = own && !sheet.isBlank(Column.OWN_COST) ? checked(sheet.number(Column.OWN_COST)) : 0;
        link.labels = newLabels();
        return link;
    }
}
