package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;

/** Ranges for linked tariffs: those that the rules imply, and narrower ones that cut off no profit. */
final class PriceLimits {
    private static final int PROPAGATION_ROUNDS = 20;

    /** The rounds of raising limits beyond one for each rule. Limits that still rise then are given up. */
    private static final int EXTRA_ROUNDS = 200;

    private PriceLimits() {}

    /** Returns the same points in narrower ranges. An upper limit is infinite only if the tariff can rise without end. */
    static PriceSpace implied(PriceSpace space, Instance instance) {
        double[] lower = space.lower().clone();
        double[] upper = space.upper().clone();
        PriceRules links = space.rules();
        List<LinearRule> sides = sides(links);
        boolean changed = true;
        for (int round = 0; changed && round < PROPAGATION_ROUNDS; round++) {
            changed = false;
            for (LinearRule side : sides) {
                changed |= side.narrow(lower, upper);
            }
        }
        maximiseUnlimited(space, sides, upper, instance);
        double[] allowed = links.allowed();
        Arrays.setAll(
                lower,
                i -> Math.min(
                        allowed[i],
                        space.lattice().map(step -> step.ceiling(i, lower[i])).orElse(lower[i])));
        Arrays.setAll(
                upper,
                i -> Math.max(
                        allowed[i],
                        space.lattice().map(step -> step.floor(i, upper[i])).orElse(upper[i])));
        for (PriceRules.Sum sum : links.sums()) {
            int i = sum.tariff();
            upper[i] = Math.min(space.upper()[i], sum.at(upper));
            lower[i] = Math.min(upper[i], Math.max(space.lower()[i], sum.at(lower)));
        }
        List<LinearRule> needed = links.rules().stream()
                .filter(rule ->
                        rule.upperLimits().stream().anyMatch(side -> extreme(side, upper, lower) > side.upper()))
                .toList();
        return new PriceSpace(lower, upper, space.lattice(), new PriceRules(needed, links.sums(), allowed));
    }

    private static List<LinearRule> sides(PriceRules links) {
        return links.rules().stream()
                .flatMap(rule -> rule.upperLimits().stream())
                .toList();
    }

    /** Returns a rule's sum with the first values where its weights are positive, and the second elsewhere. */
    private static double extreme(LinearRule side, double[] first, double[] second) {
        double sum = 0;
        for (int k = 0; k < side.tariffs().length; k++) {
            sum += side.weights()[k] * (side.weights()[k] > 0 ? first : second)[side.tariffs()[k]];
        }
        return sum;
    }

    /** Rules may limit a decision only together, which takes an LP to see. One ray settles many decisions. */
    private static void maximiseUnlimited(PriceSpace space, List<LinearRule> sides, double[] upper, Instance instance) {
        BitSet open = new BitSet();
        for (LinearRule side : sides) {
            IntStream.range(0, side.tariffs().length)
                    .filter(k -> side.weights()[k] > 0 && Double.isInfinite(upper[side.tariffs()[k]]))
                    .forEach(k -> open.set(side.tariffs()[k]));
        }
        if (open.isEmpty()) {
            return;
        }
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        space.addTo(program, i -> "x" + i);
        SimplexSolver solver = new SimplexSolver(program.build());
        for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
            solver.setCost(i, 1);
            LpStatus status = solver.solve(instance.deadline());
            if (status == LpStatus.OPTIMAL) {
                upper[i] = solver.bound() + Tolerances.roundingError(solver.bound());
            } else if (status == LpStatus.UNBOUNDED) {
                double[] ray = solver.unboundedRay();
                double noise = Tolerances.allowedError(ray[i]);
                IntStream.range(0, upper.length).filter(j -> ray[j] > noise).forEach(open::clear);
            } else {
                instance.requireTime();
                throw new IllegalArgumentException(
                        "rounding errors hide whether the rules limit the prices; give each a max");
            }
            solver.setCost(i, 0);
        }
    }

    /**
     * Returns upper limits u with two properties. If z is allowed, so is min(z, u), decision by decision. And a tariff
     * which that lowers stays at or above its cap. So if no demand uses an arc above its cap, the limits cut off no profit.
     * For the first, a decision that a rule pushes up gets a limit at which it satisfies that rule by itself.
     */
    static double[] above(PriceSpace space, double[] caps) {
        double[] lower = space.lower();
        double[] limits = space.clamp(caps);
        for (PriceRules.Sum sum : space.rules().sums()) {
            double missing = caps[sum.tariff()] - sum.at(lower);
            for (int k = 0; k < sum.prices().length; k++) {
                raise(space, limits, sum.prices()[k], lower[sum.prices()[k]] + missing / sum.weights()[k]);
            }
        }
        IntStream.range(0, limits.length).forEach(i -> limits[i] = onStep(space, i, limits[i]));
        List<LinearRule> sides = sides(space.rules());
        boolean changed = true;
        for (int round = 0; changed; round++) {
            boolean givenUp = round > sides.size() + EXTRA_ROUNDS;
            changed = false;
            for (LinearRule side : sides) {
                double excess = extreme(side, limits, lower) - side.upper();
                for (int k = 0; k < side.tariffs().length; k++) {
                    int i = side.tariffs()[k];
                    double needed = lower[i] - excess / side.weights()[k];
                    if (side.weights()[k] < 0
                            && needed > limits[i] + LinearRule.ROUNDING * (Math.abs(limits[i]) + Math.abs(lower[i]))) {
                        changed |= raise(space, limits, i, givenUp ? Double.POSITIVE_INFINITY : needed);
                    }
                }
            }
        }
        for (PriceRules.Sum sum : space.rules().sums()) {
            limits[sum.tariff()] = space.clamp(sum.tariff(), sum.at(limits));
        }
        return limits;
    }

    private static boolean raise(PriceSpace space, double[] limits, int tariff, double wanted) {
        double before = limits[tariff];
        limits[tariff] = Math.max(before, onStep(space, tariff, wanted));
        return limits[tariff] > before;
    }

    private static double onStep(PriceSpace space, int tariff, double value) {
        return space.clamp(
                tariff, space.lattice().map(step -> step.ceiling(tariff, value)).orElse(value));
    }
}
