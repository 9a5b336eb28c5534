package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.nlp.Disjunction;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.core.Budget;
import org.jspecify.annotations.Nullable;

/**
 * The local search on both levels at once. One alternative of each disjunction makes a smooth program, a <em>piece</em>. It
 * is solved locally, and where its solution lies on other pieces too, the search goes on in those.
 */
final class PieceSearch {
    private static final int MAX_PIECES = 30;

    /** After all changes together have gained nothing, so many are tried alone. */
    private static final int SINGLE_TRIES = 3;

    /** An alternative holds if it misses by no more than this share of its size. */
    private static final double HOLDS = 1e-9;

    /** A reply still counts on the edge of its row, so the search goes this far past it. */
    private static final double PAST = 1e-7;

    private final NonlinearProgram program;
    private final List<Disjunction> disjunctions;
    private final Tape tape;

    /** Takes a program, and some cuts that hold too. */
    PieceSearch(NonlinearProgram base, List<ValueCut> cuts) {
        disjunctions = new ArrayList<>(base.disjunctions());
        ExpressionGraph graph = base.graph();
        if (!cuts.isEmpty()) {
            GraphBuilder builder = new GraphBuilder(graph);
            cuts.forEach(cut -> disjunctions.add(strict(cut.addTo(builder))));
            graph = builder.build();
        }
        program = new NonlinearProgram(graph, base.box(), base.integers(), base.objective(), base.rows(), List.of());
        tape = new Tape(graph, Disjunction.nodes(disjunctions).toArray(), new int[0], base.integers());
    }

    private static Disjunction strict(Disjunction cut) {
        List<List<Condition>> alternatives = new ArrayList<>();
        for (List<Condition> alternative : cut.alternatives()) {
            Interval range = alternative.get(0).range();
            double margin = range.isFinite() ? 0 : PAST * (1 + Math.abs(range.middle()));
            alternatives.add(List.of(new Condition(
                    alternative.get(0).node(),
                    alternatives.isEmpty()
                            ? Interval.NOT_POSITIVE
                            : new Interval(range.lower() + margin, range.upper() - margin))));
        }
        return new Disjunction(alternatives);
    }

    /** Descends from a point, in the piece that is nearest to it. The result may be infeasible. */
    Optional<LocalOptimum> from(double[] start, RandomGenerator random, Budget budget) {
        double[][] misses = misses(start);
        int[] piece = new int[misses.length];
        for (int d = 0; d < piece.length; d++) {
            for (int k = 1; k < misses[d].length; k++) {
                piece[d] = misses[d][k] < misses[d][piece[d]] - HOLDS ? k : piece[d];
            }
        }
        LocalOptimum best = solve(piece, start, budget).orElse(null);
        int failures = 0;
        for (int count = 1; best != null && count < MAX_PIECES && !budget.isOutOfTime(); count++) {
            int[] next = neighbour(piece, best, failures, random);
            if (next == null) {
                break;
            }
            LocalOptimum found = solve(next, best.point(), budget)
                    .filter(LocalOptimum::feasible)
                    .orElse(null);
            if (found != null && (!best.feasible() || found.objective() < best.objective() - HOLDS * best.size())) {
                best = found;
                piece = next;
                failures = 0;
            } else {
                failures++;
            }
        }
        return Optional.ofNullable(best);
    }

    private double[][] misses(double[] point) {
        tape.evaluate(point);
        return disjunctions.stream()
                .map(each -> each.misses(
                        condition -> condition.miss(tape.value(condition.node()), tape.size(condition.node()))))
                .toArray(double[][]::new);
    }

    /** Returns a piece that the point lies on too, or null if enough were tried. */
    private int @Nullable [] neighbour(int[] piece, LocalOptimum at, int failures, RandomGenerator random) {
        double[][] misses = misses(at.point());
        List<int[]> changes = new ArrayList<>();
        for (int d = 0; d < piece.length; d++) {
            for (int k = 0; k < misses[d].length; k++) {
                if (k != piece[d] && misses[d][k] <= 1e3 * HOLDS) {
                    changes.add(new int[] {d, k});
                }
            }
        }
        if (changes.isEmpty() || failures > (changes.size() == 1 ? 0 : Math.min(SINGLE_TRIES, changes.size()))) {
            return null;
        }
        int[] next = piece.clone();
        int single = changes.size() <= SINGLE_TRIES ? failures - 1 : random.nextInt(changes.size());
        for (int[] change : failures == 0 ? changes : List.of(changes.get(single))) {
            next[change[0]] = change[1];
        }
        return next;
    }

    private Optional<LocalOptimum> solve(int[] piece, double[] start, Budget budget) {
        Interval[] box = program.box().clone();
        Map<Integer, Interval> ranges = new LinkedHashMap<>();
        Stream.concat(
                        program.rows().stream(),
                        IntStream.range(0, piece.length)
                                .boxed()
                                .flatMap(d -> disjunctions.get(d).alternatives().get(piece[d]).stream()))
                .forEachOrdered(condition -> ranges.merge(condition.node(), condition.range(), Interval::intersect));
        List<Condition> rows = new ArrayList<>();
        for (Map.Entry<Integer, Interval> entry : ranges.entrySet()) {
            int n = entry.getKey();
            Interval range = n < box.length ? box[n].intersect(entry.getValue()) : entry.getValue();
            if (range.isEmpty()) {
                return Optional.empty();
            }
            if (n < box.length && !program.integers().get(n)) {
                box[n] = range;
            } else {
                rows.add(new Condition(n, range));
            }
        }
        NonlinearProgram smooth = program.withBox(box).with(program.objective(), rows);
        return new LocalSolver(smooth, j -> true).from(smooth.rounded(start), budget);
    }
}
