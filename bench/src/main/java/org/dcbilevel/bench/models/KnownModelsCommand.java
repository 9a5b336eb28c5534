package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.dcbilevel.bench.ExpectedTable;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.core.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves folders of minimising models, and compares each answer with the folder's {@code expected.tsv}. */
@Command(name = "models", description = "Quadratic and integer bilevel problems with known answers, beside SCIP.")
public final class KnownModelsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "FOLDER", description = "MPS and AUX files with an expected.tsv.")
    private List<Path> folders = List.of();

    @Option(names = "--match", paramLabel = "REGEX", description = "Only the problems whose names hold this.")
    private Pattern match = Pattern.compile("");

    @Option(names = "--seed", description = "Our seed (default: 1).")
    private long seed = 1;

    @Mixin
    private Contest contest;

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
                String name = row.getOrDefault("name", "");
                if (match.matcher(name).find()) {
                    solve(folder.resolve(name + ".mps"), name, row, out);
                }
            }
        }
        out.println(reached + " of " + count + " reached, " + proved + " proved, " + wrong + " wrong");
        out.flush();
        return wrong > 0 ? 1 : 0;
    }

    private void solve(Path mps, String name, Map<String, String> row, PrintWriter out) {
        Path aux = ModelFiles.findAux(mps).orElseGet(() -> ModelFiles.auxBeside(mps));
        BilevelModel model = ModelFiles.read(mps, aux, spec.commandLine().getErr()::println);
        String status = row.getOrDefault("status", "");
        boolean infeasible = status.equals("INFEASIBLE");
        double expected = infeasible ? Double.NaN : Double.parseDouble(row.getOrDefault("objective", "NaN"));
        Solution solution = contest.run(name, model, expected, seed, out);
        boolean provedEmpty = solution.status() == Status.INFEASIBLE;
        double objective = solution.objective().orElse(Double.NaN);
        count++;
        reached += (infeasible ? provedEmpty : Contest.reaches(solution.objective(), expected)) ? 1 : 0;
        proved += provedEmpty || solution.status() == Status.OPTIMAL ? 1 : 0;
        boolean contradicts = infeasible
                ? solution.objective().isPresent()
                : provedEmpty
                        || solution.bound().orElse(expected) > expected + Contest.slack(expected)
                        || (status.equals("OPTIMAL") && objective < expected - Contest.slack(expected));
        wrong += contradicts || solution.status() == Status.UNBOUNDED ? 1 : 0;
    }
}
