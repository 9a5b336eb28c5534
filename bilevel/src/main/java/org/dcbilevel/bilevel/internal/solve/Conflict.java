package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Says why a problem is infeasible. It looks for rows that cannot all be met: first as an LP, then in whole numbers, and
 * then by a best response. A deletion filter (Chinneck and Dravnieks, 1991) drops each row without which the rest is still
 * proved infeasible, so a set that is named does conflict, and is minimal unless the budget ran out.
 *
 * @param rows the names of those rows
 */
record Conflict(String reason, List<String> rows) {
    /** The most nodes of one trial. */
    private static final int NODES = 2000;

    /** Returns the conflict of a problem, unless none can be proved within the run's budget. */
    static Optional<Conflict> find(Scaling scaling, Run run) {
        Search search = new Search(scaling, run);
        return search.ofBounds().or(search::ofRows).or(search::ofWholeNumbers).or(search::ofResponses);
    }

    /** Returns the conflict of rows that no point meets under some condition. */
    static Conflict among(List<String> names, String condition) {
        return new Conflict(
                "The " + ModelNames.list("row", names) + " cannot " + (names.size() > 1 ? "all " : "") + "be met"
                        + condition + ".",
                names);
    }

    /** Returns the conflict of rows of the leader that no response meets. */
    static Conflict ofLeader(List<String> names, boolean game) {
        return new Conflict(
                "No " + (game ? "equilibrium of the followers" : "best response") + " meets the leader's "
                        + ModelNames.list("row", names) + (names.size() > 1 ? " together." : "."),
                names);
    }

    /** Drops ever smaller runs of rows, so that a few among thousands are found in a few dozen trials. */
    static Optional<List<Integer>> minimal(List<Integer> all, Predicate<List<Integer>> conflicts, Budget budget) {
        if (!conflicts.test(all)) {
            return Optional.empty();
        }
        List<Integer> kept = all;
        for (int length = Integer.highestOneBit(all.size()); length > 0; length /= 2) {
            for (int from = 0; from < kept.size() && !budget.isExhausted(); ) {
                List<Integer> rest = new ArrayList<>(kept);
                rest.subList(from, Math.min(rest.size(), from + length)).clear();
                if (conflicts.test(rest)) {
                    kept = rest;
                } else {
                    from += length;
                }
            }
        }
        return Optional.of(kept);
    }

    static int[] except(List<Integer> all, List<Integer> kept) {
        Set<Integer> stay = Set.copyOf(kept);
        return all.stream()
                .filter(i -> !stay.contains(i))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static final class Search {
        private final Scaling scaling;
        private final Run run;
        private final Problem problem;
        private final LinearProgram program;

        /** The rows that the user stated. Those of the copies always stay. */
        private final List<Integer> stated;

        Search(Scaling scaling, Run run) {
            this.scaling = scaling;
            this.run = run;
            problem = scaling.problem().withObjectiveTimes(0);
            program = problem.program();
            stated = IntStream.range(
                            0, program.rowCount() - problem.derived().copies().size())
                    .boxed()
                    .toList();
        }

        Optional<Conflict> ofBounds() {
            for (int j = 0; j < program.columnCount(); j++) {
                boolean whole = problem.isInteger(j);
                if ((whole ? Math.ceil(program.columnLower(j)) : program.columnLower(j)) > program.columnUpper(j)) {
                    return Optional.of(new Conflict(
                            "No " + (whole ? "whole " : "") + "number lies within the bounds of '" + columnName(j)
                                    + "'.",
                            List.of()));
                }
            }
            return Optional.empty();
        }

        Optional<Conflict> ofRows() {
            SimplexSolver solver = new SimplexSolver(program);
            Predicate<List<Integer>> conflicts = rows -> {
                stated.forEach(i -> solver.setRowBounds(i, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
                rows.forEach(i -> solver.setRowBounds(i, program.rowLower(i), program.rowUpper(i)));
                return solver.solve(run.budget()) == LpStatus.INFEASIBLE;
            };
            return minimal(stated, conflicts).map(rows -> {
                List<String> bounds = conflicts.test(rows) ? boundsOf(solver.farkasRay()) : List.of();
                return among(
                        rowNames(rows), bounds.isEmpty() ? "" : " within the bounds of " + ModelNames.list(bounds));
            });
        }

        /** Returns the variables that a Farkas proof does not cancel. */
        private List<String> boundsOf(double[] ray) {
            double size = Arrays.stream(ray).map(Math::abs).max().orElse(0);
            int[] originals = IntStream.range(0, program.columnCount()).toArray();
            problem.derived().copies().forEach(copy -> originals[copy.column()] = copy.original());
            return IntStream.range(0, program.columnCount())
                    .filter(j -> Math.abs(program.column(j).dot(ray)) > Tolerances.roundingError(size))
                    .mapToObj(j -> columnName(originals[j]))
                    .distinct()
                    .toList();
        }

        Optional<Conflict> ofWholeNumbers() {
            return problem.integerColumns().isEmpty()
                    ? Optional.empty()
                    : minimal(
                                    stated,
                                    rows -> MixedIntegerSolver.solve(
                                                            problem.withoutRows(except(stated, rows))
                                                                    .program(),
                                                            QuadraticForm.ZERO,
                                                            problem.integerColumns(),
                                                            TreeLimits.DEFAULT,
                                                            run.budget().withWork(NODES))
                                                    .status()
                                            == Status.INFEASIBLE)
                            .map(rows -> among(rowNames(rows), " in whole numbers"));
        }

        Optional<Conflict> ofResponses() {
            List<Integer> coupling =
                    Arrays.stream(problem.couplingRows()).boxed().toList();
            Scaling indifferent = scaling.of(scaling.original().withObjectiveTimes(0));
            boolean game = !problem.derived().copies().isEmpty();
            return minimal(
                            coupling,
                            rows -> new Solver(
                                                    indifferent.withoutRows(except(coupling, rows)),
                                                    run.phase(run.budget().withWork(NODES)),
                                                    0)
                                            .exact()
                                            .status()
                                    == Status.INFEASIBLE)
                    .map(this::rowNames)
                    .map(names -> names.isEmpty()
                            ? new Conflict(
                                    game
                                            ? "The followers have no equilibrium."
                                            : "There is no best response: wherever its rows can be met, a follower's objective has no limit.",
                                    names)
                            : ofLeader(names, game));
        }

        private Optional<List<Integer>> minimal(List<Integer> all, Predicate<List<Integer>> conflicts) {
            return Conflict.minimal(all, conflicts, run.budget());
        }

        private List<String> rowNames(List<Integer> rows) {
            return rows.stream().map(scaling.original().program()::rowName).toList();
        }

        private String columnName(int column) {
            return scaling.original().program().columnName(column);
        }
    }
}
