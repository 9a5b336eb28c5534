package org.dcbilevel.bilevel.internal.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dcbilevel.bilevel.Expression;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads one expression. Open parentheses stand on a stack of its own, since programs that print a sum often nest it as
 * deep as it is long.
 *
 * <pre>
 * sum    = term { ("+" | "-") term }
 * term   = factor { ("*" | "/") factor }
 * factor = { "+" | "-" } atom [ "^" factor ]
 * atom   = number | name | "dual" "(" name ")" | [ function ] "(" sum { "," sum } ")"
 * </pre>
 */
final class ExpressionParser {
    static final int MAX_DEPTH = 100_000;

    private final Lexer lexer;
    private final Scope scope;

    /** Finds what a name stands for, or throws a {@link TextFault}. */
    interface Scope {
        Expression variable(String name, int offset);

        Expression dual(String row, int offset);
    }

    /** The base of a power whose exponent is still being read, with the sign before it. */
    private record Base(double sign, Expression value, int offset) {}

    /** The whole expression, or what stands in one pair of parentheses. */
    private final class Group {
        final @Nullable Operator function;
        final int offset;
        final List<Expression> arguments = new ArrayList<>();
        final List<Expression> terms = new ArrayList<>();
        final List<Double> weights = new ArrayList<>();
        final List<Base> bases = new ArrayList<>();

        /** The term so far is the coefficient times the product. */
        double coefficient = 1;

        @Nullable
        Expression product;

        /** The sign of the next factor, and whether the term is divided by it. */
        double sign = 1;

        boolean divides;

        Group(@Nullable Operator function, int offset) {
            this.function = function;
            this.offset = offset;
        }

        /** Takes an atom and the operator after it, and returns whether another atom must follow. */
        boolean take(Expression atom, int atomOffset) {
            if (lexer.accept("^")) {
                bases.add(new Base(sign, atom, atomOffset));
                sign = 1;
                return true;
            }
            Expression factor = atom;
            while (!bases.isEmpty()) {
                Base base = bases.remove(bases.size() - 1);
                Expression exponent = sign < 0 ? factor.negate() : factor;
                factor = at(base.offset(), () -> base.value().pow(exponent));
                sign = base.sign();
            }
            try {
                multiply(factor);
            } catch (IllegalArgumentException e) {
                throw new TextFault(atomOffset, String.valueOf(e.getMessage()));
            }
            sign = 1;
            divides = lexer.accept("/");
            if (divides || lexer.accept("*")) {
                return true;
            }
            terms.add(product == null ? Expression.of(1) : product);
            weights.add(coefficient);
            coefficient = 1;
            product = null;
            return lexer.is("+") || lexer.is("-");
        }

        private void multiply(Expression factor) {
            coefficient *= sign;
            OptionalDouble number = factor.constant();
            if (number.isPresent()) {
                coefficient = GraphBuilder.defined(
                        divides ? Operator.QUOTIENT : Operator.PRODUCT, coefficient, number.getAsDouble());
            } else if (product != null) {
                product = divides ? product.dividedBy(factor) : product.times(factor);
            } else if (divides) {
                product = Expression.of(Math.abs(coefficient)).dividedBy(factor);
                coefficient = Math.copySign(1, coefficient);
            } else {
                product = factor;
            }
        }

        void endSum() {
            double[] factors = weights.stream().mapToDouble(Double::doubleValue).toArray();
            arguments.add(
                    factors.length == 1 && factors[0] == 1
                            ? terms.get(0)
                            : at(offset, () -> Expression.dot(factors, terms)));
            terms.clear();
            weights.clear();
        }

        Expression value() {
            Operator called = function;
            return called == null ? arguments.get(0) : at(offset, () -> call(called, arguments));
        }
    }

    ExpressionParser(Lexer lexer, Scope scope) {
        this.lexer = lexer;
        this.scope = scope;
    }

    /** Reads from the lexer's token up to the first one that cannot belong to the expression. */
    Expression parse() {
        Deque<Group> open = new ArrayDeque<>(List.of(new Group(null, lexer.start())));
        while (true) {
            while (lexer.is("+") || lexer.is("-")) {
                open.element().sign *= lexer.is("-") ? -1 : 1;
                lexer.advance();
            }
            int offset = lexer.start();
            Expression atom = atom(open);
            while (atom != null && !open.element().take(atom, offset)) {
                Group group = open.element();
                group.endSum();
                if (open.size() == 1) {
                    return group.value();
                }
                if (group.function != null && lexer.accept(",")) {
                    break;
                }
                if (!lexer.accept(")")) {
                    throw lexer.expected("an operator or ')'");
                }
                atom = open.pop().value();
                offset = group.offset;
            }
        }
    }

    /** Returns a number, a variable or a dual, or else opens a group. */
    private @Nullable Expression atom(Deque<Group> open) {
        int offset = lexer.start();
        if (lexer.kind() == Lexer.Kind.NUMBER) {
            return Expression.of(number(lexer));
        }
        Operator function = null;
        if (!lexer.accept("(")) {
            boolean quoted = lexer.kind() == Lexer.Kind.QUOTED;
            String name = lexer.name("a number, a name or '('");
            if (quoted || !lexer.accept("(")) {
                return scope.variable(name, offset);
            }
            if (name.equals("dual")) {
                int rowOffset = lexer.start();
                String row = lexer.name("the name of a follower's row");
                lexer.expect(")");
                return scope.dual(row, rowOffset);
            }
            function = Operator.function(name)
                    .orElseThrow(() -> new TextFault(
                            offset,
                            Words.quote(name)
                                    + " is not a function, and a product needs a '*'; the functions are dual, "
                                    + Operator.functions().map(Operator::label).collect(Collectors.joining(", "))));
        }
        if (open.size() > MAX_DEPTH) {
            throw new TextFault(offset, "parentheses may be nested at most 100,000 deep");
        }
        open.push(new Group(function, offset));
        return null;
    }

    /** Passes a number and returns its value. */
    static double number(Lexer lexer) {
        String text = lexer.text();
        // The lexer has checked all but the number of points.
        double value = text.indexOf('.') == text.lastIndexOf('.') ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new TextFault(lexer.start(), Words.quote(text) + " is not a finite number");
        }
        lexer.advance();
        return value;
    }

    private static Expression call(Operator function, List<Expression> arguments) {
        if (function.isExtreme() ? arguments.size() < 2 : arguments.size() != 1) {
            throw new IllegalArgumentException(function.label() + " takes "
                    + (function.isExtreme() ? "two or more arguments" : "one argument") + ", not " + arguments.size());
        }
        Expression first = arguments.get(0);
        return switch (function) {
            case EXP -> first.exp();
            case LOG -> first.log();
            case SQRT -> first.sqrt();
            case ABS -> first.abs();
            case SIN -> first.sin();
            case COS -> first.cos();
            case MIN -> arguments.stream().reduce(Expression::min).orElseThrow();
            case MAX -> arguments.stream().reduce(Expression::max).orElseThrow();
            default -> throw new IllegalStateException(function + " is not a function");
        };
    }

    /** Gives what the model's own classes refuse its place in the text. */
    static <T> T at(int offset, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException e) {
            throw new TextFault(offset, String.valueOf(e.getMessage()));
        }
    }
}
