package org.dcbilevel.lp.qp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.internal.simplex.Arguments;

/** The constraints of an {@link ActiveSetSolver}: first the bounds of each column, then the rows. */
final class Constraints {
    private final int columnCount;
    private final List<Constraint> all = new ArrayList<>();

    /** One linear function with its bounds, and its state at the current point. */
    static final class Constraint {
        static final int NO_SLOT = -1;

        final int[] columns;
        final double[] coefficients;

        /** The largest coefficient, or 1 without any. */
        final double norm;

        /** Whether the columns follow one another, which spares dense rows the indirection. */
        private final boolean contiguous;

        double lower;
        double upper;
        double activity;
        double rate;
        double multiplier;

        /** Its place in the working set, and the value that it is held at there. */
        int slot = NO_SLOT;

        double heldAt;

        private Constraint(int[] columns, double[] coefficients) {
            this.columns = columns;
            this.coefficients = coefficients;
            double largest = Arrays.stream(coefficients).map(Math::abs).max().orElse(0);
            this.norm = largest > 0 ? largest : 1;
            boolean follows = columns.length > 0;
            for (int k = 1; k < columns.length; k++) {
                follows &= columns[k] == columns[0] + k;
            }
            this.contiguous = follows;
        }

        double dot(double[] vector) {
            double even = 0;
            double odd = 0;
            int k = 0;
            if (contiguous) {
                for (int first = columns[0]; k + 1 < coefficients.length; k += 2) {
                    even += coefficients[k] * vector[first + k];
                    odd += coefficients[k + 1] * vector[first + k + 1];
                }
            }
            for (; k < columns.length; k++) {
                even += coefficients[k] * vector[columns[k]];
            }
            return even + odd;
        }

        double largestTerm(double[] vector) {
            double largest = 0;
            for (int k = 0; k < columns.length; k++) {
                largest = Math.max(largest, Math.abs(coefficients[k] * vector[columns[k]]));
            }
            return largest;
        }

        double violation() {
            return Math.max(lower - activity, activity - upper);
        }

        /** Returns the nearest multiplier that the bound at which it is held allows. */
        double allowed(double proposed) {
            return (proposed > 0 ? heldAt == lower : heldAt == upper) ? proposed : 0;
        }
    }

    Constraints(LinearProgram program) {
        columnCount = program.columnCount();
        for (int j = 0; j < columnCount; j++) {
            add(new Constraint(new int[] {j}, new double[] {1}), program.columnLower(j), program.columnUpper(j));
        }
        for (int i = 0; i < program.rowCount(); i++) {
            add(
                    new Constraint(program.row(i).indices(), program.row(i).values()),
                    program.rowLower(i),
                    program.rowUpper(i));
        }
    }

    int columnCount() {
        return columnCount;
    }

    int count() {
        return all.size();
    }

    Constraint get(int index) {
        return all.get(index);
    }

    List<Constraint> all() {
        return all;
    }

    void setBounds(int index, double lower, double upper) {
        Arguments.bounds(lower, upper);
        all.get(index).lower = lower;
        all.get(index).upper = upper;
    }

    int addRow(double lower, double upper, int[] columns, double[] coefficients) {
        if (columns.length != coefficients.length) {
            throw new IllegalArgumentException(columns.length + " columns with " + coefficients.length + " values");
        }
        Map<Integer, Double> merged = new TreeMap<>();
        for (int k = 0; k < columns.length; k++) {
            merged.merge(
                    Arguments.index("column", columns[k], columnCount),
                    Arguments.finite("coefficient", coefficients[k]),
                    Double::sum);
        }
        return add(
                new Constraint(
                        merged.keySet().stream().mapToInt(Integer::intValue).toArray(),
                        merged.values().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray()),
                lower,
                upper);
    }

    void remove(int index) {
        all.remove(index);
    }

    /** Returns the constraints as a program without costs. */
    LinearProgram program() {
        LinearProgram.Builder builder = LinearProgram.builder();
        all.subList(0, columnCount).forEach(column -> builder.addColumn(column.lower, column.upper, 0));
        all.subList(columnCount, all.size())
                .forEach(row -> builder.addRow(row.lower, row.upper, row.columns, row.coefficients));
        return builder.build();
    }

    boolean boundsCross() {
        return all.stream().anyMatch(constraint -> constraint.lower > constraint.upper);
    }

    private int add(Constraint constraint, double lower, double upper) {
        Arguments.bounds(lower, upper);
        constraint.lower = lower;
        constraint.upper = upper;
        all.add(constraint);
        return all.size() - 1;
    }
}
