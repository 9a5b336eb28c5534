package org.dcbilevel.bilevel.internal.nlp;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;

/**
 * The LP that holds every point of some ranges. Each node that is needed is a column. A product gets McCormick's planes, and a
 * function of one operand gets tangents and secants. Each side is moved outwards by what rounding can have cost it, and the
 * simplex proves its bound from the duals, so no true point is cut off.
 */
final class LinearRelaxation {
    /** A range this narrow for its size, or a term this small for its row, moves into the row's sides. */
    private static final double NARROW = 1e-12;

    private static final double NEGLIGIBLE = 1e-10;

    /** Larger numbers are of no use to the simplex. */
    private static final double HUGE = 1e15;

    /** The relative error of a computed value or slope. */
    private static final double ERROR = 8 * Interval.ROUNDING;

    /** A tangent is added if it cuts off this share of a node's range or size. */
    private static final double VIOLATION = 1e-4;

    private static final int BISECTIONS = 12;

    private final ExpressionGraph graph;
    private final Ranges ranges;

    /** Each node's column or -1, and what is taken off its value there, so that a small box keeps its digits. */
    private final int[] columns;

    private final double[] shifts;
    private final SimplexSolver solver;

    LinearRelaxation(ExpressionGraph graph, Ranges ranges) {
        this.graph = graph;
        this.ranges = ranges;
        columns = new int[graph.size()];
        shifts = new double[columns.length];
        LinearProgram.Builder builder = LinearProgram.builder();
        for (int n = 0; n < columns.length; n++) {
            Interval range = ranges.of(n);
            shifts[n] = range.isEmpty() ? 0 : range.clamp(0);
            columns[n] = ranges.isNeeded(n) && !(range.isFinite() && range.width() <= NARROW * range.magnitude())
                    ? builder.addColumn(shifted(range.lower(), n, -1), shifted(range.upper(), n, 1), 0)
                    : -1;
        }
        solver = new SimplexSolver(builder.build());
        solver.setDecimalFallback(false);
        for (int n = 0; n < columns.length; n++) {
            if (ranges.isNeeded(n) && graph.node(n).operands().length > 0) {
                relax(n, graph.node(n));
            }
        }
    }

    private double shifted(double end, int node, int side) {
        double value = end - shifts[node];
        return Math.abs(value) > HUGE ? side * Double.POSITIVE_INFINITY : value * (1 + Interval.ROUNDING);
    }

    private void relax(int n, Node node) {
        int[] operands = node.operands();
        Univariate function = Univariate.of(graph::node, n);
        Interval a = ranges.of(operands[0]);
        if (node.operator() == Operator.SUM) {
            int[] nodes = Arrays.copyOf(operands, operands.length + 1);
            double[] weights = Arrays.copyOf(node.weights(), nodes.length);
            nodes[operands.length] = n;
            weights[operands.length] = -1;
            add(-node.constant(), -node.constant(), nodes, weights);
        } else if (function != null) {
            for (int sign = -1; sign <= 1 && columns[operands[0]] >= 0; sign += 2) {
                boolean tangents = sign * function.curvature(a) >= 0;
                double[] points =
                        tangents ? new double[] {a.lower(), a.upper(), a.middle()} : new double[] {a.middle()};
                for (double at : points) {
                    support(
                            n,
                            function,
                            sign,
                            Double.isFinite(at) ? at : a.middle() + Math.signum(at) * 10,
                            Double.NaN);
                }
            }
        } else if (node.operator() == Operator.PRODUCT) {
            product(n, operands[0], operands[1]);
        } else if (node.operator() == Operator.MAX) {
            maximum(n, operands[0], operands[1]);
        } else if (a.lower() > 0) {
            power(n, operands[0], operands[1]);
        }
    }

    /** From (a - a0)(b - b0) having a known sign at each corner (a0, b0). */
    private void product(int n, int first, int second) {
        Interval a = ranges.of(first);
        Interval b = ranges.of(second);
        int[] nodes = {n, first, second};
        if (columns[first] < 0 || columns[second] < 0) {
            Interval fixed = columns[first] < 0 ? a : b;
            double error = Interval.product(fixed.width(), (columns[first] < 0 ? b : a).magnitude());
            if (Double.isFinite(error)) {
                int other = columns[first] < 0 ? second : first;
                add(-2 * error, 2 * error, new int[] {n, other}, new double[] {1, -fixed.lower()});
                return;
            }
        }
        for (int corner = 0; corner < 4; corner++) {
            double a0 = corner < 2 ? a.lower() : a.upper();
            double b0 = corner % 2 == 0 ? b.lower() : b.upper();
            addSide(corner % 3 == 0 ? 1 : -1, -a0 * b0, 0, nodes, new double[] {1, -b0, -a0});
        }
    }

    /** A variable power lies in a slab around a plane through its middle, by the mean value theorem. */
    private void power(int n, int base, int exponent) {
        Interval a = ranges.of(base);
        Interval b = ranges.of(exponent);
        Interval values = Ranges.image(Operator.POWER, a, b);
        Interval byBase = values.times(b).times(new Univariate(Operator.POWER, -1).image(a));
        Interval byExponent = values.times(new Univariate(Operator.LOG, 0).image(a));
        double[] weights = {1, -byBase.middle(), -byExponent.middle()};
        double middle = StrictMath.pow(a.middle(), b.middle());
        double side = middle + weights[1] * a.middle() + weights[2] * b.middle();
        double reach = (byBase.width() * a.width() + byExponent.width() * b.width()) / 4;
        double size = middle + reach + byBase.magnitude() * a.magnitude() + byExponent.magnitude() * b.magnitude();
        for (int sign = -1; sign <= 1; sign += 2) {
            addSide(sign, side - sign * reach, size, new int[] {n, base, exponent}, weights);
        }
    }

    private void maximum(int n, int first, int second) {
        int[] nodes = {n, first, second};
        addSide(1, 0, 0, nodes, new double[] {1, -1, 0});
        addSide(1, 0, 0, nodes, new double[] {1, 0, -1});
        // The secant of max(0, a - b), whose slope is a share of 1.
        double above = Math.max(0, ranges.of(first).upper() - ranges.of(second).lower());
        double below = Math.max(0, ranges.of(second).upper() - ranges.of(first).lower());
        double share =
                above == 0 || Double.isInfinite(below) ? 0 : Double.isInfinite(above) ? 1 : above / (above + below);
        share = 1 - (1 - share);
        double side = Math.max(Interval.product(share, below), Interval.product(1 - share, above));
        addSide(-1, side, 0, nodes, new double[] {1, -share, share - 1});
    }

    /**
     * Adds a line below a function times a sign, which touches as near to a point as it can. It is left out if it does not cut
     * off a given value of the node there.
     */
    private boolean support(int n, Univariate function, int sign, double near, double value) {
        int operand = graph.node(n).operands()[0];
        Interval range = ranges.of(operand).intersect(function.domain());
        int curvature = sign * function.curvature(range);
        double turn = curvature == 0 ? function.inflection(range) : curvature > 0 ? range.lower() : range.upper();
        if (Double.isNaN(turn) || range.isEmpty()) {
            return false;
        }
        // The function is concave from the far end to the turn, and convex from there to the other end.
        boolean rightIsConvex = curvature != 0 || sign * bend(function, new Interval(turn, range.upper()), range) > 0;
        double far = rightIsConvex ? range.lower() : range.upper();
        double end = rightIsConvex ? range.upper() : range.lower();
        Interval convex = Interval.of(turn).hull(Interval.of(end));
        DoubleUnaryOperator f = t -> sign * function.value(t);
        DoubleUnaryOperator df = t -> sign * function.slope(t, function.value(t));
        double at = convex.clamp(near);
        if (at == 0
                && function.operator() != Operator.ABS
                && function.exponent() < 1
                && curvature > 0
                && function.domain().lower() == 0) {
            at = Math.min(range.middle() / 100, 0.01);
        }
        DoublePredicate passesBelow = t -> f.applyAsDouble(t) + df.applyAsDouble(t) * (far - t) <= f.applyAsDouble(far);
        double slope;
        if (curvature < 0 || (curvature == 0 && Double.isFinite(end) && !passesBelow.test(end))) {
            at = end;
            slope = (f.applyAsDouble(end) - f.applyAsDouble(far)) / (end - far);
        } else {
            if (curvature == 0 && !passesBelow.test(at)) {
                at = bisect(at, Double.isFinite(end) ? end : -far, passesBelow);
            }
            slope = df.applyAsDouble(at);
        }
        double side = f.applyAsDouble(at) - slope * at;
        double size = Math.abs(f.applyAsDouble(at)) + Math.abs(slope * at);
        if (curvature <= 0) {
            double tilt = curvature < 0 ? 0 : df.applyAsDouble(at) - slope;
            side += Math.min(0, Interval.product(tilt, turn - at));
            side = Math.min(side, f.applyAsDouble(far) - slope * far);
            size += Math.abs(f.applyAsDouble(far)) + Math.abs(slope * far);
        }
        double scale = Math.min(ranges.of(n).width(), 1 + Math.abs(value));
        return !(side + slope * near - sign * value <= VIOLATION * scale + ERROR * size)
                && addSide(1, side, size, new int[] {n, operand}, new double[] {sign, -slope});
    }

    /** Returns the sign of the second derivative on the part of a range that lies right of its inflection. */
    private static double bend(Univariate function, Interval right, Interval range) {
        boolean wide = right.width() >= right.lower() - range.lower();
        double at = wide ? right.middle() : new Interval(range.lower(), right.lower()).middle();
        return (wide ? 1 : -1) * Math.signum(function.bend(at, function.value(at)));
    }

    private static double bisect(double fails, double holds, DoublePredicate test) {
        double bad = fails;
        double good = holds;
        for (int k = 0; k < BISECTIONS; k++) {
            double middle = (bad + good) / 2;
            if (test.test(middle)) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return good;
    }

    /** Adds the tangents that cut off a point, and returns whether there were any. */
    boolean separate(double[] values) {
        boolean added = false;
        for (int n = 0; n < columns.length; n++) {
            Univariate function = columns[n] < 0 ? null : Univariate.of(graph::node, n);
            int operand = function == null ? 0 : graph.node(n).operands()[0];
            if (function != null && columns[operand] >= 0) {
                int sign = values[n] < function.value(values[operand]) ? 1 : -1;
                added |= support(n, function, sign, values[operand], values[n]);
            }
        }
        return added;
    }

    /** Adds the tangent plane of a node that is convex, or concave if the sign is -1, at a tape's point and in its first nodes. */
    boolean addPlane(int node, int sign, Tape tape) {
        Tape.Gradient gradient = tape.gradient(node);
        int count = gradient.places().length;
        int[] nodes = Arrays.copyOf(gradient.places(), count + 1);
        double[] weights = new double[count + 1];
        nodes[count] = node;
        weights[count] = 1;
        double side = tape.value(node);
        double size = tape.size(node);
        for (int k = 0; k < count; k++) {
            weights[k] = -gradient.values()[k];
            side += weights[k] * tape.value(nodes[k]);
            size += Math.abs(weights[k] * tape.value(nodes[k]));
        }
        return addSide(sign, side, count * size, nodes, weights);
    }

    /** Adds a row that is at least a side, or at most if the sign is -1. The side was computed from terms of some size. */
    private boolean addSide(int sign, double side, double size, int[] nodes, double[] weights) {
        double safe = side - sign * ERROR * (size + Math.abs(side));
        return Double.isFinite(safe)
                && add(
                        sign > 0 ? safe : Double.NEGATIVE_INFINITY,
                        sign > 0 ? Double.POSITIVE_INFINITY : safe,
                        nodes,
                        weights);
    }

    private boolean add(double lower, double upper, int[] nodes, double[] weights) {
        double widest = 0;
        for (int k = 0; k < nodes.length; k++) {
            double width =
                    Interval.product(Math.abs(weights[k]), ranges.of(nodes[k]).width());
            widest = Double.isFinite(width) && width < HUGE
                    ? Math.max(widest, Math.min(width, 1 + Math.abs(weights[k] * shifts[nodes[k]])))
                    : widest;
            if (!(Math.abs(weights[k]) < HUGE)) {
                return false;
            }
        }
        int[] kept = new int[nodes.length];
        double[] coefficients = new double[nodes.length];
        int count = 0;
        double least = 0;
        double most = 0;
        double size = 0;
        for (int k = 0; k < nodes.length; k++) {
            int n = nodes[k];
            double one = Interval.product(weights[k], ranges.of(n).lower());
            double other = Interval.product(weights[k], ranges.of(n).upper());
            if (columns[n] >= 0 && !(Math.abs(other - one) <= NEGLIGIBLE * widest)) {
                kept[count] = columns[n];
                coefficients[count++] = weights[k];
                one = weights[k] * shifts[n];
                other = one;
            }
            least += Math.min(one, other);
            most += Math.max(one, other);
            size += Math.max(Math.abs(one), Math.abs(other)) + Math.max(Math.abs(least), Math.abs(most));
        }
        double error = Interval.ROUNDING * size;
        double low = lower - most - error - (size == 0 ? 0 : Interval.ROUNDING * Math.abs(lower));
        double high = upper - least + error + (size == 0 ? 0 : Interval.ROUNDING * Math.abs(upper));
        boolean hasLow = Math.abs(low) < HUGE;
        boolean hasHigh = Math.abs(high) < HUGE;
        if (count == 0 || !(hasLow || hasHigh)) {
            return false;
        }
        solver.addRow(
                hasLow ? low : Double.NEGATIVE_INFINITY,
                hasHigh ? high : Double.POSITIVE_INFINITY,
                Arrays.copyOf(kept, count),
                Arrays.copyOf(coefficients, count));
        return true;
    }

    /** Minimises a node times a sign, and returns the limit that is proved: infinity if the LP has no point. */
    double least(int node, int sign, Budget budget) {
        int column = columns[node];
        if (column >= 0) {
            solver.setCost(column, sign);
        }
        solver.setIterationLimit(100L + 20L * (solver.rowCount() + solver.columnCount()));
        status = solver.solve(budget);
        double proved = column < 0 ? Double.NEGATIVE_INFINITY : solver.bound() + sign * shifts[node];
        if (column >= 0) {
            solver.setCost(column, 0);
        }
        double plain = sign > 0 ? ranges.of(node).lower() : -ranges.of(node).upper();
        return status == LpStatus.INFEASIBLE
                ? Double.POSITIVE_INFINITY
                : Math.max(plain, proved - Interval.ROUNDING * (Math.abs(proved) + Math.abs(shifts[node])));
    }

    private LpStatus status = LpStatus.STOPPED;

    /** Returns the value of each needed node and each column at the last solve, or the middles if that has no point. */
    double[] values() {
        boolean solved = status == LpStatus.OPTIMAL || status == LpStatus.UNBOUNDED;
        double[] values = new double[columns.length];
        for (int n = 0; n < values.length; n++) {
            Interval range = ranges.of(n);
            values[n] = columns[n] >= 0 && solved ? range.clamp(shifts[n] + solver.value(columns[n])) : range.middle();
        }
        return values;
    }

    /** After the objective was minimised, returns the range that a node keeps if the objective may rise by no more than this. */
    Interval rangeWithin(int node, double rise) {
        Interval range = ranges.of(node);
        double cost = columns[node] < 0 || status != LpStatus.OPTIMAL ? 0 : solver.reducedCost(columns[node]);
        double reach = rise / Math.abs(cost) * (1 + Tolerances.FEASIBILITY)
                + NARROW * Math.abs(cost > 0 ? range.lower() : range.upper());
        if (!(reach < range.width()) || !(range.magnitude() < HUGE)) {
            return range;
        }
        return cost > 0
                ? new Interval(range.lower(), range.lower() + reach)
                : new Interval(range.upper() - reach, range.upper());
    }
}
