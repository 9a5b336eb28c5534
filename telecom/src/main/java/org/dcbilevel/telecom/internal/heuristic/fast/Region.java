package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** A choice of tariffs that are free while the others stay fixed. Free tariffs are numbered from 0. Immutable. */
final class Region {
    /** Tariffs are rounded to this many decimals of the instance's cost unit, which removes the noise of their sums. */
    private static final int DECIMALS = 10;

    final Instance instance;
    /** The instance's tariff for each free one. */
    final int[] free;
    /** The arc of each free tariff. */
    final int[] arcs;

    /** The space of the free tariffs. */
    final PriceSpace space;
    /** Each arc's free tariff, or {@link Instance#NONE}. */
    final int[] freeOfArc;
    /** Each arc's tariff if that is fixed, or 0. */
    final double[] fixedOfArc;

    private final double[] tariffs;

    Region(Instance instance, PriceSpace whole, double[] tariffs, int[] free) {
        this.instance = instance;
        this.tariffs = tariffs;
        this.free = free;
        arcs = Arrays.stream(free).map(instance::arcOfTariff).toArray();
        space = whole.restrictedTo(free, tariffs);
        freeOfArc = new int[instance.graph().arcs()];
        fixedOfArc = new double[freeOfArc.length];
        Arrays.fill(freeOfArc, Instance.NONE);
        for (int tariff = 0; tariff < tariffs.length; tariff++) {
            fixedOfArc[instance.arcOfTariff(tariff)] = tariffs[tariff];
        }
        for (int i = 0; i < free.length; i++) {
            freeOfArc[arcs[i]] = i;
            fixedOfArc[arcs[i]] = 0;
        }
    }

    int size() {
        return free.length;
    }

    /** Returns the free tariffs among all. */
    double[] freeOf(double[] all) {
        return Arrays.stream(free).mapToDouble(tariff -> all[tariff]).toArray();
    }

    /** Returns all tariffs, with the free ones from the first entries of {@code values}. */
    double[] withFree(double[] values) {
        double[] all = tariffs.clone();
        for (int i = 0; i < free.length; i++) {
            all[free[i]] = values[i];
        }
        return all;
    }

    /** Rounds values to decimals of the network's units, in place, and returns them. */
    double[] withoutNoise(double[] values) {
        double unit = instance.costUnit();
        double scale = Math.pow(10, DECIMALS - Math.floor(Math.log10(unit)));
        if (Double.isFinite(scale)) {
            Arrays.setAll(values, i -> Math.rint(values[i] * unit * scale) / scale / unit);
        }
        return values;
    }

    /** Returns the perceived lengths of all arcs at these free tariffs. */
    double[] lengths(double[] values) {
        return instance.lengths(TieRule.OPTIMISTIC.perceived(withFree(values)));
    }

    /** Returns the perceived length of a free arc. */
    double length(int tariff, double value) {
        return instance.cost(arcs[tariff]) + TieRule.OPTIMISTIC.perceived(value);
    }
}
