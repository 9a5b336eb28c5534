package org.dcbilevel.bilevel;

import java.util.List;

/** Variables in rows and columns, both numbered from 0, as {@link Player#matrix} makes them. Immutable. */
public final class VariableMatrix {
    private final List<List<Variable>> rows;
    private final int columnCount;

    VariableMatrix(List<List<Variable>> rows, int columnCount) {
        this.rows = rows;
        this.columnCount = columnCount;
    }

    /** Returns the number of rows. */
    public int rowCount() {
        return rows.size();
    }

    /** Returns the number of columns. */
    public int columnCount() {
        return columnCount;
    }

    /** Returns one variable. */
    public Variable get(int row, int column) {
        return rows.get(row).get(column);
    }

    /** Returns the variables of a row. */
    public List<Variable> row(int row) {
        return rows.get(row);
    }

    /** Returns the variables of a column. */
    public List<Variable> column(int column) {
        return rows.stream().map(row -> row.get(column)).toList();
    }

    /** Returns the sum of each variable times the coefficient in its place. The shapes must be the same. */
    public Expression dot(double[][] coefficients) {
        if (coefficients.length != rows.size()) {
            throw new IllegalArgumentException(
                    "the matrix has " + rows.size() + " rows, and the coefficients have " + coefficients.length);
        }
        return Expression.sum(rows.size(), i -> Expression.dot(coefficients[i], rows.get(i)));
    }

    @Override
    public String toString() {
        return rows.toString();
    }
}
