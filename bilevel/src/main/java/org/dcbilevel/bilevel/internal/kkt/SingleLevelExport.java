package org.dcbilevel.bilevel.internal.kkt;

import java.util.ArrayList;
import java.util.List;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsModel.Sos1Set;

/** A {@link KktModel} as other solvers take it: each slack gets a column, and each pair becomes an SOS1 set. */
public final class SingleLevelExport {
    private SingleLevelExport() {}

    /** Returns the model of a problem in its own units. */
    public static MpsModel of(Problem problem) {
        if (problem.hasIntegerFollower()) {
            throw new IllegalArgumentException(
                    "a follower with integer variables has no KKT conditions, so there is no single-level model");
        }
        if (!problem.hasConvexFollower()) {
            throw new IllegalArgumentException(
                    "a follower is not convex, so its optimality conditions do not describe its best response"
                            + " and there is no single-level form; write the model as a .blp file");
        }
        KktModel model = new KktModel(problem);
        LinearProgram.Builder builder = model.program().toBuilder();
        List<Sos1Set> sets = new ArrayList<>();
        for (int i = 0; i < model.sides().size(); i++) {
            Slack side = model.sides().get(i);
            sets.add(new Sos1Set(
                    "pair_" + model.nameOf(side),
                    List.of(slackColumn(model, side, builder), model.multiplierColumn(i))));
        }
        return new MpsModel(
                builder.build(), problem.integerColumns(), model.quadratic().entries(), List.of(), sets, List.of());
    }

    private static int slackColumn(KktModel model, Slack side, LinearProgram.Builder builder) {
        double bound = side.bound(model.program());
        if (!side.ofRow() && !side.toUpper() && bound == 0) {
            return side.index();
        }
        int column = builder.addColumn("slack_" + model.nameOf(side), 0, Double.POSITIVE_INFINITY, 0);
        double limit = side.toUpper() ? -bound : bound;
        int row = builder.addRow("side_" + model.nameOf(side), limit, limit);
        model.forEachTerm(side, (j, coefficient) -> builder.addCoefficient(row, j, coefficient));
        builder.addCoefficient(row, column, -1);
        return column;
    }
}
