package org.dcbilevel.bilevel;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphPrinter;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A function of the variables of one {@link BilevelModel}. Immutable. Each operation takes constant time, however long or
 * deep its operands are. It throws {@link IllegalArgumentException} for a number that is not finite, a constant without a
 * value such as log(0), or variables of two models.
 *
 * <p>Any expression may stand in a row or an objective. A point at which it has no value is infeasible.
 */
public sealed class Expression permits Variable, Dual {
    /** The most characters of {@link #toString}. */
    private static final int PRINTED_LENGTH = 10_000;

    private static final Expression[] NO_OPERANDS = {};
    private static final double[] NO_WEIGHTS = {};

    final Operator operator;
    final Expression[] operands;

    /** The factors of a sum's operands, or the value of a constant. */
    final double[] weights;

    /** One of the variables or duals below this expression, and a dual if there is any. */
    private final @Nullable Expression leaf;

    Expression() {
        this(Operator.COLUMN, NO_OPERANDS, NO_WEIGHTS);
    }

    private Expression(Operator operator, Expression[] operands, double[] weights) {
        for (double weight : weights) {
            if (!Double.isFinite(weight)) {
                throw new IllegalArgumentException("a number in an expression is " + weight);
            }
        }
        this.operator = operator;
        this.operands = operands;
        this.weights = weights;
        Expression found = null;
        for (Expression operand : operands) {
            Expression other = operand.leaf();
            if (found != null && other != null) {
                other.requireModel(found.player().model());
            }
            found = found == null || other instanceof Dual ? other : found;
        }
        leaf = found;
    }

    /** Returns a constant. */
    public static Expression of(double constant) {
        return new Expression(Operator.CONSTANT, NO_OPERANDS, new double[] {constant});
    }

    /** Returns the sum of some expressions, which is 0 for none. */
    public static Expression sum(Collection<? extends Expression> parts) {
        double[] ones = new double[parts.size()];
        Arrays.fill(ones, 1);
        return weightedSum(ones, parts.toArray(NO_OPERANDS));
    }

    /** Returns the sum of {@code term(i)} for i from 0 to {@code count - 1}. */
    public static Expression sum(int count, IntFunction<? extends Expression> term) {
        return sum(IntStream.range(0, count).mapToObj(term).toList());
    }

    /** Returns the sum of each coefficient times the expression in its place. Both must be equally long. */
    public static Expression dot(double[] coefficients, List<? extends Expression> parts) {
        requireSameLength(coefficients.length, parts.size());
        return weightedSum(coefficients.clone(), parts.toArray(NO_OPERANDS));
    }

    /** Returns the sum of the products of the expressions in each place. Both lists must be equally long. */
    public static Expression dot(List<? extends Expression> left, List<? extends Expression> right) {
        requireSameLength(left.size(), right.size());
        return sum(left.size(), i -> left.get(i).times(right.get(i)));
    }

    /** Returns this plus another expression. */
    public Expression plus(Expression other) {
        return weightedSum(new double[] {1, 1}, this, other);
    }

    /** Returns this plus a constant. */
    public Expression plus(double constant) {
        return plus(of(constant));
    }

    /** Returns this less another expression. */
    public Expression minus(Expression other) {
        return weightedSum(new double[] {1, -1}, this, other);
    }

    /** Returns this less a constant. */
    public Expression minus(double constant) {
        return plus(-constant);
    }

    /** Returns this with the other sign. */
    public Expression negate() {
        return times(-1);
    }

    /** Returns a multiple. */
    public Expression times(double factor) {
        return weightedSum(new double[] {factor}, this);
    }

    /** Returns a product. */
    public Expression times(Expression other) {
        if (operator == Operator.CONSTANT) {
            return other.times(weights[0]);
        }
        return other.operator == Operator.CONSTANT ? times(other.weights[0]) : apply(Operator.PRODUCT, this, other);
    }

    /** Returns this over a constant that is not 0. */
    public Expression dividedBy(double divisor) {
        return dividedBy(of(divisor));
    }

    /** Returns a quotient. */
    public Expression dividedBy(Expression divisor) {
        return divisor.operator == Operator.CONSTANT && operator != Operator.CONSTANT
                ? times(GraphBuilder.defined(Operator.QUOTIENT, 1, divisor.weights[0]))
                : apply(Operator.QUOTIENT, this, divisor);
    }

    /** Returns the square. */
    public Expression squared() {
        return pow(2);
    }

    /** Returns a power. Unless the exponent is whole, it is undefined where this is negative. */
    public Expression pow(double exponent) {
        return pow(of(exponent));
    }

    /** Returns a power whose exponent is an expression. */
    public Expression pow(Expression exponent) {
        return apply(Operator.POWER, this, exponent);
    }

    /** Returns e to the power of this. */
    public Expression exp() {
        return apply(Operator.EXP, this);
    }

    /** Returns the natural logarithm. */
    public Expression log() {
        return apply(Operator.LOG, this);
    }

    /** Returns the square root. */
    public Expression sqrt() {
        return apply(Operator.SQRT, this);
    }

    /** Returns the absolute value. */
    public Expression abs() {
        return apply(Operator.ABS, this);
    }

    /** Returns the sine of this angle in radians. */
    public Expression sin() {
        return apply(Operator.SIN, this);
    }

    /** Returns the cosine of this angle in radians. */
    public Expression cos() {
        return apply(Operator.COS, this);
    }

    /** Returns the smaller of this and another expression. */
    public Expression min(Expression other) {
        return apply(Operator.MIN, this, other);
    }

    /** Returns the larger of this and another expression. */
    public Expression max(Expression other) {
        return apply(Operator.MAX, this, other);
    }

    /** Returns the condition that this is at most a number. */
    public Constraint atMost(double upper) {
        return between(Double.NEGATIVE_INFINITY, upper);
    }

    /** Returns the condition that this is at most another expression. */
    public Constraint atMost(Expression other) {
        return minus(other).atMost(0);
    }

    /** Returns the condition that this is at least a number. */
    public Constraint atLeast(double lower) {
        return between(lower, Double.POSITIVE_INFINITY);
    }

    /** Returns the condition that this is at least another expression. */
    public Constraint atLeast(Expression other) {
        return minus(other).atLeast(0);
    }

    /** Returns the condition that this equals a number. */
    public Constraint equalTo(double value) {
        return between(value, value);
    }

    /** Returns the condition that this equals another expression. */
    public Constraint equalTo(Expression other) {
        return minus(other).equalTo(0);
    }

    /** Returns the condition that this lies between two numbers, which may be infinite. */
    public Constraint between(double lower, double upper) {
        return new Constraint(this, lower, upper);
    }

    /** Returns the value of an expression that holds no variable and no dual. */
    public OptionalDouble constant() {
        return operator == Operator.CONSTANT ? OptionalDouble.of(weights[0]) : OptionalDouble.empty();
    }

    /** Returns the expression as a model's text writes it, with like terms added up. It is cut at 10,000 characters. */
    @Override
    public String toString() {
        Flattening flat = Flattening.of(List.of(this), List.of());
        return new GraphPrinter(flat.graph(), j -> flat.leaves().get(j).text()).line(flat.root(0), PRINTED_LENGTH);
    }

    /** Returns the text of a variable or a dual. */
    String text() {
        return toString();
    }

    /** Returns the player of a variable or a dual. */
    Player player() {
        return Objects.requireNonNull(leaf).player();
    }

    @Nullable
    Expression leaf() {
        return operator == Operator.COLUMN ? this : leaf;
    }

    void requireModel(BilevelModel model) {
        if (leaf() != null && !player().model().equals(model)) {
            throw new IllegalArgumentException("'" + leaf() + "' belongs to another model");
        }
    }

    private static Expression weightedSum(double[] weights, Expression... operands) {
        Expression sum = new Expression(Operator.SUM, operands, weights);
        double value = 0;
        for (int k = 0; sum.leaf == null && k < operands.length; k++) {
            value += weights[k] * operands[k].weights[0];
        }
        return sum.leaf == null ? of(value) : sum;
    }

    private static Expression apply(Operator operator, Expression... operands) {
        Expression result = new Expression(operator, operands, NO_WEIGHTS);
        return result.leaf != null
                ? result
                : of(GraphBuilder.defined(
                        operator,
                        Arrays.stream(operands)
                                .mapToDouble(operand -> operand.weights[0])
                                .toArray()));
    }

    private static void requireSameLength(int left, int right) {
        if (left != right) {
            throw new IllegalArgumentException("a dot product needs equal lengths, not " + left + " and " + right);
        }
    }
}
