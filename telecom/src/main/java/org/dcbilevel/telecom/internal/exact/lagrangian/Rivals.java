package org.dcbilevel.telecom.internal.exact.lagrangian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A mixture of paths of one demand. The demand never spends more than any of them costs, so neither more than their mean.
 * One member stands for the most that it can spend at all.
 */
final class Rivals {
    private static final int MOST = 24;
    /** The weight with which a rival enters, and one below which none falls, so that it can come back. */
    private static final double FIRST_WEIGHT = 0.05;

    private static final double LEAST_WEIGHT = 1e-5;

    private static final class Rival {
        final double length;
        final int[] tariffs;
        /** For each tariff, the layers that count. Past them the rival costs more than the demand ever spends. */
        final int[] layers;

        double weight;
        /** What it costs at the soft tariffs. */
        double cost;

        Rival(double length, int[] tariffs, int[] layers) {
            this.length = length;
            this.tariffs = tariffs;
            this.layers = layers;
        }
    }

    private final TariffLayers layers;
    private final double dearest;
    private final List<Rival> rivals = new ArrayList<>();
    private double ceilingWeight = 1;

    Rivals(TariffLayers layers, double dearest) {
        this.layers = layers;
        this.dearest = dearest;
    }

    /** Returns the weight of the member that stands for the most that the demand can spend. */
    double ceilingWeight() {
        return ceilingWeight;
    }

    /** Returns the weighted sum of the others' lengths at the lowest tariffs. */
    double length() {
        double sum = 0;
        for (Rival rival : rivals) {
            sum += rival.weight * rival.length;
        }
        return sum;
    }

    /** Lets a path in, without weight until the next step. Its length is that at the lowest tariffs. */
    void offer(double length, int[] tariffs) {
        if (length >= dearest || rivals.stream().anyMatch(known -> Arrays.equals(known.tariffs, tariffs))) {
            return;
        }
        int[] counted = Arrays.stream(tariffs)
                .map(tariff ->
                        (int) Math.min(TariffLayers.LAYERS, Math.ceil((dearest - length) / layers.thickness(tariff))))
                .toArray();
        rivals.add(new Rival(length, tariffs, counted));
    }

    /**
     * Shifts weight to the members that are cheap at the soft tariffs, by a step of mirror descent.
     *
     * @param ceiling the most that the demand can spend on the paths that it takes
     * @return the mixture's cost before the step
     */
    double reweigh(double ceiling, double rate) {
        double mean = ceilingWeight * ceiling;
        for (Rival rival : rivals) {
            double cost = rival.length;
            for (int i = 0; i < rival.tariffs.length; i++) {
                double filled = 0;
                for (int at = TariffLayers.index(rival.tariffs[i]), end = at + rival.layers[i]; at < end; at++) {
                    filled += layers.fill[at];
                }
                cost += filled * layers.thickness(rival.tariffs[i]);
            }
            mean += rival.weight * cost;
            rival.cost = cost;
        }
        if (rivals.size() > MOST) {
            rivals.remove(Collections.min(rivals.subList(0, MOST), Comparator.comparingDouble(known -> known.weight)));
        }
        ceilingWeight = shifted(ceilingWeight, rate * (mean - ceiling));
        double sum = ceilingWeight;
        for (Rival rival : rivals) {
            rival.weight = rival.weight == 0 ? FIRST_WEIGHT : shifted(rival.weight, rate * (mean - rival.cost));
            sum += rival.weight;
        }
        ceilingWeight /= sum;
        for (Rival rival : rivals) {
            rival.weight /= sum;
        }
        return mean;
    }

    private static double shifted(double weight, double exponent) {
        return Math.max(LEAST_WEIGHT, weight * Math.exp(Math.min(1, exponent)));
    }

    /** Adds what a multiple of the mixture makes each layer worth. */
    void addValues(double multiple, double[] values) {
        for (Rival rival : rivals) {
            for (int i = 0; i < rival.tariffs.length; i++) {
                double value = multiple * rival.weight * layers.thickness(rival.tariffs[i]);
                for (int at = TariffLayers.index(rival.tariffs[i]), end = at + rival.layers[i]; at < end; at++) {
                    values[at] += value;
                }
            }
        }
    }
}
