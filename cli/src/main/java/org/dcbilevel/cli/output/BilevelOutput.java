package org.dcbilevel.cli.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.Sense;

/** The result of a bilevel model, as JSON and as a person reads it in a terminal or a report. */
public final class BilevelOutput {
    /** The most rows shown of each table, so that the status stays on the screen. */
    private static final int MAX_ROWS = 20;

    private final Solution result;
    private final List<Player> players;
    private final boolean evaluated;

    /**
     * A table whose last column is a number.
     *
     * @param id what it lists, in the plural
     */
    public record Table(String id, String title, List<String> header, List<List<String>> rows) {}

    private BilevelOutput(BilevelModel model, Solution result, boolean evaluated) {
        this.result = result;
        this.evaluated = evaluated;
        players = Stream.concat(Stream.of(model.leader()), model.followers().stream())
                .toList();
    }

    /** Pairs a model with its solution. */
    public static BilevelOutput solved(BilevelModel model, Solution solution) {
        return new BilevelOutput(model, solution, false);
    }

    /** Pairs a model with the response to given values of the leader. */
    public static BilevelOutput evaluated(BilevelModel model, Solution response) {
        return new BilevelOutput(model, response, true);
    }

    /** Returns the result file's fields. */
    public JsonObject json() {
        return JsonObject.result(result.status(), result.stop(), result.objective(), result.bound())
                .put("followerCost", followerCost())
                .put("variables", hasPoint() ? result.values() : null)
                .put("multipliers", result.multipliers().isEmpty() ? null : result.multipliers())
                .put("players", hasPoint() ? players.stream().map(this::json).toList() : null)
                .put("conflict", result.conflict().isEmpty() ? null : result.conflict())
                .put("class", result.modelClass())
                .put("algorithm", evaluated ? null : result.algorithm())
                .put("seconds", result.seconds())
                .put("localSearches", result.localSearches())
                .put("nodes", result.nodes())
                .put("message", notes().isEmpty() ? null : String.join(" ", notes()));
    }

    /** Returns the headline facts by name, in the order to show them. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Status", result.status().label() + ": " + meaning());
        if (hasPoint()) {
            facts.put("Leader", objective(players.get(0)));
        }
        if (hasPoint() && players.size() == 2) {
            facts.put("Follower", objective(players.get(1)));
        }
        if (result.bound().isPresent()) {
            facts.put("Bound", Verdict.boundAndGap(result.objective(), result.bound()));
        }
        facts.put("Class", result.modelClass());
        if (!evaluated) {
            facts.put("Method", result.algorithm());
        }
        facts.put(
                "Run",
                Verdict.meaning(result.stop()) + " after " + Text.seconds(result.seconds())
                        + (evaluated
                                ? ""
                                : ", " + Text.count(result.localSearches(), "local search") + ", "
                                        + Text.count(result.nodes(), "node")));
        return facts;
    }

    /** Returns why there is no proof or no solution, and the like. */
    public List<String> notes() {
        return result.notes();
    }

    /** Returns where a search ended, if there was one that found a point. */
    public Optional<Progress> end() {
        return Optional.of(new Progress(
                        result.seconds(), result.localSearches() + result.nodes(), result.objective(), result.bound()))
                .filter(any -> hasPoint() && !evaluated);
    }

    /** Returns the objectives of several followers, the values and the multipliers, each by player. None is empty. */
    public List<Table> tables() {
        List<List<String>> objectives = new ArrayList<>();
        List<List<String>> values = new ArrayList<>();
        List<List<String>> multipliers = new ArrayList<>();
        for (Player player : hasPoint() ? players : List.<Player>of()) {
            if (!player.isLeader() && players.size() > 2) {
                objectives.add(List.of(player.name(), aim(player), Text.number(result.value(player.objective()))));
            }
            player.variables()
                    .forEach(variable ->
                            values.add(List.of(variable.name(), player.name(), Text.number(result.value(variable)))));
            player.constraints().keySet().stream()
                    .filter(result.multipliers()::containsKey)
                    .forEach(row -> multipliers.add(List.of(
                            row,
                            player.name(),
                            Text.number(
                                    Objects.requireNonNull(result.multipliers().get(row))))));
        }
        return Stream.of(
                        new Table("values", "Values", List.of("Variable", "Player", "Value"), values),
                        new Table("multipliers", "Multipliers", List.of("Row", "Player", "Multiplier"), multipliers),
                        new Table("followers", "Followers", List.of("Follower", "Aim", "Objective"), objectives))
                .filter(table -> !table.rows().isEmpty())
                .toList();
    }

    /** Prints the facts and the beginning of each table. */
    public void printSummary(PrintWriter out) {
        TextTable facts = new TextTable("ll");
        facts().forEach((name, value) -> facts.row(name, value));
        facts.print(out);
        notes().stream().map(Text::printable).forEach(out::println);
        for (Table table : tables()) {
            TextTable text = new TextTable("llr").row(table.header().toArray(String[]::new));
            table.rows().stream().limit(MAX_ROWS).forEachOrdered(row -> text.row(row.toArray(String[]::new)));
            out.println();
            text.print(out);
            if (table.rows().size() > MAX_ROWS) {
                out.println("These are the first " + MAX_ROWS + " of "
                        + table.rows().size() + " " + table.id() + ". --output and --json hold all.");
            }
        }
    }

    private boolean hasPoint() {
        return result.objective().isPresent();
    }

    private String meaning() {
        if (evaluated && result.status() == Status.FEASIBLE) {
            return "the followers' response meets every condition";
        }
        return evaluated && result.status() == Status.INFEASIBLE
                ? "these values break a condition"
                : Verdict.meaning(result.status());
    }

    private JsonObject json(Player player) {
        return new JsonObject()
                .put("name", player.name())
                .put("sense", player.sense() == Sense.MAXIMIZE ? "max" : "min")
                .put("objective", result.value(player.objective()));
    }

    /** Several followers' objectives are added up in the sense of the first. */
    private OptionalDouble followerCost() {
        return players.stream()
                .skip(1)
                .filter(any -> hasPoint())
                .mapToDouble(follower ->
                        follower.sense().sign() * players.get(1).sense().sign() * result.value(follower.objective())
                                + 0.0)
                .reduce(Double::sum);
    }

    private String objective(Player player) {
        return Text.number(result.value(player.objective())) + " (" + aim(player) + ")";
    }

    private static String aim(Player player) {
        return player.sense() == Sense.MAXIMIZE ? "maximised" : "minimised";
    }
}
