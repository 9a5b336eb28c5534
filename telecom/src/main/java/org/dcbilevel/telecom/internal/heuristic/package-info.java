/** The searches. They find good tariffs and prove nothing. */
@NullMarked
package org.dcbilevel.telecom.internal.heuristic;

import org.jspecify.annotations.NullMarked;
