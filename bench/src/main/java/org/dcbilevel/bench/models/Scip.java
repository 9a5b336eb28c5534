package org.dcbilevel.bench.models;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsWriter;

/** One run of the SCIP program on a single-level model. */
final class Scip {
    /** How long past its own limit SCIP may run, since it looks at the clock only now and then. */
    private static final long GRACE_SECONDS = 120;

    /** SCIP's infinity. */
    private static final double INFINITE = 1e19;

    private Scip() {}

    /** Returns SCIP's objective, bound and seconds, between tabs. It is asked for the same gap as our own proofs. */
    static String solve(Path program, MpsModel model, int seconds) {
        try {
            Path file = Files.createTempFile("model", ".mps");
            Path log = Files.createTempFile("scip", ".log");
            try {
                MpsWriter.write(model, file);
                run(program, file, log, seconds);
                String text = Files.readString(log);
                return String.format(
                        Locale.ROOT,
                        "%.9g\t%.9g\t%.2f",
                        field(text, "Primal Bound", program),
                        field(text, "Dual Bound", program),
                        field(text, "Solving Time (sec)", program));
            } finally {
                Files.delete(file);
                Files.delete(log);
            }
        } catch (IOException e) {
            throw new InputException(program, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InputException(program, "was interrupted");
        }
    }

    private static void run(Path program, Path model, Path log, int seconds) throws IOException, InterruptedException {
        String commands = "set limits time " + seconds + " set limits gap " + Tolerances.OPTIMALITY_GAP + " read \""
                + model + "\" optimize quit";
        Process process = new ProcessBuilder(program.toString(), "-c", commands)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (!process.waitFor(seconds + GRACE_SECONDS, TimeUnit.SECONDS)) {
                throw new InputException(program, "did not stop at its time limit");
            }
        } finally {
            process.destroyForcibly();
        }
    }

    private static double field(String log, String name, Path program) {
        Matcher matcher =
                Pattern.compile("(?m)^" + Pattern.quote(name) + " *: *(\\S+)").matcher(log);
        if (!matcher.find()) {
            throw new InputException(program, "reported no result: " + log.substring(Math.max(0, log.length() - 500)));
        }
        double value = Double.parseDouble(matcher.group(1));
        return Math.abs(value) < INFINITE ? value : Double.NaN;
    }
}
