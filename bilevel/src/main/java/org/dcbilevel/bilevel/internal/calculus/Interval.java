package org.dcbilevel.bilevel.internal.calculus;

/**
 * The real numbers between two ends, which may be infinite. Each operation rounds outwards by a few units in the last
 * place, which also covers the rounding of a model's own numbers. An end that is exactly 0 stays there.
 */
public record Interval(double lower, double upper) {
    public static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    public static final Interval EMPTY = new Interval(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    public static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);
    public static final Interval NOT_POSITIVE = new Interval(Double.NEGATIVE_INFINITY, 0);
    public static final Interval ZERO = new Interval(0, 0);

    /** Eight times the relative error of one operation. */
    public static final double ROUNDING = 0x1p-50;

    /** Returns the interval of one number. */
    public static Interval of(double value) {
        return new Interval(value, value);
    }

    /** Returns an interval that holds two computed numbers, in either order. */
    static Interval around(double one, double other) {
        return one <= other ? new Interval(down(one), -down(-other)) : new Interval(down(other), -down(-one));
    }

    /** A lower end that overflowed is still a number. */
    private static double down(double value) {
        return value == Double.POSITIVE_INFINITY ? Double.MAX_VALUE : value - ROUNDING * Math.abs(value);
    }

    /** Returns a product of ends, in which 0 beats infinity. */
    public static double product(double one, double other) {
        return one == 0 || other == 0 ? 0 : one * other;
    }

    public boolean isEmpty() {
        return !(lower <= upper);
    }

    public boolean isFinite() {
        return Double.isFinite(upper - lower);
    }

    public double width() {
        return upper - lower;
    }

    /** Returns the largest absolute value. */
    public double magnitude() {
        return Math.max(-lower, upper);
    }

    /** Returns whether 0 lies strictly inside. */
    public boolean changesSign() {
        return lower < 0 && upper > 0;
    }

    public boolean contains(double value) {
        return lower <= value && value <= upper;
    }

    public boolean contains(Interval other) {
        return lower <= other.lower && other.upper <= upper;
    }

    /** Returns the member that is nearest to a number. */
    public double clamp(double value) {
        return value < lower ? lower : value > upper ? upper : value;
    }

    /** Returns how far a number lies outside, which is infinite for NaN. */
    public double distance(double value) {
        return Double.isNaN(value) ? Double.POSITIVE_INFINITY : Math.abs(value - clamp(value));
    }

    /** Returns the middle, or else a member that is well away from the finite end. */
    public double middle() {
        if (isFinite()) {
            return lower + width() / 2;
        }
        return Double.isFinite(lower)
                ? lower + Math.max(1, Math.abs(lower))
                : Double.isFinite(upper) ? upper - Math.max(1, Math.abs(upper)) : 0;
    }

    public Interval intersect(Interval other) {
        return other.contains(this) ? this : new Interval(Math.max(lower, other.lower), Math.min(upper, other.upper));
    }

    /** Returns the smallest interval that holds both. */
    public Interval hull(Interval other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        return new Interval(Math.min(lower, other.lower), Math.max(upper, other.upper));
    }

    public Interval negate() {
        return new Interval(0 - upper, 0 - lower);
    }

    public Interval plus(Interval other) {
        return around(lower + other.lower, upper + other.upper);
    }

    public Interval times(Interval other) {
        double a = product(lower, other.lower);
        double b = product(lower, other.upper);
        double c = product(upper, other.lower);
        double d = product(upper, other.upper);
        return around(Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
    }

    /** Returns the members of {@code factor} whose product with a member of {@code other} can lie in this interval. */
    Interval factorIn(Interval factor, Interval other) {
        if (contains(0) && other.contains(0)) {
            return factor;
        }
        Interval positive = other.upper > 0 ? over(Math.max(0, other.lower) + 0.0, other.upper) : EMPTY;
        Interval negative = other.lower < 0
                ? over(Math.max(0, -other.upper) + 0.0, -other.lower).negate()
                : EMPTY;
        return factor.intersect(positive).hull(factor.intersect(negative));
    }

    /** Divides by the positive numbers between two ends. */
    private Interval over(double least, double most) {
        return around(lower / (lower >= 0 ? most : least), upper / (upper <= 0 ? most : least));
    }
}
