package org.dcbilevel.bilevel.internal.calculus;

import java.util.Optional;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;

/** Where the nodes of a reduced graph have no value. */
public final class Domains {
    private Domains() {}

    /** Returns a condition that holds wherever a node has no value or no derivative for want of a domain, unless it always has. */
    public static Optional<Condition> outside(ExpressionGraph graph, int number) {
        Node node = graph.node(number);
        Univariate function = Univariate.of(graph::node, number);
        if (function == null
                ? node.operator() == Operator.POWER
                : function.domain().lower() == 0) {
            return Optional.of(new Condition(node.operands()[0], Interval.NOT_POSITIVE));
        }
        return function != null && function.hasPole()
                ? Optional.of(new Condition(node.operands()[0], Interval.ZERO))
                : Optional.empty();
    }

    /** Returns whether a node may have a value where it is {@link #outside}, as a root has at 0. */
    public static boolean hasEdge(ExpressionGraph graph, int number) {
        Univariate function = Univariate.of(graph::node, number);
        return outside(graph, number).isPresent() && (function == null || !function.hasPole());
    }
}
