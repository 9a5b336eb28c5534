package org.dcbilevel.cli.bilevel;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.ModelTies;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Ties;

/** What a command's arguments mean for a bilevel model. */
public final class BilevelOptions {
    private BilevelOptions() {}

    /** Returns whether a file's name says that it is a model and not a network. */
    public static boolean isModel(Path file) {
        return ModelFiles.isText(file) || String.valueOf(file.getFileName()).matches("(?is).*\\.mps(\\.gz)?");
    }

    /** Returns the options of these names, or throws {@link IllegalArgumentException} for a method that only networks have. */
    public static ModelOptions of(Method method, Ties ties, double gap, RunOptions run) {
        if (method == Method.PAPER) {
            throw new IllegalArgumentException("--method " + method.label()
                    + " is for tariff networks; a model takes auto, exact, population, multistart or level");
        }
        return new ModelOptions(
                SolveMethod.valueOf(method.name()), run, gap, ModelTies.valueOf(ties.name()), Optional.empty());
    }

    /** Returns the AUX file that belongs to a model. A text has none, and an MPS file without one is refused. */
    public static Optional<Path> findAux(Path model) {
        if (ModelFiles.isText(model)) {
            return Optional.empty();
        }
        if (!Files.exists(model)) {
            throw new InputException(model, new NoSuchFileException(model.toString()));
        }
        return Optional.of(
                ModelFiles.findAux(model)
                        .orElseThrow(
                                () -> new InputException(
                                        model,
                                        "there is no "
                                                + ModelFiles.auxBeside(model).getFileName()
                                                + " beside it to say what is the"
                                                + " follower's; name one with --aux, or solve a single-level model with the lp command")));
    }

    /** Reads a text, or an MPS file with its AUX file, with or without the integrality. */
    public static BilevelModel read(Path file, Optional<Path> aux, boolean relax, Consumer<String> warnings) {
        if (aux.isEmpty()) {
            return relax ? ModelFiles.readRelaxed(file, warnings) : ModelFiles.read(file);
        }
        return relax ? ModelFiles.readRelaxed(file, aux.get(), warnings) : ModelFiles.read(file, aux.get(), warnings);
    }
}
