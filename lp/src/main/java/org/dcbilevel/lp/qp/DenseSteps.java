package org.dcbilevel.lp.qp;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.internal.simplex.Matrices;
import org.dcbilevel.lp.qp.Constraints.Constraint;
import org.jspecify.annotations.Nullable;

/**
 * The active-set method on a {@link WorkingSet}. Dual steps (Goldfarb and Idnani, 1983) add violated constraints, on costs
 * that are shifted so that the start is optimal. Primal steps then lower the true objective. Along a flat direction
 * either is a simplex pivot. Both ratio tests take two passes, to prefer large pivots (Harris, 1973).
 */
final class DenseSteps implements ActiveSetMethod {
    /** A smaller rate, relative to its constraint and direction, is not pivoted on. */
    private static final double LEAST_PIVOT = 1e-10;

    /** A smaller slope, relative to the gradient, is not followed. */
    private static final double LEAST_SLOPE = 1e-12;

    /** The size of the random multipliers, relative to the gradient, that keep dual steps from cycling. */
    private static final double PERTURBATION = 1e-7;

    /** After this many steps of length zero, the constraint to release is drawn at random. */
    private static final int STALL = 30;

    /** Far more steps than any solve has needed; past them an attempt is given up. */
    private static final int STEPS_PER_CONSTRAINT = 50;

    private final Constraints constraints;
    private final WorkingSet working;
    private final ActiveSetCertificate certificate;
    private final double[] slopes;
    /** The step of the columns, and after it the rates of the rows. */
    private double[] direction;

    private final double[] rates;
    private final SplittableRandom random = new SplittableRandom(1);
    private Budget budget = Budget.unlimited();
    private long iterations;
    private long lastIteration;
    private double stepLength;

    /** Whether the point and the activities are as the last check left them. */
    private boolean corrected;

    DenseSteps(Constraints constraints, WorkingSet working, ActiveSetCertificate certificate) {
        this.constraints = constraints;
        this.working = working;
        this.certificate = certificate;
        this.slopes = working.slopes;
        this.direction = new double[constraints.count()];
        this.rates = new double[slopes.length];
    }

    @Override
    public void rowAdded() {
        working.addRow();
        corrected = false;
        direction =
                direction.length < constraints.count() ? new double[Matrices.grown(constraints.count())] : direction;
    }

    @Override
    public void forget(int index) {
        working.forget(index);
    }

    @Override
    public long iterations() {
        return iterations;
    }

    @Override
    public double[] direction() {
        return Arrays.copyOf(direction, slopes.length);
    }

    @Override
    public LpStatus run(boolean afresh, Budget limit) {
        budget = limit;
        if (afresh || working.isWornOut()) {
            working.rebuild(budget);
            corrected = false;
        }
        lastIteration = iterations + (long) STEPS_PER_CONSTRAINT * (constraints.count() + STALL);
        if (!corrected) {
            working.correctPoint();
        }
        corrected = false;
        if (mostViolated() != null) {
            LpStatus status = restoreFeasibility();
            if (status != LpStatus.OPTIMAL) {
                return status;
            }
        }
        LpStatus status = descend();
        if (status != LpStatus.OPTIMAL && status != LpStatus.UNBOUNDED) {
            return status;
        }
        working.correctPoint();
        boolean proved = status == LpStatus.OPTIMAL ? provesOptimal() : certificate.provesRay(direction());
        corrected = proved;
        return proved ? status : LpStatus.IMPRECISE;
    }

    /** The slopes that the steps have kept are mostly accurate enough. */
    private boolean provesOptimal() {
        if (slopesProveOptimal()) {
            return true;
        }
        working.rates(certificate.gradient(), slopes);
        return slopesProveOptimal();
    }

    private boolean slopesProveOptimal() {
        for (Constraint constraint : constraints.all()) {
            constraint.multiplier =
                    constraint.slot == Constraint.NO_SLOT ? 0 : constraint.allowed(slopes[constraint.slot]);
        }
        return certificate.provesOptimal();
    }

    private boolean mayStep() {
        return ++iterations <= lastIteration && !budget.isOutOfTime();
    }

    private LpStatus unfinished() {
        return budget.isOutOfTime() ? LpStatus.STOPPED : LpStatus.IMPRECISE;
    }

    private LpStatus restoreFeasibility() {
        working.rates(certificate.gradient(), slopes);
        double scale = PERTURBATION * (certificate.gradientSize() > 0 ? certificate.gradientSize() : 1);
        for (int k = 0; k < slopes.length; k++) {
            Constraint held = working.held(k);
            double push = held == null ? 0 : scale * (1 + random.nextDouble()) / held.norm;
            slopes[k] = working.allowed(k, slopes[k]) + working.allowed(k, push) + working.allowed(k, -push);
        }
        for (Constraint violated = mostViolated(); violated != null; violated = mostViolated()) {
            LpStatus status = add(violated, scale);
            if (status != LpStatus.OPTIMAL) {
                return status;
            }
        }
        return LpStatus.OPTIMAL;
    }

    private @Nullable Constraint mostViolated() {
        Constraint worst = null;
        double largest = certificate.allowedViolation();
        for (Constraint constraint : constraints.all()) {
            if (constraint.violation() > largest * constraint.norm) {
                largest = constraint.violation() / constraint.norm;
                worst = constraint;
            }
        }
        return worst;
    }

    /** Raises a violated constraint's multiplier until it is met, and releases those whose multipliers reach zero. */
    private LpStatus add(Constraint violated, double perturbation) {
        double side = violated.activity < violated.lower ? 1 : -1;
        double target = side > 0 ? violated.lower : violated.upper;
        double multiplier = 0;
        while (mayStep()) {
            working.rates(violated, rates);
            working.combineConjugate(rates, side, direction);
            double gain = side * direction[violated.index];
            boolean moves = gain > LEAST_PIVOT * violated.norm * working.length(direction);
            double full = moves ? Math.max(0, side * (target - violated.activity)) / gain : Double.POSITIVE_INFINITY;
            int leaving = leavingSlot(violated, side, perturbation);
            if (leaving < 0 && !moves) {
                return certificate.provesInfeasible(violated, side, slot -> rates[slot])
                        ? LpStatus.INFEASIBLE
                        : LpStatus.IMPRECISE;
            }
            double partial = leaving < 0 ? full : Math.max(0, slopes[leaving] / (side * rates[leaving]));
            double length = Math.min(full, partial);
            multiplier += side * length;
            for (int k = 0; k < slopes.length; k++) {
                slopes[k] = working.allowed(k, slopes[k] - length * side * rates[k]);
            }
            if (moves && length > 0) {
                measureRates(Constraint.NO_SLOT);
                move(length);
            }
            if (full <= partial) {
                leaving = working.isolateConjugate(rates);
            } else {
                slopes[leaving] = 0;
                if (working.makeConjugate(leaving)) {
                    continue;
                }
                working.direction(leaving, 1, direction);
                measureRates(leaving);
                move((target - violated.activity) / rates[leaving]);
            }
            working.exchange(leaving, violated, target, rates);
            violated.activity = target;
            slopes[leaving] = multiplier;
            return LpStatus.OPTIMAL;
        }
        return unfinished();
    }

    /** The dual ratio test. Returns -1 if no multiplier ever reaches zero. */
    private int leavingSlot(Constraint violated, double side, double perturbation) {
        double limit = Double.POSITIVE_INFINITY;
        double least = violated.norm;
        for (int k = 0; k < slopes.length; k++) {
            least = working.isConjugate(k) ? least : Math.max(least, Math.abs(rates[k]) * norm(k));
        }
        least *= LEAST_PIVOT;
        for (int k = 0; k < slopes.length; k++) {
            if (blocks(k, side, least)) {
                limit = Math.min(limit, (Math.abs(slopes[k]) + perturbation / norm(k)) / Math.abs(rates[k]));
            }
        }
        int best = -1;
        for (int k = 0; k < slopes.length; k++) {
            if (blocks(k, side, least)
                    && Math.abs(slopes[k] / rates[k]) <= limit
                    && (best < 0 || Math.abs(rates[k]) * norm(k) > Math.abs(rates[best]) * norm(best))) {
                best = k;
            }
        }
        return best;
    }

    private boolean blocks(int slot, double side, double leastRate) {
        return !working.isConjugate(slot)
                && Math.abs(rates[slot]) * norm(slot) > leastRate
                && working.allowed(slot, -side * rates[slot]) == 0;
    }

    private double norm(int slot) {
        Constraint held = working.held(slot);
        return held == null ? 1 : held.norm;
    }

    private LpStatus descend() {
        working.rates(certificate.gradient(), slopes);
        double least = LEAST_SLOPE * certificate.gradientSize();
        int stalled = 0;
        while (mayStep()) {
            if (newtonStepIsBlocked()) {
                stalled = stepLength > 0 ? 0 : stalled + 1;
                continue;
            }
            int slot = slotToRelease(least, stalled > STALL);
            if (slot < 0) {
                return LpStatus.OPTIMAL;
            }
            if (working.makeConjugate(slot)) {
                continue;
            }
            working.direction(slot, -Math.signum(slopes[slot]), direction);
            Constraint blocking = blockingConstraint(Double.POSITIVE_INFINITY, slot);
            if (blocking != null) {
                move(stepLength);
                working.rates(blocking, rates);
                hold(slot, blocking);
                stalled = stepLength > 0 ? 0 : stalled + 1;
            } else if (certificate.descends(direction())) {
                return LpStatus.UNBOUNDED;
            } else {
                slopes[slot] = 0;
            }
        }
        return unfinished();
    }

    /** Moves towards the minimum on the working set, and adds the constraint that stands in the way, if one does. */
    private boolean newtonStepIsBlocked() {
        working.combineConjugate(slopes, -1, direction);
        if (working.length(direction) == 0) {
            return false;
        }
        Constraint blocking = blockingConstraint(1, Constraint.NO_SLOT);
        move(stepLength);
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] *= working.isConjugate(k) ? 1 - stepLength : 1;
        }
        if (blocking != null) {
            working.rates(blocking, rates);
            hold(working.isolateConjugate(rates), blocking);
        }
        return blocking != null;
    }

    private void hold(int slot, Constraint blocking) {
        working.exchange(slot, blocking, blocking.rate > 0 ? blocking.upper : blocking.lower, rates);
    }

    private int slotToRelease(double leastSlope, boolean atRandom) {
        int best = -1;
        double bestScore = 0;
        for (int k = 0; k < slopes.length; k++) {
            double excess = Math.abs(slopes[k] - working.allowed(k, slopes[k])) * norm(k);
            if (!working.isConjugate(k) && excess > leastSlope) {
                double score = atRandom ? 1 + random.nextDouble() : excess;
                if (score > bestScore) {
                    bestScore = score;
                    best = k;
                }
            }
        }
        return best;
    }

    /** The primal ratio test along the direction, which may move the constraint of one slot. It sets the step length. */
    private @Nullable Constraint blockingConstraint(double longest, int released) {
        measureRates(released);
        double least = LEAST_PIVOT * working.length(direction);
        double allowance = certificate.allowedViolation() / 2;
        double limit = longest;
        for (Constraint constraint : constraints.all()) {
            if (stops(constraint, least)) {
                limit = Math.min(limit, distance(constraint, allowance * constraint.norm));
            }
        }
        Constraint best = null;
        if (limit < longest) {
            for (Constraint constraint : constraints.all()) {
                if (stops(constraint, least)
                        && distance(constraint, 0) <= limit
                        && (best == null
                                || Math.abs(constraint.rate) / constraint.norm > Math.abs(best.rate) / best.norm)) {
                    best = constraint;
                }
            }
        }
        stepLength = best == null ? longest : distance(best, 0);
        return best;
    }

    private static boolean stops(Constraint constraint, double leastRate) {
        return Math.abs(constraint.rate) > leastRate * constraint.norm;
    }

    private static double distance(Constraint constraint, double allowance) {
        double slack =
                constraint.rate > 0 ? constraint.upper - constraint.activity : constraint.activity - constraint.lower;
        return Math.max(0, slack + allowance) / Math.abs(constraint.rate);
    }

    /** The direction keeps the held constraints, apart from that of one slot. */
    private void measureRates(int released) {
        for (Constraint constraint : constraints.all()) {
            boolean moves = constraint.slot == Constraint.NO_SLOT || constraint.slot == released;
            constraint.rate = moves ? direction[constraint.index] : 0;
        }
    }

    private void move(double length) {
        for (int j = 0; j < slopes.length; j++) {
            working.point[j] += length * direction[j];
        }
        for (Constraint constraint : constraints.all()) {
            constraint.activity += length * constraint.rate;
        }
    }
}
