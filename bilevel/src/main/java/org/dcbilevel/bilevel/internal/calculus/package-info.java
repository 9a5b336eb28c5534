/** Derivatives, ranges and curvature of the nodes of an expression graph. */
@NullMarked
package org.dcbilevel.bilevel.internal.calculus;

import org.jspecify.annotations.NullMarked;
