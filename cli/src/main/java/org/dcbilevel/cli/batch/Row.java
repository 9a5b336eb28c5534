package org.dcbilevel.cli.batch;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.io.CsvWriter;

/** One run, as the cells of its row. A missing cell is empty. */
record Row(Map<Column, String> cells) {
    static final String ERROR = "error";

    /** What tells one run from another. */
    record Key(String instance, String method, long seed) {
        static final Comparator<Key> ORDER =
                Comparator.comparing(Key::instance).thenComparing(Key::method).thenComparingLong(Key::seed);
    }

    /** Returns a row that holds only the settings. */
    static Row of(SolveOptions options, PricePlanOptions pricePlan) {
        RunOptions run = options.run();
        return new Row(Map.of())
                .with(
                        Column.TIME_LIMIT,
                        run.timeLimit().stream()
                                .mapToDouble(limit -> (double) limit.toNanos() / TimeUnit.SECONDS.toNanos(1))
                                .findAny())
                .with(
                        Column.WORK_LIMIT,
                        run.workLimit().isPresent()
                                ? Long.toString(run.workLimit().getAsLong())
                                : "")
                .with(Column.THREADS, Integer.toString(run.threads()))
                .with(Column.TIES, options.ties().name().toLowerCase(Locale.ROOT))
                .with(Column.STEP, options.step())
                .with(
                        Column.OPTIONS,
                        options.costError()
                                        .map(error ->
                                                "cost-error " + error.arcs() + " rival-error " + error.rivals() + " ")
                                        .orElse("")
                                + (options.gap() > 0 ? "gap " + options.gap() + " " : "")
                                + pricePlan.describe());
    }

    /** Returns text on one line, in a form that a spreadsheet does not take for a formula. It may be so already. */
    static String asText(String text) {
        String line = Words.trim(Text.printable(text));
        return line.startsWith("'") ? line : CsvWriter.text(line);
    }

    Row with(Column column, String text) {
        Map<Column, String> changed = new EnumMap<>(Column.class);
        changed.putAll(cells);
        changed.put(column, Column.NUMBERS.contains(column) ? text : asText(text));
        return new Row(changed);
    }

    Row with(Column column, OptionalDouble value) {
        boolean finite = value.isPresent() && Double.isFinite(value.getAsDouble());
        return with(
                column,
                finite
                        ? BigDecimal.valueOf(value.getAsDouble())
                                .stripTrailingZeros()
                                .toPlainString()
                        : "");
    }

    String get(Column column) {
        return cells.getOrDefault(column, "");
    }

    OptionalDouble number(Column column) {
        return get(column).isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(get(column)));
    }

    Key key() {
        return new Key(get(Column.INSTANCE), get(Column.METHOD), Long.parseLong(get(Column.SEED)));
    }

    boolean isError() {
        return get(Column.STATUS).equals(ERROR);
    }

    /** Returns the first setting in which another row differs, as in "time_limit 10, not 2". */
    Optional<String> otherSetting(Row other) {
        return Column.SETTINGS.stream()
                .filter(column -> Column.NUMBERS.contains(column)
                        ? !number(column).equals(other.number(column))
                        : !get(column).equals(other.get(column)))
                .map(column -> column.label() + " " + shown(column) + ", not " + other.shown(column))
                .findFirst();
    }

    private String shown(Column column) {
        return get(column).isEmpty() ? "none" : get(column);
    }
}
