package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;

/**
 * The paper's split Φ = f - g at one μ, from xY = ¼(x + Y)² - ¼(x - Y)². Vectors hold the p tariffs, then the p traffics.
 *
 * <pre>
 * f = ¼‖x + Y‖² + (μ/4)‖x - Y‖²
 * g = ¼‖x - Y‖² + (μ/4)‖x + Y‖² + μ (h - F)
 * </pre>
 *
 * <p>The last term is linear, as h - F holds no product of x and Y.
 */
record QuadraticSplit(Domain domain, double penalty) {
    QuadraticSplit {
        checkPenalty(penalty);
    }

    static void checkPenalty(double penalty) {
        if (!(penalty > 0 && Double.isFinite(penalty))) {
            throw new IllegalArgumentException("the penalty must be positive and finite: " + penalty);
        }
    }

    double f(double[] vector) {
        int p = domain.tariffs();
        double sum = 0;
        for (int a = 0; a < p; a++) {
            sum += term(vector[a], vector[p + a]);
        }
        return sum;
    }

    double[] gradientOfF(double[] vector) {
        int p = domain.tariffs();
        double[] gradient = new double[2 * p];
        for (int a = 0; a < p; a++) {
            double mean = (vector[a] + vector[p + a]) / 2;
            double spread = penalty * (vector[a] - vector[p + a]) / 2;
            gradient[a] = mean + spread;
            gradient[p + a] = mean - spread;
        }
        return gradient;
    }

    /** Returns the least x and Y. */
    static double[] lower(Domain domain) {
        return Arrays.copyOf(domain.box().lower(), 2 * domain.tariffs());
    }

    /** Returns the largest x and Y. */
    static double[] upper(Domain domain) {
        return DoubleStream.concat(
                        Arrays.stream(domain.box().upper()),
                        IntStream.range(0, domain.tariffs()).mapToDouble(domain::maxTraffic))
                .toArray();
    }

    /** Returns a point's x and Y, and then h - F: all that f and g depend on. */
    static double[] vector(PenaltyPoint point) {
        return DoubleStream.concat(Arrays.stream(point.coordinates()), DoubleStream.of(point.gap() - point.revenue()))
                .toArray();
    }

    /** Returns the largest f within the ranges of x and Y. Each term is convex, so a corner attains it. */
    double largestF() {
        double sum = 0;
        for (int a = 0; a < domain.tariffs(); a++) {
            double low = domain.box().lower()[a];
            double high = domain.box().upper()[a];
            double most = domain.maxTraffic(a);
            sum += Math.max(Math.max(term(low, 0), term(high, 0)), Math.max(term(low, most), term(high, most)));
        }
        return sum;
    }

    /** Returns g's second derivative in x or in Y. */
    double curvatureOfG() {
        return (penalty + 1) / 2;
    }

    /** Returns g's mixed derivative in one arc's x and Y. */
    double couplingOfG() {
        return (penalty - 1) / 2;
    }

    /** Returns f and g of a {@link #vector}. */
    DcDecomposition<double[]> ofVectors() {
        return new DcDecomposition<>(new Part<>(this::f, this::gradientOfF), new Part<>(this::g, this::gradientOfG));
    }

    /** Returns f and g of a point of D. */
    DcDecomposition<PenaltyPoint> ofPoints() {
        return new DcDecomposition<>(
                new Part<>(point -> f(point.coordinates()), point -> gradientOfF(point.coordinates())),
                new Part<>(point -> g(vector(point)), this::gradientInD));
    }

    private double term(double x, double traffic) {
        return (square(x + traffic) + penalty * square(x - traffic)) / 4;
    }

    private double g(double[] vector) {
        int p = domain.tariffs();
        double sum = penalty * vector[2 * p];
        for (int a = 0; a < p; a++) {
            sum += term(vector[a], -vector[p + a]);
        }
        return sum;
    }

    private double[] gradientOfG(double[] vector) {
        int p = domain.tariffs();
        double[] gradient = new double[2 * p + 1];
        Arrays.setAll(
                gradient,
                j -> j == 2 * p ? penalty : curvatureOfG() * vector[j] + couplingOfG() * vector[(j + p) % (2 * p)]);
        return gradient;
    }

    private double[] gradientInD(PenaltyPoint point) {
        int p = domain.tariffs();
        double[] slopes = gradientOfG(vector(point));
        DoubleStream.Builder gradient = DoubleStream.builder();
        Arrays.stream(slopes, 0, p).forEach(gradient);
        for (int l = 0; l < domain.links(); l++) {
            Domain.Link link = domain.link(l);
            gradient.add(penalty * link.cost() + (link.isOwned() ? slopes[p + link.tariff()] : 0));
        }
        for (int s = 0; s < domain.sites(); s++) {
            gradient.add(-penalty * domain.site(s).supply());
        }
        for (int l = 0; l < domain.links(); l++) {
            gradient.add(penalty * domain.link(l).capacity());
        }
        return gradient.build().toArray();
    }

    private static double square(double value) {
        return value * value;
    }

    private record Part<P>(ToDoubleFunction<P> function, Function<P, double[]> gradient) implements ConvexFunction<P> {
        @Override
        public double value(P point) {
            return function.applyAsDouble(point);
        }

        @Override
        public double[] subgradient(P point) {
            return gradient.apply(point);
        }
    }
}
