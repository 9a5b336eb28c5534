package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.mps.MpsModel;

/**
 * The answer to a mixed-integer program, as JSON and as a summary.
 *
 * @param model the program
 * @param result its answer
 * @param seconds the time of the solve
 */
public record MilpOutput(MpsModel model, MixedIntegerSolver.Result result, double seconds) {
    /** Returns the result file's content. */
    public JsonObject json() {
        return JsonObject.result(result.status(), result.stop(), result.objective(), result.bound())
                .put("seconds", seconds)
                .put("iterations", result.iterations())
                .put("nodes", result.nodes())
                .put("variables", LpOutput.byName(values(), model.program()::columnName));
    }

    /** Prints the summary. */
    public void print(PrintWriter out) {
        out.println("Program    " + Text.count(model.program().rowCount(), "row") + ", "
                + Text.count(model.program().columnCount(), "column") + " ("
                + model.integerColumns().size() + " integer)");
        out.println("Status     " + result.status().label() + ": " + Verdict.meaning(result.status()));
        if (result.objective().isPresent()) {
            out.println("Objective  " + Text.number(result.objective()));
        }
        if (result.bound().isPresent()) {
            out.println("Bound      " + Verdict.boundAndGap(result.objective(), result.bound()));
        }
        out.println("Run        " + Verdict.meaning(result.stop()) + " after " + Text.count(result.nodes(), "node")
                + " in " + Text.seconds(seconds));
        LpOutput.list(out, "Columns that are not zero:", values(), model.program()::columnName);
    }

    private double[] values() {
        return result.values().orElse(new double[0]);
    }
}
