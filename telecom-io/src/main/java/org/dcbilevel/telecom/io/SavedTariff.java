package org.dcbilevel.telecom.io;

import java.util.List;
import java.util.OptionalInt;

/**
 * A tariff as a file gives it, with whatever the file says of its arc.
 *
 * @param place where it stands, as in "row 3"
 * @param arc the index that the arc had when the file was written
 * @param ends the names of its tail and head, or none
 * @param name the name of its link, or an empty text
 * @param value the tariff, or NaN if its cell is blank
 */
record SavedTariff(String place, OptionalInt arc, List<String> ends, String name, double value) {
    /** Tells whether only its place in the file says which arc it is for. */
    boolean isAnonymous() {
        return arc.isEmpty() && ends.isEmpty();
    }
}
