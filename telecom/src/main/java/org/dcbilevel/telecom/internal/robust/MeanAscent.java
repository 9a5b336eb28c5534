package org.dcbilevel.telecom.internal.robust;

import org.dcbilevel.core.Budget;
import org.dcbilevel.telecom.internal.heuristic.ScaledAscent;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.scenario.Scenarios;

/** Climbs the mean revenue along sampled gradients. It ignores the price step and promises no optimum. For one thread. */
final class MeanAscent {

    /** The weights of the newest gradient in its running mean and in that of its square. */
    private static final double MEAN_RATE = 0.3;

    private static final double SQUARE_RATE = 0.01;

    /** A tariff without traffic falls as if this part of a mean demand asked for it. */
    private static final double PULL = 0.005;

    /** Keeps the lower of the two points that a gradient compares above 0. */
    private static final double MOST_SMOOTHING = 0.7;

    /** A smoothing and a step length, both in units of the {@link Spread}. */
    record Pace(double smoothing, double length) {
        /** Returns the pace a part of the way to another, by equal ratios. */
        Pace towards(Pace end, double part) {
            return new Pace(
                    smoothing * Math.pow(end.smoothing / smoothing, part),
                    length * Math.pow(end.length / length, part));
        }
    }

    private final Instance instance;
    private final PriceSpace space;
    private final MeanGradient sampler;
    private final Spread spread;

    MeanAscent(Scenarios scenarios, PriceSpace space, Spread spread) {
        this.space = space;
        this.spread = spread;
        instance = scenarios.instance();
        sampler = new MeanGradient(scenarios);
    }

    /** Climbs until the steps or the budget are spent, slowing from one pace to another. Each step counts as one local search. */
    double[] climb(double[] start, Pace first, Pace last, long steps, Budget budget) {
        ScaledAscent ascent = new ScaledAscent(instance, space, MEAN_RATE, SQUARE_RATE);
        double pull = PULL * instance.meanVolume();
        double[] gradient = new double[start.length];
        double[] point = space.round(start);
        for (long step = 0; step < steps && !budget.isExhausted(); step++) {
            Pace pace = first.towards(last, Math.max(step / (double) steps, budget.fractionUsed()));
            if (!sampler.sample(
                    point, Math.min(MOST_SMOOTHING, pace.smoothing * spread.relative()), gradient, budget)) {
                break;
            }
            for (int i = 0; i < gradient.length; i++) {
                gradient[i] -= instance.isPrice(i) || point[i] <= 0 ? 0 : pull;
            }
            point = ascent.step(point, gradient, pace.length * spread.cost());
            budget.spend(1);
        }
        return point;
    }
}
