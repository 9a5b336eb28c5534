package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.model.Lowering;
import org.dcbilevel.bilevel.internal.model.ModelNames;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearLevelSearch;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearModel;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearPoint;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearProof;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearSolutions;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearWalker;
import org.dcbilevel.bilevel.internal.nonlinear.QuadraticApproximation;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Phase;
import org.dcbilevel.core.ProgressListener;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Schedule;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.Multistart;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.lp.branch.Proof;
import org.jspecify.annotations.Nullable;

/**
 * One run on a {@link NonlinearModel}. Whatever the method, each follower is solved globally before a point counts, and only the
 * proof can say optimal or infeasible.
 */
final class NonlinearSolver {
    /** The local searches before the first node, and the share of the budget that they may take. */
    private static final int FIRST_SEARCHES = 12;

    private static final double FIRST_SHARE = 0.1;

    /** Each move is a whole local solve, so runs are short. */
    private static final PopulationSearch POPULATION = PopulationSearch.defaults()
            .withAcceptance((current, progress, random) -> current - Tolerances.roundingError(current))
            .withMovesPerDecision(6);

    final NonlinearSolutions solutions;
    private final NonlinearModel model;
    private final GraphModel stated;
    private final Run run;
    private final Goal goal;
    private final boolean provable;
    private @Nullable NonlinearProof tree;
    private Proof proof = new Proof(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, StopReason.WORK_LIMIT);
    private long localSearches;

    /** Takes a model and its analysis. The run may end once the bound is within a share of the objective. */
    NonlinearSolver(GraphModel stated, NonlinearModel model, Run given, double gap) {
        this.stated = stated;
        this.model = model;
        goal = new Goal(gap, value -> 0 - signOf(GraphModel.LEADER) * value);
        run = goal.reporting(given);
        solutions = new NonlinearSolutions(model, run);
        provable = NonlinearProof.fits(model);
    }

    Result solve(SolveMethod method) {
        return result(
                switch (method) {
                    case MULTISTART -> search(run, true);
                    case POPULATION ->
                        QuadraticApproximation.suits(model)
                                ? Schedule.until(
                                                () -> false,
                                                approximation(0.15).when(this::mayJump),
                                                search(0.3),
                                                approximation(0.3),
                                                search(1))
                                        .run(run)
                                : search(run, false);
                    case EXACT ->
                        Schedule.until(this::isGoodEnough, convex(), proof(1)).run(run);
                    default ->
                        Schedule.until(
                                        this::isGoodEnough,
                                        convex(),
                                        approximation(0.1).when(this::mayJump),
                                        approximation(0.15).when(this::mayJump),
                                        first(),
                                        proof(0.1),
                                        approximation(0.3),
                                        search(0.3).when(this::isTreeOpen),
                                        proof(0.6),
                                        search(0.5).when(this::isTreeOpen),
                                        proof(1),
                                        search(1))
                                .run(run);
                });
    }

    /** Runs the level-surface search alone, on a model without a follower. */
    Result level(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        Outcome<double[]> outcome = NonlinearLevelSearch.search(solutions, settings, run, steps);
        localSearches += outcome.localSearches();
        return result(outcome.stop());
    }

    /** Finds the leader's favourite response, if its choices are fixed at those of a point. */
    Result respond(double[] point) {
        solutions.verify(point);
        if (solutions.best().isPresent() && model.firstTie().isEmpty()) {
            close(-solutions.value());
        }
        return result(Schedule.until(this::isGoodEnough, first(), proof(1)).run(run));
    }

    private void close(double bound) {
        proof = new Proof(-solutions.value(), bound, 0, StopReason.FINISHED);
        run.reportBound(bound);
    }

    private Phase convex() {
        return Phase.of("convex solve", phase -> {
                    localSearches++;
                    if (solutions.solveConvex(phase.budget())) {
                        close(Tolerances.allowedError(Math.max(1, Math.abs(solutions.value()))) - solutions.value());
                    }
                })
                .when(model::isConvex);
    }

    private Phase first() {
        return Phase.of("first search", phase -> search(phase.withThreads(1), true))
                .share(FIRST_SHARE)
                .within(left -> left.withWork(FIRST_SEARCHES))
                .when(() -> provable);
    }

    private Phase approximation(double share) {
        return Phase.of("search of a quadratic approximation", this::searchApproximation)
                .share(share)
                .when(() -> QuadraticApproximation.suits(model));
    }

    /** The local searches follow the slopes of a response, and one that may tie has few. */
    private boolean mayJump() {
        return !model.isGame() && model.firstTie().isPresent();
    }

    private void searchApproximation(Run phase) {
        Optional<double[]> best = solutions.best().map(NonlinearPoint::values);
        Problem problem = Lowering.of(QuadraticApproximation.at(model, best.orElseGet(model::middle)));
        if (!problem.hasConvexFollower()) {
            return;
        }
        Run silent =
                Run.start(phase.options().withListener(ProgressListener.NONE)).phase(phase.budget());
        Solver solver = new Solver(new Scaling(problem), silent, 0);
        best.map(point -> Arrays.copyOf(point, problem.columnCount()))
                .filter(any -> !model.isGame())
                .ifPresent(solver::startAt);
        Result found = solver.population();
        localSearches += found.localSearches();
        found.values()
                .ifPresent(point -> solutions.improve(
                        Arrays.copyOf(point, stated.columns().size()),
                        inFirstSense(found.multipliers()),
                        run.budget().share(FIRST_SHARE)));
    }

    /** Turns rates of minimised costs into those in the sense of the first follower, and back. */
    private double[] inFirstSense(double[] rates) {
        double sign = stated.objectives().size() > 1 ? signOf(1) : 1;
        return Arrays.stream(rates).map(rate -> sign * rate).toArray();
    }

    private Phase search(double share) {
        return Phase.of("search", phase -> search(phase, false)).share(share);
    }

    private Phase proof(double share) {
        return Phase.of("proof", phase -> {
                    tree = tree == null ? new NonlinearProof(solutions, goal.treeGap()) : tree;
                    proof = tree.explore(phase);
                })
                .share(share)
                .when(this::isTreeOpen);
    }

    /** The drivers see points that only look good, so the listener does not hear from them. */
    private StopReason search(Run phase, boolean independent) {
        SearchProblem<NonlinearPoint> problem = NonlinearWalker.searchProblem(solutions, run.budget());
        Run silent = phase.withListener(ProgressListener.NONE);
        Outcome<NonlinearPoint> outcome = independent
                ? Multistart.search(problem, silent)
                : POPULATION.search(problem, solutions.best().stream().toList(), silent);
        localSearches += outcome.localSearches();
        return outcome.stop();
    }

    private boolean isTreeOpen() {
        return provable && proof.stop() != StopReason.FINISHED;
    }

    private double bound() {
        return Math.max(proof.bound(), -solutions.value());
    }

    private Status status() {
        return Incumbent.status(-solutions.value(), bound());
    }

    private boolean isGoodEnough() {
        return goal.isReached(status(), -solutions.value(), bound());
    }

    private double signOf(int player) {
        return stated.objectives().get(player).sense().sign();
    }

    private Result result(StopReason stop) {
        Optional<NonlinearPoint> best = solutions.best();
        Optional<NonlinearPoint> continuous = best.filter(any -> stated.columns().stream()
                .noneMatch(column -> column.integer() && column.player() != GraphModel.LEADER));

        return new Result(
                status(),
                stop,
                best.map(NonlinearPoint::values),
                goal.stated(bound()),
                continuous
                        .map(NonlinearPoint::multipliers)
                        .map(this::inFirstSense)
                        .orElse(new double[0]),
                continuous
                        .map(NonlinearPoint::reducedCosts)
                        .map(this::inFirstSense)
                        .orElse(new double[0]),
                localSearches,
                proof.nodes(),
                run.budget().elapsedSeconds(),
                isGoodEnough() ? List.of() : notes(),
                List.of(),
                List.of());
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (status() == Status.UNKNOWN) {
            notes.add(solutions.unprovedFollower().orElse("No choice was found whose response meets all rows."));
        } else {
            solutions
                    .unprovedFollower()
                    .ifPresent(
                            any -> notes.add(
                                    "At some choices a follower could not be solved globally within the limits, and those were passed over."));
        }
        List<String> endless = model.endlessVariables();
        if (!endless.isEmpty()) {
            notes.add((Double.isFinite(bound()) ? "The bound may not close: " : "There is no bound: ")
                    + "no finite range is stated or can be derived for the " + ModelNames.list("variable", endless)
                    + ".");
        }
        if (!provable) {
            notes.add("The model is too large for a proof.");
        } else if (endless.isEmpty() && !isTreeOpen()) {
            notes.add(
                    "There is no proof: a part of the problem is still undecided when its ranges are as narrow as rounding allows."
                            + " An optimum may not exist there, as where the response jumps or a function grows without limit.");
        }
        return notes;
    }
}
