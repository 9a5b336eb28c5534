/** The follower's response to tariffs, with the tie rule. */
@NullMarked
package org.dcbilevel.telecom.internal.follower;

import org.jspecify.annotations.NullMarked;
