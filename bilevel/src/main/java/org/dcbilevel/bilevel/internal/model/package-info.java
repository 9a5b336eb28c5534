/** A problem as arrays, and its scaling. */
@NullMarked
package org.dcbilevel.bilevel.internal.model;

import org.jspecify.annotations.NullMarked;
