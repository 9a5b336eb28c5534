package org.dcbilevel.telecom.internal.tolls;

import java.util.Arrays;
import java.util.List;
import org.dcbilevel.telecom.internal.model.LinearRule;

/** The augmented Lagrangian of some rules, which lets an ascent that knows only ranges keep them nearly. For one thread. */
final class RulePenalty {
    private final List<LinearRule> rules;
    private final double[] multipliers;
    private final double[] stiffness;

    RulePenalty(List<LinearRule> rules) {
        this.rules = rules;
        multipliers = new double[rules.size()];
        stiffness = new double[rules.size()];
    }

    /** Sets the curvature of the penalty across each rule. */
    void setCurvature(double curvature) {
        Arrays.setAll(
                stiffness,
                r -> curvature
                        / Math.max(
                                1,
                                Arrays.stream(rules.get(r).weights())
                                        .map(w -> w * w)
                                        .sum()));
    }

    /** Returns the penalty at a point, and subtracts its gradient from another. */
    double charge(double[] point, double[] gradient) {
        double sum = 0;
        for (int r = 0; r < multipliers.length; r++) {
            LinearRule rule = rules.get(r);
            double force = force(r, point);
            sum += (force * force - multipliers[r] * multipliers[r]) / (2 * stiffness[r]);
            for (int k = 0; force != 0 && k < rule.tariffs().length; k++) {
                gradient[rule.tariffs()[k]] -= force * rule.weights()[k];
            }
        }
        return sum;
    }

    private double force(int r, double[] point) {
        LinearRule rule = rules.get(r);
        return stiffness[r] * rule.excess(rule.sum(point) + multipliers[r] / stiffness[r]);
    }

    /** Moves the multipliers, after an ascent has ended at this point. */
    void learn(double[] point) {
        Arrays.setAll(multipliers, r -> force(r, point));
    }

    void forget() {
        Arrays.fill(multipliers, 0);
    }
}
