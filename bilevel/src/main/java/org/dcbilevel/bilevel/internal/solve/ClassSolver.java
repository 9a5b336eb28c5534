package org.dcbilevel.bilevel.internal.solve;

import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.model.Lowering;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;

/** Answers one request on a model of some class. */
public sealed interface ClassSolver permits ModelSolver, NonlinearModelSolver {
    /**
     * Starts the clock, takes the model, and picks the solver by its structure.
     *
     * @throws IllegalArgumentException with the reason, if the model cannot be solved under these options
     */
    static ClassSolver of(Supplier<GraphModel> source, ModelOptions options) {
        Run run = Run.start(options.run());
        GraphModel model = source.get();
        return Optional.of(model)
                .filter(any -> Lowering.generalPart(model).isEmpty())
                .map(Lowering::of)
                .filter(Problem::hasConvexFollower)
                .<ClassSolver>map(problem -> new ModelSolver(model, problem, options, run))
                .orElseGet(() -> new NonlinearModelSolver(model, options, run));
    }

    /** Returns the class of the model, in words. */
    String modelClass();

    /** Returns what the method of the options comes to on that class, in words. */
    String algorithm();

    /** Solves. The settings and the listener are those of the method {@code LEVEL}. */
    Result solve(LevelSettings settings, ObjDoubleConsumer<LevelStep<LevelPoint>> steps);

    /** Returns the response to the leader's values. */
    Result evaluate(Map<String, Double> at);

    /** Returns the words for the class of a model, given whether its followers are proved convex. */
    static String describe(GraphModel model, boolean convex) {
        int rows = model.rows().stream()
                .mapToInt(row -> model.graph().degree(row.node()))
                .max()
                .orElse(0);
        int objectives = model.objectives().stream()
                .mapToInt(each -> model.graph().degree(each.node()))
                .max()
                .orElse(0);
        int followers = model.objectives().size() - 1;
        return (model.columns().stream().anyMatch(GraphModel.Column::integer) ? "mixed-integer " : "")
                + (rows > 1 || objectives > 2 ? "nonlinear" : objectives == 2 ? "quadratic" : "linear")
                + (followers == 0 ? ", no" : convex ? ", convex" : ", nonconvex")
                + (followers > 1 ? " followers" : " follower");
    }

    /** Returns the words for a method, given those for the class's search and proof. */
    static String describe(SolveMethod method, String search, String proof) {
        return switch (method) {
            case AUTO -> search + ", and " + proof;
            case POPULATION -> search;
            case MULTISTART -> "restarts of the " + search;
            case EXACT -> proof;
            case LEVEL -> "level-surface search";
        };
    }
}
