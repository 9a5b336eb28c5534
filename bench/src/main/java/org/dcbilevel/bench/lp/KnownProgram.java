package org.dcbilevel.bench.lp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dcbilevel.bench.ExpectedTable;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsReader;

/**
 * An MPS file with its known answer.
 *
 * @param name the file's name without its ending
 * @param file the file
 * @param status the true status
 * @param objective the optimum, if the status is optimal
 */
record KnownProgram(String name, Path file, Status status, double objective) {
    /** The error allowed in an optimum, as a share of it or of 1. */
    private static final double AGREEMENT = 1e-7;

    /** How an answer compares with the known one. */
    enum Verdict {
        SOLVED,
        UNSOLVED,
        DIFFERS
    }

    /** Lists the programs of a folder with an {@code expected.tsv}, as far as their files are there. */
    static List<KnownProgram> in(Path folder) {
        return ExpectedTable.rows(folder).stream()
                .map(row -> of(folder, row))
                .filter(known -> Files.exists(known.file()))
                .toList();
    }

    private static KnownProgram of(Path folder, Map<String, String> row) {
        String name = row.getOrDefault("name", "");
        Path packed = folder.resolve(name + ".mps.gz");
        try {
            Status status = Status.valueOf(row.getOrDefault("status", ""));
            double objective =
                    status == Status.OPTIMAL ? Double.parseDouble(row.getOrDefault("objective", "")) : Double.NaN;
            return new KnownProgram(
                    name, Files.exists(packed) ? packed : folder.resolve(name + ".mps"), status, objective);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    folder.resolve("expected.tsv"),
                    "row " + name,
                    "needs a status such as OPTIMAL or INFEASIBLE, and an objective for an optimum");
        }
    }

    LinearProgram read() {
        return MpsReader.read(file).program();
    }

    Verdict judge(Answer answer, double timeLimit) {
        if (answer.status() == Status.UNKNOWN || answer.status() == Status.FEASIBLE) {
            return Verdict.UNSOLVED;
        }
        boolean agrees = answer.status() == status
                && (status != Status.OPTIMAL
                        || Math.abs(answer.objective() - objective) <= AGREEMENT * Math.max(1, Math.abs(objective)));
        if (!agrees) {
            return Verdict.DIFFERS;
        }
        return answer.seconds() <= timeLimit ? Verdict.SOLVED : Verdict.UNSOLVED;
    }
}
