package org.dcbilevel.telecom;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.Rational;

/** A tiny random network whose amounts of money, and whose volumes, lie up to some powers of ten apart. */
final class WideNetwork {
    private static final int NODES = 4;

    /** A revenue of 0 is optimal to an absolute gap, here a hundredth of the one that the manual allows. */
    private static final double ZERO = 1e-8;

    private final SplittableRandom random;
    private final int moneyDigits;
    private final int volumeDigits;
    private final int unit;
    private final boolean shared;
    private final boolean limited;

    /** A millionth of the least money times the least volume. */
    private final double noise;

    final Network network;
    final SolveOptions options;

    WideNetwork(long seed, int moneyDigits, int volumeDigits) {
        random = new SplittableRandom(seed);
        this.moneyDigits = moneyDigits;
        this.volumeDigits = volumeDigits;
        unit = -random.nextInt(4);
        noise = 1e-8 * Math.pow(10, unit);
        shared = oneIn(3);
        limited = random.nextBoolean();
        network = draw();
        SolveOptions plain = RandomNetworks.options(oneIn(4) ? Method.EXACT : Method.AUTO, 300)
                .withTies(oneIn(4) ? Ties.PESSIMISTIC : Ties.OPTIMISTIC);
        options = oneIn(6) ? plain.withStep(Double.parseDouble("1e" + unit)) : plain;
    }

    private boolean oneIn(int count) {
        return random.nextInt(count) == 0;
    }

    /** Some numbers differ from a large one only in their last digit. */
    private double number(int digits, int exponent) {
        BigDecimal number = BigDecimal.valueOf(random.nextInt(1, 10))
                .scaleByPowerOfTen(random.nextBoolean() ? 0 : oneIn(3) ? digits - 1 : random.nextInt(digits));
        return number.add(BigDecimal.valueOf(oneIn(4) ? 1 : 0))
                .scaleByPowerOfTen(exponent)
                .doubleValue();
    }

    private double money() {
        return number(moneyDigits, unit);
    }

    private double volume() {
        return number(volumeDigits, -2);
    }

    private double weight() {
        return number(Math.max(1, moneyDigits / 2), 0);
    }

    private Network draw() {
        Network.Builder builder = Network.builder();
        IntStream.range(0, NODES).forEach(node -> builder.node(Node.of("n" + node)));
        boolean priced = oneIn(6);
        if (priced) {
            builder.price(new Price("p", 0, money())).price(new Price("q", 0, money()));
        }
        for (int a = 0; a < 8; a++) {
            int from = a >= 5 ? a - 5 : random.nextInt(NODES - 1);
            int to = a >= 5 ? from + 1 : random.nextInt(from + 1, NODES);
            Arc arc = withCapacities(Arc.of("n" + from, "n" + to, oneIn(6) ? 0 : money()), a >= 5);
            if (a >= (priced ? 3 : 2)) {
                builder.arc(arc);
                continue;
            }
            double min = !priced && oneIn(5) ? money() : 0;
            double max = priced || (!shared && oneIn(3)) ? Double.POSITIVE_INFINITY : Math.max(min, money());
            builder.arc(arc.withTariff(min, max)).ownCost(a, oneIn(8) ? money() : 0);
            if (priced) {
                builder.pricesOf(a, a < 2 ? Map.of(a == 0 ? "p" : "q", weight()) : Map.of("p", 1.0, "q", weight()));
            }
        }
        if (oneIn(4)) {
            Rule rule = Rule.onArcs("", Map.of(0, weight(), 1, random.nextBoolean() ? weight() : -weight()));
            builder.rule(oneIn(3) ? rule.atLeast(money()) : rule.atMost(money()));
        }
        for (int k = random.nextInt(1, 4); k > 0; k--) {
            int from = random.nextInt(2);
            Demand demand = Demand.of("n" + from, "n" + random.nextInt(from + 1, NODES), volume());
            builder.demand(oneIn(4) ? demand.withMaxPrice(money()) : demand);
        }
        return builder.build();
    }

    /** Few arcs of the chain through all nodes are limited, so that most networks are feasible. */
    private Arc withCapacities(Arc arc, boolean onChain) {
        int odds = onChain ? 8 : 2;
        Arc own = limited && oneIn(odds) ? arc.withCapacity(volume()) : arc;
        return shared && oneIn(odds) ? own.withSharedCapacity(volume()) : own;
    }

    /** Returns what is false in a result, if anything is. Ties may go either way within half of the tie factor. */
    Optional<String> fault(TariffResult result) {
        RationalPricing oracle = new RationalPricing(network);
        boolean feasible = oracle.isFeasible();
        double optimum = feasible ? oracle.optimum() : Double.NEGATIVE_INFINITY;
        boolean onStep = options.step().isPresent();
        Status truth = !feasible ? Status.INFEASIBLE : Double.isInfinite(optimum) ? Status.UNBOUNDED : Status.FEASIBLE;
        if (result.response().isEmpty()) {
            boolean offStep = onStep
                    && result.status() == Status.INFEASIBLE
                    && result.message().orElseThrow().contains("step");
            return failing(
                    result.status() == truth || result.status() == Status.UNKNOWN || offStep,
                    "status: " + result.status() + " for " + truth);
        }
        List<Double> tariffs = result.response().get().tariffs();
        double objective = result.objective().orElseThrow();
        double reached = !onStep && options.ties() == Ties.OPTIMISTIC
                ? optimum
                : oracle.bestNearCorners(this::justBelow, options.ties() == Ties.OPTIMISTIC ? 1 - 5e-8 : 1 + 1.5e-7);
        double bound = result.bound().orElse(Double.POSITIVE_INFINITY);
        double slack = 2e-6 * Math.max(Math.abs(reached), Math.abs(objective)) + noise;
        return failing(truth == Status.FEASIBLE, "status: " + result.status() + " for " + truth)
                .or(() -> failing(network.rules().stream().allMatch(rule -> keeps(rule, tariffs)), "rule: " + tariffs))
                .or(() -> earns(oracle, tariffs, options.ties(), objective))
                .or(() -> earns(
                        oracle,
                        tariffs,
                        Ties.PESSIMISTIC,
                        result.guaranteedRevenue().orElseThrow()))
                .or(() -> failing(!(bound + slack < reached), "bound: " + bound + " is below " + reached))
                .or(() -> failing(
                        result.status() != Status.OPTIMAL || !(objective + slack + ZERO < reached),
                        "optimal: " + objective + " is below " + reached));
    }

    private boolean keeps(Rule rule, List<Double> tariffs) {
        double first = rule.arcs().get(0) * tariffs.get(0);
        double second = rule.arcs().get(1) * tariffs.get(1);
        double slack = 1e-6 * (Math.abs(first) + Math.abs(second)) + 1e-3 * Math.pow(10, unit);
        return first + second >= rule.min() - slack && first + second <= rule.max() + slack;
    }

    private Rational justBelow(Rational decision) {
        Rational lowered = decision.times(Rational.of(1 - 4e-7));
        if (options.step().isEmpty()) {
            return lowered;
        }
        Rational step = Rational.of(options.step().getAsDouble());
        Rational count = (options.ties() == Ties.OPTIMISTIC ? decision : lowered).over(step);
        return step.times(new Rational(count.numerator().divide(count.denominator()), BigInteger.ONE));
    }

    private Optional<String> earns(RationalPricing oracle, List<Double> tariffs, Ties ties, double claimed) {
        // A profit is a difference, and has the rounding of the own costs that were paid.
        double gross = network.demands().stream().mapToDouble(Demand::volume).sum()
                * IntStream.range(0, tariffs.size())
                        .mapToDouble(i -> Math.min(tariffs.get(i), network.ownCost(i)))
                        .sum();
        double most = oracle.profit(tariffs, ties.factor() - 5e-8);
        double least = oracle.profit(tariffs, ties.factor() + 5e-8);
        double slack = 1e-6 * Math.max(Math.abs(most), Math.abs(least)) + noise + 1e-15 * gross;
        return failing(
                claimed >= least - slack && claimed <= most + slack,
                ties + ": " + tariffs + " earn from " + least + " to " + most + ", not " + claimed);
    }

    private static Optional<String> failing(boolean holds, String fault) {
        return holds ? Optional.empty() : Optional.of(fault);
    }
}
