package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/** A choice of tariffs that are free while the others stay fixed. Free tariffs are numbered from 0. Immutable. */
final class Region {
    final Instance instance;
    /** The instance's tariff for each free one. */
    final int[] free;
    /** The arc of each free tariff. */
    final int[] arcs;

    final double[] lower;
    final double[] upper;
    /** Each arc's free tariff, or {@link Instance#NONE}. */
    final int[] freeOfArc;
    /** Each arc's tariff if that is fixed, or 0. */
    final double[] fixedOfArc;

    private final double[] tariffs;

    Region(Instance instance, PriceSpace box, double[] tariffs, int[] free) {
        this.instance = instance;
        this.tariffs = tariffs;
        this.free = free;
        arcs = Arrays.stream(free).map(instance::arcOfTariff).toArray();
        lower = freeOf(box.lower());
        upper = freeOf(box.upper());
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

    /** Returns the tariffs that their limits do not fix. */
    static int[] variableTariffs(PriceSpace box) {
        return IntStream.range(0, box.lower().length)
                .filter(i -> box.lower()[i] < box.upper()[i])
                .toArray();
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

    /** Returns the shaded lengths of all arcs at these free tariffs. */
    double[] lengths(double[] values) {
        return instance.lengths(UnitCosts.shaded(withFree(values)));
    }

    /** Returns the shaded length of a free arc. */
    double length(int tariff, double value) {
        return instance.cost(arcs[tariff]) + UnitCosts.SHADE * value;
    }
}
