package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.Expression.Term;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Converts between a model as its user states it and a problem as the solver and the files have it. */
final class Translation {
    private Translation() {}

    /** Several followers become one, which minimises the sum of what each minimises. */
    static Problem toProblem(BilevelModel model) {
        LinearProgram.Builder program =
                LinearProgram.builder().sense(model.leader().sense());
        BitSet integers = new BitSet();
        BitSet followerColumns = new BitSet();
        BitSet followerRows = new BitSet();
        for (Variable variable : model.variables().values()) {
            int column = program.addColumn(variable.name(), variable.lower(), variable.upper(), 0);
            integers.set(column, variable.isInteger());
            followerColumns.set(column, !variable.owner().isLeader());
        }
        for (BilevelModel.Row row : model.rows()) {
            int index = program.addRow(
                    row.name(), row.constraint().lower(), row.constraint().upper());
            followerRows.set(index, !row.owner().isLeader());
            for (Term term : row.constraint().terms()) {
                program.addCoefficient(
                        index, Objects.requireNonNull(term.first()).column(), term.coefficient());
            }
        }
        List<Term> leaders = model.leader().objective().terms();
        Problem.Objective leader = objective(model.leader().sense(), leaders, program.columnCount());
        IntStream.range(0, program.columnCount()).forEach(j -> program.setCost(j, leader.costs()[j]));
        leaders.stream().filter(term -> term.first() == null).forEach(term -> program.constant(term.coefficient()));
        Expression sum = Expression.sum(model.followers().stream()
                .map(follower -> follower.objective().times(signOf(follower, model)))
                .toList());
        Problem.Objective follower = objective(followerSense(model), sum.terms(), program.columnCount());
        return new Problem(program.build(), leader.quadratic(), integers, followerColumns, followerRows, follower);
    }

    /** Returns the factor of a follower's objective in the problem's. */
    static double signOf(Player follower, BilevelModel model) {
        return follower.sense() == followerSense(model) ? 1 : -1;
    }

    private static Sense followerSense(BilevelModel model) {
        return model.followers().isEmpty()
                ? Sense.MINIMIZE
                : model.followers().get(0).sense();
    }

    private static Problem.Objective objective(Sense sense, List<Term> terms, int columns) {
        double[] costs = new double[columns];
        List<QuadraticEntry> entries = new ArrayList<>();
        for (Term term : terms) {
            Variable first = term.first();
            Variable second = term.second();
            if (first != null && second != null) {
                double value = term.coefficient() * (first.equals(second) ? 2 : 1);
                entries.add(new QuadraticEntry(first.column(), second.column(), value));
            } else if (first != null) {
                costs[first.column()] = term.coefficient();
            }
        }
        return new Problem.Objective(sense, costs, QuadraticForm.of(entries));
    }

    /** Returns a model with one follower. */
    static BilevelModel toModel(Problem problem) {
        BilevelModel model = new BilevelModel();
        Player follower = model.addFollower();
        LinearProgram program = problem.program();
        List<Variable> variables = IntStream.range(0, program.columnCount())
                .mapToObj(j -> model.addVariable(
                        problem.isFollowerColumn(j) ? follower : model.leader(),
                        program.columnName(j),
                        program.columnLower(j),
                        program.columnUpper(j),
                        problem.isInteger(j)))
                .toList();
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            List<Term> terms = IntStream.range(0, row.size())
                    .mapToObj(k -> new Term(row.value(k), variables.get(row.index(k)), null))
                    .toList();
            model.addRow(
                    problem.isFollowerRow(i) ? follower : model.leader(),
                    program.rowName(i),
                    new Constraint(terms, program.rowLower(i), program.rowUpper(i)));
        }
        model.leader()
                .optimize(
                        program.sense(),
                        expression(program::cost, problem.quadratic(), variables)
                                .plus(program.constant()));
        Problem.Objective own = problem.follower();
        follower.optimize(own.sense(), expression(j -> own.costs()[j], own.quadratic(), variables));
        return model;
    }

    private static Expression expression(IntToDoubleFunction costs, QuadraticForm quadratic, List<Variable> variables) {
        List<Term> terms = new ArrayList<>();
        variables.forEach(variable -> terms.add(new Term(costs.applyAsDouble(variable.column()), variable, null)));
        for (QuadraticEntry entry : quadratic.entries()) {
            double coefficient = entry.row() == entry.column() ? entry.value() / 2 : entry.value();
            terms.add(new Term(coefficient, variables.get(entry.row()), variables.get(entry.column())));
        }
        return Expression.ofTerms(terms);
    }
}
