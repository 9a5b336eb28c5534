package org.dcbilevel.bilevel.internal.level;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.kkt.DualityGap;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The factors of the duality gap's products, collected as ⟨x, Y⟩. A column of the convex part of F is an x too, with Y = 0 if the gap
 * does not hold it. Immutable.
 *
 * <p>The split adds x to Y, so each pair is measured from the middle of its ranges, in units that make these equal and
 * leave the product as it is.
 */
final class ProductCoordinates {
    /** How far a range without an end reaches, in sizes of a typical point's factors. */
    private static final double REACH = 4;

    private final List<Factor> factors = new ArrayList<>();

    private final Map<Integer, Integer> places = new HashMap<>();
    private final List<DualityGap> rest;

    /**
     * A linear function of the model's columns, whose coordinate is (value - middle) / unit.
     *
     * @param radius how far the coordinate reaches from 0
     * @param zero the value at which the factor is 0
     */
    record Factor(Map<Integer, Double> terms, double middle, double unit, double radius, double zero) {
        double coordinate(double[] point) {
            return (valueOf(terms, point) - middle) / unit;
        }

        /** Returns the factor at the middle. */
        double offset() {
            return middle - zero;
        }
    }

    /** Takes the factors, of which the first x are these columns. */
    private ProductCoordinates(List<Integer> columns, List<Factor> xs, List<Factor> ys, List<DualityGap> rest) {
        this.rest = rest;
        columns.forEach(j -> places.put(j, places.size()));
        List<Factor> later = new ArrayList<>();
        for (int k = 0; k < xs.size(); k++) {
            Factor x = xs.get(k);
            Factor y = ys.get(k);
            double unit = x.radius > 0 && y.radius > 0 ? Math.sqrt(x.radius / y.radius) : 1;
            factors.add(new Factor(x.terms, x.middle, unit, x.radius / unit, x.zero));
            later.add(new Factor(y.terms, y.middle, 1 / unit, y.radius * unit, y.zero));
        }
        factors.addAll(later);
    }

    /**
     * Returns the paper's: x are the leader's columns, and each Y is linear in the follower's columns and multipliers. For a tariff,
     * Y is the traffic that pays it. LPs measure the ranges. Where one has no end, a typical point of the polyhedron gives the scale.
     */
    static ProductCoordinates ofLeader(KktModel model, QuadraticForm convex, double[] typical, Budget budget) {
        Map<Integer, Map<Integer, Double>> loads = loads(model);
        Arrays.stream(convex.columns()).forEach(j -> loads.putIfAbsent(j, Map.of()));
        SimplexSolver solver = new SimplexSolver(model.program());
        for (int j = 0; j < solver.columnCount(); j++) {
            solver.setCost(j, 0);
        }
        List<Map<Integer, Double>> columns =
                loads.keySet().stream().map(j -> Map.of(j, 1.0)).toList();
        return new ProductCoordinates(
                List.copyOf(loads.keySet()),
                measured(columns, solver, typical, budget),
                measured(List.copyOf(loads.values()), solver, typical, budget),
                model.gaps());
    }

    /**
     * Returns each slack as an x and its multiplier as the Y. A move of one coordinate then changes one decision of the follower,
     * however its rows mix the columns. A typical point of the polyhedron gives the ranges that no bound does.
     */
    static ProductCoordinates ofPairs(KktModel model, QuadraticForm convex, double[] typical) {
        LinearProgram program = model.program();
        List<Slack> sides = model.sides();
        List<Factor> xs = new ArrayList<>();
        List<Factor> ys = new ArrayList<>();
        for (int j : convex.columns()) {
            double reach = REACH * Math.max(1, Math.abs(typical[j]));
            double low = Double.isFinite(program.columnLower(j)) ? program.columnLower(j) : typical[j] - reach;
            double high = Double.isFinite(program.columnUpper(j)) ? program.columnUpper(j) : typical[j] + reach;
            xs.add(new Factor(Map.of(j, 1.0), (low + high) / 2, 1, (high - low) / 2, 0));
            ys.add(new Factor(Map.of(), 0, 1, 0, 0));
        }
        double slackRadius = radius(sides.stream().mapToDouble(side -> model.slackAt(side, typical)));
        double multiplierRadius =
                radius(IntStream.range(0, sides.size()).mapToDouble(i -> typical[model.multiplierColumn(i)]));
        for (int i = 0; i < sides.size(); i++) {
            Slack side = sides.get(i);
            Map<Integer, Double> terms = new TreeMap<>();
            model.forEachTerm(side, terms::put);
            double zero = side.toUpper() ? -side.bound(program) : side.bound(program);
            double width = Math.abs(
                    new Slack(side.ofRow(), side.index(), !side.toUpper()).bound(program) - side.bound(program));
            double radius = Double.isFinite(width) ? width / 2 : slackRadius;
            xs.add(new Factor(terms, zero + radius, 1, radius, zero));
            ys.add(new Factor(Map.of(model.multiplierColumn(i), 1.0), multiplierRadius, 1, multiplierRadius, 0));
        }
        return new ProductCoordinates(Arrays.stream(convex.columns()).boxed().toList(), xs, ys, List.of());
    }

    private static double radius(DoubleStream values) {
        return values.filter(value -> value > Tolerances.FEASIBILITY).average().orElse(1);
    }

    /** Returns the gaps whose linear and convex terms are left beside the products. */
    List<DualityGap> rest() {
        return rest;
    }

    /** Returns the number of the x that is this column. */
    int placeOf(int column) {
        return Objects.requireNonNull(places.get(column));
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
            measured.add(new Factor(terms, (low + high) / 2, 1, width / 2, 0));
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
