package org.dcbilevel.bilevel.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.lp.ExactSum;

/**
 * Collects the nodes of a {@link ExpressionGraph} in its normal form. Each method returns the number of a node that has the wanted
 * value, and throws {@link IllegalArgumentException} if a constant part is undefined or overflows.
 */
public final class GraphBuilder {
    private static final int[] NO_OPERANDS = {};
    private static final double[] NO_WEIGHTS = {};
    private static final Node COLUMN = new Node(Operator.COLUMN, NO_OPERANDS, NO_WEIGHTS, 0, 1);

    private final List<Node> nodes;
    private final Map<Node, Integer> numbers = new HashMap<>();

    /** Starts with a node for each column. */
    public GraphBuilder(int columns) {
        nodes = new ArrayList<>(Collections.nCopies(columns, COLUMN));
    }

    /** Starts as a copy of a graph, whose nodes keep their numbers. */
    public GraphBuilder(ExpressionGraph graph) {
        nodes = new ArrayList<>();
        for (int n = 0; n < graph.size(); n++) {
            nodes.add(graph.node(n));
            if (graph.node(n).operator() != Operator.COLUMN) {
                numbers.put(graph.node(n), n);
            }
        }
    }

    /** Returns a node. */
    public Node node(int number) {
        return nodes.get(number);
    }

    /** Adds a multiple of one node plus a multiple of another. */
    public int sum(double weight, int node, double otherWeight, int other) {
        return sum(0, new int[] {node, other}, new double[] {weight, otherWeight});
    }

    /** Adds a constant plus a multiple of a node. */
    public int affine(double constant, double weight, int node) {
        return sum(constant, new int[] {node}, new double[] {weight});
    }

    /** Adds a node to a constant power. */
    public int power(int base, double exponent) {
        return apply(Operator.POWER, base, constant(exponent));
    }

    /** Returns the graph so far. */
    public ExpressionGraph build() {
        return new ExpressionGraph(nodes);
    }

    /** Adds a number. */
    public int constant(double value) {
        return add(new Node(Operator.CONSTANT, NO_OPERANDS, NO_WEIGHTS, Terms.sum(0, value), 0));
    }

    /** Adds a constant plus a multiple of each of some nodes. */
    public int sum(double constant, int[] operands, double[] weights) {
        Terms terms = new Terms();
        ExactSum constants = new ExactSum(constant);
        for (int k = 0; k < operands.length; k++) {
            Node operand = nodes.get(operands[k]);
            if (operand.operator() == Operator.CONSTANT || isMultiple(operand)) {
                constants.add(weights[k], operand.constant());
                if (operand.operator() == Operator.SUM) {
                    terms.add(operand.operands()[0], weights[k] * operand.weights()[0]);
                }
            } else {
                terms.add(operands[k], weights[k]);
            }
        }
        double offset = Terms.valueOf(constants);
        int[] kept = IntStream.range(0, terms.size())
                .filter(k -> terms.weight(k) != 0 || degree((int) terms.key(k)) == ExpressionGraph.NO_POLYNOMIAL)
                .toArray();
        if (kept.length == 0) {
            return constant(offset);
        }
        int[] parts = Arrays.stream(kept).map(k -> (int) terms.key(k)).toArray();
        if (kept.length == 1 && offset == 0 && terms.weight(kept[0]) == 1) {
            return parts[0];
        }
        double[] factors = Arrays.stream(kept).mapToDouble(terms::weight).toArray();
        int degree = Arrays.stream(parts).map(this::degree).max().orElseThrow();
        return add(new Node(Operator.SUM, parts, factors, offset, degree));
    }

    /** Adds a product, a quotient, a power or a function. */
    public int apply(Operator operator, int... operands) {
        if (operator == Operator.PRODUCT) {
            return product(operands[0], operands[1]);
        }
        if (Arrays.stream(operands).allMatch(this::isConstant)) {
            return constant(defined(
                    operator, Arrays.stream(operands).mapToDouble(this::value).toArray()));
        }
        int degree = ExpressionGraph.NO_POLYNOMIAL;
        if (operator == Operator.QUOTIENT && isConstant(operands[1])) {
            return multiple(defined(operator, 1, value(operands[1])), operands[0]);
        }
        if (operator == Operator.POWER && isConstant(operands[1])) {
            double exponent = value(operands[1]);
            if (exponent == 1) {
                return operands[0];
            }
            if (exponent >= 0 && Numbers.isWhole(exponent) && degree(operands[0]) != ExpressionGraph.NO_POLYNOMIAL) {
                if (exponent == 0) {
                    return constant(1);
                }
                degree = capped(exponent * degree(operands[0]));
            }
        }
        return add(new Node(operator, operands.clone(), NO_WEIGHTS, 0, degree));
    }

    /** Returns an operator's value at constants, or throws {@link IllegalArgumentException} if it has none. */
    public static double defined(Operator operator, double... operands) {
        double value = operator.apply(operands);
        if (Double.isNaN(value)) {
            String first = Numbers.format(operands[0]);
            throw new IllegalArgumentException(
                    switch (operator) {
                        case QUOTIENT -> operands[1] == 0 ? "a division by zero" : "a quotient is too large";
                        case PRODUCT -> "a product is too large";
                        case POWER ->
                            first + " to the power of " + Numbers.format(operands[1]) + " has no finite value";
                        default -> operator.label() + "(" + first + ") has no finite value";
                    });
        }
        return value;
    }

    private int product(int left, int right) {
        if (isConstant(left) || isConstant(right)) {
            return isConstant(left) ? multiple(value(left), right) : multiple(value(right), left);
        }
        int[] factors = {left, right};
        double weight = 1;
        for (int k = 0; k < factors.length; k++) {
            Node factor = nodes.get(factors[k]);
            if (isMultiple(factor) && factor.constant() == 0) {
                weight *= factor.weights()[0];
                factors[k] = factor.operands()[0];
            }
        }
        if (factors[0] == factors[1]) {
            return multiple(weight, apply(Operator.POWER, factors[0], constant(2)));
        }
        int degree = Math.max(degree(left), degree(right)) == ExpressionGraph.NO_POLYNOMIAL
                ? ExpressionGraph.NO_POLYNOMIAL
                : capped((double) degree(left) + degree(right));
        return multiple(weight, add(new Node(Operator.PRODUCT, factors, NO_WEIGHTS, 0, degree)));
    }

    private int multiple(double weight, int operand) {
        return weight == 1 ? operand : sum(0, new int[] {operand}, new double[] {weight});
    }

    private static boolean isMultiple(Node node) {
        return node.operator() == Operator.SUM && node.operands().length == 1;
    }

    private static int capped(double degree) {
        return (int) Math.min(ExpressionGraph.NO_POLYNOMIAL - 1, degree);
    }

    private boolean isConstant(int node) {
        return nodes.get(node).operator() == Operator.CONSTANT;
    }

    private double value(int node) {
        return nodes.get(node).constant();
    }

    private int degree(int node) {
        return nodes.get(node).degree();
    }

    private int add(Node node) {
        int number = numbers.computeIfAbsent(node, any -> nodes.size());
        if (number == nodes.size()) {
            nodes.add(node);
        }
        return number;
    }
}
