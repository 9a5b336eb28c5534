package org.dcbilevel.dcsearch;

import java.util.Arrays;
import java.util.Optional;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.LocalSearch;

/**
 * The d.c. algorithm (Pham Dinh and Le Thi, 1997): it linearises f at the point and solves the convex problem, until the gain
 * is at most τ. Much curvature in both f and g makes its steps short, so the tangent is taken ahead of the point, by Nesterov's
 * momentum. A step that gains too little that way is made again without it.
 */
record DcAlgorithm<P>(DcDecomposition<double[]> objective, FeasibleSet<P> set, double tolerance, Budget budget)
        implements LocalSearch<P> {
    /** The most convex problems of one climb, which ends one that creeps by tiny gains. */
    private static final int MAX_TANGENTS = 1000;

    @Override
    public Optional<CriticalPoint<P>> climb(P start) {
        double[] lower = set.lower();
        double[] upper = set.upper();
        double[] here = set.coordinates(start);
        double[] before = here;
        Optional<CriticalPoint<P>> reached =
                Optional.of(start).filter(set::contains).flatMap(this::valued);
        int streak = 0;
        for (int solves = 0; solves < MAX_TANGENTS && !budget.isOutOfTime(); solves++) {
            double momentum = Math.max(0, (streak - 1.0) / (streak + 2));
            double[] slope =
                    objective.f().subgradient(momentum == 0 ? here : ahead(before, here, momentum, lower, upper));
            Optional<CriticalPoint<P>> next = DcProblem.isFinite(slope)
                    ? set.minimise(objective.g(), slope, tolerance).flatMap(this::valued)
                    : Optional.empty();
            double gain = valueOf(next) - valueOf(reached);
            if (gain > 0) {
                reached = next;
                before = here;
                here = set.coordinates(next.orElseThrow().point());
            }
            if (!(gain > tolerance) && momentum == 0) {
                break;
            }
            streak = gain > tolerance ? streak + 1 : 0;
        }
        return reached;
    }

    private static double[] ahead(double[] before, double[] here, double momentum, double[] lower, double[] upper) {
        double[] point = here.clone();
        for (int j = 0; j < lower.length; j++) {
            double moved = here[j] + momentum * (here[j] - before[j]);
            point[j] = Math.max(Math.min(here[j], lower[j]), Math.min(Math.max(here[j], upper[j]), moved));
        }
        return point;
    }

    static double[] clamped(double[] vector, double[] lower, double[] upper) {
        double[] point = new double[lower.length];
        Arrays.setAll(point, j -> Math.max(lower[j], Math.min(upper[j], vector[j])));
        return point;
    }

    private Optional<CriticalPoint<P>> valued(P point) {
        return Optional.of(new CriticalPoint<>(point, objective.value(set.coordinates(point))))
                .filter(found -> Double.isFinite(found.value()));
    }

    private static <P> double valueOf(Optional<CriticalPoint<P>> point) {
        return point.map(CriticalPoint::value).orElse(Double.NEGATIVE_INFINITY);
    }
}
