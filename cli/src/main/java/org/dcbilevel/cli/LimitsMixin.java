package org.dcbilevel.cli;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.dcbilevel.core.RunOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The time, work and threads that one run may use. */
final class LimitsMixin {
    private RunOptions options = RunOptions.defaults();

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    /** Converts the value of a time limit option, refusing what is no time. */
    static Duration duration(CommandSpec spec, double seconds) {
        if (!(seconds >= 0)) {
            throw new ParameterException(spec.commandLine(), "--time-limit must be 0 or more seconds: " + seconds);
        }
        // The cast saturates, at 292 years.
        return Duration.ofNanos((long) (seconds * TimeUnit.SECONDS.toNanos(1)));
    }

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "Wall time of the search (default: 10).")
    void timeLimit(double seconds) {
        options = options.withTimeLimit(duration(spec, seconds));
    }

    @Option(
            names = "--work-limit",
            paramLabel = "N",
            description =
                    "Most local searches and nodes. Given alone it replaces the time limit, and the run repeats exactly.")
    void workLimit(long localSearches) {
        if (localSearches < 1) {
            throw new ParameterException(spec.commandLine(), "--work-limit must be at least 1: " + localSearches);
        }
        options = options.withWorkLimit(localSearches);
    }

    @Option(names = "--threads", paramLabel = "N", description = "Threads of the search (default: all cores).")
    void threads(int count) {
        if (count < 1 || count > RunOptions.MAX_THREADS) {
            throw new ParameterException(
                    spec.commandLine(), "--threads must be from 1 to " + RunOptions.MAX_THREADS + ": " + count);
        }
        options = options.withThreads(count);
    }

    RunOptions toOptions() {
        return options;
    }
}
