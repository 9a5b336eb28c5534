package org.dcbilevel.telecom.internal.tolls;

import org.dcbilevel.core.Budget;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.internal.equilibrium.Links;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.PriceSpace;

/**
 * The leader's problem as the drivers see it. Points are allowed tariffs in the instance's units. Values are in the network's,
 * and a total cost is negated.
 *
 * @param usualTariff a tariff that many units would mind, from which starts and steps take their size
 * @param usualTraffic the traffic on an arc that is in use
 */
public record TollProblem(Links links, PriceSpace space, TieRule ties, double usualTariff, double usualTraffic)
        implements SearchProblem<double[]> {

    private static final double REVENUE_PRECISION = 2e-4;

    /** Tariffs change the total cost by a few percent at most, so more of its digits matter. */
    private static final double COST_PRECISION = 1e-5;

    /** A climb moves all decisions, so a run needs few however many those are. */
    private static final int CLIMBS_PER_RUN = 8;

    /** Returns the problem with other allowed tariffs. */
    public TollProblem within(PriceSpace other) {
        return new TollProblem(links, other, ties, usualTariff, usualTraffic);
    }

    /** Returns the part of a value by which a climb may end below its local optimum. */
    public double precision() {
        return links.instance().objective() == Objective.REVENUE ? REVENUE_PRECISION : COST_PRECISION;
    }

    /** Returns about the part of the value that a penalty of 1 adds to it. */
    double smoothing() {
        return precision() / REVENUE_PRECISION;
    }

    @Override
    public Walker<double[]> newWalker(Budget budget) {
        return new TollWalker(this, budget);
    }

    @Override
    public int size() {
        return CLIMBS_PER_RUN;
    }
}
