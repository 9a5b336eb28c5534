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
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.internal.io.CsvOutput;

/** One run, as the cells of its row. A missing cell is empty. */
record RunRow(Map<RunColumn, String> cells) {
    static final String ERROR = "error";

    /** What tells one run from another. */
    record Key(String instance, String method, long seed) {
        static final Comparator<Key> ORDER =
                Comparator.comparing(Key::instance).thenComparing(Key::method).thenComparingLong(Key::seed);
    }

    /** Returns a row that holds only the settings. */
    static RunRow of(SolveOptions options, PricePlanOptions pricePlan) {
        RunOptions run = options.run();
        return new RunRow(Map.of())
                .with(
                        RunColumn.TIME_LIMIT,
                        run.timeLimit().stream()
                                .mapToDouble(limit -> (double) limit.toNanos() / TimeUnit.SECONDS.toNanos(1))
                                .findAny())
                .with(
                        RunColumn.WORK_LIMIT,
                        run.workLimit().isPresent()
                                ? Long.toString(run.workLimit().getAsLong())
                                : "")
                .with(RunColumn.THREADS, Integer.toString(run.threads()))
                .with(RunColumn.TIES, options.ties().name().toLowerCase(Locale.ROOT))
                .with(RunColumn.STEP, options.step())
                .with(
                        RunColumn.OPTIONS,
                        options.costError()
                                        .map(error ->
                                                "cost-error " + error.arcs() + " rival-error " + error.rivals() + " "
                                                        + (error.maxPrices() > 0
                                                                ? "max-price-error " + error.maxPrices() + " "
                                                                : ""))
                                        .orElse("")
                                + (options.objective() == Objective.REVENUE
                                        ? ""
                                        : "objective " + options.objective().label() + " ")
                                + (options.gap() > 0 ? "gap " + options.gap() + " " : "")
                                + pricePlan.describe());
    }

    /** Returns text on one line, in a form that a spreadsheet does not take for a formula. It may be so already. */
    static String asText(String text) {
        String line = Words.trim(Text.printable(text));
        return line.startsWith("'") ? line : CsvOutput.text(line);
    }

    RunRow with(RunColumn column, String text) {
        Map<RunColumn, String> changed = new EnumMap<>(RunColumn.class);
        changed.putAll(cells);
        changed.put(column, RunColumn.NUMBERS.contains(column) ? text : asText(text));
        return new RunRow(changed);
    }

    RunRow with(RunColumn column, OptionalDouble value) {
        boolean finite = value.isPresent() && Double.isFinite(value.getAsDouble());
        return with(
                column,
                finite
                        ? BigDecimal.valueOf(value.getAsDouble())
                                .stripTrailingZeros()
                                .toPlainString()
                        : "");
    }

    String get(RunColumn column) {
        return cells.getOrDefault(column, "");
    }

    OptionalDouble number(RunColumn column) {
        return get(column).isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(get(column)));
    }

    Key key() {
        return new Key(get(RunColumn.INSTANCE), get(RunColumn.METHOD), Long.parseLong(get(RunColumn.SEED)));
    }

    boolean isError() {
        return get(RunColumn.STATUS).equals(ERROR);
    }

    /** Returns the first setting in which another row differs, as in "time_limit 10, not 2". */
    Optional<String> otherSetting(RunRow other) {
        return RunColumn.SETTINGS.stream()
                .filter(column -> RunColumn.NUMBERS.contains(column)
                        ? !number(column).equals(other.number(column))
                        : !get(column).equals(other.get(column)))
                .map(column -> column.label() + " " + shown(column) + ", not " + other.shown(column))
                .findFirst();
    }

    private String shown(RunColumn column) {
        return get(column).isEmpty() ? "none" : get(column);
    }
}
