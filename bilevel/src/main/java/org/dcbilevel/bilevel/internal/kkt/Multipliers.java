package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Slack;

/**
 * The multipliers of a continuous follower, as columns that follow the problem's: one for each side of an inequality, and
 * then a free one for each equation. They are those of the follower's objective as minimised. Immutable.
 */
final class Multipliers {
    private static final int NONE = -1;

    private final Problem problem;
    private final List<Slack> constraints = new ArrayList<>();
    private final int sideCount;

    /** The column of the lower and of the upper side of each row, and then of each column's bounds. */
    private final int[] columns;

    /** Takes one multiplier of a row or of a column's bounds. */
    @FunctionalInterface
    interface Part {
        /** Takes the multiplier's column, its sign in the net multiplier, and the bound that it belongs to. */
        void accept(int column, double sign, double bound);
    }

    Multipliers(Problem problem) {
        this.problem = problem;
        LinearProgram program = problem.program();
        List<Slack> equations = new ArrayList<>();
        Stream.concat(
                        Arrays.stream(problem.bindingRows()).mapToObj(Slack::rowLower),
                        Arrays.stream(problem.followerColumns()).mapToObj(Slack::columnLower))
                .forEach(lower -> {
                    Slack upper = new Slack(lower.ofRow(), lower.index(), true);
                    if (lower.bound(program) == upper.bound(program)) {
                        equations.add(lower);
                    } else {
                        Stream.of(lower, upper)
                                .filter(side -> Double.isFinite(side.bound(program)))
                                .forEach(constraints::add);
                    }
                });
        sideCount = constraints.size();
        constraints.addAll(equations);
        columns = new int[2 * (program.rowCount() + program.columnCount())];
        Arrays.fill(columns, NONE);
        IntStream.range(0, constraints.size())
                .forEach(k -> columns[place(constraints.get(k))] = problem.columnCount() + k);
    }

    /** Returns the sides and then the equations, in the order of their multipliers. */
    List<Slack> constraints() {
        return Collections.unmodifiableList(constraints);
    }

    int sideCount() {
        return sideCount;
    }

    /** Returns the number of the problem's columns and the multipliers together. */
    int columnCount() {
        return problem.columnCount() + constraints.size();
    }

    /** Passes on the multipliers of a row, or of a column's bounds. The net multiplier is the sum of each times its sign. */
    void forEach(boolean ofRow, int index, Part part) {
        for (boolean toUpper : new boolean[] {false, true}) {
            Slack side = new Slack(ofRow, index, toUpper);
            if (columns[place(side)] != NONE) {
                part.accept(columns[place(side)], toUpper ? -1 : 1, side.bound(problem.program()));
            }
        }
    }

    boolean isEquation(int row) {
        return columns[place(Slack.rowLower(row))] >= problem.columnCount() + sideCount;
    }

    private int place(Slack side) {
        return 2 * (side.index() + (side.ofRow() ? 0 : problem.program().rowCount())) + (side.toUpper() ? 1 : 0);
    }
}
