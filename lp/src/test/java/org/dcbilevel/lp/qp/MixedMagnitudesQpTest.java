package org.dcbilevel.lp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RandomPrograms;
import org.dcbilevel.lp.Rational;
import org.dcbilevel.lp.RationalSimplex;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.junit.jupiter.api.Test;

/** Quadratic programs whose numbers lie up to 1e9 apart, against every active set in exact fractions. */
class MixedMagnitudesQpTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    @Test
    void agreesWithExactFractions() {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        for (int seed = 0; seed < 150 * Integer.getInteger("dcbilevel.effort", 1); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            LinearProgram linear = RandomPrograms.mixed(random, 3, 9, true);
            List<QuadraticEntry> diagonal = new ArrayList<>();
            for (int j = 0; j < linear.columnCount(); j++) {
                double curvature = random.nextInt(2) * Math.pow(10, random.nextInt(9));
                diagonal.add(new QuadraticEntry(j, j, linear.sense().sign() * curvature));
            }
            QpResult result = QpSolver.solve(QuadraticProgram.of(linear, diagonal), Budget.unlimited());
            boolean feasible = RationalSimplex.solve(linear).status() != Status.INFEASIBLE;
            Optional<Double> optimum = feasible ? optimum(linear, diagonal) : Optional.empty();
            Status expected = optimum.isPresent() ? Status.OPTIMAL : feasible ? Status.UNBOUNDED : Status.INFEASIBLE;
            assertEquals(expected, result.status(), "seed " + seed);
            if (optimum.isPresent()) {
                double found = result.solution().orElseThrow().objective();
                assertEquals(optimum.get(), found, 1e-6 * Math.max(1, Math.abs(found)), "seed " + seed);
            }
            seen.add(expected);
        }
        assertThat(seen).hasSize(3);
    }

    private static Optional<Double> optimum(LinearProgram linear, List<QuadraticEntry> diagonal) {
        for (int code = 0; code < Math.pow(3, linear.columnCount() + linear.rowCount()); code++) {
            Optional<RationalSimplex.Answer> kkt = conditions(linear, diagonal, code)
                    .map(RationalSimplex::solve)
                    .filter(answer -> answer.status() != Status.INFEASIBLE);
            if (kkt.isPresent()) {
                Rational sum = Rational.of(linear.constant());
                for (QuadraticEntry entry : diagonal) {
                    Rational x = kkt.get().point().get(entry.row());
                    sum = sum.plus(x.times(
                            Rational.of(linear.cost(entry.row())).plus(x.times(Rational.of(entry.value() / 2)))));
                }
                return Optional.of(sum.doubleValue());
            }
        }
        return Optional.empty();
    }

    /** Digit q of the code, in base 3, puts column or row q at no bound, at its lower one or at its upper one. */
    private static Optional<LinearProgram> conditions(LinearProgram linear, List<QuadraticEntry> diagonal, int code) {
        int n = linear.columnCount();
        int m = linear.rowCount();
        LinearProgram.Builder kkt = linear.toBuilder();
        for (int j = 0; j < n; j++) {
            kkt.setCost(j, 0).addRow(-linear.cost(j), -linear.cost(j), new int[] {j}, new double[] {
                diagonal.get(j).value()
            });
        }
        for (int q = 0, rest = code; q < n + m; q++, rest /= 3) {
            if (rest % 3 == 0) {
                continue;
            }
            boolean lower = rest % 3 == 1;
            double side = q < n
                    ? lower ? linear.columnLower(q) : linear.columnUpper(q)
                    : lower ? linear.rowLower(q - n) : linear.rowUpper(q - n);
            if (Double.isInfinite(side)) {
                return Optional.empty();
            }
            int multiplier = kkt.addColumn(0, INF, 0);
            double sign = (lower ? -1 : 1) * linear.sense().sign();
            if (q < n) {
                kkt.setColumnBounds(q, side, side).addCoefficient(m + q, multiplier, sign);
            } else {
                kkt.setRowBounds(q - n, side, side);
                for (int k = 0; k < linear.row(q - n).size(); k++) {
                    kkt.addCoefficient(
                            m + linear.row(q - n).index(k),
                            multiplier,
                            sign * linear.row(q - n).value(k));
                }
            }
        }
        return Optional.of(kkt.build());
    }
}
