package org.dcbilevel.bilevel;

import java.util.List;

/** A linear condition, made by an {@link Expression}. It binds once a {@link Player} is subject to it. Immutable. */
public final class Constraint {
    private final List<Expression.Term> terms;
    private final double lower;
    private final double upper;

    Constraint(List<Expression.Term> all, double lower, double upper) {
        checkBounds("a constraint", lower, upper);
        double constant = 0;
        for (Expression.Term term : all) {
            if (term.second() != null) {
                throw new IllegalArgumentException("a constraint must be linear, but holds the product of '"
                        + term.first() + "' and '" + term.second() + "'");
            }
            constant += term.first() == null ? term.coefficient() : 0;
        }
        this.terms = all.stream().filter(term -> term.first() != null).toList();
        this.lower = lower - constant;
        this.upper = upper - constant;
    }

    static void checkBounds(String owner, double lower, double upper) {
        if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
            throw new IllegalArgumentException(owner + " cannot lie between " + lower + " and " + upper);
        }
    }

    List<Expression.Term> terms() {
        return terms;
    }

    double lower() {
        return lower;
    }

    double upper() {
        return upper;
    }
}
