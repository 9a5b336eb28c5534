package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.model.Lowering;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.text.TextWriter;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Converts between a model as its user states it and the forms that the solver and the files take. */
final class Translation {
    private Translation() {}

    /** Returns a model on one graph. Every player must have an objective. */
    static GraphModel toGraph(BilevelModel model) {
        return toGraph(model, false);
    }

    /** Returns a model on one graph. If it is a draft, an objective may be {@link TextWriter#NO_OBJECTIVE}. */
    static GraphModel toGraph(BilevelModel model, boolean draft) {
        List<Player> players = Stream.concat(Stream.of(model.leader()), model.followers().stream())
                .toList();
        List<BilevelModel.Row> stated = model.rows();
        Flattening flat = Flattening.of(
                Stream.concat(
                                stated.stream().map(row -> row.constraint().expression()),
                                players.stream()
                                        .map(player -> draft && !player.hasObjective()
                                                ? Expression.of(0)
                                                : player.objective()))
                        .toList(),
                model.variables().values());
        List<GraphModel.Row> rows = new ArrayList<>();
        for (BilevelModel.Row row : stated) {
            Constraint constraint = row.constraint();
            rows.add(new GraphModel.Row(
                    row.name(), row.owner().number(), flat.root(rows.size()), constraint.lower(), constraint.upper()));
        }
        return new GraphModel(
                flat.graph(),
                flat.leaves().stream().map(Translation::column).toList(),
                rows,
                players.stream()
                        .map(player -> new GraphModel.Objective(
                                player.givenName(),
                                player.sense(),
                                player.hasObjective()
                                        ? flat.root(rows.size() + player.number())
                                        : TextWriter.NO_OBJECTIVE))
                        .toList());
    }

    private static GraphModel.Column column(Expression leaf) {
        return leaf instanceof Variable variable
                ? new GraphModel.Column(
                        variable.name(),
                        variable.owner().number(),
                        variable.lower(),
                        variable.upper(),
                        variable.isInteger(),
                        GraphModel.NO_ROW)
                : new GraphModel.Column(
                        leaf.toString(),
                        GraphModel.LEADER,
                        Double.NEGATIVE_INFINITY,
                        Double.POSITIVE_INFINITY,
                        false,
                        ((Dual) leaf).row());
    }

    static Problem toProblem(BilevelModel model) {
        return Lowering.of(toGraph(model));
    }

    /** Returns a model with one follower. */
    static BilevelModel toModel(Problem problem) {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        LinearProgram program = problem.program();
        List<Variable> variables = IntStream.range(0, program.columnCount())
                .mapToObj(j -> (problem.isFollowerColumn(j) ? follower : model.leader())
                        .add(
                                program.columnName(j),
                                program.columnLower(j),
                                program.columnUpper(j),
                                problem.isInteger(j)))
                .toList();
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            Expression terms = Expression.dot(
                    row.values(),
                    Arrays.stream(row.indices()).mapToObj(variables::get).toList());
            (problem.isFollowerRow(i) ? follower : model.leader())
                    .subjectTo(program.rowName(i), terms.between(program.rowLower(i), program.rowUpper(i)));
        }
        double[] costs = IntStream.range(0, program.columnCount())
                .mapToDouble(program::cost)
                .toArray();
        model.leader()
                .optimize(
                        program.sense(),
                        expression(costs, problem.quadratic(), variables).plus(program.constant()));
        Problem.Objective own = problem.follower();
        follower.optimize(own.sense(), expression(own.costs(), own.quadratic(), variables));
        return model;
    }

    /** Writes each row of the quadratic form as one product, which takes far fewer nodes than a product for each entry. */
    private static Expression expression(double[] costs, QuadraticForm quadratic, List<Variable> variables) {
        List<Expression> parts = new ArrayList<>(List.of(Expression.dot(costs, variables)));
        quadratic.entries().stream()
                .collect(Collectors.groupingBy(QuadraticEntry::row, TreeMap::new, Collectors.toList()))
                .forEach((row, entries) -> parts.add(variables
                        .get(row)
                        .times(Expression.dot(
                                entries.stream()
                                        .mapToDouble(entry -> entry.column() == row ? entry.value() / 2 : entry.value())
                                        .toArray(),
                                entries.stream()
                                        .map(entry -> variables.get(entry.column()))
                                        .toList()))));
        return Expression.sum(parts);
    }
}
