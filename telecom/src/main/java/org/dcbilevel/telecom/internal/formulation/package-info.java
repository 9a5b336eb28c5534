/** The single-level program, on arcs or on paths. */
@NullMarked
package org.dcbilevel.telecom.internal.formulation;

import org.jspecify.annotations.NullMarked;
