/** The course of a run. */
@NullMarked
package org.dcbilevel.bilevel.internal.solve;

import org.jspecify.annotations.NullMarked;
