package org.dcbilevel.bilevel.internal.nlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Derivatives;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Tape.Gradient;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.StepProgram.Step;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Finds local minima of a program in some of its continuous columns, with the others as given. It ignores disjunctions.
 * It makes the program smooth for {@link Sqp}: a maximum or absolute value that is better small becomes a variable above its
 * operands, and the edge of each function's domain becomes a row. For one thread.
 */
public final class LocalSolver {
    private static final double PRECISION = 1e-11;
    private static final int MAX_STEPS = 150;

    /** The operand of a logarithm stays this far from 0, and starts at least this far. */
    private static final double POLE_MARGIN = 1e-14;

    private static final double START_MARGIN = 1e-9;
    private static final int DOMAIN_PASSES = 12;

    /** The relative length of the move over which a sensitivity's mixed derivatives are taken. */
    private static final double DIFFERENCE = 1e-6;

    private static final int WANTED_SMALL = 1;
    private static final int WANTED_LARGE = 2;

    private final NonlinearProgram program;
    private final ExpressionGraph graph;

    /** The free columns, and after them the nodes that became variables. */
    private final int[] variables;

    private final int columnCount;
    private final Interval[] bounds;
    private final List<Row> rows = new ArrayList<>();
    private final List<Integer> edges = new ArrayList<>();
    private final int[] roots;
    private final Tape tape;
    private final Tape plain;
    private final Sqp sqp;
    private double[] columns = {};
    private @Nullable LocalOptimum last;
    private boolean hasExactFactors;

    /** A node, plus a multiple of another, within a range. */
    private record Row(int node, double weight, int other, Interval range) {
        static Row of(int node, Interval range) {
            return new Row(node, 0, node, range);
        }
    }

    /** Takes the program, and which columns may move. */
    public LocalSolver(NonlinearProgram program, IntPredicate free) {
        this.program = program;
        graph = program.graph();
        Interval[] box = program.box().clone();
        int[] order = GraphCopy.below(graph::node, program.roots());
        IntPredicate moves = j -> free.test(j) && !program.integers().get(j) && box[j].width() > 0;
        BitSet moving = Derivatives.dependent(graph::node, order, moves);
        int[] own = moving.get(0, box.length).stream().toArray();
        columnCount = own.length;
        program.rows().forEach(row -> rows.add(Row.of(row.node(), row.range())));
        int[] lifted = moving.stream().anyMatch(n -> graph.degree(n) == ExpressionGraph.NO_POLYNOMIAL)
                ? smooth(moving, box)
                : new int[0];
        variables = IntStream.concat(Arrays.stream(own), Arrays.stream(lifted)).toArray();
        bounds = Arrays.stream(variables)
                .mapToObj(n -> n < box.length ? box[n] : Interval.ALL)
                .toArray(Interval[]::new);
        roots = IntStream.concat(
                        rows.stream().flatMapToInt(row -> IntStream.of(row.node, row.other)),
                        IntStream.of(program.objective()))
                .toArray();
        tape = new Tape(graph, roots, variables, program.integers());
        plain = lifted.length == 0 ? tape : new Tape(graph, roots, own, program.integers());
        IntPredicate linear = n -> graph.degree(n) <= 1 || !moving.get(n) || Arrays.binarySearch(lifted, n) >= 0;
        boolean linearRows = rows.stream()
                .flatMap(row -> Stream.of(row.node, row.other))
                .allMatch(n -> linear.test(n)
                        || GraphCopy.summands(graph::node, n).keySet().stream().allMatch(linear::test));
        sqp = new Sqp(new Smooth(), linearRows, PRECISION, MAX_STEPS);
    }

    /** Adds the rows for domains and kinks, and returns the nodes that become variables. */
    private int[] smooth(BitSet moving, Interval[] box) {
        Ranges ranges = program.ranges();
        int[] wanted = new int[graph.size()];
        wanted[program.objective()] = WANTED_SMALL;
        for (Condition row : program.rows()) {
            wanted[row.node()] |= (Double.isFinite(row.range().upper()) ? WANTED_SMALL : 0)
                    | (Double.isFinite(row.range().lower()) ? WANTED_LARGE : 0);
        }
        BitSet lifted = new BitSet();
        for (int n = moving.length() - 1; n >= box.length; n = moving.previousSetBit(n - 1)) {
            Node node = graph.node(n);
            int[] operands = node.operands();
            Univariate function = Univariate.of(graph::node, n);
            Interval first = ranges.of(operands[0]);
            for (int k = 0; k < operands.length; k++) {
                double direction = function != null
                        ? function.direction(first)
                        : switch (node.operator()) {
                            case SUM -> node.weights()[k];
                            case PRODUCT -> Univariate.sign(ranges.of(operands[1 - k]));
                            default -> node.operator() == Operator.MAX ? 1 : 0;
                        };
                int mirrored = wanted[n] / 2 + wanted[n] % 2 * 2;
                wanted[operands[k]] |= (direction >= 0 ? wanted[n] : 0) | (direction <= 0 ? mirrored : 0);
            }
            boolean absolute = node.operator() == Operator.ABS;
            if (wanted[n] == WANTED_SMALL && (absolute || node.operator() == Operator.MAX)) {
                lifted.set(n);
                rows.add(new Row(n, -1, operands[0], Interval.NOT_NEGATIVE));
                rows.add(new Row(n, absolute ? 1 : -1, operands[absolute ? 0 : 1], Interval.NOT_NEGATIVE));
            } else if (function != null && function.endsAtZero(first)) {
                addEdge(operands[0], function.hasPole() ? POLE_MARGIN : 0, first, box);
                wanted[operands[0]] |= first.lower() < 0 ? WANTED_LARGE : 0;
            }
        }
        return lifted.stream().toArray();
    }

    private void addEdge(int operand, double margin, Interval range, Interval[] box) {
        edges.add(operand);
        Interval inside = new Interval(margin, Double.POSITIVE_INFINITY);
        if (operand < box.length && box[operand].upper() > margin) {
            box[operand] = box[operand].intersect(inside);
        } else if (range.lower() < margin) {
            rows.add(Row.of(operand, inside));
        }
    }

    /** Descends from a value for each column. There is no result if no point near it lies in all domains. */
    public Optional<LocalOptimum> from(double[] start, Budget budget) {
        columns = start.clone();
        enterDomain();
        double[] point = Arrays.stream(variables)
                .mapToDouble(n -> n < columns.length ? columns[n] : plain.value(n))
                .toArray();
        last = sqp.from(point, budget).orElse(null);
        hasExactFactors = false;
        return Optional.ofNullable(last).map(this::inColumns);
    }

    private LocalOptimum inColumns(LocalOptimum found) {
        double[] point = columns.clone();
        double[] reducedCosts = new double[point.length];
        for (int k = 0; k < columnCount; k++) {
            point[variables[k]] = found.point()[k] + 0.0;
            reducedCosts[variables[k]] = found.reducedCosts()[k];
        }
        Tape exact = plain.evaluate(point);
        double objective = exact.value(program.objective());
        boolean feasible = found.feasible()
                && Double.isFinite(objective)
                && program.rows().stream().allMatch(row -> row.holds(exact, 2 * Condition.ERROR));
        return new LocalOptimum(
                point,
                objective,
                exact.size(program.objective()),
                Arrays.copyOf(found.multipliers(), program.rows().size()),
                reducedCosts,
                feasible,
                feasible && found.critical());
    }

    /** Pushes each operand that is on or past the edge of a domain along its gradient. An overflow draws all towards 0. */
    private void enterDomain() {
        double[] move = new double[columnCount];
        for (int pass = 0; pass <= DOMAIN_PASSES; pass++) {
            for (int k = 0; k < columnCount; k++) {
                double value = columns[variables[k]] + move[k];
                columns[variables[k]] = bounds[k].clamp(Double.isFinite(value) ? value : 0);
            }
            plain.evaluate(columns);
            boolean defined = Arrays.stream(roots).allMatch(n -> Double.isFinite(plain.value(n)));
            int[] outside = edges.stream()
                    .mapToInt(Integer::intValue)
                    .filter(n -> plain.value(n) < START_MARGIN / 2)
                    .toArray();
            if (defined && (outside.length == 0 || pass > 0)) {
                return;
            }
            Arrays.fill(move, 0);
            for (int operand : outside) {
                push(operand, defined ? START_MARGIN : Math.scalb(0.1, -2 * pass), move);
            }
            if (!defined && Arrays.stream(move).allMatch(part -> part == 0)) {
                Arrays.setAll(
                        move,
                        k -> (bounds[k].intersect(new Interval(-1, 1.2 + k % 3)).middle() - columns[variables[k]])
                                * 0.7);
            }
        }
    }

    private void push(int operand, double target, double[] move) {
        Gradient gradient = plain.gradient(operand);
        double[] open = gradient.values().clone();
        for (int k = 0; k < open.length; k++) {
            Interval range = bounds[gradient.places()[k]];
            open[k] = columns[variables[gradient.places()[k]]] == (open[k] > 0 ? range.upper() : range.lower())
                    ? 0
                    : open[k];
        }
        double square = Arrays.stream(open).map(slope -> slope * slope).sum();
        double missing = target - plain.value(operand) - gradient.dot(move);
        if (square > 0 && missing > 0) {
            new Gradient(gradient.places(), open).addTo(move, missing / square);
        }
    }

    /**
     * Returns the derivative, by each column that is given, of a linear function of the last solution. That takes one more
     * solve of the last QP (the adjoint method), and a difference of the Lagrangian's gradient along its answer.
     */
    public double[] sensitivity(double[] function, Budget budget) {
        LocalOptimum at = Objects.requireNonNull(last);
        double[] term = Arrays.stream(variables)
                .mapToDouble(n -> n < columns.length ? function[n] : 0)
                .toArray();
        tape.evaluate(columns, at.point());
        Step move = sqp.sensitivity(at, term, !hasExactFactors, budget);
        hasExactFactors = true;
        double[] derivatives = new double[columns.length];
        if (move == null) {
            return derivatives;
        }
        double length = IntStream.range(0, term.length)
                .mapToDouble(k -> Math.abs(move.direction()[k]) / (Math.abs(at.point()[k]) + DIFFERENCE))
                .max()
                .orElse(0);
        double share = length > DIFFERENCE ? DIFFERENCE / length : 1;
        for (int side = -1; side <= 1; side += 2) {
            double by = side * share;
            double[] point = new double[term.length];
            Arrays.setAll(point, k -> at.point()[k] + by * move.direction()[k]);
            double[] multipliers = new double[rows.size()];
            Arrays.setAll(multipliers, i -> at.multipliers()[i] + by * move.multipliers()[i]);
            double[] adjoints = tape.evaluate(columns, point).adjoints(roots, weights(multipliers));
            Arrays.setAll(derivatives, j -> derivatives[j] + adjoints[j] / (2 * by));
        }
        return derivatives;
    }

    /** Returns the weight of each root in the Lagrangian. */
    private double[] weights(double[] multipliers) {
        double[] weights = new double[roots.length];
        for (int i = 0; i < rows.size(); i++) {
            weights[2 * i] = -multipliers[i];
            weights[2 * i + 1] = -multipliers[i] * rows.get(i).weight;
        }
        weights[roots.length - 1] = 1;
        return weights;
    }

    private final class Smooth implements SmoothProblem {
        private final Interval[] sides = rows.stream().map(Row::range).toArray(Interval[]::new);

        @Override
        public Interval[] bounds() {
            return bounds;
        }

        @Override
        public Interval[] sides() {
            return sides;
        }

        @Override
        public @Nullable Sample at(double[] point) {
            tape.evaluate(columns, point);
            Sample sample = new Sample(new double[sides.length + 1], new double[sides.length + 1]);
            for (int i = 0; i <= sides.length; i++) {
                Row row = i < sides.length ? rows.get(i) : Row.of(program.objective(), Interval.ALL);
                sample.values()[i] = tape.value(row.node) + row.weight * tape.value(row.other);
                sample.sizes()[i] = tape.size(row.node) + (row.weight == 0 ? 0 : tape.size(row.other));
                if (!Double.isFinite(sample.values()[i])) {
                    return null;
                }
            }
            return sample;
        }

        @Override
        public Slopes slopes() {
            double[] adjoints = tape.adjoints(new int[] {program.objective()}, new double[] {1});
            Slopes slopes = new Slopes(new double[variables.length], new Gradient[sides.length]);
            Arrays.setAll(slopes.objective(), k -> adjoints[variables[k]]);
            Arrays.setAll(slopes.rows(), i -> gradient(rows.get(i)));
            return slopes;
        }

        /** A node that became a variable comes after all that its operands hold, so the places stay in order. */
        private Gradient gradient(Row row) {
            Gradient own = tape.gradient(row.node);
            if (row.weight == 0) {
                return own;
            }
            Gradient other = tape.gradient(row.other);
            int count = other.places().length;
            Gradient sum = new Gradient(Arrays.copyOf(other.places(), count + 1), new double[count + 1]);
            Arrays.setAll(sum.values(), k -> k < count ? row.weight * other.values()[k] : 1);
            sum.places()[count] = own.places()[0];
            return sum;
        }

        @Override
        public QuadraticForm hessian(double[] multipliers) {
            return tape.hessian(roots, weights(multipliers));
        }
    }
}
