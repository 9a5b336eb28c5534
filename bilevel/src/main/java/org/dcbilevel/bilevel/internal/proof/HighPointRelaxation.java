package org.dcbilevel.bilevel.internal.proof;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.IntegerResponder;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Presolver;

/**
 * The rows of both levels without the optimality of an integer follower, presolved.
 *
 * @param problem the problem after the follower's own presolve
 * @param model its KKT conditions in the continuous columns of a curved objective, whose optimum tangents alone would approach
 *     without end; else none
 * @param program the model's program, presolved again if it has no pairs, and with a row for each linear block's cost
 * @param costRows for each block of the problem, that row or -1
 */
record HighPointRelaxation(Problem problem, KktModel model, LinearProgram program, int[] costRows) {
    static HighPointRelaxation of(Problem scaled) {
        Problem problem = IntegerFollower.presolve(scaled);
        boolean curved = problem.isCurvedInContinuousColumn();
        KktModel model = new KktModel(problem.leaderSetting(j -> !curved || problem.isInteger(j)));
        LinearProgram.Builder builder = (curved ? model.program() : presolved(problem, model.program())).toBuilder();
        int[] costRows = problem.blocks().stream()
                .mapToInt(block ->
                        block.quadratic().isZero() && !block.columns().stream().allMatch(problem::isFixed)
                                ? addCostRow(problem, block, builder)
                                : -1)
                .toArray();
        return new HighPointRelaxation(problem, model, builder.build(), costRows);
    }

    /** Returns one thread's nodes, which pass on each verified point that beats their cutoff. */
    BranchAndCut nodes(
            Scaling scaling, IntegerFollower follower, Consumer<FollowerResponse> found, Supplier<Budget> budget) {
        IntegerResponder responder = new IntegerResponder(scaling, follower);
        ValueFunction optimality = new ValueFunction(
                follower,
                costRows,
                (point, searches, cutoff) ->
                        BilevelProof.pass(responder.respond(point, searches, cutoff, budget.get()), found));
        return BilevelProof.conditions(model, program, optimality)
                .propagator(optimality)
                .separator(optimality)
                .branchingRule(optimality)
                .branchFirstOn(Arrays.stream(problem.linkingColumns()).boxed().toList())
                .build(budget.get());
    }

    /** Only a column of the leader that the follower does not see may be fixed for the objective's sake. */
    private static LinearProgram presolved(Problem problem, LinearProgram program) {
        double[] liking = new double[program.columnCount()];
        Arrays.setAll(liking, j -> problem.isFollowerColumn(j) ? Double.NaN : program.cost(j));
        IntStream.concat(
                        Arrays.stream(problem.linkingColumns()),
                        Arrays.stream(problem.quadratic().columns()))
                .forEach(j -> liking[j] = Double.NaN);
        return Presolver.simplify(program, problem::isInteger, liking).orElse(program);
    }

    private static int addCostRow(Problem problem, Problem.Block block, LinearProgram.Builder builder) {
        int row = builder.addRow(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        block.columns()
                .forEach(j -> builder.addCoefficient(row, j, problem.follower().costs()[j]));
        return row;
    }
}
