package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dcbilevel.bench.ExpectedTable;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves folders of models, and compares each answer with the folder's {@code expected.tsv}. */
@Command(name = "models", description = "Bilevel models with known answers, beside SCIP.")
public final class KnownModelsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FOLDER",
            description = ".blp files, or MPS and AUX files, with an expected.tsv.")
    private List<Path> folders = List.of();

    @Option(names = "--match", paramLabel = "REGEX", description = "Only the problems whose names hold this.")
    private Pattern match = Pattern.compile("");

    @Option(names = "--seed", description = "Our seed (default: 1).")
    private long seed = 1;

    @Option(
            names = "--records",
            paramLabel = "FOLDER",
            description = "Save the leader's values that beat an OPEN value.")
    private @Nullable Path records;

    @Option(names = "--relax", description = "Drop the integrality of MPS models, for tables of continuous answers.")
    private boolean relax;

    @Mixin
    private Contest contest;

    private final PublishedTimes times = new PublishedTimes();
    private int count;
    private int reached;
    private int proved;
    private int wrong;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        out.println(Contest.HEADER);
        for (Path folder : folders) {
            for (Map<String, String> row : ExpectedTable.rows(folder)) {
                String file = row.getOrDefault("file", row.get("name") + ".mps");
                String name = file.replaceFirst("\\.(blp|mps)(\\.gz)?$", "");
                if (match.matcher(name).find()) {
                    solve(folder.resolve(file), name, row, out);
                }
            }
        }
        out.println(reached + " of " + count + " reached, " + proved + " proved to the gap, " + wrong + " wrong");
        times.print(out);
        out.flush();
        return wrong > 0 ? 1 : 0;
    }

    private void solve(Path file, String name, Map<String, String> row, PrintWriter out) {
        BilevelModel model = read(file);
        ModelTies ties =
                ModelTies.valueOf(row.getOrDefault("ties", "optimistic").toUpperCase(Locale.ROOT));
        String status = row.getOrDefault("status", "");
        boolean infeasible = status.equals("INFEASIBLE");
        double expected = infeasible
                ? Double.NaN
                : Double.parseDouble(row.getOrDefault("objective", row.getOrDefault("leader_objective", "NaN")));
        String stated = row.getOrDefault("published_seconds", "");
        double published = stated.isEmpty() ? Double.NaN : Double.parseDouble(stated);
        Solution solution = contest.run(name, model, ties, expected, published, seed, out);
        times.add(solution, published);
        boolean provedEmpty = solution.status() == Status.INFEASIBLE;
        boolean beats = Contest.shortfall(model, solution.objective(), expected) < -Contest.slack(expected);
        if (beats && status.equals("OPEN") && records != null) {
            save(model, solution, records.resolve(Path.of(name).getFileName() + ".json"));
        }
        count++;
        reached += (infeasible ? provedEmpty : Contest.reaches(model, solution.objective(), expected)) ? 1 : 0;
        proved += contest.closes(solution) ? 1 : 0;
        boolean contradicts = infeasible
                ? solution.objective().isPresent()
                : provedEmpty
                        || Contest.shortfall(model, solution.bound(), expected) > Contest.slack(expected)
                        || (status.equals("OPTIMAL") && beats);
        wrong += contradicts || solution.status() == Status.UNBOUNDED ? 1 : 0;
    }

    private BilevelModel read(Path file) {
        if (ModelFiles.isText(file)) {
            return ModelFiles.read(file);
        }
        Path aux = ModelFiles.findAux(file).orElseGet(() -> ModelFiles.auxBeside(file));
        Consumer<String> warnings = spec.commandLine().getErr()::println;
        return relax ? ModelFiles.readRelaxed(file, aux, warnings) : ModelFiles.read(file, aux, warnings);
    }

    private static void save(BilevelModel model, Solution solution, Path file) {
        String text = model.leader().variables().stream()
                .map(variable ->
                        "\"" + variable.name().replaceAll("[\"\\\\]", "\\\\$0") + "\": " + solution.value(variable))
                .collect(Collectors.joining(",\n ", "{", "}\n"));
        AtomicFiles.write(file, out -> out.write(text));
    }
}
