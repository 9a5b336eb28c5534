package org.dcbilevel.telecom;

/**
 * How an arc slows down as it fills. When all demands together send y on it, each unit pays a delay of cost·(y /
 * volume)^power on top of the arc's own cost.
 *
 * @param cost the delay when the traffic equals the volume
 * @param volume the traffic that the arc is built for, which is no limit
 * @param power how steeply the delay rises, from 1 to {@link #MAX_POWER}
 */
public record Congestion(double cost, double volume, double power) {
    /** The usual power for roads. */
    public static final double USUAL_POWER = 4;

    /** The highest power. */
    public static final double MAX_POWER = 32;

    /** Refuses a negative cost, a volume of 0 and a power out of range. */
    public Congestion {
        cost = Quantities.finite("congestion cost", cost);
        volume = Quantities.positive("congestion volume", Quantities.finite("congestion volume", volume));
        if (!(power >= 1 && power <= MAX_POWER)) {
            throw new IllegalArgumentException("congestion power must be from 1 to " + (int) MAX_POWER + ": " + power);
        }
    }

    /** Returns the congestion with the usual power. */
    public static Congestion of(double cost, double volume) {
        return new Congestion(cost, volume, USUAL_POWER);
    }

    /** Returns what a unit pays for the delay at this traffic. */
    public double delay(double traffic) {
        return cost * Math.pow(traffic / volume, power);
    }
}
