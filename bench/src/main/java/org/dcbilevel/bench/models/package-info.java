/** General bilevel models, beside SCIP. */
@NullMarked
package org.dcbilevel.bench.models;

import org.jspecify.annotations.NullMarked;
