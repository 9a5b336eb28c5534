package org.dcbilevel.bilevel;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.dcbilevel.bilevel.internal.io.ProblemFiles;
import org.dcbilevel.bilevel.internal.kkt.SingleLevelExport;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.text.TextReader;
import org.dcbilevel.bilevel.internal.text.TextWriter;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsWriter;

/**
 * Reads and writes models: as the text of a {@code .blp} file, or as an MPS file, which holds both levels, with an AUX file,
 * which tells them apart.
 */
public final class ModelFiles {
    private ModelFiles() {}

    /** Returns whether a file's name ends in {@code .blp} or {@code .blp.gz}, in any letter case. */
    public static boolean isText(Path file) {
        return String.valueOf(file.getFileName()).matches("(?is).*\\.blp(\\.gz)?");
    }

    /**
     * Reads a model's text, plain or gzipped.
     *
     * @throws InputException with the line, the column and the cause of each fault
     */
    public static BilevelModel read(Path text) {
        return TextReader.read(text, TextFile.open(text, TextReader.MAX_MIB).text());
    }

    /** Like {@link #read(Path)}, but every variable is continuous. The optimum is then neither the model's nor a bound on it. */
    public static BilevelModel readRelaxed(Path text, Consumer<String> warnings) {
        return TextReader.readRelaxed(
                text,
                TextFile.open(text, TextReader.MAX_MIB).text(),
                count -> ProblemFiles.warnOfRelaxing(count, text, warnings));
    }

    /** Like {@link #read(Path)}, for a text in memory. */
    public static BilevelModel parse(String text) {
        return TextReader.read(Path.of("model"), text);
    }

    /**
     * Replaces a file by a model's text, atomically. It is gzipped if the name ends in {@code .gz}. A row that has the name
     * of a variable gets {@code _row} after it.
     *
     * @throws IllegalArgumentException if a player has no objective, or the text cannot hold a name
     * @throws InputException if the file cannot be written
     */
    public static void write(BilevelModel model, Path text) {
        byte[] bytes = TextWriter.file(Translation.toGraph(model));
        AtomicFiles.writeBytes(text, out -> {
            if (text.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
                GZIPOutputStream packed = new GZIPOutputStream(out);
                packed.write(bytes);
                packed.finish();
            } else {
                out.write(bytes);
            }
        });
    }

    /** Returns the file beside an MPS file whose extension is {@code .aux} or else {@code .txt}, in any letter case. */
    public static Optional<Path> findAux(Path mps) {
        return ProblemFiles.findAux(mps);
    }

    /** Returns the first place where {@link #findAux} looks. */
    public static Path auxBeside(Path mps) {
        return ProblemFiles.auxBeside(mps);
    }

    /**
     * Reads a model with one follower, in any of the AUX dialects of MibS.
     *
     * @param warnings hears what the readers skipped or had to decide, which should be shown to the user
     * @throws InputException if a file is malformed, or the two do not fit
     */
    public static BilevelModel read(Path mps, Path aux, Consumer<String> warnings) {
        return Translation.toModel(ProblemFiles.read(mps, aux, warnings));
    }

    /** Like {@link #read(Path, Path, Consumer)}, but every variable is continuous. The optimum is then neither the model's nor a bound on it. */
    public static BilevelModel readRelaxed(Path mps, Path aux, Consumer<String> warnings) {
        return Translation.toModel(ProblemFiles.relax(ProblemFiles.read(mps, aux, warnings), mps, warnings));
    }

    /**
     * Writes a model. Several followers become one with the same responses; those who play Nash see the leader's
     * copies of each other's variables. Each file is replaced atomically.
     *
     * @throws IllegalArgumentException if the files cannot hold a name, a dual or a function, or the paths are the same
     * @throws InputException if a file cannot be written
     */
    public static void write(BilevelModel model, Path mps, Path aux) {
        Problem problem = Translation.toProblem(model);
        if (!problem.derived().duals().isEmpty()) {
            throw new IllegalArgumentException("MPS and AUX files cannot hold a dual; write the model as a .blp file");
        }
        ProblemFiles.write(problem, mps, aux);
    }

    /**
     * Returns the single-level form of a model, for {@link MpsWriter} and another solver: the followers' KKT conditions,
     * with an SOS1 set for each slack and its multiplier. It has the model's optimum, and its variables come first.
     *
     * @throws IllegalArgumentException if a follower has integer variables or is not convex
     */
    public static MpsModel singleLevel(BilevelModel model) {
        return SingleLevelExport.of(Translation.toProblem(model));
    }
}
