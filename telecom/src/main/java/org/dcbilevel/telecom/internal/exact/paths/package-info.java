/** The proof of a part whose demands each take one of their listed paths: branch, cut and price. */
@NullMarked
package org.dcbilevel.telecom.internal.exact.paths;

import org.jspecify.annotations.NullMarked;
