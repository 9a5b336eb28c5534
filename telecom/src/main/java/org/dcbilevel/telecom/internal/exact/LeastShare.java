package org.dcbilevel.telecom.internal.exact;

import java.math.BigDecimal;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The least share of a demand that an arc can carry, other than none. Without shared capacities, some cheapest flow is
 * a vertex, and each of its volumes is a multiple of whatever divides the demand's volume and capacities.
 */
final class LeastShare {
    /** A smaller share would vanish in the simplex's tolerances. */
    private static final double SMALLEST = 1e-4;

    private LeastShare() {}

    /** Returns a demand's least share, or 0 if none is known. */
    static double of(Instance instance, int demand) {
        if (instance.hasSharedCapacities()) {
            return 0;
        }
        double volume = instance.volume(demand);
        BigDecimal divisor = decimal(instance, volume);
        for (int arc = 0;
                arc < instance.graph().arcs() && divisor.doubleValue() > SMALLEST * volume * instance.volumeUnit();
                arc++) {
            if (instance.capacity(demand, arc) < volume) {
                divisor = commonDivisor(divisor, decimal(instance, instance.capacity(demand, arc)));
            }
        }
        double share = divisor.doubleValue() / instance.volumeUnit() / volume;
        return share > SMALLEST ? share : 0;
    }

    private static BigDecimal decimal(Instance instance, double volume) {
        return BigDecimal.valueOf(volume * instance.volumeUnit());
    }

    static BigDecimal commonDivisor(BigDecimal first, BigDecimal second) {
        return second.signum() == 0 ? first : commonDivisor(second, first.remainder(second));
    }
}
