/** The single-level form of a problem, which the searches, the proof and the export share. */
@NullMarked
package org.dcbilevel.bilevel.internal.kkt;

import org.jspecify.annotations.NullMarked;
