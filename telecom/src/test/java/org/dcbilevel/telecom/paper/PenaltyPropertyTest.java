package org.dcbilevel.telecom.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.lp.qp.QpMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PenaltyPropertyTest {
    private static final int NETWORKS = 60;
    private static final double NOISE = 1e-6;
    private static final double TAU = 1e-4;

    private record Case(PenaltyProblem problem, double penalty, PenaltyPoint point, PenaltyPoint other) {}

    private static void forAll(Consumer<Case> property) {
        for (int seed = 0; seed < NETWORKS; seed++) {
            Random random = new Random(seed);
            PenaltyProblem problem = Samples.problem(seed);
            double penalty = new double[] {0.5, 1, 2, 20, 200}[seed % 5];
            try {
                property.accept(
                        new Case(problem, penalty, Samples.point(problem, random), Samples.point(problem, random)));
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    private static double[] variables(PenaltyPoint point) {
        return Stream.of(point.x(), point.y(), point.u(), point.v())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static double rise(double[] gradient, double[] from, double[] to) {
        return IntStream.range(0, gradient.length)
                .mapToDouble(i -> gradient[i] * (to[i] - from[i]))
                .sum();
    }

    @Test
    void fMinusGIsPhi() {
        forAll(c -> assertThat(c.problem.decomposition(c.penalty).value(c.point))
                .isCloseTo(c.point.phi(c.penalty), within(NOISE)));
    }

    @Test
    void bothPartsAreConvexWithTheStatedGradients() {
        forAll(c -> {
            DcDecomposition<PenaltyPoint> split = c.problem.decomposition(c.penalty);
            checkConvex(split.f(), c, PenaltyPoint::coordinates);
            checkConvex(split.g(), c, PenaltyPropertyTest::variables);
        });
    }

    private static void checkConvex(
            ConvexFunction<PenaltyPoint> part, Case c, Function<PenaltyPoint, double[]> coordinates) {
        PenaltyPoint middle = Samples.between(c.point, c.other, 0.5);
        assertThat(part.value(middle)).isLessThanOrEqualTo((part.value(c.point) + part.value(c.other)) / 2 + NOISE);
        // A quadratic's slope at the middle of a chord is the chord's.
        assertThat(rise(part.subgradient(middle), coordinates.apply(c.point), coordinates.apply(c.other)))
                .isCloseTo(part.value(c.other) - part.value(c.point), within(NOISE));
    }

    @Test
    void theGapIsNeverNegativeOnDAndIsZeroAtAResponse() {
        forAll(c -> {
            assertThat(c.problem.violation(c.point)).isEmpty();
            assertThat(c.point.gap()).isGreaterThan(-NOISE);
            PenaltyPoint response = c.problem.responseTo(c.point.tariffs());
            assertThat(c.problem.violation(response)).isEmpty();
            assertThat(response.gap()).isCloseTo(0, within(NOISE));
        });
    }

    @ParameterizedTest
    @EnumSource(LocalSearchKind.class)
    void aLocalSearchNeverLowersPhiAndEndsAtACriticalPoint(LocalSearchKind kind) {
        forAll(c -> {
            for (boolean closedForms : new boolean[] {false, true}) {
                CriticalPoint<PenaltyPoint> end = new LocalSearches(c.problem, closedForms, Budget.unlimited())
                        .of(kind, c.penalty, TAU)
                        .climb(c.point)
                        .orElseThrow();
                assertThat(end.value())
                        .isEqualTo(end.point().phi(c.penalty))
                        .isGreaterThan(c.point.phi(c.penalty) - NOISE);
                assertThat(end.point().gap()).isGreaterThan(-NOISE);
                LocalSearches judge = new LocalSearches(c.problem, !closedForms, Budget.unlimited());
                assertThat(judge.isCritical(end.point(), kind, c.penalty, TAU + NOISE))
                        .isTrue();
                assertThat(judge.isCritical(end.point(), LocalSearchKind.YU, c.penalty, TAU + NOISE))
                        .isTrue();
            }
        });
    }

    @Test
    void theClosedFormsReachTheOptimaOfTheLps() {
        forAll(c -> {
            double penalty = Math.max(1, c.penalty);
            Blocks closed = new ClosedForms(c.problem.domain());
            Blocks simplex = new SimplexBlocks(c.problem.domain(), Budget.unlimited());
            List<BiFunction<Blocks, PenaltyPoint, Optional<PenaltyPoint>>> steps = List.of(
                    (blocks, point) -> blocks.tariffsAndPrices(point, penalty),
                    (blocks, point) -> blocks.flows(point, penalty),
                    Blocks::potentials);
            for (PenaltyPoint point : List.of(c.point, c.other)) {
                for (BiFunction<Blocks, PenaltyPoint, Optional<PenaltyPoint>> step : steps) {
                    PenaltyPoint found = step.apply(closed, point).orElseThrow();
                    assertThat(c.problem.violation(found)).isEmpty();
                    assertThat(found.phi(penalty))
                            .isCloseTo(step.apply(simplex, point).orElseThrow().phi(penalty), within(NOISE));
                }
            }
        });
    }

    @Test
    void aSurfacePointLiesOnItsLevel() {
        forAll(c -> {
            QuadraticSplit split = new QuadraticSplit(c.problem.domain(), c.penalty);
            DcProblem<PenaltyPoint> problem = new DcProblem<>(
                    split.ofVectors(),
                    new TariffLevelProblem.TariffSet(
                            split, new LinearisedQp(c.problem, c.penalty, QpMethod.INTERIOR_POINT, Budget.unlimited())),
                    Budget.unlimited());
            for (double[] direction : Directions.CROSS.around(c.problem, c.point)) {
                assertThat(split.f(problem.levelSurfacePoint(direction, 37).orElseThrow()))
                        .isCloseTo(37, within(NOISE));
                assertThat(problem.levelSurfacePoint(direction, -1)).isEmpty();
            }
            assertThat(problem.levelSurfacePoint(new double[2 * c.problem.tariffCount()], 37))
                    .isEmpty();
        });
    }

    @Test
    void noStepWithinDImprovesOnTheLinearisedProblemsSolution() {
        forAll(c -> {
            DcDecomposition<PenaltyPoint> split = c.problem.decomposition(c.penalty);
            double[] gradient = split.f().subgradient(c.point);
            PenaltyPoint best = new LinearisedQp(c.problem, c.penalty, QpMethod.INTERIOR_POINT, Budget.unlimited())
                    .solve(gradient, TAU)
                    .orElseThrow();
            assertThat(c.problem.violation(best)).isEmpty();
            for (PenaltyPoint towards : List.of(c.point, c.other, c.problem.responseTo(best.tariffs()))) {
                for (double share : new double[] {0.001, 0.03, 1}) {
                    PenaltyPoint rival = Samples.between(best, towards, share);
                    assertThat(rise(gradient, best.coordinates(), rival.coordinates())
                                    - split.g().value(rival)
                                    + split.g().value(best))
                            .isLessThan(2 * TAU);
                }
            }
        });
    }
}
