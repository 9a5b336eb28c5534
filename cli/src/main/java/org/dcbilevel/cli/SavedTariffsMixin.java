package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.io.TariffFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Reads tariffs that may date from before an edit of the network, and says how they were matched. */
final class SavedTariffsMixin {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--new-tariff",
            paramLabel = "X",
            description =
                    "The tariff of a link that the saved tariffs do not know, unless their prices make it (default: its minimum).")
    private @Nullable Double newTariff;

    /** Returns the tariff of a link that has none yet, if one was given. */
    OptionalDouble newTariff() {
        if (newTariff == null) {
            return OptionalDouble.empty();
        }
        if (!(newTariff >= 0 && newTariff <= Network.MAX_QUANTITY)) {
            throw new ParameterException(
                    spec.commandLine(), "--new-tariff must be from 0 to " + Network.MAX_QUANTITY + ": " + newTariff);
        }
        return OptionalDouble.of(newTariff);
    }

    List<Double> read(Path file, Network network) {
        return read(file, network, false);
    }

    List<Double> read(Path file, Network network, boolean safe) {
        Consumer<String> warnings = Main.warnings(spec);
        TariffFiles.Match match = safe
                ? TariffFiles.matchSafe(file, network, newTariff(), warnings)
                : TariffFiles.match(file, network, newTariff(), warnings);
        if (!match.notes().isEmpty()) {
            warnings.accept(file.getFileName() + ": " + String.join("; ", match.notes()) + ".");
        }
        return match.tariffs();
    }
}
