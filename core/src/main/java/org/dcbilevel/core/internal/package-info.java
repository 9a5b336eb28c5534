/** What the modules share and users do not need. */
@NullMarked
package org.dcbilevel.core.internal;

import org.jspecify.annotations.NullMarked;
