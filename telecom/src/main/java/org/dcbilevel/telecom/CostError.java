package org.dcbilevel.telecom;

/**
 * How far the arcs' costs may be from their estimates. A scenario multiplies costs by factors that are uniform between
 * 1 - E and 1 + E. Volumes, capacities and the leader's own costs stay as given.
 *
 * @param arcs the E of a factor that each arc draws by itself
 * @param rivals the E of one further factor that all competitors' arcs share
 * @param maxPrices the E of a factor that each maximum price and each choke price draws by itself
 */
public record CostError(double arcs, double rivals, double maxPrices) {
    /** Refuses an error below 0, or of 100% and more. */
    public CostError {
        requireFraction("cost error", arcs);
        requireFraction("rival error", rivals);
        requireFraction("error of the maximum prices", maxPrices);
    }

    /** Takes the errors in the costs, with exact maximum prices. */
    public CostError(double arcs, double rivals) {
        this(arcs, rivals, 0);
    }

    /** Returns the error in which each arc's cost is off by itself. */
    public static CostError ofArcs(double error) {
        return new CostError(error, 0);
    }

    /** Returns the error in which all competitors' costs are off together. */
    public static CostError ofRivals(double error) {
        return new CostError(0, error);
    }

    /** Returns whether every scenario has the given costs. */
    public boolean isZero() {
        return arcs == 0 && rivals == 0 && maxPrices == 0;
    }

    private static void requireFraction(String name, double error) {
        if (!(error >= 0 && error < 1)) {
            throw new IllegalArgumentException(
                    "the " + name + " must be at least 0 and below 1, as in 0.05 for 5%: " + error);
        }
    }
}
