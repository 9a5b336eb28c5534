package org.dcbilevel.bilevel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;

/**
 * Turns expressions into one {@link ExpressionGraph}, in time proportional to their distinct parts and without recursion. A sum in a
 * sum is merged into it unless something else uses it too, and likewise for min and max.
 */
final class Flattening {
    private final Map<Expression, Visit> visits = new HashMap<>();
    private final Map<Expression, Integer> columns = new HashMap<>();
    private final List<Expression> leaves = new ArrayList<>();
    private final int[] roots;
    private final ExpressionGraph graph;

    /** What is known of an expression that has operands. */
    private static final class Visit {
        final Expression expression;
        int nextOperand;
        int node;

        /** Whether its only user takes over its operands, so that it needs no node. */
        boolean merged;

        /** Its factor in the sum that it is merged into. */
        double weight = 1;

        Visit(Expression expression, boolean merged) {
            this.expression = expression;
            this.merged = merged;
        }
    }

    private Flattening(List<Expression> expressions, Collection<Variable> variables) {
        variables.forEach(this::addLeaf);
        List<Visit> order = new ArrayList<>();
        expressions.forEach(root -> visit(root, order));
        GraphBuilder builder = new GraphBuilder(leaves.size());
        for (Visit visit : order) {
            if (!visit.merged) {
                visit.node = add(visit, builder);
            }
        }
        roots = expressions.stream().mapToInt(root -> node(root, builder)).toArray();
        graph = builder.build();
    }

    /** Flattens some expressions. The given variables are the first columns, and any other leaves follow. */
    static Flattening of(List<Expression> expressions, Collection<Variable> variables) {
        return new Flattening(expressions, variables);
    }

    ExpressionGraph graph() {
        return graph;
    }

    /** Returns the variable or dual of each column. */
    List<Expression> leaves() {
        return leaves;
    }

    /** Returns the node of one of the given expressions. */
    int root(int place) {
        return roots[place];
    }

    private void addLeaf(Expression leaf) {
        if (columns.putIfAbsent(leaf, leaves.size()) == null) {
            leaves.add(leaf);
        }
    }

    /** Appends what is new below an expression to a list, operands first. */
    private void visit(Expression root, List<Visit> order) {
        Deque<Visit> path = new ArrayDeque<>();
        enter(root, false, path);
        while (!path.isEmpty()) {
            Visit visit = path.element();
            Expression user = visit.expression;
            if (visit.nextOperand == user.operands.length) {
                order.add(path.pop());
            } else {
                Expression operand = user.operands[visit.nextOperand++];
                boolean associative = user.operator == Operator.SUM || user.operator.isExtreme();
                enter(operand, associative && operand.operator == user.operator, path);
            }
        }
    }

    private void enter(Expression expression, boolean mergeable, Deque<Visit> path) {
        if (expression.operator == Operator.COLUMN) {
            addLeaf(expression);
        } else if (expression.operator != Operator.CONSTANT) {
            Visit visit = new Visit(expression, mergeable);
            Visit earlier = visits.putIfAbsent(expression, visit);
            if (earlier == null) {
                path.push(visit);
            } else {
                earlier.merged = false;
            }
        }
    }

    private int add(Visit top, GraphBuilder builder) {
        boolean isSum = top.expression.operator == Operator.SUM;
        IntStream.Builder operands = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        Deque<Visit> path = new ArrayDeque<>(List.of(top));
        top.nextOperand = 0;
        while (!path.isEmpty()) {
            Visit visit = path.element();
            int k = visit.nextOperand++;
            if (k == visit.expression.operands.length) {
                path.pop();
                continue;
            }
            Expression operand = visit.expression.operands[k];
            double weight = isSum ? visit.weight * visit.expression.weights[k] : 1;
            Visit below = operand.operands.length == 0 ? null : visits.get(operand);
            if (below != null && below.merged) {
                below.nextOperand = 0;
                below.weight = weight;
                path.push(below);
            } else {
                operands.add(below == null ? node(operand, builder) : below.node);
                weights.add(weight);
            }
        }
        return isSum
                ? builder.sum(0, operands.build().toArray(), weights.build().toArray())
                : builder.apply(top.expression.operator, operands.build().toArray());
    }

    private int node(Expression expression, GraphBuilder builder) {
        return switch (expression.operator) {
            case CONSTANT -> builder.constant(expression.weights[0]);
            case COLUMN -> Objects.requireNonNull(columns.get(expression));
            default -> Objects.requireNonNull(visits.get(expression)).node;
        };
    }
}
