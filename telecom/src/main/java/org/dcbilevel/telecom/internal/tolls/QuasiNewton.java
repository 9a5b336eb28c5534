package org.dcbilevel.telecom.internal.tolls;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Climbs a function within the ranges of a space by limited-memory BFGS. Its line search asks only for the weak Wolfe
 * conditions, so that it also follows ridges on which the function has no gradient. It knows no rule and no step, and ends at
 * a point where little more is gained, which need not be a maximum. For one thread.
 */
final class QuasiNewton {
    private static final int MEMORY = 20;
    private static final int TRIALS = 12;

    /** The least part of the promised gain that a step must make, and the most of the slope that it may leave. */
    private static final double SUFFICIENT = 1e-4;

    private static final double FLATTER = 0.9;

    /** What a step that is too short is multiplied by. */
    private static final double LONGER = 4;

    /** One that is too long is multiplied by at least this. */
    private static final double SHORTER = 0.1;

    /** A line search ends when its trial promises less than this part of a little gain. */
    private static final double NEGLIGIBLE = 0.1;

    /** An ascent ends after this many steps in a row with little gain. */
    private static final int PATIENCE = 3;

    /** A function to climb. */
    interface Function {
        /** Returns the value at a point, and writes the gradient by decision. */
        double at(double[] point, double[] gradient);
    }

    /** A point with its value and gradient. The arrays must not be changed. */
    record Iterate(double[] point, double value, double[] gradient) {}

    /** A step, and by how much the gradient fell along it. */
    private record Secant(double[] step, double[] fall) {}

    private final PriceSpace space;
    private final int[] decisions;
    private final Deque<Secant> secants = new ArrayDeque<>();

    QuasiNewton(PriceSpace space) {
        this.space = space;
        decisions = space.decisions();
    }

    /** Drops what earlier ascents have learnt of the curvature. */
    void forget() {
        secants.clear();
    }

    /**
     * Returns the best point met. The function was last evaluated near it.
     *
     * @param reach the most that a first trial moves any decision
     * @param enough the gain of a step that counts as little, as a part of the value
     */
    Iterate climb(Function function, double[] start, double reach, int steps, double enough, Budget budget) {
        Iterate here = evaluate(function, start);
        for (int left = steps, idle = 0; left > 0 && idle < PATIENCE && !budget.isOutOfTime(); left--) {
            double[] direction = direction(here, reach);
            double least = enough * Math.abs(here.value);
            Iterate next = search(function, here, direction, least, budget);
            if (!(next.value > here.value)) {
                if (secants.isEmpty()) {
                    break;
                }
                forget();
            } else {
                remember(here, next);
            }
            idle = next.value - here.value > least ? 0 : idle + 1;
            here = next;
        }
        return here;
    }

    private static Iterate evaluate(Function function, double[] point) {
        double[] gradient = new double[point.length];
        return new Iterate(point, function.at(point, gradient), gradient);
    }

    private void remember(Iterate from, Iterate to) {
        Secant secant = new Secant(new double[space.size()], new double[space.size()]);
        for (int i : decisions) {
            secant.step[i] = to.point[i] - from.point[i];
            secant.fall[i] = from.gradient[i] - to.gradient[i];
        }
        if (secants.size() == MEMORY) {
            secants.removeLast();
        }
        secants.addFirst(secant);
    }

    /** The two loops of L-BFGS, on the decisions that the gradient does not press against an end of their range. */
    private double[] direction(Iterate here, double reach) {
        int[] free = Arrays.stream(decisions)
                .filter(i -> here.gradient[i] > 0 ? here.point[i] < space.upper()[i] : here.point[i] > space.lower()[i])
                .toArray();
        double[] direction = new double[space.size()];
        add(direction, 1, here.gradient, free);
        Secant[] usable = secants.stream()
                .filter(secant -> dot(secant.step, secant.fall, free) > 0)
                .toArray(Secant[]::new);
        double[] weights = new double[usable.length];
        for (int k = 0; k < usable.length; k++) {
            weights[k] = dot(usable[k].step, direction, free) / dot(usable[k].step, usable[k].fall, free);
            add(direction, -weights[k], usable[k].fall, free);
        }
        if (usable.length > 0) {
            scale(direction, dot(usable[0].step, usable[0].fall, free) / dot(usable[0].fall, usable[0].fall, free));
        }
        for (int k = usable.length - 1; k >= 0; k--) {
            double back = dot(usable[k].fall, direction, free) / dot(usable[k].step, usable[k].fall, free);
            add(direction, weights[k] - back, usable[k].step, free);
        }
        double longest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
        if (longest > reach || (usable.length == 0 && longest > 0)) {
            scale(direction, reach / longest);
        }
        return direction;
    }

    /** Returns a better point along the direction, bent at the ends of the ranges, or else the given one. */
    private Iterate search(Function function, Iterate here, double[] direction, double least, Budget budget) {
        Iterate best = here;
        double tooShort = 0;
        double tooLong = Double.POSITIVE_INFINITY;
        double length = 1;
        for (int trial = 0; trial < TRIALS; trial++) {
            double[] point = here.point.clone();
            add(point, length, direction, decisions);
            double[] step = space.rules().derive(space.clamp(point));
            point = step.clone();
            add(step, -1, here.point, decisions);
            double promised = dot(here.gradient, step, decisions);
            if (!(promised > 0)) {
                tooLong = length;
                length = (tooShort + length) / 2;
                continue;
            }
            if (Arrays.equals(point, best.point) || (trial > 0 && promised < least * NEGLIGIBLE)) {
                break;
            }
            Iterate there = evaluate(function, point);
            if (budget.isOutOfTime()) {
                break;
            }
            double gain = there.value - here.value;
            boolean sufficient = gain >= SUFFICIENT * promised && there.value > best.value;
            best = sufficient ? there : best;
            if (sufficient && dot(there.gradient, step, decisions) <= FLATTER * promised) {
                break;
            }
            if (sufficient) {
                tooShort = length;
                length = Double.isInfinite(tooLong) ? LONGER * length : (length + tooLong) / 2;
            } else {
                tooLong = length;
                // The top of the parabola through both values and the first slope.
                double part = Math.max(SHORTER, Math.min(0.5, promised / (2 * (promised - gain))));
                length = tooShort > 0 ? (tooShort + length) / 2 : part * length;
            }
        }
        return best;
    }

    private static double dot(double[] one, double[] other, int[] entries) {
        double sum = 0;
        for (int i : entries) {
            sum += one[i] * other[i];
        }
        return sum;
    }

    private static void add(double[] sum, double factor, double[] term, int[] entries) {
        for (int i : entries) {
            sum[i] += factor * term[i];
        }
    }

    private static void scale(double[] vector, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= factor;
        }
    }
}
