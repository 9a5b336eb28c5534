package org.dcbilevel.bilevel.internal.level;

import java.util.Arrays;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.dcsearch.LevelStep;

/** Puts the steps of a search on the scaled problem into the original's senses and units. */
public record OriginalSteps(Problem original, Scaling scaling, KktModel model, KktLevelProblem method) {
    /** Returns the step that was made at this μ. A level of f is a height, so it keeps its sign. */
    public LevelStep<LevelPoint> of(LevelStep<double[]> step, double penalty) {
        return new LevelStep<>(
                step.kind(),
                step.iteration(),
                step.localSearches(),
                step.level(),
                step.direction(),
                scaling.originalObjective(step.zeta()),
                step.value().stream()
                        .map(value -> step.point().isPresent()
                                ? scaling.originalObjective(value)
                                : value / scaling.objectiveUnit())
                        .findAny(),
                step.point().map(point -> of(point, penalty)));
    }

    private LevelPoint of(double[] point, double penalty) {
        double[] values = scaling.originalPoint(point);
        double objective = model.objectiveAt(point);
        double gap = method.gap(point);
        return new LevelPoint(
                Arrays.stream(values).boxed().toList(),
                scaling.originalObjective(objective),
                original.follower().valueAt(values),
                gap / scaling.objectiveUnit(),
                scaling.originalObjective(objective - penalty * gap),
                method.isExact(point));
    }
}
