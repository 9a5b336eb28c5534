package org.dcbilevel.bilevel;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.lp.Sense;

/**
 * The leader or a follower of a {@link BilevelModel}: its variables, its constraints and its objective, which at first
 * is to minimise 0. The methods throw {@link IllegalArgumentException} for a repeated name or another model's variable.
 *
 * <p>A follower's constraints and objective may hold the leader's variables and its own. Its objective must be convex
 * in its own variables if it is minimised, and concave if it is maximised. The leader's may hold any variable, and its
 * objective may be any quadratic. The leader's constraints must hold for the outcome, but no follower sees them.
 */
public final class Player {
    private final BilevelModel model;
    private Sense sense = Sense.MINIMIZE;
    private Expression objective = Expression.of(0);

    Player(BilevelModel model) {
        this.model = model;
    }

    /** Adds a continuous variable. Either bound may be infinite. */
    public Variable variable(String name, double lower, double upper) {
        return model.addVariable(this, name, lower, upper, false);
    }

    /** Adds a variable that must be a whole number. */
    public Variable integerVariable(String name, double lower, double upper) {
        return model.addVariable(this, name, lower, upper, true);
    }

    /** Adds continuous variables with the same bounds, named by the prefix and their number from 0. */
    public List<Variable> variables(String prefix, int count, double lower, double upper) {
        return IntStream.range(0, count)
                .mapToObj(i -> variable(prefix + i, lower, upper))
                .toList();
    }

    /** Adds a constraint and returns it. */
    public Constraint subjectTo(Constraint constraint) {
        return subjectTo(model.unusedRowName(), constraint);
    }

    /** Adds a constraint under a name and returns it. */
    public Constraint subjectTo(String name, Constraint constraint) {
        check(constraint.terms());
        model.addRow(this, name, constraint);
        return constraint;
    }

    /** Sets the objective. */
    public void minimize(Expression expression) {
        optimize(Sense.MINIMIZE, expression);
    }

    /** Sets the objective. */
    public void maximize(Expression expression) {
        optimize(Sense.MAXIMIZE, expression);
    }

    /** Returns the direction of the objective. */
    public Sense sense() {
        return sense;
    }

    /** Returns the objective. */
    public Expression objective() {
        return objective;
    }

    /** Returns whether this is the leader. */
    public boolean isLeader() {
        return equals(model.leader());
    }

    void optimize(Sense direction, Expression expression) {
        check(expression.terms());
        sense = direction;
        objective = expression;
    }

    private void check(List<Expression.Term> terms) {
        terms.stream()
                .flatMap(term -> Stream.concat(Stream.ofNullable(term.first()), Stream.ofNullable(term.second())))
                .forEach(variable -> {
                    if (!variable.owner().model.equals(model)) {
                        throw new IllegalArgumentException("the variable '" + variable + "' belongs to another model");
                    }
                    if (!isLeader() && !variable.owner().isLeader() && !equals(variable.owner())) {
                        throw new IllegalArgumentException("followers must be independent, but one depends on '"
                                + variable + "', which is another's; a game between followers cannot be solved");
                    }
                });
    }
}
