package org.dcbilevel.bilevel.internal.level;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.dcsearch.DcProblem;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.LevelSurfaceSearch;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;

/**
 * Orlov's method on a {@link KktModel}: a {@link LevelSurfaceSearch} of F - μ h at rising values of μ, until the duality
 * gap h is zero. It runs on the caller's thread, draws no random numbers and proves nothing.
 */
public final class LevelMethod {
    private final KktModel model;
    private final LevelSettings settings;
    private final Budget budget;
    private final ConcaveSplit objective;
    private final PenalisedGap gap;
    private double lastPenalty;

    /**
     * Takes the model of a scaled, continuous problem, to whose units μ and τ refer.
     *
     */
    public LevelMethod(KktModel model, LevelSettings settings, Budget budget) {
        this.model = model;
        this.settings = settings;
        this.budget = budget;
        objective = ConcaveSplit.of(model.quadratic());

        gap = new PenalisedGap(model, objective, budget);
    }

    /** Refuses a problem with an integer column, by that column's name. */
    public static void requireContinuous(Problem problem) {
        if (!problem.integerColumns().isEmpty()) {
            throw new IllegalArgumentException("the method level takes only continuous variables, and '"
                    + problem.program().columnName(problem.integerColumns().get(0)) + "' is integer; use auto");
        }
    }

    /** Returns the duality gap at a point of the model. */
    public double gap(double[] point) {
        return gap.gap(point);
    }

    /**
     * Searches. F is the leader's objective only where h is zero, so the result is what the verifier makes of the
     * proposals: each current point, and those near it without a gap.
     */
    public Outcome<double[]> search(Consumer<double[]> verifier, ObjDoubleConsumer<LevelStep<double[]>> listener) {
        Optional<double[]> start = gap.start();
        if (start.isEmpty()) {
            return new Outcome<>(Optional.empty(), budget.stopReason(), 0);
        }
        GapRemoval removal = new GapRemoval(model, objective, gap, budget);
        double[] typical = gap.climb(
                        start.get(),
                        settings.penalties().first(),
                        settings.tolerances().first())
                .point();
        verifier.accept(typical);
        ProductCoordinates products = new ProductCoordinates(model, objective.convex(), typical, budget);
        PenaltyLevelSearch<double[]> stages =
                new PenaltyLevelSearch<>(penalty -> searchAt(penalty, products), budget, (step, penalty) -> {
                    if (step.kind() == LevelStep.Kind.CRITICAL_POINT || step.kind() == LevelStep.Kind.STOPPED) {
                        step.point().ifPresent(point -> {
                            verifier.accept(point);
                            removal.near(point).forEach(verifier);
                        });
                    }
                    listener.accept(step, penalty);
                });
        return settings.penalties()
                .raiseUntilExact(start.get(), stages, point -> isExact(point) && !gap.isTooWeak(lastPenalty), budget)
                .outcome();
    }

    /** Returns whether h counts as zero: it would cost Φ less than a local search notices at the first μ. */
    public boolean isExact(double[] point) {
        return gap.gap(point)
                <= settings.tolerances().finest() / settings.penalties().first();
    }

    private LevelSurfaceSearch<double[]> searchAt(double penalty, ProductCoordinates products) {
        lastPenalty = penalty;
        GapSplit split = new GapSplit(model, objective, products, penalty, budget);
        return new DcProblem<>(
                        split.decomposition(),
                        split,
                        tolerance -> start -> Optional.of(gap.climb(start, penalty, tolerance)))
                .search(settings);
    }
}
