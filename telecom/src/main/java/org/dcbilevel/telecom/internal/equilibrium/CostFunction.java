package org.dcbilevel.telecom.internal.equilibrium;

/** What a unit pays on each of the {@link Links}: a function of its traffic that never falls. No cycle may cost less than 0. */
@FunctionalInterface
public interface CostFunction {
    /** Writes a link's cost at some traffic, and the derivative of that cost. An infinite cost closes the link. */
    void evaluate(int link, double traffic, double[] cost, double[] slope);
}
