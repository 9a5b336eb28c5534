package org.dcbilevel.lp.qp;

import com.joptimizer.exception.JOptimizerException;
import com.joptimizer.functions.ConvexMultivariateRealFunction;
import com.joptimizer.functions.LinearMultivariateRealFunction;
import com.joptimizer.functions.PSDQuadraticMultivariateRealFunction;
import com.joptimizer.optimizers.JOptimizer;
import com.joptimizer.optimizers.OptimizationRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * JOptimizer's primal-dual method. It needs independent equations, a point strictly inside all inequalities and an
 * objective near 1, and it returns no duals. So one LP finds the start, and another, on the objective's tangent at the
 * solution, supplies the duals that the check needs.
 */
final class JOptimizerEngine implements QpEngine {
    /** The most columns and rows together. JOptimizer's matrices are dense, and a solve cannot be interrupted. */
    static final int MAX_SIZE = 150;

    private static final Logger LOG = LoggerFactory.getLogger(JOptimizerEngine.class);
    private static final int MAX_ITERATIONS = 60;

    /** After this many failures in a row it is not asked again, as a failure costs far more than a solution. */
    private static final int MAX_FAILURES = 10;

    /** The least distance from the bounds, in equilibrated units, at which a start counts as inside them. */
    private static final double INSIDE = 1e-6;

    private static final double FEASIBILITY = 1e-6;

    /** The share of the allowed gap that JOptimizer is asked for. The rest covers its residuals. */
    private static final double GAP_SHARE = 0.8;

    private final QuadraticProgram original;
    private final ReducedProgram program;
    private final SimplexSolver tangent;
    private final List<ConvexMultivariateRealFunction> inequalities = new ArrayList<>();
    private final List<double[]> equations = new ArrayList<>();
    private final List<Double> rightSides = new ArrayList<>();
    private final Optional<double[]> start;
    private int failures;

    JOptimizerEngine(QuadraticProgram original, ReducedProgram program) {
        this.original = original;
        this.program = program;
        tangent = new SimplexSolver(original.linear());
        int n = program.columnCount();
        LinearProgram.Builder inside = LinearProgram.builder().sense(Sense.MAXIMIZE);
        for (int j = 0; j < n; j++) {
            inside.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        }
        int margin = inside.addColumn(0, 1, 1);
        int[] columns = IntStream.range(0, n).toArray();
        for (int q = 0; q < program.size(); q++) {
            if (program.isEquation(q)) {
                equations.add(coefficients(q, 1));
                rightSides.add(program.lower(q));
                inside.addRow(program.lower(q), program.lower(q), columns, coefficients(q, 1));
                continue;
            }
            for (int side = -1; side <= 1; side += 2) {
                double limit = side < 0 ? -program.lower(q) : program.upper(q);
                if (Double.isFinite(limit)) {
                    inequalities.add(new LinearMultivariateRealFunction(coefficients(q, side), -limit));
                    int row = inside.addRow(Double.NEGATIVE_INFINITY, limit, columns, coefficients(q, side));
                    inside.addCoefficient(row, margin, 1);
                }
            }
        }
        LpResult deepest = SimplexSolver.solve(inside.build());
        start = deepest.objective().orElse(0) >= INSIDE
                ? Optional.of(Arrays.copyOf(deepest.values(), n))
                : Optional.empty();
    }

    private double[] coefficients(int quantity, double factor) {
        int n = program.columnCount();
        double[] row = new double[n];
        Arrays.setAll(
                row, j -> factor * (quantity >= n ? program.matrix().get(quantity - n, j) : quantity == j ? 1 : 0));
        return row;
    }

    @Override
    public void solve(KktCheck check, Budget budget) {
        if (start.isEmpty() || failures >= MAX_FAILURES || budget.isOutOfTime()) {
            return;
        }
        boolean solved = optimise(start.get(), check)
                .map(program::originalPoint)
                .flatMap(point -> duals(point, check.costs(), budget).map(duals -> check.offer(point, duals)))
                .orElse(false);
        failures = solved ? 0 : failures + 1;
    }

    private Optional<double[]> optimise(double[] from, KktCheck check) {
        double[] costs = program.costs(check.costs());
        double[][] hessian = new double[costs.length][costs.length];
        double scale = Math.max(Products.largest(costs), Products.largest(program.hessian().nz_values));
        if (!(scale > 0)) {
            return Optional.of(from);
        }
        for (int i = 0; i < costs.length; i++) {
            costs[i] /= scale;
            for (int j = 0; j < costs.length; j++) {
                hessian[i][j] = program.hessian().get(i, j) / scale;
            }
        }
        OptimizationRequest request = new OptimizationRequest();
        request.setF0(new PSDQuadraticMultivariateRealFunction(hessian, costs, 0));
        if (!inequalities.isEmpty()) {
            request.setFi(inequalities.toArray(ConvexMultivariateRealFunction[]::new));
        }
        if (!equations.isEmpty()) {
            request.setA(equations.toArray(double[][]::new));
            request.setB(rightSides.stream().mapToDouble(Double::doubleValue).toArray());
        }
        request.setInitialPoint(from.clone());
        request.setTolerance(GAP_SHARE * check.accuracy() / scale);
        request.setToleranceFeas(FEASIBILITY);
        request.setMaxIteration(MAX_ITERATIONS);
        try {
            JOptimizer optimizer = new JOptimizer();
            optimizer.setOptimizationRequest(request);
            optimizer.optimize();
            return Optional.of(optimizer.getOptimizationResponse().getSolution())
                    .filter(solution -> Double.isFinite(Products.largest(solution)));
        } catch (JOptimizerException | RuntimeException e) {
            // It reports dependent equations and singular systems by unchecked exceptions of several types.
            LOG.debug("JOptimizer failed: {}", e.toString());
            return Optional.empty();
        }
    }

    private Optional<double[]> duals(double[] point, double[] costs, Budget budget) {
        double[] curvature = original.hessianTimes(point);
        for (int j = 0; j < costs.length; j++) {
            tangent.setCost(j, costs[j] + curvature[j]);
        }
        return tangent.solve(budget) == LpStatus.OPTIMAL
                ? Optional.of(IntStream.range(0, tangent.rowCount())
                        .mapToDouble(tangent::dual)
                        .toArray())
                : Optional.empty();
    }
}
