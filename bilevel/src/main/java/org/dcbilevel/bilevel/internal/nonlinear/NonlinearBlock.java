package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;

/**
 * A part of a follower's problem that shares none of its variables with another part, on a graph of its own. Its first columns are
 * its variables, and the others are the <em>parameters</em> that other players set. Immutable.
 */
final class NonlinearBlock {
    final int player;

    /** The model's column for each of its own, and how many are variables. */
    final int[] columns;

    final int own;

    /** The model's row for each of its own, in increasing order. */
    final int[] rows;

    final NonlinearProgram program;

    /** Whether it is proved convex in its variables for all parameters. */
    final boolean convex;

    /** The rows that are linear in the variables. */
    final BitSet linearRows = new BitSet();

    /** A box around the points that meet the rows. */
    final Interval[] box;

    private final Curvature curvature;

    NonlinearBlock(
            int player,
            NonlinearProgram model,
            Interval[] parameters,
            List<Integer> variables,
            Map<Integer, Double> cost,
            List<Integer> rowNumbers) {
        this.player = player;
        own = variables.size();
        rows = rowNumbers.stream().mapToInt(Integer::intValue).toArray();
        int[] roots = IntStream.concat(
                        cost.keySet().stream().mapToInt(Integer::intValue),
                        Arrays.stream(rows).map(i -> model.rows().get(i).node()))
                .toArray();
        Map<Integer, Integer> places = new LinkedHashMap<>();
        Stream.concat(
                        variables.stream(),
                        Arrays.stream(GraphCopy.below(model.graph()::node, roots))
                                .boxed())
                .filter(n -> n < parameters.length)
                .forEachOrdered(j -> places.putIfAbsent(j, places.size()));
        columns = places.keySet().stream().mapToInt(Integer::intValue).toArray();
        GraphBuilder builder = new GraphBuilder(columns.length);
        GraphCopy copy = new GraphCopy(model.graph()::node, builder, j -> places.getOrDefault(j, -1));
        Map<Integer, Double> terms = new TreeMap<>();
        cost.forEach((n, weight) -> terms.merge(copy.of(n), weight, Double::sum));
        int objective = GraphCopy.sum(builder, terms);
        List<Condition> conditions =
                rowNumbers.stream().map(model.rows()::get).map(copy::of).toList();
        Interval[] ranges = new Interval[columns.length];
        Arrays.setAll(ranges, k -> (k < own ? model.box() : parameters)[columns[k]]);
        BitSet integers = new BitSet();
        IntStream.range(0, columns.length)
                .filter(k -> model.integers().get(columns[k]))
                .forEach(integers::set);
        program = new NonlinearProgram(builder.build(), ranges, integers, objective, conditions, List.of());
        box = program.narrowedBox().orElse(ranges);
        curvature = new Curvature(program.graph(), program.withBox(box).ranges(), k -> k < own);
        convex = program.isConvex(curvature);
        Curvature declared = new Curvature(program.graph(), program.ranges(), this::isContinuous);
        IntStream.range(0, rows.length)
                .filter(i -> declared.isAffine(conditions.get(i).node()))
                .forEach(linearRows::set);
    }

    /** Returns whether a column is a variable, and not an integer. */
    boolean isContinuous(int column) {
        return column < own && !program.integers().get(column);
    }

    boolean hasIntegers() {
        return !program.integers().get(0, own).isEmpty();
    }

    /** Returns whether it is proved that no parameters have two best replies. */
    boolean hasOneReply() {
        int[] free = IntStream.range(0, own).filter(k -> box[k].width() > 0).toArray();
        return convex && !hasIntegers() && curvature.isStrictlyConvex(program.objective(), free);
    }

    /** Returns the values of its columns at a point of the model. */
    double[] gather(double[] point) {
        double[] values = new double[columns.length];
        Arrays.setAll(values, k -> point[columns[k]]);
        return values;
    }

    /** Returns the program of the variables alone, at the parameters of a point, unless a function has no value there. */
    Optional<NonlinearProgram> at(double[] point) {
        GraphBuilder builder = new GraphBuilder(own);
        GraphCopy copy = new GraphCopy(program.graph()::node, builder, k -> k < own ? k : builder.constant(point[k]));
        try {
            int objective = copy.of(program.objective());
            // A row without variables is met to rounding or not at all, and the check of the point knows which.
            List<Condition> conditions = program.rows().stream()
                    .map(copy::of)
                    .filter(row -> builder.node(row.node()).operator() != Operator.CONSTANT)
                    .toList();
            return Optional.of(new NonlinearProgram(
                    builder.build(),
                    Arrays.copyOf(program.box(), own),
                    program.integers().get(0, own),
                    objective,
                    conditions,
                    List.of()));
        } catch (IllegalArgumentException undefined) {
            return Optional.empty();
        }
    }
}
