package org.dcbilevel.lp;

import org.dcbilevel.core.Budget;

/**
 * A linear or convex quadratic program that can be changed and solved again from where the last solve ended. Objectives,
 * bounds and duals are in the program's own sense. What a solve found can be read until the next change or solve. Not
 * safe to share among threads.
 */
public interface ConvexSolver {
    /** Solves within the time of a budget. No work is charged to the budget. */
    LpStatus solve(Budget budget);

    /** Replaces a column's bounds. */
    void setColumnBounds(int column, double lower, double upper);

    /** Replaces a row's bounds. */
    void setRowBounds(int row, double lower, double upper);

    /** Replaces a column's linear coefficient in the objective. */
    void setCost(int column, double cost);

    /** Adds a row and returns its number. Coefficients of a repeated column add up. */
    int addRow(double lower, double upper, int[] columns, double[] coefficients);

    /** Removes rows. The others keep their order and are numbered anew. */
    void removeRows(int... rows);

    /** Returns the number of columns. */
    int columnCount();

    /** Returns the number of rows. */
    int rowCount();

    /** Returns a column's lower bound. */
    double columnLower(int column);

    /** Returns a column's upper bound. */
    double columnUpper(int column);

    /** Returns a row's lower bound. */
    double rowLower(int row);

    /** Returns a row's upper bound. */
    double rowUpper(int row);

    /** Returns the objective at the last point, constant included. */
    double objective();

    /** Returns the limit on the optimum that the last solve proved, which is infinite if it proved none. */
    double bound();

    /** Returns a column's value. */
    double value(int column);

    /** Returns a copy of all columns' values. */
    double[] values();

    /** Returns a row's value. */
    double rowActivity(int row);

    /** Returns the rate at which the objective changes with a row's binding bound. */
    double dual(int row);

    /** Returns the rate at which the objective changes with a column's binding bound. */
    double reducedCost(int column);

    /** After UNBOUNDED, returns a direction of the columns that stays feasible and improves the objective for ever. */
    double[] unboundedRay();

    /** Returns the iterations of the last solve. */
    long iterations();
}
