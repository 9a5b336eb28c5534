package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Derivatives;
import org.dcbilevel.bilevel.internal.calculus.Domains;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.Expansion;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;

/**
 * A block's reply as a function of its parameters. Each binding row in turn is solved for one variable, as a formula, which
 * then stands for that variable everywhere. The other variables keep their values.
 */
final class MovingReply {
    /** A row binds if it is this near to a side, for its size. */
    static final double BINDING = 1e-9;

    /** A variable that a row holds with a constant factor is preferred by this much. */
    private static final double LINEAR_BONUS = 100;

    private final NonlinearBlock block;
    private final double[] point;
    private final GraphBuilder builder;
    private int objective;

    /** The block's rows, and after them the edges of domains and the conditions under which the formulas hold. */
    private List<Condition> rows;

    private final BitSet solved = new BitSet();
    private Tape tape;

    MovingReply(NonlinearBlock block, double[] point) {
        this.block = block;
        this.point = point;
        ExpressionGraph graph = block.program.graph();
        builder = new GraphBuilder(graph);
        objective = block.program.objective();
        rows = new ArrayList<>(block.program.rows());
        for (int n : GraphCopy.below(graph::node, block.program.roots())) {
            if (Domains.hasEdge(graph, n) && Univariate.of(graph::node, n) != null) {
                rows.add(new Condition(graph.node(n).operands()[0], Interval.NOT_NEGATIVE));
            }
        }
        tape = evaluate();
        List<Integer> binding = IntStream.range(0, rows.size())
                .filter(this::binds)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(
                                i -> rows.get(i).range().width() > 0)
                        .thenComparing(i -> !holdsParameter(i)))
                .toList();
        for (int i : binding) {
            if (i < block.rows.length || holdsParameter(i)) {
                solve(i);
            }
        }
    }

    private Tape evaluate() {
        int[] variables = IntStream.range(0, block.own).toArray();
        return new Tape(builder.build(), Condition.nodes(rows), variables, block.program.integers()).evaluate(point);
    }

    private double nearestSide(int row) {
        Interval range = rows.get(row).range();
        double value = tape.value(rows.get(row).node());
        return value - range.lower() < range.upper() - value ? range.lower() : range.upper();
    }

    private boolean binds(int row) {
        int node = rows.get(row).node();
        return Math.abs(tape.value(node) - nearestSide(row)) <= BINDING * tape.size(node);
    }

    /** Returns whether a row, as far as it is rewritten, depends on a parameter. */
    boolean holdsParameter(int row) {
        return holds(rows.get(row).node(), k -> k >= block.own);
    }

    private boolean holds(int node, IntPredicate column) {
        return Arrays.stream(GraphCopy.below(builder::node, node)).anyMatch(n -> n < point.length && column.test(n));
    }

    /** Returns the block's inequalities that bind, could not be solved, and need slack. */
    List<Integer> stuckRows() {
        return IntStream.range(0, block.rows.length)
                .filter(i -> !solved.get(i) && binds(i) && rows.get(i).range().width() > 0)
                .filter(i -> holds(block.program.rows().get(i).node(), block::isContinuous))
                .filter(i -> holdsParameter(i) || !block.linearRows.get(i))
                .boxed()
                .toList();
    }

    private void solve(int row) {
        int node = rows.get(row).node();
        int side = builder.constant(nearestSide(row));
        Map<Integer, Integer> slopes = new Derivatives(builder, block::isContinuous, kink -> kink).of(node);
        double[] gradient = new double[block.own];
        tape.gradient(node).addTo(gradient, 1);
        Map<Integer, Double> merits = new TreeMap<>();
        slopes.forEach((k, slope) -> {
            Interval range = block.program.box()[k];
            double room =
                    Math.min(1 + Math.abs(point[k]), Math.min(point[k] - range.lower(), range.upper() - point[k]));
            double reach = Math.abs(gradient[k])
                    * (rows.get(row).range().width() == 0 ? Math.max(room, Tape.LEAST_SIZE) : room);
            if (reach > 1e3 * BINDING * tape.size(node)) {
                merits.put(k, reach * (builder.node(slope).operator() == Operator.CONSTANT ? LINEAR_BONUS : 1));
            }
        });
        solved.set(
                row,
                merits.keySet().stream()
                        .sorted(Comparator.comparingDouble(k -> -merits.getOrDefault(k, 0.0)))
                        .anyMatch(k -> eliminate(k, node, side)));
    }

    /** Replaces a variable by the formula that keeps a node at a side, and returns whether there is one. */
    private boolean eliminate(int variable, int node, int side) {
        List<Condition> more = new ArrayList<>();
        try {
            int formula = isolate(variable, node, side, more);
            if (formula < 0) {
                return false;
            }
            more.add(new Condition(formula, block.program.box()[variable]));
            GraphCopy copy = new GraphCopy(builder::node, builder, j -> j == variable ? formula : j).with(node, side);
            more.addAll(0, rows.stream().map(copy::of).toList());
            objective = copy.of(objective);
        } catch (IllegalArgumentException undefined) {
            return false;
        }
        rows = more;
        tape = evaluate();
        return true;
    }

    /** Returns the formula for a variable at which a node equals a target, or -1. It holds under the conditions that it adds. */
    private int isolate(int variable, int root, int side, List<Condition> conditions) {
        int target = side;
        for (int n = root; n != variable; ) {
            int slope = new Derivatives(builder, j -> j == variable, kink -> kink)
                    .of(n)
                    .getOrDefault(variable, n);
            if (!holds(slope, j -> j == variable)) {
                int here = builder.constant(point[variable]);
                int rest = new GraphCopy(builder::node, builder, j -> j == variable ? here : j).of(n);
                return builder.affine(point[variable], 1, over(builder.sum(1, target, -1, rest), slope));
            }
            Node node = builder.node(n);
            int[] inner = IntStream.range(0, node.operands().length)
                    .filter(k -> holds(node.operands()[k], j -> j == variable))
                    .toArray();
            target = inner.length == 1 ? invert(n, inner[0], target, conditions) : -1;
            if (target < 0) {
                return -1;
            }
            n = node.operands()[inner[0]];
        }
        return target;
    }

    /** Returns the value of an operand, near its own, at which a node equals a target, or -1. */
    private int invert(int number, int k, int target, List<Condition> conditions) {
        Node node = builder.node(number);
        int operand = node.operands()[k];
        Univariate function = Univariate.of(builder::node, number);
        if (node.operator() == Operator.SUM && node.weights()[k] != 0) {
            double[] others = node.weights().clone();
            int[] operands = node.operands().clone();
            operands[k] = builder.constant(0);
            return builder.sum(1 / others[k], target, -1 / others[k], builder.sum(node.constant(), operands, others));
        }
        if (node.operator() == Operator.PRODUCT) {
            return over(target, node.operands()[1 - k]);
        }
        if (node.operator() == Operator.EXP || node.operator() == Operator.LOG) {
            return builder.apply(node.operator() == Operator.EXP ? Operator.LOG : Operator.EXP, target);
        }
        if (function == null || node.operator() == Operator.SIN || node.operator() == Operator.COS) {
            return -1;
        }
        int size = builder.affine(0, tape.value(number) < 0 ? -1 : 1, target);
        conditions.add(new Condition(size, Interval.NOT_NEGATIVE));
        int root = node.operator() == Operator.ABS ? size : builder.power(size, 1 / function.exponent());
        return builder.affine(0, tape.value(operand) < 0 ? -1 : 1, root);
    }

    private int over(int dividend, int divisor) {
        return builder.apply(Operator.PRODUCT, dividend, builder.power(divisor, -1));
    }

    /**
     * Returns the reply's cost in the parameters alone as the objective, with the ways in which it can fail as the rows. There is
     * none if the reply is not surely feasible in what the parameters do not touch.
     */
    Optional<NonlinearProgram> fixed() {
        GraphBuilder small = new GraphBuilder(point.length);
        GraphCopy copy = new GraphCopy(builder::node, small, k -> k < block.own ? small.constant(point[k]) : k);
        Set<Integer> given = new HashSet<>();
        int level;
        List<Condition> stated;
        try {
            level = copy.of(objective);
            stated = rows.stream().map(copy::of).toList();
            int[] below = GraphCopy.below(builder::node, block.program.roots());
            BitSet moving = Derivatives.dependent(builder::node, below, k -> k < block.own);
            Arrays.stream(below).filter(n -> !moving.get(n)).forEach(n -> given.add(copy.of(n)));
        } catch (IllegalArgumentException undefined) {
            return Optional.empty();
        }
        ExpressionGraph graph = small.build();
        Expansion expansion = new Expansion(graph);
        Set<Condition> failures = new LinkedHashSet<>();
        for (int i = 0; i < stated.size(); i++) {
            int node = stated.get(i).node();
            if (graph.degree(node) == 1) {
                Expansion.Polynomial flat = expansion.of(node);
                node = small.sum(flat.constant(), flat.columns(), flat.coefficients());
            }
            if (small.node(node).operator() != Operator.CONSTANT) {
                addFailures(small, node, stated.get(i).range(), failures);
            } else if (!solved.get(i) && !isMet(i, small.node(node).constant())) {
                return Optional.empty();
            }
        }
        int[] roots = IntStream.concat(IntStream.of(level), Arrays.stream(Condition.nodes(stated)))
                .toArray();
        for (int n : GraphCopy.below(graph::node, roots)) {
            Domains.outside(graph, n).filter(any -> !given.contains(n)).ifPresent(failures::add);
        }
        NonlinearProgram reply = new NonlinearProgram(
                small.build(), block.program.box(), block.program.integers(), level, List.of(), List.of());
        Ranges ranges = reply.ranges();
        return Optional.of(
                reply.with(level, failures.stream().filter(ranges::allows).toList()));
    }

    /** A nonlinear row that is missed by rounding may be met only far away, or not at all. */
    private boolean isMet(int row, double value) {
        Interval range = rows.get(row).range();
        double size = tape.size(rows.get(row).node());
        return (row >= block.rows.length || block.linearRows.get(row))
                ? Condition.holds(range, value, size, BlockSolver.TIE)
                : range.distance(value) == 0 && Math.abs(value - nearestSide(row)) > BlockSolver.TIE * size;
    }

    /** Where all parameters are whole, a row that is broken is broken by some margin. */
    private void addFailures(GraphBuilder small, int node, Interval range, Set<Condition> failures) {
        int[] below = GraphCopy.below(small::node, node);
        boolean discrete = Arrays.stream(below)
                .allMatch(n -> n >= point.length || block.program.integers().get(n));
        Node sum = small.node(node);
        boolean whole = discrete
                && sum.degree() == 1
                && Arrays.stream(sum.operands()).allMatch(n -> n < point.length)
                && Arrays.stream(sum.weights()).allMatch(Numbers::isWhole);
        for (int sign = -1; sign <= 1; sign += 2) {
            double side = sign > 0 ? range.upper() : -range.lower();
            double least = side + (discrete ? Tolerances.allowedError(Math.max(1, Math.abs(side))) : 0);
            least = whole ? Math.ceil(least - sign * sum.constant()) + sign * sum.constant() : least;
            if (Double.isFinite(side)) {
                Interval beyond = new Interval(least, Double.POSITIVE_INFINITY);
                failures.add(new Condition(node, sign > 0 ? beyond : beyond.negate()));
            }
        }
    }
}
