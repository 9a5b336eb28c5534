package org.dcbilevel.bilevel.internal.solve;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.model.DerivedColumns;
import org.dcbilevel.bilevel.internal.model.PessimisticTies;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.search.LeaderSpace;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.ProgressListener;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.lp.LinearProgram;

/**
 * Answers one request on a model with linear rows, quadratic objectives and convex followers. It restates pessimistic ties as optimistic ones, and hands
 * the problem to a {@link Solver}. Around that it evaluates a start, and explains a model that is infeasible.
 */
final class ModelSolver implements ClassSolver {
    /** The least time and work of a step that the answer cannot do without, however small the run's limits are. */
    private static final double LEAST_SECONDS = 1;

    private static final long LEAST_WORK = 10_000;

    /** The shares of what is left that go to the start, to the last worst response, and to the search for a conflict. */
    private static final double START_SHARE = 0.5;

    private static final double WORST_SHARE = 0.05;
    private static final double CONFLICT_SHARE = 0.2;

    private final ModelOptions options;
    private final Run run;
    private final GraphModel model;
    private final int variableCount;
    private final Problem problem;
    private final Scaling scaling;

    /** The ties, if the leader gets the worst of them and can tell the difference. */
    private final Optional<PessimisticTies> ties;

    /**
     * Takes a model and its problem.
     *
     * @throws IllegalArgumentException with the reason, if the model cannot be solved under these options
     */
    ModelSolver(GraphModel model, Problem problem, ModelOptions options, Run run) {
        this.model = model;
        this.problem = problem;
        this.options = options;
        this.run = run;
        variableCount = (int)
                model.columns().stream().filter(column -> !column.isDual()).count();
        requireContinuous(problem);
        ties = options.ties() == ModelTies.PESSIMISTIC
                ? Optional.of(new PessimisticTies(problem)).filter(PessimisticTies::matter)
                : Optional.empty();
        scaling = new Scaling(problem);
    }

    /** Without KKT conditions there is no dual, and a tree can make a copy true only by splitting whole numbers. */
    private static void requireContinuous(Problem problem) {
        LinearProgram program = problem.program();
        Arrays.stream(problem.followerColumns())
                .filter(problem::isInteger)
                .findFirst()
                .ifPresent(j -> {
                    String integer = "an integer variable of a follower, '" + program.columnName(j) + "'";
                    for (DerivedColumns.RowDual dual : problem.derived().duals()) {
                        throw new IllegalArgumentException(
                                program.columnName(dual.column()) + " cannot be combined with " + integer);
                    }
                    for (DerivedColumns.Copy copy : problem.derived().copies()) {
                        if (!problem.isInteger(copy.original())) {
                            throw new IllegalArgumentException("followers who play Nash over a continuous variable, '"
                                    + program.columnName(copy.original()) + "', cannot be combined with " + integer);
                        }
                    }
                });
    }

    @Override
    public String modelClass() {
        return ClassSolver.describe(model, true);
    }

    @Override
    public String algorithm() {
        return problem.hasIntegerFollower()
                ? ClassSolver.describe(
                        options.method(),
                        "search of the leader's choices",
                        "branch and cut with the follower's replies")
                : ClassSolver.describe(
                        options.method(), "search of the responses' pieces", "branch and cut on the KKT conditions");
    }

    @Override
    public Result solve(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        // Without any best response there are no ties, and the optimistic problem proves that.
        Optional<PessimisticTies.Restatement> restated = ties.flatMap(worst -> worst.optimistic(run.budget()));
        Optional<Result> start = options.start().map(values -> new Fixed(values, START_SHARE).start());
        Budget budget = run.budget();
        double reserve = restated.isPresent() ? WORST_SHARE * budget.remainingSeconds() : Double.NaN;
        Optional<LeaderSpace> space = restated.map(this::spaceOf);
        Solver solver = new Solver(
                space.map(LeaderSpace::scaling).orElse(scaling),
                space,
                Double.isFinite(reserve) ? run.phase(budget.withReserve(() -> reserve)) : run,
                options.gap());
        Optional<Result> usable = start.filter(found -> found.status() == Status.FEASIBLE);
        usable.flatMap(Result::values)
                .map(point -> restated.map(twins -> twins.lift().apply(point)).orElse(point))
                .ifPresent(solver::startAt);
        Result result = switch (options.method()) {
            case AUTO -> solver.auto();
            case POPULATION -> solver.population();
            case MULTISTART -> solver.multistart();
            case EXACT -> solver.exact();
            case LEVEL -> solver.level(settings, (step, penalty) -> steps.accept(ofVariables(step), penalty));
        };
        if (restated.isPresent() && result.values().isPresent()) {
            result = withWorstResponse(result);
        }
        if (usable.isPresent() && result.status() != Status.UNBOUNDED && gain(usable.get()) > gain(result)) {
            result = withPoint(result, usable.get());
        }
        if (result.status() == Status.INFEASIBLE) {
            result = explained(result, scaling);
        }
        return FixedChoices.withStart(result, start).withSeconds(budget.elapsedSeconds());
    }

    /** Returns the stated choices within the restated problem. A best response to them leaves the adversary only the ties. */
    private LeaderSpace spaceOf(PessimisticTies.Restatement restated) {
        Scaling twins = new Scaling(restated.problem());
        return new LeaderSpace(twins, problem.choices(), () -> {
            Responder best = Responder.of(scaling);
            Responder worst = Responder.of(twins);
            return (proposal, budget) -> best.respond(scaling.scaledPoint(twins.originalPoint(proposal)), budget)
                    .map(found -> restated.lift().apply(scaling.originalPoint(found.values())))
                    .flatMap(lifted -> worst.respond(twins.scaledPoint(lifted), budget));
        });
    }

    @Override
    public Result evaluate(Map<String, Double> at) {
        return new Fixed(at, 1).evaluate().withSeconds(run.budget().elapsedSeconds());
    }

    private final class Fixed extends FixedChoices {
        private final Problem fixed;
        private final double share;

        Fixed(Map<String, Double> values, double share) {
            super(new LeaderPoint(problem, variableCount, values), ties.isPresent());
            this.share = share;
            fixed = problem.withChoices(point.values).withoutRows(point.ownRows());
        }

        @Override
        List<String> brokenRows() {
            return point.broken(point.ownRows(), point.values);
        }

        @Override
        Result solve() {
            return respond(fixed, point.values, share);
        }

        @Override
        Optional<Result> solveUncoupled() {
            return Optional.of(fixed.couplingRows())
                    .filter(rows -> rows.length > 0)
                    .map(rows -> respond(fixed.withoutRows(rows), point.values, share));
        }

        @Override
        Result explained(Result infeasible) {
            return ModelSolver.this.explained(infeasible, scaling.of(fixed));
        }
    }

    private Result respond(Problem fixed, double[] point, double share) {
        return new Solver(scaling.of(ties.isPresent() ? fixed.withObjectiveTimes(-1) : fixed), aside(run, share), 0)
                .respond(point)
                .withNotes(List.of(), List.of());
    }

    /** A point of the restated problem holds the leader's choices, but its adversary need not respond best. */
    private Result withWorstResponse(Result restated) {
        double[] point = Arrays.copyOf(restated.values().orElseThrow(), problem.columnCount());
        Result worst = FixedChoices.asResponse(respond(problem.withChoices(point), point, 1), true);
        return worst.values().isPresent()
                ? withPoint(restated, worst)
                : restated.withoutPoint(Status.UNKNOWN).withNotes(worst.notes(), List.of());
    }

    /** Keeps a result's bound, and judges another point by it. */
    private Result withPoint(Result result, Result other) {
        boolean closed = result.bound().isPresent()
                && Tolerances.gapClosed(
                        problem.objectiveAt(other.values().orElseThrow()),
                        result.bound().getAsDouble());
        Result joined =
                result.withPointOf(other).withVerdict(closed ? Status.OPTIMAL : Status.FEASIBLE, result.bound());
        return closed ? joined.withNotes(List.of(), List.of()) : joined;
    }

    private double gain(Result result) {
        return result.values()
                .map(point -> -problem.program().sense().sign() * problem.objectiveAt(point))
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private Result explained(Result infeasible, Scaling of) {
        if (run.budget().stopReason() == StopReason.INTERRUPTED) {
            return infeasible;
        }
        Run search = aside(run, CONFLICT_SHARE);
        return Conflict.find(of, search)
                .map(conflict -> infeasible.withNotes(List.of(conflict.reason()), conflict.rows()))
                .orElseGet(() -> infeasible.plusNote(withoutConflict(search)));
    }

    private String withoutConflict(Run search) {
        if (ties.isPresent() && !search.budget().isExhausted()) {
            return FixedChoices.NO_WORST;
        }
        return "No choice of the leader has a response that meets all rows. No smaller conflict was found within the limits.";
    }

    /** Returns a silent run for a step beside the solve. Its work is not charged, and it outlasts an interruption. */
    static Run aside(Run run, double share) {
        Budget budget = run.budget();
        RunOptions own = run.options().withListener(ProgressListener.NONE);
        if (budget.hasWorkLimit()) {
            own = own.withWorkLimit(Math.max(LEAST_WORK, own.workLimit().orElseThrow()));
        }
        boolean interrupted = budget.stopReason() == StopReason.INTERRUPTED;
        double seconds = Math.max(LEAST_SECONDS, interrupted ? 0 : share * budget.remainingSeconds());
        if (Double.isFinite(seconds)) {
            own = own.withTimeLimit(Duration.ofMillis((long) (1000 * seconds)));
        }
        return Run.start(interrupted ? own.withCancellation(new Cancellation()) : own);
    }

    /** Leaves out the columns that the user did not state. */
    private LevelStep<LevelPoint> ofVariables(LevelStep<LevelPoint> step) {
        if (step.point().filter(at -> at.values().size() > variableCount).isEmpty()) {
            return step;
        }
        return new LevelStep<>(
                step.kind(),
                step.iteration(),
                step.localSearches(),
                step.level(),
                step.direction(),
                step.zeta(),
                step.value(),
                step.point()
                        .map(at -> new LevelPoint(
                                at.values().subList(0, variableCount),
                                at.objective(),
                                at.followerObjective(),
                                at.gap(),
                                at.phi(),
                                at.exact())));
    }
}
