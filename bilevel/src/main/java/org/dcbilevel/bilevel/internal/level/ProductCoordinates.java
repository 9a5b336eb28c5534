package org.dcbilevel.bilevel.internal.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcbilevel.bilevel.internal.kkt.DualityGap;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The factors of the duality gap's products, collected as ⟨x, Y⟩: x are the leader's columns, and each Y is linear in
 * the follower's columns and multipliers. For a tariff, Y is the traffic that pays it. A column of the convex part of F
 * is an x too, with Y = 0 if the gap does not hold it. Immutable.
 *
 * <p>The split adds x to Y, so each pair is measured from the middle of its ranges, in units that make these equal and
 * leave the product as it is.
 */
final class ProductCoordinates {
    /** How far a range without an end reaches, in sizes of a typical point's factors. */
    private static final double REACH = 4;

    private final List<Factor> factors = new ArrayList<>();

    /**
     * A linear function of the model's columns, whose coordinate is (value - middle) / unit.
     *
     * @param radius how far the coordinate reaches from 0
     */
    record Factor(Map<Integer, Double> terms, double middle, double unit, double radius) {
        /** Returns the column of an x. */
        int column() {
            return terms.keySet().iterator().next();
        }

        double coordinate(double[] point) {
            return (valueOf(terms, point) - middle) / unit;
        }
    }

    /** Measures the ranges by LPs. Where one has no end, a typical point of the polyhedron gives the scale. */
    ProductCoordinates(KktModel model, QuadraticForm convex, double[] typical, Budget budget) {
        Map<Integer, Map<Integer, Double>> loads = loads(model);
        Arrays.stream(convex.columns()).forEach(j -> loads.putIfAbsent(j, Map.of()));
        SimplexSolver solver = new SimplexSolver(model.program());
        for (int j = 0; j < solver.columnCount(); j++) {
            solver.setCost(j, 0);
        }
        List<Map<Integer, Double>> columns =
                loads.keySet().stream().map(j -> Map.of(j, 1.0)).toList();
        List<Factor> xs = measured(columns, solver, typical, budget);
        List<Factor> ys = measured(List.copyOf(loads.values()), solver, typical, budget);
        for (int k = 0; k < xs.size(); k++) {
            Factor x = xs.get(k);
            Factor y = ys.get(k);
            double unit = x.radius > 0 && y.radius > 0 ? Math.sqrt(x.radius / y.radius) : 1;
            factors.add(new Factor(x.terms, x.middle, unit, x.radius / unit));
            ys.set(k, new Factor(y.terms, y.middle, 1 / unit, y.radius * unit));
        }
        factors.addAll(ys);
    }

    /** Returns all x, and then all Y. */
    List<Factor> factors() {
        return factors;
    }

    private static Map<Integer, Map<Integer, Double>> loads(KktModel model) {
        Map<Integer, Map<Integer, Double>> loads = new TreeMap<>();
        for (DualityGap gap : model.gaps()) {
            for (QuadraticEntry entry : gap.payments().plus(gap.shifts()).entries()) {
                boolean leaderFirst = !model.problem().isFollowerColumn(entry.column());
                loads.computeIfAbsent(leaderFirst ? entry.column() : entry.row(), any -> new TreeMap<>())
                        .merge(leaderFirst ? entry.row() : entry.column(), entry.value(), Double::sum);
            }
        }
        return loads;
    }

    private static List<Factor> measured(
            List<Map<Integer, Double>> functions, SimplexSolver solver, double[] typical, Budget budget) {
        double size = functions.stream()
                .mapToDouble(terms -> Math.abs(valueOf(terms, typical)))
                .average()
                .orElse(0);
        List<Factor> measured = new ArrayList<>();
        for (Map<Integer, Double> terms : functions) {
            double value = valueOf(terms, typical);
            double reach = REACH * Math.max(1, Math.max(size, Math.abs(value)));
            double low = extreme(terms, -1, value - reach, solver, budget);
            double high = extreme(terms, 1, value + reach, solver, budget);
            double width = high - low > Tolerances.allowedError(reach) ? high - low : 0;
            measured.add(new Factor(terms, (low + high) / 2, 1, width / 2));
        }
        return measured;
    }

    private static double extreme(
            Map<Integer, Double> terms, int sign, double otherwise, SimplexSolver solver, Budget budget) {
        terms.forEach((column, coefficient) -> solver.setCost(column, sign * coefficient));
        double value = solver.solve(budget) == LpStatus.OPTIMAL ? valueOf(terms, solver.values()) : otherwise;
        terms.keySet().forEach(column -> solver.setCost(column, 0));
        return value;
    }

    private static double valueOf(Map<Integer, Double> terms, double[] point) {
        double sum = 0;
        for (Map.Entry<Integer, Double> term : terms.entrySet()) {
            sum += term.getValue() * point[term.getKey()];
        }
        return sum;
    }
}
