package org.example.spins;

import org.dcbilevel.cli.Experiment;

/** Compares the windows with DCBilevel's directions and with restarts, at equal work. */
public final class Compare {
    private Compare() {}

    /** Runs the comparison or, given arguments, that command of dcbilevel with these problems and methods. */
    public static void main(String[] args) {
        Experiment experiment = new Experiment().withMethod("windows", Windows.SETTINGS);
        for (int size = 40; size <= 200; size += 40) {
            experiment = experiment.withProblem("ring-" + size, new SpinRing(size, size).program());
        }
        if (args.length > 0) {
            experiment.run(args);
            return;
        }
        // The table keeps finished runs. --redo drops those of the method that you are still changing.
        experiment.run(
                "batch", "--methods", "level,restarts,windows", "--redo", "windows",
                "--seeds", "1-10", "--work-limit", "2000", "--output", "target/runs.csv");
        experiment.run("profile", "target/runs.csv", "--report", "target/profile.html", "--latex", "target/table.tex");
    }
}
