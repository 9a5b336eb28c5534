package org.dcbilevel.cli.batch;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.SolveOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the runs of a plan that its table does not hold yet. */
public final class Batch {
    private static final Logger LOG = LoggerFactory.getLogger(Batch.class);

    private final SolveOptions options;
    private final PricePlanOptions pricePlan;
    private final boolean relax;
    private final PrintWriter log;
    private final Map<BatchProblem, String> checksums = new HashMap<>();
    /** The kinds of fault whose stack trace has been printed. */
    private final Set<String> traced = new HashSet<>();

    /** Holds one instance at most: its runs come in a row. */
    private final Map<BatchProblem, InstanceSolver> loaded = new HashMap<>();

    /** Prepares runs that share these options, apart from method and seed, and that each write a line to a log. */
    public Batch(SolveOptions options, PricePlanOptions pricePlan, boolean relax, PrintWriter log) {
        this.pricePlan = pricePlan;
        this.options = options;
        this.relax = relax;
        this.log = log;
    }

    /** Completes the table in a file. A run that is cancelled leaves no row, so that it is made again in full. */
    public RunTable run(Plan plan, Path file) {
        List<Plan.Job> jobs = plan.jobs();
        RunTable table = resume(jobs, plan.redone(), file);
        List<Plan.Job> open =
                jobs.stream().filter(job -> !table.holds(job.key())).toList();
        int done = jobs.size() - open.size();
        if (done > 0) {
            log.println("Resuming: " + done + " of " + Text.count(jobs.size(), "run") + " are in the table.");
        }
        Cancellation cancellation = options.run().cancellation();
        for (int i = 0; i < open.size() && !cancellation.isCancelled(); i++) {
            RunRow row = attempt(open.get(i));
            if (!row.get(RunColumn.STOP).equals(StopReason.INTERRUPTED.label())) {
                table.append(row, file);
                log.println("[" + ++done + "/" + jobs.size() + "] " + describe(row));
            }
        }
        if (done < jobs.size()) {
            log.println(
                    "Interrupted with " + Text.count(jobs.size() - done, "run") + " left. The same command resumes.");
        }
        return table;
    }

    /** Errors are tried again, since their cause may have been removed. */
    private RunTable resume(List<Plan.Job> jobs, Set<String> redone, Path file) {
        RunTable table = Files.exists(file) ? RunTable.merge(List.of(file)) : new RunTable();
        Set<RunRow.Key> planned = jobs.stream().map(Plan.Job::key).collect(Collectors.toSet());
        table.rows()
                .removeIf(row ->
                        redone.contains(row.get(RunColumn.METHOD)) || (row.isError() && planned.contains(row.key())));
        Map<String, BatchProblem> byName = new HashMap<>();
        jobs.forEach(job -> byName.put(job.key().instance(), job.instance()));
        RunRow settings = RunRow.of(options, pricePlan);
        for (RunRow row : table.rows()) {
            row.otherSetting(settings).ifPresent(difference -> {
                throw new InputException(
                        file, "its runs have " + difference + "; repeat their options, or choose another --output");
            });
            BatchProblem instance = byName.get(row.get(RunColumn.INSTANCE));
            if (instance != null && !row.isError() && !checksum(instance).equals(row.get(RunColumn.CHECKSUM))) {
                String advice = " solved; delete their rows, or choose another --output";
                throw instance instanceof BatchInstance stored
                        ? new InputException(stored.file(), "is not the file that the runs in " + file + advice)
                        : new InputException(file, instance.name() + " is not the problem that its runs" + advice);
            }
        }
        table.expect(settings);
        table.write(file);
        return table;
    }

    private String checksum(BatchProblem instance) {
        return checksums.computeIfAbsent(instance, BatchProblem::checksum);
    }

    private RunRow attempt(Plan.Job job) {
        RunRow row = RunRow.of(options, pricePlan)
                .with(RunColumn.INSTANCE, job.instance().name())
                .with(RunColumn.METHOD, job.method().name())
                .with(RunColumn.HISTORY, RunHistory.NONE)
                .with(RunColumn.SEED, Long.toString(job.seed()))
                .with(RunColumn.CHECKSUM, checksum(job.instance()));
        RunRow error = row.with(RunColumn.STATUS, RunRow.ERROR);
        try {
            loaded.keySet().retainAll(Set.of(job.instance()));
            RunHistory history = new RunHistory();
            return loaded.computeIfAbsent(job.instance(), instance -> InstanceSolver.of(instance, pricePlan, relax))
                    .solve(
                            job.method(),
                            options.withRun(options.run().withSeed(job.seed()).withListener(history)),
                            history,
                            row)
                    .with(RunColumn.HISTORY, history.cell());
        } catch (InputException | IllegalArgumentException e) {
            return error.with(RunColumn.MESSAGE, String.valueOf(e.getMessage()));
        } catch (RuntimeException | OutOfMemoryError e) {
            // One instance must not cost the night's other runs.
            if (e instanceof OutOfMemoryError || e.getCause() instanceof OutOfMemoryError) {
                return error.with(RunColumn.MESSAGE, "out of memory; allow more, as in JAVA_OPTS=-Xmx8g");
            }
            boolean ours = BatchMethod.builtIn().contains(job.method()) && job.instance() instanceof BatchInstance;
            String fault = ours
                    ? "a fault in DCBilevel"
                    : "an exception in the method '" + job.method().name() + "'";
            if (traced.add(fault + e.getClass())) {
                LOG.error("{} on {}", fault, job.instance().name(), e);
            }
            return error.with(RunColumn.MESSAGE, fault + ": " + e);
        }
    }

    private static String describe(RunRow row) {
        String result = row.isError()
                ? row.get(RunColumn.MESSAGE)
                : Text.number(row.number(RunColumn.OBJECTIVE)) + " in "
                        + Text.seconds(row.number(RunColumn.SECONDS).orElse(0));
        return row.get(RunColumn.INSTANCE) + " " + row.get(RunColumn.METHOD) + " seed " + row.get(RunColumn.SEED) + ": "
                + row.get(RunColumn.STATUS) + " " + result;
    }
}
