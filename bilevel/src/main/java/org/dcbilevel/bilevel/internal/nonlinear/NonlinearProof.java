package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.nlp.LazyDisjunction;
import org.dcbilevel.bilevel.internal.nlp.SpatialCallback;
import org.dcbilevel.bilevel.internal.nlp.SpatialDecision;
import org.dcbilevel.bilevel.internal.nlp.SpatialRelaxation;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.lp.branch.BranchAndBound;
import org.dcbilevel.lp.branch.Proof;
import org.dcbilevel.lp.branch.TreeLimits;

/**
 * The proof of a nonlinear model: one tree over its {@link OptimalityConditions}. Where those admit replies that are not best,
 * a {@link ValueCut} from a better one removes them.
 */
public final class NonlinearProof {
    /** The most operands of a graph whose LPs can be solved often enough to matter. */
    private static final long MAX_EDGES = 30_000;

    /** A cut must do this share of what a point's excess cost leaves to do. */
    private static final double WORTH = 0.3;

    private static final int KEPT_CUTS = 12;
    private static final int LONGEST_PAUSE = 16;

    private final NonlinearSolutions solutions;
    private final OptimalityConditions conditions;
    private final BranchAndBound<SpatialDecision> tree;
    private final Cancellation hopeless = new Cancellation();

    /** Makes the tree, which drops a node whose bound is within a share of the best value. */
    public NonlinearProof(NonlinearSolutions solutions, double gap) {
        this.solutions = solutions;
        conditions = solutions.conditions();
        TreeLimits least = TreeLimits.DEFAULT;
        tree = BranchAndBound.onThreads(
                () -> new SpatialRelaxation(conditions.program, new Callback()),
                SpatialRelaxation.limits(conditions.program, least.absoluteGap(), Math.max(gap, least.relativeGap())));
    }

    /** Returns whether a model is small enough for a proof. */
    public static boolean fits(NonlinearModel model) {
        return model.program.edges()
                        + model.blocks.stream()
                                .mapToLong(block -> 3 * block.program.edges())
                                .sum()
                <= MAX_EDGES;
    }

    /** Goes on with the proof. It is finished also once it is clear that there will be no bound. */
    public Proof explore(Run run) {
        tree.offer(-solutions.value());
        Proof proof = tree.explore(run.phase(run.budget().until(hopeless)));
        return hopeless.isCancelled()
                ? new Proof(proof.value(), proof.bound(), proof.nodes(), StopReason.FINISHED)
                : proof;
    }

    private final class Callback implements SpatialCallback {
        private final NonlinearModel model = solutions.model;
        private final Descent descent = new Descent(solutions);
        private final RandomGenerator random = new SplittableRandom(0);
        private final Deque<ValueCut> pool = new ArrayDeque<>();
        private final int[] pauses = new int[model.blocks.size()];
        private final int[] waits = new int[pauses.length];
        private double record = Double.POSITIVE_INFINITY;
        private boolean inPiece;

        @Override
        public double improve(double[] point, double below, Budget budget) {
            inPiece = !inPiece;
            descent.from(
                    inPiece ? point : Arrays.copyOf(point, model.box.length), Math.min(below, record), random, budget);
            record = descent.record() < below ? descent.record() : record;
            return record;
        }

        @Override
        public void foundNoBound() {
            hopeless.cancel();
        }

        @Override
        public List<LazyDisjunction> separate(double[] point, List<LazyDisjunction> inForce, Budget budget) {
            List<LazyDisjunction> cuts = new ArrayList<>();
            for (int b = conditions.sufficient.nextClearBit(0);
                    b < pauses.length;
                    b = conditions.sufficient.nextClearBit(b + 1)) {
                separate(b, model.blocks.get(b).gather(point), inForce, budget).ifPresent(cuts::add);
            }
            return cuts;
        }

        private Optional<ValueCut> separate(int b, double[] point, List<LazyDisjunction> inForce, Budget budget) {
            NonlinearBlock block = model.blocks.get(b);
            BlockSolver solver = descent.responder.solvers.get(b);
            double cost = solver.cost(point);
            double level = cost;
            for (LazyDisjunction each : inForce) {
                level = each instanceof ValueCut cut && cut.block == block
                        ? Math.min(level, cut.levelAt(point))
                        : level;
            }
            double wanted = level - Math.max(WORTH / (1 - WORTH) * (cost - level), Condition.ERROR * solver.size());
            if (!Double.isFinite(wanted)) {
                return Optional.empty();
            }
            Optional<ValueCut> known = pool.stream()
                    .filter(cut -> cut.block == block && cut.levelAt(point) < wanted)
                    .min(Comparator.comparingDouble(cut -> cut.levelAt(point)));
            if (known.isPresent() || waits[b]-- > 0) {
                return known;
            }
            double[] start = point.clone();
            Arrays.setAll(start, k -> block.program.integers().get(k) ? Math.rint(point[k]) : point[k]);
            Optional<ValueCut> found = solver.reply(start, Effort.MULTISTART, budget)
                    .filter(reply -> reply.objective() < wanted)
                    .flatMap(reply -> ValueCut.of(block, reply, wanted, budget))
                    .filter(cut -> cut.levelAt(point) < wanted);
            found.ifPresent(pool::addFirst);
            if (pool.size() > KEPT_CUTS * pauses.length) {
                pool.removeLast();
            }
            pauses[b] = found.isPresent() ? 0 : Math.min(LONGEST_PAUSE, 2 * pauses[b] + 1);
            waits[b] = pauses[b];
            return found;
        }
    }
}
