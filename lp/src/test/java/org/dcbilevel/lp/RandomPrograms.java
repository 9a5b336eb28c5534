package org.dcbilevel.lp;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded programs with small whole numbers and every kind of bound. */
public final class RandomPrograms {
    static final double INFINITY = Double.POSITIVE_INFINITY;

    private RandomPrograms() {}

    public static double[] bounds(SplittableRandom random) {
        double lower = random.nextInt(-4, 3);
        return switch (random.nextInt(10)) {
            case 0, 1 -> new double[] {-INFINITY, INFINITY};
            case 2, 3 -> new double[] {0, INFINITY};
            case 4 -> new double[] {lower, INFINITY};
            case 5, 6 -> new double[] {-INFINITY, -lower};
            case 7 -> new double[] {lower, lower};
            default -> new double[] {lower, lower + random.nextInt(1, 7)};
        };
    }

    public static double[] coefficients(SplittableRandom random, int count) {
        return random.ints(count, -3, 4).asDoubleStream().toArray();
    }

    public static LinearProgram tiny(SplittableRandom random) {
        LinearProgram.Builder builder = LinearProgram.builder().constant(random.nextInt(3));
        builder.sense(random.nextBoolean() ? Sense.MINIMIZE : Sense.MAXIMIZE);
        int columns = random.nextInt(1, 5);
        for (double cost : coefficients(random, columns)) {
            double[] bounds = bounds(random);
            builder.addColumn(bounds[0], bounds[1], cost);
        }
        for (int rows = random.nextInt(6); rows > 0; rows--) {
            double[] bounds = bounds(random);
            builder.addRow(bounds[0], bounds[1], IntStream.range(0, columns).toArray(), coefficients(random, columns));
        }
        return builder.build();
    }

    /**
     * Returns a program of up to {@code size} rows and columns whose numbers lie between 1 and 10 to the {@code decades}.
     * Round numbers have one digit, which makes for ties and exact cancellation; the others have all digits.
     */
    public static LinearProgram mixed(SplittableRandom random, int size, int decades, boolean round) {
        DoubleSupplier number = () -> (random.nextBoolean() ? 1 : -1)
                * (round ? random.nextInt(1, 6) : random.nextDouble(1, 10))
                * Math.pow(10, random.nextBoolean() ? 0 : random.nextInt(decades));
        LinearProgram.Builder builder = LinearProgram.builder().constant(random.nextInt(2));
        builder.sense(random.nextBoolean() ? Sense.MINIMIZE : Sense.MAXIMIZE);
        int columns = random.nextInt(2, size + 1);
        for (int j = 0; j < columns; j++) {
            double[] bounds = bounds(random);
            double unit = Math.abs(number.getAsDouble());
            builder.addColumn(bounds[0] * unit, bounds[1] * unit, random.nextInt(4) == 0 ? 0 : number.getAsDouble());
        }
        for (int rows = random.nextInt(1, size + 1); rows > 0; rows--) {
            double[] bounds = bounds(random);
            double unit = Math.abs(number.getAsDouble());
            int[] indices =
                    random.ints(random.nextInt(2, 6), 0, columns).distinct().toArray();
            double[] values =
                    DoubleStream.generate(number).limit(indices.length).toArray();
            builder.addRow(bounds[0] * unit, bounds[1] * unit, indices, values);
        }
        return builder.build();
    }

    /** Returns a sparse, degenerate program built around a known optimal pair, with a constant that makes the optimum 0. */
    public static LinearProgram planted(SplittableRandom random, int rows, int columns) {
        LinearProgram.Builder builder = LinearProgram.builder();
        double[] point = coefficients(random, columns);
        double[] costs = new double[columns];
        for (int j = 0; j < columns; j++) {
            costs[j] = random.nextBoolean() ? 0 : random.nextInt(-3, 4);
            builder.addColumn(side(random, point[j], -1, costs[j] > 0), side(random, point[j], 1, costs[j] < 0), 0);
        }
        for (int i = 0; i < rows; i++) {
            int[] indices = random.ints(random.nextInt(1, 7), 0, columns).toArray();
            double[] values = coefficients(random, indices.length);
            double dual = random.nextBoolean() ? 0 : random.nextInt(-3, 4);
            double activity = 0;
            for (int k = 0; k < indices.length; k++) {
                activity += values[k] * point[indices[k]];
                costs[indices[k]] += values[k] * dual;
            }
            builder.addRow(side(random, activity, -1, dual > 0), side(random, activity, 1, dual < 0), indices, values);
        }
        for (int j = 0; j < columns; j++) {
            builder.setCost(j, costs[j]);
        }
        return builder.constant(-builder.build().objectiveAt(point)).build();
    }

    private static double side(SplittableRandom random, double value, int sign, boolean tight) {
        return tight ? value : value + sign * (random.nextBoolean() ? INFINITY : random.nextInt(3));
    }

    /** Returns the same program in other units, with its objective multiplied by {@code objectiveUnit}. */
    static LinearProgram rescaled(
            LinearProgram program, DoubleSupplier rowUnit, DoubleSupplier columnUnit, double objectiveUnit) {
        LinearProgram.Builder builder =
                LinearProgram.builder().sense(program.sense()).constant(program.constant() * objectiveUnit);
        double[] units =
                DoubleStream.generate(columnUnit).limit(program.columnCount()).toArray();
        for (int j = 0; j < units.length; j++) {
            builder.addColumn(
                    program.columnLower(j) * units[j],
                    program.columnUpper(j) * units[j],
                    program.cost(j) * objectiveUnit / units[j]);
        }
        for (int i = 0; i < program.rowCount(); i++) {
            double unit = rowUnit.getAsDouble();
            builder.addRow(program.rowLower(i) * unit, program.rowUpper(i) * unit);
            SparseVector row = program.row(i);
            for (int k = 0; k < row.size(); k++) {
                builder.addCoefficient(i, row.index(k), row.value(k) * unit / units[row.index(k)]);
            }
        }
        return builder.build();
    }
}
