package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.core.Budget;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.jspecify.annotations.Nullable;

/** The global search of a nonlinear model. A move redraws or shifts a few variables, and a {@link Descent} follows. */
public final class NonlinearWalker implements Walker<NonlinearPoint> {
    /** The chance that a move changes one more variable, and that it picks a follower's. */
    private static final double ONE_MORE = 0.5;

    private static final double OF_FOLLOWER = 0.25;

    /** The length of a shift is drawn on a log scale from a variable's range down to this share of it. */
    private static final double SHORTEST_SHIFT = 0.02;

    /** The chance that a draw is an end of its range. */
    private static final double AT_END = 0.1;

    /** A range wider than this is mostly drawn from near 0, where models keep their solutions. */
    private static final double WIDE = 100;

    private static final int MOST_DECISIONS = 10;

    private final NonlinearModel model;
    private final Descent descent;
    private final DoubleSupplier shared;
    private final Budget budget;
    private final int[] choices;
    private final RandomGenerator own = new SplittableRandom(0);
    private double record = Double.POSITIVE_INFINITY;
    private @Nullable NonlinearPoint current;

    private NonlinearWalker(NonlinearSolutions solutions, DoubleSupplier shared, Budget budget) {
        model = solutions.model;
        descent = new Descent(solutions);
        this.shared = shared;
        this.budget = budget;
        choices = model.choices();
    }

    /** Returns the model as the search drivers see it. Under a work limit a walker does not hear of the others' points. */
    public static SearchProblem<NonlinearPoint> searchProblem(NonlinearSolutions solutions, Budget budget) {
        double before = solutions.value();
        DoubleSupplier shared = budget.hasWorkLimit() ? () -> before : solutions::value;
        return new SearchProblem<>() {
            @Override
            public Walker<NonlinearPoint> newWalker(Budget phase) {
                return new NonlinearWalker(solutions, shared, budget);
            }

            @Override
            public int size() {
                return Math.min(MOST_DECISIONS, solutions.model.choices().length)
                        + solutions.model.program.integers().cardinality();
            }
        };
    }

    /** Draws a number from a range, which may be endless. */
    static double sample(Interval range, RandomGenerator random) {
        Interval near = range;
        if (!range.isFinite() || (range.width() > WIDE && random.nextBoolean())) {
            double reach = StrictMath.pow(10, 0.5 + 0.8 * random.nextGaussian());
            near = range.intersect(new Interval(range.clamp(0) - reach, range.clamp(0) + reach));
        }
        return near.clamp(near.lower() + near.width() * random.nextDouble(-AT_END / 2, 1 + AT_END / 2));
    }

    @Override
    public double restart(RandomGenerator random) {
        current = null;
        double[] point = new double[model.box.length];
        // Many variables that are all far out make a poor start.
        double spread = point.length > 4 * MOST_DECISIONS ? random.nextDouble() : 1;
        for (int j = 0; j < point.length; j++) {
            double centre = model.box[j].width() > WIDE ? model.box[j].clamp(0) : model.box[j].middle();
            point[j] =
                    centre + (model.isChoice(j) || spread == 1 ? spread : 0) * (sample(model.box[j], random) - centre);
        }
        return visit(point, Double.NEGATIVE_INFINITY, random);
    }

    @Override
    public double moveTo(NonlinearPoint start) {
        current = start;
        return visit(start.values(), value(), own);
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        double[] point = point().values().clone();
        for (boolean more = point.length > 0; more; more = random.nextDouble() < ONE_MORE) {
            int j = choices.length == 0 || random.nextDouble() < OF_FOLLOWER
                    ? random.nextInt(point.length)
                    : choices[random.nextInt(choices.length)];
            double shift = (sample(model.box[j], random) - point[j])
                    * (random.nextBoolean() ? 1 : StrictMath.pow(SHORTEST_SHIFT, random.nextDouble()));
            point[j] += model.program.integers().get(j)
                    ? Math.copySign(
                            Math.max(1, Math.abs(shift)),
                            point[j] == model.box[j].lower() ? 1 : point[j] == model.box[j].upper() ? -1 : shift)
                    : shift;
        }
        return visit(point, threshold, random);
    }

    /** Takes a random share of the donor's variables. */
    @Override
    public double stepTowards(NonlinearPoint donor, RandomGenerator random, double threshold) {
        double[] point = point().values().clone();
        double share = random.nextDouble();
        Arrays.setAll(point, j -> random.nextDouble() < share ? donor.values()[j] : point[j]);
        return visit(point, threshold, random);
    }

    @Override
    public NonlinearPoint point() {
        return Objects.requireNonNull(current, "the walker has no point yet");
    }

    private double value() {
        return current == null ? Double.NEGATIVE_INFINITY : -current.objective();
    }

    private double visit(double[] start, double threshold, RandomGenerator random) {
        descent.from(start, Math.min(record, shared.getAsDouble()), random, budget)
                .filter(found -> -found.objective() > threshold)
                .ifPresent(found -> current = found);
        record = descent.record();
        return value();
    }
}
