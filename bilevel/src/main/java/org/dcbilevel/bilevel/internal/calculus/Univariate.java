package org.dcbilevel.bilevel.internal.calculus;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A function of one operand, with all that derivatives, ranges and relaxations need to know of it.
 *
 * @param exponent of a power, and otherwise 0
 */
public record Univariate(Operator operator, double exponent) {
    /** A root has no slope at 0, so there it gets that of this point. */
    private static final double NEAR_ZERO = 1e-12;

    /** What is added to the inverse of a function, relative to its size: 1 / exponent and π are rounded. */
    private static final double INVERSE_ROUNDING = 1e-13;

    private static final double TURN = 2 * Math.PI;

    /** What an exponential may be where doubles say 0. */
    private static final Interval UNDERFLOW = new Interval(0, Double.MIN_NORMAL);

    /** Returns the function of a node, or null if it is a leaf, a sum or a function of two operands. */
    public static @Nullable Univariate of(IntFunction<Node> nodes, int number) {
        Node node = nodes.apply(number);
        return switch (node.operator()) {
            case EXP, LOG, ABS, SIN, COS -> new Univariate(node.operator(), 0);
            case POWER -> {
                Node exponent = nodes.apply(node.operands()[1]);
                yield exponent.operator() == Operator.CONSTANT
                        ? new Univariate(Operator.POWER, exponent.constant())
                        : null;
            }
            default -> null;
        };
    }

    /** Returns the smallest interval that holds all operands with a value. */
    public Interval domain() {
        return operator == Operator.LOG || exponent % 1 != 0 ? Interval.NOT_NEGATIVE : Interval.ALL;
    }

    /** Returns whether there is no value at 0. */
    public boolean hasPole() {
        return operator == Operator.LOG || exponent < 0;
    }

    /** Returns whether the part of a range that has values reaches down to 0 and no further. */
    public boolean endsAtZero(Interval range) {
        return domain().lower() == 0 ? range.lower() <= 0 : hasPole() && range.lower() == 0;
    }

    /** Returns the value, which is not finite outside the domain. */
    public double value(double at) {
        return switch (operator) {
            case EXP -> StrictMath.exp(at);
            case LOG -> StrictMath.log(at);
            case ABS -> Math.abs(at);
            case SIN -> StrictMath.sin(at);
            case COS -> StrictMath.cos(at);
            default -> power(at, exponent);
        };
    }

    /** Returns the first derivative at a point with this value. */
    public double slope(double at, double value) {
        return switch (operator) {
            case EXP -> value;
            case LOG -> 1 / at;
            case ABS -> Math.signum(at);
            case SIN -> StrictMath.cos(at);
            case COS -> -StrictMath.sin(at);
            default -> exponent * power(at == 0 && exponent < 1 ? NEAR_ZERO : at, exponent - 1);
        };
    }

    /** Returns the second derivative at a point with this value. */
    public double bend(double at, double value) {
        return switch (operator) {
            case EXP -> value;
            case LOG -> -1 / (at * at);
            case ABS -> 0;
            case SIN, COS -> -value;
            default -> exponent * (exponent - 1) * power(at == 0 && exponent < 2 ? NEAR_ZERO : at, exponent - 2);
        };
    }

    private static double power(double base, double exponent) {
        if (exponent == 1 || exponent == 2 || exponent == 3) {
            return exponent == 1 ? base : exponent == 2 ? base * base : base * base * base;
        }
        return exponent == -1 ? 1 / base : exponent == 0.5 ? Math.sqrt(base) : StrictMath.pow(base, exponent);
    }

    /** Returns 1 if the function never falls on a range, -1 if it never rises, and otherwise 0. */
    public int direction(Interval range) {
        return switch (operator) {
            case EXP, LOG -> 1;
            case SIN, COS -> sign(wave(range, phase() + Math.PI / 2));
            case ABS -> sign(range);
            default -> (int) Math.signum(exponent) * signOfPower(range, exponent - 1);
        };
    }

    /** Returns 1 if the function is convex on a range, -1 if it is concave, and otherwise 0. */
    public int curvature(Interval range) {
        return switch (operator) {
            case EXP, ABS -> 1;
            case LOG -> -1;
            case SIN, COS -> -sign(image(range));
            default -> (int) Math.signum(exponent * (exponent - 1)) * signOfPower(range, exponent);
        };
    }

    private int signOfPower(Interval range, double power) {
        if (exponent % 1 != 0) {
            return 1;
        }
        return power % 2 == 0 && !(exponent < 0 && range.changesSign()) ? 1 : sign(range);
    }

    /** Returns the sign that all members of a range share, with 0 on either side, or else 0. */
    public static int sign(Interval range) {
        return range.lower() >= 0 ? 1 : range.upper() <= 0 ? -1 : 0;
    }

    /** Returns the only point of a range at which the function turns from concave to convex or back, or else NaN. */
    public double inflection(Interval range) {
        if (operator == Operator.POWER) {
            return exponent > 0 ? 0 : Double.NaN;
        }
        double first = Math.ceil((range.lower() + phase()) / Math.PI) * Math.PI - phase();
        return first + Math.PI >= range.upper() && range.contains(first) ? first : Double.NaN;
    }

    /** Returns the values on a range, which are none if it lies outside the domain. */
    public Interval image(Interval range) {
        if (operator == Operator.SIN || operator == Operator.COS) {
            return wave(range, phase());
        }
        if (operator == Operator.EXP) {
            return Interval.around(value(range.lower()), value(range.upper()));
        }
        Interval positive = onPositive(range);
        if (domain().lower() == 0 || range.lower() >= 0) {
            return positive;
        }
        Interval mirrored = onPositive(range.negate());
        return positive.hull(isOdd() ? mirrored.negate() : mirrored);
    }

    private Interval onPositive(Interval range) {
        if (range.upper() < 0 || (range.upper() == 0 && hasPole())) {
            return Interval.EMPTY;
        }
        double least = value(Math.max(0, range.lower()) + 0.0);
        double most = value(range.upper() + 0.0);
        return operator == Operator.ABS ? new Interval(least, most) : Interval.around(least, most);
    }

    /** Returns the members of a range at which the value can lie in another. */
    public Interval preimage(Interval range, Interval values) {
        if (operator == Operator.SIN || operator == Operator.COS) {
            double lower = firstWithin(range.lower(), phase(), values);
            return range.intersect(new Interval(lower, -firstWithin(-range.upper(), Math.PI - phase(), values)));
        }
        if (operator == Operator.EXP || operator == Operator.LOG) {
            return range.intersect(new Univariate(operator == Operator.EXP ? Operator.LOG : Operator.EXP, 0)
                    .image(values.equals(Interval.ZERO) && operator == Operator.EXP ? UNDERFLOW : values));
        }
        Interval positive = range.intersect(root(values));
        return domain().lower() == 0
                ? positive
                : positive.hull(
                        range.intersect(root(isOdd() ? values.negate() : values).negate()));
    }

    private Interval root(Interval values) {
        if (operator == Operator.ABS || values.upper() < 0) {
            return values.intersect(Interval.NOT_NEGATIVE);
        }
        double one = power(Math.max(0, values.lower()) + 0.0, 1 / exponent);
        double other = power(values.upper() + 0.0, 1 / exponent);
        return new Interval(
                Math.min(Double.MAX_VALUE, Math.min(one, other)) * (1 - INVERSE_ROUNDING),
                Math.max(one, other) * (1 + INVERSE_ROUNDING));
    }

    private boolean isOdd() {
        return exponent % 2 != 0;
    }

    /** A cosine is a sine with a head start. */
    private double phase() {
        return operator == Operator.COS ? Math.PI / 2 : 0;
    }

    /** Returns the values of sin(t + phase), for a multiple of π / 2 from 0 to π. */
    private static Interval wave(Interval range, double phase) {
        if (!(range.width() < TURN)) {
            return new Interval(-1, 1);
        }
        DoubleUnaryOperator sine =
                phase == 0 ? StrictMath::sin : phase < Math.PI ? StrictMath::cos : t -> -StrictMath.sin(t);
        Interval ends = Interval.around(sine.applyAsDouble(range.lower()), sine.applyAsDouble(range.upper()));
        return new Interval(
                passes(range, -Math.PI / 2 - phase) ? -1 : Math.max(-1, ends.lower()),
                passes(range, Math.PI / 2 - phase) ? 1 : Math.min(1, ends.upper()));
    }

    private static boolean passes(Interval range, double angle) {
        double margin = INVERSE_ROUNDING * range.magnitude();
        return Math.ceil((range.lower() - margin - angle) / TURN)
                <= Math.floor((range.upper() + margin - angle) / TURN);
    }

    /** Returns a number up to which sin(t + phase) stays outside some values, from a start on. */
    private static double firstWithin(double start, double phase, Interval values) {
        if (Double.isInfinite(start) || values.contains(new Interval(-1, 1))) {
            return start;
        }
        double margin = INVERSE_ROUNDING * (Math.abs(start) + TURN);
        double low = StrictMath.asin(Math.max(-1, values.lower())) - margin;
        double high = StrictMath.asin(Math.min(1, values.upper())) + margin;
        double rising = low - phase + TURN * Math.ceil((start + phase - high) / TURN);
        double falling = Math.PI - high - phase + TURN * Math.ceil((start + phase - Math.PI + low) / TURN);
        return Math.max(start, Math.min(rising, falling));
    }
}
