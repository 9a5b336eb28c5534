package org.dcbilevel.cli.batch;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.output.TextTable;
import org.dcbilevel.core.Status;

/** What a table of runs says about each method, and how that compares with known values. */
public final class BatchSummary {
    /** The relative difference within which a known value counts as reached. Published values are rounded. */
    public static final double REACHED = 1e-4;

    private final Collection<RunRow> rows;
    private final Map<String, List<RunRow>> byMethod;
    private final Map<String, Double> known;

    /** Sums up a table. The known values, by instance, may be none. */
    public BatchSummary(RunTable table, Map<String, Double> known) {
        rows = table.rows();
        byMethod = rows.stream()
                .collect(Collectors.groupingBy(row -> row.get(RunColumn.METHOD), TreeMap::new, Collectors.toList()));
        this.known = known;
    }

    /**
     * The runs of one method.
     *
     * @param compared the runs on instances with a known value, with or without a result
     * @param differences by how much those with a result beat it, as a fraction of it
     */
    private record Tally(
            int runs,
            long errors,
            long optimal,
            OptionalDouble meanGap,
            OptionalDouble meanSeconds,
            long compared,
            List<Double> differences) {
        long reached() {
            return differences.stream()
                    .filter(difference -> difference >= -REACHED)
                    .count();
        }

        long better() {
            return differences.stream()
                    .filter(difference -> difference > REACHED)
                    .count();
        }

        OptionalDouble mean() {
            return differences.stream().mapToDouble(Double::doubleValue).average();
        }

        OptionalDouble worst() {
            return differences.stream().mapToDouble(Double::doubleValue).min();
        }
    }

    private Tally tally(List<RunRow> runs) {
        List<RunRow> compared =
                runs.stream().filter(row -> known.containsKey(name(row))).toList();
        return new Tally(
                runs.size(),
                runs.stream().filter(RunRow::isError).count(),
                runs.stream()
                        .filter(row -> row.get(RunColumn.STATUS).equals(Status.OPTIMAL.label()))
                        .count(),
                runs.stream()
                        .flatMapToDouble(row -> row.number(RunColumn.GAP).stream())
                        .average(),
                runs.stream()
                        .flatMapToDouble(row -> row.number(RunColumn.SECONDS).stream())
                        .average(),
                compared.size(),
                compared.stream()
                        .filter(row -> row.number(RunColumn.OBJECTIVE).isPresent())
                        .map(this::difference)
                        .toList());
    }

    private static String name(RunRow row) {
        return BatchInstance.stem(row.get(RunColumn.INSTANCE));
    }

    private double difference(RunRow row) {
        double value = Objects.requireNonNull(known.get(name(row)));
        double excess = row.number(RunColumn.OBJECTIVE).orElseThrow() - value;
        return (row.get(RunColumn.SENSE).equals("min") ? -excess : excess) / (value == 0 ? 1 : Math.abs(value));
    }

    /** Returns how many combinations of the table's instances, methods and seeds have no row. */
    private long missing() {
        return distinct(RunColumn.INSTANCE) * distinct(RunColumn.METHOD) * distinct(RunColumn.SEED) - rows.size();
    }

    private long distinct(RunColumn column) {
        return rows.stream().map(row -> row.get(column)).distinct().count();
    }

    /** Returns the summary for scripts. */
    public JsonObject json() {
        List<JsonObject> methods = new ArrayList<>();
        byMethod.forEach((method, runs) -> {
            Tally tally = tally(runs);
            methods.add(new JsonObject()
                    .put("method", method)
                    .put("runs", tally.runs())
                    .put("errors", tally.errors())
                    .put("optimal", tally.optimal())
                    .put("meanGap", tally.meanGap())
                    .put("meanSeconds", tally.meanSeconds())
                    .put("compared", tally.compared())
                    .put("reached", tally.reached())
                    .put("better", tally.better())
                    .put("meanDifference", tally.mean())
                    .put("worstDifference", tally.worst()));
        });
        return new JsonObject()
                .put("formatVersion", JsonObject.FORMAT_VERSION)
                .put("runs", rows.size())
                .put("instances", distinct(RunColumn.INSTANCE))
                .put("missing", missing())
                .put("methods", methods);
    }

    /** Prints the summary for people. */
    public void print(PrintWriter out) {
        TextTable table = new TextTable("lrrrrrrrrr");
        List<String> header = List.of(
                "Method", "Runs", "Errors", "Optimal", "Mean gap", "Mean time", "Reached", "Better", "Mean", "Worst");
        int columns = known.isEmpty() ? header.indexOf("Reached") : header.size();
        table.row(header.subList(0, columns));
        byMethod.forEach((method, runs) -> {
            Tally tally = tally(runs);
            table.row(List.of(
                            method,
                            Integer.toString(tally.runs()),
                            Long.toString(tally.errors()),
                            Long.toString(tally.optimal()),
                            percent(tally.meanGap()),
                            tally.meanSeconds().isPresent()
                                    ? Text.seconds(tally.meanSeconds().getAsDouble())
                                    : "-",
                            tally.reached() + "/" + tally.compared(),
                            Long.toString(tally.better()),
                            percent(tally.mean()),
                            percent(tally.worst()))
                    .subList(0, columns));
        });
        table.print(out);
        if (!known.isEmpty()) {
            out.println("The last four columns compare with the known values; positive is better.");
        }
        out.println(
                Text.count(rows.size(), "run") + " on " + Text.count(distinct(RunColumn.INSTANCE), "instance") + ".");
        if (missing() > 0) {
            out.println("The table lacks " + Text.count(missing(), "combination")
                    + " of its instances, methods and seeds.");
        }
    }

    private static String percent(OptionalDouble fraction) {
        return fraction.isPresent() ? Text.percent(fraction.getAsDouble()) : "-";
    }
}
