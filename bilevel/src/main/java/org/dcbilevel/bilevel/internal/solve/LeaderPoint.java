package org.dcbilevel.bilevel.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.PointException;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.text.Syntax;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.SparseVector;

/** The leader's values that a user gives, as a point of a problem, with the conditions that they break. */
final class LeaderPoint {
    private final Problem problem;
    private final LinearProgram program;

    /** A value for each column. Those of the followers are only a hint. */
    final double[] values;

    /**
     * Reads values by name. One that misses a bound or a whole number by rounding is moved there.
     *
     * @throws PointException if a name is unknown, or a variable of the leader has no finite value
     */
    LeaderPoint(Problem problem, int variableCount, Map<String, Double> given) {
        this.problem = problem;
        program = problem.program();
        List<String> names =
                IntStream.range(0, variableCount).mapToObj(program::columnName).toList();
        Set<String> known = Set.copyOf(names);
        List<String> unknown =
                given.keySet().stream().filter(name -> !known.contains(name)).toList();
        if (!unknown.isEmpty()) {
            throw new PointException(
                    "the point has a value for " + ModelNames.list(unknown) + ", but the model has no such variable"
                            + Words.meant(unknown.get(0), names)
                                    .map(meant -> "; did you mean '" + meant + "'?")
                                    .orElse(""));
        }
        List<String> missing = Arrays.stream(problem.choices())
                .filter(j -> !Double.isFinite(given.getOrDefault(names.get(j), problem.isFixed(j) ? 0 : Double.NaN)))
                .mapToObj(names::get)
                .toList();
        if (!missing.isEmpty()) {
            throw new PointException("the point has no value for the leader's " + ModelNames.list("variable", missing));
        }
        values = new double[problem.columnCount()];
        for (int j = 0; j < variableCount; j++) {
            double value = given.getOrDefault(names.get(j), Double.NaN);
            double allowed = nearestAllowed(j, Double.isFinite(value) ? value : 0);
            boolean differs = Math.abs(allowed - value) > Tolerances.roundingError(Math.max(1, Math.abs(value)));
            values[j] = problem.isChoice(j) && differs ? value : allowed;
        }
        problem.derived().copies().forEach(copy -> values[copy.column()] = values[copy.original()]);
    }

    /** Returns a sentence for each variable that is outside its bounds or is not whole. */
    List<String> outsideRange() {
        return Arrays.stream(problem.choices())
                .filter(j -> values[j] != nearestAllowed(j, values[j]))
                .mapToObj(j -> "'" + program.columnName(j) + "' is " + Numbers.format(values[j]) + ", but must "
                        + (problem.isInteger(j) ? "be a whole number " : "lie ") + "in ["
                        + Syntax.bound(program.columnLower(j))
                        + ", " + Syntax.bound(program.columnUpper(j)) + "]")
                .toList();
    }

    /** Returns the rows that hold nothing but the leader's choices, whoever is subject to them. */
    int[] ownRows() {
        return IntStream.range(0, program.rowCount())
                .filter(i -> Arrays.stream(program.row(i).indices()).allMatch(problem::isChoice))
                .toArray();
    }

    /** Returns the names of those of some rows that a point breaks. */
    List<String> broken(int[] rows, double[] point) {
        return Arrays.stream(rows)
                .filter(i -> !RowCheck.holds(
                        program,
                        i,
                        point,
                        problem::isInteger,
                        Tolerances.roundingError(Math.min(1, largest(program.row(i))))))
                .mapToObj(program::rowName)
                .toList();
    }

    private static double largest(SparseVector row) {
        return Arrays.stream(row.values()).map(Math::abs).max().orElse(0);
    }

    private double nearestAllowed(int column, double value) {
        double wanted = problem.isInteger(column) ? Math.rint(value) : value;
        double lower = problem.isInteger(column) ? Math.ceil(program.columnLower(column)) : program.columnLower(column);
        double upper =
                problem.isInteger(column) ? Math.floor(program.columnUpper(column)) : program.columnUpper(column);
        return Math.max(lower, Math.min(upper, wanted)) + 0.0;
    }
}
