package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A polynomial of degree 2 at most in the variables of one {@link BilevelModel}. Immutable. A sum of n terms takes time
 * in proportion to n, however it is built. Every number must be finite, or {@link IllegalArgumentException} is thrown.
 */
public sealed class Expression permits Variable {
    private final @Nullable Link terms;

    /** A coefficient times up to two variables, the later one first. */
    record Term(
            double coefficient,
            @Nullable Variable first,
            @Nullable Variable second) {}

    /** The terms form a list whose tail is shared, so that adding a term copies nothing. */
    private static final class Link {
        final Term term;
        final @Nullable Link next;
        final int length;

        Link(Term term, @Nullable Link next) {
            if (!Double.isFinite(term.coefficient())) {
                throw new IllegalArgumentException("a number in an expression is " + term.coefficient());
            }
            this.term = term;
            this.next = next;
            this.length = next == null ? 1 : next.length + 1;
        }
    }

    Expression() {
        this(null);
    }

    private Expression(@Nullable Link terms) {
        this.terms = terms;
    }

    /** Returns a constant. */
    public static Expression of(double constant) {
        return new Expression(new Link(new Term(constant, null, null), null));
    }

    /** Returns the sum of some expressions, which is 0 for none. */
    public static Expression sum(Collection<? extends Expression> parts) {
        return parts.stream().<Expression>map(part -> part).reduce(of(0), Expression::plus);
    }

    /** Returns the sum of {@code term(i)} for i from 0 to {@code count - 1}. */
    public static Expression sum(int count, IntFunction<? extends Expression> term) {
        return sum(IntStream.range(0, count).mapToObj(term).toList());
    }

    static Expression ofTerms(List<Term> terms) {
        Link list = null;
        for (Term term : terms) {
            list = new Link(term, list);
        }
        return new Expression(list);
    }

    /** Returns this plus another expression. */
    public Expression plus(Expression other) {
        Link mine = links();
        Link theirs = other.links();
        boolean longer = theirs == null || (mine != null && mine.length >= theirs.length);
        Link sum = longer ? mine : theirs;
        for (Link link = longer ? theirs : mine; link != null; link = link.next) {
            sum = new Link(link.term, sum);
        }
        return new Expression(sum);
    }

    /** Returns this plus a constant. */
    public Expression plus(double constant) {
        return plus(of(constant));
    }

    /** Returns this less another expression. */
    public Expression minus(Expression other) {
        return plus(other.times(-1));
    }

    /** Returns this less a constant. */
    public Expression minus(double constant) {
        return plus(-constant);
    }

    /** Returns a multiple. */
    public Expression times(double factor) {
        return times(of(factor));
    }

    /**
     * Returns a product.
     *
     * @throws IllegalArgumentException if its degree is above 2
     */
    public Expression times(Expression other) {
        List<Term> products = new ArrayList<>();
        List<Term> theirs = other.terms();
        for (Term one : terms()) {
            for (Term two : theirs) {
                List<Variable> factors = Stream.of(one.first(), one.second(), two.first(), two.second())
                        .flatMap(Stream::ofNullable)
                        .sorted(Comparator.comparingInt(Variable::column).reversed())
                        .toList();
                if (factors.size() > 2) {
                    throw new IllegalArgumentException("a product may hold at most two variables, not " + factors);
                }
                products.add(new Term(
                        one.coefficient() * two.coefficient(),
                        factors.isEmpty() ? null : factors.get(0),
                        factors.size() < 2 ? null : factors.get(1)));
            }
        }
        return ofTerms(products);
    }

    /** Returns the square of this expression, which must be linear. */
    public Expression squared() {
        return times(this);
    }

    /** Returns the condition that this linear expression is at most a number. */
    public Constraint atMost(double upper) {
        return between(Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns the condition that this linear expression is at most another. */
    public Constraint atMost(Expression other) {
        return minus(other).atMost(0);
    }

    /** Returns the condition that this linear expression is at least a number. */
    public Constraint atLeast(double lower) {
        return between(lower, Double.POSITIVE_INFINITY);
    }

    /** Returns the condition that this linear expression is at least another. */
    public Constraint atLeast(Expression other) {
        return minus(other).atLeast(0);
    }

    /** Returns the condition that this linear expression equals a number. */
    public Constraint equalTo(double value) {
        return between(value, value);
    }

    /** Returns the condition that this linear expression equals another. */
    public Constraint equalTo(Expression other) {
        return minus(other).equalTo(0);
    }

    /** Returns the condition that this linear expression lies between two numbers, which may be infinite. */
    public Constraint between(double lower, double upper) {
        return new Constraint(terms(), lower, upper);
    }

    /** Returns the terms with like ones added up, and without zeros. */
    List<Term> terms() {
        Map<Term, Double> sums = new LinkedHashMap<>();
        for (Link link = links(); link != null; link = link.next) {
            sums.merge(new Term(1, link.term.first(), link.term.second()), link.term.coefficient(), Double::sum);
        }
        return sums.entrySet().stream()
                .filter(sum -> sum.getValue() != 0)
                .map(sum -> new Term(
                        sum.getValue(), sum.getKey().first(), sum.getKey().second()))
                .toList();
    }

    private @Nullable Link links() {
        return this instanceof Variable variable ? new Link(new Term(1, variable, null), null) : terms;
    }
}
