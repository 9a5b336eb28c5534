package org.dcbilevel.bilevel.internal.level;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.internal.convex.ExactPenalty;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.PenalisedDcProblem;

/**
 * Puts the steps of a search into the model's own senses and units.
 *
 * @param factor what the maximised objective of the search is multiplied by
 * @param levelUnit likewise for a level. A height of f keeps its sign, and a reach has no unit
 * @param points gives a point at a μ
 */
public record OriginalSteps(double factor, double levelUnit, BiFunction<double[], Double, LevelPoint> points) {
    /** Returns those of a search on the KKT conditions of a scaled problem. */
    public static OriginalSteps of(Scaling scaling, KktModel model, KktLevelProblem method) {
        double factor = scaling.originalObjective(1);
        return new OriginalSteps(factor, levelUnit(method.settings(), factor), (point, penalty) -> {
            double[] values = scaling.originalPoint(point);
            return point(
                    values,
                    model.objectiveAt(point),
                    scaling.original().follower().valueAt(values),
                    method,
                    point,
                    factor,
                    penalty);
        });
    }

    /** Returns those of a search without a follower. */
    public static OriginalSteps of(
            ExactPenalty method, LevelSettings settings, double factor, UnaryOperator<double[]> original) {
        return new OriginalSteps(
                factor,
                levelUnit(settings, factor),
                (point, penalty) ->
                        point(original.apply(point), method.objectiveAt(point), 0, method, point, factor, penalty));
    }

    private static double levelUnit(LevelSettings settings, double factor) {
        return settings.levels() == LevelKind.REACH ? 1 : Math.abs(factor);
    }

    private static LevelPoint point(
            double[] values,
            double objective,
            double ofFollower,
            PenalisedDcProblem<double[]> method,
            double[] point,
            double factor,
            double penalty) {
        double gap = method.gap(point);
        Double[] boxed = new Double[values.length];
        Arrays.setAll(boxed, j -> values[j]);
        return new LevelPoint(
                List.of(boxed),
                factor * objective + 0.0,
                ofFollower,
                Math.abs(factor) * gap,
                factor * (objective - penalty * gap) + 0.0,
                method.isExact(point));
    }

    /** Returns the step that was made at this μ. */
    public LevelStep<LevelPoint> of(LevelStep<double[]> step, double penalty) {
        return new LevelStep<>(
                step.kind(),
                step.iteration(),
                step.localSearches(),
                step.level(),
                step.direction(),
                factor * step.zeta() + 0.0,
                step.value().isEmpty()
                        ? step.value()
                        : OptionalDouble.of((step.point().isPresent() ? factor : levelUnit)
                                        * step.value().getAsDouble()
                                + 0.0),
                step.point().map(point -> points.apply(point, penalty)));
    }
}
