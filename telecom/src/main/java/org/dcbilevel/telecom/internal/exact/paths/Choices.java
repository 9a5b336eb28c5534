package org.dcbilevel.telecom.internal.exact.paths;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.formulation.CandidatePath;
import org.jspecify.annotations.Nullable;

/**
 * The paths of a demand, the cheapest first. Two demands have equal choices if their paths pay the same tariffs and differ in
 * cost by the same amounts, and then they always pay alike. That is common where many trips pass a few tolls.
 */
record Choices(List<CandidatePath> paths) {
    /** The last bits of a difference, which hold only the rounding of its two sums. */
    private static final int NOISY_BITS = 12;

    Choices {
        paths = paths.stream()
                .sorted(Comparator.comparingDouble(path -> path.route().cost()))
                .toList();
    }

    /** Returns what a path costs more than the cheapest, without the noise. */
    private long surcharge(int path) {
        double more = paths.get(path).route().cost() - paths.get(0).route().cost();
        return Double.doubleToLongBits(more) >> NOISY_BITS;
    }

    private int[] tariffs(int path) {
        return paths.get(path).route().tariffs();
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof Choices other
                && paths.size() == other.paths.size()
                && IntStream.range(0, paths.size())
                        .allMatch(
                                i -> surcharge(i) == other.surcharge(i) && Arrays.equals(tariffs(i), other.tariffs(i)));
    }

    @Override
    public int hashCode() {
        return paths.isEmpty() ? 0 : Long.hashCode(surcharge(paths.size() - 1) + paths.size());
    }
}
