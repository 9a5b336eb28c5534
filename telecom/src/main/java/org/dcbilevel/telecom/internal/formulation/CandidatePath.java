package org.dcbilevel.telecom.internal.formulation;

import java.util.Arrays;

/**
 * A path that is a demand's cheapest at some tariffs. Between the leader's arcs it takes the shortest way without any.
 *
 * @param tariffs the tariffs that it pays, in order
 * @param legs the cost up to the end of each of their arcs from the end of the one before, and then to the destination
 * @param rooms the most that each of the tariffs can be while the path is the cheapest
 */
record CandidatePath(int[] tariffs, double[] legs, double[] rooms) {
    double cost() {
        return Arrays.stream(legs).sum();
    }
}
