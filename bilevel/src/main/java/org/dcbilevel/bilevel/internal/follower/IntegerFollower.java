package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The follower's own mixed-integer program. Each block is solved by itself, and answers are remembered by the values of
 * the linking columns. Not safe to share among threads.
 */
public final class IntegerFollower {
    /** The most numbers that the remembered answers hold, about 50 MB. */
    private static final int MEMORY = 2_000_000;

    /** The relative error of a quotient of the data. */
    private static final double ROUNDING = 1e-12;

    /** The nodes that a solve may take under even the smallest work limit. */
    private static final int LEAST_NODES = 10_000;

    /** The follower's optimum is needed to rounding: a gap would let the leader count on a worse response. */
    private static final TreeLimits EXACT = new TreeLimits(ROUNDING, ROUNDING, TreeLimits.DEFAULT.storedNodes());

    private final Problem problem;
    private final LinearProgram program;
    private final List<Problem.Block> blocks;
    private final int[] linking;
    private final Substitution choices;

    /** The number of each of the follower's columns within its block. */
    private final int[] places;

    private final Map<List<Double>, Answer> answers = new HashMap<>();

    /**
     * What is known of the follower at one choice of the leader.
     *
     * @param status optimal, infeasible or unbounded, and else unknown
     * @param values a point with the choice and, if the status is optimal, a best response; it must not be changed
     */
    public record Answer(Status status, double[] values) {}

    /** Takes a problem from {@link Scaling}. */
    public IntegerFollower(Problem problem) {
        this.problem = problem;
        program = problem.program();
        blocks = problem.blocks();
        linking = problem.linkingColumns();
        choices = new Substitution(program, j -> !problem.isFollowerColumn(j));
        places = new int[problem.columnCount()];
        for (Problem.Block block : blocks) {
            IntStream.range(0, block.columns().size())
                    .forEach(k -> places[block.columns().get(k)] = k);
        }
    }

    /** Solves at the linking columns of a point, within the limits of a budget. */
    public Answer solve(double[] point, Budget budget) {
        List<Double> choice =
                Arrays.stream(linking).mapToObj(j -> point[j] + 0.0).toList();
        Answer answer = answers.get(choice);
        if (answer == null) {
            answer = solveBlocks(point, limitOf(budget));
            if ((long) answers.size() * point.length > MEMORY) {
                answers.clear();
            }
            if (!budget.isOutOfTime()) {
                answers.put(choice, answer);
            }
        }
        return answer;
    }

    /** Returns the budget of one solve inside a unit of work. A work limit caps its nodes, which are not charged. */
    static Budget limitOf(Budget budget) {
        return budget.hasWorkLimit()
                ? budget.timeOnly().withWork(Math.max(LEAST_NODES, budget.workDone() + budget.remainingWork()))
                : budget.timeOnly();
    }

    /** Returns whether the follower's columns of a point are as good as a best response. */
    public boolean isBest(double[] point, Answer answer) {
        return Regret.isNone(problem, blocks, point, answer.values());
    }

    private Answer solveBlocks(double[] point, Budget budget) {
        double[] costs = problem.followerCostsAt(point);
        double[] values = Arrays.copyOf(point, costs.length);
        for (Problem.Block block : blocks) {
            List<Integer> integers = block.columns().stream()
                    .filter(problem::isInteger)
                    .map(j -> places[j])
                    .toList();
            QuadraticForm hessian = QuadraticForm.of(block.quadratic().entries().stream()
                    .filter(problem::isFollowersOwn)
                    .map(entry -> new QuadraticEntry(places[entry.row()], places[entry.column()], entry.value()))
                    .toList());
            MixedIntegerSolver.Result result =
                    MixedIntegerSolver.solve(blockProgram(block, costs, point), hessian, integers, EXACT, budget);
            if (result.status() == Status.INFEASIBLE || result.status() == Status.UNBOUNDED) {
                return new Answer(result.status(), values);
            }
            if (result.status() != Status.OPTIMAL || result.stop() != StopReason.FINISHED) {
                return new Answer(Status.UNKNOWN, values);
            }
            double[] response = result.values().orElseThrow();
            block.columns().forEach(j -> values[j] = response[places[j]]);
        }
        return new Answer(Status.OPTIMAL, values);
    }

    /** Moves the leader's terms to the bounds of the rows. A row in one integer column becomes a bound of that. */
    private LinearProgram blockProgram(Problem.Block block, double[] costs, double[] point) {
        LinearProgram.Builder builder = LinearProgram.builder();
        double[] lower =
                block.columns().stream().mapToDouble(program::columnLower).toArray();
        double[] upper =
                block.columns().stream().mapToDouble(program::columnUpper).toArray();
        block.columns().forEach(j -> builder.addColumn(0, 0, costs[j]));
        for (int i : block.rows()) {
            SparseVector row = choices.program().row(i);
            int own = row.size();
            int[] columns = Arrays.stream(row.indices()).map(j -> places[j]).toArray();
            double[] coefficients = row.values();
            double least = choices.lower(i, program.rowLower(i), point);
            double most = choices.upper(i, program.rowUpper(i), point);
            if (own == 1 && problem.isInteger(block.columns().get(columns[0]))) {
                double low = (coefficients[0] > 0 ? least : most) / coefficients[0];
                double high = (coefficients[0] > 0 ? most : least) / coefficients[0];
                lower[columns[0]] = Math.max(lower[columns[0]], Math.ceil(low - ROUNDING * Math.abs(low)));
                upper[columns[0]] = Math.min(upper[columns[0]], Math.floor(high + ROUNDING * Math.abs(high)));
            } else {
                builder.addRow(least, most, columns, coefficients);
            }
        }
        IntStream.range(0, lower.length).forEach(k -> builder.setColumnBounds(k, lower[k], upper[k]));
        return builder.build();
    }
}
