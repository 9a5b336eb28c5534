package org.dcbilevel.bilevel.internal.calculus;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.graph.Expansion;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Proves nodes of a reduced graph convex or concave in some columns, for every value of the others within their ranges.
 * It applies the rules of composition, which here also know norms, sums of exponentials, monomials and entropy. Where
 * they fail on a sum, it tests the matrix of the quadratic terms, and the second derivative of the terms in one column.
 * What it cannot prove may still be so.
 */
public final class Curvature {
    private static final int CONVEX = 1;
    private static final int CONCAVE = 2;
    private static final int AFFINE = CONVEX | CONCAVE;

    /** The node is not negative, and its logarithm is convex. */
    private static final int LOG_CONVEX = 4;

    private static final int NO_COLUMN = -1;
    private static final int MANY_COLUMNS = -2;

    /** The most parts of a range on which a second derivative is bounded. */
    private static final int MAX_PARTS = 200;

    private final ExpressionGraph graph;
    private final Ranges ranges;
    private final IntPredicate variable;
    private final int[] shapes;

    /** The one variable that each node depends on, if it is one. */
    private final int[] columns;

    /** For a node that is not negative, the highest root of it that is convex, or else 0. That of a sum of squares is 2. */
    private final double[] convexRoots;

    /** Likewise the lowest root that is concave, or else infinity. That of a product of two columns is 2. */
    private final double[] concaveRoots;

    /** Analyses all nodes, with the columns that pass a test as the variables. */
    public Curvature(ExpressionGraph graph, Ranges ranges, IntPredicate variable) {
        this.graph = graph;
        this.ranges = ranges;
        this.variable = variable;
        shapes = new int[graph.size()];
        columns = new int[shapes.length];
        convexRoots = new double[shapes.length];
        concaveRoots = new double[shapes.length];
        for (int n = 0; n < shapes.length; n++) {
            analyse(n, graph.node(n));
        }
    }

    /** Returns whether a node holds no variable. */
    public boolean isConstant(int node) {
        return columns[node] == NO_COLUMN;
    }

    /** Returns whether a node is a linear function of the variables plus a constant. */
    public boolean isAffine(int node) {
        return (shapes[node] & AFFINE) == AFFINE;
    }

    /** Returns whether a node times a sign is convex. */
    public boolean isConvex(int node, double sign) {
        return has(node, sign) || (graph.node(node).operands().length > 0 && hasConvexParts(node, sign));
    }

    /** Like {@link #isConvex(int, double)}, but without the slower tests of a sum's parts. */
    public boolean isConvexByRules(int node, double sign) {
        return has(node, sign);
    }

    /** Returns whether the points that meet a condition form a convex set. */
    public boolean isConvex(Condition condition) {
        Interval range = condition.range();
        return (Double.isInfinite(range.upper()) || isConvex(condition.node(), 1))
                && (Double.isInfinite(range.lower()) || isConvex(condition.node(), -1));
    }

    /** Returns whether a node is convex, and bends along every line: each variable has a term that does, or the quadratic part does. */
    public boolean isStrictlyConvex(int node, int[] variables) {
        BitSet bent = new BitSet();
        Map<Integer, Double> quadratic = new TreeMap<>();
        boolean convex = true;
        for (Map.Entry<Integer, Double> term :
                GraphCopy.summands(graph::node, node).entrySet()) {
            int n = term.getKey();
            if (graph.degree(n) <= 2) {
                quadratic.put(n, term.getValue());
            } else {
                convex &= has(n, term.getValue());
                if (columns[n] >= 0 && term.getValue() != 0 && bends(n)) {
                    bent.set(columns[n]);
                }
            }
        }
        QuadraticForm form = form(quadratic);
        QuadraticForm rest = form.withValues(
                entry -> entry.value() * (entry.row() == entry.column() && !bent.get(entry.row()) ? 1 - 1e-8 : 1));
        Arrays.stream(form.columns()).forEach(bent::set);
        return convex && rest.isConvex() && Arrays.stream(variables).allMatch(bent::get);
    }

    /** Returns whether a node is a smooth function of a fixed multiple of its column, times factors that are never 0. */
    private boolean bends(int number) {
        int[] operands = graph.node(number).operands();
        if (graph.node(number).operator() == Operator.PRODUCT) {
            int k = isConstant(operands[0]) ? 0 : 1;
            return isConstant(operands[k])
                    ? !ranges.of(operands[k]).contains(0) && bends(operands[1 - k])
                    : entropy(operands) != 0;
        }
        Univariate function = Univariate.of(graph::node, number);
        return function != null
                && function.operator() != Operator.ABS
                && GraphCopy.summands(graph::node, operands[0]).entrySet().stream()
                        .allMatch(term -> isConstant(term.getKey()) || term.getKey() == columns[number]);
    }

    /** Even times 0 a node needs some shape, which shows that its domain is convex. */
    private boolean has(int node, double sign) {
        return (shapes[node] & (sign == 0 ? AFFINE : sign > 0 ? CONVEX : CONCAVE)) != 0;
    }

    private int times(int node, double sign) {
        return (has(node, sign) ? CONVEX : 0) | (has(node, -sign) ? CONCAVE : 0);
    }

    private void analyse(int n, Node node) {
        columns[n] = node.operator() == Operator.COLUMN && variable.test(n) ? n : NO_COLUMN;
        for (int operand : node.operands()) {
            int other = columns[operand];
            columns[n] = other == NO_COLUMN || other == columns[n] ? columns[n] : isConstant(n) ? other : MANY_COLUMNS;
        }
        concaveRoots[n] = Double.POSITIVE_INFINITY;
        boolean notNegative = ranges.of(n).lower() >= 0;
        Univariate function = Univariate.of(graph::node, n);
        if (isConstant(n) && notNegative) {
            shapes[n] = AFFINE | LOG_CONVEX;
            convexRoots[n] = Double.POSITIVE_INFINITY;
            concaveRoots[n] = 0;
        } else if (isConstant(n) || node.operator() == Operator.COLUMN) {
            shapes[n] = AFFINE;
        } else if (function != null) {
            compose(n, function, node.operands()[0]);
        } else if (node.operator() == Operator.SUM) {
            sum(n, node);
        } else if (node.operator() == Operator.PRODUCT) {
            product(n, node.operands());
        } else if (node.operator() == Operator.MAX) {
            shapes[n] = shapes[node.operands()[0]] & shapes[node.operands()[1]] & ~CONCAVE;
        }
        shapes[n] |= (convexRoots[n] >= 1 || (shapes[n] & LOG_CONVEX) != 0 ? CONVEX : 0)
                | (concaveRoots[n] <= 1 + Interval.ROUNDING ? CONCAVE : 0);
        if (notNegative) {
            convexRoots[n] = Math.max(convexRoots[n], has(n, 1) ? 1 : 0);
            concaveRoots[n] = Math.min(concaveRoots[n], has(n, -1) ? 1 : Double.POSITIVE_INFINITY);
        }
    }

    private void compose(int n, Univariate function, int operand) {
        Interval range = ranges.of(operand).intersect(function.domain());
        int curvature = function.curvature(range);
        int direction = function.direction(range);
        // The domain must be convex too, so a rising convex function needs no convex operand that can leave it.
        boolean inside = function.domain().contains(ranges.of(operand)) || has(operand, -1);
        if (curvature != 0
                && (isAffine(operand) || (direction != 0 && inside && has(operand, curvature * direction)))) {
            shapes[n] = curvature > 0 ? CONVEX : CONCAVE;
        }
        double power = function.exponent();
        // Within the domain of a root or a logarithm, a concave operand is not negative.
        double concaveRoot = function.domain().lower() == 0 && has(operand, -1)
                ? Math.min(1, concaveRoots[operand])
                : concaveRoots[operand];
        if (function.operator() == Operator.LOG) {
            shapes[n] |=
                    ((shapes[operand] & LOG_CONVEX) != 0 ? CONVEX : 0) | (Double.isFinite(concaveRoot) ? CONCAVE : 0);
        } else if (power > 0) {
            boolean folded = isAffine(operand) && (power % 2 == 0 || power % 1 != 0);
            convexRoots[n] = power * Math.max(convexRoots[operand], folded ? 1 : 0);
            concaveRoots[n] = power * concaveRoot;
            shapes[n] |= shapes[operand] & LOG_CONVEX;
        } else if (power < 0 ? Double.isFinite(concaveRoot) : function.operator() == Operator.EXP && has(operand, 1)) {
            shapes[n] |= LOG_CONVEX;
        }
    }

    private void sum(int n, Node node) {
        shapes[n] = AFFINE | (node.constant() >= 0 ? LOG_CONVEX : 0);
        convexRoots[n] = node.constant() >= 0 ? Double.POSITIVE_INFINITY : 0;
        for (int k = 0; k < node.operands().length; k++) {
            int operand = node.operands()[k];
            double weight = node.weights()[k];
            shapes[n] &= times(operand, weight) | (weight >= 0 ? shapes[operand] & LOG_CONVEX : 0);
            convexRoots[n] =
                    Math.min(convexRoots[n], weight > 0 && convexRoots[operand] >= 1 ? convexRoots[operand] : 0);
        }
        if (node.operands().length == 1 && node.constant() == 0 && node.weights()[0] > 0) {
            concaveRoots[n] = concaveRoots[node.operands()[0]];
        }
        if ((shapes[n] & AFFINE) == 0 && node.degree() == 2) {
            Map<Integer, Double> terms = GraphCopy.summands(graph::node, n);
            QuadraticForm form = form(terms);
            shapes[n] |= form.isConvex() ? CONVEX : form.times(-1).isConvex() ? CONCAVE : 0;
            boolean homogeneous = node.constant() >= 0
                    && Arrays.stream(node.operands()).allMatch(terms::containsKey)
                    && terms.keySet().stream().allMatch(this::isProductOfVariables);
            convexRoots[n] = has(n, 1) && homogeneous ? 2 : convexRoots[n];
        }
    }

    private boolean isProductOfVariables(int node) {
        return graph.degree(node) == 2
                && Arrays.stream(graph.node(node).operands())
                        .allMatch(k -> columns[k] == k
                                || (graph.degree(k) == 0 && graph.node(k).constant() == 2));
    }

    private void product(int n, int[] factors) {
        shapes[n] = (shapes[factors[0]] & shapes[factors[1]] & LOG_CONVEX) | entropy(factors);
        concaveRoots[n] = concaveRoots[factors[0]] + concaveRoots[factors[1]];
        for (int k = 0; k < 2; k++) {
            int other = factors[1 - k];
            Univariate function = Univariate.of(graph::node, factors[k]);
            if (isConstant(factors[k])) {
                int sign = Univariate.sign(ranges.of(factors[k]));
                shapes[n] |= isAffine(other) ? AFFINE : sign == 0 ? 0 : times(other, sign);
                convexRoots[n] = sign > 0 ? convexRoots[other] : 0;
                return;
            }
            if (function != null && function.exponent() < 0) {
                // A square over a concave function, and its like.
                double spent = -function.exponent()
                        * concaveRoots[graph.node(factors[k]).operands()[0]];
                shapes[n] |= convexRoots[other] - spent >= 1 ? CONVEX : 0;
            }
        }
    }

    /** Returns the shape of a t log(b t), for positive numbers a and b and an affine t, or else 0. */
    private int entropy(int[] factors) {
        for (int k = 0; k < 2; k++) {
            if (graph.node(factors[k]).operator() == Operator.LOG && isAffine(factors[1 - k])) {
                int argument = graph.node(factors[k]).operands()[0];
                Node scaled = graph.node(argument);
                boolean multiple = scaled.weights().length == 1 && scaled.constant() == 0 && scaled.weights()[0] > 0;
                if ((multiple ? scaled.operands()[0] : argument) == factors[1 - k] || argument == factors[1 - k]) {
                    return CONVEX;
                }
            }
        }
        return 0;
    }

    /** Returns the part of some quadratic terms that holds only variables. One too large to expand counts as indefinite. */
    private QuadraticForm form(Map<Integer, Double> terms) {
        Expansion expansion = new Expansion(graph);
        List<QuadraticEntry> entries = new ArrayList<>();
        for (Map.Entry<Integer, Double> term : terms.entrySet()) {
            if (!isAffine(term.getKey())) {
                if (entries.size() > Expansion.MAX_PRODUCTS) {
                    return QuadraticForm.of(List.of(new QuadraticEntry(1, 0, 1)));
                }
                entries.addAll(expansion
                        .of(term.getKey())
                        .quadratic()
                        .times(term.getValue())
                        .entries());
            }
        }
        return QuadraticForm.of(entries).filter(entry -> variable.test(entry.row()) && variable.test(entry.column()));
    }

    /** Tries the squares of single columns first with the other quadratic terms, and then with the column's other terms. */
    private boolean hasConvexParts(int node, double sign) {
        Map<Integer, Double> terms = GraphCopy.summands(graph::node, node);
        terms.replaceAll((n, weight) -> sign * weight);
        return Stream.<IntPredicate>of(n -> graph.degree(n) == 2, n -> graph.degree(n) == 2 && columns[n] < 0)
                .anyMatch(isQuadratic -> {
                    Map<Integer, Double> quadratic = new TreeMap<>();
                    Map<Integer, Map<Integer, Double>> byColumn = new TreeMap<>();
                    terms.forEach((n, weight) -> (isQuadratic.test(n)
                                    ? quadratic
                                    : byColumn.computeIfAbsent(columns[n], any -> new TreeMap<>()))
                            .put(n, weight));
                    return byColumn.entrySet().stream()
                                    .allMatch(part -> eachIsConvex(part.getValue())
                                            || (part.getKey() >= 0 && bendsUp(part.getKey(), part.getValue())))
                            && (eachIsConvex(quadratic) || form(quadratic).isConvex());
                });
    }

    private boolean eachIsConvex(Map<Integer, Double> terms) {
        return terms.entrySet().stream().allMatch(term -> has(term.getKey(), term.getValue()));
    }

    /** Shows by intervals that the second derivative of some terms in one column is nowhere negative. */
    private boolean bendsUp(int column, Map<Integer, Double> terms) {
        int[] below = GraphCopy.below(
                graph::node, terms.keySet().stream().mapToInt(Integer::intValue).toArray());
        for (int n : below) {
            Operator operator = graph.node(n).operator();
            Univariate function = Univariate.of(graph::node, n);
            boolean smooth = function == null
                    ? operator != Operator.MAX && operator != Operator.POWER
                    : operator != Operator.ABS
                            && hasNoGap(function, graph.node(n).operands()[0]);
            if (!smooth && !isConstant(n)) {
                return false;
            }
        }
        int[] held = Arrays.stream(below)
                .filter(n -> graph.node(n).operator() == Operator.COLUMN)
                .toArray();
        GraphBuilder builder = new GraphBuilder(held.length);
        GraphCopy copy = new GraphCopy(graph::node, builder, j -> Arrays.binarySearch(held, j));
        Map<Integer, Double> copies = new TreeMap<>();
        terms.forEach((n, weight) -> copies.merge(copy.of(n), weight, Double::sum));
        int own = Arrays.binarySearch(held, column);
        Derivatives derivatives = new Derivatives(builder, j -> j == own, kink -> kink);
        int zero = builder.constant(0);
        int slope = derivatives.of(GraphCopy.sum(builder, copies)).getOrDefault(own, zero);
        int bend = derivatives.of(slope).getOrDefault(own, zero);
        ExpressionGraph small = builder.build();
        Interval[] box = Arrays.stream(held).mapToObj(ranges::of).toArray(Interval[]::new);
        Deque<Interval> parts = new ArrayDeque<>(List.of(box[own]));
        for (int count = 0; count < MAX_PARTS && !parts.isEmpty(); count++) {
            box[own] = parts.remove();
            Interval range = new Ranges(small, box, new BitSet()).of(bend);
            if (range.upper() < 0) {
                return false;
            }
            if (range.lower() < 0) {
                parts.add(new Interval(box[own].lower(), box[own].middle()));
                parts.add(new Interval(box[own].middle(), box[own].upper()));
            }
        }
        return parts.isEmpty();
    }

    /** Returns whether a function is smooth on one unbroken stretch of the column, and has no value elsewhere. */
    private boolean hasNoGap(Univariate function, int operand) {
        Interval range = ranges.of(operand);
        return function.domain().lower() == 0
                ? isAffine(operand) || range.lower() > 0
                : !function.hasPole() || !range.contains(0) || (isAffine(operand) && !range.changesSign());
    }
}
