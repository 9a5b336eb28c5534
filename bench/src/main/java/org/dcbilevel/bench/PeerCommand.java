package org.dcbilevel.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.mps.MpsWriter;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffMilp;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.io.NetworkFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs HiGHS on the exported model of each network while our own proof runs beside it, both on one thread. */
@Command(
        name = "peer",
        description = "Runs HiGHS on the exported models of a folder, beside our proof and a short search.")
final class PeerCommand implements Callable<Integer> {
    private static final double NANOS_PER_SECOND = 1e9;
    private static final double WARM_UP_SECONDS = 3;

    @Parameters(paramLabel = "FOLDER", description = "The networks.")
    private Path folder = Path.of("");

    @Option(names = "--only", paramLabel = "REGEX", description = "Takes only the networks whose name matches.")
    private String only = ".*";

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "For HiGHS and for our proof. Default: 60.")
    private double seconds = 60;

    @Option(names = "--search-limit", paramLabel = "SECONDS", description = "For the short search. Default: 0.1.")
    private double searchSeconds = 0.1;

    @Option(names = "--with-start", description = "Gives HiGHS the result of the short search as a start.")
    private boolean withStart;

    @Option(names = "--highs", paramLabel = "PROGRAM", description = "Default: highs, on the PATH.")
    private Path highs = Path.of("highs");

    @Override
    public Integer call() throws IOException, InterruptedException {
        KnownRevenues known = new KnownRevenues(folder, null);
        List<String> names = PricingCommand.names(folder, only);
        solve(NetworkGenerator.grid(12, 12).generate(1), Method.POPULATION, WARM_UP_SECONDS);
        System.out.println(
                "name\tknown\tshort_search\tstatus\trevenue\tbound\tgap\thighs_status\thighs_revenue\thighs_bound\thighs_gap\ttook_start");
        Path scratch = Files.createTempDirectory("dcbilevel-peer");
        try {
            for (String name : names) {
                compare(name, known.of(name), scratch);
            }
        } finally {
            try (Stream<Path> files = Files.list(scratch)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(scratch);
        }
        return 0;
    }

    private void compare(String name, double known, Path scratch) throws IOException, InterruptedException {
        Path file = folder.resolve(name + ".json");
        Network network = NetworkFiles.read(file);
        TariffMilp milp;
        try {
            milp = TariffMilp.onPaths(network, Optional.empty());
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        Response quick =
                solve(network, Method.POPULATION, searchSeconds).response().orElseThrow();
        Path model = scratch.resolve("model.mps");
        MpsWriter.write(milp.model(), model);
        Optional<Path> start = withStart ? Optional.of(scratch.resolve("model.sol")) : Optional.empty();
        start.ifPresent(path ->
                milp.start(quick.tariffs(), Budget.unlimited()).orElseThrow().write(path));
        try (HighsMip peer = new HighsMip(highs, model, start, seconds)) {
            TariffResult ours = solve(network, Method.EXACT, seconds);
            HighsMip.Report theirs = peer.report();
            System.out.printf(
                    Locale.ROOT,
                    "%s\t%.4f\t%.4f\t%s\t%.4f\t%.4f\t%.2f%%\t%s\t%.4f\t%.4f\t%.2f%%\t%s%n",
                    name,
                    known,
                    quick.revenue(),
                    ours.status().label(),
                    ours.objective().orElseThrow(),
                    ours.bound().orElseThrow(),
                    100 * ours.gap().orElseThrow(),
                    theirs.optimal() ? "optimal" : "open",
                    theirs.revenue(),
                    theirs.bound(),
                    100 * (theirs.bound() / theirs.revenue() - 1),
                    withStart ? theirs.tookStart() : "-");
        }
    }

    private static TariffResult solve(Network network, Method method, double seconds) {
        RunOptions run = RunOptions.defaults().withThreads(1).withTimeLimit(Duration.ofNanos((long)
                (seconds * NANOS_PER_SECOND)));
        return TariffSolver.solve(
                network, SolveOptions.defaults().withMethod(method).withRun(run));
    }
}
