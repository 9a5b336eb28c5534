package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.dcbilevel.bilevel.internal.follower.IntegerBlock;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.Subproblem;

/**
 * The rows of one block of the follower, each side as a condition A x + B y ≤ b on the leader's columns x and the block's y.
 * They tell for which choices of the leader a response stays feasible.
 */
final class ResponseRows {
    final List<Side> sides = new ArrayList<>();

    /** Some terms of a side. They move in multiples of the step, or freely if that is 0. */
    record Terms(int[] columns, double[] coefficients, double step) {
        static Terms of(SparseVector row, int sign, IntPredicate isTaken, Problem problem) {
            int[] columns = new int[row.size()];
            double[] coefficients = new double[row.size()];
            int count = 0;
            boolean whole = true;
            for (int k = 0; k < row.size(); k++) {
                if (isTaken.test(row.index(k))) {
                    whole &= problem.isInteger(row.index(k));
                    columns[count] = row.index(k);
                    coefficients[count++] = sign * row.value(k);
                }
            }
            coefficients = Arrays.copyOf(coefficients, count);
            return new Terms(
                    Arrays.copyOf(columns, count), coefficients, whole ? Divisors.greatestCommon(coefficients) : 0);
        }

        double at(double[] point) {
            double sum = 0;
            for (int k = 0; k < columns.length; k++) {
                sum += coefficients[k] * point[columns[k]];
            }
            return sum;
        }

        /** Returns the most that the terms reach in a node. */
        double largest(Subproblem node) {
            double sum = 0;
            for (int k = 0; k < columns.length; k++) {
                sum += coefficients[k] * (coefficients[k] > 0 ? node.upper(columns[k]) : node.lower(columns[k]));
            }
            return sum;
        }

        /** Returns the least value of the terms that is above some room. Without a step, that is the room itself. */
        double past(double room) {
            return step > 0 ? step * (Math.floor(room / step + 4 * Math.ulp(room / step)) + 1) : room;
        }

        /** Returns whether a value of the terms is short of one from {@link #past}, or is that room. */
        boolean isShortOf(double value, double past) {
            return value <= past - step / 2;
        }
    }

    /** One side of a row: sign·row ≤ limit. */
    record Side(Terms leaders, Terms own, Terms all, double limit) {}

    ResponseRows(Problem problem, IntegerBlock block) {
        LinearProgram program = problem.program();
        for (int i : block.rows()) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double limit = sign > 0 ? program.rowUpper(i) : -program.rowLower(i);
                if (Double.isFinite(limit)) {
                    SparseVector row = program.row(i);
                    sides.add(new Side(
                            Terms.of(row, sign, j -> !problem.isFollowerColumn(j), problem),
                            Terms.of(row, sign, problem::isFollowerColumn, problem),
                            Terms.of(row, sign, j -> true, problem),
                            limit));
                }
            }
        }
    }

    /** Returns, for each side, the leader's part from which on a response is infeasible. Its own choice is short of that. */
    double[] thresholds(double[] response) {
        double[] thresholds = new double[sides.size()];
        for (int s = 0; s < thresholds.length; s++) {
            Side side = sides.get(s);
            ExactSum left = new ExactSum(side.limit());
            for (int k = 0; k < side.own().columns().length; k++) {
                double value = response[side.own().columns()[k]];
                if (value != 0) {
                    left.add(-side.own().coefficients()[k], value);
                }
            }
            double room = left.value() + left.error();
            thresholds[s] = side.leaders().columns().length == 0
                    ? Double.POSITIVE_INFINITY
                    : side.leaders().past(Math.max(room, side.leaders().at(response)));
        }
        return thresholds;
    }

    /** Returns the leader's part of each side at a point. */
    double[] leadersAt(double[] point) {
        double[] parts = new double[sides.size()];
        for (int s = 0; s < parts.length; s++) {
            parts[s] = sides.get(s).leaders().at(point);
        }
        return parts;
    }

    /** Returns the most that the leader's part of each side reaches in a node. */
    double[] largest(Subproblem node) {
        double[] parts = new double[sides.size()];
        for (int s = 0; s < parts.length; s++) {
            parts[s] = sides.get(s).leaders().largest(node);
        }
        return parts;
    }

    /** Returns whether a response with these thresholds is feasible while the leader's parts are at most these. */
    boolean allow(double[] thresholds, double[] parts) {
        for (int s = 0; s < parts.length; s++) {
            if (!allows(s, thresholds, parts)) {
                return false;
            }
        }
        return true;
    }

    boolean allows(int side, double[] thresholds, double[] parts) {
        return sides.get(side).leaders().isShortOf(parts[side], thresholds[side]);
    }
}
