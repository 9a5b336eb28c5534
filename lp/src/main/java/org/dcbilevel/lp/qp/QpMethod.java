package org.dcbilevel.lp.qp;

import java.util.Locale;

/** The methods that a {@link QpSolver} can try first. */
public enum QpMethod {
    /**
     * The JOptimizer library, an optional dependency: add {@code com.joptimizer:joptimizer:5.0.0} to use it. It serves small programs with independent equations and a point strictly inside all
     * inequalities. Every other program, and every answer that fails the check, falls back to {@link #INTERIOR_POINT}.
     */
    JOPTIMIZER,
    /** A sparse, regularised primal-dual interior-point method, which needs neither. */
    INTERIOR_POINT;

    /** Returns the word used on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
