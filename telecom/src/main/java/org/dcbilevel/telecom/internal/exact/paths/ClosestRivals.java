package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * Finds the few rivals that leave a path least to spare: the cheapest when its own tariffs are at their lowest and all
 * others higher. A demand's paths form a prefix tree, of which a search sees little.
 */
final class ClosestRivals {
    private static final int COUNT = 12;
    /** Deep in the tree, the other tariffs rise by about this part of their first ranges. */
    private static final double LIKELY = 0.4;

    private static final class Prefix {
        final int tariff;
        final List<Prefix> longer = new ArrayList<>(1);

        /** The least length at the lowest tariffs of the paths that begin so. */
        double least = Double.POSITIVE_INFINITY;

        int path = Instance.NONE;

        Prefix(int tariff) {
            this.tariff = tariff;
        }

        Prefix extended(int next) {
            return longer.stream()
                    .filter(known -> known.tariff == next)
                    .findAny()
                    .orElseGet(() -> {
                        longer.add(new Prefix(next));
                        return longer.get(longer.size() - 1);
                    });
        }
    }

    private final PathModel model;
    private final Prefix root = new Prefix(Instance.NONE);
    private final double[] rise;
    private final double[] lengths = new double[COUNT];
    private final int[] best = new int[COUNT];

    ClosestRivals(PathModel model, int demand) {
        this.model = model;
        rise = IntStream.range(0, model.space.size())
                .mapToDouble(i -> LIKELY * model.space.width(i))
                .toArray();
        for (int path = model.first[demand]; path < model.first[demand + 1]; path++) {
            double length = model.length(path, model.space.lower());
            Prefix prefix = root;
            for (int tariff : model.tariffs[path]) {
                prefix = prefix.extended(tariff);
                prefix.least = Math.min(prefix.least, length);
            }
            prefix.path = path;
        }
    }

    int[] of(int path) {
        Arrays.stream(model.tariffs[path]).forEach(tariff -> rise[tariff] = 0);
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        Arrays.fill(best, path);
        search(root, 0, path);
        Arrays.stream(model.tariffs[path]).forEach(tariff -> rise[tariff] = LIKELY * model.space.width(tariff));
        return best.clone();
    }

    private void search(Prefix prefix, double risen, int path) {
        if (prefix.path != Instance.NONE && prefix.path != path) {
            keep(prefix.path, model.length(prefix.path, model.space.lower()) + risen);
        }
        // The path's own tariffs first: they lead to the closest rivals, which then prune the rest.
        for (int pass = 0; pass < 2; pass++) {
            for (Prefix next : prefix.longer) {
                if ((rise[next.tariff] == 0) == (pass == 0)
                        && next.least + risen + rise[next.tariff] < lengths[COUNT - 1]) {
                    search(next, risen + rise[next.tariff], path);
                }
            }
        }
    }

    private void keep(int rival, double length) {
        int i = COUNT - 1;
        if (length < lengths[i]) {
            for (; i > 0 && length < lengths[i - 1]; i--) {
                lengths[i] = lengths[i - 1];
                best[i] = best[i - 1];
            }
            lengths[i] = length;
            best[i] = rival;
        }
    }
}
