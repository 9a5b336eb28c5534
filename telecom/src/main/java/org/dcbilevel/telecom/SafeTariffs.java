package org.dcbilevel.telecom;

import java.util.Optional;

/**
 * Allowed tariffs that keep earning if the network's figures are a little off, which the exact optimum does not.
 *
 * @param list the tariffs with their prices
 * @param response the client's response at the costs as given
 * @param estimate what they earn under {@link #ERROR}, in scenarios that no search has seen. If scenarios are too slow to
 *     sample there is none, and the tariffs are the optimum less a plain discount
 * @param startEstimate what the start earns in the same scenarios
 * @param keepsStart whether they are the start, because nothing was found that earns more
 */
public record SafeTariffs(
        PriceList list,
        Response response,
        Optional<Estimate> estimate,
        Optional<Estimate> startEstimate,
        boolean keepsStart) {
    /** The error for which they are chosen: 1% in each cost, in the rivals' costs together, and in each maximum price. */
    public static final CostError ERROR = new CostError(0.01, 0.01, 0.01);
}
