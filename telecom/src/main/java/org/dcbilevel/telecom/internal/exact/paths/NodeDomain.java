package org.dcbilevel.telecom.internal.exact.paths;

import java.util.BitSet;

/**
 * What a node leaves open. Its owner narrows it in place, and hands on copies.
 *
 * @param lower each tariff's least value
 * @param upper its greatest
 * @param open the paths that their demands may take
 * @param rivals the paths that may be the cheapest somewhere in the ranges, whether they are open or not
 */
record NodeDomain(double[] lower, double[] upper, BitSet open, BitSet rivals) {
    static NodeDomain whole(PathModel model) {
        BitSet all = new BitSet();
        all.set(0, model.paths());
        return new NodeDomain(model.space.lower(), model.space.upper(), all, all).copy();
    }

    double width(int tariff) {
        return upper[tariff] - lower[tariff];
    }

    NodeDomain copy() {
        return new NodeDomain(lower.clone(), upper.clone(), (BitSet) open.clone(), (BitSet) rivals.clone());
    }
}
