package org.dcbilevel.bilevel.internal.nlp;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.nlp.SmoothProblem.Sample;
import org.dcbilevel.bilevel.internal.nlp.SmoothProblem.Slopes;
import org.dcbilevel.bilevel.internal.nlp.StepProgram.Step;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming, with a line search on the objective plus weighted violations. Where the linearised rows
 * cannot be met, a step only lowers the violations. It ends by the length of its steps and not by the size of the gradient,
 * so it finds the bottom of a flat valley too. It finds a local minimum at best. For one thread.
 *
 * <p>Its QPs go to our own solver, which takes sparse rows, keeps its factors, obeys a budget and gives the sensitivities that a leader needs.
 */
public final class Sqp {
    /** The share of the predicted gain that a step must bring. */
    private static final double ARMIJO = 1e-4;

    private static final int MAX_CUTBACKS = 25;

    /** A step that leaves a function's domain mostly ends on its edge, so the first cutback is slight. */
    private static final double TO_THE_EDGE = 0.99;

    /** The least penalty of a violation, in the units of the step's QP, and its margin over a multiplier. */
    private static final double LEAST_PENALTY = 1e-3;

    private static final double PENALTY_MARGIN = 1.5;

    /** The finest scale of the QP, whose tolerance of 1e-10 then is near the last digit. */
    private static final double LEAST_ZOOM = 1e-4;

    /** Steps that rounding keeps from shrinking have died away if they are this short. */
    private static final double SHORT = 1e-4;

    /** After so many steps without progress the solve ends, and it does at a point this far out. */
    private static final int PATIENCE = 3;

    private static final double FAR = 1e15;

    /** With linear rows and so many variables, factors are kept for as long as each step is this share of the last. */
    private static final int MANY_VARIABLES = 30;

    private static final double CONTRACTION = 0.4;

    private final SmoothProblem problem;
    private final Interval[] bounds;
    private final Interval[] sides;
    private final boolean linearRows;
    private final double precision;
    private final int maxSteps;
    private final double[] penalties;
    private double[] point = {};
    private double[] multipliers;
    private Sample sample = new Sample(new double[1], new double[1]);
    private @Nullable StepProgram program;
    private double radius;

    /**
     * Takes a problem.
     *
     * @param linearRows whether the rows' gradients never change
     * @param precision the relative length of a step that ends the solve
     */
    public Sqp(SmoothProblem problem, boolean linearRows, double precision, int maxSteps) {
        this.problem = problem;
        this.linearRows = linearRows;
        this.precision = precision;
        this.maxSteps = maxSteps;
        bounds = problem.bounds();
        sides = problem.sides();
        penalties = new double[sides.length];
        multipliers = new double[sides.length];
    }

    /** Descends from a point within the bounds. There is no result if it is outside the domain. */
    public Optional<LocalOptimum> from(double[] start, Budget budget) {
        point = start;
        Sample first = problem.at(point);
        if (first == null) {
            return Optional.empty();
        }
        sample = first;
        radius = 1;
        Arrays.fill(penalties, 0);
        multipliers = new double[sides.length];
        boolean keeps = linearRows && point.length >= MANY_VARIABLES;
        boolean kept = keeps && program != null;
        int shift = linearRows ? 0 : StepProgram.SAFE_SHIFT;
        double last = point.length == 0 ? 0 : Double.POSITIVE_INFINITY;
        Slopes slopes = problem.slopes();
        for (int steps = 0, idle = 0; steps < maxSteps && idle < PATIENCE && last > 0 && isFinite(slopes); steps++) {
            StepProgram current = kept ? Objects.requireNonNull(program) : rebuild(slopes, shift);
            double zoom = Math.max(LEAST_ZOOM, Math.min(1, last));
            Step step = step(current, slopes, zoom, budget);
            boolean restoring = step == null;
            step = restoring ? current.restore(point, sample.values(), radius, budget) : step;
            if (step == null || budget.isOutOfTime()) {
                break;
            }
            double before = last;
            last = relativeLength(step.direction());
            if (!restoring) {
                multipliers = step.estimates();
                raisePenalties(current, step.multipliers());
            }
            Search search = new Search(slopes, step, restoring);
            boolean whole = search.run(current, zoom, budget);
            slopes = search.moved ? problem.slopes() : slopes;
            boolean stalls = !search.moved || (search.gainsLittle && (restoring || last > 0.9 * before));
            idle = stalls ? idle + 1 : 0;
            boolean quadratic =
                    whole && Double.isFinite(before) && last * last * last < precision * before * before / 1e3;
            if (!restoring && (last <= precision || (quadratic && !kept && steps > 1)) && isCritical(slopes)) {
                last = 0;
            }
            kept = keeps && whole && last < CONTRACTION * before;
            shift = search.moved ? (steps == 0 ? 0 : Math.max(0, current.shift - 2)) : StepProgram.SAFE_SHIFT;
            shift = steps == 0 ? 0 : shift;
        }
        double[] reduced = slopes.reducedCosts(multipliers);
        boolean critical = (last <= SHORT || isBounded()) && isCritical(slopes);
        for (int j = 0; j < reduced.length; j++) {
            reduced[j] =
                    room(j, reduced[j]) <= Condition.ERROR * (Math.abs(point[j]) + Tape.LEAST_SIZE) ? reduced[j] : 0;
        }
        return Optional.of(new LocalOptimum(
                point, sample.objective(), sample.sizes()[sides.length], multipliers, reduced, isFeasible(), critical));
    }

    private StepProgram rebuild(Slopes slopes, int shift) {
        program = new StepProgram(problem, point, slopes, problem.hessian(multipliers), multipliers, shift);
        return program;
    }

    /** Rows that say the same can contradict each other in their last digits, and are then taken as met. */
    private @Nullable Step step(StepProgram current, Slopes slopes, double zoom, Budget budget) {
        Step step = current.solve(point, slopes.objective(), sample.values(), radius, zoom, budget);
        if (step != null || !isFeasible()) {
            return step;
        }
        double[] met = new double[sides.length];
        Arrays.setAll(met, i -> sides[i].clamp(sample.values()[i]));
        return current.solve(point, slopes.objective(), met, radius, 1, budget);
    }

    /** Returns the move of the last solution as a linear term is added to the objective, or null if it has none or jumps. */
    @Nullable
    Step sensitivity(LocalOptimum at, double[] term, boolean fresh, Budget budget) {
        StepProgram exact = fresh || program == null ? rebuild(problem.slopes(), 0) : program;
        return exact.sensitivity(
                term, j -> at.reducedCosts()[j] != 0, i -> multipliers[i] != 0 || sides[i].width() == 0, budget);
    }

    private void raisePenalties(StepProgram current, double[] least) {
        for (int i = 0; i < sides.length; i++) {
            double floor = current.norms[i] == 0 ? 0 : LEAST_PENALTY * current.slope / current.norms[i];
            double wanted = PENALTY_MARGIN * Math.abs(least[i]) + floor;
            penalties[i] = Math.max(wanted, (penalties[i] + 2 * wanted) / 3);
        }
    }

    private double relativeLength(double[] direction) {
        double length = 0;
        for (int j = 0; j < direction.length; j++) {
            length = Math.max(length, Math.abs(direction[j]) / (Math.abs(point[j]) + Tape.LEAST_SIZE));
        }
        return Math.max(length, Double.MIN_NORMAL);
    }

    private boolean isFinite(Slopes slopes) {
        double sum = 0;
        for (int j = 0; j < point.length; j++) {
            sum += Math.abs(slopes.objective()[j]) + (Math.abs(point[j]) < FAR ? 0 : Double.NaN);
        }
        for (Tape.Gradient row : slopes.rows()) {
            for (double value : row.values()) {
                sum += Math.abs(value);
            }
        }
        return sum < Float.MAX_VALUE * (double) Float.MAX_VALUE;
    }

    private boolean isBounded() {
        return Arrays.stream(bounds).allMatch(range -> range.width() <= 1 / SHORT);
    }

    private boolean isFeasible() {
        return IntStream.range(0, sides.length)
                .allMatch(i -> Condition.holds(sides[i], sample.values()[i], sample.sizes()[i], Condition.ERROR));
    }

    /** Returns how far a variable can go against a slope. */
    private double room(int variable, double slope) {
        return slope > 0 ? point[variable] - bounds[variable].lower() : bounds[variable].upper() - point[variable];
    }

    /** Adds up what the tangent of the Lagrangian can gain, within the bounds and ten thousand natural steps. */
    private boolean isCritical(Slopes slopes) {
        double[] reduced = slopes.reducedCosts(multipliers);
        double scale = Math.max(1, Math.abs(sample.objective()));
        double gap = 0;
        for (int j = 0; j < point.length; j++) {
            double slope = Math.abs(reduced[j]);
            double curvature = program == null ? 0 : program.curvatures[j];
            double size = Math.abs(point[j]) + Tape.LEAST_SIZE;
            boolean rounding = slope <= Condition.ERROR * Math.abs(slopes.objective()[j])
                    || (slope <= precision * curvature * size
                            && slope * slope <= precision * precision * curvature * scale * 1e4);
            gap += rounding ? 0 : slope * Math.min(room(j, reduced[j]), (1 + size) / SHORT);
        }
        for (int i = 0; i < sides.length; i++) {
            double side = multipliers[i] > 0 ? sides[i].lower() : sides[i].upper();
            gap += Math.abs(Interval.product(multipliers[i], sample.values()[i] - side));
        }
        return gap <= Math.max(Tolerances.FEASIBILITY, precision) * scale && isFeasible();
    }

    /** The line search along one step. */
    private final class Search {
        private final Slopes slopes;
        private final double[] direction;
        private final double[] weights;
        private final double ofObjective;
        private final double start;
        private final double noise;
        private final double predicted;
        private boolean moved;
        private boolean gainsLittle;

        Search(Slopes slopes, Step step, boolean restoring) {
            this.slopes = slopes;
            direction = step.direction();
            weights = restoring ? step.multipliers() : penalties;
            ofObjective = restoring ? 0 : 1;
            start = merit(sample);
            double[] linear = sample.values().clone();
            double size = ofObjective * sample.sizes()[sides.length];
            for (int i = 0; i < sides.length; i++) {
                linear[i] += slopes.rows()[i].dot(direction);
                size += multipliers[i] != 0 || !sides[i].contains(sample.values()[i])
                        ? weights[i] * sample.sizes()[i]
                        : 0;
            }
            for (int j = 0; j < direction.length; j++) {
                linear[sides.length] += slopes.objective()[j] * direction[j];
            }
            noise = Interval.ROUNDING * size;
            predicted = Math.max(0, start - merit(new Sample(linear, linear)));
        }

        private double merit(@Nullable Sample at) {
            if (at == null) {
                return Double.POSITIVE_INFINITY;
            }
            double merit = ofObjective * at.objective();
            for (int i = 0; i < sides.length; i++) {
                merit += weights[i] * sides[i].distance(at.values()[i]);
            }
            return merit;
        }

        /** Moves, and returns whether it took the whole step. */
        boolean run(StepProgram current, double zoom, Budget budget) {
            double share = 1;
            for (int cutbacks = 0; cutbacks < MAX_CUTBACKS && !budget.isOutOfTime(); cutbacks++) {
                Sample trial = attempt(direction, share);
                if (!moved && cutbacks == 0 && trial != null && !linearRows && ofObjective > 0) {
                    correct(current, trial, zoom, budget);
                }
                if (moved) {
                    double length = share * current.length(direction);
                    radius = share >= TO_THE_EDGE ? Math.max(radius, 4 * length) : Math.max(SHORT, 2 * length);
                    return share == 1;
                }
                if (share * relativeLength(direction) <= precision) {
                    break;
                }
                double excess = merit(trial) - start + share * predicted;
                share *= trial == null
                        ? (cutbacks == 0 ? TO_THE_EDGE : 0.5)
                        : Math.max(0.1, Math.min(0.5, share * predicted / (2 * excess)));
            }
            radius = Math.max(SHORT, Math.min(radius, current.length(direction)) / 10);
            sample = Objects.requireNonNullElse(problem.at(point), sample);
            return false;
        }

        /** The second-order correction: curved rows would otherwise refuse good steps near a solution. */
        private void correct(StepProgram current, Sample trial, double zoom, Budget budget) {
            double[] values = new double[sides.length];
            Arrays.setAll(values, i -> trial.values()[i] - slopes.rows()[i].dot(direction));
            Step corrected = current.solve(point, slopes.objective(), values, radius, zoom, budget);
            if (corrected != null) {
                attempt(corrected.direction(), 1);
            }
        }

        private @Nullable Sample attempt(double[] along, double share) {
            double[] next = new double[point.length];
            for (int j = 0; j < next.length; j++) {
                double value = bounds[j].clamp(point[j] + share * along[j]);
                double bound = along[j] < 0 ? bounds[j].lower() : bounds[j].upper();
                boolean arrives = Math.abs(value - bound) <= Interval.ROUNDING * (Math.abs(along[j]) + Math.abs(value));
                next[j] = arrives && share == 1 && along[j] != 0 ? bound : value;
            }
            Sample trial = problem.at(next);
            double gain = start - merit(trial);
            if (trial != null && gain + noise >= ARMIJO * share * predicted) {
                point = next;
                sample = trial;
                moved = true;
                gainsLittle = gain <= (ofObjective == 0 ? 0.01 * start : noise);
            }
            return trial;
        }
    }
}
