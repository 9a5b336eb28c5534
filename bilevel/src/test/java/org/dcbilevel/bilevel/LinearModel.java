package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dcbilevel.lp.Sense;

/** A continuous linear problem with one follower, stated by names, which a test can rewrite and enumerate. */
final class LinearModel {
    final List<Column> columns = new ArrayList<>();
    final List<Row> rows = new ArrayList<>();
    Objective leader = new Objective(Sense.MINIMIZE, Map.of(), 0);
    Objective follower = leader;

    record Column(String name, boolean follows, double lower, double upper) {}

    record Row(String name, boolean follows, double lower, Map<String, ? extends Number> terms, double upper) {}

    record Objective(Sense sense, Map<String, ? extends Number> terms, double constant) {}

    LinearModel leaderVariable(String name, double lower, double upper) {
        columns.add(new Column(name, false, lower, upper));
        return this;
    }

    LinearModel followerVariable(String name, double lower, double upper) {
        columns.add(new Column(name, true, lower, upper));
        return this;
    }

    LinearModel leaderRow(String name, double lower, Map<String, ? extends Number> terms, double upper) {
        rows.add(new Row(name, false, lower, terms, upper));
        return this;
    }

    LinearModel followerRow(String name, double lower, Map<String, ? extends Number> terms, double upper) {
        rows.add(new Row(name, true, lower, terms, upper));
        return this;
    }

    LinearModel leaderObjective(Sense sense, Map<String, ? extends Number> terms) {
        return leaderObjective(sense, terms, 0);
    }

    LinearModel leaderObjective(Sense sense, Map<String, ? extends Number> terms, double constant) {
        leader = new Objective(sense, terms, constant);
        return this;
    }

    LinearModel followerObjective(Sense sense, Map<String, ? extends Number> terms) {
        follower = new Objective(sense, terms, 0);
        return this;
    }

    /** Returns some terms by the number of their column. */
    double[] dense(Map<String, ? extends Number> terms) {
        return columns.stream()
                .mapToDouble(column -> terms.containsKey(column.name())
                        ? terms.get(column.name()).doubleValue()
                        : 0)
                .toArray();
    }

    BilevelModel build() {
        BilevelModel model = new BilevelModel();
        Player second = model.addFollower();
        List<Variable> variables = columns.stream()
                .map(column -> (column.follows() ? second : model.leader())
                        .variable(column.name(), column.lower(), column.upper()))
                .toList();
        for (Row row : rows) {
            (row.follows() ? second : model.leader())
                    .subjectTo(row.name(), sum(row.terms(), variables).between(row.lower(), row.upper()));
        }
        state(model.leader(), leader, variables);
        state(second, follower, variables);
        return model;
    }

    private void state(Player player, Objective objective, List<Variable> variables) {
        Expression value = sum(objective.terms(), variables).plus(objective.constant());
        if (objective.sense() == Sense.MINIMIZE) {
            player.minimize(value);
        } else {
            player.maximize(value);
        }
    }

    private Expression sum(Map<String, ? extends Number> terms, List<Variable> variables) {
        double[] coefficients = dense(terms);
        return Expression.sum(coefficients.length, j -> variables.get(j).times(coefficients[j]));
    }
}
