package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.ExactSum;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.Cut;
import org.dcbilevel.lp.branch.Subproblem;

/** The follower's rows that hold a leader's column, as conditions on the leader under which a response stays feasible. */
final class LinkingRows {
    private final Problem problem;
    private final List<Side> sides = new ArrayList<>();

    /** The condition sign·row ≤ limit. The leader's part moves in multiples of the step, or freely if that is 0. */
    private record Side(SparseVector row, double sign, double limit, double step) {}

    LinkingRows(Problem problem) {
        this.problem = problem;
        LinearProgram program = problem.program();
        for (int i : problem.bindingRows()) {
            SparseVector row = program.row(i);
            int[] entries = leaderEntries(row);
            double step = Arrays.stream(entries).allMatch(k -> problem.isInteger(row.index(k)))
                    ? Divisors.greatestCommon(
                            Arrays.stream(entries).mapToDouble(row::value).toArray())
                    : 0;
            Stream.of(new Side(row, 1, program.rowUpper(i), step), new Side(row, -1, -program.rowLower(i), step))
                    .filter(side -> entries.length > 0 && Double.isFinite(side.limit()))
                    .forEach(sides::add);
        }
    }

    /**
     * Returns a facet for each condition that fails somewhere in the node. A choice strictly inside all of them keeps the
     * response feasible.
     */
    List<Cut> inDoubt(Subproblem node, double[] response) {
        List<Cut> facets = new ArrayList<>();
        for (Side side : sides) {
            double room = room(side, response);
            if (largest(side, node) > room) {
                double[] coefficients = new double[problem.columnCount()];
                for (int k : leaderEntries(side.row())) {
                    coefficients[side.row().index(k)] = side.sign() * side.row().value(k);
                }
                double step = side.step();
                facets.add(Cut.atMost(
                        coefficients,
                        step > 0 ? step * (Math.floor(room / step + 4 * Math.ulp(room / step)) + 1) : room));
            }
        }
        return facets;
    }

    /**
     * Returns, for each column, how much its range adds to the conditions that fail somewhere in the node. The sign tells
     * the harmful direction.
     */
    double[] obstacles(Subproblem node, double[] response) {
        double[] up = new double[problem.columnCount()];
        double[] down = new double[up.length];
        for (Side side : sides) {
            if (largest(side, node) > room(side, response)) {
                for (int k : leaderEntries(side.row())) {
                    int j = side.row().index(k);
                    double coefficient = side.sign() * side.row().value(k);
                    (coefficient > 0 ? up : down)[j] +=
                            coefficient * ((coefficient > 0 ? node.upper(j) : node.lower(j)) - response[j]);
                }
            }
        }
        Arrays.setAll(up, j -> up[j] >= down[j] ? up[j] : -down[j]);
        return up;
    }

    /** Returns the most that the leader's part of a condition may be. The response's own choice always qualifies. */
    private double room(Side side, double[] response) {
        ExactSum left = new ExactSum(side.limit());
        ExactSum leaders = new ExactSum(0);
        for (int k = 0; k < side.row().size(); k++) {
            int j = side.row().index(k);
            double coefficient = side.sign() * side.row().value(k);
            if (problem.isFollowerColumn(j)) {
                left.add(-coefficient, response[j]);
            } else {
                leaders.add(coefficient, response[j]);
            }
        }
        return Math.max(left.value() + left.error(), leaders.value() + leaders.error());
    }

    private double largest(Side side, Subproblem node) {
        ExactSum sum = new ExactSum(0);
        for (int k : leaderEntries(side.row())) {
            double coefficient = side.sign() * side.row().value(k);
            int j = side.row().index(k);
            double end = coefficient > 0 ? node.upper(j) : node.lower(j);
            if (Double.isInfinite(end)) {
                return Double.POSITIVE_INFINITY;
            }
            sum.add(coefficient, end);
        }
        return sum.value() - sum.error();
    }

    private int[] leaderEntries(SparseVector row) {
        return IntStream.range(0, row.size())
                .filter(k -> !problem.isFollowerColumn(row.index(k)))
                .toArray();
    }
}
