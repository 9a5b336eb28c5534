package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Objective;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Where only the leader is nonlinear, its Taylor polynomials make a model with linear rows and quadratic objectives. That has the
 * same responses, and far faster searches. Its solutions are only starts: they prove nothing.
 */
public final class QuadraticApproximation {
    /** A term in more columns would have too many second derivatives, and is linearised. */
    private static final int MAX_COLUMNS = 100;

    private final NonlinearModel model;
    private final ExpressionGraph graph;
    private final double[] point;
    private final GraphBuilder builder;
    private final GraphCopy copy;
    private final Tape tape;

    private QuadraticApproximation(NonlinearModel model, double[] point) {
        this.model = model;
        this.point = point;
        graph = model.program.graph();
        builder = new GraphBuilder(model.stated.graph());
        copy = new GraphCopy(graph::node, builder, j -> j);
        tape = new Tape(
                        graph,
                        model.program.roots(),
                        IntStream.range(0, point.length).toArray(),
                        model.program.integers())
                .evaluate(point);
    }

    /** Returns whether a model is too large for the searches on both levels at once to be quick, and its followers stay as they are. */
    public static boolean suits(NonlinearModel model) {
        GraphModel stated = model.stated;
        return !model.blocks.isEmpty()
                && model.lines() > NonlinearSolutions.FEW_LINES
                && model.hasConvexFollowers()
                && !((model.isGame() || model.hasDuals())
                        && model.blocks.stream().anyMatch(NonlinearBlock::hasIntegers))
                && stated.objectives().stream()
                        .skip(1)
                        .allMatch(each -> stated.graph().degree(each.node()) <= 2)
                && stated.rows().stream()
                        .allMatch(row -> row.player() == GraphModel.LEADER
                                || stated.graph().degree(row.node()) <= 1);
    }

    /** Returns the approximation at a point. A term that has no value there is left out, and so is its row. */
    public static GraphModel at(NonlinearModel model, double[] point) {
        return new QuadraticApproximation(model, point).model();
    }

    private GraphModel model() {
        GraphModel stated = model.stated;
        List<Row> rows = new ArrayList<>(stated.rows());
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            int node = model.program.rows().get(i).node();
            if (stated.graph().degree(row.node()) > 1) {
                rows.set(
                        i,
                        hasSlopes(node)
                                ? new Row(row.name(), row.player(), tangent(node), row.lower(), row.upper())
                                : new Row(
                                        row.name(),
                                        row.player(),
                                        0,
                                        Double.NEGATIVE_INFINITY,
                                        Double.POSITIVE_INFINITY));
            }
        }
        List<Objective> objectives = new ArrayList<>(stated.objectives());
        objectives.set(GraphModel.LEADER, new Objective("", Sense.MINIMIZE, objective()));
        return new GraphModel(builder.build(), stated.columns(), rows, objectives);
    }

    private boolean hasSlopes(int node) {
        return Double.isFinite(tape.value(node))
                && Arrays.stream(tape.gradient(node).values()).allMatch(slope -> Math.abs(slope) < Float.MAX_VALUE);
    }

    private int tangent(int node) {
        Tape.Gradient gradient = tape.gradient(node);
        return builder.sum(tape.value(node) - gradient.dot(point), gradient.places(), gradient.values());
    }

    private int objective() {
        Map<Integer, Double> terms = new TreeMap<>();
        Map<Integer, Double> curved = new TreeMap<>();
        GraphCopy.summands(graph::node, model.program.objective()).forEach((n, weight) -> {
            if (graph.degree(n) <= 2) {
                terms.merge(copy.of(n), weight, Double::sum);
            } else if (hasSlopes(n)) {
                terms.merge(tangent(n), weight, Double::sum);
                curved.put(n, tape.gradient(n).places().length <= MAX_COLUMNS ? weight : 0);
            }
        });
        QuadraticForm hessian = tape.hessian(
                curved.keySet().stream().mapToInt(Integer::intValue).toArray(),
                curved.values().stream().mapToDouble(Double::doubleValue).toArray());
        for (QuadraticEntry entry : hessian.entries()) {
            terms.merge(
                    builder.apply(Operator.PRODUCT, step(entry.row()), step(entry.column())),
                    entry.value() / (entry.row() == entry.column() ? 2 : 1),
                    Double::sum);
        }
        return GraphCopy.sum(builder, terms);
    }

    private int step(int column) {
        return builder.affine(-point[column], 1, column);
    }
}
