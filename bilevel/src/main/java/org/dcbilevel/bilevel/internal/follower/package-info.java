/** The follower's own problem, by which every point is judged. */
@NullMarked
package org.dcbilevel.bilevel.internal.follower;

import org.jspecify.annotations.NullMarked;
