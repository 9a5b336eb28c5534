package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcbilevel.cli.batch.BatchSummary;
import org.dcbilevel.cli.batch.LatexTable;
import org.dcbilevel.cli.batch.Profile;
import org.dcbilevel.cli.batch.Ranking;
import org.dcbilevel.cli.batch.RunTable;
import org.dcbilevel.cli.batch.Trial;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.output.TextTable;
import org.dcbilevel.cli.report.ProfilePage;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Tolerances;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Compares the methods of a table that {@code batch} wrote. */
@Command(
        name = "profile",
        description = "Compare the methods of a batch: performance profiles, curves, a LaTeX table and the winner.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel profile runs.csv --report profile.html --latex table.tex",
            "  dcbilevel profile shard-*.csv --methods level,restarts --known best.csv"
        })
final class ProfileCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "RUNS.csv",
            arity = "1..*",
            description = "Tables that batch wrote with the same settings.")
    private List<Path> tables;

    @Option(names = "--report", paramLabel = "OUT.html", description = "Save the profiles and curves as one page.")
    @OutputFiles.Output
    private @Nullable Path report;

    @Option(names = "--latex", paramLabel = "OUT.tex", description = "Save Loc, It, time and value as a LaTeX table.")
    @OutputFiles.Output
    private @Nullable Path latex;

    @Option(
            names = {"--methods", "--method"},
            split = ",",
            paramLabel = "NAME",
            description = "Compare only these, in this order (default: all).")
    private List<String> methods = new ArrayList<>();

    @Mixin
    private KnownMixin known;

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "How near the best value counts as reaching it (default: 1e-4).")
    private double tolerance = BatchSummary.REACHED;

    @Option(names = "--json", description = "Print the ranking as JSON.")
    private boolean json;

    @Override
    public void run() {
        if (!(tolerance >= Tolerances.IMPROVEMENT && tolerance < 1)) {
            throw new ParameterException(
                    spec.commandLine(), "--tolerance must be from 1e-9 to below 1: " + Text.number(tolerance));
        }
        Profile profile;
        try {
            profile = new Profile(RunTable.merge(tables), methods, known.values(), tolerance);
        } catch (IllegalArgumentException e) {
            throw new InputException(tables.get(0), String.valueOf(e.getMessage()));
        }
        profile.notes().forEach(Main.warnings(spec));
        if (report != null) {
            AtomicFiles.write(
                    report,
                    out -> ProfilePage.write(
                            profile, String.valueOf(tables.get(0).getFileName()), out));
        }
        if (latex != null) {
            AtomicFiles.write(latex, out -> LatexTable.write(profile, out));
        }
        Ranking ranking = new Ranking(profile, profile.instances());
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            Main.withWarnings(spec, json(profile, ranking)).print(out);
            return;
        }
        out.println(profile.describe());
        TextTable table = new TextTable("lr" + "l".repeat(profile.methods().size()));
        ranking.table().forEach(table::row);
        table.print(out);
        out.println(ranking.legend());
        out.println(Text.printable(ranking.verdict()));
        out.flush();
    }

    private static JsonObject json(Profile profile, Ranking ranking) {
        List<String> names = profile.methods();
        IntFunction<List<JsonObject>> scores = method -> IntStream.range(0, names.size())
                .filter(other -> other != method)
                .mapToObj(other -> {
                    Ranking.Score score = ranking.score(method, other);
                    return new JsonObject()
                            .put("method", names.get(other))
                            .put("won", score.won())
                            .put("lost", score.lost())
                            .put("tied", score.tied())
                            .put("p", score.chance())
                            .put("beats", ranking.beats(method, other));
                })
                .toList();
        return new JsonObject()
                .put("formatVersion", JsonObject.FORMAT_VERSION)
                .put("instances", profile.instances().size())
                .put("winner", ranking.winner().stream().mapToObj(names::get).findAny())
                .put(
                        "methods",
                        IntStream.range(0, names.size())
                                .mapToObj(method -> new JsonObject()
                                        .put("method", names.get(method))
                                        .put("runs", profile.pairs().count())
                                        .put("reached", profile.ratios(method, Trial.Mark::seconds).length)
                                        .put("against", scores.apply(method)))
                                .toList());
    }
}
