package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.BasisStatus;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.internal.simplex.SparseBasis;
import org.dcbilevel.lp.qp.Constraints.Constraint;
import org.jspecify.annotations.Nullable;

/**
 * The active-set method on a {@link KktBasis}, after Dantzig (1963) and van de Panne and Whinston (1964). Its primal and dual
 * steps are one routine. A primal step moves the value of a held constraint until its multiplier is zero, and keeps all values
 * in range. A dual step moves the multiplier of a violated constraint until its value is in range, and keeps all signs, on
 * costs that are shifted so that the start is optimal. The first vertex comes from the simplex method.
 */
final class SparseSteps implements ActiveSetMethod {
    /** A smaller rate, relative to the largest of its kind, is not pivoted on. */
    private static final double LEAST_PIVOT = 1e-9;

    /** A smaller multiplier, relative to the gradient, is not followed. */
    private static final double LEAST_SLOPE = 1e-11;

    /** Less curvature than this, relative to the Hessian and the direction, is none. */
    private static final double FLAT = 1e-12;

    /** The size of the random multipliers, relative to the gradient, that keep dual steps from cycling. */
    private static final double PERTURBATION = 1e-7;

    /** After this many steps of length zero, the next constraint is drawn at random. */
    private static final int STALL = 30;

    /** Far more steps than any solve has needed; past them an attempt is given up. */
    private static final int STEPS_PER_CONSTRAINT = 50;

    private static final int NONE = -1;

    private final Constraints constraints;
    private final Hessian hessian;
    private final ActiveSetCertificate certificate;
    private final double[] point;
    private final double[] costs;
    private final double[] ray;
    private final SplittableRandom random = new SplittableRandom(1);
    private @Nullable KktBasis current;
    private @Nullable SimplexSolver simplex;
    private boolean needsVertex = true;
    private long iterations;

    SparseSteps(
            Constraints constraints,
            Hessian hessian,
            ActiveSetCertificate certificate,
            double[] point,
            double[] costs) {
        this.constraints = constraints;
        this.hessian = hessian;
        this.certificate = certificate;
        this.point = point;
        this.costs = costs;
        ray = new double[point.length];
    }

    @Override
    public void rowAdded() {
        current = null;
        simplex = null;
    }

    @Override
    public void forget(int index) {
        rowAdded();
    }

    @Override
    public double[] direction() {
        return ray.clone();
    }

    @Override
    public long iterations() {
        return iterations;
    }

    @Override
    public LpStatus run(boolean afresh, Budget budget) {
        if (current == null && !needsVertex && !afresh) {
            constraints.all().forEach(constraint -> constraint.activity = constraint.dot(point));
            current = new KktBasis(constraints, hessian);
            needsVertex = !current.factorise();
        }
        if (current == null || needsVertex || afresh) {
            LpStatus status = findVertex(budget);
            if (status != LpStatus.OPTIMAL) {
                return status;
            }
        }
        return new Attempt(Objects.requireNonNull(current), budget).run();
    }

    /** Solves the LP of the gradient at the last point, and takes its basis. */
    private LpStatus findVertex(Budget budget) {
        int columns = point.length;
        SimplexSolver lp = simplex == null ? new SimplexSolver(constraints.program()) : simplex;
        simplex = lp;
        double[] gradient = certificate.gradient();
        for (int k = 0; k < constraints.count(); k++) {
            if (k < columns) {
                lp.setCost(k, gradient[k]);
                lp.setColumnBounds(k, constraints.get(k).lower, constraints.get(k).upper);
            } else {
                lp.setRowBounds(k - columns, constraints.get(k).lower, constraints.get(k).upper);
            }
        }
        LpStatus status = lp.solve(budget);
        iterations += lp.iterations();
        if (status == LpStatus.INFEASIBLE || status == LpStatus.STOPPED) {
            return status;
        }
        for (int k = 0; k < constraints.count(); k++) {
            Constraint constraint = constraints.get(k);
            BasisStatus place = k < columns ? lp.columnStatus(k) : lp.rowStatus(k - columns);
            constraint.activity = k < columns ? lp.value(k) : lp.rowActivity(k - columns);
            double bound = place == BasisStatus.AT_LOWER ? constraint.lower : constraint.upper;
            constraint.heldAt = Double.isFinite(bound) ? bound : constraint.activity;
            constraint.slot = place == BasisStatus.BASIC ? Constraint.NO_SLOT : k;
            constraint.multiplier = 0;
        }
        current = new KktBasis(constraints, hessian);
        needsVertex = !current.factorise();
        return needsVertex ? LpStatus.IMPRECISE : LpStatus.OPTIMAL;
    }

    /** One way from the current working set to a verdict. */
    private final class Attempt {
        private final KktBasis basis;
        private final SparseBasis factors;
        private final double[] values;
        private final Budget budget;
        private final long lastIteration;
        private double valueTolerance;
        private double signTolerance;

        /** What the last ratio test found: the length of the step, and the largest rate of the kind that it keeps in range. */
        private double length;

        private double largestRate;

        /** The size up to which the rates of the current step have shown themselves to be rounding. */
        private double noise;

        private int stalled;

        /** The variable whose step had no end, and its direction. */
        private int endless;

        private double endlessSide;

        Attempt(KktBasis basis, Budget budget) {
            this.basis = basis;
            this.budget = budget;
            factors = basis.factors;
            values = basis.values;
            lastIteration = iterations + (long) STEPS_PER_CONSTRAINT * (basis.size + STALL);
        }

        LpStatus run() {
            basis.shiftCosts();
            basis.loadBounds();
            basis.correct();
            LpStatus status = mend(false);
            if (status == LpStatus.UNBOUNDED) {
                return isInfeasible() ? LpStatus.INFEASIBLE : LpStatus.IMPRECISE;
            }
            status = status == LpStatus.OPTIMAL ? restoreCosts() : status;
            status = status == LpStatus.OPTIMAL ? mend(true) : status;
            if (status == LpStatus.UNBOUNDED) {
                Arrays.setAll(
                        ray,
                        j -> j == endless ? endlessSide : factors.isBasic(j) ? endlessSide * factors.rateOf(j) : 0);
            }
            if (!needsVertex) {
                basis.correct();
                basis.store(point);
            }
            return switch (status) {
                case OPTIMAL -> certificate.provesOptimal() ? status : LpStatus.IMPRECISE;
                case UNBOUNDED -> certificate.descends(ray) && certificate.provesRay(ray) ? status : LpStatus.IMPRECISE;
                default -> status;
            };
        }

        /** The multipliers of a dual step without end are a Farkas proof. */
        private boolean isInfeasible() {
            basis.store(point);
            double[] kept = constraints.all().stream()
                    .mapToDouble(constraint -> constraint.multiplier)
                    .toArray();
            boolean proved = certificate.provesInfeasible(
                    constraints.get(basis.constraintOf(endless)),
                    endlessSide,
                    slot -> -factors.rateOf(basis.multiplier(slot)));
            IntStream.range(0, kept.length).forEach(k -> constraints.get(k).multiplier = kept[k]);
            return proved;
        }

        /** Takes primal steps until all signs are right, or dual ones until all values are. */
        private LpStatus mend(boolean primal) {
            System.arraycopy(values, 0, point, 0, point.length);
            certificate.gradient();
            valueTolerance = certificate.allowedViolation();
            signTolerance = LEAST_SLOPE * (certificate.gradientSize() > 0 ? certificate.gradientSize() : 1);
            int wrong = worst(primal);
            if (!primal && wrong != NONE) {
                perturb();
            }
            for (; wrong != NONE; wrong = worst(primal)) {
                LpStatus status = step(wrong, primal);
                if (status != LpStatus.OPTIMAL) {
                    return status;
                }
            }
            return LpStatus.OPTIMAL;
        }

        private void perturb() {
            for (int k = 0; k < basis.size; k++) {
                int m = basis.multiplier(k);
                double push = PERTURBATION / LEAST_SLOPE * signTolerance * (1 + random.nextDouble()) / basis.units[m];
                values[m] = inRange(m, values[m]) + inRange(m, push) + inRange(m, -push);
            }
            basis.shiftCosts();
        }

        /** Returns the basic multiplier, or else value, that is furthest out of its range. */
        private int worst(boolean ofMultipliers) {
            double tolerance = ofMultipliers ? signTolerance : valueTolerance;
            int worst = NONE;
            double highest = 0;
            for (int k = 0; k < basis.size; k++) {
                if (basis.held[k] == ofMultipliers) {
                    int v = ofMultipliers ? basis.multiplier(k) : basis.value(k);
                    double excess = Math.max(basis.lower[v] - values[v], values[v] - basis.upper[v]) * basis.units[v];
                    double score = excess <= tolerance ? 0 : stalled > STALL ? 1 + random.nextDouble() : excess;
                    if (score > highest) {
                        highest = score;
                        worst = v;
                    }
                }
            }
            return worst;
        }

        /** Brings a basic variable to the end of its range by moving its partner. Returns UNBOUNDED if nothing ends that. */
        private LpStatus step(int wrong, boolean primal) {
            if (!mayStep()) {
                return unfinished();
            }
            int driver = basis.partner(wrong);
            double goal = inRange(wrong, values[wrong]);
            double side = Math.signum(goal - values[wrong]);
            factors.solveFor(driver);
            double ownEnd = primal
                    ? Math.abs((side > 0 ? basis.upper : basis.lower)[driver] - values[driver])
                    : Double.POSITIVE_INFINITY;
            double full = isCurved(driver)
                    ? Math.abs(goal - values[wrong]) / factors.rateOf(wrong)
                    : Double.POSITIVE_INFINITY;
            noise = 0;
            int blocking = ratioTest(primal, side, Math.min(full, ownEnd), NONE);
            if (Double.isInfinite(length)) {
                endless = driver;
                endlessSide = side;
                return LpStatus.UNBOUNDED;
            }
            stalled = length > 0 ? 0 : stalled + 1;
            basis.move(side * length);
            values[driver] += side * length;
            if (blocking == NONE && ownEnd < full) {
                values[driver] = (side > 0 ? basis.upper : basis.lower)[driver];
                basis.setSigns(basis.constraintOf(driver));
                return LpStatus.OPTIMAL;
            }
            if (blocking == NONE) {
                factors.replace(wrong);
                return switched(wrong, goal) ? LpStatus.OPTIMAL : unfinished();
            }
            return exchange(wrong, blocking, side) ? finish(wrong, goal, primal) : unfinished();
        }

        /** Returns whether the variable of the last solve moves its partner by more than rounding. It measures the rates of its kind. */
        private boolean isCurved(int driver) {
            measureRates(basis.isValue(driver), basis.units[driver]);
            double least = FLAT * largestRate * largestRate * (basis.isValue(driver) ? hessian.norm : 1 / hessian.norm);
            return factors.rateOf(basis.partner(driver)) > least;
        }

        /** Swaps the roles of two constraints. That is regular even where either alone is not, as at a vertex. */
        private boolean exchange(int wrong, int blocking, double side) {
            values[blocking] = end(blocking, side);
            factors.replace(blocking);
            if (!factors.isWornOut()) {
                factors.solveFor(basis.partner(blocking));
                factors.replace(wrong);
            }
            flip(wrong);
            flip(blocking);
            return !factors.isWornOut() || refactorise();
        }

        /** Moves a variable that has left the basis the rest of its way, and lets those that block it leave too. */
        private LpStatus finish(int driver, double goal, boolean primal) {
            while (values[driver] != goal) {
                double side = Math.signum(goal - values[driver]);
                factors.solveFor(driver);
                measureRates(primal, 0);
                int blocking =
                        ratioTest(primal, side, Math.abs(goal - values[driver]), primal ? NONE : basis.partner(driver));
                basis.move(side * length);
                values[driver] = blocking == NONE ? goal : values[driver] + side * length;
                if (blocking != NONE && !(mayStep() && retire(blocking, side))) {
                    return unfinished();
                }
                if (factors.isBasic(driver)) {
                    break;
                }
            }
            basis.setSigns(basis.constraintOf(driver));
            return LpStatus.OPTIMAL;
        }

        /** Moves from the shifted costs to the program's, and holds each constraint that stands in the way. */
        private LpStatus restoreCosts() {
            noise = 0;
            while (mayStep()) {
                basis.solveTowards(costs);
                measureRates(true, 0);
                int blocking = ratioTest(true, 1, 1, NONE);
                basis.move(length);
                Arrays.setAll(
                        basis.costs,
                        j -> blocking == NONE ? costs[j] : basis.costs[j] + length * (costs[j] - basis.costs[j]));
                if (blocking == NONE) {
                    return LpStatus.OPTIMAL;
                }
                if (!retire(blocking, 1)) {
                    break;
                }
            }
            return unfinished();
        }

        /** Replaces a basic variable that has reached the end of its range by its partner. If that cannot move it, nothing truly does. */
        private boolean retire(int blocking, double side) {
            double end = end(blocking, side);
            double rate = Math.abs(factors.rateOf(blocking)) * basis.units[blocking];
            factors.solveFor(basis.partner(blocking));
            if (!isCurved(basis.partner(blocking))) {
                noise = 2 * rate;
                return true;
            }
            factors.replace(blocking);
            return switched(blocking, end);
        }

        private boolean switched(int left, double value) {
            values[left] = value;
            flip(left);
            return !factors.isWornOut() || refactorise();
        }

        private void flip(int variable) {
            int constraint = basis.constraintOf(variable);
            basis.held[constraint] = !basis.held[constraint];
            basis.setSigns(constraint);
        }

        private boolean refactorise() {
            needsVertex = !basis.factorise();
            if (!needsVertex) {
                basis.correct();
            }
            return !needsVertex;
        }

        private void measureRates(boolean ofValues, double own) {
            largestRate = own;
            for (int e = 0; e < factors.count(); e++) {
                int v = factors.variable(e);
                if (basis.isValue(v) == ofValues) {
                    largestRate = Math.max(largestRate, Math.abs(factors.rate(e)) * basis.units[v]);
                }
            }
        }

        /** Returns the value, or else multiplier, that ends the last solve's step early. Two passes prefer large pivots. */
        private int ratioTest(boolean ofValues, double side, double longest, int exempt) {
            double allowance = (ofValues ? valueTolerance : signTolerance) / 2;
            double least = Math.max(noise, LEAST_PIVOT * largestRate);
            double limit = longest;
            for (int e = 0; e < factors.count(); e++) {
                int v = factors.variable(e);
                double rate = side * factors.rate(e);
                if (basis.isValue(v) == ofValues && v != exempt && Math.abs(rate) * basis.units[v] > least) {
                    limit = Math.min(limit, (Math.max(0, room(v, rate)) + allowance / basis.units[v]) / Math.abs(rate));
                }
            }
            int best = NONE;
            length = longest;
            for (int e = 0; limit < longest && e < factors.count(); e++) {
                int v = factors.variable(e);
                double rate = side * factors.rate(e);
                double size = Math.abs(rate) * basis.units[v];
                if (basis.isValue(v) == ofValues
                        && v != exempt
                        && size > least
                        && room(v, rate) <= limit * Math.abs(rate)) {
                    least = size;
                    best = v;
                    length = Math.max(0, room(v, rate)) / Math.abs(rate);
                }
            }
            return best;
        }

        private double room(int variable, double rate) {
            return rate > 0 ? basis.upper[variable] - values[variable] : values[variable] - basis.lower[variable];
        }

        /** Returns the end of its range that the last solve's step leads a basic variable to. */
        private double end(int variable, double side) {
            return (side * factors.rateOf(variable) > 0 ? basis.upper : basis.lower)[variable];
        }

        private double inRange(int variable, double value) {
            return Math.max(basis.lower[variable], Math.min(basis.upper[variable], value));
        }

        private boolean mayStep() {
            return ++iterations <= lastIteration && !budget.isOutOfTime();
        }

        private LpStatus unfinished() {
            return budget.isOutOfTime() ? LpStatus.STOPPED : LpStatus.IMPRECISE;
        }
    }
}
