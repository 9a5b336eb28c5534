package org.dcbilevel.telecom.internal.exact.paths;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A way to divide a node in two. Every open node keeps one, so its functions are made here, where they can hold no LP.
 *
 * @param kind what it divides
 * @param key its number among all splits of the model
 * @param sizes for each side, a guess at its loss of bound, up to a factor that the tree learns
 * @param sides for each side, what it does to a domain
 */
record Split(Kind kind, int key, double[] sizes, List<Consumer<NodeDomain>> sides) {
    /** The paths of a demand, or the range of a price. */
    enum Kind {
        PATHS,
        RANGE;

        int side(int side) {
            return (this == PATHS ? 0 : 2) + side;
        }
    }

    static IntPredicate paying(PathModel model, int tariff) {
        return path -> model.uses(path, tariff);
    }

    static IntPredicate costingAtMost(PathModel model, double cost) {
        return path -> model.cost[path] <= cost;
    }

    /** The first side closes the demand's paths of some sort, and the second closes its others. */
    static Split ofPaths(PathModel model, int demand, IntPredicate sort, int key, double[] sizes) {
        List<Consumer<NodeDomain>> sides = Stream.of(sort, sort.negate())
                .<Consumer<NodeDomain>>map(
                        closed -> domain -> IntStream.range(model.first[demand], model.first[demand + 1])
                                .filter(closed)
                                .forEach(domain.open()::clear))
                .toList();
        return new Split(Kind.PATHS, key, sizes, sides);
    }

    static Split ofRange(int price, double level, double size) {
        return new Split(
                Kind.RANGE,
                price,
                new double[] {size, size},
                List.of(domain -> domain.upper()[price] = level, domain -> domain.lower()[price] = level));
    }

    /** Returns a split of some demand's open paths, for a node that its point cannot split. */
    static Optional<Split> any(PathModel model, NodeDomain domain) {
        for (int k = 0; k < model.demands; k++) {
            int one = domain.open().nextSetBit(model.first[k]);
            int other = domain.open().nextSetBit(one + 1);
            if (other >= 0 && other < model.first[k + 1]) {
                return Optional.of(ofPaths(model, k, path -> path != one, 0, new double[2]));
            }
        }
        return Optional.empty();
    }

    /** Returns a number above every key. */
    static int keys(PathModel model) {
        return model.space.size() * (model.demands + 1) + model.demands;
    }

    /** Returns the number of one of its sides among those of all splits. */
    int side(int side) {
        return 2 * key + side;
    }
}
