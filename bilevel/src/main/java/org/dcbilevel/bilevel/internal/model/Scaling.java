package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * A problem in the units that the solvers work in: the leader maximises, the follower minimises, and entries, bounds and
 * costs are near 1. So fixed tolerances mean the same for every way of writing a model. All factors are powers of two,
 * which makes the change exact. Rows and columns are balanced by their geometric means (Curtis and Reid, 1972). Integer
 * columns keep their unit, and each block of the follower gets its own factor.
 */
public final class Scaling {
    private static final int MAX_PASSES = 30;

    /** The change of an exponent below which balancing has settled. */
    private static final double SETTLED = 0.1;

    /** The exponent of 2 that the median right-hand side should not exceed. Below 0 it is raised to 0. */
    private static final int LARGEST_TYPICAL_BOUND = 12;

    /** The exponent of 2 that no cost exceeds, however small the others are. */
    private static final int LARGEST_COST = 20;

    /** The ratio to the continuous entries of its row from which an integer entry counts as a big-M. */
    private static final double BIG_M = 16;

    private final Problem original;
    private final int[] rowExponents;
    private final int[] columnExponents;
    private final double objectiveFactor;

    /** The factor of the follower's objective in the block of each of its rows, and of each of its columns. */
    private final double[] rowFactors;

    private final double[] columnFactors;
    private final Problem scaled;

    /**
     * Chooses the units of a problem.
     *
     * @throws IllegalArgumentException if its numbers lie too far apart in any units
     */
    public Scaling(Problem problem) {
        this(problem, exponents(problem));
        Precision.require(problem, scaled);
    }

    /** The exponents of 2 by which rows are multiplied, and those of the columns' units. */
    private record Exponents(int[] rows, int[] columns) {}

    private Scaling(Problem problem, Exponents exponents) {
        original = problem;
        rowExponents = exponents.rows().clone();
        columnExponents = exponents.columns().clone();
        rowFactors = new double[rowExponents.length];
        columnFactors = new double[columnExponents.length];
        Problem.Objective follower = scaledFollower();
        DerivedColumns derived = scaledDerived();
        double[] costs = perScaledColumn(problem.program()::cost);
        QuadraticForm quadratic = perScaledColumns(problem.quadratic());
        objectiveFactor = -problem.program().sense().sign() * costFactor(Arrays.stream(costs), quadratic);
        scaled = problem.withData(scaledProgram(costs), quadratic.times(objectiveFactor), follower)
                .withDerived(derived);
    }

    private static Exponents exponents(Problem problem) {
        LinearProgram program = withoutBigM(problem);
        double[] rowLogs = new double[program.rowCount()];
        double[] columnLogs = new double[program.columnCount()];
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            balance(rowLogs, program::row, columnLogs, i -> false);
            if (balance(columnLogs, program::column, rowLogs, problem::isInteger) < SETTLED) {
                break;
            }
        }
        shiftToBounds(problem, rowLogs, columnLogs);
        Exponents exponents = new Exponents(rounded(rowLogs), rounded(columnLogs));
        for (DerivedColumns.Copy copy : problem.derived().copies()) {
            exponents.columns()[copy.column()] = exponents.columns()[copy.original()];
            exponents.rows()[copy.row()] = -exponents.columns()[copy.original()];
        }
        return exponents;
    }

    /** Gives each dual the unit of its row's multiplier, and balances the leader's rows that hold one anew. */
    private DerivedColumns scaledDerived() {
        LinearProgram program = original.program();
        List<DerivedColumns.RowDual> duals = new ArrayList<>();
        BitSet holders = new BitSet();
        for (DerivedColumns.RowDual dual : original.derived().duals()) {
            double factor = rowFactors[dual.row()];
            columnExponents[dual.column()] = factor == 0 ? 0 : rowExponents[dual.row()] - Math.getExponent(factor);
            duals.add(new DerivedColumns.RowDual(dual.column(), dual.row(), dual.factor() * Math.signum(factor)));
            Arrays.stream(program.column(dual.column()).indices()).forEach(holders::set);
        }
        holders.stream().forEach(i -> {
            SparseVector row = program.row(i);
            rowExponents[i] = -(int) Math.rint(IntStream.range(0, row.size())
                    .map(k -> Math.getExponent(row.value(k)) + columnExponents[row.index(k)])
                    .average()
                    .orElseThrow());
        });
        return new DerivedColumns(duals, original.derived().copies());
    }

    /** Returns the scaling of the same rows and columns under other bounds or objectives. They keep their units, and so their ties. */
    public Scaling of(Problem variant) {
        return new Scaling(variant, new Exponents(rowExponents, columnExponents));
    }

    /** Returns this scaling of the problem in which some rows have no bounds. */
    public Scaling withoutRows(int... rows) {
        return rows.length == 0 ? this : of(original.withoutRows(rows));
    }

    /** Returns the problem in its own units. */
    public Problem original() {
        return original;
    }

    /** Returns a point in the new units. */
    public double[] scaledPoint(double[] point) {
        double[] values = new double[columnExponents.length];
        Arrays.setAll(values, j -> Math.scalb(point[j], -columnExponents[j]));
        return values;
    }

    /** Returns the problem in the new units. */
    public Problem problem() {
        return scaled;
    }

    /** Returns a point in the problem's own units. */
    public double[] originalPoint(double[] point) {
        double[] values = new double[columnExponents.length];
        // Adding 0 turns -0.0 into 0.0.
        Arrays.setAll(values, j -> Math.scalb(point[j], columnExponents[j]) + 0.0);
        return values;
    }

    /** Returns a value of the leader's objective in its own sense and unit. */
    public double originalObjective(double objective) {
        return objective / objectiveFactor + 0.0;
    }

    /** Returns the follower's multiplier of a row in its own sense and units. */
    public double originalMultiplier(int row, double multiplier) {
        return rowFactors[row] == 0 ? 0 : Math.scalb(multiplier, rowExponents[row]) / rowFactors[row] + 0.0;
    }

    /** Returns the follower's multiplier of a column's bound in its own sense and units. */
    public double originalReducedCost(int column, double multiplier) {
        return columnFactors[column] == 0
                ? 0
                : Math.scalb(multiplier, -columnExponents[column]) / columnFactors[column] + 0.0;
    }

    /** Returns what a difference of 1 in the original objective has become. */
    public double objectiveUnit() {
        return Math.abs(objectiveFactor);
    }

    /**
     * Returns whether a point in the new units meets every bound, integrality and row of the original problem. A row may
     * be missed by rounding only, since a large cost could turn the usual allowed error into a gain.
     */
    public boolean isFeasible(double[] point) {
        LinearProgram program = original.program();
        double[] values = originalPoint(point);
        for (int i = 0; i < program.rowCount(); i++) {
            double least =
                    Math.min(Tolerances.allowedError(1), Tolerances.roundingError(Math.scalb(1.0, -rowExponents[i])));
            if (!RowCheck.holds(program, i, values, original::isInteger, least)) {
                return false;
            }
        }
        return IntStream.range(0, values.length)
                .allMatch(j -> program.columnLower(j) <= values[j]
                        && values[j] <= program.columnUpper(j)
                        && (!original.isInteger(j) || values[j] == Math.rint(values[j])));
    }

    /** An integer column's large coefficient may only switch its row off, and then says nothing of the other columns' units. */
    private static LinearProgram withoutBigM(Problem problem) {
        LinearProgram program = problem.program();
        LinearProgram.Builder builder = program.toBuilder();
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            double largest = IntStream.range(0, row.size())
                    .filter(k -> !problem.isInteger(row.index(k)))
                    .mapToDouble(k -> Math.abs(row.value(k)))
                    .max()
                    .orElse(Double.POSITIVE_INFINITY);
            for (int k = 0; k < row.size(); k++) {
                if (Math.abs(row.value(k)) > BIG_M * largest) {
                    builder.addCoefficient(i, row.index(k), -row.value(k));
                }
            }
        }
        return builder.build();
    }

    private static int[] rounded(double[] logs) {
        return Arrays.stream(logs).mapToInt(log -> (int) Math.rint(log)).toArray();
    }

    /** Gives each line the factor that makes the geometric mean of its entries 1, and returns the largest change. */
    private static double balance(
            double[] logs, IntFunction<SparseVector> lines, double[] crossLogs, IntPredicate kept) {
        double change = 0;
        for (int i = 0; i < logs.length; i++) {
            SparseVector line = lines.apply(i);
            double sum = 0;
            for (int k = 0; k < line.size(); k++) {
                sum += Math.getExponent(line.value(k)) + crossLogs[line.index(k)];
            }
            double log = kept.test(i) ? 0 : -sum / Math.max(1, line.size());
            change = Math.max(change, Math.abs(log - logs[i]));
            logs[i] = log;
        }
        return change;
    }

    /**
     * The entries stay as they are when the rows of a connected part grow and its columns shrink alike. The bounds of
     * the rows decide by how much, or else those of the columns.
     */
    private static void shiftToBounds(Problem original, double[] rowLogs, double[] columnLogs) {
        LinearProgram program = original.program();
        int columns = columnLogs.length;
        DisjointSets parts = new DisjointSets(columns + rowLogs.length);
        for (int i = 0; i < rowLogs.length; i++) {
            for (int j : program.row(i).indices()) {
                parts.join(j, columns + i);
            }
        }
        Map<Integer, List<Integer>> members =
                IntStream.range(0, columns + rowLogs.length).boxed().collect(Collectors.groupingBy(parts::find));
        for (List<Integer> part : members.values()) {
            int[] rows = part.stream()
                    .filter(k -> k >= columns)
                    .mapToInt(k -> k - columns)
                    .toArray();
            List<Integer> own = part.subList(0, part.size() - rows.length);
            if (own.stream().anyMatch(original::isInteger)) {
                continue;
            }
            double[] logs = Arrays.stream(rows)
                    .mapToObj(i -> exponents(program.rowLower(i), program.rowUpper(i), rowLogs[i]))
                    .flatMapToDouble(Function.identity())
                    .sorted()
                    .toArray();
            if (logs.length == 0) {
                logs = own.stream()
                        .flatMapToDouble(j -> exponents(program.columnLower(j), program.columnUpper(j), -columnLogs[j]))
                        .map(log -> Math.min(LARGEST_TYPICAL_BOUND, log))
                        .sorted()
                        .toArray();
            }
            double median = logs.length == 0 ? 0 : logs[(logs.length - 1) / 2];
            double shift = Math.max(0, Math.min(LARGEST_TYPICAL_BOUND, median)) - median;
            Arrays.stream(rows).forEach(i -> rowLogs[i] += shift);
            own.forEach(j -> columnLogs[j] -= shift);
        }
    }

    private static DoubleStream exponents(double lower, double upper, double log) {
        return DoubleStream.of(lower, upper)
                .filter(bound -> bound != 0 && Double.isFinite(bound))
                .map(bound -> Math.getExponent(bound) + log);
    }

    private Problem.Objective scaledFollower() {
        Problem.Objective follower = original.follower();
        double[] costs = perScaledColumn(j -> follower.costs()[j]);
        List<QuadraticEntry> entries = new ArrayList<>();
        for (Problem.Block block : original.blocks()) {
            QuadraticForm quadratic = perScaledColumns(block.quadratic());
            double factor = follower.sense().sign()
                    * costFactor(block.columns().stream().mapToDouble(j -> costs[j]), quadratic);
            block.rows().forEach(i -> rowFactors[i] = factor);
            block.columns().forEach(j -> columnFactors[j] = factor);
            entries.addAll(quadratic.times(factor).entries());
        }
        Arrays.setAll(costs, j -> columnFactors[j] * costs[j]);
        return new Problem.Objective(Sense.MINIMIZE, costs, QuadraticForm.of(entries));
    }

    private QuadraticForm perScaledColumns(QuadraticForm form) {
        return form.withValues(
                entry -> Math.scalb(entry.value(), columnExponents[entry.row()] + columnExponents[entry.column()]));
    }

    private double[] perScaledColumn(IntToDoubleFunction cost) {
        double[] costs = new double[columnExponents.length];
        Arrays.setAll(costs, j -> Math.scalb(cost.applyAsDouble(j), columnExponents[j]));
        return costs;
    }

    /** Centres the costs around 1, so that the smallest stays above the tolerances for as wide a range as possible. */
    private static double costFactor(DoubleStream costs, QuadraticForm quadratic) {
        // A column's small terms hardly move its slope, so only its largest counts.
        Map<Integer, Double> largestTerms = new HashMap<>();
        for (QuadraticEntry entry : quadratic.entries()) {
            largestTerms.merge(entry.row(), Math.abs(entry.value()), Math::max);
            largestTerms.merge(entry.column(), Math.abs(entry.value()), Math::max);
        }
        int[] exponents = DoubleStream.concat(
                        costs, largestTerms.values().stream().mapToDouble(Double::doubleValue))
                .filter(cost -> cost != 0)
                .mapToInt(Math::getExponent)
                .sorted()
                .toArray();
        if (exponents.length == 0) {
            return 1;
        }
        int largest = exponents[exponents.length - 1];
        return Math.scalb(1.0, Math.min(LARGEST_COST - largest, -Math.floorDiv(exponents[0] + largest, 2)));
    }

    private LinearProgram scaledProgram(double[] costs) {
        LinearProgram program = original.program();
        LinearProgram.Builder builder =
                LinearProgram.builder().sense(Sense.MAXIMIZE).constant(objectiveFactor * program.constant());
        for (int j = 0; j < costs.length; j++) {
            builder.addColumn(
                    Math.scalb(program.columnLower(j), -columnExponents[j]),
                    Math.scalb(program.columnUpper(j), -columnExponents[j]),
                    objectiveFactor * costs[j]);
        }
        for (int i = 0; i < rowExponents.length; i++) {
            builder.addRow(
                    Math.scalb(program.rowLower(i), rowExponents[i]), Math.scalb(program.rowUpper(i), rowExponents[i]));
            SparseVector row = program.row(i);
            for (int k = 0; k < row.size(); k++) {
                int column = row.index(k);
                builder.addCoefficient(i, column, Math.scalb(row.value(k), rowExponents[i] + columnExponents[column]));
            }
        }
        return builder.build();
    }
}
