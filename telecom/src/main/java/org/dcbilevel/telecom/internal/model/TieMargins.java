package org.dcbilevel.telecom.internal.model;

/**
 * Factors on tariffs that settle ties. A client who routes at tariffs x pays no less than one who routes at a multiple
 * of x above 1, and is charged x. So flows that are a response to some multiple of x above the pessimistic tie factor
 * are guaranteed at x.
 */
public final class TieMargins {
    /** On top of the pessimistic tie factor, so that no tariff counts that wins its tie by rounding alone. */
    public static final double BEYOND_ROUNDING = 1 + 5e-8;

    /** The least that is safe: it clears both tie factors, and costs less than the gap allowed to an optimum. */
    public static final double NARROW = 1 + 3e-7;

    /** Wide enough that no tolerance of a search or an LP hides it. */
    public static final double CLEAR = 1 + 1e-5;

    private TieMargins() {}
}
