package org.dcbilevel.core.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some numbers as the key of a map. The array must not be changed. */
public record NumberKey(double[] values) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NumberKey key && Arrays.equals(values, key.values);
    }

    /** Whole numbers differ only in their high bits, which the usual hash of an array spreads badly. */
    @Override
    public int hashCode() {
        long hash = 0;
        for (double value : values) {
            hash = (Long.rotateLeft(hash, 23) ^ Double.hashCode(value)) * 0x9E3779B97F4A7C15L;
        }
        return Long.hashCode(hash);
    }
}
