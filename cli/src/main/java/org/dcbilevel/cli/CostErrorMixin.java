package org.dcbilevel.cli;

import java.util.Objects;
import java.util.Optional;
import org.dcbilevel.telecom.CostError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how far the costs may be from their estimates. */
final class CostErrorMixin {
    @Option(
            names = "--cost-error",
            paramLabel = "E",
            description = "Each arc's cost may be off by this fraction, as in 0.05. The revenue is then a mean.")
    private @Nullable Double arcs;

    @Option(
            names = "--rival-error",
            paramLabel = "E",
            description = "The costs of all competitors' arcs may be off together by this fraction.")
    private @Nullable Double rivals;

    @Option(
            names = "--max-price-error",
            paramLabel = "E",
            description = "Each demand's maximum price and choke price may be off by this fraction.")
    private @Nullable Double maxPrices;

    /** Returns the error if one was given, or throws {@link IllegalArgumentException} for one that is no fraction. */
    Optional<CostError> toError() {
        return arcs == null && rivals == null && maxPrices == null
                ? Optional.empty()
                : Optional.of(new CostError(
                        Objects.requireNonNullElse(arcs, 0.0),
                        Objects.requireNonNullElse(rivals, 0.0),
                        Objects.requireNonNullElse(maxPrices, 0.0)));
    }
}
