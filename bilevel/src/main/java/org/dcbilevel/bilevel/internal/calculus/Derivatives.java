package org.dcbilevel.bilevel.internal.calculus;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;

/** Adds the derivatives of a node to its reduced graph, as nodes. They take a small multiple of the node's own size. */
public final class Derivatives {
    private final GraphBuilder builder;
    private final IntPredicate variable;
    private final IntUnaryOperator kinks;

    /**
     * Takes the graph, and the columns to differentiate by.
     *
     * @param kinks gives the node that stands for the slope of an absolute value, or of a maximum by its first operand
     */
    public Derivatives(GraphBuilder builder, IntPredicate variable, IntUnaryOperator kinks) {
        this.builder = builder;
        this.variable = variable;
        this.kinks = kinks;
    }

    /** Returns those of some nodes, in increasing order, that depend on a column which passes a test. */
    public static BitSet dependent(IntFunction<Node> nodes, int[] order, IntPredicate column) {
        BitSet dependent = new BitSet();
        for (int n : order) {
            Node node = nodes.apply(n);
            boolean depends = node.operator() == Operator.COLUMN && column.test(n);
            for (int operand : node.operands()) {
                depends |= dependent.get(operand);
            }
            dependent.set(n, depends);
        }
        return dependent;
    }

    /** Returns the derivative of a node by each variable that it holds. */
    public Map<Integer, Integer> of(int root) {
        BitSet dependent = dependent(builder::node, GraphCopy.below(builder::node, root), variable);
        Map<Integer, Map<Integer, Double>> adjoints = new HashMap<>(Map.of(root, Map.of(builder.constant(1), 1.0)));
        Map<Integer, Integer> derivatives = new TreeMap<>();
        for (int n = dependent.length() - 1; n >= 0; n = dependent.previousSetBit(n - 1)) {
            Node node = builder.node(n);
            int adjoint = GraphCopy.sum(builder, adjoints.getOrDefault(n, Map.of()));
            if (node.operator() == Operator.COLUMN) {
                derivatives.put(n, adjoint);
            }
            for (int k = 0; k < node.operands().length; k++) {
                if (dependent.get(node.operands()[k])) {
                    boolean sum = node.operator() == Operator.SUM;
                    adjoints.computeIfAbsent(node.operands()[k], any -> new TreeMap<>())
                            .merge(
                                    sum ? adjoint : times(adjoint, partial(n, k)),
                                    sum ? node.weights()[k] : 1,
                                    Double::sum);
                }
            }
        }
        return derivatives;
    }

    private int partial(int number, int k) {
        Node node = builder.node(number);
        int a = node.operands()[0];
        return switch (node.operator()) {
            case PRODUCT -> node.operands()[1 - k];
            case EXP -> number;
            case LOG -> builder.power(a, -1);
            case SIN -> builder.apply(Operator.COS, a);
            case COS -> builder.affine(0, -1, builder.apply(Operator.SIN, a));
            case ABS, MAX -> builder.affine(k, 1 - 2 * k, kinks.applyAsInt(number));
            default -> {
                int b = node.operands()[1];
                if (k == 0) {
                    yield times(b, builder.apply(Operator.POWER, a, builder.affine(-1, 1, b)));
                }
                // A constant base is not positive here, and then there is no derivative.
                boolean constant = builder.node(a).operator() == Operator.CONSTANT;
                yield constant ? builder.constant(0) : times(number, builder.apply(Operator.LOG, a));
            }
        };
    }

    /** A node cancels against its inverse, as in the derivative of t log t. Ranges and relaxations would not see that. */
    private int times(int one, int other) {
        Univariate function = Univariate.of(builder::node, other);
        int base = function != null && function.exponent() == -1
                ? builder.node(other).operands()[0]
                : -1;
        return base >= 0 && unscaled(base) == unscaled(one)
                ? builder.constant(scale(one) / scale(base))
                : builder.apply(Operator.PRODUCT, one, other);
    }

    private int unscaled(int number) {
        Node node = builder.node(number);
        return node.weights().length == 1 && node.constant() == 0 && node.weights()[0] != 0
                ? node.operands()[0]
                : number;
    }

    private double scale(int number) {
        return unscaled(number) == number ? 1 : builder.node(number).weights()[0];
    }
}
