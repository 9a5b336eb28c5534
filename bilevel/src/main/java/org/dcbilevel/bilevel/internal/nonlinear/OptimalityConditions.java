package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Derivatives;
import org.dcbilevel.bilevel.internal.calculus.Domains;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Univariate;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.Disjunction;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;

/**
 * The model as one program, with conditions that every best reply meets, whether or not its follower is convex.
 *
 * <p>They are the KKT conditions where a block's rows are linear in its variables. Otherwise they are Fritz John's, which need no
 * constraint qualification: the cost's gradient gets a weight, which is 1, or 0 while some nonlinear row has a multiplier. Each
 * kink gets a column for its slope. A variable under a root that stands at 0 is excused, and so is an integer. Immutable.
 */
final class OptimalityConditions {
    /** How far the leader's multipliers may miss the conditions, relative to their size. */
    private static final double ERROR = 1e-9;

    final NonlinearProgram program;
    private final NonlinearModel model;
    private final GraphBuilder builder;
    private final Interval[] box;
    private final List<Condition> rows = new ArrayList<>();
    private final List<Disjunction> disjunctions = new ArrayList<>();

    /** The column of each row's multiplier, and the node of each variable's reduced cost. */
    private final Map<Integer, Integer> multipliers = new TreeMap<>();

    private final Map<Integer, Integer> reducedCosts = new TreeMap<>();

    /** The columns of the weights of costs, and of the slopes of kinks with the node whose sign decides them. */
    private final List<Integer> weights = new ArrayList<>();

    private final Map<Integer, Integer> kinks = new TreeMap<>();

    /** The blocks whose best replies are the only points that meet their conditions. */
    final BitSet sufficient = new BitSet();

    private int columns;

    OptimalityConditions(NonlinearModel model) {
        this.model = model;
        columns = model.box.length;
        int most = columns
                + model.blocks.stream()
                        .mapToInt(block -> 1
                                + block.rows.length
                                + (int) IntStream.range(0, block.program.graph().size())
                                        .filter(n ->
                                                isKink(block.program.graph().node(n)))
                                        .count())
                        .sum();
        box = Arrays.copyOf(model.program.box(), most);
        Arrays.fill(box, columns, most, Interval.ZERO);
        builder = new GraphBuilder(most);
        GraphCopy copy = new GraphCopy(model.program.graph()::node, builder, j -> j);
        int objective = copy.of(model.program.objective());
        model.program.rows().forEach(row -> rows.add(copy.of(row)));
        for (int b = 0; b < model.blocks.size(); b++) {
            sufficient.set(b, add(model.blocks.get(b)));
        }
        for (int j = 0; j < model.box.length; j++) {
            int row = model.stated.columns().get(j).dualOf();
            if (row != GraphModel.NO_ROW) {
                rows.add(new Condition(
                        builder.sum(1, j, -signOf(row), multipliers.getOrDefault(row, j)), Interval.ZERO));
            }
        }
        program = new NonlinearProgram(builder.build(), box, model.program.integers(), objective, rows, disjunctions);
    }

    private static boolean isKink(Node node) {
        return node.operator() == Operator.ABS || node.operator() == Operator.MAX;
    }

    /** Returns the factor that turns a row's multiplier into its dual. */
    double signOf(int row) {
        return model.stated
                .objectives()
                .get(model.stated.rows().get(row).player())
                .sense()
                .sign();
    }

    private int column(Interval range) {
        box[columns] = range;
        return columns++;
    }

    /** Adds a block's conditions, and returns whether they are sufficient. */
    private boolean add(NonlinearBlock block) {
        GraphCopy copy = new GraphCopy(block.program.graph()::node, builder, k -> block.columns[k]);
        BitSet variables = new BitSet();
        IntStream.range(0, block.own).filter(block::isContinuous).forEach(k -> variables.set(block.columns[k]));
        Map<Integer, Integer> slopes = new HashMap<>();
        Derivatives derivatives = new Derivatives(builder, variables::get, n -> slopes.computeIfAbsent(n, this::kink));
        Map<Integer, Map<Integer, Double>> terms = new TreeMap<>();
        Map<Integer, Double> norm = new TreeMap<>();
        boolean hasDual = model.stated.columns().stream()
                .anyMatch(column -> Arrays.binarySearch(block.rows, column.dualOf()) >= 0);
        for (int i = 0; i < block.rows.length; i++) {
            Condition row = copy.of(block.program.rows().get(i));
            Map<Integer, Integer> gradient = derivatives.of(row.node());
            if (gradient.isEmpty() && !hasDual) {
                continue;
            }
            Interval range = new Interval(
                    Double.isFinite(row.range().upper()) ? Double.NEGATIVE_INFINITY : 0,
                    Double.isFinite(row.range().lower()) ? Double.POSITIVE_INFINITY : 0);
            int multiplier = column(range);
            multipliers.put(block.rows[i], multiplier);
            complement(multiplier, row, List.of());
            addTerms(gradient, multiplier, -1, terms);
            if (!block.linearRows.get(i)) {
                int sign = Univariate.sign(range);
                norm.put(sign == 0 ? builder.apply(Operator.ABS, multiplier) : multiplier, sign == 0 ? 1.0 : sign);
            }
        }
        // A dual that does not exist leaves the leader without a value.
        boolean regular = norm.isEmpty() || hasDual;
        int weight = regular ? builder.constant(1) : column(new Interval(0, 1));
        if (!regular) {
            weights.add(weight);
            Condition normalised = new Condition(GraphCopy.sum(builder, norm), Interval.of(1));
            disjunctions.add(
                    0,
                    new Disjunction(List.of(
                            List.of(new Condition(weight, Interval.of(1))),
                            List.of(new Condition(weight, Interval.ZERO), normalised))));
        }
        addTerms(derivatives.of(copy.of(block.program.objective())), weight, 1, terms);
        Map<Integer, List<Condition>> edges = edges(block, copy);
        terms.forEach((j, sum) -> {
            reducedCosts.put(j, GraphCopy.sum(builder, sum));
            complement(reducedCosts.getOrDefault(j, j), new Condition(j, box[j]), edges.getOrDefault(j, List.of()));
        });
        return block.convex && !block.hasIntegers() && regular && edges.isEmpty();
    }

    private void addTerms(
            Map<Integer, Integer> gradient, int factor, double sign, Map<Integer, Map<Integer, Double>> terms) {
        gradient.forEach((j, slope) -> terms.computeIfAbsent(j, any -> new TreeMap<>())
                .merge(builder.apply(Operator.PRODUCT, factor, slope), sign, Double::sum));
    }

    /** A multiplier is 0, or has the sign of the side that binds, unless there is an excuse. */
    private void complement(int multiplier, Condition row, List<Condition> excuses) {
        if (row.range().width() == 0) {
            return;
        }
        List<List<Condition>> alternatives =
                new ArrayList<>(List.of(List.of(new Condition(multiplier, Interval.ZERO))));
        for (int side = 0; side < 2; side++) {
            double end = side == 0 ? row.range().lower() : row.range().upper();
            if (Double.isFinite(end)) {
                alternatives.add(List.of(
                        new Condition(row.node(), Interval.of(end)),
                        new Condition(multiplier, side == 0 ? Interval.NOT_NEGATIVE : Interval.NOT_POSITIVE)));
            }
        }
        excuses.forEach(excuse -> alternatives.add(List.of(excuse)));
        disjunctions.add(new Disjunction(alternatives));
    }

    private int kink(int number) {
        Node node = builder.node(number);
        boolean absolute = node.operator() == Operator.ABS;
        int lead = absolute ? node.operands()[0] : builder.sum(1, node.operands()[0], -1, node.operands()[1]);
        Interval range = new Interval(absolute ? -1 : 0, 1);
        int slope = column(range);
        kinks.put(slope, lead);
        disjunctions.add(new Disjunction(List.of(
                List.of(new Condition(lead, Interval.ZERO)),
                List.of(new Condition(lead, Interval.NOT_NEGATIVE), new Condition(slope, Interval.of(1))),
                List.of(
                        new Condition(lead, Interval.NOT_POSITIVE),
                        new Condition(slope, Interval.of(range.lower()))))));
        return slope;
    }

    /** Returns, for each variable, the ways in which it can stand on the edge of a domain that its bounds do not describe. */
    private static Map<Integer, List<Condition>> edges(NonlinearBlock block, GraphCopy copy) {
        ExpressionGraph graph = block.program.graph();
        Ranges ranges = block.program.ranges();
        Map<Integer, List<Condition>> edges = new TreeMap<>();
        for (int n : GraphCopy.below(graph::node, block.program.roots())) {
            Condition edge = Domains.outside(graph, n).filter(ranges::allows).orElse(null);
            Univariate function = Univariate.of(graph::node, n);
            if (edge != null
                    && Domains.hasEdge(graph, n)
                    && !(function != null
                            && function.exponent() > 1
                            && ranges.of(edge.node()).lower() == 0)) {
                Arrays.stream(GraphCopy.below(graph::node, n))
                        .filter(block::isContinuous)
                        .forEach(k -> edges.computeIfAbsent(block.columns[k], any -> new ArrayList<>())
                                .add(copy.of(edge)));
            }
        }
        return edges;
    }

    /** Returns a response as a point of the program. */
    double[] lift(double[] values, double[] ofRows) {
        double[] point = Arrays.copyOf(values, box.length);
        multipliers.forEach((row, column) -> point[column] = ofRows[row]);
        weights.forEach(column -> point[column] = 1);
        if (!kinks.isEmpty()) {
            Tape tape = tape().evaluate(point);
            kinks.forEach((slope, lead) -> point[slope] = new Condition(lead, Interval.ZERO).holds(tape, ERROR)
                    ? box[slope].middle()
                    : tape.value(lead) > 0 ? 1 : box[slope].lower());
        }
        return point;
    }

    private Tape tape() {
        return new Tape(program.graph(), Disjunction.nodes(disjunctions).toArray(), new int[0], program.integers());
    }

    /** Writes out the multipliers of a point of the program, if they meet all conditions with these values of the model's columns. */
    boolean adopt(double[] proposal, double[] values, double[] ofRows, double[] ofColumns) {
        double[] point = program.rounded(proposal);
        System.arraycopy(values, 0, point, 0, values.length);
        Tape tape = tape().evaluate(point);
        boolean fits = weights.stream().allMatch(column -> point[column] == 1)
                && disjunctions.stream()
                        .allMatch(each -> each.alternatives().stream()
                                .anyMatch(alternative ->
                                        alternative.stream().allMatch(condition -> condition.holds(tape, ERROR))));
        if (fits) {
            multipliers.forEach((row, column) -> ofRows[row] = point[column]);
            reducedCosts.forEach((j, node) -> ofColumns[j] =
                    box[j].width() > 0 && Math.abs(tape.value(node)) > ERROR * tape.size(node) ? tape.value(node) : 0);
        }
        return fits;
    }
}
