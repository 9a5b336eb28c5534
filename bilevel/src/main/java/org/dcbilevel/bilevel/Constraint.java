package org.dcbilevel.bilevel;

import org.dcbilevel.bilevel.internal.text.Syntax;

/** A condition, made by an {@link Expression}. It binds once a {@link Player} is subject to it. Immutable. */
public final class Constraint {
    private final Expression expression;
    private final double lower;
    private final double upper;

    Constraint(Expression expression, double lower, double upper) {
        checkBounds("a constraint", lower, upper);
        this.expression = expression;
        this.lower = lower;
        this.upper = upper;
    }

    static void checkBounds(String owner, double lower, double upper) {
        if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
            throw new IllegalArgumentException(
                    owner + " cannot lie between " + Syntax.bound(lower) + " and " + Syntax.bound(upper));
        }
    }

    /** Returns what is bounded. Of a comparison of two expressions, it is the left one less the right one. */
    public Expression expression() {
        return expression;
    }

    /** Returns the least value that the expression may take. */
    public double lower() {
        return lower;
    }

    /** Returns the greatest value that the expression may take. */
    public double upper() {
        return upper;
    }

    /** Returns the condition as a model's text writes it. */
    @Override
    public String toString() {
        return Syntax.beforeRow(lower, upper) + expression.text() + Syntax.afterRow(lower, upper);
    }
}
