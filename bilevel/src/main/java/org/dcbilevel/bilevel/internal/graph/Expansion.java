package org.dcbilevel.bilevel.internal.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Multiplies out the nodes of a {@link ExpressionGraph} whose degree is at most 2. Not safe to share among threads. */
public final class Expansion {
    /** The most different products in one expression, which take about 600 MB here and in the solver. */
    public static final int MAX_PRODUCTS = 4_000_000;

    /** The most products before like ones are added up, which is some seconds' work. */
    private static final long MAX_MULTIPLICATIONS = 200_000_000;

    private final ExpressionGraph graph;
    private final Map<Integer, Polynomial> factors = new HashMap<>();

    /** A constant, plus a coefficient for each of some columns, plus a quadratic form. Its arrays must not be changed. */
    public record Polynomial(double constant, int[] columns, double[] coefficients, QuadraticForm quadratic) {}

    /** Takes the graph. */
    public Expansion(ExpressionGraph graph) {
        this.graph = graph;
    }

    /**
     * Returns the polynomial of a node.
     *
     * @throws IllegalArgumentException if it is past a limit on its size, or a coefficient overflows
     */
    public Polynomial of(int root) {
        Terms leaves = leaves(root);
        Terms linear = new Terms();
        Terms products = new Terms();
        ExactSum constant = new ExactSum(0);
        long multiplications = 0;
        for (int k = 0; k < leaves.size(); k++) {
            int number = (int) leaves.key(k);
            Node node = graph.node(number);
            double weight = leaves.weight(k);
            if (node.operator() == Operator.COLUMN) {
                linear.add(number, weight);
            } else if (node.operator() == Operator.CONSTANT || node.operator() == Operator.SUM) {
                constant.add(weight, node.constant());
            } else {
                Polynomial left = factor(node.operands()[0]);
                Polynomial right = node.operator() == Operator.POWER ? left : factor(node.operands()[1]);
                long count = (long) left.columns().length * right.columns().length;
                multiplications += count;
                if (multiplications > MAX_MULTIPLICATIONS || Math.max(count / 2, products.size()) > MAX_PRODUCTS) {
                    throw new IllegalArgumentException("multiplied out, it has more than 4,000,000 different products"
                            + " or 200,000,000 in all; give each long factor a variable of its own, with an equation");
                }
                constant.add(weight * left.constant(), right.constant());
                addMultiple(weight * left.constant(), right, linear);
                addMultiple(weight * right.constant(), left, linear);
                addProducts(weight, left, right, products);
            }
        }
        int[] kept = IntStream.range(0, linear.size())
                .filter(k -> linear.weight(k) != 0)
                .toArray();
        return new Polynomial(
                Terms.valueOf(constant),
                Arrays.stream(kept).map(k -> (int) linear.key(k)).toArray(),
                Arrays.stream(kept).mapToDouble(linear::weight).toArray(),
                form(products));
    }

    /** Returns the weight in the root of each node that sums lead to. A sum stands for its own constant. */
    private Terms leaves(int root) {
        Terms leaves = new Terms();
        // A sum that several others share is opened once, after all of them.
        NavigableMap<Integer, Double> sums = new TreeMap<>(Map.of(root, 1.0));
        while (!sums.isEmpty()) {
            Map.Entry<Integer, Double> next = sums.pollLastEntry();
            leaves.add(next.getKey(), next.getValue());
            Node node = graph.node(next.getKey());
            for (int k = 0; k < node.weights().length; k++) {
                int operand = node.operands()[k];
                if (graph.node(operand).operator() == Operator.SUM) {
                    sums.merge(operand, next.getValue() * node.weights()[k], Terms::sum);
                } else {
                    leaves.add(operand, next.getValue() * node.weights()[k]);
                }
            }
        }
        return leaves;
    }

    /** A factor is linear, so its own expansion needs no further factor. */
    private Polynomial factor(int node) {
        return graph.node(node).operator() == Operator.COLUMN
                ? new Polynomial(0, new int[] {node}, new double[] {1}, QuadraticForm.ZERO)
                : factors.computeIfAbsent(node, this::of);
    }

    private static void addMultiple(double weight, Polynomial factor, Terms linear) {
        for (int k = 0; weight != 0 && k < factor.columns().length; k++) {
            linear.add(factor.columns()[k], weight * factor.coefficients()[k]);
        }
    }

    private void addProducts(double weight, Polynomial left, Polynomial right, Terms products) {
        for (int a = 0; a < left.columns().length; a++) {
            int i = left.columns()[a];
            for (int b = 0; b < right.columns().length; b++) {
                int j = right.columns()[b];
                products.add(
                        (long) Math.max(i, j) * graph.size() + Math.min(i, j),
                        (i == j ? 2 : 1) * weight * left.coefficients()[a] * right.coefficients()[b]);
            }
        }
    }

    private QuadraticForm form(Terms products) {
        return products.size() == 0
                ? QuadraticForm.ZERO
                : QuadraticForm.of(IntStream.range(0, products.size())
                        .mapToObj(k -> new QuadraticEntry(
                                (int) (products.key(k) / graph.size()),
                                (int) (products.key(k) % graph.size()),
                                products.weight(k)))
                        .toList());
    }
}
