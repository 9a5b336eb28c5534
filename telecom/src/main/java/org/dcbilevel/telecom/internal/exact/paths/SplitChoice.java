package org.dcbilevel.telecom.internal.exact.paths;

import java.util.List;
import java.util.Optional;
import org.dcbilevel.lp.branch.PseudoCosts;

/** Picks the split whose sides should lose most, by their sizes and by what each unit of size has lost so far. For one thread. */
final class SplitChoice {
    /** A kind that was seldom tried counts as up to this much better, or one bad start would rule it out for good. */
    private static final double BENEFIT_OF_DOUBT = 4;

    private final PseudoCosts ofSplits;
    private final PseudoCosts ofKinds = new PseudoCosts(2 * Split.Kind.values().length);

    SplitChoice(PathModel model) {
        ofSplits = new PseudoCosts(2 * Split.keys(model));
    }

    Optional<Split> best(List<Split> splits, double gap) {
        Split best = null;
        double highest = Double.NEGATIVE_INFINITY;
        for (Split split : splits) {
            double benefit = 1
                    + BENEFIT_OF_DOUBT
                            / (1.0 + ofKinds.observations(split.kind().side(0)));
            double score = benefit * PseudoCosts.score(expectedLoss(split, 0, gap), expectedLoss(split, 1, gap), gap);
            if (score > highest) {
                highest = score;
                best = split;
            }
        }
        return Optional.ofNullable(best);
    }

    /** Records what a side lost. One that closed its node might have lost more, so it cannot lower the estimate. */
    void learn(Split split, int side, double loss, boolean closed) {
        double size = split.sizes()[side];
        double counted = closed ? Math.max(loss, expectedLoss(split, side, 0)) : loss;
        ofSplits.learn(split.side(side), size, counted);
        ofKinds.learn(split.kind().side(side), size, counted);
    }

    /** The mean of its kind counts as one observation. The guess is for a kind without any. */
    private double expectedLoss(Split split, int side, double guess) {
        int count = ofSplits.observations(split.side(side));
        double ofKind = ofKinds.rate(split.kind().side(side), guess);
        return split.sizes()[side] * (count * ofSplits.rate(split.side(side), 0) + ofKind) / (count + 1);
    }
}
