package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.util.Locale;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.core.Status;

/** Compares our times with published ones, on the problems that the published solver proves quickly. */
final class PublishedTimes {
    private static final double QUICK_SECONDS = 15;

    private int count;
    private int proved;
    private double ours;
    private double theirs;

    /** Counts a run. A published time of NaN stands for none. */
    void add(Solution solution, double published) {
        if (published <= QUICK_SECONDS) {
            count++;
            proved += solution.status() == Status.OPTIMAL ? 1 : 0;
            ours += Math.log1p(solution.seconds());
            theirs += Math.log1p(published);
        }
    }

    void print(PrintWriter out) {
        if (count > 0) {
            out.printf(
                    Locale.ROOT,
                    "%d of the %d with a published time of at most %.0f s proved; geometric mean shifted by 1 s: %.2f s, published %.2f s%n",
                    proved,
                    count,
                    QUICK_SECONDS,
                    Math.expm1(ours / count),
                    Math.expm1(theirs / count));
        }
    }
}
