package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * A condition q(x) + p(x) + a·x ≤ b that every solution meets, where q is convex and p is any quadratic form. It is
 * enforced by cuts: q is replaced by its tangent, and each product of p by the plane of McCormick (1976) that is highest
 * at the point. Those planes hold within a node's bounds, and are exact where a factor is at one of them. Immutable.
 */
public final class QuadraticRow implements Separator {
    private final QuadraticForm convex;
    private final QuadraticForm products;
    private final Map<Integer, Double> linear;
    private final double upper;

    /** States the condition, with q, p, the coefficients of a by column, and b. */
    public QuadraticRow(QuadraticForm convex, QuadraticForm products, Map<Integer, Double> linear, double upper) {
        this.convex = convex;
        this.products = products;
        this.linear = new TreeMap<>(linear);
        this.upper = upper;
    }

    /** Offers the cut, unless a product lacks the bounds for a plane. */
    @Override
    public void separate(Subproblem node) {
        double[] coefficients = new double[node.columnCount()];
        double bound = upper;
        linear.forEach((column, coefficient) -> coefficients[column] += coefficient);
        for (QuadraticEntry entry : products.entries()) {
            bound += addPlane(entry, node, coefficients);
        }
        if (!convex.isZero()) {
            double[] point = node.isUnbounded() ? alongRay(node, coefficients) : node.values();
            convex.addGradient(point, coefficients);
            bound += convex.valueAt(point);
        }
        if (Double.isFinite(bound)) {
            node.addLocalCut(Cut.atMost(coefficients, bound));
        }
    }

    /** Returns a point so far along the node's ray that q and the other terms rise there, if q is curved along it. Its tangent ends the ray. */
    private double[] alongRay(Subproblem node, double[] others) {
        double[] point = node.values();
        double[] ray = node.solver.unboundedRay();
        double[] slopes = others.clone();
        convex.addGradient(point, slopes);
        double slope = IntStream.range(0, ray.length)
                .mapToDouble(j -> slopes[j] * ray[j])
                .sum();
        double length = Arrays.stream(ray).map(Math::abs).max().orElseThrow();
        double curvature = 2 * convex.valueAt(ray);
        if (curvature > Tolerances.roundingError(length * length)) {
            double step = 2 * Math.max(0, -slope) / curvature + 1 / length;
            Arrays.setAll(point, j -> point[j] + step * ray[j]);
        }
        return point;
    }

    /** Adds a plane below c·x·y, namely c·(x·b + a·y - a·b) for a corner (a, b), and returns c·a·b. */
    private static double addPlane(QuadraticEntry entry, Subproblem node, double[] coefficients) {
        int x = entry.row();
        int y = entry.column();
        double factor = x == y ? entry.value() / 2 : entry.value();
        double a = node.lower(x);
        double b = factor > 0 ? node.lower(y) : node.upper(y);
        double otherA = node.upper(x);
        double otherB = factor > 0 ? node.upper(y) : node.lower(y);
        if (a == otherA) {
            b = 0;
        } else if (b == otherB) {
            a = 0;
        } else if (error(node, x, otherA, y, otherB) < error(node, x, a, y, b)) {
            a = otherA;
            b = otherB;
        }
        if (Double.isInfinite(a) || Double.isInfinite(b)) {
            return Double.POSITIVE_INFINITY;
        }
        coefficients[x] += factor * b;
        coefficients[y] += factor * a;
        return factor * a * b;
    }

    private static double error(Subproblem node, int x, double a, int y, double b) {
        return Double.isInfinite(a) || Double.isInfinite(b)
                ? Double.POSITIVE_INFINITY
                : Math.abs((node.value(x) - a) * (node.value(y) - b));
    }
}
