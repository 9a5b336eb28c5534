package org.dcbilevel.cli.batch;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.jspecify.annotations.Nullable;

/**
 * A table of runs as a comparison of its methods. An instance's target is the best of its known value and all its runs. Only the pairs of
 * an instance and a seed that every method has run are compared, and an error counts as a run that found nothing.
 */
public final class Profile {
    /** The figures of a method on an instance. */
    public static final List<String> COLUMNS = List.of("Loc", "It", "T, s", "Loc*", "T*, s", "Mean", "Best", "Reached");

    /** What they mean. */
    public static final String MEANING =
            "Loc counts the local searches of a whole run, It the current points of a level-surface search, and T the seconds."
                    + " Loc* and T* count until the best value was reached. These five are medians over the seeds. Mean and Best are values of the objective.";

    /** A caution for runs that are shorter than {@link #WARM_SECONDS}. */
    public static final String WARM_UP =
            "Most runs took less than a second, so their times hold much of the JVM's warm-up. Trust the local searches more.";

    private static final double WARM_SECONDS = 1;

    private final List<String> methods;
    private final List<InstanceRuns> instances = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final RunRow settings;
    private final double tolerance;

    /**
     * The runs on one instance.
     *
     * @param trials for each seed, one for each method
     */
    public record InstanceRuns(String name, boolean maximised, double target, SortedMap<Long, List<Trial>> trials) {
        /** Returns the name, and whether it is maximised. */
        public String title() {
            return name + (maximised ? " (max)" : " (min)");
        }

        /** Returns those of one method. */
        public List<Trial> of(int method) {
            return trials.values().stream().map(all -> all.get(method)).toList();
        }
    }

    /**
     * Compares some methods of a table, or all if none is named.
     *
     * @param tolerance the share of a target within which it counts as reached
     * @throws IllegalArgumentException with the reason, if there is nothing to compare
     */
    public Profile(RunTable table, List<String> chosen, Map<String, Double> known, double tolerance) {
        this.tolerance = tolerance;
        List<String> all = table.rows().stream()
                .map(row -> row.get(RunColumn.METHOD))
                .distinct()
                .sorted()
                .toList();
        chosen.stream().filter(name -> !all.contains(name)).findFirst().ifPresent(name -> {
            throw new IllegalArgumentException(
                    "holds no run of the method '" + name + "'; its methods are " + String.join(", ", all));
        });
        methods = chosen.isEmpty() ? all : chosen.stream().distinct().toList();
        Map<String, List<RunRow>> byInstance = table.rows().stream()
                .collect(Collectors.groupingBy(row -> row.get(RunColumn.INSTANCE), TreeMap::new, Collectors.toList()));
        byInstance.forEach((name, rows) -> add(name, rows, known.get(BatchInstance.stem(name))));
        if (instances.isEmpty()) {
            throw new IllegalArgumentException("holds no instance with a result and a seed that all methods have run");
        }
        settings = table.rows().iterator().next();
        List<RunRow> rows = table.rows().stream()
                .filter(row -> methods.contains(row.get(RunColumn.METHOD)))
                .toList();
        note(
                rows.size() - (long) methods.size() * pairs().count(),
                "left out, as another method lacks the instance and seed, or no run found a value there.");
        note(
                rows.stream().filter(RunRow::isError).count(),
                "in error. That counts as finding nothing; the column message has the cause.");
        note(
                rows.stream()
                        .filter(row -> row.number(RunColumn.OBJECTIVE).isPresent()
                                && row.get(RunColumn.HISTORY).equals(RunHistory.NONE))
                        .count(),
                "without a history, so the result counts as found at the end.");
        if (rows.stream().map(row -> row.get(RunColumn.THREADS)).distinct().count() > 1) {
            notes.add("The runs had different numbers of threads, so their times are not comparable.");
        }
    }

    private void note(long runs, String what) {
        if (runs > 0) {
            notes.add(Text.count(runs, "run") + (runs == 1 ? " is " : " are ") + what);
        }
    }

    private void add(String name, List<RunRow> rows, @Nullable Double known) {
        double sign = rows.stream().anyMatch(row -> row.get(RunColumn.SENSE).equals("min")) ? -1 : 1;
        double[] values = rows.stream()
                .flatMapToDouble(row -> row.number(RunColumn.OBJECTIVE).stream())
                .toArray();
        double target = sign
                * DoubleStream.concat(
                                Arrays.stream(values), Stream.ofNullable(known).mapToDouble(Double::doubleValue))
                        .map(value -> sign * value)
                        .max()
                        .orElse(0);
        Map<Long, Map<String, RunRow>> bySeed = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> row.key().seed(), Collectors.toMap(row -> row.get(RunColumn.METHOD), row -> row)));
        SortedMap<Long, List<Trial>> trials = new TreeMap<>();
        bySeed.forEach((seed, byMethod) -> {
            if (byMethod.keySet().containsAll(methods)) {
                trials.put(
                        seed,
                        methods.stream()
                                .map(method ->
                                        Trial.of(Objects.requireNonNull(byMethod.get(method)), sign, target, tolerance))
                                .toList());
            }
        });
        if (values.length > 0 && !trials.isEmpty()) {
            instances.add(new InstanceRuns(name, sign > 0, target + 0.0, trials));
        }
    }

    /** Returns the methods' names. Their places number them. */
    public List<String> methods() {
        return methods;
    }

    /** Returns the instances, by name. */
    public List<InstanceRuns> instances() {
        return List.copyOf(instances);
    }

    /** Returns the methods' trials on each pair of an instance and a seed. */
    public Stream<List<Trial>> pairs() {
        return instances.stream().flatMap(instance -> instance.trials.values().stream());
    }

    /** Returns what a reader must know of the runs, as sentences. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns the share of a target within which it counts as reached. */
    public double tolerance() {
        return tolerance;
    }

    /** Returns whether the runs were given equal work, and not only equal time. */
    public boolean hasWorkLimit() {
        return settings.number(RunColumn.WORK_LIMIT).isPresent();
    }

    /** Returns whether {@link #WARM_UP} applies. */
    public boolean hasShortRuns() {
        return 2
                        * pairs().flatMap(List::stream)
                                .filter(trial -> trial.seconds().orElse(0) < WARM_SECONDS)
                                .count()
                > pairs().count() * methods.size();
    }

    /** Returns the number of runs and their limits, in words. */
    public String describe() {
        long seeds = instances.stream()
                .flatMap(instance -> instance.trials.keySet().stream())
                .distinct()
                .count();
        String limits = Stream.concat(
                        settings.number(RunColumn.TIME_LIMIT).stream().mapToObj(limit -> Text.number(limit) + " s"),
                        settings.number(RunColumn.WORK_LIMIT).stream()
                                .mapToObj(limit -> Text.number(limit) + " local searches"))
                .collect(Collectors.joining(" and "));
        return Text.count(instances.size(), "instance") + " and " + Text.count(seeds, "seed") + ", with at most "
                + limits + " for each run.";
    }

    /**
     * Returns a method's ratios in a performance profile (Dolan and Moré, 2002), in rising order: for each pair on which it reached the
     * target, its cost over the least of any method.
     */
    public double[] ratios(int method, ToDoubleFunction<Trial.Mark> measure) {
        return pairs().filter(trials -> trials.get(method).reached().isPresent())
                .mapToDouble(trials -> trials.get(method).cost(measure)
                        / trials.stream()
                                .mapToDouble(trial -> trial.cost(measure))
                                .min()
                                .orElseThrow())
                .sorted()
                .toArray();
    }

    /** Returns a method's figures on an instance, as the cells of {@link #COLUMNS}. */
    public static List<String> cells(InstanceRuns instance, int method) {
        List<Trial> trials = instance.of(method);
        Function<Function<Trial, OptionalDouble>, DoubleStream> all =
                figure -> trials.stream().flatMapToDouble(trial -> figure.apply(trial).stream());
        DoubleSummaryStatistics values = all.apply(Trial::objective).summaryStatistics();
        return List.of(
                median(all.apply(Trial::localSearches), "%.0f"),
                median(all.apply(Trial::iterations), "%.0f"),
                median(all.apply(Trial::seconds), "%.3f"),
                median(trials.stream().mapToDouble(trial -> trial.cost(Trial.Mark::localSearches)), "%.0f"),
                median(trials.stream().mapToDouble(trial -> trial.cost(Trial.Mark::seconds)), "%.3f"),
                // A mean over only the runs that found a value would flatter the method.
                values.getCount() < trials.size() ? "" : rounded(values.getAverage(), instance.target),
                values.getCount() == 0
                        ? ""
                        : rounded(instance.maximised ? values.getMax() : values.getMin(), instance.target),
                trials.stream().filter(trial -> trial.reached().isPresent()).count() + "/" + trials.size());
    }

    /** Returns the upper median, which one slow run does not move, or nothing where it is a miss. */
    private static String median(DoubleStream figures, String format) {
        double[] sorted = figures.sorted().toArray();
        return sorted.length == 0 || Double.isInfinite(sorted[sorted.length / 2])
                ? ""
                : String.format(Locale.ROOT, format, sorted[sorted.length / 2]);
    }

    /** Gives all values of an instance the decimals that seven digits of its target take. */
    private static String rounded(double value, double target) {
        int decimals = Math.abs(target) < 1e-6 ? 6 : 6 - (int) Math.floor(Math.log10(Math.abs(target)));
        return BigDecimal.valueOf(value)
                .setScale(Math.max(0, decimals), RoundingMode.HALF_EVEN)
                .toPlainString();
    }
}
