/** Shortest paths and flows. They know lengths and capacities, and no price. */
@NullMarked
package org.dcbilevel.telecom.internal.graph;

import org.jspecify.annotations.NullMarked;
