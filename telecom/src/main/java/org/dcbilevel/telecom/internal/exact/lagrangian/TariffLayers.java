package org.dcbilevel.telecom.internal.exact.lagrangian;

import java.util.Arrays;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The tariffs' part of the Lagrangian. Each range is cut into layers, which a tariff fills from the bottom. The demands'
 * multipliers give each layer a value, and a tariff takes the level at which its layers are worth most.
 */
final class TariffLayers {
    static final int LAYERS = 10;

    final PriceSpace space;
    /** By {@link #index}, how full each layer is under a soft choice of the level. It is the gradient of that choice's value. */
    final double[] fill;
    /** For each tariff, the volume that may pay it. */
    private final double[] volumes;

    private final double[] weights = new double[LAYERS + 1];

    TariffLayers(PriceSpace space) {
        this.space = space;
        fill = new double[space.size() * LAYERS];
        volumes = new double[space.size()];
    }

    static int index(int tariff) {
        return tariff * LAYERS;
    }

    double thickness(int tariff) {
        return space.width(tariff) / LAYERS;
    }

    void addVolume(int tariff, double volume) {
        volumes[tariff] += volume;
    }

    /** Returns the most that the tariffs can make of these values of their layers, and sets {@link #fill}. */
    double choose(double[] values, double temperature) {
        double total = 0;
        for (int tariff = 0; tariff < volumes.length; tariff++) {
            int first = index(tariff);
            weights[0] = 0;
            for (int layer = 0; layer < LAYERS; layer++) {
                weights[layer + 1] = weights[layer] + values[first + layer];
            }
            double scale = temperature * volumes[tariff] * space.width(tariff);
            if (scale > 0) {
                total += Softmax.apply(weights, scale);
                double above = 0;
                for (int layer = LAYERS - 1; layer >= 0; layer--) {
                    above += weights[layer + 1];
                    fill[first + layer] = above;
                }
            } else {
                // No demand has a multiplier against this tariff.
                total += weights[LAYERS];
                Arrays.fill(fill, first, first + LAYERS, 1);
            }
        }
        return total;
    }

    /** Returns the mean tariffs of the soft choice. */
    double[] tariffs() {
        double[] tariffs = new double[volumes.length];
        Arrays.setAll(
                tariffs,
                i -> space.lower()[i]
                        + thickness(i)
                                * Arrays.stream(fill, index(i), index(i + 1)).sum());
        return tariffs;
    }
}
