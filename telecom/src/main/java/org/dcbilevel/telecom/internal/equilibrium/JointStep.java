package org.dcbilevel.telecom.internal.equilibrium;

import java.util.Arrays;
import java.util.List;

/**
 * Makes all {@link Swap}s at once, by conjugate gradients on the potential's quadratic model. Sweeps crawl where several
 * swaps undo each other on the congested links, and near a tie they would need millions of turns to empty a path. This
 * step follows such a direction to its end. A swap that runs out of room drops out. For one thread.
 */
final class JointStep {
    private static final int HALVINGS = 30;

    private final LinkLoads loads;

    /** By link: the change that the direction makes, and that of the whole step. */
    private final double[] along;

    private final double[] change;

    /** The swaps that take part, and for each its difference in cost, its scale and its part in the direction. */
    private Swap[] free = {};

    private double[] residual = {};
    private double[] scale = {};
    private double[] direction = {};

    /** The volume that each has moved, and the limits on that. */
    private double[] moved = {};

    private double[] least = {};
    private double[] most = {};
    private int count;

    JointStep(LinkLoads loads) {
        this.loads = loads;
        along = new double[loads.traffic.length];
        change = new double[along.length];
    }

    /** Takes a step of at most so many iterations, and fewer once the differences in cost have fallen by a factor. */
    void take(List<Swap> swaps, int iterations, double reduction) {
        select(swaps);
        Arrays.fill(change, 0);
        double norm = norm();
        double enough = norm * reduction * reduction;
        double kept = 0;
        for (int left = iterations; left > 0 && norm > enough; left--) {
            double length = norm / aim(kept);
            int blocking = -1;
            for (int i = 0; i < count; i++) {
                double room = (direction[i] > 0 ? most[i] : least[i]) - moved[i];
                if (direction[i] != 0 && room / direction[i] < length) {
                    length = Math.max(0, room / direction[i]);
                    blocking = i;
                }
            }
            if (!Double.isFinite(length)) {
                break;
            }
            advance(length);
            if (blocking >= 0) {
                scale[blocking] = 0;
            }
            double next = norm();
            kept = blocking >= 0 ? 0 : next / norm;
            norm = next;
        }
        apply();
    }

    private void select(List<Swap> swaps) {
        if (free.length < swaps.size()) {
            int size = 2 * swaps.size();
            free = new Swap[size];
            residual = new double[size];
            scale = new double[size];
            direction = new double[size];
            moved = new double[size];
            least = new double[size];
            most = new double[size];
        }
        count = 0;
        for (Swap swap : swaps) {
            most[count] = swap.ownRoom(1);
            least[count] = -swap.ownRoom(-1);
            double room = Math.min(most[count], -least[count]);
            double slope = room > 0 ? swap.slope(loads.slope) : 0;
            if (slope > Double.MIN_NORMAL) {
                free[count] = swap;
                residual[count] = swap.difference(loads.cost);
                scale[count] = 1 / slope;
                direction[count] = 0;
                moved[count++] = 0;
            }
        }
    }

    private double norm() {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += scale[i] * residual[i] * residual[i];
        }
        return sum;
    }

    /** Sets the next direction, which keeps a part of the last, and returns the curvature along it. */
    private double aim(double kept) {
        Arrays.fill(along, 0);
        for (int i = 0; i < count; i++) {
            double volume = scale[i] * residual[i] + kept * direction[i];
            direction[i] = volume;
            for (int link : free[i].left) {
                along[link] -= volume;
            }
            for (int link : free[i].right) {
                along[link] += volume;
            }
        }
        double curvature = 0;
        for (int link = 0; link < along.length; link++) {
            curvature += loads.slope[link] * along[link] * along[link];
        }
        return curvature;
    }

    private void advance(double length) {
        for (int link = 0; link < along.length; link++) {
            change[link] += length * along[link];
            along[link] *= length * loads.slope[link];
        }
        for (int i = 0; i < count; i++) {
            moved[i] += length * direction[i];
            residual[i] += Swap.sum(along, free[i].left) - Swap.sum(along, free[i].right);
        }
    }

    /** Where the model was too flat, the step is halved until it no longer passes far beyond the minimum. */
    private void apply() {
        double before = slopeOfPotential();
        load(1);
        double part = 1;
        for (int left = HALVINGS; left > 0 && before < 0 && slopeOfPotential() > -before / 2; left--) {
            part /= 2;
            load(-part);
        }
        for (int i = 0; i < count; i++) {
            free[i].move(part * moved[i], true);
        }
    }

    private void load(double part) {
        for (int link = 0; link < change.length; link++) {
            if (change[link] != 0) {
                loads.add(link, part * change[link]);
            }
        }
    }

    private double slopeOfPotential() {
        double sum = 0;
        for (int link = 0; link < change.length; link++) {
            sum += change[link] == 0 ? 0 : change[link] * loads.cost[link];
        }
        return sum;
    }
}
