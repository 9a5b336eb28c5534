package org.dcbilevel.lp;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.dcbilevel.lp.internal.simplex.Arguments;
import org.dcbilevel.lp.internal.simplex.Matrices;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Minimise or maximise {@code cost·x + constant} subject to {@code rowLower <= A x <= rowUpper} and
 * {@code columnLower <= x <= columnUpper}. Immutable.
 *
 * <p>Rows and columns are numbered from 0. A missing bound is an infinite one. A lower bound above its upper bound is
 * allowed and makes the program infeasible.
 */
public final class LinearProgram {
    private final String name;
    private final Sense sense;
    private final double constant;
    private final double[] costs;
    private final Intervals columns;
    private final Intervals rows;
    private final DMatrixSparseCSC byColumn;
    private final DMatrixSparseCSC byRow;

    private LinearProgram(Builder builder) {
        name = builder.name;
        sense = builder.sense;
        constant = builder.constant;
        costs = Arrays.copyOf(builder.costs, builder.columnCount());
        columns = builder.columns.copy();
        rows = builder.rows.copy();
        byColumn = Matrices.fromEntries(
                rows.size(),
                columns.size(),
                builder.entryRows,
                builder.entryColumns,
                builder.entryValues,
                builder.entries);
        byRow = Matrices.transpose(byColumn);
    }

    private LinearProgram(LinearProgram other, Intervals rows) {
        name = other.name;
        sense = other.sense;
        constant = other.constant;
        costs = other.costs;
        columns = other.columns;
        byColumn = other.byColumn;
        byRow = other.byRow;
        this.rows = rows;
    }

    /** Returns a builder of an empty program that minimises. */
    public static Builder builder() {
        return new Builder(new Intervals(), new Intervals());
    }

    /** Returns a builder that starts as a copy of this program. */
    public Builder toBuilder() {
        return toBuilder(column -> true);
    }

    /** Likewise, with the entries of only those columns that pass a test. */
    Builder toBuilder(IntPredicate hasEntries) {
        Builder builder =
                new Builder(columns.copy(), rows.copy()).name(name).sense(sense).constant(constant);
        builder.costs = costs.clone();
        for (int j = 0; j < columnCount(); j++) {
            for (int k = byColumn.col_idx[j]; k < byColumn.col_idx[j + 1] && hasEntries.test(j); k++) {
                builder.addCoefficient(byColumn.nz_rows[k], j, byColumn.nz_values[k]);
            }
        }
        return builder;
    }

    /** Returns this program with other bounds for all rows. The matrix is shared, so that is quick. */
    public LinearProgram withRowBounds(double[] lower, double[] upper) {
        Intervals changed = rows.copy();
        for (int i = 0; i < rowCount(); i++) {
            changed.set(i, lower[i], upper[i]);
        }
        return new LinearProgram(this, changed);
    }

    /** Returns the name, which may be empty. */
    public String name() {
        return name;
    }

    /** Returns the direction of the objective. */
    public Sense sense() {
        return sense;
    }

    /** Returns the constant term of the objective. */
    public double constant() {
        return constant;
    }

    /** Returns the number of variables. */
    public int columnCount() {
        return costs.length;
    }

    /** Returns the number of constraints. */
    public int rowCount() {
        return rows.size();
    }

    /** Returns the number of non-zero coefficients in the rows. */
    public int nonZeroCount() {
        return byColumn.nz_length;
    }

    /** Returns a column's coefficient in the objective. */
    public double cost(int column) {
        return costs[column];
    }

    /** Returns a column's lower bound. */
    public double columnLower(int column) {
        return columns.lower(column);
    }

    /** Returns a column's upper bound. */
    public double columnUpper(int column) {
        return columns.upper(column);
    }

    /** Returns a row's lower bound. */
    public double rowLower(int row) {
        return rows.lower(row);
    }

    /** Returns a row's upper bound. */
    public double rowUpper(int row) {
        return rows.upper(row);
    }

    /** Returns a column's name. Unnamed columns are called C0, C1 and so on, by their number. */
    public String columnName(int column) {
        return columns.name(column, "C");
    }

    /** Returns a row's name. Unnamed rows are called R0, R1 and so on, by their number. */
    public String rowName(int row) {
        return rows.name(row, "R");
    }

    /** Returns a column of the matrix, without copying it. */
    public SparseVector column(int column) {
        return slice(byColumn, column);
    }

    /** Returns a row of the matrix, without copying it. */
    public SparseVector row(int row) {
        return slice(byRow, row);
    }

    /** Returns a copy of the matrix. */
    public DMatrixSparseCSC matrix() {
        return byColumn.copy();
    }

    /** Returns the objective at a point, constant included. */
    public double objectiveAt(double[] point) {
        double sum = constant;
        for (int j = 0; j < costs.length; j++) {
            sum += costs[j] * point[j];
        }
        return sum;
    }

    private static SparseVector slice(DMatrixSparseCSC matrix, int column) {
        Objects.checkIndex(column, matrix.numCols);
        return new SparseVector(matrix.nz_rows, matrix.nz_values, matrix.col_idx[column], matrix.col_idx[column + 1]);
    }

    /**
     * Collects a program in any order. Its methods throw {@link IllegalArgumentException} for a NaN, an infinite
     * coefficient, a bound that is infinite on the wrong side, or a row or column that does not exist.
     */
    public static final class Builder {
        private final Intervals columns;
        private final Intervals rows;
        private String name = "";
        private Sense sense = Sense.MINIMIZE;
        private double constant;
        private double[] costs = {};
        private int[] entryRows = {};
        private int[] entryColumns = {};
        private double[] entryValues = {};
        private int entries;

        private Builder(Intervals columns, Intervals rows) {
            this.columns = columns;
            this.rows = rows;
        }

        /** Names the program. */
        public Builder name(String value) {
            name = Objects.requireNonNull(value, "name");
            return this;
        }

        /** Sets the direction of the objective. */
        public Builder sense(Sense value) {
            sense = Objects.requireNonNull(value, "sense");
            return this;
        }

        /** Sets the constant term of the objective. */
        public Builder constant(double value) {
            constant = Arguments.finite("constant", value);
            return this;
        }

        /** Adds an unnamed variable and returns its number. */
        public int addColumn(double lower, double upper, double cost) {
            return addColumn("", lower, upper, cost);
        }

        /** Adds a variable and returns its number. */
        public int addColumn(String columnName, double lower, double upper, double cost) {
            Arguments.finite("cost", cost);
            int column = columns.add(columnName, lower, upper);
            if (column == costs.length) {
                costs = Arrays.copyOf(costs, Matrices.grown(column));
            }
            costs[column] = cost;
            return column;
        }

        /** Adds an unnamed, empty row for {@link #addCoefficient} to fill, and returns its number. */
        public int addRow(double lower, double upper) {
            return addRow("", lower, upper);
        }

        /** Adds an empty row for {@link #addCoefficient} to fill, and returns its number. */
        public int addRow(String rowName, double lower, double upper) {
            return rows.add(rowName, lower, upper);
        }

        /** Adds an unnamed row and returns its number. Coefficients of a repeated column add up. */
        public int addRow(double lower, double upper, int[] rowColumns, double[] coefficients) {
            return addRow("", lower, upper, rowColumns, coefficients);
        }

        /** Adds a row and returns its number. Coefficients of a repeated column add up. */
        public int addRow(String rowName, double lower, double upper, int[] rowColumns, double[] coefficients) {
            Arguments.entries("column", rowColumns, coefficients, columnCount());
            int row = addRow(rowName, lower, upper);
            for (int k = 0; k < rowColumns.length; k++) {
                addCoefficient(row, rowColumns[k], coefficients[k]);
            }
            return row;
        }

        /** Adds a value to one coefficient of the matrix. */
        public Builder addCoefficient(int row, int column, double value) {
            Arguments.index("row", row, rowCount());
            Arguments.index("column", column, columnCount());
            Arguments.finite("coefficient", value);
            if (entries == entryRows.length) {
                entryRows = Arrays.copyOf(entryRows, Matrices.grown(entries));
                entryColumns = Arrays.copyOf(entryColumns, entryRows.length);
                entryValues = Arrays.copyOf(entryValues, entryRows.length);
            }
            entryRows[entries] = row;
            entryColumns[entries] = column;
            entryValues[entries++] = value;
            return this;
        }

        /** Replaces a column's coefficient in the objective. */
        public Builder setCost(int column, double cost) {
            costs[Arguments.index("column", column, columnCount())] = Arguments.finite("cost", cost);
            return this;
        }

        /** Replaces a column's bounds. */
        public Builder setColumnBounds(int column, double lower, double upper) {
            columns.set(Arguments.index("column", column, columnCount()), lower, upper);
            return this;
        }

        /** Replaces a row's bounds. */
        public Builder setRowBounds(int row, double lower, double upper) {
            rows.set(Arguments.index("row", row, rowCount()), lower, upper);
            return this;
        }

        /** Returns the number of columns so far. */
        public int columnCount() {
            return columns.size();
        }

        /** Returns the number of rows so far. */
        public int rowCount() {
            return rows.size();
        }

        /** Returns the program. The builder can be used further. */
        public LinearProgram build() {
            return new LinearProgram(this);
        }
    }
}
