package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.lp.Sense;

/** The result of a bilevel problem, as JSON and as a person reads it in a terminal. */
public final class BilevelOutput {
    /** The most variables shown, so that the status stays on the screen. */
    private static final int MAX_ROWS = 20;

    private final BilevelModel model;
    private final Solution result;

    /** Pairs a problem with its result. */
    public BilevelOutput(BilevelModel model, Solution result) {
        this.model = model;
        this.result = result;
    }

    /** Returns the result file's fields. */
    public JsonObject json() {
        boolean hasPoint = result.objective().isPresent();
        return JsonObject.result(result.status(), result.stop(), result.objective(), result.bound())
                .put("followerCost", followerObjective())
                .put("variables", hasPoint ? result.values() : null)
                .put("multipliers", result.multipliers().isEmpty() ? null : result.multipliers())
                .put("seconds", result.seconds())
                .put("localSearches", result.localSearches())
                .put("nodes", result.nodes())
                .put("message", result.notes().isEmpty() ? null : String.join(" ", result.notes()));
    }

    /** Prints the facts and the first variables. */
    public void printSummary(PrintWriter out) {
        TextTable facts =
                new TextTable("ll").row("Status", result.status().label() + ": " + Verdict.meaning(result.status()));
        if (result.objective().isPresent()) {
            facts.row("Leader", objective(result.objective(), model.leader().sense()))
                    .row("Follower", objective(followerObjective(), follower().sense()));
        }
        if (result.bound().isPresent()) {
            facts.row("Bound", Verdict.boundAndGap(result.objective(), result.bound()));
        }
        facts.row(
                        "Run",
                        Verdict.meaning(result.stop()) + " after " + Text.seconds(result.seconds()) + ", "
                                + Text.count(result.localSearches(), "local search") + ", "
                                + Text.count(result.nodes(), "node"))
                .print(out);
        result.notes().forEach(out::println);
        if (!result.values().isEmpty()) {
            printVariables(out);
        }
    }

    private void printVariables(PrintWriter out) {
        int count = model.variables().size();
        TextTable table = new TextTable("llr").row("Variable", "Level", "Value");
        model.variables().values().stream()
                .limit(MAX_ROWS)
                .forEachOrdered(variable -> table.row(
                        variable.name(),
                        variable.owner().isLeader() ? "leader" : "follower",
                        Text.number(result.value(variable))));
        out.println();
        table.print(out);
        if (count > MAX_ROWS) {
            out.println(
                    "These are the first " + MAX_ROWS + " of " + count + " variables. --output and --json hold all.");
        }
    }

    private static String objective(OptionalDouble value, Sense sense) {
        return Text.number(value) + (sense == Sense.MAXIMIZE ? " (maximised)" : " (minimised)");
    }

    /** A model from a file has one follower. */
    private Player follower() {
        return model.followers().get(0);
    }

    private OptionalDouble followerObjective() {
        return result.objective().stream()
                .map(any -> result.value(follower().objective()))
                .findAny();
    }
}
