package org.example.spins;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.dcbilevel.dcsearch.DirectionFamily;
import org.dcbilevel.dcsearch.LevelSettings;

/** Mirrors runs of neighbouring coordinates. On a ring that changes only the couplings at the two ends of a run. */
public final class Windows implements DirectionFamily {
    /** The defaults, with these directions. */
    public static final LevelSettings SETTINGS = LevelSettings.defaults().withDirections(new Windows());

    private static final int LONGEST = 30;

    @Override
    public List<double[]> around(double[] critical, double[] lower, double[] upper, RandomGenerator random) {
        List<double[]> directions = new ArrayList<>();
        for (int first = 0; first < critical.length; first++) {
            double[] direction = critical.clone();
            for (int k = random.nextInt(Math.min(LONGEST, critical.length)); k >= 0; k--) {
                int j = (first + k) % critical.length;
                direction[j] = lower[j] + upper[j] - critical[j];
            }
            directions.add(direction);
        }
        return directions;
    }
}
