package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.lp.Sense;
import org.jspecify.annotations.Nullable;

/**
 * The leader or a follower of a {@link BilevelModel}: its variables, its constraints and its objective, which it must be
 * given. The methods throw {@link IllegalArgumentException} for a repeated name or another model's variable.
 *
 * <p>A follower's objective must be convex in its own variables if it is minimised, and concave if it is maximised.
 * Followers who use each other's variables choose at the same time, and the outcome is a Nash equilibrium. The leader may
 * use any variable, and the followers' {@link #dual duals}. Its constraints must hold for the outcome, but no follower sees them.
 */
public final class Player {
    private final BilevelModel model;
    private final int number;
    private final String name;
    private final List<Variable> variables = new ArrayList<>();
    private final Map<String, Constraint> constraints = new LinkedHashMap<>();
    private Sense sense = Sense.MINIMIZE;
    private @Nullable Expression objective;

    Player(BilevelModel model, int number, String name) {
        this.model = model;
        this.number = number;
        this.name = name;
    }

    /** Adds a continuous variable. Either bound may be infinite. */
    public Variable variable(String name, double lower, double upper) {
        return add(name, lower, upper, false);
    }

    /** Adds a variable that must be a whole number. */
    public Variable integerVariable(String name, double lower, double upper) {
        return add(name, lower, upper, true);
    }

    /** Adds continuous variables with the same bounds, named by the prefix and their number from 0. */
    public List<Variable> variables(String prefix, int count, double lower, double upper) {
        return list(count, i -> variable(prefix + i, lower, upper));
    }

    /** Adds whole variables with the same bounds, named by the prefix and their number from 0. */
    public List<Variable> integerVariables(String prefix, int count, double lower, double upper) {
        return list(count, i -> integerVariable(prefix + i, lower, upper));
    }

    /** Adds a matrix of continuous variables with the same bounds. With the prefix y, row 2 holds y2_0, y2_1 and so on. */
    public VariableMatrix matrix(String prefix, int rows, int columns, double lower, double upper) {
        return new VariableMatrix(list(rows, i -> variables(prefix + i + "_", columns, lower, upper)), columns);
    }

    /** Adds a matrix of whole variables, named as by {@link #matrix}. */
    public VariableMatrix integerMatrix(String prefix, int rows, int columns, double lower, double upper) {
        return new VariableMatrix(list(rows, i -> integerVariables(prefix + i + "_", columns, lower, upper)), columns);
    }

    /** Returns this player's variables, in the order in which they were added. */
    public List<Variable> variables() {
        return List.copyOf(variables);
    }

    /** Adds a constraint and returns it. */
    public Constraint subjectTo(Constraint constraint) {
        return subjectTo(model.unusedRowName(), constraint);
    }

    /** Adds a constraint under a name and returns it. */
    public Constraint subjectTo(String name, Constraint constraint) {
        check(constraint.expression());
        model.addRow(this, name, constraint);
        constraints.put(name, constraint);
        return constraint;
    }

    /** Returns this player's constraints by name, in the order in which they were added. */
    public Map<String, Constraint> constraints() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(constraints));
    }

    /**
     * Returns the dual of one of this follower's constraints, for the leader's objective and constraints. It is the rate
     * at which the follower's optimum changes with the right side, such as a market's price. Where several rates fit,
     * the leader gets its favourite.
     */
    public Expression dual(Constraint constraint) {
        return model.dual(this, constraint);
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

    /**
     * Returns the objective.
     *
     * @throws IllegalArgumentException if none was set
     */
    public Expression objective() {
        if (objective == null) {
            throw new IllegalArgumentException(describe() + " has no objective; call minimize or maximize,"
                    + " with Expression.of(0) if it does not care");
        }
        return objective;
    }

    /** Returns whether this is the leader. */
    public boolean isLeader() {
        return number == GraphModel.LEADER;
    }

    /** Returns the name that it was given, or else "leader", "follower" for the only one, or "follower 1" and so on. */
    public String name() {
        return name.isEmpty() ? describe().replace("the ", "") : name;
    }

    @Override
    public String toString() {
        return name();
    }

    BilevelModel model() {
        return model;
    }

    int number() {
        return number;
    }

    String describe() {
        return GraphModel.describe(number, name, model.playerCount());
    }

    String givenName() {
        return name;
    }

    boolean hasObjective() {
        return objective != null;
    }

    void optimize(Sense direction, Expression expression) {
        check(expression);
        sense = direction;
        objective = expression;
    }

    Variable add(String name, double lower, double upper, boolean integer) {
        Variable variable = model.addVariable(this, name, lower, upper, integer);
        variables.add(variable);
        return variable;
    }

    private static <T> List<T> list(int count, IntFunction<T> element) {
        if (count < 0) {
            throw new IllegalArgumentException("a number of variables must not be negative: " + count);
        }
        return IntStream.range(0, count).mapToObj(element).toList();
    }

    private void check(Expression expression) {
        expression.requireModel(model);
        if (!isLeader() && expression.leaf() instanceof Dual dual) {
            throw new IllegalArgumentException("only the leader may use a dual, but " + describe() + " uses " + dual);
        }
    }
}
