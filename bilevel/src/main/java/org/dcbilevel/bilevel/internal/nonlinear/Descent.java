package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * One local search of a bilevel model, from any point to a verified one. Where a follower has a better reply than the one that the
 * search followed, that reply's cut is added and the search runs again, so it finds optima at which the response jumps.
 * For one thread.
 */
final class Descent {
    private static final int MAX_CUTS = 6;

    /** A choice that is this near to a short decimal is tried there too: many ties hold only at an exact value. */
    private static final double NEAR = 1e-8;

    private static final double DECIMALS = 1e4;

    final NonlinearResponder responder;
    private final NonlinearSolutions solutions;
    private final NonlinearModel model;
    private @Nullable LocalSolver allRows;
    private @Nullable NonlinearPoint best;
    private double record;

    Descent(NonlinearSolutions solutions) {
        this.solutions = solutions;
        model = solutions.model;
        responder = solutions.newResponder();
    }

    /**
     * Returns the best point met. It is verified and kept if it lies below a record, and else only looks good.
     *
     * @param start a value for each column, and for those of the optimality conditions if the search is to begin in their piece
     */
    Optional<NonlinearPoint> from(double[] start, double below, RandomGenerator random, Budget budget) {
        best = null;
        record = below;
        if (model.blocks.isEmpty()) {
            allRows().from(model.program.rounded(start), budget).ifPresent(found -> settle(found.point(), budget));
            return Optional.ofNullable(best).or(() -> consider(start, budget).map(any -> best));
        }
        if (start.length > model.box.length && solutions.hasFewColumns()) {
            onPieces(start, random, budget);
            return Optional.ofNullable(best);
        }
        Optional<NonlinearPoint> response = responder.respond(start, Effort.MULTISTART, budget);
        double[] inside = start;
        if (response.isEmpty()) {
            inside = allRows()
                    .from(model.program.rounded(start), budget)
                    .map(LocalOptimum::point)
                    .orElse(start);
            response = responder.respond(inside, Effort.MULTISTART, budget);
        }
        if (solutions.searchesImplicitly(random)) {
            response.map(found ->
                            new ImplicitSearch(model, responder, found.values(), this::keepIfProved, budget).run())
                    .ifPresent(end -> settle(end, budget));
        } else {
            double[] multipliers = response.map(NonlinearPoint::multipliers)
                    .orElse(new double[model.stated.rows().size()]);
            onPieces(
                    solutions
                            .conditions()
                            .lift(response.map(NonlinearPoint::values).orElse(inside), multipliers),
                    random,
                    budget);
        }
        response.filter(found -> best == null || found.objective() < best.objective())
                .ifPresent(found -> verified(found, found.values()));
        return Optional.ofNullable(best);
    }

    private LocalSolver allRows() {
        allRows = allRows == null ? new LocalSolver(model.program, j -> true) : allRows;
        return allRows;
    }

    private void onPieces(double[] first, RandomGenerator random, Budget budget) {
        List<ValueCut> cuts = new ArrayList<>();
        for (int count = -1; cuts.size() > count && cuts.size() <= MAX_CUTS * model.blocks.size(); ) {
            count = cuts.size();
            LocalOptimum end = new PieceSearch(solutions.conditions().program, cuts)
                    .from(first, random, budget)
                    .orElse(null);
            NonlinearPoint response =
                    end == null ? null : settle(end.point(), budget).orElse(null);
            if (end == null
                    || response == null
                    || !end.feasible()
                    || (best != null && end.objective() >= best.objective() - Tolerances.roundingError(end.size()))) {
                return;
            }
            for (int b = 0; b < model.blocks.size() && !budget.isOutOfTime(); b++) {
                NonlinearBlock block = model.blocks.get(b);
                BlockSolver solver = responder.solvers.get(b);
                double[] followed = block.gather(end.point());
                double[] replied = followed.clone();
                System.arraycopy(block.gather(response.values()), 0, replied, 0, block.own);
                if (!solutions.conditions().sufficient.get(b) && solver.cost(replied) < solver.cost(followed)) {
                    solver.reply(replied, Effort.LOCAL, budget)
                            .flatMap(reply -> ValueCut.of(block, reply, solver.cost(followed), budget))
                            .ifPresent(cuts::add);
                }
            }
        }
    }

    /** Returns the response at the end of a search, or at the short decimals next to it if that is as good. */
    private Optional<NonlinearPoint> settle(double[] end, Budget budget) {
        double[] tidy = end.clone();
        for (int j = 0; j < model.box.length; j++) {
            double decimal = Math.rint(end[j] * DECIMALS) / DECIMALS + 0.0;
            tidy[j] = Math.abs(decimal - end[j]) <= NEAR ? decimal : end[j];
        }
        Optional<NonlinearPoint> response = responder.respond(tidy, Effort.MULTISTART, solutions.checks());
        double expected = solutions.objectiveAt(end);
        boolean asGood = response.filter(
                        found -> found.objective() <= expected + NEAR * Math.abs(expected) + NEAR * NEAR)
                .isPresent();
        Optional<NonlinearPoint> settled = response.flatMap(found -> verified(found, tidy));
        return asGood || Arrays.equals(tidy, end)
                ? settled
                : consider(end, budget).or(() -> settled);
    }

    private Optional<NonlinearPoint> consider(double[] point, Budget budget) {
        return responder.respond(point, Effort.MULTISTART, budget).flatMap(found -> verified(found, point));
    }

    /** Proves a response that would be a record, which may turn it into another. */
    private Optional<NonlinearPoint> verified(NonlinearPoint response, double[] proposal) {
        Optional<NonlinearPoint> checked = Optional.of(response);
        if (!response.proved() && Tolerances.improves(-response.objective(), -record)) {
            double[] point = proposal.clone();
            System.arraycopy(response.values(), 0, point, 0, model.box.length);
            checked = responder.respond(point, Effort.GLOBAL, solutions.checks());
        }
        checked.filter(found -> Double.isFinite(found.objective())).ifPresent(found -> {
            keepIfProved(found);
            best = best == null
                            || found.objective() < best.objective()
                            || (found.proved() && !best.proved() && found.objective() <= record)
                    ? found
                    : best;
        });
        return checked;
    }

    private void keepIfProved(NonlinearPoint point) {
        if (point.proved() && point.objective() < record && responder.isDefined(point)) {
            record = point.objective();
            solutions.keep(point);
        }
    }

    /** Returns the least objective that the last search was given or has verified. */
    double record() {
        return record;
    }
}
