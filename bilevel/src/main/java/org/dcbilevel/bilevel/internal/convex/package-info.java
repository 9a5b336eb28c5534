/** Convex functions and sets for the level-surface search, and the solvers of its convex problems. */
@NullMarked
package org.dcbilevel.bilevel.internal.convex;

import org.jspecify.annotations.NullMarked;
