package org.dcbilevel.bilevel.internal.level;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.PenalisedDcProblem;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;
import org.jspecify.annotations.Nullable;

/** A {@link KktModel} as the {@link PenaltyLevelSearch} takes it: h is the follower's duality gap. */
public final class KktLevelProblem implements PenalisedDcProblem<double[]> {
    private final KktModel model;
    private final LevelSettings settings;
    private final Consumer<double[]> verifier;
    private final Budget budget;
    private final long seed;
    private final ConcaveSplit objective;
    private final PenalisedGap gap;
    private final FaceSearch faces;
    private @Nullable ProductCoordinates products;

    /**
     * Takes the model of a scaled, continuous problem, to whose units μ and τ refer.
     *
     * @param verifier is offered each current point, and those near it without a gap
     */
    public KktLevelProblem(KktModel model, LevelSettings settings, Consumer<double[]> verifier, Run run) {
        this.model = model;
        this.settings = settings;
        this.verifier = verifier;
        budget = run.budget();
        seed = run.options().seed();
        objective = ConcaveSplit.of(model.quadratic());

        gap = new PenalisedGap(model, objective, budget);
        faces = new FaceSearch(model, objective, gap, budget);
    }

    /** Refuses a problem with an integer column, by that column's name. */
    public static void requireContinuous(Problem problem) {
        if (!problem.integerColumns().isEmpty()) {
            throw notContinuous(
                    problem.program().columnName(problem.integerColumns().get(0)));
        }
    }

    /** Returns the refusal of an integer variable. */
    public static IllegalArgumentException notContinuous(String name) {
        return new IllegalArgumentException(
                "the method level takes only continuous variables, and '" + name + "' is integer; use auto");
    }

    /** Finds a start, measures the factors of the gap's products around a critical point, and searches. */
    public Outcome<double[]> search(ObjDoubleConsumer<LevelStep<double[]>> listener) {
        Optional<double[]> start = gap.start();
        if (start.isEmpty()) {
            return new Outcome<>(Optional.empty(), budget.stopReason(), 0);
        }
        double[] typical = gap.climb(
                        start.get(),
                        settings.penalties().first(),
                        settings.tolerances().first())
                .point();
        verifier.accept(typical);
        products = settings.levels() == LevelKind.REACH
                ? ProductCoordinates.ofPairs(model, objective.convex(), typical)
                : ProductCoordinates.ofLeader(model, objective.convex(), typical, budget);
        return PenaltyLevelSearch.solve(this, start.get(), budget, listener)
                .end()
                .outcome();
    }

    @Override
    public LevelSettings settings() {
        return settings;
    }

    @Override
    public LevelSurfaceSearch<double[]> searchAt(double penalty) {
        GapSplit split = new GapSplit(model, objective, Objects.requireNonNull(products), penalty, budget);
        return new DcProblem<>(
                        split.decomposition(),
                        split,
                        tolerance -> start -> Optional.of(gap.climb(start, penalty, tolerance)))
                .search(settings)
                .withSeed(seed);
    }

    @Override
    public double gap(double[] point) {
        return gap.gap(point);
    }

    @Override
    public void verify(double[] point) {
        verifier.accept(point);
        faces.near(point).forEach(verifier);
    }

    @Override
    public boolean isTooWeak(double penalty) {
        return gap.isTooWeak(penalty);
    }
}
