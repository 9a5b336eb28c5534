package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.List;

/** Names of variables and rows, as a message lists them. */
public final class ModelNames {
    private static final int MAX_LISTED = 8;

    private ModelNames() {}

    /** Returns the first few names in quotes, and how many more there are. */
    public static String list(List<String> names) {
        List<String> parts = new ArrayList<>(
                names.stream().limit(MAX_LISTED).map(name -> "'" + name + "'").toList());
        if (names.size() > MAX_LISTED) {
            parts.add(names.size() - MAX_LISTED + " more");
        }
        String last = parts.remove(parts.size() - 1);
        return parts.isEmpty() ? last : String.join(", ", parts) + " and " + last;
    }

    /** Returns a list of names after a noun, which is put in the plural if there are several. */
    public static String list(String noun, List<String> names) {
        return noun + (names.size() == 1 ? " " : "s ") + list(names);
    }
}
