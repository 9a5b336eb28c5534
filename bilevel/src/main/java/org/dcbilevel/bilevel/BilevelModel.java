package org.dcbilevel.bilevel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.solve.ClassSolver;
import org.dcbilevel.bilevel.internal.solve.Result;
import org.dcbilevel.bilevel.internal.text.TextWriter;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;

/**
 * A bilevel problem, as its user states it. The leader sets its variables. Each follower then optimises its own objective
 * over its own variables. Without a follower it is a problem of global optimisation. Multipliers, penalties and scales are derived.
 *
 * <pre>{@code
 * BilevelModel model = new BilevelModel();
 * Player customer = model.addFollower();
 * Variable price = model.leader().variable("price", 0, 10);
 * Variable amount = customer.variable("amount", 0, 100);
 * customer.maximize(amount.times(8).minus(amount.squared()).minus(price.times(amount)));
 * model.leader().maximize(price.times(amount));
 * double best = model.solve().value(price);
 * }</pre>
 *
 * <p>A model may be changed and solved again. It is not safe to change from several threads.
 */
public final class BilevelModel {
    private final Player leader;
    private final List<Player> followers = new ArrayList<>();
    private final Map<String, Variable> variables = new LinkedHashMap<>();
    private final Map<String, Row> rows = new LinkedHashMap<>();
    private final Map<Constraint, Row> constraints = new HashMap<>();
    private final Set<String> playerNames = new HashSet<>();

    /** A constraint, the player who is subject to it, and its dual if that is a follower. */
    record Row(String name, Player owner, Constraint constraint, Dual dual) {}

    /** Starts a model with a leader and no follower. */
    public BilevelModel() {
        this("");
    }

    /** Starts a model whose leader has a name, for the results and the files. */
    public BilevelModel(String leaderName) {
        leader = new Player(this, GraphModel.LEADER, leaderName);
        playerNames.add(leaderName);
    }

    /** Returns the leader. */
    public Player leader() {
        return leader;
    }

    /** Adds a follower and returns it. */
    public Player addFollower() {
        return newFollower("");
    }

    /** Adds a follower with a name, for the results, the messages and the files. */
    public Player addFollower(String name) {
        requireNew("player", name, playerNames);
        playerNames.add(name);
        return newFollower(name);
    }

    private Player newFollower(String name) {
        Player follower = new Player(this, playerCount(), name);
        followers.add(follower);
        return follower;
    }

    /** Returns the followers, in the order in which they were added. */
    public List<Player> followers() {
        return List.copyOf(followers);
    }

    /** Returns the variables of all players by name, in the order in which they were added. */
    public Map<String, Variable> variables() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(variables));
    }

    /** Solves with {@link SolveMethod#AUTO} and the default options: 10 seconds at most, on all cores. */
    public Solution solve() {
        return solve(SolveMethod.AUTO, RunOptions.defaults());
    }

    /** Solves by a method, within some limits. */
    public Solution solve(SolveMethod method, RunOptions options) {
        return solve(method, options, 0);
    }

    /** Solves by a method, within some limits, until the bound is within a fraction of the objective. */
    public Solution solve(SolveMethod method, RunOptions options, double gap) {
        return solve(ModelOptions.defaults().withMethod(method).withRun(options).withGap(gap));
    }

    /**
     * Solves the model. A local search and a node of the proof each count as one unit of work.
     *
     * @throws IllegalArgumentException with the reason, if a player has no objective, the model or
     *     its combination with the options is of a class that cannot be solved, or the start does not fit the model
     */
    public Solution solve(ModelOptions options) {
        return answer(options, solver -> solver.solve(LevelSettings.defaults(), (step, penalty) -> {}));
    }

    /**
     * Solves by {@link SolveMethod#LEVEL} with other settings. μ and τ refer to objectives that are scaled so that their
     * coefficients are near 1. The convex problems are solved exactly, whatever ε is.
     *
     * @param steps is told of each step and its μ, on the caller's thread
     */
    public Solution solve(LevelSettings settings, RunOptions options, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        return solve(settings, ModelOptions.defaults().withRun(options), steps);
    }

    /** Like {@link #solve(LevelSettings, RunOptions, ObjDoubleConsumer)}, with a tie rule and a start. */
    public Solution solve(
            LevelSettings settings, ModelOptions options, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        return answer(options.withMethod(SolveMethod.LEVEL), solver -> solver.solve(settings, steps));
    }

    /** Returns the followers' optimistic response to a value for each of the leader's variables, within a minute. */
    public Solution evaluate(Map<String, Double> at) {
        return evaluate(
                at, ModelOptions.defaults().withRun(RunOptions.defaults().withTimeLimit(Duration.ofMinutes(1))));
    }

    /**
     * Returns the followers' response to a value for each of the leader's variables, under the tie rule and the limits of
     * some options. The status is {@code FEASIBLE} if the point meets every condition. If it is {@code INFEASIBLE}, the notes
     * name what it breaks, and the response is still given where there is one.
     *
     * @throws IllegalArgumentException as {@link #solve(ModelOptions)} does
     */
    public Solution evaluate(Map<String, Double> at, ModelOptions options) {
        return answer(options, solver -> solver.evaluate(at));
    }

    private Solution answer(ModelOptions options, Function<ClassSolver, Result> request) {
        return new Solution(this, ClassSolver.of(() -> Translation.toGraph(this), options), request);
    }

    /** Returns the model as the text of a {@code .blp} file. */
    @Override
    public String toString() {
        return TextWriter.text(Translation.toGraph(this, true));
    }

    int playerCount() {
        return followers.size() + 1;
    }

    Dual dual(Player follower, Constraint constraint) {
        Row row = constraints.get(constraint);
        if (row == null || follower.isLeader() || !row.owner().equals(follower)) {
            throw new IllegalArgumentException(
                    follower.isLeader()
                            ? "only a follower's constraint has a dual"
                            : follower.describe() + " is not subject to " + constraint);
        }
        return row.dual();
    }

    List<Row> rows() {
        return List.copyOf(rows.values());
    }

    Variable addVariable(Player owner, String name, double lower, double upper, boolean integer) {
        requireNew("variable", name, variables.keySet());
        Variable variable = new Variable(owner, name, variables.size(), lower, upper, integer);
        variables.put(name, variable);
        return variable;
    }

    void addRow(Player owner, String name, Constraint constraint) {
        requireNew("constraint", name, rows.keySet());
        Row row = new Row(name, owner, constraint, new Dual(owner, name, rows.size()));
        if (constraints.putIfAbsent(constraint, row) != null) {
            throw new IllegalArgumentException("the constraint '" + name + "' was added before; make a new one");
        }
        rows.put(name, row);
    }

    String unusedRowName() {
        int number = rows.size() + 1;
        while (rows.containsKey("row" + number) || variables.containsKey("row" + number)) {
            number++;
        }
        return "row" + number;
    }

    private static void requireNew(String kind, String name, Set<String> taken) {
        if (name.isEmpty() || taken.contains(name)) {
            throw new IllegalArgumentException(
                    "a " + kind + (name.isEmpty() ? " needs a name" : " is already named '" + name + "'"));
        }
    }
}
