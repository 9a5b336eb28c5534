package org.dcbilevel.telecom.internal.formulation;

import org.dcbilevel.telecom.internal.model.AffineRoute;

/**
 * A path that is a demand's cheapest at some tariffs. Between the leader's arcs it takes the shortest way without any.
 *
 * @param route what a unit pays on it, with the tariffs in the order of the path
 * @param legs the cost up to the end of each of their arcs from the end of the one before, and then to the destination
 * @param caps the most that each of the tariffs can be while the path is the cheapest
 */
public record CandidatePath(AffineRoute route, double[] legs, double[] caps) {}
