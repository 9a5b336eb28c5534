package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.DenseProblem.Row;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.RationalSimplex;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QpResult;
import org.dcbilevel.lp.qp.QpSolution;
import org.dcbilevel.lp.qp.QpSolver;
import org.dcbilevel.lp.qp.QuadraticProgram;

/**
 * The optimum of a {@link DenseProblem} by brute force: every value of the integer columns, and every choice of the
 * follower's tight constraints. LPs are solved in rational arithmetic, and QPs by the interior-point method.
 */
final class Enumeration {
    private static final double INF = DenseProblem.INF;

    private final DenseProblem problem;

    /** NaN where a column is free. */
    private final double[] fixed;

    private Enumeration(DenseProblem problem) {
        this.problem = problem;
        fixed = new double[problem.size];
        Arrays.fill(fixed, Double.NaN);
    }

    /** Returns the optimum: infinite if there is no point or no end, and NaN if a QP could not be decided. */
    static double optimum(DenseProblem problem) {
        return new Enumeration(problem).overLeader(0);
    }

    /** Likewise, with the first column at a value. */
    static double optimumAt(DenseProblem problem, double first) {
        Enumeration enumeration = new Enumeration(problem);
        enumeration.fixed[0] = first;
        return enumeration.overLeader(1);
    }

    /** Returns the least cost of a continuous follower when the leader's only column has a value. */
    static double followerOptimumAt(DenseProblem problem, double first) {
        Enumeration enumeration = new Enumeration(problem);
        enumeration.fixed[0] = first;
        return enumeration.followerCost();
    }

    private double overLeader(int column) {
        return over(column, problem.leaders, () -> {
            if (IntStream.range(problem.leaders, problem.size).noneMatch(j -> problem.integer[j])) {
                return overPatterns(new ArrayList<>());
            }
            double best = over(problem.leaders, problem.size, this::followerCost);
            if (!Double.isFinite(best)) {
                return Double.isNaN(best) ? best : INF;
            }
            return over(
                    problem.leaders,
                    problem.size,
                    () -> followerCost() <= best + 1e-6 ? overPatterns(new ArrayList<>()) : INF);
        });
    }

    /** Returns the least value over the integer columns of a range. */
    private double over(int column, int end, DoubleSupplier value) {
        if (column == end) {
            return value.getAsDouble();
        }
        if (!problem.integer[column]) {
            return over(column + 1, end, value);
        }
        double best = INF;
        for (fixed[column] = problem.lower[column]; fixed[column] <= problem.upper[column]; fixed[column]++) {
            best = Math.min(best, over(column + 1, end, value));
        }
        return best;
    }

    private double followerCost() {
        LinearProgram.Builder builder = columns();
        problem.rows.stream()
                .filter(Row::follows)
                .forEach(row -> addRow(builder, row.coefficients(), row.lower(), row.upper()));
        return minimum(builder, problem.followerCosts, problem.followerTerms);
    }

    /** The constraints that can press on a free column of the follower, its bounds among them. */
    private List<Row> constraints() {
        List<Row> constraints = new ArrayList<>();
        for (int j : freeFollowers()) {
            double[] unit = new double[problem.size];
            unit[j] = 1;
            constraints.add(new Row(unit, problem.lower[j], problem.upper[j], true));
        }
        problem.rows.stream()
                .filter(row ->
                        row.follows() && Arrays.stream(freeFollowers()).anyMatch(j -> row.coefficients()[j] != 0))
                .forEach(constraints::add);
        return constraints;
    }

    private int[] freeFollowers() {
        return IntStream.range(problem.leaders, problem.size)
                .filter(j -> !problem.integer[j])
                .toArray();
    }

    /** A pattern holds -1 for a constraint at its upper bound, 1 at its lower, and 0 for one without a multiplier. */
    private double overPatterns(List<Integer> pattern) {
        List<Row> constraints = constraints();
        if (pattern.size() == constraints.size()) {
            return leaderCost(constraints, pattern);
        }
        Row next = constraints.get(pattern.size());
        double best = INF;
        for (int side = -1; side <= 1; side++) {
            if (side == 0 || Double.isFinite(side > 0 ? next.lower() : next.upper())) {
                pattern.add(side);
                best = Math.min(best, overPatterns(pattern));
                pattern.remove(pattern.size() - 1);
            }
        }
        return best;
    }

    private double leaderCost(List<Row> constraints, List<Integer> pattern) {
        LinearProgram.Builder builder = columns();
        problem.rows.forEach(row -> addRow(builder, row.coefficients(), row.lower(), row.upper()));
        Map<Integer, Integer> slopeRows = new TreeMap<>();
        for (int j : freeFollowers()) {
            double[] slope = new double[problem.size];
            Arrays.setAll(slope, i -> problem.followerTerms[i][j] + problem.followerTerms[j][i]);
            slopeRows.put(j, addRow(builder, slope, -problem.followerCosts[j], -problem.followerCosts[j]));
        }
        for (int k = 0; k < pattern.size(); k++) {
            Row row = constraints.get(k);
            int side = pattern.get(k);
            if (side != 0) {
                double bound = side > 0 ? row.lower() : row.upper();
                addRow(builder, row.coefficients(), bound, bound);
                int multiplier = builder.addColumn(0, INF, 0);
                slopeRows.forEach((j, i) -> builder.addCoefficient(i, multiplier, -side * row.coefficients()[j]));
            }
        }
        return minimum(builder, problem.leaderCosts, problem.leaderTerms);
    }

    private LinearProgram.Builder columns() {
        LinearProgram.Builder builder = LinearProgram.builder();
        for (int j = 0; j < problem.size; j++) {
            boolean free = Double.isNaN(fixed[j]);
            builder.addColumn(free ? problem.lower[j] : fixed[j], free ? problem.upper[j] : fixed[j], 0);
        }
        return builder;
    }

    private int addRow(LinearProgram.Builder builder, double[] coefficients, double lower, double upper) {
        return builder.addRow(lower, upper, IntStream.range(0, problem.size).toArray(), coefficients);
    }

    /** A product with a fixed column is linear, and what remains is convex. */
    private double minimum(LinearProgram.Builder builder, double[] linear, double[][] terms) {
        double[] costs = linear.clone();
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int i = 0; i < problem.size; i++) {
            for (int j = 0; j <= i; j++) {
                double term = i == j ? terms[i][i] : terms[i][j] + terms[j][i];
                if (!Double.isNaN(fixed[i])) {
                    costs[j] += term * fixed[i];
                } else if (!Double.isNaN(fixed[j])) {
                    costs[i] += term * fixed[j];
                } else if (term != 0) {
                    entries.add(new QuadraticEntry(i, j, i == j ? 2 * term : term));
                }
            }
        }
        IntStream.range(0, problem.size).forEach(j -> builder.setCost(j, costs[j]));
        LinearProgram program = builder.build();
        RationalSimplex.Answer answer = RationalSimplex.solve(program);
        if (answer.status() == Status.INFEASIBLE) {
            return INF;
        }
        if (entries.isEmpty()) {
            return answer.status() == Status.OPTIMAL ? answer.objective().doubleValue() : -INF;
        }
        QpResult result = QpSolver.solve(QuadraticProgram.of(program, entries), Budget.unlimited());
        return result.solution()
                .map(QpSolution::objective)
                .orElse(result.status() == Status.UNBOUNDED ? -INF : Double.NaN);
    }
}
