/** The network as arrays, its routes, and the space of allowed prices. */
@NullMarked
package org.dcbilevel.telecom.internal.model;

import org.jspecify.annotations.NullMarked;
