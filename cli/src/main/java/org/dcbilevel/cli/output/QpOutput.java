package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.qp.KktResiduals;
import org.dcbilevel.lp.qp.QpResult;
import org.dcbilevel.lp.qp.QpSolution;

/**
 * The answer to a quadratic program, as JSON and as a summary.
 *
 * @param program the program's linear part
 * @param result its answer
 * @param seconds the time of the solve
 */
public record QpOutput(LinearProgram program, QpResult result, double seconds) {
    /** Returns the result file's content. */
    public JsonObject json() {
        Optional<QpSolution> solution = result.solution();
        return JsonObject.result(
                        result.status(),
                        result.stop(),
                        atSolution(QpSolution::objective),
                        result.status() == Status.OPTIMAL
                                ? atSolution(found -> found.objective()
                                        - program.sense().sign()
                                                * found.residuals().gap())
                                : OptionalDouble.empty())
                .put("seconds", seconds)
                .put("iterations", result.iterations())
                .put(
                        "variables",
                        LpOutput.byName(solution.map(QpSolution::values).orElse(new double[0]), program::columnName))
                .put("duals", LpOutput.byName(solution.map(QpSolution::duals).orElse(new double[0]), program::rowName))
                .put(
                        "residuals",
                        solution.map(QpSolution::residuals)
                                .map(kkt -> new JsonObject()
                                        .put("primal", kkt.primal())
                                        .put("dual", kkt.dual())
                                        .put("gap", kkt.gap())));
    }

    /** Prints the summary. */
    public void print(PrintWriter out) {
        out.println("Program    " + Text.count(program.rowCount(), "row") + ", "
                + Text.count(program.columnCount(), "column") + ", a quadratic objective");
        out.println("Status     " + result.status().label() + ": " + Verdict.meaning(result.status()));
        result.solution().ifPresent(solution -> {
            KktResiduals kkt = solution.residuals();
            out.println("Objective  " + Text.number(solution.objective()));
            out.println("Residuals  primal " + Text.rounded(kkt.primal()) + ", dual " + Text.rounded(kkt.dual())
                    + ", gap " + Text.rounded(kkt.gap()));
        });
        out.println("Run        " + Verdict.meaning(result.stop()) + " after "
                + Text.count(result.iterations(), "iteration") + " in " + Text.seconds(seconds));
        if (result.status() == Status.UNKNOWN && result.stop() == StopReason.FINISHED) {
            out.println("No point passed the check: the program is badly scaled, or too large to factorise.");
        }
        result.solution()
                .ifPresent(solution ->
                        LpOutput.list(out, "Columns that are not zero:", solution.values(), program::columnName));
    }

    private OptionalDouble atSolution(ToDoubleFunction<QpSolution> value) {
        return result.solution().stream().mapToDouble(value).findFirst();
    }
}
