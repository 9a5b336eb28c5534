package org.dcbilevel.lp.internal.simplex;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A changeable, unscaled program to minimise, and the place of each variable in the basis.
 *
 * <p>The variables are the columns followed by the rows' activities r, tied by {@code A x - r = 0}.
 */
public final class Model {
    /** The code of a basic variable. */
    public static final byte BASIC = 0;

    /** The code of a variable at its lower bound. */
    public static final byte AT_LOWER = 1;

    /** The code of a variable at its upper bound. */
    public static final byte AT_UPPER = 2;

    /** The code of a non-basic variable without bounds. */
    public static final byte FREE = 3;

    static final int NEW = -1;

    int columns;
    int rows;
    double[] lower;
    double[] upper;
    double[] cost;
    byte[] status;

    /** Each variable's number in the last engine, or {@link #NEW}. */
    int[] origin;

    private DMatrixSparseCSC matrix;
    private final Triplets added = new Triplets();

    /** Takes over a matrix. All variables are fixed at zero and cost nothing, and the rows are basic. */
    public Model(DMatrixSparseCSC matrix) {
        this.matrix = matrix;
        columns = matrix.numCols;
        rows = matrix.numRows;
        lower = new double[columns + rows];
        upper = new double[columns + rows];
        cost = new double[columns + rows];
        status = new byte[columns + rows];
        origin = new int[columns + rows];
        Arrays.fill(status, 0, columns, AT_LOWER);
    }

    /** Returns the number of columns. */
    public int columnCount() {
        return columns;
    }

    /** Returns the number of rows. */
    public int rowCount() {
        return rows;
    }

    /** Returns a variable's lower bound. */
    public double lower(int variable) {
        return lower[variable];
    }

    /** Returns a variable's upper bound. */
    public double upper(int variable) {
        return upper[variable];
    }

    /** Returns a column's cost. */
    public double cost(int column) {
        return cost[column];
    }

    /** Returns a variable's code. */
    public byte status(int variable) {
        return status[variable];
    }

    /** Returns a copy of all codes. */
    public byte[] statuses() {
        return Arrays.copyOf(status, columns + rows);
    }

    /** Replaces a variable's code. The engine repairs a basis of the wrong size. */
    public void setStatus(int variable, byte code) {
        status[variable] = code == BASIC ? BASIC : restingPlace(code, lower[variable], upper[variable]);
    }

    /** Replaces a variable's bounds. */
    public void setBounds(int variable, double newLower, double newUpper) {
        Arguments.bounds(newLower, newUpper);
        lower[variable] = newLower;
        upper[variable] = newUpper;
        setStatus(variable, status[variable]);
    }

    /** Replaces a column's cost. */
    public void setCost(int column, double value) {
        cost[column] = Arguments.finite("cost", value);
    }

    /** Returns where a non-basic variable with these bounds stands, at the wanted bound if that exists. */
    static byte restingPlace(byte wanted, double lower, double upper) {
        if (upper < Double.POSITIVE_INFINITY && (wanted == AT_UPPER || lower == Double.NEGATIVE_INFINITY)) {
            return AT_UPPER;
        }
        return lower > Double.NEGATIVE_INFINITY ? AT_LOWER : FREE;
    }

    /** Adds a basic row and returns its number. */
    public int addRow(double rowLower, double rowUpper, int[] indices, double[] coefficients) {
        Arguments.bounds(rowLower, rowUpper);
        Arguments.entries("column", indices, coefficients, columns);
        insert(columns + rows, BASIC, rowLower, rowUpper);
        for (int k = 0; k < indices.length; k++) {
            added.add(rows, indices[k], coefficients[k]);
        }
        return rows++;
    }

    /** Adds a non-basic column and returns its number. */
    public int addColumn(double columnLower, double columnUpper, double value, int[] indices, double[] coefficients) {
        Arguments.bounds(columnLower, columnUpper);
        Arguments.finite("cost", value);
        Arguments.entries("row", indices, coefficients, rows);
        insert(columns, AT_LOWER, columnLower, columnUpper);
        cost[columns] = value;
        for (int k = 0; k < indices.length; k++) {
            added.add(indices[k], columns, coefficients[k]);
        }
        return columns++;
    }

    private void insert(int variable, byte code, double newLower, double newUpper) {
        int size = columns + rows;
        if (size == lower.length) {
            lower = Arrays.copyOf(lower, Matrices.grown(size));
            upper = Arrays.copyOf(upper, lower.length);
            cost = Arrays.copyOf(cost, lower.length);
            status = Arrays.copyOf(status, lower.length);
            origin = Arrays.copyOf(origin, lower.length);
        }
        System.arraycopy(lower, variable, lower, variable + 1, size - variable);
        System.arraycopy(upper, variable, upper, variable + 1, size - variable);
        System.arraycopy(status, variable, status, variable + 1, size - variable);
        System.arraycopy(origin, variable, origin, variable + 1, size - variable);
        origin[variable] = NEW;
        status[variable] = code;
        setBounds(variable, newLower, newUpper);
    }

    /** Removes rows; the others keep their order. */
    public void removeRows(int[] removed) {
        int[] numbers = new int[rows];
        for (int row : removed) {
            numbers[Arguments.index("row", row, rows)] = -1;
        }
        DMatrixSparseCSC old = matrix();
        rows = 0;
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] == 0) {
                lower[columns + rows] = lower[columns + i];
                upper[columns + rows] = upper[columns + i];
                status[columns + rows] = status[columns + i];
                origin[columns + rows] = origin[columns + i];
                numbers[i] = rows++;
            }
        }
        matrix = Matrices.keepRows(old, numbers, rows);
    }

    DMatrixSparseCSC matrix() {
        if (matrix.numRows != rows || matrix.numCols != columns) {
            matrix = Matrices.extend(matrix, added.toMatrix(rows, columns));
            added.count = 0;
        }
        return matrix;
    }

    Magnitudes magnitudes() {
        int size = columns + rows;
        return new Magnitudes(Stream.of(
                        Arrays.stream(matrix().nz_values, 0, matrix().nz_length),
                        Arrays.stream(lower, 0, size),
                        Arrays.stream(upper, 0, size),
                        Arrays.stream(cost, 0, columns))
                .flatMapToDouble(numbers -> numbers));
    }

    boolean hasCrossedBounds() {
        for (int j = 0; j < columns + rows; j++) {
            if (lower[j] > upper[j]) {
                return true;
            }
        }
        return false;
    }
}
