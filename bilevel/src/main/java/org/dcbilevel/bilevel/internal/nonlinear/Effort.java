package org.dcbilevel.bilevel.internal.nonlinear;

/** How hard a follower looks for its best reply. */
enum Effort {
    /** One local solve, from the values that are given. */
    LOCAL,
    /** Also some from earlier replies and from random points. */
    MULTISTART,
    /** Also the proof that no reply is better. Without it there is no reply. */
    GLOBAL
}
