/** Nonlinear programs of one level: a local solver, and the relaxation that lets the tree solve them globally. */
@NullMarked
package org.dcbilevel.bilevel.internal.nlp;

import org.jspecify.annotations.NullMarked;
