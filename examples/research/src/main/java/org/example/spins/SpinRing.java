package org.example.spins;

import java.util.SplittableRandom;
import org.dcbilevel.bilevel.DcProgram;
import org.dcbilevel.bilevel.Polytope;

/**
 * A spin glass on a ring: maximise the sum of Jᵢⱼ sᵢ sⱼ over spins from -1 to 1, each of which is coupled to the next few. The
 * objective is linear in each spin, so a corner of the box is best, and most local maxima are not.
 */
public final class SpinRing {
    private static final int NEIGHBOURS = 3;

    private final double[][] couplings;

    /** Draws the couplings of a seed. */
    public SpinRing(int size, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        couplings = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int step = 1; step <= NEIGHBOURS; step++) {
                int j = (i + step) % size;
                couplings[i][j] = random.nextInt(-100, 101);
                couplings[j][i] = couplings[i][j];
            }
        }
    }

    /** Returns the objective, computed without the library. */
    public double value(double[] spins) {
        double sum = 0;
        for (int i = 0; i < spins.length; i++) {
            for (int j = 0; j < i; j++) {
                sum += couplings[i][j] * spins[i] * spins[j];
            }
        }
        return sum;
    }

    /** Returns it as f - g on a box. For an objective that is not quadratic, give a DcDecomposition of your own. */
    public DcProgram program() {
        Polytope box = Polytope.cube(couplings.length, -1, 1);
        return DcProgram.maximise(box.split(couplings, new double[couplings.length]), box);
    }
}
