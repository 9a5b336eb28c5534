package org.dcbilevel.bilevel.internal.nlp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.dcbilevel.bilevel.RandomFormula;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.junit.jupiter.api.Test;

/** The relaxation against sampled values. {@code -Dtrials=N} runs more seeds. */
class LinearRelaxationTest {
    private static final int TRIALS = Integer.getInteger("trials", 400);
    private static final int SAMPLES = 60;
    private static final int ROUNDS = 3;

    /** A tilt moves the LP's optimum about, so that every kind of row gets to decide it. */
    @Test
    void noSampleLiesBelowTheBoundOfATiltedFunction() {
        Budget budget = Run.start(RunOptions.defaults().withWorkLimit(1)).budget();
        int stronger = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(31L * seed);
            RandomFormula plain = RandomFormula.of(random, 1 + seed % 3);
            double a = 2 * random.nextGaussian();
            double b = 2 * random.nextGaussian();
            RandomFormula formula = new RandomFormula(
                    plain.text() + " + " + a + " * x + " + b + " * y", (x, y) -> plain.at(x, y) + a * x + b * y);
            NonlinearProgram program = formula.on(RandomFormula.range(random), RandomFormula.range(random));
            int root = program.objective();
            int sign = random.nextBoolean() ? 1 : -1;
            Ranges ranges = program.ranges();
            ranges.impose(new Condition(root, Interval.ALL));
            double bound = Double.POSITIVE_INFINITY;
            if (ranges.propagate()) {
                LinearRelaxation lp = new LinearRelaxation(program.graph(), ranges);
                for (int round = 0; round < ROUNDS; round++) {
                    bound = lp.least(root, sign, budget);
                    lp.separate(lp.values());
                }
                stronger += bound
                                > (sign > 0
                                        ? ranges.of(root).lower()
                                        : -ranges.of(root).upper())
                        ? 1
                        : 0;
            }
            for (int k = 0; k < SAMPLES; k++) {
                double value = sign
                        * formula.at(
                                RandomFormula.member(program.box()[0], random),
                                RandomFormula.member(program.box()[1], random));
                assertThat(Math.abs(value) < 1e6 && value < bound - 1e-10 * (1 + Math.abs(value)))
                        .as(
                                "%s times %s in %s is %s, below %s",
                                formula.text(), sign, Arrays.toString(program.box()), value, bound)
                        .isFalse();
            }
        }
        assertThat(stronger).as("bounds above those of intervals").isGreaterThan(TRIALS / 3);
    }
}
