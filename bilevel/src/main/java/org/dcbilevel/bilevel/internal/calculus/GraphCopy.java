package org.dcbilevel.bilevel.internal.calculus;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;

/**
 * Copies nodes into a builder, with other nodes in place of the columns. The copy is in the <em>reduced form</em> that the
 * rest of this package needs: it has no quotient, root or minimum, and each maximum has two operands.
 */
public final class GraphCopy {
    private final IntFunction<Node> source;
    private final GraphBuilder target;
    private final IntUnaryOperator columns;
    private final Map<Integer, Integer> copies = new HashMap<>();
    private IntPredicate positive = node -> false;

    /**
     * Takes a source, which may be the target's own nodes.
     *
     * @param columns gives the target's node for each column of the source
     */
    public GraphCopy(IntFunction<Node> source, GraphBuilder target, IntUnaryOperator columns) {
        this.source = source;
        this.target = target;
        this.columns = columns;
    }

    /** Names the source's nodes that are always positive. A variable power of one becomes an exponential. */
    public GraphCopy knowing(IntPredicate isPositive) {
        positive = isPositive;
        return this;
    }

    /** Lets a node of the target stand for one of the source. */
    public GraphCopy with(int node, int copy) {
        copies.put(node, copy);
        return this;
    }

    /** Returns some nodes and all that they are computed from, in increasing order. */
    public static int[] below(IntFunction<Node> nodes, int... roots) {
        BitSet reached = new BitSet();
        for (int root : roots) {
            reached.set(root);
        }
        for (int n = reached.length() - 1; n >= 0; n = reached.previousSetBit(n - 1)) {
            for (int operand : nodes.apply(n).operands()) {
                reached.set(operand);
            }
        }
        return reached.stream().toArray();
    }

    /**
     * Returns the copy of a node.
     *
     * @throws IllegalArgumentException if a part that has become constant has no value
     */
    public int of(int root) {
        if (!copies.containsKey(root)) {
            missing(root).forEach(n -> copies.put(n, copy(n, source.apply(n))));
        }
        return Objects.requireNonNull(copies.get(root));
    }

    /** Unlike {@link #below}, this takes no time for the nodes that are copied already or lie elsewhere. */
    private NavigableSet<Integer> missing(int root) {
        NavigableSet<Integer> missing = new TreeSet<>(List.of(root));
        for (Integer n = root; n != null; n = missing.lower(n)) {
            for (int operand : source.apply(n).operands()) {
                if (!copies.containsKey(operand)) {
                    missing.add(operand);
                }
            }
        }
        return missing;
    }

    /** Returns the same condition on the copy of its node. */
    public Condition of(Condition condition) {
        return new Condition(of(condition.node()), condition.range());
    }

    private int copy(int number, Node node) {
        int[] operands = new int[node.operands().length];
        Arrays.setAll(operands, k -> of(node.operands()[k]));
        return switch (node.operator()) {
            case COLUMN -> columns.applyAsInt(number);
            case CONSTANT -> target.constant(node.constant());
            case SUM -> target.sum(node.constant(), operands, node.weights());
            case QUOTIENT -> target.apply(Operator.PRODUCT, operands[0], target.power(operands[1], -1));
            case SQRT -> target.power(operands[0], 0.5);
            case MAX -> greatest(operands, 0, operands.length);
            case MIN -> {
                Arrays.setAll(operands, k -> target.affine(0, -1, operands[k]));
                yield target.affine(0, -1, greatest(operands, 0, operands.length));
            }
            case POWER -> power(operands[0], operands[1], positive.test(node.operands()[0]));
            default -> target.apply(node.operator(), operands);
        };
    }

    private int power(int base, int exponent, boolean knownPositive) {
        boolean isPositive =
                knownPositive || (isConstant(base) && target.node(base).constant() > 0);
        return isPositive && !isConstant(exponent)
                ? target.apply(Operator.EXP, target.apply(Operator.PRODUCT, exponent, target.apply(Operator.LOG, base)))
                : target.apply(Operator.POWER, base, exponent);
    }

    private boolean isConstant(int node) {
        return target.node(node).operator() == Operator.CONSTANT;
    }

    private int greatest(int[] operands, int from, int to) {
        int middle = (from + to) / 2;
        return to - from == 1
                ? operands[from]
                : target.apply(Operator.MAX, greatest(operands, from, middle), greatest(operands, middle, to));
    }

    /** Returns the weight of each node that the sums of a root lead to. Their constants are left out. */
    public static Map<Integer, Double> summands(IntFunction<Node> nodes, int root) {
        Map<Integer, Double> summands = new TreeMap<>();
        NavigableMap<Integer, Double> open = new TreeMap<>(Map.of(root, 1.0));
        while (!open.isEmpty()) {
            Map.Entry<Integer, Double> next = open.pollLastEntry();
            Node node = nodes.apply(next.getKey());
            if (node.operator() != Operator.SUM && node.operator() != Operator.CONSTANT) {
                summands.put(next.getKey(), next.getValue());
            }
            for (int k = 0; k < node.weights().length; k++) {
                open.merge(node.operands()[k], next.getValue() * node.weights()[k], Double::sum);
            }
        }
        return summands;
    }

    /** Adds up weighted nodes. */
    public static int sum(GraphBuilder builder, Map<Integer, Double> summands) {
        return builder.sum(
                0,
                summands.keySet().stream().mapToInt(Integer::intValue).toArray(),
                summands.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
