package org.dcbilevel.lp.internal.simplex;

import org.dcbilevel.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Solves a model whose matrix stays the same, each time from the basis in the model.
 *
 * <p>A round runs the dual simplex to primal feasibility, the primal simplex to dual feasibility, and the check on the
 * unscaled data. If the check fails, the next round has tighter tolerances, and from the third on fresh factors. If all rounds fail,
 * the {@link DecimalSimplex} decides. It also has the last word on the first solve of a small program whose numbers are
 * far apart, where a verdict can rest on digits that doubles do not have.
 */
public final class Engine {
    /** The primal and dual feasibility tolerance of the first round, in the scaled program. */
    static final double FIRST_TOLERANCE = 1e-8;

    private static final double LAST_TOLERANCE = 1e-13;
    private static final double TIGHTENING = 100;
    private static final double STRICTER_FINISH = 10;
    private static final int ROUNDS = 6;

    /** A warm start shifts this many costs of the wrong sign instead of running a phase 1. */
    private static final int FEW_SHIFTS = 20;

    /** The most rows times columns at which a verdict that passed its check is confirmed. */
    private static final long SMALL = 1000;

    private final Tableau tableau;
    private final Certificate certificate;
    private final DualSimplex dual;
    private final PrimalSimplex primal;
    private boolean hasRay;
    private boolean started;
    private boolean decimalsGaveUp;

    /** Scales the model's matrix, with what still holds from the model's last engine, if it had one. */
    public Engine(Model model, @Nullable Engine earlier) {
        tableau = new Tableau(model, earlier == null ? null : earlier.tableau);
        started = earlier != null && earlier.started;
        decimalsGaveUp = earlier != null && earlier.decimalsGaveUp;
        certificate = new Certificate(tableau);
        dual = new DualSimplex(tableau, certificate);
        primal = new PrimalSimplex(tableau, certificate);
    }

    /** Returns what the last solve found. */
    public Certificate certificate() {
        return certificate;
    }

    /** Returns the multipliers of the rows that match a linear form on the basic columns. */
    public double[] multipliersOf(int[] columns, double[] coefficients) {
        tableau.adoptBasis();
        double[] factors = tableau.scaling.factors;
        double[] form = new double[tableau.size];
        for (int k = 0; k < columns.length; k++) {
            form[columns[k]] += coefficients[k] * factors[columns[k]];
        }
        double[] multipliers = tableau.multipliers(form).clone();
        for (int i = 0; i < multipliers.length; i++) {
            multipliers[i] /= factors[tableau.columns + i];
        }
        return multipliers;
    }

    /** Minimises, and may end early once the optimum is proved to be at least the cutoff. */
    public LpStatus solve(IterationCounter counter, double cutoff, boolean mayUseDecimals) {
        if (tableau.model.hasCrossedBounds()) {
            certificate.reset();
            return LpStatus.INFEASIBLE;
        }
        boolean first = !started;
        LpStatus status = solveInDoubles(counter, cutoff);
        long entries = (long) tableau.rows * tableau.columns;
        boolean doubted = status == LpStatus.IMPRECISE
                ? entries <= DecimalSimplex.MAX_ENTRIES && !decimalsGaveUp
                : first && entries <= SMALL && needsConfirming(status);
        return doubted && mayUseDecimals ? solveInDecimals(counter, status) : status;
    }

    private boolean needsConfirming(LpStatus status) {
        if (status == LpStatus.STOPPED || status == LpStatus.CUTOFF) {
            return false;
        }
        Magnitudes numbers = tableau.model.magnitudes();
        return numbers.areWide() && ((status == LpStatus.OPTIMAL && !certificate.isSharp()) || numbers.areExact());
    }

    private LpStatus solveInDecimals(IterationCounter counter, LpStatus soFar) {
        DecimalSimplex decimal = new DecimalSimplex(tableau.model);
        LpStatus verdict = decimal.solve(counter);
        if (verdict == LpStatus.STOPPED) {
            boolean stopped = counter.isSpent() || counter.isOutOfTime();
            decimalsGaveUp = !stopped;
            return stopped && soFar == LpStatus.IMPRECISE ? LpStatus.STOPPED : soFar;
        }
        LpStatus status =
                certificate.adopt(decimal, verdict, tableau.model.magnitudes().areExact());
        // The verdict in doubles stands if only the rounding in the data speaks against it.
        return status == LpStatus.IMPRECISE && soFar != status
                ? solveInDoubles(counter, Double.POSITIVE_INFINITY)
                : status;
    }

    private LpStatus solveInDoubles(IterationCounter counter, double cutoff) {
        certificate.reset();
        hasRay = false;
        tableau.scaling.chooseUnits(tableau.model);
        boolean crashed = !started && isLogicalBasis() && new Crash(tableau).run();
        started = true;
        tableau.adoptBasis();
        boolean cold = crashed || isLogicalBasis();
        double tolerance = FIRST_TOLERANCE;
        for (int round = 0; round < ROUNDS; round++) {
            tableau.primalTolerance = tolerance;
            tableau.dualTolerance = tolerance;
            tableau.loadBounds();
            tableau.loadCosts();
            if (round < 2) {
                tableau.computeDuals();
                tableau.computePrimals();
            } else {
                tableau.refactorise();
                tableau.refinePrimals();
            }
            LpStatus status = judge(iterate(counter, cutoff, round == 0, cold));
            if (status != LpStatus.IMPRECISE) {
                return status;
            }
            tolerance = Math.max(LAST_TOLERANCE, tolerance / TIGHTENING);
        }
        return LpStatus.IMPRECISE;
    }

    private Termination iterate(IterationCounter counter, double cutoff, boolean firstRound, boolean cold) {
        if (!tableau.isPrimalFeasible() || (firstRound && cold)) {
            // Shifted costs prove no bound, so a cutoff would come late.
            int shifts = cold || cutoff < Double.POSITIVE_INFINITY ? 0 : FEW_SHIFTS;
            if (firstRound && needsPhaseOne(shifts) && dual.findDualFeasibleBasis(counter) == Termination.STOPPED) {
                return Termination.STOPPED;
            }
            Termination termination = dual.solve(counter, cutoff);
            if (termination != Termination.SOLVED) {
                return termination;
            }
            if (tableau.costsShifted) {
                tableau.loadCosts();
                tableau.computeDuals();
            }
        }
        if (hasRay) {
            return Termination.RAY;
        }
        // A wrong reduced cost counts times the distance that its variable could go, so the finish is stricter.
        tableau.dualTolerance /= STRICTER_FINISH;
        if (tableau.isDualFeasible()) {
            return Termination.SOLVED;
        }
        Termination termination = primal.solve(counter);
        if (tableau.boundsShifted) {
            tableau.loadBounds();
            tableau.computePrimals();
        }
        return termination;
    }

    private boolean isLogicalBasis() {
        for (int j = 0; j < tableau.size; j++) {
            if ((tableau.status[j] == Model.BASIC) == (j < tableau.columns)) {
                return false;
            }
        }
        return true;
    }

    private boolean needsPhaseOne(int shifts) {
        int count = 0;
        for (int j = 0; j < tableau.size; j++) {
            if (tableau.dualViolation(j) > tableau.dualTolerance && !tableau.isBoxed(j) && ++count > shifts) {
                return true;
            }
        }
        return false;
    }

    private LpStatus judge(Termination termination) {
        if (termination == Termination.INFEASIBLE || termination == Termination.CUTOFF) {
            return termination == Termination.CUTOFF ? LpStatus.CUTOFF : LpStatus.INFEASIBLE;
        }
        hasRay |= termination == Termination.RAY;
        tableau.refinePrimals();
        if (hasRay && certificate.provePoint()) {
            return LpStatus.UNBOUNDED;
        }
        if (!hasRay && certificate.proveOptimal()) {
            return LpStatus.OPTIMAL;
        }
        return termination == Termination.STOPPED ? LpStatus.STOPPED : LpStatus.IMPRECISE;
    }
}
