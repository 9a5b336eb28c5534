/** Measurements on road networks with congestion. */
@NullMarked
package org.dcbilevel.bench.congestion;

import org.jspecify.annotations.NullMarked;
