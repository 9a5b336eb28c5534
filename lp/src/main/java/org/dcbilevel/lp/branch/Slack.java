package org.dcbilevel.lp.branch;

import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;

/**
 * The distance of a column, or of a row's activity, from one of the bounds that its program gives it. That bound must
 * be finite.
 *
 * @param ofRow whether {@code index} counts rows and not columns
 * @param index the number of the row or column
 * @param toUpper whether the bound is the upper one
 */
public record Slack(boolean ofRow, int index, boolean toUpper) {
    /** Returns the distance of a column from its lower bound. */
    public static Slack columnLower(int column) {
        return new Slack(false, column, false);
    }

    /** Returns the distance of a column from its upper bound. */
    public static Slack columnUpper(int column) {
        return new Slack(false, column, true);
    }

    /** Returns the distance of a row from its lower bound. */
    public static Slack rowLower(int row) {
        return new Slack(true, row, false);
    }

    /** Returns the distance of a row from its upper bound. */
    public static Slack rowUpper(int row) {
        return new Slack(true, row, true);
    }

    /** Returns the bound from which the distance is measured. */
    public double bound(LinearProgram program) {
        if (ofRow) {
            return toUpper ? program.rowUpper(index) : program.rowLower(index);
        }
        return toUpper ? program.columnUpper(index) : program.columnLower(index);
    }

    /** Returns the distance at a point. */
    double at(double[] point, LinearProgram program) {
        return rate(point, program) + (toUpper ? bound(program) : -bound(program));
    }

    /** Returns the distance at the last point of a solver that was loaded with the program. */
    public double at(ConvexSolver solver, LinearProgram program) {
        double value = ofRow ? solver.rowActivity(index) : solver.value(index);
        return toUpper ? bound(program) - value : value - bound(program);
    }

    /** Returns how fast the distance grows along a direction of the columns. */
    double rate(double[] direction, LinearProgram program) {
        double rate = ofRow ? program.row(index).dot(direction) : direction[index];
        return toUpper ? -rate : rate;
    }
}
