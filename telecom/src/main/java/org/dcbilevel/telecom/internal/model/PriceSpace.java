package org.dcbilevel.telecom.internal.model;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;

/**
 * The tariffs that the leader may set, in the units of an {@link Instance}: a range for each, and perhaps a common step.
 * Other classes ask the space to draw, move, project or write tariffs into an LP, and keep no rule of their own. The
 * arrays must not be changed.
 *
 * @param lower the least value that each tariff takes anywhere in the space
 * @param upper the greatest, which may be infinite until presolve has bounded it
 * @param step the size of which all tariffs are multiples; then the finite ends of the ranges are too
 */
public record PriceSpace(double[] lower, double[] upper, OptionalDouble step) {
    /** Takes ranges without a step. */
    public PriceSpace(double[] lower, double[] upper) {
        this(lower, upper, OptionalDouble.empty());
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
        return lower.clone();
    }

    /** Returns a random point in this lowest part of the space, off the step. */
    public double[] draw(double height, RandomGenerator random) {
        double[] tariffs = new double[size()];
        Arrays.setAll(tariffs, i -> lower[i] + width(i) * height * random.nextDouble());
        return tariffs;
    }

    /** Returns the nearest tariffs within the ranges, off the step. Entries past the last tariff are ignored. */
    public double[] clamp(double[] tariffs) {
        double[] clamped = new double[size()];
        Arrays.setAll(clamped, i -> Math.max(lower[i], Math.min(upper[i], tariffs[i])));
        return clamped;
    }

    /** Returns the nearest allowed tariffs. */
    public double[] project(double[] tariffs) {
        if (step.isEmpty()) {
            return clamp(tariffs);
        }
        double size = step.getAsDouble();
        return clamp(Arrays.stream(tariffs).map(x -> Math.rint(x / size) * size).toArray());
    }

    /** Returns the part of the space below some bounds, without the step. No range is left empty. */
    public PriceSpace below(IntToDoubleFunction bound) {
        return new PriceSpace(
                lower, clamp(IntStream.range(0, size()).mapToDouble(bound).toArray()));
    }

    /** Returns the space of all multiples of its points by a factor, without the step. */
    public PriceSpace times(double factor) {
        return new PriceSpace(times(lower, factor), times(upper, factor));
    }

    /** Returns a multiple of a point, which need not be allowed. */
    public static double[] times(double[] tariffs, double factor) {
        return Arrays.stream(tariffs).map(tariff -> tariff * factor).toArray();
    }

    /** Returns the space of some tariffs, numbered from 0, while the others stay fixed. */
    public PriceSpace restrictedTo(int[] tariffs) {
        return new PriceSpace(
                Arrays.stream(tariffs).mapToDouble(i -> lower[i]).toArray(),
                Arrays.stream(tariffs).mapToDouble(i -> upper[i]).toArray(),
                step);
    }

    /** Writes the space into an empty LP, without the step. Tariff i becomes column i. */
    public void addTo(LinearProgram.Builder program, IntFunction<String> names) {
        for (int i = 0; i < size(); i++) {
            program.addColumn(names.apply(i), lower[i], upper[i], 0);
        }
    }
}
