/**
 * The fast search: the global search scheme on the polyhedral decomposition of the penalised revenue. A linearisation
 * is a choice of one route for each demand, and its problem is an LP in the tariffs and the demands' least costs.
 */
@NullMarked
package org.dcbilevel.telecom.internal.heuristic.fast;

import org.jspecify.annotations.NullMarked;
