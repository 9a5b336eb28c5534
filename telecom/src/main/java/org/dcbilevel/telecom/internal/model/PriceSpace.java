package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;

/**
 * The tariffs that the leader may set, in the units of an {@link Instance}: a range for each, the prices and rules that
 * link them, and perhaps a step. Other classes ask the space to draw, move, project or write tariffs into an LP, and keep
 * no rule of their own. The arrays must not be changed.
 *
 * @param lower a value that each tariff is never below; own costs make it negative
 * @param upper one that it is never above, which may be infinite until presolve has bounded it
 * @param lattice the step; then the finite ends of the decisions' ranges are on it
 * @param rules the links
 */
public record PriceSpace(double[] lower, double[] upper, Optional<Lattice> lattice, PriceRules rules) {
    /** How far above the price at which it ties an arc may be closed. */
    private static final double CLOSING = 0.01;

    /** Takes ranges alone. */
    public PriceSpace(double[] lower, double[] upper) {
        this(lower, upper, Optional.empty(), PriceRules.NONE);
    }

    /** Returns whether the ranges do not say all. */
    public boolean isLinked() {
        return !rules.isEmpty();
    }

    /** Returns whether 0 is allowed off the step. Then so is every point scaled down. */
    public boolean containsZero() {
        return IntStream.range(0, size()).allMatch(i -> clamp(i, 0) == 0)
                && rules.rows().stream().allMatch(row -> row.excess(0) == 0);
    }

    /** Returns the variable tariffs that are no sums of prices. */
    public int[] decisions() {
        BitSet derived = rules.derived();
        return Arrays.stream(variableTariffs()).filter(i -> !derived.get(i)).toArray();
    }

    public int size() {
        return lower.length;
    }

    /** Returns whether a tariff can take more than one value, and so links the demands that may pay it. */
    public boolean isVariable(int tariff) {
        return lower[tariff] < upper[tariff];
    }

    public int[] variableTariffs() {
        return IntStream.range(0, size()).filter(this::isVariable).toArray();
    }

    public double width(int tariff) {
        return upper[tariff] - lower[tariff];
    }

    /** Returns allowed tariffs, for a caller that knows no better ones. */
    public double[] anyPoint() {
        return isLinked() ? rules.derive(clamp(rules.allowed())) : round(new double[size()]);
    }

    /** Returns a random point in this lowest part of the ranges, at no loss where they allow. It ignores rules and step. */
    public double[] draw(double height, RandomGenerator random) {
        double[] tariffs = new double[size()];
        Arrays.setAll(tariffs, i -> clamp(i, 0) + (upper[i] - clamp(i, 0)) * height * random.nextDouble());
        return rules.derive(tariffs);
    }

    /** Returns the nearest tariffs within the ranges, off the step. Entries past the last tariff are ignored. */
    public double[] clamp(double[] tariffs) {
        double[] clamped = new double[size()];
        Arrays.setAll(clamped, i -> clamp(i, tariffs[i]));
        return clamped;
    }

    public double clamp(int tariff, double value) {
        return Math.max(lower[tariff], Math.min(upper[tariff], value));
    }

    /** Returns the nearest point in the ranges and on the step, with the sums of its prices. It may break rules. */
    public double[] round(double[] tariffs) {
        double[] point = clamp(tariffs);
        lattice.ifPresent(step -> Arrays.setAll(point, i -> clamp(i, step.nearest(i, point[i]))));
        return rules.derive(point);
    }

    /** Returns an allowed point whose decisions are near these. Where a rule is broken, that costs an LP. */
    public double[] project(double[] tariffs) {
        double[] rounded = round(tariffs);
        if (rules.hold(rounded)) {
            return rounded;
        }
        Projection projection = new Projection(this);
        return projection
                .offStep(clamp(tariffs), Budget.unlimited())
                .flatMap(point -> lattice.isEmpty() ? Optional.of(point) : projection.onStep(point, lattice.get()))
                .map(rules::derive)
                .orElseGet(this::anyPoint);
    }

    /**
     * Returns a part of the space, without the step, that cuts off no profit if no demand uses an arc above these caps.
     * Linked tariffs may get higher limits than their caps.
     */
    public PriceSpace below(IntToDoubleFunction cap) {
        double[] caps = IntStream.range(0, size()).mapToDouble(cap).toArray();
        return new PriceSpace(lower, isLinked() ? PriceLimits.above(this, caps) : clamp(caps), Optional.empty(), rules);
    }

    /** Widens a part that {@link #below} gave by a factor and a little more, so that every arc can be closed. */
    public PriceSpace widen(PriceSpace part, double factor) {
        BitSet derived = rules.derived();
        return below(i -> derived.get(i)
                ? Double.NEGATIVE_INFINITY
                : part.upper[i] + (factor - 1) * Math.abs(part.upper[i]) + CLOSING);
    }

    /** Returns the space of all multiples of its points by a factor, without the step. */
    public PriceSpace times(double factor) {
        return new PriceSpace(times(lower, factor), times(upper, factor), Optional.empty(), rules.times(factor));
    }

    /** Returns a multiple of a point, which need not be allowed. */
    public static double[] times(double[] tariffs, double factor) {
        return Arrays.stream(tariffs).map(tariff -> tariff * factor).toArray();
    }

    /** Returns the space of some tariffs, numbered from 0 and without the step, while the others stay at an allowed point. */
    public PriceSpace restrictedTo(int[] tariffs, double[] point) {
        return new PriceSpace(
                Arrays.stream(tariffs).mapToDouble(i -> lower[i]).toArray(),
                Arrays.stream(tariffs).mapToDouble(i -> upper[i]).toArray(),
                Optional.empty(),
                rules.restrictedTo(tariffs, point));
    }

    /** Writes the space into an empty LP, without the step. Tariff i becomes column i. */
    public void addTo(LinearProgram.Builder program, IntFunction<String> names) {
        for (int i = 0; i < size(); i++) {
            program.addColumn(names.apply(i), lower[i], upper[i], 0);
        }
        rules.rows().forEach(row -> row.addTo(program));
    }
}
