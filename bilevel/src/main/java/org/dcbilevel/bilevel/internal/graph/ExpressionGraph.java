package org.dcbilevel.bilevel.internal.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Expressions in numbered columns, as one list of nodes in which operands come before their users. So values, intervals
 * and curvature take one loop forwards, derivatives take one backwards, and no depth can overflow the stack. Immutable.
 *
 * <p>Node j is column j, and the other nodes follow. {@link GraphBuilder} brings them to a normal form: equal nodes are
 * one, constants are folded, a sum is flat unless a part of it is used elsewhere too, and the numeric factors of a product
 * stand in the sum above it. Some nodes may be left without a user, so work on those {@link #below} your roots.
 */
public final class ExpressionGraph {
    /** The {@link #degree} of a node that is not a polynomial. Polynomials stop just short of it. */
    public static final int NO_POLYNOMIAL = Integer.MAX_VALUE;

    private final Node[] nodes;

    /**
     * One operation. Its arrays must not be changed.
     *
     * @param operands the numbers of earlier nodes
     * @param weights of a sum: the factor of each operand, which is 0 only where the operand's domain matters
     * @param constant of a constant or a sum
     */
    public record Node(Operator operator, int[] operands, double[] weights, double constant, int degree) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Node node
                    && operator == node.operator
                    && Double.compare(constant, node.constant) == 0
                    && Arrays.equals(operands, node.operands)
                    && Arrays.equals(weights, node.weights);
        }

        @Override
        public int hashCode() {
            int hash = operator.name().hashCode() + Double.hashCode(constant) + Arrays.hashCode(weights);
            for (int operand : operands) {
                // The usual factor of 31 would give the products of a dense quadratic few different codes.
                hash = hash * 1_000_003 + operand;
            }
            return hash;
        }
    }

    ExpressionGraph(List<Node> nodes) {
        this.nodes = nodes.toArray(Node[]::new);
    }

    /** Returns the number of nodes. */
    public int size() {
        return nodes.length;
    }

    /** Returns a node. */
    public Node node(int number) {
        return nodes[number];
    }

    /** Returns a node's degree as a polynomial in the way that it is written, or {@link #NO_POLYNOMIAL}. */
    public int degree(int number) {
        return nodes[number].degree();
    }

    /** Returns a node and all that it is computed from, in increasing order. */
    public int[] below(int root) {
        BitSet reached = new BitSet();
        reached.set(root);
        for (int n = root; n >= 0; n = reached.previousSetBit(n - 1)) {
            Arrays.stream(nodes[n].operands()).forEach(reached::set);
        }
        return reached.stream().toArray();
    }

    /** Returns the value of every node at some values of the columns. It is NaN outside a function's domain. */
    public double[] values(double[] columns) {
        double[] values = new double[nodes.length];
        for (int n = 0; n < nodes.length; n++) {
            Node node = nodes[n];
            values[n] = switch (node.operator()) {
                case COLUMN -> columns[n];
                case CONSTANT, SUM -> sum(node, values);
                default ->
                    node.operator()
                            .apply(Arrays.stream(node.operands())
                                    .mapToDouble(k -> values[k])
                                    .toArray());
            };
        }
        return values;
    }

    private static double sum(Node node, double[] values) {
        double sum = node.constant();
        for (int k = 0; k < node.operands().length; k++) {
            sum += node.weights()[k] * values[node.operands()[k]];
        }
        return Double.isFinite(sum) ? sum : Double.NaN;
    }
}
