package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.Locale;

/** The columns of the sheets of arcs, demands and tariffs, with the other headings that each is known by. */
public enum Column {
    ARC(false, ""),
    FROM(false, "fromnode source src origin orig tail"),
    TO(false, "tonode target destination dest dst head"),
    OWNED(false, ""),
    COST(true, "unitcost"),
    CAPACITY(true, ""),
    SHARED_CAPACITY(true, "capacityshared"),
    TARIFF_MIN(true, "mintariff minimumtariff tariffminimum"),
    TARIFF_MAX(true, "maxtariff maximumtariff tariffmaximum"),
    VOLUME(true, ""),
    MAX_PRICE(true, "pricemax maximumprice"),
    TARIFF(true, "tariffs");

    private final boolean numeric;
    private final String aliases;

    Column(boolean numeric, String aliases) {
        this.numeric = numeric;
        this.aliases = aliases;
    }

    /** Returns the heading that the documentation gives. */
    public String heading() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isNumeric() {
        return numeric;
    }

    boolean hasAlias(String folded) {
        return !folded.isEmpty() && List.of(aliases.split(" ")).contains(folded);
    }
}
