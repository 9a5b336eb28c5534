/** A bound for networks that are too large for a tree, by Lagrangian relaxation. */
@NullMarked
package org.dcbilevel.telecom.internal.exact.lagrangian;

import org.jspecify.annotations.NullMarked;
