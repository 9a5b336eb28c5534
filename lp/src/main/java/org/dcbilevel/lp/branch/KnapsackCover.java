package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.branch.MixedIntegerCuts.Inequality;

/**
 * A cover is a set of binary columns that do not fit into a row together, so one of them is 0. The other columns are lifted
 * into that cut by the superadditive function of Letchford and Souli (Operations Research Letters 47, 2019).
 */
final class KnapsackCover {
    private KnapsackCover() {}

    /** Returns the coefficients of a lifted cover and then its side, if the binary columns of an inequality have a cover. */
    static Optional<double[]> of(Inequality row, Subproblem node) {
        double capacity = row.side;
        double[] weights = new double[row.size];
        double[] values = new double[row.size];
        List<Integer> candidates = new ArrayList<>();
        for (int k = 0; k < row.size; k++) {
            double range = node.upper(row.variables[k]) - node.lower(row.variables[k]);
            capacity -= row.coefficients[k] < 0 ? row.coefficients[k] * range : 0;
            if (row.whole[k] && range == 1) {
                weights[k] = Math.abs(row.coefficients[k]);
                values[k] = row.coefficients[k] < 0 ? 1 - row.distances[k] : row.distances[k];
                if (values[k] > Splitter.VIOLATION) {
                    candidates.add(k);
                }
            }
        }
        double error = Tolerances.allowedError(row.magnitude);
        candidates.sort(Comparator.comparingDouble(k -> (1 - values[k]) / weights[k]));
        List<Integer> cover = new ArrayList<>();
        double excess = -capacity;
        for (int place = 0; place < candidates.size() && excess <= error; place++) {
            cover.add(candidates.get(place));
            excess += weights[candidates.get(place)];
        }
        if (!(excess > error && capacity > error)) {
            return Optional.empty();
        }
        cover.sort(Comparator.comparingDouble(k -> values[k]));
        for (Iterator<Integer> members = cover.iterator(); members.hasNext(); ) {
            double weight = weights[members.next()];
            if (excess - weight > error) {
                excess -= weight;
                members.remove();
            }
        }
        cover.sort(Comparator.comparingDouble(k -> -weights[k]));
        double[] cut = lift(weights, cover, excess, error);
        for (int k = 0; k < row.size; k++) {
            if (row.coefficients[k] < 0) {
                cut[row.size] -= cut[k];
                cut[k] = 0 - cut[k];
            }
        }
        return Optional.of(cut);
    }

    /** Cuts the cover's largest weights down to one level at which it just fits. A weight then counts the members it displaces. */
    private static double[] lift(double[] weights, List<Integer> cover, double excess, double error) {
        double level = 0;
        double heaviest = 0;
        for (int count = 1; count <= cover.size(); count++) {
            heaviest += weights[cover.get(count - 1)];
            level = (heaviest - excess) / count;
            if (count == cover.size() || level >= weights[cover.get(count)]) {
                break;
            }
        }
        double[] sums = new double[cover.size()];
        for (int place = 0; place < sums.length; place++) {
            sums[place] = (place == 0 ? 0 : sums[place - 1]) + Math.min(level, weights[cover.get(place)]);
        }
        double[] cut = new double[weights.length + 1];
        for (int k = 0; k < weights.length; k++) {
            while (cut[k] < sums.length && weights[k] > sums[(int) cut[k]] + error) {
                cut[k]++;
            }
        }
        cover.forEach(k -> cut[k] = Math.max(1, cut[k]));
        cut[weights.length] = cover.size() - 1;
        return cut;
    }
}
