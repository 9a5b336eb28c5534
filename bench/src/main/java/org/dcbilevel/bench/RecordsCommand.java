package org.dcbilevel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.dcbilevel.telecom.io.TariffFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Routes the demands at saved tariffs, and checks that they earn more than the published revenue. */
@Command(name = "records", description = "Verifies that saved tariffs earn more than the known revenues.")
final class RecordsCommand implements Callable<Integer> {
    /** The percent by which a published revenue of six digits may be off. */
    private static final double ROUNDING = 0.001;

    @Parameters(index = "0", paramLabel = "NETWORKS", description = "The folder of the networks.")
    private Path networks = Path.of("");

    @Parameters(index = "1", paramLabel = "TARIFFS", description = "A folder with a file of tariffs for some of them.")
    private Path records = Path.of("");

    @Option(names = "--known", paramLabel = "TSV", description = "Names and revenues. Default: the table in TARIFFS.")
    private @Nullable Path table;

    @Override
    public Integer call() throws IOException {
        KnownRevenues known = new KnownRevenues(records, table);
        List<String> names = PricingCommand.names(records, ".*");
        int verified = 0;
        System.out.println("name\trevenue\tknown\tpercent");
        for (String name : names) {
            Network network = NetworkFiles.read(networks.resolve(name + ".json"));
            List<Double> tariffs = TariffFiles.read(records.resolve(name + ".json"), network);
            double revenue = Follower.of(network)
                    .respond(tariffs, Ties.OPTIMISTIC)
                    .map(Response::revenue)
                    .orElse(Double.NaN);
            double percent = known.percentAbove(name, revenue);
            System.out.printf(Locale.ROOT, "%s\t%.2f\t%.0f\t%+.3f%n", name, revenue, known.of(name), percent);
            verified += percent > ROUNDING ? 1 : 0;
        }
        System.out.printf(
                Locale.ROOT,
                "# %d of %d are more than %s%% above the known revenue%n",
                verified,
                names.size(),
                ROUNDING);
        return verified == names.size() && verified > 0 ? 0 : 1;
    }
}
