package org.dcbilevel.telecom.topology;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.TariffRange;

/** Immutable choices for what a topology does not say. With the defaults, every network has a finite optimum. */
public final class ImportOptions {
    /** The cost that is a link's length: its attribute of this name, or else the distance between its ends. */
    public static final String DISTANCE = "distance";

    /** The cost that is 1 on every link, unless the links have an attribute of this name. */
    public static final String HOPS = "hops";

    private static final double DEFAULT_LEADER_SHARE = 0.2;

    // Only a fresh copy is ever changed.
    LeaderLinks leaderLinks = new LeaderLinks.Share(DEFAULT_LEADER_SHARE);
    Optional<String> cost = Optional.empty();
    Optional<String> sharedCapacity = Optional.empty();
    TariffRange tariffs = new TariffRange(0, Double.POSITIVE_INFINITY);
    OptionalInt randomDemands = OptionalInt.empty();
    OptionalInt largestDemands = OptionalInt.empty();
    OptionalDouble maxPriceFactor = OptionalDouble.empty();
    Optional<Coordinates> coordinates = Optional.empty();
    Optional<Boolean> zeroIsUnlimited = Optional.empty();
    boolean congestion = true;
    long seed = 1;

    private ImportOptions() {}

    /** Returns the defaults. */
    public static ImportOptions defaults() {
        return new ImportOptions();
    }

    /** Chooses the leader's links. The default is a share of 0.2. */
    public ImportOptions withLeaderLinks(LeaderLinks rule) {
        return changed(copy -> copy.leaderLinks = rule);
    }

    /** Takes costs from a link attribute, {@link #DISTANCE} or {@link #HOPS}. The default is the first to be had. */
    public ImportOptions withCost(String source) {
        return changed(copy -> copy.cost = Optional.of(source));
    }

    /** Takes each arc's shared capacity from a link attribute. By default there are no capacities. */
    public ImportOptions withSharedCapacity(String attribute) {
        return changed(copy -> copy.sharedCapacity = Optional.of(attribute));
    }

    /** Says whether a TNTP file's congestion is kept, as it is by default. */
    public ImportOptions withCongestion(boolean kept) {
        return changed(copy -> copy.congestion = kept);
    }

    /** Says whether a shared capacity of 0 means no limit. By default it closes the link, with a warning. */
    public ImportOptions withZeroCapacityUnlimited(boolean unlimited) {
        return changed(copy -> copy.zeroIsUnlimited = Optional.of(unlimited));
    }

    /** Says what the coordinates are. By default the file decides, or else a guess with a warning. */
    public ImportOptions withCoordinates(Coordinates kind) {
        return changed(copy -> copy.coordinates = Optional.of(kind));
    }

    /** Sets the range of every tariff, by default from 0 without limit. */
    public ImportOptions withTariffs(TariffRange range) {
        return changed(copy -> copy.tariffs = range);
    }

    /** Draws this many demands in place of the files' own. By default 50 are drawn, and only if there are none. */
    public ImportOptions withRandomDemands(int count) {
        requireDemands(count);
        return changed(copy -> copy.randomDemands = OptionalInt.of(count));
    }

    /** Keeps only this many demands, the largest. Of equal ones the earlier stay. */
    public ImportOptions withLargestDemands(int count) {
        requireDemands(count);
        return changed(copy -> copy.largestDemands = OptionalInt.of(count));
    }

    /**
     * Lets each demand without a maximum price pay at most this multiple of its cheapest route at the lowest tariffs,
     * with the delays of the traffic at those.
     * By default only captive demands get a maximum price, with the factor 2.
     */
    public ImportOptions withMaxPriceFactor(double factor) {
        if (!(factor >= 1 && factor <= Network.MAX_QUANTITY)) {
            throw new IllegalArgumentException(
                    "the factor of the maximum price must be finite and at least 1: " + factor);
        }
        return changed(copy -> copy.maxPriceFactor = OptionalDouble.of(factor));
    }

    /** Sets the seed of the leader's share and of random demands, 1 by default. */
    public ImportOptions withSeed(long value) {
        return changed(copy -> copy.seed = value);
    }

    private static void requireDemands(int count) {
        if (count < 1 || count > Network.MAX_DEMANDS) {
            throw new IllegalArgumentException(
                    "the number of demands must be from 1 to " + Network.MAX_DEMANDS + ": " + count);
        }
    }

    private ImportOptions changed(Consumer<ImportOptions> change) {
        ImportOptions copy = new ImportOptions();
        copy.leaderLinks = leaderLinks;
        copy.cost = cost;
        copy.sharedCapacity = sharedCapacity;
        copy.tariffs = tariffs;
        copy.randomDemands = randomDemands;
        copy.largestDemands = largestDemands;
        copy.maxPriceFactor = maxPriceFactor;
        copy.coordinates = coordinates;
        copy.zeroIsUnlimited = zeroIsUnlimited;
        copy.congestion = congestion;
        copy.seed = seed;
        change.accept(copy);
        return copy;
    }
}
