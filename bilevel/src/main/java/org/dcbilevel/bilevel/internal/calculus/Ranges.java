package org.dcbilevel.bilevel.internal.calculus;

import java.util.Arrays;
import java.util.BitSet;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;

/**
 * A range for each node of a reduced graph, which holds its value at every point of a box that meets some conditions.
 * Ranges pass forwards from operands, and backwards from conditions. A node that no condition needs may be without a value
 * at such a point, so it narrows nothing. For one thread.
 */
public final class Ranges {
    private static final int MAX_ROUNDS = 12;

    /** A round must take this share off some range to earn another. */
    private static final double PROGRESS = 0.05;

    /** How far a whole number may lie outside a range that was computed. */
    private static final double NEARLY_WHOLE = 1e-9;

    /** The end of an endless range that lies this far from 0 moves no further. */
    private static final double FAR_OUT = 1e3;

    private final ExpressionGraph graph;
    private final BitSet integers;
    private final Interval[] ranges;
    private final boolean[] needed;

    /** When each range last changed, and when each node was last passed forwards and backwards. */
    private final int[] changed;

    private final int[] forwards;
    private final int[] backwards;
    private int clock = 1;
    private boolean progressed;
    private boolean empty;

    /** Computes the ranges on a box, which has an interval for each column. */
    public Ranges(ExpressionGraph graph, Interval[] box, BitSet integers) {
        this.graph = graph;
        this.integers = integers;
        ranges = new Interval[graph.size()];
        needed = new boolean[ranges.length];
        changed = new int[ranges.length];
        forwards = new int[ranges.length];
        backwards = new int[ranges.length];
        for (int n = 0; n < ranges.length; n++) {
            ranges[n] = n < box.length ? whole(n, box[n]) : image(n);
            empty |= n < box.length && ranges[n].isEmpty();
        }
    }

    /** Returns the range of a node. */
    public Interval of(int node) {
        return ranges[node];
    }

    /** Returns the ranges of the first nodes. */
    public Interval[] box(int columns) {
        return Arrays.copyOf(ranges, columns);
    }

    /** Returns whether a condition needs the value of a node. */
    public boolean isNeeded(int node) {
        return needed[node];
    }

    /** Returns whether a condition holds at every point that is left. */
    public boolean implies(Condition condition) {
        int node = condition.node();
        return (needed[node] || graph.degree(node) != ExpressionGraph.NO_POLYNOMIAL)
                && condition.range().contains(ranges[node]);
    }

    /** Returns whether a condition may hold at a point that is left. */
    public boolean allows(Condition condition) {
        return !ranges[condition.node()].intersect(condition.range()).isEmpty();
    }

    /** Adds a condition. It takes full effect in {@link #propagate}. */
    public void impose(Condition condition) {
        need(condition.node());
        set(condition.node(), condition.range());
    }

    /** Passes the conditions through the graph, and returns false if no point can meet them. */
    public boolean propagate() {
        progressed = true;
        for (int round = 0; round < MAX_ROUNDS && progressed && !empty; round++) {
            progressed = false;
            for (int n = ranges.length - 1; n >= 0 && !empty; n--) {
                if (needed[n] && (changed[n] > backwards[n] || operandChanged(n, backwards[n]))) {
                    backward(n);
                    backwards[n] = clock;
                }
            }
            for (int n = 0; n < ranges.length && !empty; n++) {
                if (operandChanged(n, forwards[n])) {
                    narrow(n, image(n));
                    forwards[n] = clock;
                }
            }
        }
        return !empty;
    }

    private boolean operandChanged(int node, int since) {
        for (int operand : graph.node(node).operands()) {
            if (changed[operand] > since) {
                return true;
            }
        }
        return false;
    }

    private void need(int node) {
        if (!needed[node]) {
            needed[node] = true;
            changed[node] = ++clock;
            empty |= ranges[node].isEmpty();
        }
    }

    /** Conditions that contradict each other can push the end of an endless range towards overflow, where no LP can see that they do. */
    private void narrow(int node, Interval to) {
        Interval old = ranges[node];
        boolean runsOff = Math.abs(old.clamp(0)) > FAR_OUT
                && graph.node(node).operator() == Operator.COLUMN
                && old.intersect(to).magnitude() == Double.POSITIVE_INFINITY
                && !old.intersect(to).isEmpty();
        if (!runsOff) {
            set(node, to);
        }
    }

    private void set(int node, Interval to) {
        Interval old = ranges[node];
        if (!to.contains(old) && !old.isEmpty()) {
            Interval now = whole(node, old.intersect(to));
            progressed |= old.isFinite()
                    ? now.width() < (1 - PROGRESS) * old.width()
                    : moved(old.lower(), now.lower()) || moved(old.upper(), now.upper());
            ranges[node] = now;
            changed[node] = ++clock;
            empty |= needed[node] && now.isEmpty();
        }
    }

    private static boolean moved(double from, double to) {
        return Math.abs(to - from) > PROGRESS * Math.abs(to);
    }

    private Interval whole(int node, Interval range) {
        return integers.get(node)
                ? new Interval(Math.ceil(range.lower() - NEARLY_WHOLE) + 0.0, Math.floor(range.upper() + NEARLY_WHOLE))
                : range;
    }

    private Interval image(int number) {
        Node node = graph.node(number);
        int[] operands = node.operands();
        for (int operand : operands) {
            if (ranges[operand].isEmpty()) {
                return Interval.EMPTY;
            }
        }
        if (node.operator() == Operator.CONSTANT) {
            return Interval.of(node.constant());
        }
        if (node.operator() == Operator.SUM) {
            return new Interval(new End(node, -1).without(0), new End(node, 1).without(0));
        }
        Interval first = ranges[operands[0]];
        Univariate function = Univariate.of(graph::node, number);
        return function != null ? function.image(first) : image(node.operator(), first, ranges[operands[1]]);
    }

    /** Returns the values of a product, a maximum or a variable power. */
    public static Interval image(Operator operator, Interval first, Interval second) {
        if (operator == Operator.PRODUCT) {
            return first.times(second);
        }
        if (operator == Operator.MAX) {
            return new Interval(Math.max(first.lower(), second.lower()), Math.max(first.upper(), second.upper()));
        }
        // The size of a power is monotone in either operand. A negative base needs a whole exponent, and can give
        // either sign.
        boolean mayBeWhole = Math.ceil(second.lower()) <= second.upper();
        Interval base =
                new Univariate(Operator.ABS, 0).image(mayBeWhole ? first : first.intersect(Interval.NOT_NEGATIVE));
        if (!mayBeWhole && first.upper() < 0) {
            return Interval.EMPTY;
        }
        Interval size = Interval.EMPTY;
        for (double end : new double[] {base.lower(), base.upper()}) {
            size = size.hull(
                    end == 1
                            ? Interval.of(1)
                            : Interval.around(
                                    StrictMath.pow(end, second.lower()), StrictMath.pow(end, second.upper())));
        }
        return first.lower() < 0 && mayBeWhole ? size.hull(size.negate()) : size;
    }

    private void backward(int number) {
        Node node = graph.node(number);
        int[] operands = node.operands();
        for (int operand : operands) {
            need(operand);
        }
        if (empty) {
            return;
        }
        Interval value = ranges[number];
        Univariate function = Univariate.of(graph::node, number);
        if (function != null) {
            narrow(operands[0], function.preimage(ranges[operands[0]], value));
        } else if (node.operator() == Operator.SUM) {
            backwardSum(node, value);
        } else if (node.operator() == Operator.PRODUCT || node.operator() == Operator.MAX) {
            for (int k = 0; k < 2 && !empty; k++) {
                Interval other = ranges[operands[1 - k]];
                double least = other.upper() < value.lower() ? value.lower() : Double.NEGATIVE_INFINITY;
                narrow(
                        operands[k],
                        node.operator() == Operator.MAX
                                ? new Interval(least, value.upper())
                                : value.factorIn(ranges[operands[k]], other));
            }
        }
    }

    private void backwardSum(Node node, Interval value) {
        End least = new End(node, -1);
        End most = new End(node, 1);
        for (int k = 0; k < node.operands().length && !empty; k++) {
            double weight = node.weights()[k];
            double lower = value.lower() - most.without(term(node, k, 1));
            double upper = value.upper() - least.without(term(node, k, -1));
            if (weight != 0 && lower <= upper) {
                narrow(node.operands()[k], Interval.around(lower / weight, upper / weight));
            }
        }
    }

    /** Returns the upper end of a term of a sum if the side is 1, and the lower end if it is -1. */
    private double term(Node sum, int k, int side) {
        Interval range = ranges[sum.operands()[k]];
        double weight = sum.weights()[k];
        return Interval.product(weight, weight * side > 0 ? range.upper() : range.lower());
    }

    /** One end of a sum's range, from which one term can be taken out again. */
    private final class End {
        private final int side;
        private double finite;
        private double error;
        private int infinite;

        End(Node sum, int side) {
            this.side = side;
            finite = sum.constant();
            error = Math.abs(finite);
            for (int k = 0; k < sum.operands().length; k++) {
                double term = term(sum, k, side);
                if (Double.isFinite(term)) {
                    finite += term;
                    error += Math.abs(term) + Math.abs(finite) / 4;
                } else {
                    infinite++;
                }
            }
        }

        double without(double term) {
            boolean isFinite = Double.isFinite(term);
            double rest = finite - (isFinite ? term : 0) + side * Interval.ROUNDING * error;
            return infinite > (isFinite ? 0 : 1) || !Double.isFinite(rest) ? side * Double.POSITIVE_INFINITY : rest;
        }
    }
}
