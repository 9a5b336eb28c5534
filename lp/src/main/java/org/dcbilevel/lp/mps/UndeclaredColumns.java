package org.dcbilevel.lp.mps;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.Words;

/**
 * The columns that only BOUNDS names. Some programs write an unused column so, but a misspelt name looks the same and would
 * leave another column without its bound.
 */
final class UndeclaredColumns {
    /** The most names that are compared on either side. A file with more was written by a program. */
    private static final int COMPARED = 2000;

    private final Map<MpsColumn, Entry> entries = new LinkedHashMap<>();

    private record Entry(String type, int line) {}

    void add(MpsColumn column, String type, int line) {
        entries.put(column, new Entry(type, line));
    }

    /** Notes that the column has a quadratic term, which shows that it is meant. */
    void confirm(MpsColumn column) {
        entries.remove(column);
    }

    /** Refuses a name that is nearly that of a column without such a bound, unless the two differ only in their numbers. */
    void check(Collection<MpsColumn> all, MpsLines lines) {
        entries.entrySet().stream().limit(COMPARED).forEach(entry -> {
            String name = entry.getKey().name;
            List<String> lacking = all.stream()
                    .limit(COMPARED)
                    .filter(other -> !entries.containsKey(other)
                            && !other.has(entry.getValue().type()))
                    .map(other -> other.name)
                    .filter(other -> !withoutDigits(other).equals(withoutDigits(name)))
                    .toList();
            Optional<String> meant = Words.meant(name, lacking)
                    .or(() -> lacking.stream()
                            .filter(other -> name.length() == 1 && other.length() == 1)
                            .findFirst());
            String fault = "the column " + MpsLines.quote(name) + " is not declared in COLUMNS";
            if (meant.isPresent()) {
                throw new MpsFault(
                        entry.getValue().line(), fault + "; is " + MpsLines.quote(meant.get()) + " meant?", false);
            }
            lines.warn(entry.getValue().line(), fault + ", so it is in no row");
        });
    }

    private static String withoutDigits(String name) {
        return name.chars()
                .filter(c -> !Character.isDigit(c))
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
