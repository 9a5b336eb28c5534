package org.dcbilevel.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * An optimistic linear bilevel problem with continuous variables. Immutable.
 *
 * <p>The leader sets its variables. The follower then optimises its objective over its own variables, their bounds and
 * its own rows, and ties go the leader's way. The leader's rows must hold for the outcome, but the follower does not
 * see them.
 */
public final class BilevelProblem {
    private final Problem general;

    BilevelProblem(Problem general) {
        this.general = general;
    }

    BilevelProblem(
            LinearProgram program,
            Sense followerSense,
            BitSet followerColumns,
            BitSet followerRows,
            double[] followerCosts) {
        this(new Problem(
                program,
                QuadraticForm.ZERO,
                new BitSet(),
                followerColumns,
                followerRows,
                new Problem.Objective(followerSense, followerCosts, QuadraticForm.ZERO)));
    }

    /** Returns a builder of an empty problem in which both levels minimise 0. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the variables and rows of both levels, with the leader's objective. */
    public LinearProgram program() {
        return general.program();
    }

    /** Returns the direction of the follower's objective. */
    public Sense followerSense() {
        return general.follower().sense();
    }

    /** Returns whether the follower sets a column of the {@link #program}. */
    public boolean isFollowerColumn(int column) {
        return general.isFollowerColumn(Objects.checkIndex(column, general.columnCount()));
    }

    /** Returns whether a row of the {@link #program} binds the follower. */
    public boolean isFollowerRow(int row) {
        return general.isFollowerRow(Objects.checkIndex(row, program().rowCount()));
    }

    /** Returns the number of columns that the follower sets. */
    public int followerColumnCount() {
        return general.followerColumns().length;
    }

    /** Returns the number of rows that bind the follower. */
    public int followerRowCount() {
        return general.followerRows().length;
    }

    /** Returns a column's coefficient in the follower's objective, which is 0 for the leader's columns. */
    public double followerCost(int column) {
        return general.follower().costs()[column];
    }

    Problem general() {
        return general;
    }

    /**
     * Collects a problem. Terms map the names of variables that were added earlier to their coefficients, and a missing
     * bound is an infinite one. The methods throw {@link IllegalArgumentException} for an unknown or repeated name, a
     * NaN or an infinite coefficient.
     */
    public static final class Builder {
        private final LinearProgram.Builder program = LinearProgram.builder();
        private final Map<String, Integer> columns = new HashMap<>();
        private final Set<String> rowNames = new HashSet<>();
        private final BitSet followerColumns = new BitSet();
        private final BitSet followerRows = new BitSet();
        private Sense followerSense = Sense.MINIMIZE;
        private double[] followerCosts = {};

        private Builder() {}

        /** Names the problem. */
        public Builder name(String name) {
            program.name(name);
            return this;
        }

        /** Adds a variable that the leader sets. */
        public Builder leaderVariable(String name, double lower, double upper) {
            addColumn(name, lower, upper);
            return this;
        }

        /** Adds a variable that the follower sets. Its bounds bind the follower. */
        public Builder followerVariable(String name, double lower, double upper) {
            followerColumns.set(addColumn(name, lower, upper));
            return this;
        }

        /** Adds a row that the outcome must satisfy, and that the follower does not see. */
        public Builder leaderRow(String name, double lower, Map<String, ? extends Number> terms, double upper) {
            addRow(name, lower, terms, upper);
            return this;
        }

        /** Adds a row that binds the follower. It may hold the leader's variables. */
        public Builder followerRow(String name, double lower, Map<String, ? extends Number> terms, double upper) {
            followerRows.set(addRow(name, lower, terms, upper));
            return this;
        }

        /** Sets the leader's objective. */
        public Builder leaderObjective(Sense sense, Map<String, ? extends Number> terms) {
            return leaderObjective(sense, terms, 0);
        }

        /** Sets the leader's objective, with a constant term. */
        public Builder leaderObjective(Sense sense, Map<String, ? extends Number> terms, double constant) {
            double[] costs = dense(terms);
            program.constant(constant).sense(sense);
            for (int j = 0; j < costs.length; j++) {
                program.setCost(j, costs[j]);
            }
            return this;
        }

        /** Sets the follower's objective, in its own variables. */
        public Builder followerObjective(Sense sense, Map<String, ? extends Number> terms) {
            for (String name : terms.keySet()) {
                if (!followerColumns.get(column(name))) {
                    throw new IllegalArgumentException("the follower's objective holds the leader's variable '" + name
                            + "'; leave the term out, since it cannot change the response");
                }
            }
            followerCosts = dense(terms);
            followerSense = Objects.requireNonNull(sense, "sense");
            return this;
        }

        /** Returns the problem. The builder can be used further. */
        public BilevelProblem build() {
            return new BilevelProblem(
                    program.build(),
                    followerSense,
                    followerColumns,
                    followerRows,
                    Arrays.copyOf(followerCosts, columns.size()));
        }

        private int addColumn(String name, double lower, double upper) {
            requireNew("variable", name, columns.keySet());
            int column = program.addColumn(name, lower, upper, 0);
            columns.put(name, column);
            return column;
        }

        private int addRow(String name, double lower, Map<String, ? extends Number> terms, double upper) {
            requireNew("row", name, rowNames);
            int[] indices = terms.keySet().stream().mapToInt(this::column).toArray();
            double[] values =
                    terms.entrySet().stream().mapToDouble(Builder::coefficient).toArray();
            int row = program.addRow(name, lower, upper, indices, values);
            rowNames.add(name);
            return row;
        }

        private double[] dense(Map<String, ? extends Number> terms) {
            double[] costs = new double[columns.size()];
            terms.entrySet().forEach(term -> costs[column(term.getKey())] = coefficient(term));
            return costs;
        }

        private int column(String name) {
            Integer column = columns.get(name);
            if (column == null) {
                throw new IllegalArgumentException("no variable is named '" + name + "'");
            }
            return column;
        }

        private static double coefficient(Map.Entry<String, ? extends Number> term) {
            double value = term.getValue().doubleValue();
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException("the coefficient of '" + term.getKey() + "' is " + value);
            }
            return value;
        }

        private static void requireNew(String kind, String name, Set<String> taken) {
            if (name.isEmpty()) {
                throw new IllegalArgumentException("a " + kind + " needs a name");
            }
            if (taken.contains(name)) {
                throw new IllegalArgumentException("a " + kind + " is already named '" + name + "'");
            }
        }
    }
}
