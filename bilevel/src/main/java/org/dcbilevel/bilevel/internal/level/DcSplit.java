package org.dcbilevel.bilevel.internal.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphPrinter;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Writes nodes of a reduced graph as differences f - g of functions that are convex on a box. A node of known curvature is one
 * part by itself. Sums, maxima, products and functions of differences follow by Hartman's rules (1959), with the slopes that the
 * nodes' ranges allow. All parts share one tape. Not safe to share among threads.
 */
public final class DcSplit {
    private final ExpressionGraph graph;
    private final Ranges ranges;
    private final Curvature curvature;
    private final GraphBuilder builder;
    private final IntFunction<String> names;
    private final int zero;
    private final Map<Integer, Parts> known = new HashMap<>();

    /** The nodes of f and g. */
    private record Parts(int f, int g) {
        Parts negated() {
            return new Parts(g, f);
        }
    }

    private DcSplit(ExpressionGraph graph, Interval[] box, IntFunction<String> names) {
        this.graph = graph;
        this.names = names;
        ranges = new Ranges(graph, box, new BitSet());
        curvature = new Curvature(graph, ranges, j -> true);
        builder = new GraphBuilder(graph);
        zero = builder.constant(0);
    }

    /** A node times a sign, plus a number. */
    public record Term(double sign, int node, double plus) {}

    /**
     * Returns the decomposition of each term.
     *
     * @param names of the columns
     * @throws IllegalArgumentException with the part that has none, such as a quotient whose divisor can be 0
     */
    public static List<DcDecomposition<double[]>> of(
            ExpressionGraph graph, Interval[] box, IntFunction<String> names, List<Term> terms) {
        DcSplit split = new DcSplit(graph, box, names);
        List<Parts> parts = terms.stream().map(split::root).toList();
        SharedTape tape = new SharedTape(new Tape(
                split.builder.build(),
                parts.stream()
                        .flatMapToInt(each -> IntStream.of(each.f, each.g))
                        .toArray(),
                IntStream.range(0, box.length).toArray(),
                new BitSet()));
        return parts.stream()
                .map(each -> new DcDecomposition<>(new NodeFunction(tape, each.f), new NodeFunction(tape, each.g)))
                .toList();
    }

    private Parts root(Term term) {
        Parts parts = whole(term.node, curvature.isConvex(term.node, 1), curvature.isConvex(term.node, -1));
        parts = parts == null ? below(term.node) : parts;
        parts = term.sign > 0 ? parts : parts.negated();
        return new Parts(builder.affine(term.plus, 1, parts.f), parts.g);
    }

    private @Nullable Parts whole(int node, boolean convex, boolean concave) {
        return convex ? new Parts(node, zero) : concave ? new Parts(zero, builder.affine(0, -1, node)) : null;
    }

    /** Splits what a node needs, operands first. Nothing below a node of known curvature is needed. */
    private Parts below(int root) {
        BitSet needed = new BitSet();
        needed.set(root);
        for (int n = root; n >= 0; n = needed.previousSetBit(n - 1)) {
            Parts parts = known.containsKey(n)
                    ? known.get(n)
                    : whole(n, curvature.isConvexByRules(n, 1), curvature.isConvexByRules(n, -1));
            if (parts == null) {
                Arrays.stream(graph.node(n).operands()).forEach(needed::set);
            } else {
                known.put(n, parts);
            }
        }
        needed.stream().filter(n -> !known.containsKey(n)).forEach(n -> known.put(n, split(n)));
        return parts(root);
    }

    private Parts parts(int node) {
        return Objects.requireNonNull(known.get(node));
    }

    private Parts split(int number) {
        Node node = graph.node(number);
        int[] operands = node.operands();
        Parts a = parts(operands[0]);
        Univariate function = Univariate.of(graph::node, number);
        if (function != null) {
            return composed(number, function, operands[0]);
        }
        return switch (node.operator()) {
            case SUM ->
                sum(
                        node.constant(),
                        Arrays.stream(operands).mapToObj(this::parts).toList(),
                        node.weights());
            case MAX -> {
                Parts b = parts(operands[1]);
                yield new Parts(builder.apply(Operator.MAX, plus(a.f, b.g), plus(b.f, a.g)), plus(a.g, b.g));
            }
            case PRODUCT -> product(number, operands[0], operands[1]);
            default -> throw refusal(number, "its base can be 0 or negative");
        };
    }

    private Parts sum(double constant, List<Parts> terms, double... weights) {
        double[] sizes = Arrays.stream(weights).map(Math::abs).toArray();
        IntFunction<Parts> signed =
                k -> weights[k] >= 0 ? terms.get(k) : terms.get(k).negated();
        return new Parts(
                builder.sum(
                        constant,
                        IntStream.range(0, sizes.length)
                                .map(k -> signed.apply(k).f)
                                .toArray(),
                        sizes),
                builder.sum(
                        0,
                        IntStream.range(0, sizes.length)
                                .map(k -> signed.apply(k).g)
                                .toArray(),
                        sizes));
    }

    /** ab = ¼(ca + b/c)² - ¼(ca - b/c)², where c makes the two ranges equally wide. */
    private Parts product(int number, int a, int b) {
        double ratio = Math.sqrt(ranges.of(b).width() / ranges.of(a).width());
        double c = ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
        double reach = c * ranges.of(a).magnitude() + ranges.of(b).magnitude() / c;
        List<Parts> squares = new ArrayList<>();
        for (double sign : new double[] {1, -1}) {
            int inner = builder.sum(c, a, sign / c, b);
            Parts parts = curvature.isAffine(a) && curvature.isAffine(b)
                    ? null
                    : sum(0, List.of(parts(a), parts(b)), c, sign / c);
            squares.add(convexOf(number, builder.power(inner, 2), parts, -2 * reach, 2 * reach));
        }
        return sum(0, squares, 0.25, -0.25);
    }

    /** A function that bends both ways is convex once a multiple of its operand's square is added. */
    private Parts composed(int number, Univariate function, int operand) {
        Interval range = ranges.of(operand);
        boolean steep = function.operator() == Operator.LOG
                || (function.operator() == Operator.POWER && function.exponent() < 1);
        if ((steep && range.contains(0)) || !function.domain().contains(range)) {
            throw refusal(number, "within the bounds its operand may reach 0, where it has no value or no slope");
        }
        Parts inner = curvature.isAffine(operand) ? null : parts(operand);
        DoubleUnaryOperator slope = at -> function.slope(at, function.value(at));
        int bend = function.curvature(range);
        if (bend != 0) {
            Parts parts = convexOf(
                    number,
                    builder.affine(0, bend, number),
                    inner,
                    bend * slope.applyAsDouble(range.lower()),
                    bend * slope.applyAsDouble(range.upper()));
            return bend > 0 ? parts : parts.negated();
        }
        // What bends both ways is a wave, or an odd power, which is most concave at its lower end.
        double shift = function.operator() == Operator.POWER ? -function.bend(range.lower(), 0) : 1;
        double low = shift * range.lower();
        double high = shift * range.upper();
        int square = builder.affine(0, finite(number, shift / 2), builder.power(operand, 2));
        return sum(
                0,
                List.of(
                        convexOf(
                                number,
                                plus(number, square),
                                inner,
                                low + slope.applyAsDouble(range.lower()),
                                high + slope.applyAsDouble(range.upper())),
                        convexOf(number, square, inner, low, high)),
                1,
                -1);
    }

    /**
     * Splits a convex function of f - g, whose slopes lie in a range. It is the highest of its tangents, and each of those is
     * convex once enough of f and g is added.
     *
     * @param inner the operand's parts, or null if it is affine
     */
    private Parts convexOf(int number, int outer, @Nullable Parts inner, double leastSlope, double mostSlope) {
        if (inner == null) {
            return new Parts(outer, zero);
        }
        int added = builder.sum(
                inner.f == zero ? 0 : finite(number, Math.max(0, -leastSlope)),
                inner.f,
                inner.g == zero ? 0 : finite(number, Math.max(0, mostSlope)),
                inner.g);
        return new Parts(plus(outer, added), added);
    }

    private double finite(int number, double slope) {
        if (!Double.isFinite(slope)) {
            throw refusal(number, "its slope has no limit; give its variables finite bounds, or narrower ones");
        }
        return slope;
    }

    private int plus(int one, int other) {
        return builder.sum(1, one, 1, other);
    }

    private IllegalArgumentException refusal(int node, String reason) {
        return new IllegalArgumentException(
                "the method level cannot write " + new GraphPrinter(graph, names).brief(node)
                        + " as a difference of convex functions: " + reason + ". The method auto takes it");
    }

    /** A tape that is evaluated again only at another point. */
    private static final class SharedTape {
        private final Tape tape;
        private double @Nullable [] last;

        SharedTape(Tape tape) {
            this.tape = tape;
        }

        Tape at(double[] point) {
            if (!Arrays.equals(point, last)) {
                last = point.clone();
                tape.evaluate(point);
            }
            return tape;
        }
    }

    private record NodeFunction(SharedTape tape, int node) implements ConvexFunction<double[]> {
        @Override
        public double value(double[] point) {
            return tape.at(point).value(node);
        }

        @Override
        public double[] subgradient(double[] point) {
            double[] gradient = new double[point.length];
            if (Double.isNaN(value(point))) {
                Arrays.fill(gradient, Double.NaN);
            }
            tape.at(point).gradient(node).addTo(gradient, 1);
            return gradient;
        }
    }
}
