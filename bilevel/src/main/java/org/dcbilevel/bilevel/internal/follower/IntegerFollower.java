package org.dcbilevel.bilevel.internal.follower;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.Presolver;
import org.dcbilevel.lp.branch.TreeLimits;

/** A follower with integer columns, presolved and parted into its blocks. Not safe to share among threads. */
public final class IntegerFollower {
    /** The most numbers that the remembered answers hold, about 30 MB. */
    private static final int MEMORY = 3_000_000;

    private final Problem problem;
    private final MixedIntegerSolver solver;
    private final List<Problem.Block> parts;
    private final List<IntegerBlock> blocks;

    /** Takes a problem from {@link #presolve}. A gap would let the leader count on a worse response, so there is none. */
    public IntegerFollower(Problem problem) {
        this(problem, new MixedIntegerSolver(TreeLimits.EXACT));
    }

    private IntegerFollower(Problem problem, MixedIntegerSolver solver) {
        this.solver = solver;
        this.problem = problem;
        parts = problem.blocks();
        Substitution choices = new Substitution(problem.program(), j -> !problem.isFollowerColumn(j));
        blocks = parts.stream()
                .map(block -> new IntegerBlock(problem, block, choices, solver, MEMORY / parts.size()))
                .toList();
    }

    /**
     * Returns a scaled problem with the same best responses, in which the follower's rows are simplified. A column that none of
     * them keeps from the end that its cost prefers is fixed there (Fischetti, Ljubić, Monaci and Sinnl, 2017); at a cost of 0
     * the leader may want the other end. A choice outside the leader's new bounds leaves the follower no response.
     */
    public static Problem presolve(Problem problem) {
        LinearProgram stated = problem.program();
        int[] leadersRows = IntStream.range(0, stated.rowCount())
                .filter(i -> !problem.isFollowerRow(i))
                .toArray();
        double[] lower = new double[stated.rowCount()];
        double[] upper = new double[lower.length];
        Arrays.setAll(lower, i -> problem.isFollowerRow(i) ? stated.rowLower(i) : Double.NEGATIVE_INFINITY);
        Arrays.setAll(upper, i -> problem.isFollowerRow(i) ? stated.rowUpper(i) : Double.POSITIVE_INFINITY);
        double[] liking = Arrays.stream(problem.follower().costs())
                .map(cost -> cost == 0 ? Double.NaN : -cost)
                .toArray();
        Arrays.stream(problem.follower().quadratic().columns()).forEach(j -> liking[j] = Double.NaN);
        return Presolver.simplify(stated.withRowBounds(lower, upper), problem::isInteger, liking)
                .map(simpler -> {
                    LinearProgram.Builder builder = simpler.toBuilder();
                    for (int i : leadersRows) {
                        SparseVector row = stated.row(i);
                        builder.setRowBounds(i, stated.rowLower(i), stated.rowUpper(i));
                        IntStream.range(0, row.size())
                                .forEach(k -> builder.addCoefficient(i, row.index(k), row.value(k)));
                    }
                    return problem.withData(builder.build(), problem.quadratic(), problem.follower());
                })
                .orElse(problem);
    }

    /** Returns the follower of a like problem, for the same thread. The two share what their solves remember. */
    public IntegerFollower of(Problem other) {
        return new IntegerFollower(other, solver);
    }

    /** Returns the presolved problem. */
    public Problem problem() {
        return problem;
    }

    /** Returns the blocks, in the order of {@link Problem#blocks}. */
    public List<IntegerBlock> blocks() {
        return blocks;
    }

    /** Returns a point with the follower's columns replaced by a best response or, if it is to be quick, a good one. */
    public Optional<double[]> respond(double[] point, boolean quick, Budget budget) {
        double[] values = Arrays.copyOf(point, problem.columnCount());
        for (IntegerBlock block : blocks) {
            IntegerBlock.Answer answer = block.solve(point, quick, budget);
            if (quick ? !answer.hasResponse() : answer.status() != Status.OPTIMAL) {
                return Optional.empty();
            }
            for (int k = 0; k < block.columns().length; k++) {
                values[block.columns()[k]] = answer.values()[k];
            }
        }
        return Optional.of(values);
    }

    /** Returns whether the follower's columns of a point are as good as those of a best response. */
    boolean isBest(double[] point, double[] best) {
        return Regret.isNone(problem, parts, point, best);
    }
}
