/** Bilevel problems: state one in a {@link org.dcbilevel.bilevel.BilevelModel}, or read it from files, and solve it. */
@NullMarked
package org.dcbilevel.bilevel;

import org.jspecify.annotations.NullMarked;
