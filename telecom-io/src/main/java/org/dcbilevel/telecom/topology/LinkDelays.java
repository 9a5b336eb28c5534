package org.dcbilevel.telecom.topology;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;

/** The congestion of a TNTP file, in which a link takes the time t(1 + b(y / capacity)^power) at the traffic y. */
record LinkDelays(double[] times, double[] factors, double[] capacities, double[] powers) {
    private static final String TIME = "free_flow_time";

    /** The attributes that it reads. Some files call b and the power alpha and beta. */
    static final List<String> ATTRIBUTES = List.of(TIME, "b", "alpha", "capacity", "power", "beta");

    /** Returns the delays, unless the file has none or the options leave them out. It notes which. */
    static Optional<LinkDelays> of(Topology topology, ImportOptions options, List<String> notes) {
        if (!topology.isRoadNetwork) {
            return Optional.empty();
        }
        double[] times = numbers(topology, TIME);
        double[] factors = numbers(topology, "b", "alpha");
        if (Stream.of(times, factors)
                .anyMatch(values -> Arrays.stream(values).allMatch(v -> v == 0 || Double.isNaN(v)))) {
            notes.add("There is no congestion: no link has a free flow time and a b.");
            return Optional.empty();
        }
        if (!options.congestion) {
            notes.add("The links' congestion is left out.");
            return Optional.empty();
        }
        Optional<String> obstacle = options.sharedCapacity
                .map(name -> "hard capacities do not work with it")
                .or(() -> options.cost
                        .filter(name -> !topology.linkAttribute(name).equals(topology.linkAttribute(TIME)))
                        .map(name -> "it is a time, and the chosen cost is not"));
        if (obstacle.isPresent()) {
            topology.warnings.add("the links' congestion is left out, since " + obstacle.get()
                    + ". Give --no-congestion if you mean that.");
            return Optional.empty();
        }
        notes.add("Links slow down by their capacity, b and power; --no-congestion leaves that out.");
        double[] powers = numbers(topology, "power", "beta");
        if (Arrays.stream(powers).allMatch(Double::isNaN)) {
            notes.add("No link has a power, so it is " + Numbers.format(Congestion.USUAL_POWER) + ".");
            Arrays.fill(powers, Congestion.USUAL_POWER);
        }
        return Optional.of(new LinkDelays(times, factors, numbers(topology, "capacity"), powers));
    }

    private static double[] numbers(Topology topology, String... names) {
        return topology.numbers(Stream.of(names)
                .flatMap(name -> topology.linkAttribute(name).stream())
                .findFirst()
                .orElse(names[0]));
    }

    /** Returns a link's arc with its delay, or throws an {@link IllegalArgumentException}. */
    Arc addTo(Arc arc, int link) {
        if (times[link] == 0 || factors[link] == 0 || capacities[link] == Double.POSITIVE_INFINITY) {
            return arc;
        }
        double delay = times[link] * factors[link];
        require(Double.isFinite(factors[link]) && factors[link] > 0, "a b of at least 0", factors[link]);
        if (powers[link] == 0) {
            return arc.withCost(arc.cost() + delay);
        }
        require(capacities[link] > 0, "a capacity above 0", capacities[link]);
        require(
                powers[link] >= 1 && powers[link] <= Congestion.MAX_POWER,
                "a power from 1 to " + Numbers.format(Congestion.MAX_POWER),
                powers[link]);
        return arc.withCongestion(new Congestion(delay, capacities[link], powers[link]));
    }

    private static void require(boolean holds, String what, double value) {
        if (!holds) {
            throw new IllegalArgumentException("congestion needs " + what + ", but this link has "
                    + (Double.isNaN(value) ? "none" : Numbers.format(value))
                    + "; correct it, or give --no-congestion");
        }
    }
}
