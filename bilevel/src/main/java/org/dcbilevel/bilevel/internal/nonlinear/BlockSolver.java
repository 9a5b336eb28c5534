package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.bilevel.internal.nlp.SpatialDecision;
import org.dcbilevel.bilevel.internal.nlp.SpatialRelaxation;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.Proof;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best reply of one block. Each reply is the end of a local solve, so it is exact to rounding, and not merely within a
 * gap that would flatter the leader. Among replies that tie, the one nearest to the given values stays. For one thread.
 */
final class BlockSolver {
    /** Two costs tie if they differ by this share of their sizes. */
    static final double TIE = 1e-13;

    /** The gap at which the tree aims, and the one that does after its first nodes, relative to the cost's range up to 1. */
    private static final double FINE_GAP = 1e-10;

    private static final double GAP = 1e-6;
    private static final int NODES_AT_ONCE = 40;

    /** The nodes that a proof may take. The limit doubles whenever one fails, so a hard point does not hold up all others. */
    private static final int FIRST_NODES = 1000;

    private static final int MOST_NODES = 1 << 24;
    private static final int MOST_NODES_UNDER_WORK_LIMIT = 16_000;

    /** Two replies are different ones if a variable differs by this share. */
    private static final double APART = 1e-3;

    private static final int KEPT_REPLIES = 6;

    /** A variable without a bound is not running away below the first size. Past the second it is suspect even at a critical point. */
    private static final double NEAR_ORIGIN = 10;

    private static final double FAR_OUT = 1e6;

    private final NonlinearBlock block;
    private final Run run;
    private final LocalSolver local;
    private final Tape tape;
    private final Deque<double[]> earlier = new ArrayDeque<>();
    private final RandomGenerator random;
    private final boolean convex;
    private int nodeLimit = FIRST_NODES;
    private @Nullable LocalOptimum best;
    private boolean gaveUp;

    BlockSolver(NonlinearBlock block, Run run) {
        this.block = block;
        this.run = run;
        local = new LocalSolver(block.program, k -> k < block.own);
        tape = block.program.tape();
        random = new SplittableRandom(run.options().seed());
        convex = block.convex && !block.hasIntegers();
    }

    /** Returns whether a proof was ever given up with a reply in hand, or with no proof that there is none. */
    boolean gaveUp() {
        return gaveUp;
    }

    /** Returns whether a reply that any effort found is proved best. */
    boolean isProved(LocalOptimum reply) {
        return convex && reply.critical();
    }

    /** Returns the best reply to the parameters of a point of the block, whose variables are the first start. */
    Optional<LocalOptimum> reply(double[] given, Effort effort, Budget budget) {
        double[] point = withVariables(given, given);
        best = null;
        descend(point, budget);
        if (effort != Effort.LOCAL && (best == null || !isProved(best))) {
            if (!convex) {
                earlier.stream()
                        .map(start -> withVariables(point, start))
                        .filter(start -> best == null || areApart(start, best.point()))
                        .min(Comparator.comparingDouble(this::cost))
                        .ifPresent(start -> descend(start, budget));
            }
            double[] start = point.clone();
            Arrays.setAll(start, k -> k < block.own ? NonlinearWalker.sample(block.box[k], random) : start[k]);
            descend(withVariables(point, start), budget);
            if ((effort == Effort.GLOBAL || block.hasIntegers())
                    && !prove(point, effort, budget)
                    && effort == Effort.GLOBAL) {
                gaveUp = true;
                return Optional.empty();
            }
        }
        LocalOptimum found = best;
        if (found == null) {
            return Optional.empty();
        }
        if ((effort == Effort.GLOBAL || isProved(found)) && runsAway(found)) {
            gaveUp = true;
            return Optional.empty();
        }
        if (!convex) {
            earlier.removeIf(other -> !areApart(other, found.point()));
            earlier.addFirst(found.point());
            if (earlier.size() > KEPT_REPLIES) {
                earlier.removeLast();
            }
        }
        // Where the cost is flat but for the rounding in the parameters, a local solve follows that rounding.
        return Optional.of(
                areApart(point, found.point())
                        ? asGiven(point, found)
                                .filter(stay -> !beats(found, stay))
                                .orElse(found)
                        : found);
    }

    /**
     * Returns whether a solve only gave up on a cost that falls for ever, as exp(y) does. Such a point is within any gap of the least
     * cost, and still no best reply.
     */
    private boolean runsAway(LocalOptimum reply) {
        double[] point = reply.point();
        int[] far = IntStream.range(0, block.own)
                .filter(k ->
                        Math.abs(point[k]) > NEAR_ORIGIN && block.box[k].contains(point[k] * Double.POSITIVE_INFINITY))
                .toArray();
        if (far.length == 0
                || (reply.critical()
                        && Arrays.stream(far).allMatch(k -> Math.abs(point[k]) < FAR_OUT)
                        && !tape.evaluate(point).underflows())) {
            return false;
        }
        return Stream.concat(
                        Stream.of(far), Arrays.stream(far).limit(KEPT_REPLIES).mapToObj(k -> new int[] {k}))
                .anyMatch(moved -> {
                    double[] further = point.clone();
                    Arrays.stream(moved).forEach(k -> further[k] *= 2);
                    return asGiven(further, null)
                            .filter(other -> other.objective() < reply.objective()
                                    || (other.objective() == reply.objective() && tape.underflows()))
                            .isPresent();
                });
    }

    private double[] withVariables(double[] point, double[] variables) {
        double[] joined = point.clone();
        System.arraycopy(block.program.rounded(variables), 0, joined, 0, block.own);
        return joined;
    }

    private boolean areApart(double[] one, double[] other) {
        return IntStream.range(0, block.own)
                .anyMatch(k -> Math.abs(one[k] - other[k]) > APART * (1 + Math.abs(one[k])));
    }

    /** Returns the cost at a point of the block, which is infinite if it has none. */
    double cost(double[] point) {
        double cost = tape.evaluate(point).value(block.program.objective());
        return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    }

    /** Returns what the rounding of the last {@link #cost} is relative to. */
    double size() {
        return tape.size(block.program.objective());
    }

    /** Returns a point as a reply with the multipliers of another, if it meets the rows to rounding. */
    private Optional<LocalOptimum> asGiven(double[] point, @Nullable LocalOptimum like) {
        double cost = cost(point);
        return Optional.of(new LocalOptimum(
                        point,
                        cost,
                        tape.size(block.program.objective()),
                        like == null ? new double[block.rows.length] : like.multipliers(),
                        like == null ? new double[point.length] : like.reducedCosts(),
                        true,
                        like != null && like.critical()))
                .filter(any ->
                        Double.isFinite(cost) && block.program.rows().stream().allMatch(row -> row.holds(tape, TIE)));
    }

    private static boolean beats(LocalOptimum one, LocalOptimum other) {
        return one.objective() < other.objective() - TIE * Math.min(one.size(), other.size());
    }

    private double descend(double[] start, Budget budget) {
        Optional<LocalOptimum> found = local.from(start, budget).filter(LocalOptimum::feasible);
        found.ifPresent(this::offer);
        if (found.filter(LocalOptimum::critical).isEmpty()) {
            asGiven(start, null).ifPresent(this::offer);
        }
        return best == null ? Double.POSITIVE_INFINITY : best.objective();
    }

    private void offer(LocalOptimum found) {
        best = best == null || beats(found, best) || (isProved(found) && !isProved(best)) ? found : best;
    }

    /** Improves the best reply until it is proved, or that there is none. Returns whether it got there. */
    private boolean prove(double[] point, Effort effort, Budget budget) {
        if (best != null && isProved(best)) {
            return true;
        }
        Optional<NonlinearProgram> fixed = block.at(point);
        Optional<NonlinearProgram> narrowed = fixed.flatMap(NonlinearProgram::narrowedBox)
                .map(box -> fixed.orElseThrow().withBox(box));
        if (narrowed.isEmpty()) {
            // Parameters on the edge of those that have a reply miss it by their rounding.
            return true;
        }
        NonlinearProgram program = narrowed.get();
        Ranges ranges = program.ranges();
        if (best != null
                && best.critical()
                && !block.hasIntegers()
                && program.isConvex(new Curvature(program.graph(), ranges, k -> true))) {
            return true;
        }
        double scale = Math.min(1, ranges.of(program.objective()).width());
        SpatialRelaxation relaxation = new SpatialRelaxation(
                program,
                (start, below, left) -> descend(withVariables(point, Arrays.copyOf(start, point.length)), left));
        BranchAndBound<SpatialDecision> tree =
                new BranchAndBound<>(relaxation, SpatialRelaxation.limits(program, FINE_GAP * scale, FINE_GAP));
        tree.offer(best == null ? Double.NEGATIVE_INFINITY : -best.objective());
        Proof proof;
        do {
            proof = tree.explore(run.silentPhase(budget.timeOnly().withWork(NODES_AT_ONCE)));
            double allowed =
                    best == null ? 0 : GAP * scale + Tolerances.roundingError(best.objective()) + TIE * best.size();
            if (proof.bound() <= proof.value() + allowed) {
                return true;
            }
        } while (proof.stop() == StopReason.WORK_LIMIT
                && !relaxation.isEndless()
                && proof.nodes() < (effort == Effort.GLOBAL ? nodeLimit : FIRST_NODES));
        if (effort == Effort.GLOBAL && proof.nodes() >= nodeLimit) {
            nodeLimit = Math.min(2 * nodeLimit, run.budget().hasWorkLimit() ? MOST_NODES_UNDER_WORK_LIMIT : MOST_NODES);
        }
        return false;
    }

    /** Returns the derivative by each parameter of a linear function of the reply that the last local solve found. */
    double[] sensitivity(double[] function, Budget budget) {
        return local.sensitivity(function, budget);
    }
}
