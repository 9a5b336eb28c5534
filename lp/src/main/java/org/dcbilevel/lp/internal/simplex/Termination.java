package org.dcbilevel.lp.internal.simplex;

/** How a run of the dual or the primal simplex ended. */
enum Termination {
    /** Both kinds of feasibility hold for the working bounds and costs. */
    SOLVED,
    /** The certificate holds a checked Farkas ray. */
    INFEASIBLE,
    /** The certificate holds a checked improving ray. */
    RAY,
    /** The certificate holds a checked bound beyond the cutoff. */
    CUTOFF,
    /** A limit was reached. */
    STOPPED,
    /** The run took so many steps that it must be going in circles. */
    STALLED;

    private static final long BASE_STEPS = 10_000;
    private static final long STEPS_PER_VARIABLE = 100;

    /** Returns the number of steps after which a run counts as stalled. */
    static long stepLimit(Tableau tableau) {
        return BASE_STEPS + STEPS_PER_VARIABLE * tableau.size;
    }
}
