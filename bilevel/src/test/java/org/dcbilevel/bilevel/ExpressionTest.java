package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.dcbilevel.core.RunOptions;
import org.junit.jupiter.api.Test;

class ExpressionTest {
    private final BilevelModel model = new BilevelModel();
    private final Player leader = model.leader();
    private final Variable x = leader.variable("x", 0.5, 0.5);
    private final Variable y = leader.variable("y", 2, 2);

    private Solution fixedPoint() {
        leader.minimize(x);
        return model.solve(
                SolveMethod.EXACT, RunOptions.defaults().withThreads(1).withWorkLimit(10));
    }

    @Test
    void printsAsTheTextDoes() {
        Player market = model.addFollower("market");
        Variable odd = market.variable("in \"stock\"", 0, 1);
        Constraint balance = market.subjectTo("balance", odd.plus(x).equalTo(1));

        assertThat(x.times(3).minus(y).plus(x).minus(2)).hasToString("4 * x - y - 2");
        assertThat(x.negate().plus(5).squared().negate()).hasToString("-(5 - x)^2");
        assertThat(x.times(2).times(y.times(-3)).dividedBy(y.plus(1))).hasToString("(-6 * x * y) / (y + 1)");
        assertThat(x.min(y).min(Expression.of(-1)).pow(y.negate())).hasToString("min(x, y, -1)^(-y)");
        assertThat(x.times(0.1).plus(x.times(0.2)).minus(x.times(0.3))).hasToString("0");
        assertThat(market.dual(balance).minus(20).times(y)).hasToString("(dual(balance) - 20) * y");
        assertThat(balance).hasToString("\"in \"\"stock\"\"\" + x == 1");
        assertThat(x.between(-1, 2.5)).hasToString("-1 <= x <= 2.5");
        assertThat(model.toString())
                .startsWith("leader {\n  var x in [0.5, 0.5];")
                .contains("follower market {");
    }

    @Test
    void matricesGiveRowsColumnsAndDotProducts() {
        VariableMatrix flow = leader.matrix("f", 2, 3, 0, 1);

        assertThat(Expression.sum(flow.column(2))).hasToString("f0_2 + f1_2");
        assertThat(flow.dot(new double[][] {{1, 0, 2}, {0, -3, 0}})).hasToString("f0_0 + 2 * f0_2 - 3 * f1_1");
        assertThat(Expression.dot(flow.row(0).subList(0, 2), List.of(x, y))).hasToString("f0_0 * x + f0_1 * y");
        assertThatIllegalArgumentException().isThrownBy(() -> Expression.dot(new double[2], flow.row(0)));
    }

    @Test
    void neitherLengthNorDepthNorSharingOverflows() {
        Expression chain = x;
        Expression nested = x;
        for (int i = 0; i < 20_000; i++) {
            chain = y.minus(chain.negate());
            nested = nested.abs().negate();
        }
        Expression doubled = x;
        for (int i = 0; i < 200; i++) {
            doubled = doubled.plus(y).plus(doubled).times(0.5);
        }
        leader.subjectTo(doubled.atMost(200.5));

        Solution solution = fixedPoint();

        assertThat(solution.value(chain)).isEqualTo(40_000.5);
        assertThat(solution.value(nested)).isEqualTo(-0.5);
        assertThat(solution.value(doubled)).isEqualTo(200.5);
        assertThat(nested.toString()).hasSize(10_003);
    }

    /** An expression, and its value as plain arithmetic gives it. */
    private record Sample(Expression expression, double value) {}

    private Sample sample(Random random, int depth) {
        if (depth == 0) {
            int constant = random.nextInt(7) - 3;
            return List.of(new Sample(x, 0.5), new Sample(y, 2), new Sample(Expression.of(constant), constant))
                    .get(random.nextInt(3));
        }
        Sample one = sample(random, depth - 1);
        Sample two = random.nextInt(5) == 0 ? one : sample(random, random.nextInt(depth));
        Expression a = one.expression();
        Expression b = two.expression();
        double u = one.value();
        double v = two.value();
        return switch (random.nextInt(12)) {
            case 0, 1 -> new Sample(a.plus(b), u + v);
            case 2 -> new Sample(b.minus(a), v - u);
            case 3, 4 -> new Sample(b.times(a), u * v);
            case 5 -> new Sample(a.dividedBy(b.squared().plus(1)), u / (v * v + 1));
            case 6 -> new Sample(a.abs().plus(1).pow(b.cos().negate()), Math.pow(Math.abs(u) + 1, -Math.cos(v)));
            case 7 -> new Sample(a.negate().pow(3), -u * u * u);
            case 8 -> new Sample(a.min(b).max(x), Math.max(Math.min(u, v), 0.5));
            case 9 -> new Sample(a.sin().exp(), Math.exp(Math.sin(u)));
            case 10 -> new Sample(a.squared().plus(2).log().sqrt(), Math.sqrt(Math.log(u * u + 2)));
            default -> new Sample(a.times(-1.5), -1.5 * u);
        };
    }

    @Test
    void valuesSurviveTheNormalFormAndTheText() {
        Solution solution = fixedPoint();
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            Sample sample = sample(random, 4);
            String numeric =
                    sample.expression().toString().replaceAll("\\bx\\b", "0.5").replaceAll("\\by\\b", "2");

            Expression read = ModelFiles.parse("leader { minimize " + numeric + "; }")
                    .leader()
                    .objective();

            assertThat(new double[] {
                        solution.value(sample.expression()), read.constant().orElseThrow()
                    })
                    .as("%s", sample.expression())
                    .containsExactly(
                            new double[] {sample.value(), sample.value()},
                            within(1e-7 * (1 + Math.abs(sample.value()))));
        }
    }

    @Test
    void aValueOutsideADomainIsNotANumberEvenWhereItCancels() {
        Expression undefined = x.minus(y).log();

        assertThat(fixedPoint().value(undefined.minus(undefined))).isNaN();
        assertThatIllegalArgumentException().isThrownBy(() -> x.dividedBy(0)).withMessage("a division by zero");
    }
}
