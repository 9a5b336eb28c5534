/** The leader's search and its bounds where traffic settles in an equilibrium, or the total cost is minimised. */
@NullMarked
package org.dcbilevel.telecom.internal.tolls;

import org.jspecify.annotations.NullMarked;
