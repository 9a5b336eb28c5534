package org.dcbilevel.bilevel.internal.graph;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a node of a {@link ExpressionGraph} computes from its operands. */
public enum Operator {
    /** A number. */
    CONSTANT,
    /** The value of a column. */
    COLUMN,
    /** A constant plus a multiple of each operand. */
    SUM,
    /** The product of two operands. */
    PRODUCT,
    /** The first operand over the second. */
    QUOTIENT,
    /** The first operand to the power of the second. A negative base needs a whole exponent. */
    POWER,
    EXP,
    /** The natural logarithm. */
    LOG,
    SQRT,
    ABS,
    SIN,
    COS,
    /** The least of two or more operands. */
    MIN,
    /** The greatest of two or more operands. */
    MAX;

    /** Returns the function that a model's text calls by this name. */
    public static Optional<Operator> function(String name) {
        return functions().filter(operator -> operator.label().equals(name)).findAny();
    }

    /** Returns the operators that are written as a name and a list of arguments. */
    public static Stream<Operator> functions() {
        return EnumSet.range(EXP, MAX).stream();
    }

    /** Returns the name in lower case. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns whether this is {@link #MIN} or {@link #MAX}. */
    public boolean isExtreme() {
        return this == MIN || this == MAX;
    }

    /**
     * Returns the value at some operands, or NaN where it is undefined or overflows. The result is the same on every
     * machine. Leaves and sums hold numbers of their own, so only a graph can evaluate them.
     */
    public double apply(double... operands) {
        double first = operands[0];
        double value = switch (this) {
            case PRODUCT -> first * operands[1];
            case QUOTIENT -> first / operands[1];
            case POWER -> Double.isNaN(first) ? first : StrictMath.pow(first, operands[1]);
            case EXP -> StrictMath.exp(first);
            case LOG -> StrictMath.log(first);
            case SQRT -> Math.sqrt(first);
            case ABS -> Math.abs(first);
            case SIN -> StrictMath.sin(first);
            case COS -> StrictMath.cos(first);
            case MIN -> Arrays.stream(operands).reduce(first, Math::min);
            case MAX -> Arrays.stream(operands).reduce(first, Math::max);
            case CONSTANT, COLUMN, SUM -> throw new IllegalStateException(this + " is not a function");
        };
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
