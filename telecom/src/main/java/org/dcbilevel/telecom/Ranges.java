package org.dcbilevel.telecom;

import java.util.function.IntFunction;
import org.dcbilevel.telecom.internal.model.Numbers;
import org.dcbilevel.telecom.internal.model.PriceStep;
import org.dcbilevel.telecom.internal.model.TieMargins;

/** Fits the tariff ranges of a network to a price step. */
final class Ranges {
    private Ranges() {}

    /**
     * Narrows each range to its first and last multiple of a step.
     *
     * @throws IllegalArgumentException if a range has none
     */
    static Network narrowed(Network network, PriceStep step) {
        return changed(network, index -> {
            TariffRange range = network.arcs().get(index).tariff().orElseThrow();
            requireCountable(network, index, range.min(), step);
            double min = step.times(step.ceiling(range.min()));
            if (min > Math.min(range.max(), Network.MAX_QUANTITY)) {
                throw new IllegalArgumentException("no multiple of the step " + Numbers.format(step.size())
                        + " lies between "
                        + Numbers.format(range.min()) + " and " + Numbers.format(range.max()) + ", the tariff range of "
                        + Diagnosis.arc(network, index) + "; choose another step or widen the range");
            }
            long last = step.floor(range.max());
            return new TariffRange(min, last < PriceStep.MAX_STEPS ? step.times(last) : range.max());
        });
    }

    /** Refuses a step of which an arc's tariff may need too many. */
    static void requireCountable(Network network, int arc, double tariff, PriceStep step) {
        if (tariff * TieMargins.CLEAR / step.size() >= PriceStep.MAX_STEPS) {
            throw new IllegalArgumentException(
                    "the step " + step.size() + " is too small: the tariff of " + Diagnosis.arc(network, arc)
                            + " can reach " + Numbers.format(tariff) + ", and the limit is 1e15 steps");
        }
    }

    private static Network changed(Network network, IntFunction<TariffRange> rangeOfArc) {
        Network.Builder builder = Network.builder();
        network.nodes().forEach(builder::node);
        for (int index = 0; index < network.arcs().size(); index++) {
            Arc arc = network.arcs().get(index);
            if (arc.tariff().isPresent()) {
                TariffRange range = rangeOfArc.apply(index);
                arc = arc.withTariff(range.min(), range.max());
            }
            builder.arc(arc);
        }
        network.demands().forEach(builder::demand);
        return builder.build();
    }
}
