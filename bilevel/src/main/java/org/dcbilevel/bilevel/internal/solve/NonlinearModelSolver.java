package org.dcbilevel.bilevel.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.PointException;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Objective;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.bilevel.internal.model.Lowering;
import org.dcbilevel.bilevel.internal.model.ModelNames;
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
        Optional<Result> start = options.start().map(this::pointOf).map(point -> {
            point.outsideRange().stream().findFirst().ifPresent(fault -> {
                throw new PointException("in the start, " + fault);
            });
            Run aside = ModelSolver.aside(run, ASIDE_SHARE);
            return evaluate(point, aside.phase(aside.budget().withWork(ASIDE_WORK)), solver.solutions::keep);
        });
        Result result =
                options.method() == SolveMethod.LEVEL ? solver.level(settings, steps) : solver.solve(options.method());
        result = result.status() == Status.INFEASIBLE ? explained(result, stated) : result;
        return start.filter(found -> found.status() != Status.FEASIBLE)
                .map(found -> "the start was not used. " + String.join(" ", found.notes()))
                .map(result::withWarning)
                .orElse(result)
                .withSeconds(run.budget().elapsedSeconds());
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
            rows(stated, true).findFirst().ifPresent(i -> {
                throw new IllegalArgumentException("pessimistic ties cannot be combined with the leader's row '"
                        + stated.rows().get(i).name() + "', which holds a response that may tie");
            });
        }
        return evaluate(pointOf(at), ModelSolver.aside(run, 1), point -> {})
                .withSeconds(run.budget().elapsedSeconds());
    }

    private Result evaluate(LeaderPoint point, Run part, Consumer<NonlinearPoint> taker) {
        double[] values = Arrays.copyOf(point.values, stated.columns().size());
        Tape tape = model.tapeAt(values);
        List<String> broken = rows(stated, false)
                .filter(i -> !model.holds(i, tape))
                .mapToObj(i -> stated.rows().get(i).name())
                .collect(Collectors.toCollection(ArrayList::new));
        List<String> notes = point.outsideRange().stream()
                .map(fault -> fault + ".")
                .collect(Collectors.toCollection(ArrayList::new));
        if (!broken.isEmpty()) {
            notes.add("The point breaks the " + ModelNames.list("row", broken) + ".");
        }
        GraphModel fixed = without(fixedAt(values), rows(stated, false));
        Result result = respond(fixed, values, part, notes.isEmpty() ? taker : any -> {});
        if (result.status() == Status.INFEASIBLE) {
            result = explained(result, fixed);
            if (rows(stated, true).findAny().isPresent()) {
                result = result.withPointOf(respond(
                        without(fixed, rows(stated, true)), values, ModelSolver.aside(run, ASIDE_SHARE), any -> {}));
            }
        }
        Status status = notes.isEmpty() ? result.status() : Status.INFEASIBLE;
        notes.addAll(result.notes());
        broken.addAll(result.conflict());
        return result.withVerdict(status, OptionalDouble.empty()).withNotes(notes, broken);
    }

    /** The worst response is the favourite of a leader with the opposite aim. */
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

    private Result respond(GraphModel fixed, double[] values, Run part, Consumer<NonlinearPoint> taker) {
        NonlinearSolver solver = new NonlinearSolver(fixed, new NonlinearModel(fixed), part, 0);
        Result found = solver.respond(values);
        solver.solutions.best().ifPresent(taker);
        return switch (found.status()) {
            case OPTIMAL -> found.withVerdict(Status.FEASIBLE, OptionalDouble.empty());
            case FEASIBLE ->
                pessimisticTie().isPresent()
                        ? found.withoutPoint(Status.UNKNOWN)
                                .withNotes(
                                        List.of("No response could be proved the worst within the limits."), List.of())
                        : found.withNotes(
                                List.of(
                                        "Another response may be better for the leader: the choice among ties was not proved."),
                                List.of());
            default -> found;
        };
    }

    /** Returns the leader's rows that hold a response, or else the rows of any player that hold none. */
    private IntStream rows(GraphModel of, boolean coupling) {
        return IntStream.range(0, of.rows().size())
                .filter(i -> coupling
                        ? model.holdsResponse(i) && of.rows().get(i).player() == GraphModel.LEADER
                        : !model.holdsResponse(i));
    }

    /** Rows keep their numbers, and those that are dropped say that a column is a number. */
    private static GraphModel without(GraphModel model, IntStream dropped) {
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
        boolean anyPoint = isInfeasible(plain, search);
        GraphModel smallest = anyPoint ? plain : of;
        List<String> names = new ArrayList<>();
        for (int i : (anyPoint ? IntStream.range(0, of.rows().size()) : rows(of, true)).toArray()) {
            GraphModel fewer = without(smallest, IntStream.of(i));
            if (isInfeasible(fewer, search)) {
                smallest = fewer;
            } else if (!fewer.rows().get(i).equals(smallest.rows().get(i))) {
                names.add(of.rows().get(i).name());
            }
        }
        String reason = names.isEmpty()
                ? anyPoint || stated.objectives().size() == 1
                        ? "No point that meets the bounds and rows gives every function a value."
                        : "No choice of the leader has a best response at which every function has a value and the leader's rows are met."
                : anyPoint
                        ? "The " + ModelNames.list("row", names) + " cannot " + (names.size() > 1 ? "all " : "")
                                + "be met within the bounds of the variables and the domains of the functions."
                        : "No best response meets the leader's " + ModelNames.list("row", names) + ".";
        return infeasible.withNotes(List.of(reason), names);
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
