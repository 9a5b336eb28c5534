package org.dcbilevel.bilevel.internal.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.junit.jupiter.api.Test;

class DcSplitTest {
    private static final Interval[] BOX = {new Interval(-2, 1), new Interval(0.5, 2), new Interval(-1, 1)};

    private static int expression(GraphBuilder builder, int depth, SplittableRandom random) {
        if (depth == 0) {
            return random.nextInt(BOX.length);
        }
        int a = expression(builder, depth - 1, random);
        int b = expression(builder, random.nextInt(depth), random);
        return switch (random.nextInt(10)) {
            case 0, 1 -> builder.sum(random.nextDouble(-1, 1), a, random.nextDouble(-1, 1), b);
            case 2 -> builder.apply(Operator.PRODUCT, a, b);
            case 3 -> builder.apply(Operator.MAX, a, b);
            case 4 -> builder.apply(Operator.ABS, a);
            case 5 -> builder.apply(random.nextBoolean() ? Operator.SIN : Operator.COS, a);
            case 6 -> builder.power(a, 2 + random.nextInt(2));
            case 7 -> builder.apply(Operator.EXP, builder.affine(0, -0.1, a));
            case 8 -> builder.apply(Operator.LOG, builder.affine(1, 1, builder.power(a, 2)));
            default ->
                builder.power(builder.affine(1, 1, builder.apply(Operator.ABS, a)), random.nextBoolean() ? -1 : 0.5);
        };
    }

    @Test
    void bothPartsOfARandomExpressionAreConvexAndTheirDifferenceIsIt() {
        SplittableRandom random = new SplittableRandom(1);
        Supplier<double[]> points = () -> Arrays.stream(BOX)
                .mapToDouble(range -> random.nextDouble(range.lower(), range.upper()))
                .toArray();
        for (int trial = 0; trial < 500; trial++) {
            GraphBuilder builder = new GraphBuilder(BOX.length);
            int root = expression(builder, 1 + trial % 3, random);
            ExpressionGraph graph = builder.build();
            double sign = random.nextBoolean() ? 1 : -1;
            DcDecomposition<double[]> split = DcSplit.of(
                            graph, BOX, j -> "x" + j, List.of(new DcSplit.Term(sign, root, 3)))
                    .get(0);
            for (int pair = 0; pair < 20; pair++) {
                double[] one = points.get();
                double[] other = points.get();
                double noise = 1e-9
                        * (1
                                + Math.abs(split.f().value(one))
                                + Math.abs(split.f().value(other)));
                assertThat(split.value(one)).isCloseTo(sign * graph.values(one)[root] + 3, within(noise));
                for (ConvexFunction<double[]> part : List.of(split.f(), split.g())) {
                    double[] slope = part.subgradient(one);
                    double tangent = part.value(one)
                            + IntStream.range(0, BOX.length)
                                    .mapToDouble(j -> slope[j] * (other[j] - one[j]))
                                    .sum();
                    assertThat(part.value(other)).as("trial %d", trial).isGreaterThan(tangent - noise);
                }
            }
        }
    }
}
