package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;

/** Solves a tiny problem by trying every set of the follower's constraints as the tight one. */
final class TightSetEnumeration {
    private static final double INF = Double.POSITIVE_INFINITY;

    private final LinearModel problem;
    private final LinearProgram program;
    private final List<Constraint> constraints = new ArrayList<>();

    /** The status, and the objective if it is optimal. */
    record Answer(Status status, double objective) {}

    /** The follower's constraint sign·(terms·point - bound) >= 0. */
    private record Constraint(int[] columns, double[] coefficients, double bound, int sign) {}

    private TightSetEnumeration(LinearModel problem) {
        this.problem = problem;
        LinearProgram.Builder builder =
                LinearProgram.builder().sense(problem.leader.sense()).constant(problem.leader.constant());
        double[] costs = problem.dense(problem.leader.terms());
        problem.columns.forEach(
                column -> builder.addColumn(column.lower(), column.upper(), costs[builder.columnCount()]));
        int[] all = IntStream.range(0, costs.length).toArray();
        problem.rows.forEach(row -> builder.addRow(row.lower(), row.upper(), all, problem.dense(row.terms())));
        this.program = builder.build();
        for (int j = 0; j < program.columnCount(); j++) {
            if (problem.columns.get(j).follows()) {
                add(new int[] {j}, new double[] {1}, program.columnLower(j), program.columnUpper(j));
            }
        }
        for (int i = 0; i < program.rowCount(); i++) {
            if (problem.rows.get(i).follows()) {
                add(program.row(i).indices(), program.row(i).values(), program.rowLower(i), program.rowUpper(i));
            }
        }
    }

    static Answer solve(LinearModel problem) {
        return new TightSetEnumeration(problem).solve();
    }

    private Answer solve() {
        double sign = program.sense().sign();
        double least = INF;
        for (int tight = 0; tight < 1 << constraints.size(); tight++) {
            // A vertex of the follower's dual has at most one multiplier for each follower variable.
            if (Integer.bitCount(tight)
                            <= problem.columns.stream()
                                    .filter(LinearModel.Column::follows)
                                    .count()
                    && provesOptimality(tight)) {
                LpResult face = SimplexSolver.solve(face(tight));
                if (face.status() == Status.UNBOUNDED) {
                    return new Answer(Status.UNBOUNDED, Double.NaN);
                }
                least = Math.min(least, sign * face.objective().orElse(sign * INF));
            }
        }
        return least == INF ? new Answer(Status.INFEASIBLE, Double.NaN) : new Answer(Status.OPTIMAL, sign * least);
    }

    private void add(int[] columns, double[] coefficients, double lower, double upper) {
        if (lower > -INF) {
            constraints.add(new Constraint(columns, coefficients, lower, 1));
        }
        if (upper < INF) {
            constraints.add(new Constraint(columns, coefficients, upper, -1));
        }
    }

    private boolean provesOptimality(int tight) {
        LinearProgram.Builder cone = LinearProgram.builder();
        for (int j = 0; j < program.columnCount(); j++) {
            double cost = problem.follower.sense().sign() * problem.dense(problem.follower.terms())[j];
            cone.addRow(
                    problem.columns.get(j).follows() ? cost : -INF,
                    problem.columns.get(j).follows() ? cost : INF);
        }
        for (Constraint constraint : members(tight)) {
            int multiplier = cone.addColumn(0, INF, 0);
            for (int k = 0; k < constraint.columns().length; k++) {
                cone.addCoefficient(
                        constraint.columns()[k],
                        multiplier,
                        constraint.sign() * constraint.coefficients()[k]);
            }
        }
        return SimplexSolver.solve(cone.build()).status() == Status.OPTIMAL;
    }

    private LinearProgram face(int tight) {
        LinearProgram.Builder face = program.toBuilder();
        members(tight).forEach(row -> face.addRow(row.bound(), row.bound(), row.columns(), row.coefficients()));
        return face.build();
    }

    private List<Constraint> members(int set) {
        return IntStream.range(0, constraints.size())
                .filter(i -> (set >> i & 1) == 1)
                .mapToObj(constraints::get)
                .toList();
    }
}
