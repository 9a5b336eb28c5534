package org.dcbilevel.telecom.internal.exact.lagrangian;

import static org.dcbilevel.telecom.internal.exact.lagrangian.TariffLayers.LAYERS;

import java.util.Arrays;
import java.util.List;
import org.dcbilevel.telecom.internal.formulation.CandidatePath;

/**
 * One demand's part of the Lagrangian, with its multipliers. For a unit on path p, with any penalty θ ≥ 0,
 *
 * <pre>payment ≤ (1 + θ) (the rivals' cost - p's own cost) - θ (p's tariffs).</pre>
 *
 * <p>That still ties the path to the tariffs, so each layer of each tariff gets a <i>rebate</i>, which the demand earns while
 * the layer is empty and which the layer loses while it is full. A path then pays the rebates of its tariffs back: all of one
 * above the path's cap, where the layer must be empty, and below it no more than θ times the layer. The demand takes the
 * path that is best under those charges, and a path that is not listed is free of them. Values are for a unit of volume.
 */
final class DemandTerm {
    /** The steps as multiples of the temperature: a harder choice has a gradient that changes faster. */
    private static final double REBATE_STEP = 8;

    private static final double SHARE_STEP = 2;
    private static final double PENALTY_STEP = 2;
    private static final double RIVAL_STEP = 400;
    /** The part of a step that the next one keeps. */
    private static final double MOMENTUM = 0.9;
    /** What a sum of many products may be off by, relative to its terms. */
    private static final double ROUNDING = 1e-12;

    final int demand;
    final Rivals rivals;

    private final TariffLayers layers;
    private final double volume;
    /** The most that the demand could pay, which sets the size of the steps. */
    private final double scale;

    private final int[] tariffs;

    /** By path, with one for all unlisted ones last: its length and its payment at the lowest tariffs, and the most that it costs. */
    private final double[] lengths;

    private final double[] leastPaid;
    private final double[] ceilings;
    /** Path p's caps are the entries from {@code first[p]} on: a level in {@link #charges}, and the part of the layer above it. */
    private final int[] first;

    private final int[] capLevels;
    private final float[] capParts;

    /** By tariff and layer: a rebate is its extra, plus its share of θ times the layer. */
    private final Multipliers extras;

    private final Multipliers shares;
    private final Multipliers penalty = new Multipliers(1, Double.POSITIVE_INFINITY);

    /** By tariff and level: what a path with that cap is charged, and the weight of such paths. */
    private final double[] charges;

    private final double[] uses;
    private final double[] weights;

    /** Values from 0 to a limit, which descend with momentum. */
    private record Multipliers(double[] values, double[] speeds, double most) {
        Multipliers(int count, double most) {
            this(new double[count], new double[count], most);
        }

        void descend(int i, double step) {
            double next = values[i] + MOMENTUM * speeds[i] - step;
            next = next < 0 ? 0 : next > most ? most : next;
            speeds[i] = next - values[i];
            values[i] = next;
        }
    }

    DemandTerm(CheapPaths.Listing listing, double volume, TariffLayers layers) {
        this.layers = layers;
        this.volume = volume;
        demand = listing.demand();
        rivals = new Rivals(layers, listing.dearest());
        List<CandidatePath> paths = listing.paths();
        tariffs = paths.stream()
                .flatMapToInt(path -> Arrays.stream(path.route().tariffs()))
                .filter(layers.space::isVariable)
                .distinct()
                .sorted()
                .toArray();
        lengths = new double[paths.size() + 1];
        leastPaid = new double[lengths.length];
        ceilings = new double[lengths.length];
        first = new int[lengths.length + 1];
        capLevels = new int[paths.stream().mapToInt(path -> path.caps().length).sum()];
        capParts = new float[capLevels.length];
        for (int path = 0; path < paths.size(); path++) {
            enter(path, paths.get(path), listing.dearest());
        }
        first[lengths.length] = first[paths.size()];
        lengths[paths.size()] = listing.longest();
        ceilings[paths.size()] = listing.dearest();
        scale = listing.dearest() - Arrays.stream(lengths).min().orElseThrow();
        extras = new Multipliers(tariffs.length * LAYERS, Double.POSITIVE_INFINITY);
        shares = new Multipliers(tariffs.length * LAYERS, 1);
        charges = new double[tariffs.length * (LAYERS + 1)];
        uses = new double[charges.length];
        weights = new double[lengths.length];
    }

    private void enter(int path, CandidatePath listed, double dearest) {
        int next = first[path];
        for (int i = 0; i < listed.caps().length; i++) {
            int tariff = listed.route().tariffs()[i];
            leastPaid[path] += layers.space.lower()[tariff];
            int own = Arrays.binarySearch(tariffs, tariff);
            if (own >= 0) {
                double level = (listed.caps()[i] - layers.space.lower()[tariff]) / layers.thickness(tariff);
                int whole = (int) Math.min(LAYERS - 1, level);
                capLevels[next] = own * (LAYERS + 1) + whole;
                capParts[next++] = Math.min(1, Math.nextUp((float) (level - whole)));
            }
        }
        first[path + 1] = next;
        lengths[path] = listed.route().cost() + leastPaid[path];
        ceilings[path] = Math.min(
                dearest, listed.route().cost() + Arrays.stream(listed.caps()).sum());
    }

    /** Tells the tariffs that it may pay of its volume. */
    void announce() {
        Arrays.stream(tariffs).forEach(tariff -> layers.addVolume(tariff, volume));
    }

    /**
     * Returns its part of the bound under the present multipliers. It then takes a step against the gradient of a soft choice
     * of path, and adds what the new multipliers make each layer worth.
     */
    double step(double temperature, double[] values) {
        double factor = 1 + penalty.values[0];
        double rebates = charge();
        for (int path = 0; path < weights.length; path++) {
            weights[path] = leastPaid[path]
                    + factor * (rivals.ceilingWeight() * ceilings[path] - lengths[path])
                    - chargeOf(path);
        }
        double value = Softmax.apply(weights, temperature * scale) + factor * rivals.length() + rebates;
        double error = ROUNDING * (factor * ceilings[weights.length - 1] + rebates);
        descend(temperature, values);
        return volume * (value + error);
    }

    private double chargeOf(int path) {
        double charge = 0;
        for (int i = first[path]; i < first[path + 1]; i++) {
            double below = charges[capLevels[i]];
            charge += below + capParts[i] * (charges[capLevels[i] + 1] - below);
        }
        return charge;
    }

    /** Sets the charges, and returns the sum of the rebates. */
    private double charge() {
        double rebates = 0;
        for (int own = 0; own < tariffs.length; own++) {
            double charge = 0;
            for (int at = own * LAYERS; at < (own + 1) * LAYERS; at++) {
                charge += shares.values[at];
            }
            charge *= penalty.values[0] * layers.thickness(tariffs[own]);
            charges[own * (LAYERS + 1) + LAYERS] = charge;
            for (int layer = LAYERS - 1; layer >= 0; layer--) {
                charge += extras.values[own * LAYERS + layer];
                charges[own * (LAYERS + 1) + layer] = charge;
            }
            rebates += charge;
        }
        return rebates;
    }

    private void descend(double rate, double[] values) {
        Arrays.fill(uses, 0);
        double spent = 0;
        double ceiling = 0;
        for (int path = 0; path < weights.length; path++) {
            double weight = weights[path];
            spent += weight * lengths[path];
            ceiling += weight * ceilings[path];
            if (weight > 0) {
                addUses(path, weight);
            }
        }
        for (int own = 0; own < tariffs.length; own++) {
            spent += descendRebates(own, rate);
        }
        double allowed = rivals.reweigh(ceiling, RIVAL_STEP * rate / scale);
        penalty.descend(0, PENALTY_STEP * rate * (allowed - spent) / scale);
        rivals.addValues(volume * (1 + penalty.values[0]), values);
        for (int own = 0; own < tariffs.length; own++) {
            subtractRebates(own, values);
        }
    }

    private void addUses(int path, double weight) {
        for (int i = first[path]; i < first[path + 1]; i++) {
            uses[capLevels[i]] += weight * (1 - capParts[i]);
            uses[capLevels[i] + 1] += weight * capParts[i];
        }
    }

    private void subtractRebates(int own, double[] values) {
        int index = TariffLayers.index(tariffs[own]);
        double most = penalty.values[0] * layers.thickness(tariffs[own]);
        for (int layer = 0, at = own * LAYERS; layer < LAYERS; layer++, at++) {
            values[index + layer] -= volume * (extras.values[at] + most * shares.values[at]);
        }
    }

    /** Moves the rebates of one tariff, and returns what their shares say that the demand pays of it. */
    private double descendRebates(int own, double rate) {
        int index = TariffLayers.index(tariffs[own]);
        double thickness = layers.thickness(tariffs[own]);
        double use = 0;
        for (int level = 0; level <= LAYERS; level++) {
            use += uses[own * (LAYERS + 1) + level];
        }
        // A rebate grows only where a path uses a layer that is not empty, and most tariffs are hardly used.
        if (charges[own * (LAYERS + 1)] == 0 && use <= Math.max(0, 1 - layers.fill[index])) {
            return 0;
        }
        double capped = 0;
        double paid = 0;
        for (int layer = 0, at = own * LAYERS; layer < LAYERS; layer++, at++) {
            double empty = 1 - layers.fill[index + layer];
            capped += uses[own * (LAYERS + 1) + layer];
            paid += shares.values[at] * (use - empty);
            extras.descend(at, REBATE_STEP * rate * thickness * (empty - capped));
            shares.descend(at, SHARE_STEP * rate * (empty - use));
        }
        return paid * thickness;
    }
}
