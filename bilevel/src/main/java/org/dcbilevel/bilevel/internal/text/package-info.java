/** Models as text: the .blp format. */
@NullMarked
package org.dcbilevel.bilevel.internal.text;

import org.jspecify.annotations.NullMarked;
