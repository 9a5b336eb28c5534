package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.bilevel.Variable;
import org.dcbilevel.core.Progress;
import org.dcbilevel.lp.Sense;

/** The result of a bilevel problem, as JSON and as a person reads it in a terminal. */
public final class BilevelOutput {
    /** The most variables shown, so that the status stays on the screen. */
    private static final int MAX_ROWS = 20;

    private final Solution result;
    private final OptionalDouble followerCost;
    private final Sense leaderSense;
    private final Sense followerSense;
    private final Set<String> leaderVariables;
    private final Map<String, Double> multipliers;
    private final List<String> notes;

    /** Pairs a model that has one follower, as one from a file does, with its solution. */
    public BilevelOutput(BilevelModel model, Solution solution) {
        Player follower = model.followers().get(0);
        result = solution;
        followerCost = solution.objective().stream()
                .map(any -> solution.value(follower.objective()))
                .findAny();
        leaderSense = model.leader().sense();
        followerSense = follower.sense();
        leaderVariables = model.variables().values().stream()
                .filter(variable -> variable.owner().isLeader())
                .map(Variable::name)
                .collect(Collectors.toSet());
        multipliers = solution.multipliers();
        notes = solution.notes();
    }

    /** Returns the result file's fields. */
    public JsonObject json() {
        boolean hasPoint = result.objective().isPresent();
        return JsonObject.result(result.status(), result.stop(), result.objective(), result.bound())
                .put("followerCost", followerCost)
                .put("variables", hasPoint ? result.values() : null)
                .put("multipliers", multipliers.isEmpty() ? null : multipliers)
                .put("seconds", result.seconds())
                .put("localSearches", result.localSearches())
                .put("nodes", result.nodes())
                .put("message", notes.isEmpty() ? null : String.join(" ", notes));
    }

    /** Returns the headline facts by name, in the order to show them. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Status", result.status().label() + ": " + Verdict.meaning(result.status()));
        if (result.objective().isPresent()) {
            facts.put("Leader", objective(result.objective(), leaderSense));
            facts.put("Follower", objective(followerCost, followerSense));
        }
        if (result.bound().isPresent()) {
            facts.put("Bound", Verdict.boundAndGap(result.objective(), result.bound()));
        }
        facts.put(
                "Run",
                Verdict.meaning(result.stop()) + " after " + Text.seconds(result.seconds()) + ", "
                        + Text.count(result.localSearches(), "local search") + ", "
                        + Text.count(result.nodes(), "node"));
        return facts;
    }

    /** Returns why there is no proof, and the like. */
    public List<String> notes() {
        return notes;
    }

    /** Returns where the run ended. */
    public Progress end() {
        return new Progress(
                result.seconds(), result.localSearches() + result.nodes(), result.objective(), result.bound());
    }

    /** Returns the value of each variable by name. */
    public Map<String, Double> values() {
        return result.values();
    }

    /** Returns whose a variable is. */
    public String level(String variable) {
        return leaderVariables.contains(variable) ? "leader" : "follower";
    }

    /** Prints the facts and the first variables. */
    public void printSummary(PrintWriter out) {
        TextTable facts = new TextTable("ll");
        facts().forEach((name, value) -> facts.row(name, value));
        facts.print(out);
        notes.forEach(out::println);
        if (!result.values().isEmpty()) {
            printVariables(out);
        }
    }

    private void printVariables(PrintWriter out) {
        int count = result.values().size();
        TextTable table = new TextTable("llr").row("Variable", "Level", "Value");
        result.values().entrySet().stream()
                .limit(MAX_ROWS)
                .forEachOrdered(variable ->
                        table.row(variable.getKey(), level(variable.getKey()), Text.number(variable.getValue())));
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
}
