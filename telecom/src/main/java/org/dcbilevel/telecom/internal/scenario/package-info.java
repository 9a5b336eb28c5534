/** Costs that are off their estimates: random scenarios, and what tariffs earn in them. */
@NullMarked
package org.dcbilevel.telecom.internal.scenario;

import org.jspecify.annotations.NullMarked;
