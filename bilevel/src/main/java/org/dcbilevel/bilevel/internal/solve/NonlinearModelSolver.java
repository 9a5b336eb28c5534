package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Objective;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.bilevel.internal.model.Lowering;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearModel;
import org.dcbilevel.bilevel.internal.nonlinear.NonlinearPoint;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.lp.Sense;

/**
 * Answers one request on a model with a nonlinear row, an objective that is not quadratic, or a nonconvex follower. Around a
 * {@link NonlinearSolver} it evaluates points, and explains a model that is infeasible.
 */
final class NonlinearModelSolver implements ClassSolver {
    /** The share of what is left, and the work, that go to the response to a start and to each test of a conflict. */
    private static final double ASIDE_SHARE = 0.2;

    private static final int ASIDE_WORK = 300;

    private final GraphModel stated;
    private final NonlinearModel model;
    private final ModelOptions options;
    private final Run run;

    NonlinearModelSolver(GraphModel stated, ModelOptions options, Run run) {
        this.stated = stated;
        this.options = options;
        this.run = run;
        model = new NonlinearModel(stated);
        model.requireDuals();
    }

    @Override
    public String modelClass() {
        return ClassSolver.describe(stated, model.hasConvexFollowers());
    }

    @Override
    public String algorithm() {
        return ClassSolver.describe(options.method(), "search by sequential QPs", "spatial branch and bound");
    }

    @Override
    public Result solve(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> steps) {
        if (options.method() == SolveMethod.LEVEL && stated.objectives().size() > 1) {
            throw new IllegalArgumentException(
                    "with a follower, the method level needs linear rows, quadratic objectives and convex followers, but "
                            + Lowering.generalPart(stated).orElse("a follower is not convex"));
        }
        pessimisticTie().ifPresent(name -> {
            throw new IllegalArgumentException(
                    "pessimistic ties cannot be combined with a nonlinear model in which '" + name
                            + "' may have several best responses; its follower must be strictly convex and continuous, and play no game");
        });
        NonlinearSolver solver = new NonlinearSolver(stated, model, run, options.gap());
        Optional<Result> start = options.start().map(values -> {
            Run aside = ModelSolver.aside(run, ASIDE_SHARE);
            Fixed fixed = new Fixed(values, aside.phase(aside.budget().withWork(ASIDE_WORK)));
            Result found = fixed.start();
            fixed.response.filter(any -> found.status() == Status.FEASIBLE).ifPresent(solver.solutions::keep);
            return found;
        });
        Result result =
                options.method() == SolveMethod.LEVEL ? solver.level(settings, steps) : solver.solve(options.method());
        result = result.status() == Status.INFEASIBLE ? explained(result, stated) : result;
        return FixedChoices.withStart(result, start).withSeconds(run.budget().elapsedSeconds());
    }

    private Optional<String> pessimisticTie() {
        return options.ties() == ModelTies.PESSIMISTIC ? model.firstTie() : Optional.empty();
    }

    private LeaderPoint pointOf(Map<String, Double> values) {
        List<Column> variables =
                stated.columns().stream().filter(column -> !column.isDual()).toList();
        return new LeaderPoint(
                Lowering.of(
                        withoutAims(variables, List.of(), stated.objectives().size())),
                variables.size(),
                values);
    }

    @Override
    public Result evaluate(Map<String, Double> at) {
        if (pessimisticTie().isPresent()) {
            rows(true).stream().findFirst().ifPresent(i -> {
                throw new IllegalArgumentException("pessimistic ties cannot be combined with the leader's row '"
                        + stated.rows().get(i).name() + "', which holds a response that may tie");
            });
        }
        return new Fixed(at, ModelSolver.aside(run, 1))
                .evaluate()
                .withSeconds(run.budget().elapsedSeconds());
    }

    private final class Fixed extends FixedChoices {
        private final double[] values;
        private final GraphModel fixed;
        private final Run part;
        private Optional<NonlinearPoint> response = Optional.empty();

        Fixed(Map<String, Double> given, Run part) {
            super(pointOf(given), pessimisticTie().isPresent());
            this.part = part;
            values = Arrays.copyOf(point.values, stated.columns().size());
            fixed = without(fixedAt(values), rows(false));
        }

        @Override
        List<String> brokenRows() {
            Tape tape = model.tapeAt(values);
            return names(rows(false).stream().filter(i -> !model.holds(i, tape)).toList());
        }

        @Override
        Result solve() {
            return respond(fixed, part);
        }

        @Override
        Optional<Result> solveUncoupled() {
            return Optional.of(rows(true))
                    .filter(rows -> !rows.isEmpty())
                    .map(rows -> respond(without(fixed, rows), ModelSolver.aside(run, ASIDE_SHARE)));
        }

        @Override
        Result explained(Result infeasible) {
            return NonlinearModelSolver.this.explained(infeasible, fixed);
        }

        private Result respond(GraphModel of, Run within) {
            NonlinearSolver solver = new NonlinearSolver(of, new NonlinearModel(of), within, 0);
            Result found = solver.respond(values);
            response = solver.solutions.best();
            return found.status() == Status.UNKNOWN ? found : found.withNotes(List.of(), List.of());
        }
    }

    private GraphModel fixedAt(double[] values) {
        List<Column> columns = new ArrayList<>(stated.columns());
        for (int j = 0; j < values.length; j++) {
            Column column = columns.get(j);
            if (column.player() == GraphModel.LEADER && !column.isDual()) {
                columns.set(
                        j, new Column(column.name(), column.player(), values[j], values[j], false, column.dualOf()));
            }
        }
        List<Objective> objectives = new ArrayList<>(stated.objectives());
        if (pessimisticTie().isPresent()) {
            Objective own = objectives.get(GraphModel.LEADER);
            objectives.set(
                    GraphModel.LEADER,
                    new Objective(
                            own.name(), own.sense() == Sense.MINIMIZE ? Sense.MAXIMIZE : Sense.MINIMIZE, own.node()));
        }
        return new GraphModel(stated.graph(), columns, stated.rows(), objectives);
    }

    /** Returns the leader's rows that hold a response, or else the rows of any player that hold none. */
    private List<Integer> rows(boolean coupling) {
        return IntStream.range(0, stated.rows().size())
                .filter(i -> coupling
                        ? model.holdsResponse(i) && stated.rows().get(i).player() == GraphModel.LEADER
                        : !model.holdsResponse(i))
                .boxed()
                .toList();
    }

    private List<String> names(List<Integer> rows) {
        return rows.stream().map(i -> stated.rows().get(i).name()).toList();
    }

    /** Rows keep their numbers, and those that are dropped say that a column is a number. */
    private static GraphModel without(GraphModel model, List<Integer> dropped) {
        List<Row> rows = new ArrayList<>(model.rows());
        dropped.forEach(i -> rows.set(
                i,
                new Row(rows.get(i).name(), GraphModel.LEADER, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)));
        return new GraphModel(model.graph(), model.columns(), rows, model.objectives());
    }

    private GraphModel withoutAims(List<Column> columns, List<Row> rows, int players) {
        GraphBuilder builder = new GraphBuilder(stated.graph());
        Objective none = new Objective("", Sense.MINIMIZE, builder.constant(0));
        return new GraphModel(builder.build(), columns, rows, Collections.nCopies(players, none));
    }

    /** Names rows that cannot all be met: by any point, or else by a best response. */
    private Result explained(Result infeasible, GraphModel of) {
        if (run.budget().stopReason() == StopReason.INTERRUPTED) {
            return infeasible;
        }
        Run search = ModelSolver.aside(run, ASIDE_SHARE);
        GraphModel plain = withoutAims(
                of.columns().stream()
                        .map(each -> new Column(
                                each.name(),
                                GraphModel.LEADER,
                                each.lower(),
                                each.upper(),
                                each.integer(),
                                GraphModel.NO_ROW))
                        .toList(),
                of.rows().stream()
                        .map(row -> new Row(row.name(), GraphModel.LEADER, row.node(), row.lower(), row.upper()))
                        .toList(),
                1);
        Conflict conflict = conflict(
                        plain, IntStream.range(0, of.rows().size()).boxed().toList(), search)
                .filter(names -> !names.isEmpty())
                .map(names ->
                        Conflict.among(names, " within the bounds of the variables and the domains of the functions"))
                .or(() -> conflict(of, rows(true), search)
                        .filter(names -> !names.isEmpty())
                        .map(names -> Conflict.ofLeader(names, model.isGame())))
                .orElse(new Conflict(
                        stated.objectives().size() == 1
                                ? "No point that meets the bounds and rows gives every function a value."
                                : "There is "
                                        + (model.isGame() ? "no equilibrium" : "no best response")
                                        + " at which every function has a value and the leader's rows are met.",
                        List.of()));
        return infeasible.withNotes(List.of(conflict.reason()), conflict.rows());
    }

    private Optional<List<String>> conflict(GraphModel of, List<Integer> suspects, Run search) {
        return Conflict.minimal(
                        suspects,
                        kept -> isInfeasible(
                                without(
                                        of,
                                        Arrays.stream(Conflict.except(suspects, kept))
                                                .boxed()
                                                .toList()),
                                search),
                        search.budget())
                .map(this::names);
    }

    private static boolean isInfeasible(GraphModel model, Run search) {
        Run part = search.phase(search.budget().withWork(ASIDE_WORK));
        return !search.budget().isExhausted()
                && new NonlinearSolver(model, new NonlinearModel(model), part, Double.MAX_VALUE)
                                .solve(SolveMethod.EXACT)
                                .status()
                        == Status.INFEASIBLE;
    }
}
