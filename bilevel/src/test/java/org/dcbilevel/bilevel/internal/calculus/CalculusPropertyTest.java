package org.dcbilevel.bilevel.internal.calculus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.RandomFormula;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.junit.jupiter.api.Test;

/** Derivatives against differences, and ranges and curvature against sampled values. {@code -Dtrials=N} runs more seeds. */
class CalculusPropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 400);
    private static final int SAMPLES = 30;
    private static final double STEP = 1e-4;

    private int checks;

    private static double slack(double value) {
        return 1e-9 * (1 + Math.abs(value));
    }

    /** Returns a central difference, or NaN if it hangs on the step, as it does near a kink or a pole. */
    private static double difference(DoubleUnaryOperator function) {
        double wide = (function.applyAsDouble(2 * STEP) - function.applyAsDouble(-2 * STEP)) / (4 * STEP);
        double narrow = (function.applyAsDouble(STEP) - function.applyAsDouble(-STEP)) / (2 * STEP);
        return Math.abs(wide - narrow) < 1e-6 * (1 + Math.abs(narrow)) && Math.abs(function.applyAsDouble(0)) < 1e4
                ? narrow
                : Double.NaN;
    }

    private void expect(double actual, double difference, String what) {
        if (!Double.isNaN(difference)) {
            checks++;
            assertThat(actual).as(what).isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
        }
    }

    @Test
    void derivativesAgreeWithDifferences() {
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(31L * seed);
            RandomFormula formula = RandomFormula.of(random, 3);
            NonlinearProgram program = formula.on(Interval.ALL, Interval.ALL);
            double[] at = {random.nextDouble(-1, 2), random.nextDouble(-1, 2)};
            double[] along = {random.nextDouble(-1, 1), random.nextDouble(-1, 1)};
            int root = program.objective();
            String what = formula.text() + " at " + Arrays.toString(at);
            Tape tape = new Tape(program.graph(), new int[] {root}, new int[] {0, 1}, new BitSet());
            double value = formula.at(at[0], at[1]);
            assertThat(Double.isNaN(tape.evaluate(at).value(root))).as(what).isEqualTo(Double.isNaN(value));
            double slope = difference(t -> formula.at(at[0] + t * along[0], at[1] + t * along[1]));
            if (Double.isNaN(slope) || !tape.isSmooth()) {
                continue;
            }
            expect(tape.value(root), value, what);
            expect(tape.gradient(root).dot(along), slope, what);
            double[] adjoints = tape.adjoints(new int[] {root}, new double[] {1});
            expect(adjoints[0] * along[0] + adjoints[1] * along[1], slope, what);
            expect(symbolicSlope(program, tape, at, along), slope, what);
            expect(
                    2 * tape.hessian(new int[] {root}, new double[] {1}).valueAt(along),
                    difference(t -> tape.evaluate(new double[] {at[0] + t * along[0], at[1] + t * along[1]})
                            .gradient(root)
                            .dot(along)),
                    what);
        }
        assertThat(checks).isGreaterThan(TRIALS);
    }

    private static double symbolicSlope(NonlinearProgram program, Tape tape, double[] at, double[] along) {
        GraphBuilder builder = new GraphBuilder(program.graph());
        Map<Integer, Integer> slopes = new Derivatives(builder, j -> true, kink -> {
                    int[] operands = builder.node(kink).operands();
                    double first = tape.value(operands[0]);
                    return builder.constant(
                            operands.length == 1 ? Math.signum(first) : first >= tape.value(operands[1]) ? 1 : 0);
                })
                .of(program.objective());
        double[] values = builder.build().values(at);
        return slopes.entrySet().stream()
                .mapToDouble(slope -> values[slope.getValue()] * along[slope.getKey()])
                .sum();
    }

    @Test
    void aHessianThatWouldNotFitKeepsItsDiagonal() {
        int[] columns = IntStream.range(0, 20_000).toArray();
        double[] ones = DoubleStream.generate(() -> 1).limit(columns.length).toArray();
        GraphBuilder builder = new GraphBuilder(columns.length);
        int[] root = {builder.power(builder.sum(0, columns, ones), 2)};

        QuadraticForm hessian = new Tape(builder.build(), root, columns, new BitSet())
                .evaluate(ones)
                .hessian(root, new double[] {1});

        assertThat(hessian.entries())
                .hasSize(columns.length)
                .allMatch(entry -> entry.row() == entry.column() && entry.value() == 2);
    }

    @Test
    void rangesHoldEveryPointThatMeetsACondition() {
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(31L * seed);
            RandomFormula formula = RandomFormula.of(random, 3);
            NonlinearProgram program = formula.on(RandomFormula.range(random), RandomFormula.range(random));
            for (int k = 0; k < SAMPLES; k++) {
                double x = RandomFormula.member(program.box()[0], random);
                double y = RandomFormula.member(program.box()[1], random);
                double value = formula.at(x, y);
                if (Math.abs(value) < 1e6) {
                    Ranges ranges = program.ranges();
                    String what = formula.text() + " at " + x + ", " + y + " in " + Arrays.toString(program.box());
                    assertThat(ranges.of(program.objective()).distance(value))
                            .as(what)
                            .isLessThan(slack(value));
                    ranges.impose(new Condition(
                            program.objective(), new Interval(value - slack(value), value + slack(value))));
                    assertThat(ranges.propagate()
                                    && ranges.of(0).contains(x)
                                    && ranges.of(1).contains(y))
                            .as(what)
                            .isTrue();
                    checks += ranges.of(0).width() < program.box()[0].width() / 2 ? 1 : 0;
                }
            }
        }
        assertThat(checks).as("ranges that were halved").isGreaterThan(TRIALS);
    }

    @Test
    void theRangesFromAPolynomialHoldEveryPointBelowItsLevel() {
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(31L * seed);
            RandomFormula formula = RandomFormula.polynomial(random);
            Interval first = List.of(Interval.ALL, Interval.NOT_NEGATIVE, new Interval(-3, 2))
                    .get(seed % 3);
            NonlinearProgram program = formula.on(first, Interval.ALL);
            for (int k = 0; k < 3; k++) {
                double x = first.clamp(random.nextGaussian() * Math.pow(10, k));
                double y = random.nextGaussian() * Math.pow(10, random.nextInt(3));
                double value = formula.at(x, y);
                Ranges ranges = program.ranges();
                new Coercivity(program.graph(), ranges)
                        .narrow(List.of(new Condition(
                                program.objective(), new Interval(Double.NEGATIVE_INFINITY, value + slack(value)))));
                assertThat(ranges.of(0).contains(x) && ranges.of(1).contains(y))
                        .as("%s at %s, %s", formula.text(), x, y)
                        .isTrue();
                checks += ranges.of(1).isFinite() ? 1 : 0;
            }
        }
        assertThat(checks).as("finite ranges").isGreaterThan(TRIALS);
    }

    @Test
    void whatIsProvedConvexLiesBelowItsChords() {
        for (int seed = 0; seed < 3 * TRIALS; seed++) {
            Random random = new Random(31L * seed);
            RandomFormula formula = RandomFormula.of(random, 1 + seed % 2);
            Interval[] box = {RandomFormula.range(random), RandomFormula.range(random)};
            NonlinearProgram program = formula.on(box);
            boolean both = random.nextBoolean();
            int sign = random.nextBoolean() ? 1 : -1;
            boolean convex = new Curvature(program.graph(), program.ranges(), j -> both || j == 1)
                    .isConvex(program.objective(), sign);
            for (int k = 0; convex && k < SAMPLES; k++) {
                double[] one = {RandomFormula.member(box[0], random), RandomFormula.member(box[1], random)};
                double[] other = {
                    both ? RandomFormula.member(box[0], random) : one[0], RandomFormula.member(box[1], random)
                };
                double chord = sign * (formula.at(one[0], one[1]) + formula.at(other[0], other[1])) / 2;
                if (Math.abs(chord) < 1e6) {
                    checks++;
                    assertThat(sign * formula.at((one[0] + other[0]) / 2, (one[1] + other[1]) / 2))
                            .as("%s times %s in %s", formula.text(), sign, Arrays.toString(box))
                            .isLessThan(chord + slack(chord));
                }
            }
        }
        assertThat(checks).isGreaterThan(10 * TRIALS);
    }
}
