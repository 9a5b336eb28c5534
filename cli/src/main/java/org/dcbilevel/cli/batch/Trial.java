package org.dcbilevel.cli.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * One run, measured against the target of its instance.
 *
 * @param curve how the shortfall fell. Its last point has the run's result, and it is empty if there is none
 * @param reached the first point within the tolerance of the target
 */
public record Trial(
        OptionalDouble objective,
        OptionalDouble seconds,
        OptionalDouble localSearches,
        OptionalDouble iterations,
        List<Mark> curve,
        Optional<Mark> reached) {
    /** The least time that is told apart from none. */
    private static final double LEAST_SECONDS = 1e-4;

    /** A value as the share by which it falls short of the target, and what it took. */
    public record Mark(double seconds, double localSearches, double shortfall) {}

    /** Takes a row, and +1 or -1 to make its objective one that is maximised. */
    static Trial of(RunRow row, double sign, double target, double tolerance) {
        OptionalDouble objective = row.number(RunColumn.OBJECTIVE);
        OptionalDouble seconds = row.number(RunColumn.SECONDS);
        OptionalDouble work = row.number(RunColumn.LOCAL_SEARCHES);
        List<Mark> curve = new ArrayList<>();
        if (objective.isPresent()) {
            List<RunHistory.Gain> gains =
                    new ArrayList<>(RunHistory.parse(row.get(RunColumn.HISTORY)).orElse(List.of()));
            // A start that no local search has seen yet would set the scale of every curve.
            if (gains.size() > 1
                    && gains.get(0).localSearches() == 0
                    && gains.get(1).localSearches() <= 1) {
                gains.remove(0);
            }
            gains.add(new RunHistory.Gain(seconds.orElse(0), (long) work.orElse(0), objective.getAsDouble()));
            for (RunHistory.Gain gain : gains) {
                // Only the result was verified, so nothing before it counts as better.
                double value = Math.min(sign * gain.objective(), sign * objective.getAsDouble());
                double shortfall = (sign * target - value) / (Math.abs(target) > tolerance ? Math.abs(target) : 1);
                if (curve.isEmpty() || shortfall < curve.get(curve.size() - 1).shortfall) {
                    curve.add(new Mark(
                            Math.max(LEAST_SECONDS, gain.seconds()), Math.max(1, gain.localSearches()), shortfall));
                }
            }
        }
        return new Trial(
                objective,
                seconds,
                work,
                row.number(RunColumn.ITERATIONS),
                curve,
                curve.stream().filter(mark -> mark.shortfall <= tolerance).findFirst());
    }

    /** Returns the shortfall at a time, which is infinite before the first value. */
    public double shortfallAt(double time) {
        return curve.stream()
                .filter(mark -> mark.seconds <= time)
                .mapToDouble(Mark::shortfall)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns what it took to reach the target, which is infinite if it was missed. */
    public double cost(ToDoubleFunction<Mark> measure) {
        return reached.map(measure::applyAsDouble).orElse(Double.POSITIVE_INFINITY);
    }
}
