package org.dcbilevel.telecom.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QpCounts;
import org.dcbilevel.lp.qp.QpMethod;
import org.dcbilevel.lp.qp.QpSolution;
import org.dcbilevel.lp.qp.QpSolver;
import org.dcbilevel.lp.qp.QuadraticProgram;
import org.dcbilevel.telecom.internal.model.Instance;

/** Step 3 at one μ: maximise a linear function of (x, Y) minus g over D. An object serves one thread. */
public final class LinearisedQp {
    private final Domain domain;
    private final Budget budget;
    private final int firstFlow;
    /** The column that holds each leader arc's Y, or {@link Instance#NONE} if no demand can use the arc. */
    private final int[] trafficColumn;

    private final LinearProgram minusLinearG;
    private final QpSolver solver;

    /** Loads the program, whose solves stop when the budget's time is up. They charge it no work. */
    public LinearisedQp(PenaltyProblem problem, double penalty, QpMethod method, Budget budget) {
        this.budget = budget;
        domain = problem.domain();
        QuadraticSplit split = new QuadraticSplit(domain, penalty);
        LinearProgram.Builder program = DomainRows.duals(domain, penalty);
        firstFlow = DomainRows.addFlows(program, domain, penalty);
        trafficColumn = new int[domain.tariffs()];
        List<QuadraticEntry> minusHessian = new ArrayList<>();
        for (int a = 0; a < trafficColumn.length; a++) {
            int traffic = addTraffic(program, domain.linksOf(a));
            trafficColumn[a] = traffic;
            minusHessian.add(new QuadraticEntry(a, a, -split.curvatureOfG()));
            if (traffic != Instance.NONE) {
                minusHessian.add(new QuadraticEntry(traffic, traffic, -split.curvatureOfG()));
                minusHessian.add(new QuadraticEntry(traffic, a, -split.couplingOfG()));
            }
        }
        minusLinearG = program.build();
        solver = new QpSolver(QuadraticProgram.of(minusLinearG, minusHessian), method);
    }

    /** A sum of several flows gets a column of its own, which keeps the Hessian sparse. */
    private int addTraffic(LinearProgram.Builder program, int[] links) {
        if (links.length <= 1) {
            return links.length == 0 ? Instance.NONE : firstFlow + links[0];
        }
        int column = program.addColumn(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        int row = program.addRow(0, 0);
        program.addCoefficient(row, column, -1);
        for (int l : links) {
            program.addCoefficient(row, firstFlow + l, 1);
        }
        return column;
    }

    /**
     * Returns a point that is within the accuracy ε of the maximum, or nothing if none was found in time.
     *
     * @param gradient the coefficients of x and then of Y. With zeros, the point minimises g
     */
    public Optional<PenaltyPoint> solve(double[] gradient, double accuracy) {
        int p = trafficColumn.length;
        if (gradient.length != 2 * p) {
            throw new IllegalArgumentException("the gradient has " + gradient.length + " values, not " + 2 * p);
        }
        for (int a = 0; a < p; a++) {
            solver.setCost(a, gradient[a]);
            if (trafficColumn[a] != Instance.NONE) {
                solver.setCost(trafficColumn[a], minusLinearG.cost(trafficColumn[a]) + gradient[p + a]);
            }
        }
        return solver.solve(accuracy, budget)
                .solution()
                .map(QpSolution::values)
                .map(values -> DomainRows.read(
                        domain, values, Arrays.copyOfRange(values, firstFlow, firstFlow + domain.links())));
    }

    /** Returns what became of the solves so far. */
    public QpCounts counts() {
        return solver.counts();
    }
}
