package org.dcbilevel.telecom.internal.tolls;

import java.util.Comparator;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The local search. It climbs the {@link PenalisedValue}, raises the penalty and climbs again, until the penalised value and
 * the true one agree. A small first penalty passes over small local optima. It returns allowed tariffs in the instance's
 * units, with their true value in the network's. For one thread.
 */
final class PenaltyClimb {
    /** The first stage of a climb that should stay near its start. */
    static final int CLOSE = 3;

    /** The penalty of the first stage, and the factor from each stage to the next. */
    private static final double FIRST_PENALTY = 2;

    private static final double GROWTH = 4;

    /** The last penalty times the precision. At a tie, the tariffs give up one part in the penalty. */
    private static final double LAST_PENALTY = 0.4;

    /** The most steps in a stage. */
    private static final int STEPS = 100;

    /** The longest first trial of a step under a penalty of 1, in units of the usual tariff. */
    private static final double REACH = 0.5;

    /** The part of the usual tariff that the usual traffic adds to an uncongested arc under a penalty of 1. */
    private static final double SOFTNESS = 0.1;

    /** A step gains little below this part of what the penalty still adds to the value, and below that of the precision. */
    private static final double LITTLE = 0.002;

    private static final double LEAST_GAIN = 0.03;

    /** How much stiffer than the value the rules are under a penalty of 1. */
    private static final double RULE_STIFFNESS = 2;

    /** The gap of the equilibrium that values a result, over the square of the precision. */
    private static final double SCALED_GAP = 1e-2;

    /** The points on a step that a climb of the usual precision may try, and the most at any precision. */
    private static final double TRIALS = 80;

    private static final double MOST_TRIALS = 20_000;

    /** The part of a stage's usual excess that a climb is sure to lose. */
    private static final double SURE_EXCESS = 0.7;

    /** The change of all tariffs over which the true value is taken for a parabola. */
    private static final double NEARBY = 1e-3;

    private final TollProblem problem;
    private final Instance instance;
    private final PriceSpace space;
    private final PenalisedValue value;
    private final QuasiNewton ascent;
    private final RulePenalty rules;
    private final double precision;
    private final Budget budget;

    /** By stage, how much the penalised value fell from there on in the last climbs. */
    private final double[] excess;

    private boolean hurried;
    private double[] end;

    /** Takes the part of the value that a climb may leave to gain. */
    PenaltyClimb(TollProblem problem, int threads, double precision, Budget budget) {
        this.precision = precision;
        this.problem = problem;
        this.budget = budget;
        instance = problem.links().instance();
        space = problem.space();
        value = new PenalisedValue(problem.links(), threads);
        ascent = new QuasiNewton(space);
        excess = new double[1 + (int) Math.ceil(Math.log(LAST_PENALTY / precision / FIRST_PENALTY) / Math.log(GROWTH))];
        rules = new RulePenalty(space.rules().rules());
        end = space.anyPoint();
    }

    /**
     * Climbs from some tariffs. There is no result if the value is unlikely to pass the threshold, or the time is up.
     *
     * @param first the stage to begin with, from 0 for the lowest penalty
     */
    Optional<CriticalPoint<double[]>> from(double[] start, int first, double threshold, RandomGenerator random) {
        double[] point = space.rules().derive(space.clamp(start));
        rules.forget();
        ascent.forget();
        double[] tops = new double[excess.length];
        int stage = first;
        for (; ; stage++) {
            // Under a time limit each stage gets a share, and half a share is for valuing the result.
            Budget share = budget.timeOnly().share(1 / (tops.length - stage + 0.5));
            QuasiNewton.Iterate top = climb(point, penalty(stage), share);
            hurried |= share.isOutOfTime();
            point = top.point();
            tops[stage] = top.value();
            if ((top.value() - SURE_EXCESS * excess[stage]) * instance.revenueUnit() < threshold) {
                return Optional.empty();
            }
            rules.learn(point);
            double left = Math.abs(top.value() - value.reached(point, space.containsZero() ? penalty(stage) : 1));
            boolean agree =
                    left <= precision * Math.abs(top.value()) && space.rules().hold(point);
            if (agree || stage == tops.length - 1 || budget.isOutOfTime()) {
                break;
            }
        }
        for (int earlier = first; earlier <= stage; earlier++) {
            excess[earlier] += (Math.max(0, tops[earlier] - tops[stage]) - excess[earlier]) / 2;
        }
        end = point;
        return allowed(point, penalty(stage), random);
    }

    /** Returns the allowed tariffs nearest to the end of the last climb, even if there was no time to value them. */
    double[] end() {
        return space.project(end);
    }

    /** Returns whether the time has cut any stage short. */
    boolean wasHurried() {
        return hurried;
    }

    private static double penalty(int stage) {
        return FIRST_PENALTY * Math.pow(GROWTH, stage);
    }

    /** Values the end of a climb. It may lie just past a tie that it wins at the discount. */
    private Optional<CriticalPoint<double[]>> allowed(double[] point, double penalty, RandomGenerator random) {
        double[] discounted = PriceSpace.times(value.hardened(point), PenalisedValue.discount(penalty));
        Optional<CriticalPoint<double[]>> best = Stream.of(point, discounted)
                .flatMap(own -> valued(space.project(own)).stream())
                .max(Comparator.comparingDouble(CriticalPoint::value));
        return space.lattice().isEmpty()
                ? best
                : best.map(nearest -> onStep(new StepClimb(space, this::valued).round(nearest, discounted), random));
    }

    /** The penalty leaves the tariffs off by a common factor. Returns the top of a parabola along it, if that is better. */
    CriticalPoint<double[]> rescaled(CriticalPoint<double[]> best) {
        double fall = gain(best, 1 - NEARBY);
        double rise = gain(best, 1 + NEARBY);
        double shift = NEARBY * (fall - rise) / (2 * (fall + rise));
        return Math.abs(shift) < NEARBY
                ? scaled(best, 1 + shift)
                        .filter(top -> top.value() > best.value())
                        .orElse(best)
                : best;
    }

    private double gain(CriticalPoint<double[]> from, double factor) {
        return scaled(from, factor).map(found -> found.value() - from.value()).orElse(Double.NaN);
    }

    private Optional<CriticalPoint<double[]>> scaled(CriticalPoint<double[]> from, double factor) {
        return valued(space.project(PriceSpace.times(from.point(), factor)));
    }

    /** Every toll that closes an arc gives the same total cost. Returns the point with the lowest of them, if it is as good. */
    CriticalPoint<double[]> withLeastTolls(CriticalPoint<double[]> best) {
        return valued(best.point())
                .flatMap(same -> valued(space.project(value.withoutSlack(same.point()))))
                .filter(lowered -> !Tolerances.improves(best.value(), lowered.value()))
                .orElse(best);
    }

    /** Climbs on the price step alone. */
    CriticalPoint<double[]> onStep(CriticalPoint<double[]> start, RandomGenerator random) {
        long trials = (long) Math.min(MOST_TRIALS, TRIALS * problem.precision() / precision);
        return new StepClimb(space, this::valued).from(start, trials, budget, random);
    }

    private QuasiNewton.Iterate climb(double[] start, double penalty, Budget stage) {
        rules.setCurvature(RULE_STIFFNESS * Math.sqrt(penalty) * problem.usualTraffic() / problem.usualTariff());
        value.soften(SOFTNESS * problem.usualTariff() / (penalty * problem.usualTraffic()));
        return ascent.climb(
                (point, gradient) -> {
                    double penalised = value.at(point, penalty, gradient, budget);
                    space.rules().pullBack(gradient);
                    return penalised - rules.charge(point, gradient);
                },
                start,
                problem.usualTariff() * REACH / Math.sqrt(penalty),
                STEPS,
                Math.max(precision * LEAST_GAIN, LITTLE * problem.smoothing() / penalty),
                stage);
    }

    /** Values an allowed point, unless the time is up. */
    Optional<CriticalPoint<double[]>> valued(double[] point) {
        return budget.isOutOfTime()
                ? Optional.empty()
                : value.exact(point, problem.ties(), SCALED_GAP * precision * precision, budget).stream()
                        .mapToObj(exact -> new CriticalPoint<>(point, exact))
                        .findAny();
    }
}
