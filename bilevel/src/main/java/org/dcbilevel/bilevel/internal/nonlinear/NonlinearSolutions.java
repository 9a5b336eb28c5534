package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.bilevel.internal.nlp.LocalSolver;
import org.dcbilevel.bilevel.internal.nlp.NonlinearProgram;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.jspecify.annotations.Nullable;

/** What the searches and the proof of one run share: the model, its optimality conditions and the best verified point. */
public final class NonlinearSolutions {
    /** The seconds that all checks together get once the run has none left. */
    private static final double GRACE = 1;

    /** Up to so many columns and rows, a search on both levels at once is quick. Past the second number it is not tried. */
    static final int FEW_LINES = 40;

    private static final int MANY_LINES = 200;

    /** Nor is it if the graph has so many operands: its QPs are then dense. */
    private static final int MANY_EDGES = 4000;

    final NonlinearModel model;
    private final Run run;
    private final Budget checks;
    private final boolean large;
    private final boolean implicit;
    private final List<NonlinearResponder> responders = new CopyOnWriteArrayList<>();
    private @Nullable OptimalityConditions conditions;
    private Optional<NonlinearPoint> best = Optional.empty();

    /** Starts without a point. The run's listener is told of each better one, with its objective negated. */
    public NonlinearSolutions(NonlinearModel model, Run run) {
        this.model = model;
        this.run = run;
        checks = run.budget().withGrace(GRACE);
        large = model.lines() > MANY_LINES
                || model.blocks.stream()
                                .mapToLong(block -> block.program.edges())
                                .sum()
                        > MANY_EDGES;
        implicit = !model.isGame() && !model.hasDuals();
    }

    synchronized OptimalityConditions conditions() {
        conditions = conditions == null ? new OptimalityConditions(model) : conditions;
        return conditions;
    }

    NonlinearResponder newResponder() {
        NonlinearResponder responder = new NonlinearResponder(model, this::conditions, run);
        responders.add(responder);
        return responder;
    }

    Budget checks() {
        return checks;
    }

    boolean hasFewColumns() {
        return !large || !implicit;
    }

    /** Returns whether the next local search is to move the leader's variables alone. */
    boolean searchesImplicitly(RandomGenerator random) {
        return implicit && (large || (model.lines() > FEW_LINES && random.nextInt(4) > 0));
    }

    double objectiveAt(double[] point) {
        NonlinearProgram program = model.program;
        return new Tape(program.graph(), new int[] {program.objective()}, new int[0], program.integers())
                .evaluate(Arrays.copyOf(point, model.box.length))
                .value(program.objective());
    }

    /** Keeps the better of two points. Equal ones are ordered by their values, so it does not matter which thread is first. */
    public synchronized void keep(NonlinearPoint point) {
        if (best.isEmpty()
                || point.objective() < value()
                || (point.objective() == value()
                        && Arrays.compare(point.values(), best.get().values()) < 0)) {
            best = Optional.of(point);
            run.reportValue(-point.objective());
        }
    }

    /** Returns the best verified point. */
    public synchronized Optional<NonlinearPoint> best() {
        return best;
    }

    /** Returns its objective, as it is minimised, or infinity. */
    public double value() {
        return best().map(NonlinearPoint::objective).orElse(Double.POSITIVE_INFINITY);
    }

    /** Verifies and keeps the response to a point, without any search. */
    public void verify(double[] point) {
        NonlinearResponder responder = newResponder();
        responder
                .respond(point, Effort.GLOBAL, checks)
                .filter(found -> Double.isFinite(found.objective()) && responder.isDefined(found))
                .ifPresent(this::keep);
    }

    /**
     * Verifies the response to a point and descends from it.
     *
     * @param multipliers those of the followers' rows at the point, as their costs are minimised; or none
     */
    public void improve(double[] point, double[] multipliers, Budget budget) {
        double[] start = hasFewColumns()
                ? conditions()
                        .lift(
                                point,
                                Arrays.copyOf(multipliers, model.stated.rows().size()))
                : point;
        verify(start);
        new Descent(this).from(start, value(), new SplittableRandom(0), budget);
    }

    /** Solves a convex model without followers from its middle, and returns whether that proved the best point optimal. */
    public boolean solveConvex(Budget budget) {

        Optional<LocalOptimum> found = new LocalSolver(model.program, j -> true).from(model.middle(), budget);
        budget.spend(1);
        found.ifPresent(end -> verify(end.point()));
        return found.filter(end -> end.critical() && value() <= end.objective()).isPresent();
    }

    /** Returns a sentence on a follower whose best reply could not be proved, if there was one. */
    public Optional<String> unprovedFollower() {
        return IntStream.range(0, model.blocks.size())
                .filter(b -> responders.stream()
                        .anyMatch(responder -> responder.solvers.get(b).gaveUp()))
                .mapToObj(model.blocks::get)
                .findFirst()
                .map(block -> {
                    List<String> endless = IntStream.range(0, block.own)
                            .filter(k -> !block.box[k].isFinite())
                            .mapToObj(k ->
                                    model.stated.columns().get(block.columns[k]).name())
                            .toList();
                    return "The problem of " + model.stated.describe(block.player)
                            + " could not be solved globally within the limits, so its replies do not count."
                            + (endless.isEmpty()
                                    ? ""
                                    : " It may have no best reply: there is no finite range for the "
                                            + ModelNames.list("variable", endless) + ".");
                });
    }
}
