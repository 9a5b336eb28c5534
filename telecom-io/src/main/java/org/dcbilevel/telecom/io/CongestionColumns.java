package org.dcbilevel.telecom.io;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Congestion;
import org.dcbilevel.telecom.internal.io.Column;
import org.dcbilevel.telecom.internal.io.Sheet;

/** An arc's congestion as three cells of a row. */
final class CongestionColumns {
    static final List<Column> ALL = List.of(Column.CONGESTION_COST, Column.CONGESTION_VOLUME, Column.CONGESTION_POWER);

    /** Headings that would otherwise be labels, and leave the power at its default. */
    private static final Set<String> POWERS = Set.of("power", "exponent", "beta");

    private CongestionColumns() {}

    /** Reads the current row. A cost of 0 needs no volume, but a volume or a power needs a cost. */
    static Optional<Congestion> read(Sheet sheet) {
        if (ALL.stream().allMatch(sheet::isBlank)) {
            return Optional.empty();
        }
        if (sheet.isBlank(Column.CONGESTION_COST)) {
            throw new IllegalArgumentException(
                    "the arc has a congestion volume or power, but no congestion_cost; write 0 if it does not slow down");
        }
        double cost = sheet.number(Column.CONGESTION_COST);
        if (cost == 0) {
            return Optional.empty();
        }
        if (sheet.isBlank(Column.CONGESTION_VOLUME)) {
            throw new IllegalArgumentException(
                    "the arc has a congestion_cost, but no congestion_volume, the traffic at which that is its delay");
        }
        for (String heading : sheet.has(Column.CONGESTION_POWER) ? Set.<String>of() : sheet.labelHeadings()) {
            if (POWERS.contains(Words.fold(heading)) && !sheet.isRemark(heading)) {
                throw new IllegalArgumentException("the column " + Words.quote(heading)
                        + " suggests the congestion_power; rename it to that, or begin it with \"label:\"");
            }
        }
        return Optional.of(new Congestion(
                cost,
                sheet.number(Column.CONGESTION_VOLUME),
                sheet.isBlank(Column.CONGESTION_POWER)
                        ? Congestion.USUAL_POWER
                        : sheet.number(Column.CONGESTION_POWER)));
    }

    static Stream<?> cells(Arc arc) {
        return arc.congestion()
                .<Stream<?>>map(delay -> Stream.of(delay.cost(), delay.volume(), delay.power()))
                .orElse(Stream.of("", "", ""));
    }
}
