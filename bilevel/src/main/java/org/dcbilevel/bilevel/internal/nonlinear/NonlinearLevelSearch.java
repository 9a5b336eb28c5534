package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.convex.ConvexSet;
import org.dcbilevel.bilevel.internal.convex.ExactPenalty;
import org.dcbilevel.bilevel.internal.graph.Expansion;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.level.DcSplit;
import org.dcbilevel.bilevel.internal.level.KktLevelProblem;
import org.dcbilevel.bilevel.internal.level.OriginalSteps;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.core.DcDecomposition;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.lp.LinearProgram;

/**
 * The level-surface search on a nonlinear model without a follower. Its linear rows are the convex set, and its other rows are
 * d.c. constraints under an {@link ExactPenalty}. The local search is that of the other methods, by sequential QPs.
 */
public final class NonlinearLevelSearch {
    /** How far a range without an end reaches from the first local optimum, in sizes of its value there. */
    private static final double REACH = 4;

    private NonlinearLevelSearch() {}

    /**
     * Searches from the best point so far, or from the middle, and hands what it finds to the solutions.
     *
     * @throws IllegalArgumentException with the reason, if a variable is whole or a function cannot be split
     */
    public static Outcome<double[]> search(
            NonlinearSolutions solutions,
            LevelSettings settings,
            Run run,
            ObjDoubleConsumer<LevelStep<LevelPoint>> listener) {
        NonlinearModel model = solutions.model;
        NonlinearProgram program = model.program;
        List<GraphModel.Column> columns = model.stated.columns();
        program.integers().stream().findFirst().ifPresent(j -> {
            throw KktLevelProblem.notContinuous(columns.get(j).name());
        });
        List<DcDecomposition<double[]>> parts =
                DcSplit.of(program.graph(), model.box, j -> columns.get(j).name(), terms(program));
        LocalSolver solver = new LocalSolver(program, j -> true);
        UnaryOperator<double[]> climb =
                from -> solver.from(from, run.budget()).map(LocalOptimum::point).orElse(from);
        double[] start = solutions.best().map(NonlinearPoint::values).orElseGet(() -> firstPoint(model.box));
        double[] typical = Arrays.stream(model.box).allMatch(Interval::isFinite) ? start : climb.apply(start);
        ConvexSet set = new ConvexSet(
                linearPart(program), end(model.box, typical, -1), end(model.box, typical, 1), run.budget());
        ExactPenalty method = new ExactPenalty(parts.get(0), parts.subList(1, parts.size()), set, settings, run)
                .climbingBy(climb)
                .verifiedBy(found -> {
                    solutions.verify(found.point());
                    return solutions.value() <= solutions.objectiveAt(found.point());
                });
        double sign = -model.stated.objectives().get(GraphModel.LEADER).sense().sign();
        OriginalSteps steps = OriginalSteps.of(method, settings, sign, point -> point);
        return method.search(start, (step, penalty) -> listener.accept(steps.of(step, penalty), penalty))
                .outcome();
    }

    /** Returns the objective as it is maximised, and then each side of a nonlinear row as something that is not negative. */
    private static List<DcSplit.Term> terms(NonlinearProgram program) {
        List<DcSplit.Term> terms = new ArrayList<>(List.of(new DcSplit.Term(-1, program.objective(), 0)));
        for (Condition row : program.rows()) {
            boolean curved = program.graph().degree(row.node()) > 1;
            if (curved && Double.isFinite(row.range().lower())) {
                terms.add(new DcSplit.Term(1, row.node(), -row.range().lower()));
            }
            if (curved && Double.isFinite(row.range().upper())) {
                terms.add(new DcSplit.Term(-1, row.node(), row.range().upper()));
            }
        }
        return terms;
    }

    private static LinearProgram linearPart(NonlinearProgram program) {
        LinearProgram.Builder builder = LinearProgram.builder();
        Arrays.stream(program.box()).forEach(range -> builder.addColumn(range.lower(), range.upper(), 0));
        Expansion expansion = new Expansion(program.graph());
        for (Condition row : program.rows()) {
            if (program.graph().degree(row.node()) <= 1) {
                Expansion.Polynomial line = expansion.of(row.node());
                builder.addRow(
                        row.range().lower() - line.constant(),
                        row.range().upper() - line.constant(),
                        line.columns(),
                        line.coefficients());
            }
        }
        return builder.build();
    }

    /** Is off the middle, where a symmetric model has a stationary point that no local search leaves. */
    private static double[] firstPoint(Interval[] box) {
        RandomGenerator random = new SplittableRandom(1);
        return Arrays.stream(box)
                .mapToDouble(range -> NonlinearWalker.sample(range, random))
                .toArray();
    }

    private static double[] end(Interval[] box, double[] typical, int side) {
        double[] ends = new double[box.length];
        Arrays.setAll(ends, j -> {
            double stated = side < 0 ? box[j].lower() : box[j].upper();
            double near = box[j].clamp(typical[j]);
            return Double.isFinite(stated) ? stated : near + side * REACH * Math.max(1, Math.abs(near));
        });
        return ends;
    }
}
