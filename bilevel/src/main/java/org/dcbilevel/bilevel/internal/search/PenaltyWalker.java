package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.lp.LinearProgram;

/**
 * The moves of the search for a continuous follower. Each proposes other sides for a few pairs, that is, another set of
 * the follower's constraints to hold tight, and climbs from them. They assume no structure. Integer columns are free
 * during the climb, and are then fixed one by one.
 */
public final class PenaltyWalker implements Walker<KktPoint> {
    /** The kinds of move, with their first shares of the effort. */
    private enum Move {
        /** Drives the multiplier of a tight constraint to zero. */
        RELEASE(3),
        /** Drives the slack of a constraint to zero. */
        TIGHTEN(2),
        /** Changes a column of the leader in the follower's objective. */
        REPRICE(5),
        /** Changes an integer column by 1. */
        STEP_INTEGER(6),
        /** Takes the tangent of a nonconcave objective elsewhere. */
        SHIFT_TANGENT(1);

        final double share;

        Move(double share) {
            this.share = share;
        }
    }

    /** The first μ of a move is drawn from these decades. */
    private static final double LOWEST_PENALTY = 0.3;

    private static final int DECADES = 4;

    /** The chance that a move takes one more pair or price. */
    private static final double ONE_MORE = 0.3;

    /** The weight of a side that must prevail in the first solve. */
    private static final double PREVAILING = 30;

    /** The least weight of a side, and the largest random factor on it, by which one choice has several neighbours. */
    private static final double LEAST_WEIGHT = 0.01;

    private static final double DISTORTION = 3;

    /** The least μ of a move's first solve, which should change little beside the move itself. */
    private static final double EXCHANGE_PENALTY = 100;

    /** The step of a price is drawn on a log scale from its range down to this share of it. */
    private static final double SHORTEST_STEP = 0.01;

    private final KktModel model;
    private final PenalisedProblem problem;

    private final Consumer<CriticalPoint<double[]>> listener;
    private final int[] integers;

    /** The leader's columns in the follower's objective. */
    private final int[] priced;

    /** The columns in which the objective is not concave. */
    private final int[] curved;

    private final EffortShares moves;

    /** A low μ lets the leader roam, which pays on some problems and on others undoes the whole point at a great cost. */
    private final EffortShares decades =
            new EffortShares(DoubleStream.generate(() -> 1).limit(DECADES).toArray());

    private int decade;
    private final int pairCount;
    private final long[] lastReleased;
    private final long[] lastTightened;
    private long turns;
    private KktPoint current;
    private double value = Double.NEGATIVE_INFINITY;

    private PenaltyWalker(KktModel model, PenalisedProblem problem, Consumer<CriticalPoint<double[]>> listener) {
        this.model = model;
        this.problem = problem;
        this.listener = listener;

        integers = model.problem().integerColumns().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        priced = Arrays.stream(model.problem().followerProducts().columns())
                .filter(model.problem()::isChoice)
                .toArray();
        pairCount = model.sides().size();
        curved = Arrays.stream(problem.convexColumns())
                .filter(j -> j < model.problem().columnCount())
                .toArray();
        moves = new EffortShares(Arrays.stream(Move.values())
                .mapToDouble(move -> applies(move) ? shareOf(move) : 0)
                .toArray());
        lastReleased = new long[pairCount];
        lastTightened = new long[pairCount];
        current = new KktPoint(new double[model.program().columnCount()], new double[pairCount], new double[pairCount]);
    }

    /** Returns the model of a scaled problem as the search drivers see it. The listener hears each point that is taken. */
    public static SearchProblem<KktPoint> searchProblem(KktModel model, Consumer<CriticalPoint<double[]>> listener) {
        ConcaveSplit objective = ConcaveSplit.of(model.quadratic());
        return new SearchProblem<>() {
            @Override
            public Walker<KktPoint> newWalker(Budget budget) {
                return new PenaltyWalker(model, new PenalisedProblem(model, objective, budget), listener);
            }

            @Override
            public int size() {
                // A vertex of the follower's dual holds one side tight for each of its columns.
                return model.problem().followerColumns().length
                        + model.problem().integerColumns().size();
            }
        };
    }

    @Override
    public double restart(RandomGenerator random) {
        value = Double.NEGATIVE_INFINITY;
        double[] tangent = current.values().clone();
        for (int j = 0; j < model.problem().columnCount(); j++) {
            double lower = model.program().columnLower(j);
            double width = model.program().columnUpper(j) - lower;
            tangent[j] = Double.isFinite(width)
                    ? lower + width * random.nextDouble()
                    : tangent[j] * random.nextDouble() + random.nextGaussian();
        }
        decade = decades.next();
        long effort = problem.effort();
        climb(tangent, randomSides(random), penalty(random), value, random);
        record(decades, decade, effort, value);
        if (value > Double.NEGATIVE_INFINITY) {
            problem.calibrate(current);
        }
        return value;
    }

    @Override
    public double moveTo(KktPoint start) {
        problem.calibrate(start);
        current = start;
        value = model.objectiveAt(start.values());
        return value;
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        if (value == Double.NEGATIVE_INFINITY) {
            return restart(random);
        }
        int kind = moves.next();
        Move move = Move.values()[kind];
        decade = decades.next();
        long effort = problem.effort();
        double before = value;
        double[] weights = problem.sidesAt(current, randomSides(random));
        double after = switch (move) {
            case RELEASE, TIGHTEN -> exchange(weights, move == Move.RELEASE, threshold, random);
            case REPRICE -> reprice(threshold, random);
            case STEP_INTEGER -> stepInteger(weights, threshold, random);
            case SHIFT_TANGENT -> climb(shifted(curved, random), weights, penalty(random), threshold, random);
        };

        record(moves, kind, effort, before);
        record(decades, decade, effort, before);
        return after;
    }

    private void record(EffortShares shares, int option, long effortBefore, double valueBefore) {
        shares.record(option, problem.effort() - effortBefore, Tolerances.improves(value, valueBefore));
    }

    private double penalty(RandomGenerator random) {
        return LOWEST_PENALTY * StrictMath.pow(10, decade + random.nextDouble());
    }

    /** A step of a price that stands in the follower's rows too often leaves it no point. */
    private double shareOf(Move move) {
        Problem stated = model.problem();
        boolean risky = move == Move.REPRICE
                && Arrays.stream(priced)
                        .flatMap(j -> Arrays.stream(stated.program().column(j).indices()))
                        .anyMatch(stated::isFollowerRow);
        return risky ? 1 : move.share;
    }

    private boolean applies(Move move) {
        return switch (move) {
            case RELEASE -> pairCount > 0 || integers.length + curved.length == 0;
            case TIGHTEN -> pairCount > 0;
            case REPRICE -> priced.length > 0;
            case STEP_INTEGER -> integers.length > 0;
            case SHIFT_TANGENT -> curved.length > 0;
        };
    }

    private double stepInteger(double[] weights, double threshold, RandomGenerator random) {
        int column = integers[random.nextInt(integers.length)];
        double now = Math.rint(current.values()[column]);
        boolean up = now - 1 < model.program().columnLower(column)
                || (now + 1 <= model.program().columnUpper(column) && random.nextBoolean());
        fix(column, up ? now + 1 : now - 1);
        return climb(current.values(), weights, penalty(random), threshold, random);
    }

    /** Returns the current point with a few of some columns moved by random steps. */
    private double[] shifted(int[] columns, RandomGenerator random) {
        double[] point = current.values().clone();
        do {
            int j = columns[random.nextInt(columns.length)];
            double other = current.values()[columns[random.nextInt(columns.length)]];
            double range = model.program().columnUpper(j) - model.program().columnLower(j);
            double reach = Double.isFinite(range) ? range : Math.max(1, Math.abs(point[j]) + Math.abs(other));
            double step = reach * StrictMath.pow(SHORTEST_STEP, random.nextDouble());
            point[j] += random.nextBoolean() ? step : -step;
        } while (random.nextDouble() < ONE_MORE);
        return point;
    }

    /**
     * Drives a few multipliers to zero, or a few slacks, and lets other members of that kind take over. Where that
     * violates a pair, the next solve must follow suit: picking the smaller side would mostly undo the move.
     */
    private double exchange(double[] weights, boolean releases, double threshold, RandomGenerator random) {
        double driven = releases ? -1 : 1;
        double[] members = releases ? current.multipliers() : current.slacks();
        double[] partners = releases ? current.slacks() : current.multipliers();
        double typical = PenalisedProblem.typical(partners, 1);
        for (int i = 0; i < pairCount; i++) {
            // As in the duality gap, a member is cheap to raise where its partner is small.
            if (weights[i] == driven) {
                weights[i] *= Math.min(PREVAILING / DISTORTION, LEAST_WEIGHT + partners[i] / typical)
                        * StrictMath.pow(DISTORTION, random.nextDouble(-1, 1));
            }
        }
        int[] positive =
                IntStream.range(0, pairCount).filter(i -> members[i] > 0).toArray();
        if (positive.length > 0) {
            weights[leastTried(positive, releases ? lastReleased : lastTightened, random)] = PREVAILING * driven;
            while (random.nextDouble() < ONE_MORE) {
                weights[positive[random.nextInt(positive.length)]] = PREVAILING * driven;
            }
        }
        double penalty = penalty(random);
        Optional<KktPoint> moved = problem.solveOnce(current, weights, Math.max(penalty, EXCHANGE_PENALTY), releases);
        if (moved.isEmpty()) {
            return value;
        }
        double[] sides = problem.sidesAt(moved.get(), weights);
        Arrays.setAll(sides, i -> moved.get().isViolated(i) ? -driven : sides[i]);
        return climb(moved.get().values(), sides, penalty, threshold, random);
    }

    /** Changes a few prices and takes the sides of the follower's response, since one price can turn many pairs. */
    private double reprice(double threshold, RandomGenerator random) {
        double[] point = shifted(priced, random);
        double[] choice = Responder.rounded(model.problem(), point);
        return problem.sidesOfResponse(choice)
                .map(sides -> climb(point, sides, penalty(random), threshold, random))
                .orElse(value);
    }

    /** Returns the pair that has waited longest for its turn. Drawing at random would repeat some long before the last. */
    private int leastTried(int[] pairs, long[] lastTurns, RandomGenerator random) {
        int first = random.nextInt(pairs.length);
        int chosen = pairs[first];
        for (int k = 1; k < pairs.length; k++) {
            int pair = pairs[(first + k) % pairs.length];
            chosen = lastTurns[pair] < lastTurns[chosen] ? pair : chosen;
        }
        lastTurns[chosen] = ++turns;
        return chosen;
    }

    /** Takes a random share of the sides in which the donor differs. */
    @Override
    public double stepTowards(KktPoint donor, RandomGenerator random, double threshold) {
        double[] weights = problem.sidesAt(current, randomSides(random));
        double[] donors = problem.sidesAt(donor, weights);
        double share = random.nextDouble() * random.nextDouble();
        for (int i = 0; i < weights.length; i++) {
            if (donors[i] != weights[i] && random.nextDouble() < share) {
                weights[i] = PREVAILING * donors[i];
            }
        }
        decade = decades.next();
        long effort = problem.effort();
        double before = value;
        climb(current.values(), weights, penalty(random), threshold, random);
        record(decades, decade, effort, before);
        return value;
    }

    @Override
    public KktPoint point() {
        if (value == Double.NEGATIVE_INFINITY) {
            throw new IllegalStateException("the walker has no point yet");
        }
        return current;
    }

    private double[] randomSides(RandomGenerator random) {
        double[] weights = new double[pairCount];
        Arrays.setAll(weights, i -> random.nextBoolean() ? 1 : -1);
        return weights;
    }

    private double climb(double[] from, double[] weights, double penalty, double threshold, RandomGenerator random) {
        Optional<CriticalPoint<KktPoint>> found = problem.climb(from, weights, penalty, threshold);
        for (int round = 0; found.isPresent() && fixFractional(found.get().point(), random); round++) {
            KktPoint point = found.get().point();
            found = round > integers.length
                    ? Optional.empty()
                    : problem.climb(point.values(), problem.sidesAt(point, weights), penalty, threshold);
        }
        for (int j : integers) {
            problem.setColumnBounds(
                    j, model.program().columnLower(j), model.program().columnUpper(j));
        }
        found.ifPresent(better -> {
            current = better.point();
            value = better.value();
            listener.accept(new CriticalPoint<>(current.values(), value));
        });
        return value;
    }

    /** Rounds a random integer column that is fractional, up with the chance of its fraction, if there is one. */
    private boolean fixFractional(KktPoint point, RandomGenerator random) {
        double[] values = point.values();
        int[] fractional = Arrays.stream(integers)
                .filter(j -> Math.abs(values[j] - Math.rint(values[j])) > Tolerances.IMPROVEMENT)
                .toArray();
        if (fractional.length > 0) {
            int column = fractional[random.nextInt(fractional.length)];
            fix(column, Math.floor(values[column] + random.nextDouble()));
        }
        return fractional.length > 0;
    }

    private void fix(int column, double wanted) {
        LinearProgram program = model.program();
        double whole = Math.max(
                Math.ceil(program.columnLower(column)), Math.min(Math.floor(program.columnUpper(column)), wanted));
        problem.setColumnBounds(column, whole, whole);
    }
}
