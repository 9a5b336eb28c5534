/** The Wardrop equilibrium: traffic under congestion and elastic demand, at given tariffs. */
@NullMarked
package org.dcbilevel.telecom.internal.equilibrium;

import org.jspecify.annotations.NullMarked;
