/** MPS and AUX files. */
@NullMarked
package org.dcbilevel.bilevel.internal.io;

import org.jspecify.annotations.NullMarked;
