/** The proof, by branch and bound on the single-level program. */
@NullMarked
package org.dcbilevel.telecom.internal.exact;

import org.jspecify.annotations.NullMarked;
