package org.dcbilevel.dcsearch;

/** How a {@link LevelSurfaceSearch} turns a direction into points on M level surfaces of f. */
public enum LevelKind {
    /** The paper's: rays from the origin meet the levels γ + ζ, for γ from the least g up. */
    G,
    /** Rays from the origin meet even shares of the largest f. */
    F,
    /** Rays from the critical point: see {@link LevelGrid#ofReaches}. */
    REACH
}
