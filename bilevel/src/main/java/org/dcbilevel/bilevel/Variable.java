package org.dcbilevel.bilevel;

import org.dcbilevel.bilevel.internal.text.Syntax;

/** A decision of one {@link Player}, and an {@link Expression} by itself. Immutable. */
public final class Variable extends Expression {
    private final Player owner;
    private final String name;
    private final int column;
    private final double lower;
    private final double upper;
    private final boolean integer;

    Variable(Player owner, String name, int column, double lower, double upper, boolean integer) {
        Constraint.checkBounds("variable '" + name + "'", lower, upper);
        this.owner = owner;
        this.name = name;
        this.column = column;
        this.lower = lower;
        this.upper = upper;
        this.integer = integer;
    }

    /** Returns the player who sets it. */
    public Player owner() {
        return owner;
    }

    /** Returns its name, which no other variable of the model has. */
    public String name() {
        return name;
    }

    /** Returns its lower bound. */
    public double lower() {
        return lower;
    }

    /** Returns its upper bound. */
    public double upper() {
        return upper;
    }

    /** Returns whether it must be a whole number. */
    public boolean isInteger() {
        return integer;
    }

    int column() {
        return column;
    }

    @Override
    Player player() {
        return owner;
    }

    @Override
    String text() {
        return Syntax.name(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
