/** The search among the multiples of a price step. */
@NullMarked
package org.dcbilevel.telecom.internal.heuristic.grid;

import org.jspecify.annotations.NullMarked;
