/** Divides a run among the searches and the proof, and verifies what they find. */
@NullMarked
package org.dcbilevel.telecom.internal.solve;

import org.jspecify.annotations.NullMarked;
