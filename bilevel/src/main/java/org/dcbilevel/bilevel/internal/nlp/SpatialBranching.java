package org.dcbilevel.bilevel.internal.nlp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the range to split. Each node's error at the LP's point is weighed by what it does to the conditions that the true
 * values break, and is then shared out among the columns below it by their widths.
 */
final class SpatialBranching {
    /** A range is split no nearer to its ends than this share, so that both parts shrink. */
    private static final double LEAST_PART = 0.25;

    /** No range is split that is this narrow for its size, or lies this far out. */
    private static final double NARROWEST = 1e-11;

    static final double FARTHEST = 1e10;

    /** An endless range counts as so many times the size of its value, and is split within that. */
    private static final double REACH = 100;

    private final ExpressionGraph graph;
    private final Ranges ranges;
    private final NonlinearProgram program;
    private final double[] values;

    /** For a column, the share of its first range that is left. For another node, the largest below it. */
    private final double[] spreads;

    SpatialBranching(
            NonlinearProgram program, ExpressionGraph graph, Ranges ranges, Interval[] first, double[] values) {
        this.program = program;
        this.graph = graph;
        this.ranges = ranges;
        this.values = values;
        spreads = new double[graph.size()];
        for (int n = 0; n < spreads.length; n++) {
            spreads[n] = n < first.length ? spread(n, ranges.of(n), first[n]) : 0;
            for (int operand : graph.node(n).operands()) {
                spreads[n] = Math.max(spreads[n], spreads[operand]);
            }
        }
    }

    private double spread(int column, Interval range, Interval first) {
        double nearest = Math.abs(range.clamp(0));
        if (range.width() <= NARROWEST * (nearest + Tape.LEAST_SIZE) || nearest > FARTHEST) {
            return 0;
        }
        double share = first.width() < 1 / Tape.LEAST_SIZE / Tape.LEAST_SIZE
                ? range.width() / first.width()
                : Math.min(1, range.width() / (1 + nearest)) / (range.isFinite() ? 1 : Math.sqrt(1 + nearest));
        return program.integers().get(column) ? Math.max(share, 0.01) : share;
    }

    /**
     * Returns the two parts of a node's range, the one that holds the point first, or none if no range can be split.
     *
     * @param weights of each node, how much its error counts by itself
     */
    List<Condition> split(double[] weights) {
        int columns = program.box().length;
        double[] blame = new double[spreads.length];
        int worst = -1;
        double worstScore = 0;
        for (int n = spreads.length - 1; n >= columns; n--) {
            Node node = graph.node(n);
            if (!ranges.isNeeded(n) || spreads[n] == 0) {
                continue;
            }
            Univariate function = Univariate.of(graph::node, n);
            double score = Math.min(1, Interval.product(weights[n], error(n, node, function)));
            if (score > worstScore) {
                worst = n;
                worstScore = score;
            }
            double[] shares = new double[node.operands().length];
            for (int k = 0; k < shares.length; k++) {
                int operand = node.operands()[k];
                weights[operand] += Interval.product(weights[n], slope(n, node, function, k));
                shares[k] = spreads[operand]
                        * (node.operator() == Operator.SUM
                                ? Math.abs(node.weights()[k]) * width(operand)
                                : spreads[operand]);
            }
            double total = Arrays.stream(shares).sum();
            for (int k = 0; k < shares.length && total > 0; k++) {
                blame[node.operands()[k]] += (blame[n] + score) * shares[k] / total;
            }
        }
        Univariate function = worst < 0 ? null : Univariate.of(graph::node, worst);
        if (function != null && (function.operator() == Operator.ABS || function.hasPole())) {
            int operand = graph.node(worst).operands()[0];
            if (operand < program.graph().size() && ranges.of(operand).changesSign()) {
                return parts(operand, 0, 0);
            }
        }
        return IntStream.range(0, columns)
                .filter(j -> spreads[j] > 0)
                .boxed()
                .max(Comparator.<Integer>comparingDouble(j -> blame[j])
                        .thenComparingDouble(j -> spreads[j] * (ranges.isNeeded(j) ? 1 : 0.1)))
                .map(this::halves)
                .orElse(List.of());
    }

    private double width(int node) {
        return Math.min(ranges.of(node).width(), REACH * (1 + Math.abs(values[node])));
    }

    private double error(int n, Node node, @Nullable Univariate function) {
        if (node.operator() == Operator.SUM) {
            return 0;
        }
        double first = values[node.operands()[0]];
        double value =
                function != null ? function.value(first) : node.operator().apply(first, values[node.operands()[1]]);
        return Double.isFinite(value) ? Math.abs(value - values[n]) : Double.POSITIVE_INFINITY;
    }

    /** Returns about how strongly a node follows an operand. */
    private double slope(int n, Node node, @Nullable Univariate function, int k) {
        int[] operands = node.operands();
        if (node.operator() == Operator.SUM) {
            return Math.abs(node.weights()[k]);
        }
        if (node.operator() == Operator.PRODUCT) {
            return Math.abs(values[operands[1 - k]]) + width(operands[1 - k]) / 4;
        }
        return function == null ? 1 : width(operands[k]) > 0 ? width(n) / width(operands[k]) : 0;
    }

    /** Splits a column near its value, but at 0 if that is about as good. */
    List<Condition> halves(int column) {
        Interval range = ranges.of(column);
        double reach = REACH * (1 + Math.abs(range.clamp(0)));
        Interval near = range.intersect(new Interval(-reach, reach));
        boolean endless = range.width() > REACH * near.width();
        double margin = (endless ? 1 / REACH : LEAST_PART) * (endless ? near : range).width();
        Interval whole = endless ? near : range;
        Interval allowed = new Interval(whole.lower() + margin, whole.upper() - margin);
        double at = allowed.contains(0) ? 0 : allowed.clamp(endless ? 4 * values[column] : values[column]);
        return program.integers().get(column) ? wholeParts(column, at) : parts(column, at, at);
    }

    /** Splits an integer column after the whole number below a value. */
    List<Condition> wholeParts(int column, double at) {
        double below = Math.min(Math.floor(at), ranges.of(column).upper() - 1);
        return parts(column, below, below + 1);
    }

    private List<Condition> parts(int node, double below, double above) {
        Condition lower = new Condition(node, new Interval(Double.NEGATIVE_INFINITY, below));
        Condition upper = new Condition(node, new Interval(above, Double.POSITIVE_INFINITY));
        return values[node] <= (below + above) / 2 ? List.of(lower, upper) : List.of(upper, lower);
    }
}
