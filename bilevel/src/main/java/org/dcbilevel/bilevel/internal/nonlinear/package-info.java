/** Bilevel models beyond linear rows and convex quadratic followers. */
@NullMarked
package org.dcbilevel.bilevel.internal.nonlinear;

import org.jspecify.annotations.NullMarked;
