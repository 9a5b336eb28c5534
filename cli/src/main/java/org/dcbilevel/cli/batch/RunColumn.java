package org.dcbilevel.cli.batch;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The columns of the table of runs, in order. */
enum RunColumn {
    INSTANCE,
    METHOD,
    SEED,
    STATUS,
    STOP,
    SENSE,
    OBJECTIVE,
    BOUND,
    GAP,
    SECONDS,
    LOCAL_SEARCHES,
    TIME_LIMIT,
    WORK_LIMIT,
    THREADS,
    TIES,
    STEP,
    /** The cost errors, the objective, the gap to stop at and the price plan. Only a table whose runs have some has this column. */
    OPTIONS,
    MESSAGE,
    /** It has a fixed length. In a table that ends here, that shows a row that was cut short. */
    CHECKSUM,
    ITERATIONS,
    /** It comes last and ends in a bracket, so that a row that was cut short is recognised. */
    HISTORY;

    /** What all runs of one table share. Threads may differ, since they follow the machine by default. */
    static final List<RunColumn> SETTINGS = List.of(TIME_LIMIT, WORK_LIMIT, TIES, STEP, OPTIONS);

    static final List<RunColumn> NUMBERS = List.of(
            SEED, OBJECTIVE, BOUND, GAP, SECONDS, LOCAL_SEARCHES, TIME_LIMIT, WORK_LIMIT, THREADS, STEP, ITERATIONS);

    static List<RunColumn> ofTable(boolean withOptions, RunColumn last) {
        return Stream.of(values())
                .filter(column -> column.compareTo(last) <= 0)
                .filter(column -> withOptions || column != OPTIONS)
                .toList();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
