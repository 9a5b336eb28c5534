package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.Derivatives;
import org.dcbilevel.bilevel.internal.calculus.Domains;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.lp.Sense;

/** A model on a reduced graph, with its followers in blocks. Columns and rows keep their numbers. Immutable. */
public final class NonlinearModel {
    /** How far from 0 a first guess looks. */
    private static final double NEAR = 10;

    final GraphModel stated;

    /** The leader's objective, as it is minimised, over the rows of all players and then the domains of the followers' objectives. */
    final NonlinearProgram program;

    /** A box around all points that meet those rows. */
    final Interval[] box;

    final List<NonlinearBlock> blocks = new ArrayList<>();

    /** The nodes that depend on a follower's variable or a dual. */
    final BitSet responding;

    /** Analyses a model. */
    public NonlinearModel(GraphModel stated) {
        this.stated = stated;
        List<Column> columns = stated.columns();
        Interval[] declared = columns.stream().map(NonlinearModel::rangeOf).toArray(Interval[]::new);
        BitSet integers = new BitSet();
        IntStream.range(0, declared.length)
                .filter(j -> columns.get(j).integer())
                .forEach(integers::set);
        GraphModel reduced = reduced(declared, integers);
        ExpressionGraph graph = reduced.graph();
        List<Condition> rows = new ArrayList<>();
        reduced.rows().forEach(row -> rows.add(new Condition(row.node(), new Interval(row.lower(), row.upper()))));
        Ranges ranges = new Ranges(graph, declared, integers);
        int[] objectives = reduced.objectives().stream()
                .mapToInt(GraphModel.Objective::node)
                .toArray();
        Arrays.stream(GraphCopy.below(graph::node, Arrays.copyOfRange(objectives, 1, objectives.length)))
                .filter(n -> Domains.outside(graph, n).filter(ranges::allows).isPresent())
                .forEach(n -> rows.add(new Condition(n, Interval.ALL)));
        program = new NonlinearProgram(graph, declared, integers, objectives[GraphModel.LEADER], rows, List.of());
        box = program.narrowedBox().orElse(declared);
        responding = Derivatives.dependent(
                graph::node, IntStream.range(0, graph.size()).toArray(), j -> !isChoice(j));
        Map<Integer, List<Integer>> rowsOf =
                byPlayer(stated.rows().size(), i -> stated.rows().get(i).player());
        Map<Integer, List<Integer>> columnsOf =
                byPlayer(declared.length, j -> columns.get(j).player());
        for (int player = 1; player < objectives.length; player++) {
            split(
                    player,
                    objectives[player],
                    columnsOf.getOrDefault(player, List.of()),
                    rowsOf.getOrDefault(player, List.of()));
        }
    }

    private static Interval rangeOf(Column column) {
        return column.integer()
                ? new Interval(Math.ceil(column.lower()) + 0.0, Math.floor(column.upper()))
                : new Interval(column.lower(), column.upper());
    }

    private static Map<Integer, List<Integer>> byPlayer(int count, Function<Integer, Integer> player) {
        return IntStream.range(0, count).boxed().collect(Collectors.groupingBy(player));
    }

    /** Every objective is minimised. A fixed choice becomes a number, unless a function has no value there. */
    private GraphModel reduced(Interval[] declared, BitSet integers) {
        GraphModel plain = copy(stated, j -> Double.NaN, n -> false);
        Ranges ranges = new Ranges(plain.graph(), declared, integers);
        try {
            return copy(
                    plain,
                    j -> isChoice(j) && declared[j].width() == 0 ? declared[j].lower() : Double.NaN,
                    n -> ranges.of(n).lower() > 0);
        } catch (IllegalArgumentException undefined) {
            return plain;
        }
    }

    private static GraphModel copy(GraphModel model, IntToDoubleFunction fixed, IntPredicate positive) {
        GraphBuilder builder = new GraphBuilder(model.columns().size());
        GraphCopy copy = new GraphCopy(
                        model.graph()::node,
                        builder,
                        j -> Double.isNaN(fixed.applyAsDouble(j)) ? j : builder.constant(fixed.applyAsDouble(j)))
                .knowing(positive);
        List<GraphModel.Row> rows = model.rows().stream()
                .map(row -> new GraphModel.Row(row.name(), row.player(), copy.of(row.node()), row.lower(), row.upper()))
                .toList();
        List<GraphModel.Objective> objectives = model.objectives().stream()
                .map(each -> new GraphModel.Objective(
                        each.name(),
                        Sense.MINIMIZE,
                        builder.affine(0, each.sense().sign(), copy.of(each.node()))))
                .toList();
        return new GraphModel(builder.build(), model.columns(), rows, objectives);
    }

    /** Adds the parts of a follower that share no variable of its own. Terms that it cannot change are left out. */
    private void split(int player, int objective, List<Integer> columns, List<Integer> rows) {
        ExpressionGraph graph = program.graph();
        Map<Integer, Double> terms = GraphCopy.summands(graph::node, objective);
        int[] order = GraphCopy.below(
                graph::node,
                Stream.of(
                                terms.keySet().stream(),
                                columns.stream(),
                                rows.stream().map(this::nodeOf))
                        .flatMapToInt(nodes -> nodes.mapToInt(Integer::intValue))
                        .toArray());
        BitSet own = Derivatives.dependent(
                graph::node, order, j -> stated.columns().get(j).player() == player);
        DisjointSets sets = new DisjointSets(order.length);
        for (int k = 0; k < order.length; k++) {
            for (int operand : graph.node(order[k]).operands()) {
                if (own.get(operand)) {
                    sets.join(k, Arrays.binarySearch(order, operand));
                }
            }
        }
        Function<Integer, Integer> part = n -> own.get(n) ? sets.find(Arrays.binarySearch(order, n)) : -1;
        Map<Integer, List<Integer>> termsOf =
                terms.keySet().stream().filter(own::get).collect(Collectors.groupingBy(part));
        Map<Integer, List<Integer>> rowsOf = rows.stream().collect(Collectors.groupingBy(part.compose(this::nodeOf)));
        Map<Integer, List<Integer>> columnsOf = new TreeMap<>(columns.stream().collect(Collectors.groupingBy(part)));
        rowsOf.keySet().forEach(key -> columnsOf.putIfAbsent(key, List.of()));
        columnsOf.forEach((key, members) -> {
            Map<Integer, Double> cost = new TreeMap<>();
            termsOf.getOrDefault(key, List.of()).forEach(n -> cost.put(n, terms.getOrDefault(n, 0.0)));
            blocks.add(new NonlinearBlock(player, program, box, members, cost, rowsOf.getOrDefault(key, List.of())));
        });
    }

    private int nodeOf(int row) {
        return program.rows().get(row).node();
    }

    /** Returns whether the leader sets a column. */
    boolean isChoice(int column) {
        Column stated = this.stated.columns().get(column);
        return stated.player() == GraphModel.LEADER && !stated.isDual();
    }

    /** Returns the leader's columns that can move. */
    int[] choices() {
        return IntStream.range(0, box.length)
                .filter(j -> isChoice(j) && box[j].width() > 0)
                .toArray();
    }

    /** Returns the number of columns and rows. */
    int lines() {
        return box.length + program.rows().size();
    }

    /** Returns a point in the middle of the ranges, or of their parts near 0 if they are wide. */
    public double[] middle() {
        return program.rounded(Arrays.stream(box)
                .mapToDouble(range -> range.intersect(new Interval(range.clamp(0) - NEAR, range.clamp(0) + NEAR))
                        .middle())
                .toArray());
    }

    /** Returns whether the leader uses a dual. */
    public boolean hasDuals() {
        return stated.columns().stream().anyMatch(Column::isDual);
    }

    /** Returns whether a follower sees another's variables. */
    public boolean isGame() {
        return blocks.stream()
                .anyMatch(block -> Arrays.stream(block.columns).skip(block.own).anyMatch(j -> !isChoice(j)));
    }

    /** Returns whether each follower is proved convex in its own variables, but for their being whole. */
    public boolean hasConvexFollowers() {
        return blocks.stream().allMatch(block -> block.convex);
    }

    /** Returns whether there is no follower, and the leader's problem is proved convex and continuous. */
    public boolean isConvex() {
        return blocks.isEmpty()
                && program.integers().isEmpty()
                && program.isConvex(
                        new Curvature(program.graph(), program.withBox(box).ranges(), j -> true));
    }

    /** Returns the first column that the leader cares about and whose response may not be the only one, by name. */
    public Optional<String> firstTie() {
        boolean game = isGame();
        BitSet tied = new BitSet();
        IntStream.range(0, box.length).filter(j -> !isChoice(j)).forEach(tied::set);
        blocks.stream()
                .filter(block -> !game && block.hasOneReply())
                .forEach(block -> Arrays.stream(block.columns).limit(block.own).forEach(tied::clear));
        return Arrays.stream(GraphCopy.below(
                        program.graph()::node,
                        program.with(program.objective(), leaderRows()).roots()))
                .filter(tied::get)
                .mapToObj(j -> stated.columns().get(j).name())
                .findFirst();
    }

    /** Returns whether a row holds a follower's variable or a dual. */
    public boolean holdsResponse(int row) {
        return responding.get(nodeOf(row));
    }

    /** Returns the values at a point. */
    public Tape tapeAt(double[] point) {
        return program.tape().evaluate(point);
    }

    /** Returns whether a row holds at those. */
    public boolean holds(int row, Tape tape) {
        return program.rows().get(row).holds(tape, Condition.ERROR);
    }

    /** Returns the rows that no response takes care of. */
    List<Condition> leaderRows() {
        return IntStream.range(0, stated.rows().size())
                .filter(i -> stated.rows().get(i).player() == GraphModel.LEADER || !responding.get(nodeOf(i)))
                .mapToObj(program.rows()::get)
                .toList();
    }

    /** Returns the names of the variables without a finite range: those in a nonlinear term, if there are any. */
    public List<String> endlessVariables() {
        ExpressionGraph graph = program.graph();
        BitSet curved = new BitSet();
        int[] terms = IntStream.range(box.length, graph.size())
                .filter(n -> graph.node(n).operator() != Operator.SUM)
                .toArray();
        Arrays.stream(GraphCopy.below(graph::node, terms)).forEach(curved::set);
        int[] endless =
                IntStream.range(0, box.length).filter(j -> !box[j].isFinite()).toArray();
        boolean any = Arrays.stream(endless).anyMatch(curved::get);
        return Arrays.stream(endless)
                .filter(j -> !any || curved.get(j))
                .mapToObj(j -> stated.columns().get(j).name())
                .toList();
    }

    /**
     * Refuses the dual of a row whose follower has no multipliers that are rates.
     *
     * @throws IllegalArgumentException with the reason
     */
    public void requireDuals() {
        for (Column column : stated.columns()) {
            for (NonlinearBlock block : column.isDual() ? blocks : List.<NonlinearBlock>of()) {
                boolean whole = !block.program.integers().get(0, block.own).isEmpty();
                if ((whole || !block.convex) && Arrays.binarySearch(block.rows, column.dualOf()) >= 0) {
                    throw new IllegalArgumentException(column.name() + " cannot be combined with "
                            + (whole
                                    ? "an integer variable of "
                                    : "a problem that is not proved convex, as is that of ")
                            + stated.describe(block.player));
                }
            }
        }
    }
}
