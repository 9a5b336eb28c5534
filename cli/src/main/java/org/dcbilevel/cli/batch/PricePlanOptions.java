package org.dcbilevel.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.telecom.Network;

/** What a command's options add to each network of a batch. Without overriding, they add nothing. */
public interface PricePlanOptions {
    /** Reads a network, with the columns that the options name. */
    Network read(Path file, Optional<Path> demands);

    /** Returns the options in words that tell one plan from another, or an empty text if there are none. */
    default String describe() {
        return "";
    }

    /** Returns today's tariffs, from which a run starts: those of a column, or else the given ones. */
    default Optional<List<Double>> today(Network network, Optional<List<Double>> start, Path file) {
        return start;
    }

    /** Returns a network as it was read with the plan's prices and rules. */
    default Network apply(Network network, Optional<List<Double>> today, Path file) {
        return network;
    }
}
