/** What a few routings prove: whether there is an optimum, bounds on tariffs and revenue, and independent parts. */
@NullMarked
package org.dcbilevel.telecom.internal.presolve;

import org.jspecify.annotations.NullMarked;
