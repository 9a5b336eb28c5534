package org.dcbilevel.telecom.internal.heuristic.fast;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * One thread's position where the decisions are few and the demands many. An LP would have a variable for each demand, so
 * this climbs by {@link LineSearch}es instead: along each decision, and along a few at once, which follows the ridges
 * where a route ties. It knows ranges and prices, but no rules. Its points are all tariffs of the instance.
 */
final class LineWalker implements Walker<double[]> {
    /** The most decisions that one direction or one move changes. */
    private static final int MOST_CHANGED = 3;
    /** A start reaches between this part and the whole of each range. */
    private static final double LOWEST_START = 0.1;

    private static final int MOST_SWEEPS = 50;

    /** The search of a region with such walkers. */
    record Problem(RegionProblem region) implements SearchProblem<double[]> {
        @Override
        public Walker<double[]> newWalker(Budget budget) {
            return new LineWalker(region, budget);
        }

        @Override
        public int size() {
            return region.region.space.decisions().length;
        }
    }

    private final RegionProblem problem;
    private final PriceSpace space;
    private final int[] decisions;
    private final LineSearch lines;
    private final Budget budget;
    private double[] tariffs = {};
    private double revenue = Double.NEGATIVE_INFINITY;

    private LineWalker(RegionProblem problem, Budget budget) {
        this.problem = problem;
        this.budget = budget;
        space = problem.region.space;
        decisions = space.decisions();
        lines = new LineSearch(problem);
    }

    @Override
    public double restart(RandomGenerator random) {
        return climbFrom(space.draw(Math.pow(LOWEST_START, random.nextDouble()), random), random);
    }

    @Override
    public double moveTo(double[] start) {
        return climbFrom(problem.region.freeOf(start), new SplittableRandom(0));
    }

    @Override
    public double restartBetween(double[] one, double[] other, RandomGenerator random) {
        double[] start = problem.region.freeOf(one);
        Arrays.setAll(start, i -> random.nextBoolean() ? start[i] : other[problem.region.free[i]]);
        return climbFrom(start, random);
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        double[] before = tariffs;
        double revenueBefore = revenue;
        double[] start = before.clone();
        for (int left = random.nextInt(MOST_CHANGED); left >= 0; left--) {
            int i = decisions[random.nextInt(decisions.length)];
            double end = random.nextBoolean() ? space.lower()[i] : space.upper()[i];
            start[i] += (end - start[i]) * Math.pow(random.nextDouble(), 2);
        }
        if (climbFrom(start, random) <= threshold) {
            tariffs = before;
            revenue = revenueBefore;
        }
        return value();
    }

    private double climbFrom(double[] start, RandomGenerator random) {
        tariffs = space.round(start);
        revenue = lines.revenueAt(tariffs);
        int first = random.nextInt(decisions.length);
        boolean gained = true;
        for (int sweep = 0; gained && sweep < MOST_SWEEPS; sweep++) {
            gained = false;
            for (int i = 0; i < decisions.length; i++) {
                double[] direction = new double[space.size()];
                direction[decisions[(first + i) % decisions.length]] = 1;
                gained |= climbAlong(direction);
            }
            for (int i = 1; i < 2 * decisions.length - 1; i++) {
                gained |= climbAlong(drawRidge(random));
            }
        }
        return value();
    }

    /** Returns a direction that moves a few decisions by the same amount, up or down. */
    private double[] drawRidge(RandomGenerator random) {
        double[] direction = new double[space.size()];
        int centre = decisions[random.nextInt(decisions.length)];
        direction[centre] = 1;
        for (int left = 1 + random.nextInt(MOST_CHANGED - 1); left > 0; left--) {
            int other = decisions[random.nextInt(decisions.length - 1)];
            direction[other == centre ? decisions[decisions.length - 1] : other] =
                    random.nextInt(MOST_CHANGED) == 0 ? 1 : -1;
        }
        return direction;
    }

    /** Moves to the best point in a direction of the decisions, or against it, and returns whether that gained. */
    private boolean climbAlong(double[] direction) {
        if (budget.isOutOfTime()) {
            return false;
        }
        double least = Double.NEGATIVE_INFINITY;
        double most = Double.POSITIVE_INFINITY;
        for (int i : decisions) {
            if (direction[i] != 0) {
                double down = (space.lower()[i] - tariffs[i]) / direction[i];
                double up = (space.upper()[i] - tariffs[i]) / direction[i];
                least = Math.max(least, Math.min(down, up));
                most = Math.min(most, Math.max(down, up));
            }
        }
        space.rules().sums().forEach(sum -> direction[sum.tariff()] = sum.at(direction) - sum.constant());
        double step = lines.bestStep(tariffs, direction, least, most);
        double[] next = new double[tariffs.length];
        Arrays.setAll(next, i -> tariffs[i] + step * direction[i]);
        double[] allowed = space.round(problem.region.withoutNoise(next));
        double found = lines.revenueAt(allowed);
        if (!Tolerances.improves(found, revenue)) {
            return false;
        }
        tariffs = allowed;
        revenue = found;
        return true;
    }

    private double value() {
        return (revenue + problem.certainRevenue) * problem.region.instance.revenueUnit();
    }

    @Override
    public double[] point() {
        return problem.region.withFree(tariffs);
    }
}
