package org.dcbilevel.lp.qp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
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

        /** Whether the columns follow one another. A dense row is filled up with zeros to that end, which spares it the indirection. */
        private final boolean contiguous;

        /** Its place in the list. */
        int index;

        double lower;
        double upper;
        double activity;
        double rate;
        double multiplier;

        /** Its place in the working set, and the value that it is held at there. */
        int slot = NO_SLOT;

        double heldAt;

        private Constraint(int[] entries, double[] values) {
            int first = Arrays.stream(entries).min().orElse(0);
            int span = Arrays.stream(entries).max().orElse(-1) + 1 - first;
            contiguous = span > 0 && 2 * entries.length > span;
            columns = contiguous ? IntStream.range(first, first + span).toArray() : entries;
            coefficients = contiguous ? new double[span] : values;
            for (int k = 0; contiguous && k < entries.length; k++) {
                coefficients[entries[k] - first] = values[k];
            }
            double largest = Arrays.stream(coefficients).map(Math::abs).max().orElse(0);
            this.norm = largest > 0 ? largest : 1;
        }

        double dot(double[] vector) {
            if (contiguous) {
                return Products.dot(coefficients, 0, vector, columns[0], columns.length);
            }
            double sum = 0;
            for (int k = 0; k < columns.length; k++) {
                sum += coefficients[k] * vector[columns[k]];
            }
            return sum;
        }

        /** Adds a multiple of the coefficients to a vector. */
        void addTo(double[] vector, double factor) {
            if (factor != 0 && contiguous) {
                for (int k = 0, first = columns[0]; k < coefficients.length; k++) {
                    vector[first + k] += factor * coefficients[k];
                }
            } else if (factor != 0) {
                for (int k = 0; k < columns.length; k++) {
                    vector[columns[k]] += factor * coefficients[k];
                }
            }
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
        all.subList(index, all.size()).forEach(later -> later.index--);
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
        constraint.index = all.size();
        all.add(constraint);
        return all.size() - 1;
    }
}
