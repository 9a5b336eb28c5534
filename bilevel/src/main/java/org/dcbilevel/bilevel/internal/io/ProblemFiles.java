package org.dcbilevel.bilevel.internal.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.mps.MpsReader;
import org.dcbilevel.lp.mps.MpsWriter;

/** Reads and writes a problem as an MPS file and an AUX file. */
public final class ProblemFiles {
    private static final List<String> AUX_EXTENSIONS = List.of(".aux", ".txt");

    /** A name that both files hold as it is. */
    private static final Pattern PLAIN_NAME = Pattern.compile("[^@$*'\\p{Z}\\p{C}][^\\p{Z}\\p{C}]{0,239}");

    private ProblemFiles() {}

    /** Returns the AUX file beside an MPS file. Of names that differ in letter case, the exact one wins. */
    public static Optional<Path> findAux(Path mps) {
        return AUX_EXTENSIONS.stream()
                .map(extension -> sibling(mps, extension))
                .filter(file -> !file.equals(mps))
                .flatMap(file -> Files.isRegularFile(file) ? Stream.of(file) : inOtherCase(file).stream())
                .findFirst();
    }

    /** Returns the first place where {@link #findAux} looks. */
    public static Path auxBeside(Path mps) {
        return sibling(mps, AUX_EXTENSIONS.get(0));
    }

    /** Reads a problem. The leader's sense is the MPS file's. */
    public static Problem read(Path mps, Path aux, Consumer<String> warnings) {
        MpsModel model = MpsReader.read(mps);
        model.warnings().forEach(warning -> warnings.accept(mps + ": " + warning));
        Problem problem = AuxReader.read(aux, model, warnings);
        if (!model.sos1Sets().isEmpty()) {
            throw new InputException(mps, "it has SOS sets, which a bilevel problem cannot hold");
        }
        return problem;
    }

    /** Drops integrality, with a warning if there is any. */
    public static Problem relax(Problem problem, Path mps, Consumer<String> warnings) {
        warnOfRelaxing(problem.integerColumns().size(), mps, warnings);
        return problem.relaxed();
    }

    /** Warns that so many columns of a file lost their integrality, if any did. */
    public static void warnOfRelaxing(int count, Path file, Consumer<String> warnings) {
        if (count > 0) {
            warnings.accept(file + ": integrality was dropped (" + count
                    + " columns); the result is neither the integer optimum nor a bound on it");
        }
    }

    /** Writes a problem, with the AUX file in the dialect of {@code @} sections. */
    public static void write(Problem problem, Path mps, Path aux) {
        if (mps.toAbsolutePath().normalize().equals(aux.toAbsolutePath().normalize())) {
            throw new IllegalArgumentException("the MPS file and the AUX file must differ: " + mps);
        }
        String text = auxText(problem);
        MpsWriter.write(
                new MpsModel(
                        problem.program(),
                        problem.integerColumns(),
                        problem.quadratic().entries(),
                        List.of(),
                        List.of(),
                        List.of()),
                mps);
        AtomicFiles.write(aux, out -> out.write(text));
    }

    private static String auxText(Problem problem) {
        LinearProgram program = problem.program();
        Problem.Objective follower = problem.follower();
        StringJoiner lines = new StringJoiner("\n", "", "\n");
        lines.add("@NUMVARS").add(Integer.toString(problem.followerColumns().length));
        lines.add("@NUMCONSTRS").add(Integer.toString(problem.followerRows().length));
        if (follower.sense() == Sense.MAXIMIZE) {
            lines.add("@OBJSENSE").add("MAX");
        }
        lines.add("@VARSBEGIN");
        Arrays.stream(problem.followerColumns())
                .forEach(j -> lines.add(word(program.columnName(j)) + " " + follower.costs()[j]));
        lines.add("@VARSEND").add("@CONSTRSBEGIN");
        Arrays.stream(problem.followerRows()).forEach(i -> lines.add(word(program.rowName(i))));
        lines.add("@CONSTRSEND");
        if (!follower.quadratic().isZero()) {
            lines.add("@QUADBEGIN");
            for (QuadraticEntry entry : follower.quadratic().entries()) {
                lines.add(word(program.columnName(entry.column())) + " " + word(program.columnName(entry.row())) + " "
                        + entry.value());
            }
            lines.add("@QUADEND");
        }
        return lines.toString();
    }

    private static String word(String name) {
        if (!PLAIN_NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("an AUX file cannot hold the name '" + name + "'");
        }
        return name;
    }

    private static Path sibling(Path mps, String extension) {
        String name = String.valueOf(mps.getFileName()).replaceFirst("(?i)\\.gz$", "");
        int dot = name.lastIndexOf('.');
        return mps.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + extension);
    }

    private static Optional<Path> inOtherCase(Path wanted) {
        String name = String.valueOf(wanted.getFileName());
        String[] all = wanted.toAbsolutePath().resolveSibling(".").toFile().list();
        List<Path> found = Stream.ofNullable(all)
                .flatMap(Arrays::stream)
                .filter(name::equalsIgnoreCase)
                .sorted()
                .map(wanted::resolveSibling)
                .filter(Files::isRegularFile)
                .toList();
        if (found.size() > 1) {
            throw new InputException(
                    found.get(0), "it differs only in letter case from " + found.get(1) + "; name one with --aux");
        }
        return found.stream().findFirst();
    }
}
