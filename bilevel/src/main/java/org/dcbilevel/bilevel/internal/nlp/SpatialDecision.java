package org.dcbilevel.bilevel.internal.nlp;

import java.util.List;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;

/**
 * A decision of the tree of a {@link SpatialRelaxation}. Its parts must not be changed.
 *
 * @param box the ranges of the columns, with all that was learnt above
 * @param conditions what this decision adds to those above it
 * @param cuts all lazy disjunctions that are in force
 */
public record SpatialDecision(Interval[] box, List<Condition> conditions, List<SpatialDecision.Choice> cuts) {
    /** The {@link Choice#alternative} of a disjunction that was not branched on. */
    static final int OPEN = -1;

    /** A lazy disjunction, and the alternative of it that must hold. */
    record Choice(LazyDisjunction cut, int alternative) {}
}
