package org.dcbilevel.bilevel.internal.calculus;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Values and exact first and second derivatives of some nodes of a reduced graph. Where a maximum or an absolute value has
 * a kink, the derivatives are those of a subgradient. Derivatives refer to the last {@link #evaluate}. For one thread.
 */
public final class Tape {
    /** A column near 0 keeps the rounding of the steps that led there, as if it had this size. */
    public static final double LEAST_SIZE = 1e-3;

    private static final Gradient NONE = new Gradient(new int[0], new double[0]);

    private final ExpressionGraph graph;
    private final int[] order;
    private final int[] variables;
    private final BitSet integers;
    private final @Nullable Univariate[] functions;

    /** The place of each node among the variables, or -1. */
    private final int[] places;

    private final double[] values;
    private final double[] sizes;

    /** The partial derivatives of each node that is no sum, by its first operand and by its second. */
    private final double[][] partials;

    private final double[] adjoints;
    private final @Nullable Gradient[] gradients;
    private final double[] scatter;
    private boolean smooth;

    /** The derivatives of one node that may not be 0, by the places of the variables. Its arrays must not be changed. */
    public record Gradient(int[] places, double[] values) {
        /** Returns the derivative along a direction. */
        public double dot(double[] direction) {
            double sum = 0;
            for (int k = 0; k < places.length; k++) {
                sum += values[k] * direction[places[k]];
            }
            return sum;
        }

        /** Adds a multiple of this to a dense vector. */
        public void addTo(double[] dense, double multiple) {
            for (int k = 0; k < places.length; k++) {
                dense[places[k]] += multiple * values[k];
            }
        }
    }

    /**
     * Prepares for some roots and the nodes below them.
     *
     * @param variables the nodes to differentiate by. One that is no column is cut off from its operands.
     * @param integers the columns whose values are exact
     */
    public Tape(ExpressionGraph graph, int[] roots, int[] variables, BitSet integers) {
        this.graph = graph;
        this.variables = variables;
        this.integers = integers;
        order = GraphCopy.below(graph::node, roots);
        int size = graph.size();
        functions = new Univariate[size];
        for (int n : order) {
            functions[n] = Univariate.of(graph::node, n);
        }
        places = new int[size];
        Arrays.fill(places, -1);
        IntStream.range(0, variables.length).forEach(k -> places[variables[k]] = k);
        values = new double[size];
        sizes = new double[size];
        partials = new double[2][size];
        adjoints = new double[size];
        gradients = new Gradient[size];
        scatter = new double[variables.length];
    }

    /** Evaluates at a value for each column. */
    public Tape evaluate(double[] columns) {
        return evaluate(columns, new double[0]);
    }

    /** Likewise, with other values for the first variables. */
    public Tape evaluate(double[] columns, double[] ofVariables) {
        smooth = true;
        System.arraycopy(columns, 0, values, 0, columns.length);
        for (int k = 0; k < ofVariables.length; k++) {
            values[variables[k]] = ofVariables[k];
        }
        for (int n : order) {
            Node node = graph.node(n);
            gradients[n] = null;
            if (node.operator() == Operator.COLUMN || places[n] >= 0) {
                sizes[n] = integers.get(n) ? 0 : Math.abs(values[n]) + LEAST_SIZE;
            } else {
                double value = node.weights().length > 0 || node.operands().length == 0 ? sum(n, node) : apply(n, node);
                values[n] = Double.isFinite(value) ? value : Double.NaN;
            }
        }
        return this;
    }

    private double sum(int number, Node node) {
        double sum = node.constant();
        double size = Math.abs(sum);
        int[] operands = node.operands();
        double[] weights = node.weights();
        for (int k = 0; k < operands.length; k++) {
            sum += weights[k] * values[operands[k]];
            size += Math.abs(weights[k]) * (sizes[operands[k]] + Math.abs(values[operands[k]]));
        }
        sizes[number] = size;
        return sum;
    }

    private double apply(int number, Node node) {
        int[] operands = node.operands();
        double a = values[operands[0]];
        Univariate function = functions[number];
        double b = function == null ? values[operands[1]] : 0;
        double value;
        double first;
        double second = 0;
        if (function != null) {
            value = Double.isNaN(a) ? a : function.value(a);
            first = function.slope(a, value);
        } else if (node.operator() == Operator.PRODUCT) {
            value = a * b;
            first = b;
            second = a;
        } else if (node.operator() == Operator.MAX) {
            value = Math.max(a, b);
            first = a >= b ? 1 : 0;
            second = 1 - first;
        } else {
            value = Operator.POWER.apply(a, b);
            first = a == 0 ? (b == 1 ? 1 : 0) : b * value / a;
            second = a > 0 ? value * StrictMath.log(a) : 0;
        }
        smooth &= a != 0 || function == null || function.domain().lower() < 0;
        partials[0][number] = first;
        partials[1][number] = second;
        // At the edge of a root's domain the slope says nothing of the error.
        double carried = a == 0 && function != null ? 0 : Math.abs(first) * sizes[operands[0]];
        sizes[number] = Math.abs(value) + carried + (second == 0 ? 0 : Math.abs(second) * sizes[operands[1]]);
        return value;
    }

    /** Returns the value of a node, which is NaN outside a function's domain. */
    public double value(int node) {
        return values[node];
    }

    /** Returns false if a root is taken of 0, where the derivatives are only those of a point nearby. */
    public boolean isSmooth() {
        return smooth;
    }

    /** Returns whether an exponential was too small for a double, so that it looks flat. */
    public boolean underflows() {
        return Arrays.stream(order)
                .anyMatch(n -> graph.node(n).operator() == Operator.EXP && values[n] < Double.MIN_NORMAL);
    }

    /** Returns how far a node's value moves, to first order, if each column and each step errs by a relative 1. */
    public double size(int node) {
        return sizes[node];
    }

    private double partial(int number, Node node, int k) {
        return node.weights().length > 0 ? node.weights()[k] : partials[k][number];
    }

    /** Returns the derivative of a weighted sum of roots by each node, in one pass backwards. The array is reused. */
    public double[] adjoints(int[] roots, double[] weights) {
        Arrays.fill(adjoints, 0);
        for (int k = 0; k < roots.length; k++) {
            adjoints[roots[k]] += weights[k];
        }
        for (int i = order.length - 1; i >= 0; i--) {
            int n = order[i];
            Node node = graph.node(n);
            for (int k = 0; adjoints[n] != 0 && places[n] < 0 && k < node.operands().length; k++) {
                adjoints[node.operands()[k]] += adjoints[n] * partial(n, node, k);
            }
        }
        return adjoints;
    }

    /** Returns the gradient of one node. That takes a pass over the nodes below it whose gradients are not known yet. */
    public Gradient gradient(int root) {
        if (gradients[root] == null) {
            Deque<Integer> open = new ArrayDeque<>(List.of(root));
            while (!open.isEmpty()) {
                int n = open.element();
                int waiting = open.size();
                for (int operand : places[n] >= 0 ? NONE.places : graph.node(n).operands()) {
                    if (gradients[operand] == null) {
                        open.push(operand);
                    }
                }
                if (open.size() == waiting && gradients[open.pop()] == null) {
                    gradients[n] = combine(n);
                }
            }
        }
        return Objects.requireNonNull(gradients[root]);
    }

    private Gradient combine(int number) {
        if (places[number] >= 0) {
            return new Gradient(new int[] {places[number]}, new double[] {1});
        }
        Node node = graph.node(number);
        BitSet held = new BitSet();
        for (int k = 0; k < node.operands().length; k++) {
            Gradient part = gradient(node.operands()[k]);
            part.addTo(scatter, partial(number, node, k));
            for (int place : part.places) {
                held.set(place);
            }
        }
        Gradient sum = new Gradient(new int[held.cardinality()], new double[held.cardinality()]);
        for (int k = 0, place = held.nextSetBit(0); place >= 0; place = held.nextSetBit(place + 1), k++) {
            sum.places[k] = place;
            sum.values[k] = scatter[place];
            scatter[place] = 0;
        }
        return sum;
    }

    /** Returns the second derivatives of a weighted sum of roots. Past 1,500 variables and a million entries, some mixed ones are left out. */
    public QuadraticForm hessian(int[] roots, double[] weights) {
        adjoints(roots, weights);
        OuterProducts sum = new OuterProducts(variables.length);
        // The weight of the square of each node's gradient. It moves down a chain such as log(1 + exp(t)) to its end.
        double[] squares = new double[values.length];
        for (int i = order.length - 1; i >= 0; i--) {
            int n = order[i];
            int[] operands = graph.node(n).operands();
            Univariate function = functions[n];
            if (places[n] < 0 && (function != null || operands.length == 1)) {
                double slope = partial(n, graph.node(n), 0);
                double bend = function == null ? 0 : function.bend(values[operands[0]], values[n]);
                squares[operands[0]] +=
                        Interval.product(squares[n], slope * slope) + Interval.product(adjoints[n], bend);
                continue;
            }
            if (squares[n] != 0) {
                sum.addSquare(squares[n], gradient(n));
            }
            Operator operator = graph.node(n).operator();
            double mixed = operator == Operator.PRODUCT ? 1 : 0;
            if (operator == Operator.POWER && values[operands[0]] > 0) {
                double a = values[operands[0]];
                double b = values[operands[1]];
                squares[operands[0]] += adjoints[n] * partials[0][n] * (b - 1) / a;
                squares[operands[1]] += adjoints[n] * partials[1][n] * StrictMath.log(a);
                mixed = (values[n] + b * partials[1][n]) / a;
            }
            if (places[n] < 0 && adjoints[n] * mixed != 0) {
                sum.addProduct(adjoints[n] * mixed, gradient(operands[0]), gradient(operands[1]));
            }
        }
        return sum.form();
    }
}
