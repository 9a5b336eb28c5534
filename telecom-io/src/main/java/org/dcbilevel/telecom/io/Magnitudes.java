package org.dcbilevel.telecom.io;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.NumberRange;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Demand;
import org.dcbilevel.telecom.Network;

/** Warns of a network whose numbers lie too far apart. Money and volume are scaled apart, so each has its own range. */
final class Magnitudes {
    private Magnitudes() {}

    static void warn(Path file, Network network, Consumer<String> warnings) {
        NumberRange money = new NumberRange("the costs and prices");
        NumberRange volumes = new NumberRange("the volumes and capacities");
        for (int a = 0; a < network.arcs().size(); a++) {
            Arc arc = network.arcs().get(a);
            int number = a + 1;
            money.add(arc.cost(), () -> "the cost of arc " + number);
            arc.tariff().ifPresent(range -> {
                money.add(range.min(), () -> "the lowest tariff of arc " + number);
                money.add(range.max(), () -> "the highest tariff of arc " + number);
            });
            volumes.add(arc.capacity(), () -> "the capacity of arc " + number);
            volumes.add(arc.sharedCapacity(), () -> "the shared capacity of arc " + number);
        }
        for (int k = 0; k < network.demands().size(); k++) {
            Demand demand = network.demands().get(k);
            int number = k + 1;
            money.add(demand.maxPrice(), () -> "the maximum price of demand " + number);
            volumes.add(demand.volume(), () -> "the volume of demand " + number);
            demand.capacities().values().forEach(limit -> volumes.add(limit, () -> "a capacity of demand " + number));
        }
        Stream.concat(money.warning().stream(), volumes.warning().stream())
                .forEach(warning -> warnings.accept(file + ": " + warning));
    }
}
