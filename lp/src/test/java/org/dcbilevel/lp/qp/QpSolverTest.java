package org.dcbilevel.lp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class QpSolverTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final List<QuadraticEntry> IDENTITY =
            List.of(new QuadraticEntry(0, 0, 1), new QuadraticEntry(1, 1, 1));

    private record Planted(QuadraticProgram program, double optimum) {}

    /** Picks a point and multipliers first and the costs to fit, with degenerate bounds and a repeated row. */
    private static Planted plant(long seed, double objectiveUnit, double valueUnit) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(12);
        double[] x =
                random.ints(n, -5, 6).mapToDouble(value -> valueUnit * value).toArray();
        double[] costs = new double[n];
        LinearProgram.Builder linear = LinearProgram.builder();
        for (int j = 0; j < n; j++) {
            costs[j] = random.nextInt(3) - 1;
            linear.addColumn(
                    limit(x[j], -valueUnit, costs[j] > 0, random), limit(x[j], valueUnit, costs[j] < 0, random), 0);
        }
        int[] all = IntStream.range(0, n).toArray();
        for (int i = random.nextInt(10); i > 0; i--) {
            double[] row = random.ints(n, -2, 3).asDoubleStream().toArray();
            double activity = IntStream.range(0, n)
                            .mapToDouble(j -> row[j] * Math.rint(x[j] / valueUnit))
                            .sum()
                    * valueUnit;
            int dual = random.nextInt(3) - 1;
            for (int copies = i == 1 ? 2 : 1; copies > 0; copies--) {
                linear.addRow(
                        limit(activity, -valueUnit, dual > 0, random),
                        limit(activity, valueUnit, dual < 0, random),
                        all,
                        row);
            }
            Arrays.setAll(costs, j -> costs[j] + dual * row[j]);
        }
        double factor = (random.nextBoolean() ? 1 : -1) * objectiveUnit / valueUnit;
        List<QuadraticEntry> quadratic = new ArrayList<>();
        for (int rank = random.nextInt(n + 1); rank > 0; rank--) {
            int[] vector = random.ints(n, -2, 3).toArray();
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    costs[i] -= vector[i] * vector[j] * x[j] / valueUnit;
                    if (j <= i) {
                        quadratic.add(new QuadraticEntry(i, j, factor / valueUnit * vector[i] * vector[j]));
                    }
                }
            }
        }
        IntStream.range(0, n).forEach(j -> linear.setCost(j, factor * costs[j]));
        QuadraticProgram program = QuadraticProgram.of(
                linear.sense(factor > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE).build(), quadratic);
        return new Planted(program, program.objectiveAt(x));
    }

    private static double limit(double value, double outwards, boolean binds, Random random) {
        return value + outwards * (binds ? 0 : new double[] {0, 3, INF}[random.nextInt(3)]);
    }

    @ParameterizedTest
    @CsvSource({
        "INTERIOR_POINT,400,0,0",
        "INTERIOR_POINT,200,20,0",
        "INTERIOR_POINT,200,0,20",
        "INTERIOR_POINT,200,10,-10",
        "JOPTIMIZER,60,0,0"
    })
    void findsPlantedOptima(QpMethod method, int programs, int objectiveExponent, int valueExponent) {
        double unit = Math.scalb(1.0, objectiveExponent);
        for (int seed = 0; seed < programs; seed++) {
            Planted planted = plant(seed, unit, Math.scalb(1.0, valueExponent));
            QpResult result = new QpSolver(planted.program, method).solve(1e-7 * unit, Budget.unlimited());
            assertThat(result.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
            assertThat(result.solution().orElseThrow().objective())
                    .as("seed %d", seed)
                    .isCloseTo(planted.optimum, within(1e-6 * Math.max(unit, Math.abs(planted.optimum))));
        }
    }

    /** Minimises ½(a² + b²) with a + b between two limits and both at least 0. */
    private static QuadraticProgram nearestPoint(double least, double most) {
        LinearProgram.Builder linear = LinearProgram.builder();
        linear.addRow(
                least, most, new int[] {linear.addColumn(0, INF, 0), linear.addColumn(0, INF, 0)}, new double[] {1, 1});
        return QuadraticProgram.of(linear.build(), IDENTITY);
    }

    @ParameterizedTest
    @EnumSource(QpMethod.class)
    void givesDualsAndFollowsNewCosts(QpMethod method) {
        QpSolver solver = new QpSolver(nearestPoint(4, 4), method);
        QpResult first = solver.solve(1e-6, Budget.unlimited());
        assertThat(first.method()).isEqualTo(method);
        assertThat(first.solution().orElseThrow().duals()).containsExactly(new double[] {2}, within(1e-4));
        solver.setCost(0, -2);
        assertThat(solver.solve(1e-6, Budget.unlimited())
                        .solution()
                        .orElseThrow()
                        .values())
                .containsExactly(new double[] {3, 1}, within(1e-4));
        assertThat(solver.counts()).isEqualTo(new QpCounts(2, 0, 0));
    }

    @Test
    void countsAFallbackWhereThereIsNoInterior() {
        QpSolver solver = new QpSolver(nearestPoint(0, 0), QpMethod.JOPTIMIZER);
        QpResult result = solver.solve(1e-6, Budget.unlimited());
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.method()).isEqualTo(QpMethod.INTERIOR_POINT);
        assertThat(solver.counts()).isEqualTo(new QpCounts(1, 1, 0));
    }

    @Test
    void refereeRefusesEachKindOfWrongPoint() {
        KktCheck check = new KktCheck(nearestPoint(4, INF), new double[2], 1e-6);
        assertThat(check.offer(new double[] {1, 1}, new double[] {1}))
                .as("infeasible")
                .isFalse();
        assertThat(check.offer(new double[] {3, 3}, new double[] {3}))
                .as("slack row with a dual")
                .isFalse();
        assertThat(check.offer(new double[] {3, 1}, new double[] {1}))
                .as("not stationary")
                .isFalse();
        assertThat(check.offer(new double[] {4, 0}, new double[] {4}))
                .as("reduced cost of the wrong sign")
                .isFalse();
        assertThat(check.offer(new double[] {Double.NaN, 2}, new double[] {2}))
                .as("no number")
                .isFalse();
        assertThat(check.accepted()).isEmpty();
        assertThat(check.offer(new double[] {2, 2}, new double[] {2})).isTrue();
    }

    @Test
    void provesInfeasibility() {
        assertThat(QpSolver.solve(nearestPoint(-2, -1), Budget.unlimited()).status())
                .isEqualTo(Status.INFEASIBLE);
        assertThat(QpSolver.solve(nearestPoint(2, 1), Budget.unlimited()).status())
                .isEqualTo(Status.INFEASIBLE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-4})
    void provesUnboundednessAlongAFlatDirection(double slope) {
        LinearProgram.Builder linear = LinearProgram.builder();
        linear.addColumn(0, INF, -slope);
        linear.addColumn(0, INF, 0);
        List<QuadraticEntry> squaredDifference =
                List.of(new QuadraticEntry(0, 0, 1), new QuadraticEntry(1, 0, -1), new QuadraticEntry(1, 1, 1));
        assertThat(QpSolver.solve(QuadraticProgram.of(linear.build(), squaredDifference), Budget.unlimited())
                        .status())
                .isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void solvesAProgramWhoseColumnsAreAllFixed() {
        LinearProgram fixed = nearestPoint(0, 9).linear().toBuilder()
                .setColumnBounds(0, 3, 3)
                .setColumnBounds(1, 4, 4)
                .build();
        assertThat(QpSolver.solve(QuadraticProgram.of(fixed, IDENTITY), Budget.unlimited())
                        .solution()
                        .orElseThrow()
                        .objective())
                .isEqualTo(12.5);
    }

    @Test
    void refusesTheWrongCurvature() {
        LinearProgram linear = nearestPoint(0, 1).linear();
        List<QuadraticEntry> saddle =
                List.of(new QuadraticEntry(0, 0, 1), new QuadraticEntry(1, 0, 1.001), new QuadraticEntry(1, 1, 1));
        assertThatThrownBy(() -> QuadraticProgram.of(linear, saddle)).hasMessageContaining("not convex");
        assertThatThrownBy(() -> QuadraticProgram.of(linear, List.of(new QuadraticEntry(1, 0, 1))))
                .hasMessageContaining("not convex in column");
        assertThatThrownBy(() -> QuadraticProgram.of(
                        linear.toBuilder().sense(Sense.MAXIMIZE).build(), IDENTITY))
                .hasMessageContaining("not concave");
    }

    @Test
    void aCancelledSolveClaimsNothingAndIsNotCounted() {
        Cancellation cancellation = new Cancellation();
        cancellation.cancel();
        QpSolver solver = new QpSolver(nearestPoint(4, 4), QpMethod.JOPTIMIZER);
        QpResult result = solver.solve(1e-6, Budget.unlimited(cancellation));
        assertThat(result.status()).isEqualTo(Status.UNKNOWN);
        assertThat(result.stop()).isEqualTo(StopReason.INTERRUPTED);
        assertThat(solver.counts()).isEqualTo(QpCounts.NONE);
    }
}
