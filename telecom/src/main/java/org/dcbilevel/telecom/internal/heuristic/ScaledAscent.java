package org.dcbilevel.telecom.internal.heuristic;

import java.util.List;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.LinearRule;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * Projected stochastic gradient ascent in a space of prices. A decision moves by its mean gradient over that gradient's
 * usual size, so that busy and quiet arcs keep pace (Kingma and Ba, "Adam", ICLR 2015). Each rule has a multiplier, which
 * a few passes of coordinate ascent keep near its optimum, so a point keeps the rules only roughly. It ignores the step.
 * For one thread.
 */
public final class ScaledAscent {
    /** A gradient counts as at least this part of a mean demand, so that a tariff which few samples meet stays put. */
    private static final double LEAST_SIZE = 0.4;

    private static final int RULE_PASSES = 4;

    private final PriceSpace space;
    private final double leastSize;
    private final double meanRate;
    private final double squareRate;
    private final double[] mean;
    private final double[] square;
    private final double[] pace;
    private final double[] multipliers;
    private long steps;

    /** Takes the weights of the newest gradient in its running mean and in that of its square. */
    public ScaledAscent(Instance instance, PriceSpace space, double meanRate, double squareRate) {
        this.space = space;
        this.meanRate = meanRate;
        this.squareRate = squareRate;
        leastSize = LEAST_SIZE * instance.meanVolume();
        mean = new double[space.size()];
        square = new double[space.size()];
        pace = new double[space.size()];
        multipliers = new double[space.rules().rules().size()];
    }

    /** Returns the point after a step of some length. It changes the gradient, which is by tariff. */
    public double[] step(double[] point, double[] gradient, double length) {
        space.rules().pullBack(gradient);
        steps++;
        double ofMean = Math.max(meanRate, 1.0 / steps);
        double ofSquare = Math.max(squareRate, 1.0 / steps);
        double[] next = new double[point.length];
        for (int i = 0; i < next.length; i++) {
            mean[i] += ofMean * (gradient[i] - mean[i]);
            square[i] += ofSquare * (gradient[i] * gradient[i] - square[i]);
            double size = Math.sqrt(square[i]) + leastSize;
            pace[i] = size > 0 ? length / size : 0;
            next[i] = point[i] + pace[i] * mean[i];
        }
        keepRules(next);
        return space.rules().derive(space.clamp(next));
    }

    private void keepRules(double[] next) {
        List<LinearRule> rules = space.rules().rules();
        for (int r = 0; r < multipliers.length; r++) {
            push(rules.get(r), multipliers[r], next);
        }
        for (int pass = 0; pass < RULE_PASSES; pass++) {
            for (int r = 0; r < multipliers.length; r++) {
                LinearRule rule = rules.get(r);
                double sum = 0;
                double slope = 0;
                for (int k = 0; k < rule.tariffs().length; k++) {
                    int i = rule.tariffs()[k];
                    sum += rule.weights()[k] * space.clamp(i, next[i]);
                    slope += pace[i] * rule.weights()[k] * rule.weights()[k];
                }
                double wanted = slope > 0 ? rule.excess(sum + slope * multipliers[r]) / slope : 0;
                push(rule, wanted - multipliers[r], next);
                multipliers[r] = wanted;
            }
        }
    }

    private void push(LinearRule rule, double multiplier, double[] next) {
        for (int k = 0; k < rule.tariffs().length; k++) {
            next[rule.tariffs()[k]] -= pace[rule.tariffs()[k]] * rule.weights()[k] * multiplier;
        }
    }
}
