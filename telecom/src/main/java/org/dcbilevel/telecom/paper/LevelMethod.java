package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.ConvexFunction;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.FeasibleSet;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.dcbilevel.lp.qp.QpCounts;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;

/**
 * Orlov's method on a tariff network: a {@link LevelSurfaceSearch} of DC(μ) at each μ of a {@link PenaltySchedule}. It
 * runs on the caller's thread, draws no random numbers and proves nothing.
 */
public final class LevelMethod {
    /** The share of G below which h is rounding. */
    private static final double GAP_NOISE = 1e-10;

    private final PenaltyProblem problem;
    private final LevelOptions options;
    private final Budget budget;
    private final Consumer<PenaltyPoint> onCriticalPoint;
    private final LocalSearches localSearches;
    /** What became of the QPs before the last μ. */
    private QpCounts counts = QpCounts.NONE;

    private Optional<LinearisedQp> lastProgram = Optional.empty();

    private LevelMethod(
            PenaltyProblem problem, LevelOptions options, Budget budget, Consumer<PenaltyPoint> onCriticalPoint) {
        this.problem = problem;
        this.options = options;
        this.budget = budget;
        this.onCriticalPoint = onCriticalPoint;
        localSearches = new LocalSearches(problem, options.closedForms(), budget);
    }

    /** Searches from a point of D. Each local search, and each linearised problem left unsolved, is one unit of work. */
    public static LevelResult search(PenaltyProblem problem, PenaltyPoint start, LevelOptions options, Budget budget) {
        problem.checkOwn(start);
        return new LevelMethod(problem, options, budget, point -> {}).from(start);
    }

    /**
     * Searches from the follower's response to some tariffs, by default the lowest. As h may be positive, each current
     * point's tariffs are routed afresh, and those with the best optimistic revenue are returned. Tariffs and revenues
     * are in the network's units.
     */
    public static Outcome<List<Double>> search(
            Network network, Optional<List<Double>> start, LevelOptions options, Run run) {
        PenaltyProblem problem = options.normalised() ? PenaltyProblem.normalised(network) : PenaltyProblem.of(network);
        double[] first = start.map(tariffs -> tariffs.stream()
                        .mapToDouble(x -> x / problem.costUnit())
                        .toArray())
                .orElseGet(problem::minTariffs);
        BestTariffs best = new BestTariffs(Follower.of(network), problem.costUnit(), run);
        LevelResult result = new LevelMethod(problem, options, run.budget(), best).from(problem.responseTo(first));
        best.accept(result.point());
        return new Outcome<>(best.found, result.stop(), result.localSearches());
    }

    private LevelResult from(PenaltyPoint start) {
        PenaltyLevelSearch<PenaltyPoint> stages = new PenaltyLevelSearch<>(this::searchAt, budget, this::tell);
        PenaltySchedule.Result<PenaltyPoint> end =
                options.penalties().raiseUntilExact(start, stages, this::isExact, budget);
        PenaltyPoint last = end.outcome().best().map(CriticalPoint::point).orElse(start);
        PenaltyPoint point = end.exact() && !budget.isOutOfTime() ? withoutQpError(last, end.penalty()) : last;
        LevelResult result = new LevelResult(
                problem,
                point,
                end.penalty(),
                isExact(point),
                end.outcome().stop(),
                end.outcome().localSearches(),
                stages.iterations(),
                localSearches.pivots(),
                counts());
        options.listener().onFinish(result);
        return result;
    }

    private PenaltyPoint withoutQpError(PenaltyPoint point, double penalty) {
        double least = point.phi(penalty) - options.tolerances().first();
        return GapRemoval.apply(point, penalty, budget)
                .filter(clean -> isExact(clean) && clean.phi(penalty) >= least)
                .orElse(point);
    }

    /** h counts as zero when it is rounding, or when it costs Φ less than a local search would notice. */
    private boolean isExact(PenaltyPoint point) {
        return point.gap()
                <= Math.max(
                        GAP_NOISE * point.followerCost(),
                        options.tolerances().finest() / options.penalties().first());
    }

    private LevelSurfaceSearch<PenaltyPoint> searchAt(double penalty) {
        QuadraticSplit split = new QuadraticSplit(problem.domain(), penalty);
        LinearisedQp linearised = new LinearisedQp(problem, penalty, options.qpMethod(), budget);
        counts = counts();
        lastProgram = Optional.of(linearised);
        LevelSettings settings = LevelSettings.defaults()
                .withLevels(options.levels() == Levels.G, options.intervals())
                .withAccuracies(options.tolerances(), options.accuracies());
        return new DcProblem<>(
                        split.ofVectors(),
                        new TariffSet(split, linearised),
                        tolerance -> localSearches.of(options.localSearch(), penalty, tolerance))
                .search(settings, critical -> options.directions().around(problem, critical));
    }

    private QpCounts counts() {
        return lastProgram.map(LinearisedQp::counts).map(counts::plus).orElse(counts);
    }

    private void tell(LevelStep<PenaltyPoint> step, double penalty) {
        if (step.kind() == LevelStep.Kind.CRITICAL_POINT) {
            step.point().ifPresent(onCriticalPoint);
        }
        options.listener().onStep(problem, penalty, step);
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

    /** Keeps the tariffs that earn most when the follower answers them. */
    private static final class BestTariffs implements Consumer<PenaltyPoint> {
        private final Follower follower;
        private final double costUnit;
        private final Run run;
        private Optional<CriticalPoint<List<Double>>> found = Optional.empty();

        BestTariffs(Follower follower, double costUnit, Run run) {
            this.follower = follower;
            this.costUnit = costUnit;
            this.run = run;
        }

        @Override
        public void accept(PenaltyPoint point) {
            List<Double> tariffs =
                    Arrays.stream(point.x()).mapToObj(x -> x * costUnit).toList();
            double revenue =
                    follower.respond(tariffs, Ties.OPTIMISTIC).orElseThrow().revenue();
            if (found.isEmpty() || revenue >= found.get().value()) {
                found = Optional.of(new CriticalPoint<>(tariffs, revenue));
                run.reportValue(revenue);
            }
        }
    }
}
