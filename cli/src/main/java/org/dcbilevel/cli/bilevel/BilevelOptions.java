package org.dcbilevel.cli.bilevel;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Method;

/** What a command's arguments mean for a bilevel problem. */
public final class BilevelOptions {
    private BilevelOptions() {}

    /** Returns whether a file's name says that it is a model and not a network. */
    public static boolean isModel(Path file) {
        return String.valueOf(file.getFileName()).matches("(?is).*\\.mps(\\.gz)?");
    }

    /** Returns the method of the same name, or throws {@link IllegalArgumentException} if only networks have it. */
    public static SolveMethod solveMethod(Method method) {
        return switch (method) {
            case AUTO -> SolveMethod.AUTO;
            case POPULATION -> SolveMethod.POPULATION;
            case MULTISTART -> SolveMethod.MULTISTART;
            case EXACT -> SolveMethod.EXACT;
            case LEVEL -> SolveMethod.LEVEL;
            case PAPER ->
                throw new IllegalArgumentException("--method " + method.label()
                        + " is for tariff networks; an MPS model takes auto, exact, population, multistart or level");
        };
    }

    /** Returns the AUX file beside a model, or refuses a model that has none. */
    public static Path findAux(Path mps) {
        if (!Files.exists(mps)) {
            throw new InputException(mps, new NoSuchFileException(mps.toString()));
        }
        return ModelFiles.findAux(mps)
                .orElseThrow(
                        () -> new InputException(
                                mps,
                                "there is no " + ModelFiles.auxBeside(mps).getFileName()
                                        + " beside it to say what is the"
                                        + " follower's; name one with --aux, or solve a single-level model with the lp command"));
    }

    /** Reads a model, with or without its integrality. */
    public static BilevelModel read(Path mps, Path aux, boolean relax, Consumer<String> warnings) {
        return relax ? ModelFiles.readRelaxed(mps, aux, warnings) : ModelFiles.read(mps, aux, warnings);
    }
}
