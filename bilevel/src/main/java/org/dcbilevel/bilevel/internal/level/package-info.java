/** Orlov's level-surface search on the duality gap. */
@NullMarked
package org.dcbilevel.bilevel.internal.level;

import org.jspecify.annotations.NullMarked;
