package org.dcbilevel.bilevel.internal.graph;

import java.util.List;
import org.dcbilevel.lp.Sense;

/**
 * A model on one {@link ExpressionGraph}, with every function that its user wrote. The files and the solvers start from it.
 *
 * @param columns the variables of all players, and after them the duals that the leader uses
 * @param objectives one for each player; the leader is player 0
 */
public record GraphModel(ExpressionGraph graph, List<Column> columns, List<Row> rows, List<Objective> objectives) {
    /** The number of the leader among the players. */
    public static final int LEADER = 0;

    /** The {@link Column#dualOf} of a variable. */
    public static final int NO_ROW = -1;

    /**
     * A variable, or the dual of a follower's row, which counts as the leader's and is named as the text writes it.
     *
     * @param dualOf the number of that row
     */
    public record Column(String name, int player, double lower, double upper, boolean integer, int dualOf) {
        /** Returns whether this is a dual. */
        public boolean isDual() {
            return dualOf != NO_ROW;
        }
    }

    /** A node that a player must keep between two numbers, which may be infinite. */
    public record Row(String name, int player, int node, double lower, double upper) {}

    /**
     * What a player optimises.
     *
     * @param name the player's, which is empty if it was given none
     */
    public record Objective(String name, Sense sense, int node) {}

    /** Returns a printer that calls the columns by their plain names. */
    public GraphPrinter printer() {
        return new GraphPrinter(graph, j -> columns.get(j).name());
    }

    /** Returns what a message calls a player. */
    public String describe(int player) {
        return describe(player, objectives.get(player).name(), objectives.size());
    }

    /** Returns what a message calls a player with this number and name, of so many players. */
    public static String describe(int player, String name, int players) {
        if (player == LEADER) {
            return "the leader";
        }
        if (!name.isEmpty()) {
            return "the follower '" + name + "'";
        }
        return players == 2 ? "the follower" : "follower " + player;
    }
}
