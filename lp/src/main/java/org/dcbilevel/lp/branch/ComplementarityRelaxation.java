package org.dcbilevel.lp.branch;

import java.util.List;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SimplexSolver;

/** A {@link BranchAndCut} over an LP with complementary pairs and integer columns, without plug-ins. */
public final class ComplementarityRelaxation implements Relaxation<Restriction> {
    private final BranchAndCut nodes;

    /**
     * Loads a problem.
     *
     * @param program an LP that maximises
     * @param pairs the pairs of its slacks of which one must be zero
     * @param integerColumns the columns that must be whole numbers
     */
    public ComplementarityRelaxation(
            LinearProgram program, List<Pair> pairs, List<Integer> integerColumns, Verifier verifier) {
        nodes = BranchAndCut.builder(program, verifier)
                .pairs(pairs)
                .integers(integerColumns)
                .build(Budget.unlimited());
    }

    /**
     * Returns the warm solver, for a rule that wraps this one and branches on rows of its own. Such rows must follow the
     * program's, and may come and go only between calls.
     */
    public SimplexSolver solver() {
        return (SimplexSolver) nodes.solver();
    }

    @Override
    public void impose(Restriction decision) {
        nodes.impose(decision);
    }

    @Override
    public void retract(Restriction decision) {
        nodes.retract(decision);
    }

    @Override
    public Evaluation<Restriction> evaluate(double cutoff, Budget budget) {
        return nodes.evaluate(cutoff, budget);
    }
}
