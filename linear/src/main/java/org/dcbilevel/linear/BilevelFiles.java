package org.dcbilevel.linear;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.io.ProblemFiles;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.InputException;

/** Reads and writes bilevel problems as an MPS file, which holds both levels, and an AUX file, which tells them apart. */
public final class BilevelFiles {
    private static final String ELSEWHERE = "; this reader takes linear, continuous problems, ModelFiles all others";

    private BilevelFiles() {}

    /** What to do with integer variables. */
    public enum Integers {
        /** Refuse the file. */
        REFUSE,
        /** Treat them as continuous. */
        RELAX
    }

    /**
     * A problem that was read.
     *
     * @param problem the problem
     * @param warnings what the readers skipped or had to decide, to be shown to the user
     */
    public record Loaded(BilevelProblem problem, List<String> warnings) {
        /** Copies the list. */
        public Loaded {
            warnings = List.copyOf(warnings);
        }
    }

    /** Returns the file beside an MPS file with {@code .aux} or {@code .txt} for its extension, if there is one. */
    public static Optional<Path> findAux(Path mps) {
        return ProblemFiles.findAux(mps);
    }

    /** Returns the first place where {@link #findAux} looks. */
    public static Path auxBeside(Path mps) {
        return ProblemFiles.auxBeside(mps);
    }

    /**
     * Reads a problem in any of the AUX dialects of MibS. The leader's sense is the MPS file's.
     *
     * @throws InputException if a file is malformed, the two do not fit, or the problem is not a linear, continuous one
     */
    public static Loaded read(Path mps, Path aux, Integers integers) {
        List<String> warnings = new ArrayList<>();
        ProblemFiles.Content content = ProblemFiles.read(mps, aux, warnings::add);
        Problem problem = content.problem();
        if (content.interdiction()) {
            throw new InputException(aux, "IC and IB mark an interdiction problem" + ELSEWHERE);
        }
        if (!problem.quadratic().isZero() || !problem.follower().quadratic().isZero()) {
            throw new InputException(
                    problem.quadratic().isZero() ? aux : mps, "the objective is quadratic" + ELSEWHERE);
        }
        List<Integer> integerColumns = problem.integerColumns();
        if (!integerColumns.isEmpty() && integers == Integers.REFUSE) {
            throw new InputException(
                    mps,
                    "column " + problem.program().columnName(integerColumns.get(0)),
                    "it is integer (" + integerColumns.size() + " in all)" + ELSEWHERE
                            + ", and RELAX drops integrality");
        }
        return new Loaded(new BilevelProblem(ProblemFiles.relax(problem, mps, warnings::add)), warnings);
    }

    /**
     * Writes a problem, with the AUX file in the dialect of {@code @} sections. Each file is replaced atomically.
     *
     * @throws IllegalArgumentException if a name holds white space or starts with {@code @}, or the paths are the same
     * @throws InputException if a file cannot be written
     */
    public static void write(BilevelProblem problem, Path mps, Path aux) {
        ProblemFiles.write(problem.general(), mps, aux);
    }
}
