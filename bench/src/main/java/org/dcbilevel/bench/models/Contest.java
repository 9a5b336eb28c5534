package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Solves one model with us and, if asked, with SCIP, and prints a line. */
final class Contest {
    static final String HEADER =
            "name\texpected\tstatus\tobjective\tpercentOff\tbound\tfirst\treached\tseconds\tpublished\tlocalSearches\tnodes\tscip\tscipBound\tscipSeconds";

    private static final String NO_PEER = "-\t-\t-";

    /** The relative accuracy of the listed optima, some of which come from other solvers. */
    private static final double ACCURACY = 1e-5;

    @Option(names = "--method", description = "Our method (default: auto).")
    private SolveMethod method = SolveMethod.AUTO;

    @Option(names = "--time-limit", description = "Seconds for each problem and solver (default: 60).")
    private int seconds = 60;

    @Option(names = "--threads", description = "Our threads; SCIP has one (default: all cores).")
    private int threads = RunOptions.defaults().threads();

    @Option(
            names = "--gap",
            description = "End our run once the bound is within this share of the objective (default: 0).")
    private double gap;

    @Option(names = "--until-reached", description = "End our run once it has the expected value.")
    private boolean untilReached;

    @Option(names = "--scip", paramLabel = "PROGRAM", description = "Also run this SCIP on our single-level export.")
    private @Nullable Path scip;

    /** Returns by how much a value is worse than another for a model's leader, or NaN if there is none. */
    static double shortfall(BilevelModel model, OptionalDouble value, double expected) {
        return model.leader().sense().sign() * (value.orElse(Double.NaN) - expected);
    }

    static boolean reaches(BilevelModel model, OptionalDouble objective, double expected) {
        return shortfall(model, objective, expected) <= slack(expected);
    }

    static double slack(double expected) {
        return ACCURACY * Math.max(1, Math.abs(expected));
    }

    /** Returns whether a run ended with a proof, or with a bound within the gap. */
    boolean closes(Solution solution) {
        return solution.status() == Status.OPTIMAL
                || solution.status() == Status.INFEASIBLE
                || solution.gap().orElse(Double.NaN) <= gap;
    }

    private static String peer(Path scip, BilevelModel model, int seconds) {
        try {
            return Scip.solve(scip, ModelFiles.singleLevel(model), seconds);
        } catch (IllegalArgumentException noSingleLevelForm) {
            return NO_PEER;
        }
    }

    Solution run(
            String name,
            BilevelModel model,
            ModelTies ties,
            double expected,
            double published,
            long seed,
            PrintWriter out) {
        Cancellation cancellation = new Cancellation();
        double[] first = {Double.NaN};
        double[] reached = {Double.NaN};
        RunOptions options = RunOptions.defaults()
                .withTimeLimit(Duration.ofSeconds(seconds))
                .withThreads(threads)
                .withSeed(seed)
                .withCancellation(cancellation)
                .withListener(progress -> {
                    if (Double.isNaN(first[0]) && progress.objective().isPresent()) {
                        first[0] = progress.seconds();
                    }
                    if (Double.isNaN(reached[0]) && reaches(model, progress.objective(), expected)) {
                        reached[0] = progress.seconds();
                        if (untilReached) {
                            cancellation.cancel();
                        }
                    }
                });
        Solution solution = model.solve(ModelOptions.defaults()
                .withMethod(method)
                .withRun(options)
                .withTies(ties)
                .withGap(gap));

        out.printf(
                Locale.ROOT,
                "%s\t%.9g\t%s\t%.9g\t%.4f\t%.9g\t%.2f\t%.2f\t%.2f\t%s\t%d\t%d\t%s%n",
                name,
                expected,
                solution.status().label(),
                solution.objective().orElse(Double.NaN),
                100 * shortfall(model, solution.objective(), expected) / Math.max(1, Math.abs(expected)),
                solution.bound().orElse(Double.NaN),
                first[0],
                reached[0],
                solution.seconds(),
                Double.isNaN(published) ? "-" : published,
                solution.localSearches(),
                solution.nodes(),
                scip != null && ties == ModelTies.OPTIMISTIC ? peer(scip, model, seconds) : NO_PEER);
        out.flush();
        return solution;
    }
}
