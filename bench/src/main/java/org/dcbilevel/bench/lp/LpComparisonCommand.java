package org.dcbilevel.bench.lp;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.InputException;
import org.dcbilevel.lp.LinearProgram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Times our simplex beside ojAlgo and HiGHS, and compares every answer with the known one. */
@Command(
        name = "lp",
        description =
                "Times the simplex beside ojAlgo and HiGHS. Exits with 1 if an answer of ours differs from the known one.")
public final class LpComparisonCommand implements Callable<Integer> {
    /** The warm-up takes the programs up to this size, so that it passes through many of them. */
    private static final int WARM_UP_NON_ZEROS = 5000;

    private static final Duration WARM_UP_LIMIT = Duration.ofMillis(300);

    private static final int MOST_RUNS = 3;

    /** A solve is repeated only while its runs have taken less than this. */
    private static final double REPEATING_SECONDS = 0.3;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FOLDER", description = "MPS files with an expected.tsv (name, status, objective).")
    private Path folder;

    @Option(names = "--time-limit", description = "Seconds for each problem and solver (default: 60).")
    private int seconds = 60;

    @Option(names = "--warm-up", description = "Seconds of untimed solves for each Java solver (default: 8).")
    private int warmUpSeconds = 8;

    @Option(names = "--highs", description = "The HiGHS program, skipped if absent (default: highs on the PATH).")
    private Path highs = Path.of("highs");

    @Option(names = "--alone", description = "Leave out ojAlgo and HiGHS.")
    private boolean alone;

    @Override
    public Integer call() {
        if (seconds <= 0) {
            throw new ParameterException(spec.commandLine(), "--time-limit must be above 0: " + seconds);
        }
        PrintWriter out = spec.commandLine().getOut();
        List<KnownProgram> programs =
                KnownProgram.in(folder).stream().filter(this::isReadable).toList();
        List<Score> scores = contenders(programs).stream().map(Score::new).toList();
        out.print("name");
        scores.forEach(score -> out.print("\t" + score.solver.name() + "\tseconds"));
        out.println();
        for (KnownProgram known : programs) {
            LinearProgram program = known.read();
            out.print(known.name());
            for (Score score : scores) {
                Answer answer = fastest(score.solver, program);
                KnownProgram.Verdict verdict = known.judge(answer, seconds);
                score.add(known, verdict, answer.seconds());
                out.printf(Locale.ROOT, "\t%s\t%.4f", verdict.name().toLowerCase(Locale.ROOT), answer.seconds());
            }
            out.println();
            out.flush();
        }
        Score ours = scores.get(0);
        scores.forEach(score -> out.println(score.summary()));
        scores.stream().skip(1).forEach(peer -> out.println(ours.against(peer)));
        out.flush();
        return ours.hasDiffered() ? 1 : 0;
    }

    /** A public collection may hold a file with two meanings, which should not cost the figures of the others. */
    private boolean isReadable(KnownProgram known) {
        try {
            known.read();
            return true;
        } catch (InputException e) {
            spec.commandLine().getErr().println("bench: skipping " + e.getMessage());
            return false;
        }
    }

    /** Repeats a short solve, which one pause of the compiler or the machine would distort. */
    private Answer fastest(Contender solver, LinearProgram program) {
        // No solver should pay for the garbage of the one before.
        System.gc();
        Duration limit = Duration.ofSeconds(seconds);
        Answer best = solver.solve(program, limit);
        for (int run = 1; run < MOST_RUNS && run * best.seconds() < REPEATING_SECONDS; run++) {
            Answer next = solver.solve(program, limit);
            best = next.seconds() < best.seconds() ? next : best;
        }
        return best;
    }

    /** Returns the solvers, ours first, with those in this JVM warmed up. */
    private List<Contender> contenders(List<KnownProgram> programs) {
        List<Contender> solvers = new ArrayList<>(List.of(new OurSimplex()));
        if (!alone) {
            solvers.add(new OjAlgo());
        }
        List<LinearProgram> small = programs.stream()
                .map(KnownProgram::read)
                .filter(program -> program.nonZeroCount() <= WARM_UP_NON_ZEROS)
                .toList();
        for (Contender solver : solvers) {
            Budget clock = Budget.unlimited();
            for (int k = 0; !small.isEmpty() && clock.elapsedSeconds() < warmUpSeconds; k++) {
                solver.solve(small.get(k % small.size()), WARM_UP_LIMIT);
            }
        }
        if (!alone) {
            HighsSimplex.find(highs)
                    .ifPresentOrElse(
                            solvers::add,
                            () -> spec.commandLine().getErr().println("bench: skipping HiGHS: cannot run " + highs));
        }
        return solvers;
    }
}
