package org.dcbilevel.telecom;

import java.util.Locale;

/** What the leader wants. */
public enum Objective {
    /** The highest {@link Response#profit}, which is the revenue if there are no own costs. */
    REVENUE,
    /** The lowest {@link Response#totalCost}, as a road authority wants it. */
    TOTAL_COST;

    /** Returns this objective's value for a response. */
    public double of(Response response) {
        return this == REVENUE ? response.profit() : response.totalCost();
    }

    /** Returns 1 if this objective is maximised, and -1 if it is minimised. */
    public int sign() {
        return this == REVENUE ? 1 : -1;
    }

    /** Returns the word used on the command line and in result files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
