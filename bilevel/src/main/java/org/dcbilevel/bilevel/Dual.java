package org.dcbilevel.bilevel;

import org.dcbilevel.bilevel.internal.text.Syntax;

/** The multiplier of a follower's constraint, as the leader's expressions hold it. Immutable. */
final class Dual extends Expression {
    private final Player follower;
    private final String rowName;
    private final int row;

    Dual(Player follower, String rowName, int row) {
        this.follower = follower;
        this.rowName = rowName;
        this.row = row;
    }

    int row() {
        return row;
    }

    @Override
    Player player() {
        return follower;
    }

    @Override
    public String toString() {
        return "dual(" + Syntax.name(rowName) + ")";
    }
}
