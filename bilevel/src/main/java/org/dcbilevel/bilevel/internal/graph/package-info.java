/** The expression graph, and a model stated on it. */
@NullMarked
package org.dcbilevel.bilevel.internal.graph;

import org.jspecify.annotations.NullMarked;
