package org.dcbilevel.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.DcProgram;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.cli.batch.BatchMethod;
import org.dcbilevel.cli.batch.BatchProblem;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.telecom.paper.LevelOptions;

/**
 * The {@code dcbilevel} command with methods and problems of one's own, which {@code batch} runs beside ours. Immutable: each {@code
 * with} method returns a copy.
 *
 * <pre>{@code
 * Experiment experiment = new Experiment().withMethod("mine", LevelSettings.defaults().withDirections(mine));
 * experiment.run("batch", "instances", "--methods", "level,mine", "--seeds", "1-10", "--output", "runs.csv");
 * experiment.run("profile", "runs.csv", "--report", "profile.html");
 * }</pre>
 */
public final class Experiment {
    private static final String NAME = "[\\p{L}\\p{N}][\\p{L}\\p{N}_.+-]*";

    /** Only those that were added: every command has an experiment, and must not pay for loading ours. */
    private final List<BatchMethod> methods;

    final List<BatchProblem> problems;

    /** Starts with our methods and no problem. */
    public Experiment() {
        this(List.of(), List.of());
    }

    private Experiment(List<BatchMethod> methods, List<BatchProblem> problems) {
        this.methods = methods;
        this.problems = problems;
    }

    /** Adds the level-surface search of models and d.c. programs under other settings, such as one's own directions. */
    public Experiment withMethod(String name, LevelSettings settings) {
        return with(new BatchMethod.OfSettings(name, settings));
    }

    /** Adds the level-surface search of tariff networks under other options. */
    public Experiment withMethod(String name, LevelOptions options) {
        return with(new BatchMethod.OfNetworks(name, options));
    }

    /**
     * Adds any method for models. It gets each run's limits, seed and listener in the options, and must keep to them. One that finds the
     * leader's values by itself returns {@link BilevelModel#evaluate} of them.
     */
    public Experiment withMethod(String name, BiFunction<BilevelModel, ModelOptions, Solution> solver) {
        return with(new BatchMethod.OfModels(name, solver));
    }

    /** Adds a model that each batch runs, beside any files that it names. */
    public Experiment withProblem(String name, BilevelModel model) {
        return with(new BatchProblem.OfModel(name, model));
    }

    /** Likewise for a d.c. program, which takes the methods {@code level} and {@code restarts}, and those of {@link LevelSettings}. */
    public Experiment withProblem(String name, DcProgram program) {
        return with(new BatchProblem.OfProgram(name, program));
    }

    List<BatchMethod> allMethods() {
        return Stream.concat(BatchMethod.builtIn().stream(), methods.stream()).toList();
    }

    private Experiment with(BatchMethod method) {
        requireNew("method", method.name(), allMethods().stream().map(BatchMethod::name));
        return new Experiment(Stream.concat(methods.stream(), Stream.of(method)).toList(), problems);
    }

    private Experiment with(BatchProblem problem) {
        requireNew("problem", problem.name(), problems.stream().map(BatchProblem::name));
        return new Experiment(
                methods, Stream.concat(problems.stream(), Stream.of(problem)).toList());
    }

    private static void requireNew(String kind, String name, Stream<String> taken) {
        if (!name.matches(NAME)) {
            throw new IllegalArgumentException(
                    "a " + kind + "'s name is a letter or digit, and then letters, digits and _ . + -: '" + name + "'");
        }
        if (taken.anyMatch(name::equalsIgnoreCase)) {
            throw new IllegalArgumentException("a " + kind + " is already named '" + name + "'");
        }
    }

    /**
     * Runs a command, with the arguments that {@code dcbilevel} takes. It prints to standard output and standard error.
     *
     * @throws IllegalStateException if the command failed, which has then printed why
     */
    public void run(String... args) {
        int status = new Main(this).run(writer(System.out), writer(System.err), args);
        if (status != 0) {
            throw new IllegalStateException("dcbilevel " + String.join(" ", args) + " ended with the status " + status);
        }
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, true, StandardCharsets.UTF_8);
    }
}
