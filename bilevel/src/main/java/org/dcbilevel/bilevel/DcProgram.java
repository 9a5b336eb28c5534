package org.dcbilevel.bilevel;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.convex.ExactPenalty;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;

/**
 * The problem of maximising f - g over a {@link Polytope}, subject to any number of constraints p - q ≥ 0. All four parts are
 * convex functions. The level-surface search takes the constraints by an exact penalty, whose μ it raises until they hold.
 * Immutable, but a run is as safe to share among threads as the functions are.
 */
public final class DcProgram {
    private final DcDecomposition<double[]> objective;
    private final Polytope set;
    private final List<DcDecomposition<double[]>> constraints;

    private DcProgram(DcDecomposition<double[]> objective, Polytope set, List<DcDecomposition<double[]>> constraints) {
        this.objective = objective;
        this.set = set;
        this.constraints = constraints;
    }

    /** Returns the problem without constraints. */
    public static DcProgram maximise(DcDecomposition<double[]> objective, Polytope set) {
        return new DcProgram(objective, set, List.of());
    }

    /** Returns a copy that also asks for p(x) ≥ q(x), to a relative 1e-9. */
    public DcProgram subjectTo(ConvexFunction<double[]> p, ConvexFunction<double[]> q) {
        return new DcProgram(
                objective,
                set,
                Stream.concat(constraints.stream(), Stream.of(new DcDecomposition<>(p, q)))
                        .toList());
    }

    /** Searches from a random point of the box. The run's listener is told of each better value that meets the constraints. */
    public LevelSurfaceSearch.Result<double[]> search(LevelSettings settings, RunOptions options) {
        return search(
                set.set.uniform(new SplittableRandom(options.seed()).split()),
                settings,
                options,
                (step, penalty) -> {});
    }

    /**
     * Searches from a start, and returns no less than that if it is feasible. The result is the best point that met all
     * constraints, with its f - g. Nothing proves it optimal, and finding none does not prove that none exists.
     *
     * @param steps is told of each step and its μ
     */
    public LevelSurfaceSearch.Result<double[]> search(
            double[] start, LevelSettings settings, RunOptions options, ObjDoubleConsumer<LevelStep<double[]>> steps) {
        Run run = Run.start(options);
        return new ExactPenalty(objective, constraints, set.set.within(run.budget()), settings, run)
                .verifiedBy(point -> {
                    run.reportValue(point.value());
                    return true;
                })
                .search(start, steps);
    }

    /** Returns its size, and its values at one point of the box, by which a batch tells whether it has changed. */
    @Override
    public String toString() {
        double[] point = set.set.uniform(new SplittableRandom(0));
        return String.format(
                Locale.ROOT,
                "%d variables, %d rows and %d constraints; at a fixed point f - g = %.6g and the sum of p - q = %.6g",
                point.length,
                set.set.program().rowCount(),
                constraints.size(),
                objective.value(point),
                constraints.stream()
                        .mapToDouble(constraint -> constraint.value(point))
                        .sum());
    }
}
