package org.dcbilevel.bilevel.internal.calculus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;

/**
 * Derives finite ranges from a condition on a polynomial whose highest powers outgrow its other terms, as in y⁴ - 2y² + xy ≤ 0.
 * {@link Ranges} cannot: it sees infinity less infinity. Each part of the graph with a finite range counts as a coefficient.
 * A product of several columns is at most a mean of their powers (Young's inequality), which leaves one polynomial for each column.
 */
public final class Coercivity {
    /** The most products of terms for one node and for all. A node past them counts as a coefficient. */
    private static final int MAX_TERMS = 500;

    private static final int MAX_WORK = 5000;
    private static final int MAX_DEGREE = 24;

    /** Covers the rounding of all sums and roots below, with a wide margin. */
    private static final double SAFETY = 1e-9;

    /** The coefficient of each product of columns. A product lists a column as often as its power. */
    private record Polynomial(Map<List<Integer>, Interval> terms) {
        static Polynomial of(Interval constant) {
            return new Polynomial(new LinkedHashMap<>(Map.of(List.of(), constant)));
        }

        void add(Polynomial one, Polynomial other) {
            one.terms.forEach((left, a) -> other.terms.forEach((right, b) -> terms.merge(
                    Stream.concat(left.stream(), right.stream()).sorted().toList(), a.times(b), Interval::plus)));
        }
    }

    private final ExpressionGraph graph;
    private final Ranges ranges;
    private final Map<Integer, Polynomial> expansions = new HashMap<>();
    private int work;

    /** Takes a graph and the ranges that are known. */
    public Coercivity(ExpressionGraph graph, Ranges ranges) {
        this.graph = graph;
        this.ranges = ranges;
    }

    /** Imposes on the ranges what some conditions say of single columns. */
    public void narrow(List<Condition> conditions) {
        List<Condition> implied = new ArrayList<>();
        conditions.forEach(condition -> derive(condition, implied));
        implied.forEach(ranges::impose);
    }

    private void derive(Condition condition, List<Condition> implied) {
        Interval range = condition.range();
        if (graph.degree(condition.node()) > 1 && !range.equals(Interval.ALL)) {
            for (int n : GraphCopy.below(graph::node, condition.node())) {
                if (!expansions.containsKey(n)) {
                    expansions.put(n, expand(n));
                }
            }
            limit(expansion(condition.node()), 1, range.upper(), implied);
            limit(expansion(condition.node()), -1, -range.lower(), implied);
        }
    }

    private Polynomial expansion(int node) {
        return Objects.requireNonNull(expansions.get(node));
    }

    /** A sum is opened even if its range is finite, since that may be due to the condition itself. */
    private Polynomial expand(int number) {
        Node node = graph.node(number);
        int[] operands = node.operands();
        Polynomial opaque = Polynomial.of(ranges.of(number));
        if (node.operator() == Operator.SUM) {
            Polynomial sum = Polynomial.of(Interval.of(node.constant()));
            for (int k = 0; k < operands.length; k++) {
                sum.add(expansion(operands[k]), Polynomial.of(Interval.of(node.weights()[k])));
            }
            return sum;
        }
        if (ranges.of(number).isFinite() || work > MAX_WORK) {
            return opaque;
        }
        if (node.operator() == Operator.COLUMN) {
            return new Polynomial(Map.of(List.of(number), Interval.of(1)));
        }
        Univariate function = Univariate.of(graph::node, number);
        double power = node.operator() == Operator.PRODUCT ? 2 : function == null ? 0 : function.exponent();
        if (power < 2 || power > MAX_DEGREE || power % 1 != 0) {
            return opaque;
        }
        Polynomial factor = expansion(operands[function == null ? 1 : 0]);
        Polynomial product = expansion(operands[0]);
        for (int k = 1; k < power; k++) {
            if ((long) product.terms.size() * factor.terms.size() > MAX_TERMS) {
                return opaque;
            }
            work += product.terms.size() * factor.terms.size();
            Polynomial next = new Polynomial(new LinkedHashMap<>());
            next.add(product, factor);
            product = next;
        }
        return product.terms.keySet().stream().allMatch(term -> term.size() <= MAX_DEGREE) ? product : opaque;
    }

    /** Adds what follows if a polynomial times a sign is at most a side. */
    private void limit(Polynomial polynomial, int sign, double side, List<Condition> implied) {
        // For each column, and for its negative and its positive half: a polynomial in its size that lies below its
        // terms.
        Map<Integer, double[][]> halves = new TreeMap<>();
        double room = side;
        for (Map.Entry<List<Integer>, Interval> entry : polynomial.terms.entrySet()) {
            List<Integer> term = entry.getKey();
            Interval factor = sign > 0 ? entry.getValue() : entry.getValue().negate();
            room -= term.isEmpty() ? factor.lower() : 0;
            boolean single = term.stream().distinct().count() == 1;
            double mixed = single ? 0 : Math.min(0, factor.times(signs(term)).lower()) / term.size();
            for (int j : single ? term.subList(0, 1) : term) {
                double[][] own = halves.computeIfAbsent(j, any -> new double[2][MAX_DEGREE + 1]);
                double negative = term.size() % 2 == 0 ? factor.lower() : -factor.upper();
                own[0][term.size()] += lowered(single ? negative : mixed);
                own[1][term.size()] += lowered(single ? factor.lower() : mixed);
            }
        }
        Map<Integer, Double> depths = new TreeMap<>();
        halves.forEach((j, own) -> depths.put(j, Math.max(depth(own[0], reach(j, 0)), depth(own[1], reach(j, 1)))));
        long bottomless = depths.values().stream()
                .filter(depth -> !Double.isFinite(depth))
                .count();
        double total = depths.values().stream().filter(Double::isFinite).reduce(0.0, Double::sum);
        double most = Math.max(0, room) + SAFETY * Math.abs(side) + total;
        halves.forEach((j, own) -> {
            if (Double.isFinite(most) && bottomless == (Double.isFinite(depths.getOrDefault(j, 0.0)) ? 0 : 1)) {
                implied.add(new Condition(j, new Interval(-lastRoot(own[0], most), lastRoot(own[1], most))));
            }
        });
    }

    private static double lowered(double value) {
        return value - SAFETY * Math.abs(value);
    }

    /** Returns the signs that a product of columns can have, as a part of [-1, 1]. */
    private Interval signs(List<Integer> term) {
        int sign = 1;
        for (int j : term) {
            sign *= Collections.frequency(term, j) % 2 == 0 ? 1 : Univariate.sign(ranges.of(j));
        }
        return sign == 0 ? new Interval(-1, 1) : Interval.of(sign);
    }

    private double reach(int column, int half) {
        return Math.max(
                0, half == 0 ? -ranges.of(column).lower() : ranges.of(column).upper());
    }

    /** Returns how far below 0 a polynomial can fall between 0 and an end. */
    private static double depth(double[] coefficients, double end) {
        double last = Math.min(end, lastRoot(coefficients, 0));
        return IntStream.range(1, coefficients.length)
                .mapToDouble(m -> Interval.product(Math.max(0, -coefficients[m]), StrictMath.pow(last, m)))
                .reduce(0, Double::sum);
    }

    /** Returns a number past which a polynomial exceeds a level that is not negative, or infinity (Cauchy's rule). */
    private static double lastRoot(double[] coefficients, double level) {
        int top = coefficients.length - 1;
        while (top > 0 && coefficients[top] == 0) {
            top--;
        }
        if (!(coefficients[top] > 0) || Arrays.stream(coefficients).anyMatch(Double::isNaN)) {
            return Double.POSITIVE_INFINITY;
        }
        long against =
                1 + Arrays.stream(coefficients).filter(value -> value < 0).count();
        double root = 0;
        for (int m = 0; m < top; m++) {
            double size = m == 0 ? level : Math.max(0, -coefficients[m]);
            root = Math.max(root, StrictMath.pow(against * size / coefficients[top], 1.0 / (top - m)));
        }
        return root * (1 + SAFETY);
    }
}
