package org.dcbilevel.telecom.paper;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.PenalisedDcProblem;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.dcbilevel.lp.qp.QpCounts;

/** DC(μ) of a network as the {@link PenaltyLevelSearch} takes it, with the counts of one run. */
final class TariffLevelProblem implements PenalisedDcProblem<PenaltyPoint> {
    /** The share of G below which h is rounding. */
    private static final double GAP_NOISE = 1e-10;

    private final PenaltyProblem problem;
    private final LevelOptions options;
    private final Budget budget;
    private final Consumer<PenaltyPoint> verifier;
    private final LocalSearches localSearches;

    /** What became of the QPs before the last μ. */
    private QpCounts counts = QpCounts.NONE;

    private Optional<LinearisedQp> lastProgram = Optional.empty();

    TariffLevelProblem(PenaltyProblem problem, LevelOptions options, Budget budget, Consumer<PenaltyPoint> verifier) {
        this.problem = problem;
        this.options = options;
        this.budget = budget;
        this.verifier = verifier;
        localSearches = new LocalSearches(problem, options.closedForms(), budget);
    }

    LevelResult search(PenaltyPoint start) {
        PenaltyLevelSearch.Result<PenaltyPoint> found = PenaltyLevelSearch.solve(
                this, start, budget, (step, penalty) -> options.listener().onStep(problem, penalty, step));
        PenaltySchedule.Result<PenaltyPoint> end = found.end();
        PenaltyPoint last = end.outcome().best().map(CriticalPoint::point).orElse(start);
        PenaltyPoint point = end.exact() && !budget.isOutOfTime() ? withoutQpError(last, end.penalty()) : last;
        verify(point);
        LevelResult result = new LevelResult(
                problem,
                point,
                end.penalty(),
                isExact(point),
                end.outcome().stop(),
                end.outcome().localSearches(),
                found.iterations(),
                localSearches.pivots(),
                counts());
        options.listener().onFinish(result);
        return result;
    }

    @Override
    public LevelSettings settings() {
        return options.settings();
    }

    @Override
    public LevelSurfaceSearch<PenaltyPoint> searchAt(double penalty) {
        QuadraticSplit split = new QuadraticSplit(problem.domain(), penalty);
        LinearisedQp linearised = new LinearisedQp(problem, penalty, options.qpMethod(), budget);
        counts = counts();
        lastProgram = Optional.of(linearised);
        return new DcProblem<>(
                        split.ofVectors(),
                        new TariffSet(split, linearised),
                        tolerance -> localSearches.of(options.localSearch(), penalty, tolerance))
                .search(settings(), critical -> options.directions().around(problem, critical));
    }

    @Override
    public double gap(PenaltyPoint point) {
        return point.gap() <= GAP_NOISE * point.followerCost() ? 0 : point.gap();
    }

    @Override
    public void verify(PenaltyPoint point) {
        verifier.accept(point);
    }

    private PenaltyPoint withoutQpError(PenaltyPoint point, double penalty) {
        double least = point.phi(penalty) - options.tolerances().first();
        return NearestTariffs.apply(point, penalty, budget)
                .filter(clean -> isExact(clean) && clean.phi(penalty) >= least)
                .orElse(point);
    }

    private QpCounts counts() {
        return lastProgram.map(LinearisedQp::counts).map(counts::plus).orElse(counts);
    }

    /** D, as the set on which the split's g is minimised. */
    record TariffSet(QuadraticSplit split, LinearisedQp linearised) implements FeasibleSet<PenaltyPoint> {
        @Override
        public double[] coordinates(PenaltyPoint point) {
            return QuadraticSplit.vector(point);
        }

        @Override
        public double[] lower() {
            return QuadraticSplit.lower(split.domain());
        }

        @Override
        public double[] upper() {
            return QuadraticSplit.upper(split.domain());
        }

        @Override
        public Optional<PenaltyPoint> minimise(ConvexFunction<double[]> g, double[] slope, double accuracy) {
            return linearised.solve(slope, accuracy);
        }

        @Override
        public double largest(ToDoubleFunction<double[]> f) {
            return split.largestF();
        }
    }
}
