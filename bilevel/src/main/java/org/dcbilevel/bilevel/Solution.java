package org.dcbilevel.bilevel;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.dcbilevel.bilevel.internal.solve.ClassSolver;
import org.dcbilevel.bilevel.internal.solve.Result;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.Sense;

/**
 * The answer to a {@link BilevelModel}, in its own senses and units. There is a point if the status is optimal or
 * feasible, and each follower was then solved by itself at the leader's values. An evaluation may have one too
 * when it is infeasible. Immutable.
 */
public final class Solution {
    private final Result result;
    private final String modelClass;
    private final String algorithm;
    private final List<Variable> variables;
    private final OptionalDouble objective;
    private final Sense sense;
    private final List<BilevelModel.Row> rows;
    private final Map<Constraint, Double> rowMultipliers = new HashMap<>();
    private final Map<String, Double> namedMultipliers = new LinkedHashMap<>();
    private final Map<Player, Double> signs = new HashMap<>();

    Solution(BilevelModel model, ClassSolver solver, Function<ClassSolver, Result> request) {
        result = request.apply(solver);
        modelClass = solver.modelClass();
        algorithm = solver.algorithm();
        variables = List.copyOf(model.variables().values());
        sense = model.leader().sense();
        rows = model.rows();
        List<Player> followers = model.followers();
        followers.forEach(follower ->
                signs.put(follower, follower.sense() == followers.get(0).sense() ? 1.0 : -1.0));
        for (int i = 0; i < Math.min(rows.size(), result.multipliers().length); i++) {
            Double sign = signs.get(rows.get(i).owner());
            if (sign != null) {
                double multiplier = sign * result.multipliers()[i] + 0.0;
                rowMultipliers.put(rows.get(i).constraint(), multiplier);
                namedMultipliers.put(rows.get(i).name(), multiplier);
            }
        }
        objective = result.values().isPresent()
                ? OptionalDouble.of(value(model.leader().objective()))
                : OptionalDouble.empty();
    }

    /** Returns what is known. */
    public Status status() {
        return result.status();
    }

    /** Returns the class that the model was found to be of, such as "nonlinear, nonconvex follower". */
    public String modelClass() {
        return modelClass;
    }

    /** Returns what the method came to on that class, such as "spatial branch and bound". */
    public String algorithm() {
        return algorithm;
    }

    /** Returns why the run ended. */
    public StopReason stop() {
        return result.stop();
    }

    /** Returns the leader's objective at the point, if there is one. */
    public OptionalDouble objective() {
        return objective;
    }

    /** Returns a proved limit on the optimum, if there is a finite one. */
    public OptionalDouble bound() {
        // The objective is computed anew from the model as it was written, and its rounding must not pass the bound.
        return result.bound().stream()
                .map(bound ->
                        sense.sign() * Math.min(sense.sign() * bound, sense.sign() * objective.orElse(bound)) + 0.0)
                .findAny();
    }

    /** Returns the distance from the objective to the bound, relative to max(1, |objective|), if there are both. */
    public OptionalDouble gap() {
        return objective.stream()
                .flatMap(value -> bound().stream().map(bound -> Tolerances.gap(value, bound)))
                .findAny();
    }

    /**
     * Returns the value of a variable or another expression at the point, such as a follower's objective. It is NaN
     * outside the domain of a function.
     *
     * @throws IllegalStateException if there is no point
     * @throws IllegalArgumentException if a variable was not in the model that was solved
     */
    public double value(Expression expression) {
        double[] point = point();
        if (expression instanceof Variable variable) {
            return point[column(variable)];
        }
        Flattening flat = Flattening.of(List.of(expression), List.of());
        double[] leaves = flat.leaves().stream()
                .mapToDouble(leaf -> leaf instanceof Dual dual ? multiplier(dual) : value(leaf))
                .toArray();
        return flat.graph().values(leaves)[flat.root(0)] + 0.0;
    }

    /** Returns the value of each variable by name, in the model's order. It is empty without a point. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        result.values().ifPresent(point -> variables.forEach(each -> values.put(each.name(), point[each.column()])));
        return Collections.unmodifiableMap(values);
    }

    /**
     * Returns the rate at which a follower's optimum changes with the right side of one of its constraints. Where
     * several rates fit, it is one of them, and the leader's favourite if it uses the dual.
     *
     * @throws IllegalStateException if there is no point, or a follower has integer variables
     * @throws IllegalArgumentException if no follower was subject to the constraint
     */
    public double multiplier(Constraint constraint) {
        requireMultipliers();
        Double multiplier = rowMultipliers.get(constraint);
        if (multiplier == null) {
            throw new IllegalArgumentException("only a follower's constraint has a multiplier");
        }
        return multiplier;
    }

    /** Like {@link #multiplier(Constraint)}, for the bound at which a follower's variable stands, or 0 between them. */
    public double multiplier(Variable variable) {
        requireMultipliers();
        Double sign = signs.get(variable.owner());
        if (sign == null) {
            throw new IllegalArgumentException("only a follower's variable has a multiplier, not '" + variable + "'");
        }
        return sign * result.reducedCosts()[column(variable)] + 0.0;
    }

    /** Returns the multiplier of each follower's constraint by name. It is empty if there are none. */
    public Map<String, Double> multipliers() {
        return Collections.unmodifiableMap(namedMultipliers);
    }

    /** Returns the names of constraints that cannot all be met, if the status is infeasible and such were found. */
    public List<String> conflict() {
        return result.conflict();
    }

    /** Returns sentences that say why the model is infeasible, or why there is no proof where more time may not bring one. */
    public List<String> notes() {
        return result.notes();
    }

    /** Returns what should be shown to the user, such as why a start was not used. */
    public List<String> warnings() {
        return result.warnings();
    }

    /** Returns the local searches that were made. */
    public long localSearches() {
        return result.localSearches();
    }

    /** Returns the nodes of the proof that were solved. */
    public long nodes() {
        return result.nodes();
    }

    /** Returns the wall time. */
    public double seconds() {
        return result.seconds();
    }

    @Override
    public String toString() {
        return status().label()
                + (objective.isPresent() ? ", objective " + objective.getAsDouble() + " at " + values() : "");
    }

    private double[] point() {
        return result.values()
                .orElseThrow(() -> new IllegalStateException("there is no point: the status is " + status().label()));
    }

    private void requireMultipliers() {
        if (point().length != result.reducedCosts().length) {
            throw new IllegalStateException("there are no multipliers where a follower has integer variables");
        }
    }

    private double multiplier(Dual dual) {
        if (dual.row() >= rows.size() || !rows.get(dual.row()).dual().equals(dual)) {
            throw new IllegalArgumentException(dual + " was not in the model that was solved");
        }
        return multiplier(rows.get(dual.row()).constraint());
    }

    private int column(Variable variable) {
        if (variable.column() >= variables.size() || !variable.equals(variables.get(variable.column()))) {
            throw new IllegalArgumentException("the variable '" + variable + "' was not in the model that was solved");
        }
        return variable.column();
    }
}
