/** The branch and cut of a problem, and its cuts. */
@NullMarked
package org.dcbilevel.bilevel.internal.proof;

import org.jspecify.annotations.NullMarked;
