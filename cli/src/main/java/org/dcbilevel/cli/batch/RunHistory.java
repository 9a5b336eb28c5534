package org.dcbilevel.cli.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.ProgressListener;
import org.dcbilevel.core.internal.Numbers;

/** The better values that a run found on its way, and their cell in the table: {@code [seconds:localSearches:objective ...]}. */
final class RunHistory implements ProgressListener {
    static final String NONE = "[]";

    /** The most points that are kept, which is plenty for a curve and keeps a row short. */
    private static final int MAX_POINTS = 50;

    private final List<Gain> gains = new ArrayList<>();
    private long localSearches;

    /** A value, and when it was found. */
    record Gain(double seconds, long localSearches, double objective) {}

    @Override
    public synchronized void onProgress(Progress progress) {
        localSearches = Math.max(localSearches, progress.localSearches());
        double objective = progress.objective().orElse(Double.NaN);
        if (!Double.isFinite(objective)
                || !Double.isFinite(progress.seconds())
                || (!gains.isEmpty() && gains.get(gains.size() - 1).objective == objective)) {
            return;
        }
        gains.add(new Gain(Math.max(0, progress.seconds()), localSearches, objective));
        if (gains.size() > MAX_POINTS) {
            // The value that lasted for the least share of its time changes a curve on a log scale least.
            gains.remove(IntStream.range(1, MAX_POINTS)
                    .boxed()
                    .min(Comparator.comparingDouble(k -> gains.get(k + 1).seconds / gains.get(k).seconds))
                    .orElseThrow()
                    .intValue());
        }
    }

    /** Returns the most local searches that the run has told of. */
    synchronized long localSearches() {
        return localSearches;
    }

    synchronized String cell() {
        return gains.stream()
                .map(gain -> String.format(Locale.ROOT, "%.6f:%d:%s", gain.seconds, gain.localSearches, gain.objective))
                .collect(Collectors.joining(" ", "[", "]"));
    }

    /** Returns the points of a cell, or nothing if it is not one of ours. */
    static Optional<List<Gain>> parse(String cell) {
        if (!cell.startsWith("[") || !cell.endsWith("]")) {
            return Optional.empty();
        }
        List<Gain> gains = new ArrayList<>();
        for (String point : cell.equals(NONE)
                ? new String[0]
                : cell.substring(1, cell.length() - 1).split(" ", -1)) {
            String[] parts = point.split(":", -1);
            double[] numbers = Arrays.stream(parts)
                    .flatMapToDouble(part -> Numbers.parse(part).stream())
                    .toArray();
            if (parts.length != 3 || numbers.length != 3) {
                return Optional.empty();
            }
            gains.add(new Gain(numbers[0], (long) numbers[1], numbers[2]));
        }
        return Optional.of(gains);
    }
}
