package org.dcbilevel.bilevel.internal.nlp;

import org.dcbilevel.bilevel.internal.graph.GraphBuilder;

/** A disjunction that holds for all solutions and is found during a proof. Threads share it, so it must be immutable. */
public interface LazyDisjunction {
    /** States it on a copy of the program's graph, each time with the same alternatives. */
    Disjunction addTo(GraphBuilder builder);
}
