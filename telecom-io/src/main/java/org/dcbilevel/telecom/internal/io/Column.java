package org.dcbilevel.telecom.internal.io;

import java.util.Locale;
import org.dcbilevel.core.internal.Words;

/** The columns of the sheets, with the other headings that each is known by. */
public enum Column {
    ARC(false, ""),
    FROM(false, "fromnode source src origin orig tail"),
    TO(false, "tonode target destination dest dst head"),
    OWNED(false, ""),
    COST(true, "unitcost"),
    CAPACITY(true, ""),
    SHARED_CAPACITY(true, "capacityshared"),
    TARIFF_MIN(true, "mintariff minimumtariff tariffminimum mintoll tollmin"),
    TARIFF_MAX(true, "maxtariff maximumtariff tariffmaximum maxtoll tollmax"),
    VOLUME(true, ""),
    MAX_PRICE(true, "pricemax maximumprice"),
    CHOKE_PRICE(true, ""),
    CONGESTION_COST(true, ""),
    CONGESTION_VOLUME(true, ""),
    CONGESTION_POWER(true, ""),
    TARIFF(true, "tariffs"),
    SAFE_TARIFF(true, "safetariffs"),
    TWO_WAY(false, "bothways bidirectional"),
    OWN_COST(true, ""),
    NAME(false, "price rule node"),
    MIN(true, "minimum"),
    MAX(true, "maximum"),
    X(true, "lon longitude"),
    Y(true, "lat latitude"),
    THROUGH(false, ""),
    SCENARIO(false, ""),
    CHANGE(false, ""),
    VALUE(true, "");

    private final boolean numeric;
    private final String heading = name().toLowerCase(Locale.ROOT);
    private final String spellings;

    Column(boolean numeric, String aliases) {
        this.numeric = numeric;
        spellings = " " + (Words.fold(name()) + " " + aliases).strip() + " ";
    }

    /** Returns the heading that the documentation gives. */
    public String heading() {
        return heading;
    }

    boolean isNumeric() {
        return numeric;
    }

    public boolean isCalled(String heading) {
        return spellings.contains(" " + Words.fold(heading) + " ");
    }
}
