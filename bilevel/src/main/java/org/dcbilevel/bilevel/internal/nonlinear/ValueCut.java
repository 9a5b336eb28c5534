package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.nlp.Disjunction;
import org.dcbilevel.bilevel.internal.nlp.LazyDisjunction;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.core.Budget;

/**
 * What one known reply says of all parameters: a best reply costs no more than it, or else it breaks a row, a bound or a
 * domain there (Mitsos, Lemonidis and Barton, 2008). The reply follows the parameters: each row that binds is solved for one
 * variable, so it stays met, be it an equation. A row that cannot be solved is given some slack instead. Immutable.
 */
final class ValueCut implements LazyDisjunction {
    /** A row binds if it is this near to a side, for its size. */
    private static final double BINDING = MovingReply.BINDING;

    /** What a cut allows for the rounding in the reply, relative to the size of its cost. */
    private static final double ROUNDING = 1e-14;

    final NonlinearBlock block;

    /** A graph on the block's columns, the node of the reply's cost, and the ways in which the reply can fail. */
    private final ExpressionGraph graph;

    private final int level;
    private final List<Condition> failures;
    private final int[] roots;
    private final double allowance;

    private ValueCut(
            NonlinearBlock block, ExpressionGraph graph, int level, List<Condition> failures, double allowance) {
        this.block = block;
        this.graph = graph;
        this.level = level;
        this.failures = failures;
        this.allowance = allowance;
        roots = IntStream.concat(IntStream.of(level), Arrays.stream(Condition.nodes(failures)))
                .toArray();
    }

    /** Returns a cut from a reply that keeps the cost at its own parameters below a higher one, if there is such a cut. */
    static Optional<ValueCut> of(NonlinearBlock block, LocalOptimum reply, double cost, Budget budget) {
        MovingReply moving = new MovingReply(block, reply.point());
        List<Integer> stuck = moving.stuckRows();
        if (stuck.isEmpty()) {
            return of(moving, block, reply).filter(cut -> cut.levelAt(reply.point()) < cost);
        }
        List<Condition> rows = new ArrayList<>(block.program.rows());
        Tape tape = block.program.tape().evaluate(reply.point());
        for (int i : stuck) {
            Condition row = rows.get(i);
            double size = tape.size(row.node());
            double affordable = (cost - reply.objective()) / (2 * stuck.size() * Math.abs(reply.multipliers()[i]));
            double slack = Math.min(
                    moving.holdsParameter(i) ? 0.02 * size : 10 * BINDING * size,
                    Math.min(affordable, row.range().width() / 4));
            rows.set(
                    i,
                    new Condition(
                            row.node(),
                            new Interval(
                                    row.range().lower() + slack, row.range().upper() - slack)));
        }
        return new LocalSolver(block.program.with(block.program.objective(), rows), k -> k < block.own)
                .from(reply.point(), budget)
                .filter(LocalOptimum::feasible)
                .flatMap(inner -> of(new MovingReply(block, inner.point()), block, inner))
                .filter(cut -> cut.levelAt(reply.point()) < cost);
    }

    private static Optional<ValueCut> of(MovingReply moving, NonlinearBlock block, LocalOptimum reply) {
        return moving.fixed()
                .map(program -> new ValueCut(
                        block, program.graph(), program.objective(), program.rows(), ROUNDING * reply.size()));
    }

    /** Returns the most that a best reply costs at the parameters of a point of the block, or infinity if this does not say. */
    double levelAt(double[] point) {
        Tape tape = new Tape(graph, roots, new int[0], block.program.integers()).evaluate(point);
        boolean fails = Double.isNaN(tape.value(level))
                || failures.stream().anyMatch(failure -> failure.range().contains(tape.value(failure.node())));
        return fails ? Double.POSITIVE_INFINITY : tape.value(level) + allowance;
    }

    /** The limit on the cost is the first alternative. */
    @Override
    public Disjunction addTo(GraphBuilder builder) {
        GraphCopy copy = new GraphCopy(graph::node, builder, k -> block.columns[k]);
        int cost = new GraphCopy(block.program.graph()::node, builder, k -> block.columns[k])
                .of(block.program.objective());
        Condition limit = new Condition(
                builder.sum(1, cost, -1, copy.of(level)), new Interval(Double.NEGATIVE_INFINITY, allowance));
        return new Disjunction(Stream.concat(Stream.of(limit), failures.stream().map(copy::of))
                .map(List::of)
                .toList());
    }
}
