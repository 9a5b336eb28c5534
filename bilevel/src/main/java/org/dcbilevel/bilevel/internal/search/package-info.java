/** The moves of the searches. */
@NullMarked
package org.dcbilevel.bilevel.internal.search;

import org.jspecify.annotations.NullMarked;
