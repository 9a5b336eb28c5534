/** The search for the tariffs that earn most on average when costs are estimates. */
@NullMarked
package org.dcbilevel.telecom.internal.robust;

import org.jspecify.annotations.NullMarked;
