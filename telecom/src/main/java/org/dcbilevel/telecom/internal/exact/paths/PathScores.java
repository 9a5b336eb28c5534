package org.dcbilevel.telecom.internal.exact.paths;

import java.util.Arrays;
import java.util.BitSet;

/**
 * What each path adds to the Lagrangian of a node. A demand can have tens of thousands of paths, of which the same few
 * score best from one LP to the next. So it keeps a shortlist, and most rounds score only that. For one thread.
 */
final class PathScores {
    /** The length of a shortlist. A demand whose list has lost half of that scores all its paths. */
    private static final int SHORT = 64;

    private final PathModel model;
    private final Propagation propagation;
    private final double[] scores;
    private final double[] best;
    private final int[][] shortlists;
    private final int[][] scored;
    private final double[] leading = new double[2 * SHORT];

    PathScores(PathModel model, Propagation propagation) {
        this.model = model;
        this.propagation = propagation;
        scores = new double[model.paths()];
        best = new double[model.demands];
        shortlists = new int[model.demands][];
        scored = new int[model.demands][];
    }

    /** Turns to a node that was just narrowed, with the shortlists of its parent, if it has one. */
    void begin(int[][] inherited, BitSet open) {
        for (int k = 0; k < model.demands; k++) {
            int[] all = propagation.open[k];
            int[] left = k < inherited.length && all.length > 2 * SHORT ? among(inherited[k], open) : all;
            shortlists[k] = left.length < SHORT / 2 ? all : left;
        }
    }

    private static int[] among(int[] paths, BitSet open) {
        int[] left = new int[paths.length];
        int count = 0;
        for (int path : paths) {
            left[count] = path;
            count += open.get(path) ? 1 : 0;
        }
        return count == paths.length ? paths : Arrays.copyOf(left, count);
    }

    /** Returns whether the shortlists leave no open path out. */
    boolean listsAll() {
        for (int k = 0; k < model.demands; k++) {
            if (shortlists[k].length < propagation.open[k].length) {
                return false;
            }
        }
        return true;
    }

    /** Returns the shortlists, for the node's children. */
    int[][] shortlists() {
        return shortlists.clone();
    }

    /** Begins a round with scores of 0, for all open paths or for the shortlists. */
    void clear(boolean all) {
        for (int k = 0; k < model.demands; k++) {
            scored[k] = all ? propagation.open[k] : shortlists[k];
            for (int path : scored[k]) {
                scores[path] = 0;
            }
        }
    }

    /** Charges a demand's paths for their weights in a cut. */
    void charge(int demand, PathCut.Weight weight, double multiplier) {
        weight.subtract(scored[demand], multiplier, scores);
    }

    /** Ends a round, and returns the sum of each demand's best score among the paths that are still open. */
    double finish(BitSet open) {
        double sum = 0;
        for (int k = 0; k < model.demands; k++) {
            best[k] = Double.NEGATIVE_INFINITY;
            for (int path : scored[k]) {
                if (scores[path] > best[k] && open.get(path)) {
                    best[k] = scores[path];
                }
            }
            if (scored[k].length > 2 * SHORT) {
                shortlists[k] = leaders(scored[k]);
            }
            sum += best[k];
        }
        return sum;
    }

    /** Returns the paths that score best, in one pass that raises its threshold whenever twice as many have passed it. */
    private int[] leaders(int[] paths) {
        int[] kept = new int[2 * SHORT];
        double threshold = Double.NEGATIVE_INFINITY;
        int count = 0;
        for (int path : paths) {
            if (scores[path] > threshold) {
                kept[count++] = path;
            }
            if (count == kept.length) {
                Arrays.setAll(leading, i -> scores[kept[i]]);
                Arrays.sort(leading);
                threshold = leading[SHORT];
                count = keepAbove(kept, threshold);
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Moves the better half to the front. Paths at the threshold fill what the better ones leave of it. */
    private int keepAbove(int[] kept, double threshold) {
        int ties = 0;
        while (ties < SHORT && leading[SHORT + ties] == threshold) {
            ties++;
        }
        int count = 0;
        for (int path : kept) {
            if (scores[path] > threshold || (scores[path] == threshold && ties-- > 0)) {
                kept[count++] = path;
            }
        }
        return count;
    }

    /** Returns a demand's paths that the last round scored. */
    int[] scored(int demand) {
        return scored[demand];
    }

    double of(int path) {
        return scores[path];
    }

    /** Returns by how much the Lagrangian falls if a path is taken. */
    double loss(int path) {
        return best[model.demandOf[path]] - scores[path];
    }
}
