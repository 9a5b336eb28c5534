package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.solve.Solver;
import org.dcbilevel.bilevel.internal.text.TextWriter;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;

/**
 * An optimistic bilevel problem, as its user states it. The leader sets its variables. Each follower then optimises its
 * own objective over its own variables, and ties go the leader's way. Multipliers, penalties and scales are derived.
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

    /**
     * Solves the model. A local search and a node of the proof each count as one unit of work. The listener hears values
     * in the leader's own sense.
     *
     * @throws IllegalArgumentException if a follower is not convex, a quadratic model is past the limit on its size,
     *     or the method is {@code LEVEL} and a variable is integer
     */
    public Solution solve(SolveMethod method, RunOptions options) {
        return solve(method, options, 0);
    }

    /**
     * Solves like {@link #solve(SolveMethod, RunOptions)}, but ends once the bound is within a fraction of the objective, such
     * as 1e-4. The status is then {@code FEASIBLE} unless the gap is also closed.
     */
    public Solution solve(SolveMethod method, RunOptions options, double gap) {
        if (!(gap >= 0 && Double.isFinite(gap))) {
            throw new IllegalArgumentException("gap must be finite and not negative: " + gap);
        }
        Solver solver = new Solver(Translation.toProblem(this), options, gap);
        return new Solution(
                this,
                switch (method) {
                    case AUTO -> solver.auto();
                    case POPULATION -> solver.population();
                    case MULTISTART -> solver.multistart();
                    case EXACT -> solver.exact();
                    case LEVEL -> solver.level(LevelSettings.defaults(), (step, penalty) -> {});
                });
    }

    /**
     * Solves by {@link SolveMethod#LEVEL} with other settings. μ and τ refer to objectives that are scaled so that their
     * coefficients are near 1. The convex problems are solved exactly, whatever ε is.
     *
     * @param steps hears of each step and its μ, on the caller's thread
     * @throws IllegalArgumentException if a variable is integer, a follower is not convex, or the model is too large
     */
    public Solution solve(LevelSettings settings, RunOptions options, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        return new Solution(this, new Solver(Translation.toProblem(this), options, 0).level(settings, steps));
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
