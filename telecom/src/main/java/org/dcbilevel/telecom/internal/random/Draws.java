package org.dcbilevel.telecom.internal.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.DisjointSets;

/** Random choices that a seed fixes on every platform. */
public final class Draws {
    /** The largest volume of a drawn demand. */
    public static final int MAX_VOLUME = 100;

    private final Random random;

    /**
     * Links in random order, split by whether they are needed to keep the nodes connected.
     *
     * @param spanning the indices of the links of a spanning forest
     * @param spare the indices of the others
     */
    public record Forest(List<Integer> spanning, List<Integer> spare) {}

    /** Starts the choices of a seed. */
    public Draws(long seed) {
        // Random's sequence is specified, but begins almost alike for neighbouring seeds unless they are scrambled.
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** Returns a whole number from 0 to just below a bound. */
    public int index(int bound) {
        return random.nextInt(bound);
    }

    /** Returns a number from a range. */
    public double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    /** Returns a demand's volume, a whole number from 1 upwards. */
    public double volume() {
        return 1 + index(MAX_VOLUME);
    }

    /** Returns some indices in random order. */
    public List<Integer> shuffled(IntStream indices) {
        List<Integer> order = indices.boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, random);
        return order;
    }

    /** Returns a random spanning forest. */
    public Forest forest(int nodes, List<Ends> links) {
        DisjointSets components = new DisjointSets(nodes);
        Forest forest = new Forest(new ArrayList<>(), new ArrayList<>());
        for (int link : shuffled(IntStream.range(0, links.size()))) {
            boolean needed =
                    components.join(links.get(link).from(), links.get(link).to());
            (needed ? forest.spanning() : forest.spare()).add(link);
        }
        return forest;
    }
}
