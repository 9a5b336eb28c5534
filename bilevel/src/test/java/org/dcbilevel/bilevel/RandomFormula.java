package org.dcbilevel.bilevel;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;

/** A random function of x and y, as a model's text and as plain Java. Its value is NaN outside its domain. */
public record RandomFormula(String text, DoubleBinaryOperator function) {
    private static final RandomFormula X = new RandomFormula("x", (x, y) -> x);
    private static final RandomFormula Y = new RandomFormula("y", (x, y) -> y);
    private static final double[] EXPONENTS = {2, 2, 3, 4, -1, -2, 1.5, 0.3, -0.5};

    /** Draws a sum of two parts, which are nested up to a depth. */
    public static RandomFormula of(Random random, int depth) {
        return draw(random, depth).join("(%s + %s)", draw(random, depth), Double::sum);
    }

    /** Draws a polynomial, whose highest powers mostly outgrow the rest. */
    public static RandomFormula polynomial(Random random) {
        RandomFormula sum = X.power(2 + random.nextInt(3)).join("(%s + %s)", Y.power(4), Double::sum);
        for (int k = random.nextInt(3); k >= 0; k--) {
            RandomFormula term =
                    line(random).power(1 + random.nextInt(2)).join("(%s * %s)", line(random), (a, b) -> a * b);
            sum = sum.join("(%s + %s)", term, Double::sum);
        }
        return sum;
    }

    private static RandomFormula line(Random random) {
        double a = random.nextInt(-4, 5) / 2.0;
        double b = random.nextInt(-4, 5) / 2.0;
        double c = random.nextInt(-2, 7) / 2.0;
        return a == 0 || random.nextBoolean()
                ? (random.nextBoolean() ? X : Y)
                        .map(b == 0 ? "%s" : "(" + b + " * %s + " + c + ")", t -> b == 0 ? t : b * t + c)
                : X.join("(" + a + " * %s + " + b + " * %s + " + c + ")", Y, (x, y) -> a * x + b * y + c);
    }

    private static RandomFormula draw(Random random, int depth) {
        if (depth == 0) {
            return line(random);
        }
        RandomFormula one = draw(random, random.nextInt(depth));
        RandomFormula other = draw(random, depth - 1);
        return switch (random.nextInt(17)) {
            case 0 -> other.map("exp(%s / 2)", t -> Math.exp(t / 2));
            case 1 -> other.map("log(%s)", Math::log);
            case 2 -> other.map("sqrt(%s)", Math::sqrt);
            case 3 -> other.map("abs(%s)", Math::abs);
            case 4 -> other.map("sin(%s)", Math::sin);
            case 5 -> other.map("cos(%s)", Math::cos);
            case 6 -> one.join("min(%s, %s)", other, Math::min);
            case 7 -> one.join("max(%s, %s)", other, Math::max);
            case 8 -> one.join("(%s / %s)", other, (a, b) -> a / b);
            case 9 -> one.join("((%s + 2) ^ sin(%s))", other, (a, b) -> Math.pow(a + 2, Math.sin(b)));
            case 10 -> other.map("(%1$s * log(%1$s))", t -> t * Math.log(t));
            case 11, 12 -> one.join("(%s * %s)", other, (a, b) -> a * b);
            case 13 -> one.join("(%s - %s^2)", other, (a, b) -> a - b * b);
            default -> other.power(EXPONENTS[random.nextInt(EXPONENTS.length)]);
        };
    }

    private RandomFormula power(double exponent) {
        return map("(%s ^ " + exponent + ")", t -> Math.pow(t, exponent));
    }

    private RandomFormula map(String format, DoubleUnaryOperator outer) {
        return new RandomFormula(format.formatted(text), (x, y) -> outer.applyAsDouble(at(x, y)));
    }

    private RandomFormula join(String format, RandomFormula other, DoubleBinaryOperator outer) {
        return new RandomFormula(format.formatted(text, other.text), (x, y) -> {
            double first = at(x, y);
            return Double.isNaN(first) ? first : outer.applyAsDouble(first, other.at(x, y));
        });
    }

    /** Returns the value at a point. */
    public double at(double x, double y) {
        double value = function.applyAsDouble(x, y);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** Returns the program that minimises this on a box, in the reduced form. */
    public NonlinearProgram on(Interval... box) {
        GraphModel model = Translation.toGraph(ModelFiles.parse("leader { var x; var y; minimize " + text + "; }"));
        GraphBuilder builder = new GraphBuilder(2);
        int root = new GraphCopy(model.graph()::node, builder, j -> j)
                .of(model.objectives().get(0).node());
        return new NonlinearProgram(builder.build(), box, new BitSet(), root, List.of(), List.of());
    }

    /** Draws a range within [-4, 4], of any width. Many end at a short number, such as the edge of a domain. */
    public static Interval range(Random random) {
        double lower = random.nextBoolean() ? random.nextInt(-4, 2) / 2.0 : random.nextDouble(-3, 1);
        return new Interval(
                lower, lower + (random.nextBoolean() ? random.nextInt(1, 4) : Math.pow(10, random.nextDouble(-7, 0))));
    }

    /** Draws a member of a range, and now and then an end. */
    public static double member(Interval range, Random random) {
        return range.clamp(range.lower() + range.width() * random.nextDouble(-0.1, 1.1));
    }
}
