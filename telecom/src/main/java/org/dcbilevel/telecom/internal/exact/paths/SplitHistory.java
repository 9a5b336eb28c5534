package org.dcbilevel.telecom.internal.exact.paths;

import java.util.List;

/** The pseudo-costs of {@link Split}s: the bound that a side has lost for a unit of its size. An untried one gets the mean of its kind. */
final class SplitHistory {
    /** A side counts as losing at least this part of the gap, so that the other still tells two splits apart. */
    private static final double LEAST_LOSS = 1e-3;

    private static final List<Split.Kind> KINDS = List.of(Split.Kind.values());

    /** The sums of the rates and their number, for each side of each key and then of each kind. */
    private final double[] rates;

    private final int[] counts;

    SplitHistory(PathModel model) {
        rates = new double[2 * (Split.keys(model) + KINDS.size())];
        counts = new int[rates.length];
    }

    private int ofKind(Split split, int side) {
        return rates.length - 2 * (KINDS.indexOf(split.kind()) + 1) + side;
    }

    void learn(Split split, int side, double loss) {
        if (Double.isFinite(loss) && split.sizes()[side] > 0) {
            for (int i : new int[] {2 * split.key() + side, ofKind(split, side)}) {
                rates[i] += Math.max(0, loss) / split.sizes()[side];
                counts[i]++;
            }
        }
    }

    boolean knows(Split split) {
        return counts[2 * split.key()] > 0 && counts[2 * split.key() + 1] > 0;
    }

    /** Returns the expected {@link #score}. A kind that was never tried is taken at its full size, so that it is tried soon. */
    double promise(Split split, double gap) {
        double[] losses = split.sizes().clone();
        for (int side = 0; side < 2; side++) {
            int i = counts[2 * split.key() + side] > 0 ? 2 * split.key() + side : ofKind(split, side);
            losses[side] *= counts[i] > 0 ? rates[i] / counts[i] : split.kind() == Split.Kind.USE ? 0.1 : 1;
        }
        return score(losses[0], losses[1], gap);
    }

    /** Returns the product of the losses of both sides, each as far as it matters within the gap. */
    static double score(double one, double other, double gap) {
        return Math.max(LEAST_LOSS * gap, Math.min(one, gap)) * Math.max(LEAST_LOSS * gap, Math.min(other, gap));
    }
}
