package org.dcbilevel.bilevel;

/** The ways to solve a {@link BilevelModel}. */
public enum SolveMethod {
    /** The population search, and then the proof. */
    AUTO,
    /** The population search alone, which proves nothing. */
    POPULATION,
    /** Independent local searches, as a baseline. */
    MULTISTART,
    /** The proof alone: a branch and cut. */
    EXACT,
    /** Orlov's level-surface search on the duality gap, for continuous variables. It proves nothing. */
    LEVEL
}
