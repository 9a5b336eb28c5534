package org.dcbilevel.telecom.internal.exact.lagrangian;

/** A smooth stand-in for choosing the best of some scores. */
final class Softmax {
    /** A score this many temperatures below the best gets no weight. */
    private static final double NEGLIGIBLE = 8;

    private Softmax() {}

    /** Replaces scores by weights that add up to 1, and returns the best score. */
    static double apply(double[] scores, double temperature) {
        double best = Double.NEGATIVE_INFINITY;
        for (double score : scores) {
            best = score > best ? score : best;
        }
        double sum = 0;
        for (int i = 0; i < scores.length; i++) {
            double distance = (best - scores[i]) / temperature;
            scores[i] = distance < NEGLIGIBLE ? Math.exp(-distance) : 0;
            sum += scores[i];
        }
        for (int i = 0; i < scores.length; i++) {
            scores[i] /= sum;
        }
        return best;
    }
}
