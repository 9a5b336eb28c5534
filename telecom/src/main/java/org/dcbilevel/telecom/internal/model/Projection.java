package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;

/** Moves a point within the ranges of a space to a near one that keeps its rules, by the sum of the moves. */
final class Projection {
    /** Each round measures in units of the violation that is left, so the simplex's tolerance shrinks with it. */
    private static final int ROUNDS = 3;

    /** The most single moves on the step, for each rule. */
    private static final int MOVES_PER_RULE = 200;

    private final PriceSpace space;
    private final List<LinearRule> rules;

    Projection(PriceSpace space) {
        this.space = space;
        rules = space.rules().rules();
    }

    /** Returns a point that keeps the rules, off the step, unless rounding errors or the time prevent it. */
    Optional<double[]> offStep(double[] start, Budget budget) {
        double[] point = start.clone();
        for (int round = 0; round < ROUNDS && !space.rules().hold(point); round++) {
            double unit = rules.stream()
                    .mapToDouble(rule -> Math.abs(rule.excess(rule.sum(point))))
                    .max()
                    .orElseThrow();
            LinearProgram.Builder moves = LinearProgram.builder();
            for (int i = 0; i < point.length; i++) {
                moves.addColumn(0, Math.max(0, space.upper()[i] - point[i]) / unit, 1);
                moves.addColumn(0, Math.max(0, point[i] - space.lower()[i]) / unit, 1);
            }
            rules.forEach(rule -> rule.onMoves(point, unit).addTo(moves));
            LpResult result = SimplexSolver.solve(moves.build(), budget);
            if (result.status() != Status.OPTIMAL) {
                break;
            }
            Arrays.setAll(
                    point, i -> space.clamp(i, point[i] + unit * (result.value(2 * i) - result.value(2 * i + 1))));
        }
        return Optional.of(point).filter(space.rules()::hold);
    }

    /** Rounds a point, and takes single steps while they lessen the violation. That may fail where a point exists. */
    Optional<double[]> onStep(double[] target, Lattice lattice) {
        double[] point = space.round(target);
        RuleSums sums = new RuleSums(rules, point.length);
        sums.load(point);
        for (int left = MOVES_PER_RULE * rules.size(); left > 0 && sums.broken() != Instance.NONE; left--) {
            LinearRule rule = rules.get(sums.broken());
            double excess = sums.excess(sums.broken());
            int best = Instance.NONE;
            double bestMove = 0;
            double leastPrice = Double.POSITIVE_INFINITY;
            for (int k = 0; k < rule.tariffs().length; k++) {
                int i = rule.tariffs()[k];
                double move = space.clamp(i, point[i] - Math.copySign(lattice.sizes()[i], excess * rule.weights()[k]))
                        - point[i];
                double relief = sums.relief(i, move);
                double price = (Math.abs(point[i] + move - target[i]) - Math.abs(point[i] - target[i]) + Math.abs(move))
                        / relief;
                if (relief > rule.noise(point) && price < leastPrice) {
                    best = i;
                    bestMove = move;
                    leastPrice = price;
                }
            }
            if (best == Instance.NONE) {
                break;
            }
            point[best] = lattice.nearest(best, point[best] + bestMove);
            sums.shift(best, bestMove);
        }
        return Optional.of(point).filter(space.rules()::hold);
    }
}
