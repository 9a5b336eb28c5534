package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.internal.graph.NearbyTariffs;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.jspecify.annotations.Nullable;

/**
 * The moves of the global search. A move redraws some tariffs, which changes where the subtracted function is linearised,
 * and makes a {@link PenaltyClimb} from there. For one thread.
 */
final class TollWalker implements Walker<double[]> {
    /** The least and the most that the tariffs of a start or a move reach, in units of the usual tariff. */
    private static final double LOWEST = 0.05;

    private static final double HIGHEST = 3;

    /** The least and the most of the decisions that one move changes. */
    private static final double FEWEST = 0.05;

    private static final double MOST = 0.4;

    /** The most by which a move multiplies or divides a tariff. */
    private static final double FACTOR = 3;

    /** The groups of neighbouring tariffs that a mixture tries. */
    private static final int TRANSPLANTS = 60;

    /** The chance that a move ends with a mixture, and the decisions from which on it is that high. */
    private static final double MIXING = 0.8;

    private static final double MANY = 64;

    private final TollProblem problem;
    private final Instance instance;
    private final PriceSpace space;
    private final int[] decisions;
    private final NearbyTariffs nearby;
    private final PenaltyClimb climb;
    private @Nullable CriticalPoint<double[]> current;

    TollWalker(TollProblem problem, Budget budget) {
        this.problem = problem;
        instance = problem.links().instance();
        space = problem.space();
        decisions = space.decisions();
        nearby = new NearbyTariffs(instance);
        climb = new PenaltyClimb(problem, 1, problem.precision(), budget);
    }

    @Override
    public double restart(RandomGenerator random) {
        double[] start = space.anyPoint();
        double height = height(random);
        for (int i : decisions) {
            start[i] = draw(i, height, random);
        }
        current = null;
        return climbFrom(start, random.nextInt(2), Double.NEGATIVE_INFINITY, random);
    }

    @Override
    public double moveTo(double[] start) {
        current = climb.valued(space.project(start)).orElse(null);
        return climbFrom(start, PenaltyClimb.CLOSE, value(), new SplittableRandom(0));
    }

    @Override
    public double restartBetween(double[] one, double[] other, RandomGenerator random) {
        current = climb.valued(one).orElse(null);
        mix(other, random);
        return current == null ? value() : climbFrom(point(), PenaltyClimb.CLOSE - 1, value(), random);
    }

    /** Distant parts of a network hardly affect each other, so each can take the better of two points' tariffs. */
    private void mix(double[] other, RandomGenerator random) {
        for (int left = Math.min(TRANSPLANTS, 2 * decisions.length); left > 0 && current != null; left--) {
            double[] mixture = point().clone();
            for (int i : neighbours((int) between(1, 1 + decisions.length / 2.0, random), random)) {
                mixture[i] = other[i];
            }
            if (!Arrays.equals(mixture, point())) {
                accept(climb.valued(space.project(mixture)), value());
            }
        }
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        CriticalPoint<double[]> before = Objects.requireNonNull(current);
        double[] start = perturbed(random);
        if (space.lattice().isPresent() && random.nextBoolean()) {
            // A smooth climb would lose the optima that only the step has.
            return accept(climb.valued(space.project(start)).map(rounded -> climb.onStep(rounded, random)), threshold);
        }
        int stage = random.nextInt(1, PenaltyClimb.CLOSE + 1);
        if (random.nextDouble() >= MIXING * Math.min(1, decisions.length / MANY)) {
            return climbFrom(start, stage, threshold, random);
        }
        // With many decisions a move gains here and loses there, so its parts are judged one by one.
        climb.from(start, stage, Double.NEGATIVE_INFINITY, random).ifPresent(found -> {
            boolean better = found.value() > before.value();
            current = better ? found : before;
            mix((better ? before : found).point(), random);
        });
        return value();
    }

    private double[] perturbed(RandomGenerator random) {
        double[] start = point().clone();
        int count = (int) between(Math.max(1, FEWEST * decisions.length), 2 + MOST * decisions.length, random);
        double height = height(random);
        for (int i : random.nextBoolean() ? neighbours(count, random) : anyOf(count, random)) {
            double least = space.clamp(i, 0);
            start[i] = random.nextBoolean() && start[i] > least
                    ? least + (start[i] - least) * between(1 / FACTOR, FACTOR, random)
                    : draw(i, height, random);
        }
        return start;
    }

    private int[] anyOf(int count, RandomGenerator random) {
        return IntStream.generate(() -> decisions[random.nextInt(decisions.length)])
                .limit(count)
                .toArray();
    }

    /** Returns decisions near a random one. A named price has no place, so it comes with any others. */
    private int[] neighbours(int count, RandomGenerator random) {
        int centre = decisions[random.nextInt(decisions.length)];
        return instance.isPrice(centre)
                ? anyOf(count, random)
                : nearby.nearest(centre, count, i -> Arrays.binarySearch(decisions, i) >= 0);
    }

    private double height(RandomGenerator random) {
        return problem.usualTariff() * between(LOWEST, HIGHEST, random);
    }

    /** Draws a tariff that makes no loss where its range allows. */
    private double draw(int i, double height, RandomGenerator random) {
        double least = space.clamp(i, 0);
        return least + Math.min(height, space.upper()[i] - least) * random.nextDouble();
    }

    /** Draws a number whose logarithm is uniform. */
    private static double between(double least, double most, RandomGenerator random) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    private double climbFrom(double[] start, int stage, double threshold, RandomGenerator random) {
        return accept(climb.from(start, stage, threshold, random), threshold);
    }

    private double accept(Optional<CriticalPoint<double[]>> found, double threshold) {
        current = found.filter(own -> own.value() > threshold).orElse(current);
        return value();
    }

    private double value() {
        return current == null ? Double.NEGATIVE_INFINITY : current.value();
    }

    @Override
    public double[] point() {
        return Objects.requireNonNull(current, "the walker has no point yet").point();
    }
}
