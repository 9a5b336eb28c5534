package org.dcbilevel.bilevel.internal.nlp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Coercivity;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.Operator;

/**
 * Minimise a node of a reduced graph over a box, some rows and some disjunctions. Its parts must not be changed.
 *
 * @param box the range of each column
 */
public record NonlinearProgram(
        ExpressionGraph graph,
        Interval[] box,
        BitSet integers,
        int objective,
        List<Condition> rows,
        List<Disjunction> disjunctions) {

    /** Returns this program on another box. */
    public NonlinearProgram withBox(Interval[] other) {
        return new NonlinearProgram(graph, other, integers, objective, rows, disjunctions);
    }

    /** Returns the program with another objective and other rows, and without disjunctions. */
    public NonlinearProgram with(int otherObjective, List<Condition> otherRows) {
        return new NonlinearProgram(graph, box, integers, otherObjective, otherRows, List.of());
    }

    /** Returns the nodes of the rows, and after them the objective. */
    public int[] roots() {
        return IntStream.concat(rows.stream().mapToInt(Condition::node), IntStream.of(objective))
                .toArray();
    }

    /** Returns the ranges of the nodes on the box, which take no account of the rows. */
    public Ranges ranges() {
        return new Ranges(graph, box, integers);
    }

    /** Returns a box around all points that meet the rows and have an objective, unless there is none. */
    public Optional<Interval[]> narrowedBox() {
        Ranges ranges = ranges();
        rows.forEach(ranges::impose);
        ranges.impose(new Condition(objective, Interval.ALL));
        if (ranges.propagate()
                && Arrays.stream(columnsUnder(Operator.POWER))
                        .anyMatch(j -> !ranges.of(j).isFinite())) {
            new Coercivity(graph, ranges).narrow(rows);
        }
        return ranges.propagate() ? Optional.of(ranges.box(box.length)) : Optional.empty();
    }

    /** Returns the columns that an operator's nodes are computed from. */
    int[] columnsUnder(Operator operator) {
        int[] nodes = Arrays.stream(GraphCopy.below(graph::node, roots()))
                .filter(n -> graph.node(n).operator() == operator)
                .toArray();
        return Arrays.stream(GraphCopy.below(graph::node, nodes))
                .filter(n -> n < box.length)
                .toArray();
    }

    /** Returns a tape for the values of the rows and the objective. */
    public Tape tape() {
        return new Tape(graph, roots(), new int[0], integers);
    }

    /** Returns whether the objective and the rows are proved convex. */
    public boolean isConvex(Curvature curvature) {
        return curvature.isConvex(objective, 1) && rows.stream().allMatch(curvature::isConvex);
    }

    /** Returns the nearest point of the box whose integer columns are whole. */
    public double[] rounded(double[] point) {
        double[] rounded = new double[box.length];
        Arrays.setAll(rounded, j -> box[j].clamp(integers.get(j) ? Math.rint(point[j]) : point[j]) + 0.0);
        return rounded;
    }

    /** Returns how many operands all nodes have, which measures the cost of a pass through the graph. */
    public long edges() {
        return IntStream.range(0, graph.size())
                .mapToLong(n -> graph.node(n).operands().length)
                .sum();
    }
}
