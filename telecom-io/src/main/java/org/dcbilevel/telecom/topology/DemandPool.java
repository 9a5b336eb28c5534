package org.dcbilevel.telecom.topology;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;

/** The demands of a file. If only the largest are wanted, it never holds more than those. */
final class DemandPool {
    private final OptionalInt largest;
    private final PriorityQueue<NumberedDemand> kept = new PriorityQueue<>(
            Comparator.comparingDouble((NumberedDemand entry) -> entry.demand().volume())
                    .thenComparingInt(entry -> -entry.order()));
    private int count;
    private int idle;
    private double totalVolume;

    record NumberedDemand(Demand demand, int order, int line) {}

    DemandPool(OptionalInt largest) {
        this.largest = largest;
    }

    void add(Demand demand, int line) {
        if (demand.volume() == 0) {
            return;
        }
        if (demand.from().equals(demand.to())) {
            idle++;
            return;
        }
        totalVolume += demand.volume();
        kept.add(new NumberedDemand(demand, count++, line));
        if (largest.isPresent() && kept.size() > largest.getAsInt()) {
            kept.remove();
        }
        if (kept.size() > Network.MAX_DEMANDS) {
            throw new IllegalArgumentException("a network may have at most " + Network.MAX_DEMANDS
                    + " demands; keep the largest (--largest-demands)");
        }
    }

    /** Returns the demands that are kept, in the file's order. */
    List<NumberedDemand> entries() {
        return kept.stream()
                .sorted(Comparator.comparingInt(NumberedDemand::order))
                .toList();
    }

    /** Replaces the ends of the demands, and makes a fault of each that the function refuses. */
    void rename(UnaryOperator<String> name, BiFunction<Integer, String, InputException> fault) {
        List<NumberedDemand> entries = entries();
        kept.clear();
        for (NumberedDemand entry : entries) {
            Demand demand = entry.demand();
            try {
                demand = Demand.of(name.apply(demand.from()), name.apply(demand.to()), demand.volume());
            } catch (IllegalArgumentException e) {
                throw fault.apply(entry.line(), String.valueOf(e.getMessage()));
            }
            kept.add(new NumberedDemand(demand, entry.order(), entry.line()));
        }
    }

    int count() {
        return count;
    }

    /** Returns how many demands ended where they began. */
    int idle() {
        return idle;
    }

    double totalVolume() {
        return totalVolume;
    }
}
