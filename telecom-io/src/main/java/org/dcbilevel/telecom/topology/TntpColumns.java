package org.dcbilevel.telecom.topology;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The columns of a TNTP file of links: those that a comment names, or else the standard ones. */
record TntpColumns(List<String> names) {
    static final String FROM = "init_node";
    static final String TO = "term_node";
    /** The columns that every link has in the standard order. */
    static final List<String> NUMERIC = List.of("capacity", "length", "free_flow_time");

    private static final List<String> STANDARD =
            List.of(FROM, TO, "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type");
    private static final Map<String, String> SPELLINGS = Map.of(
            FROM,
            "(init|tail|from|start)([ _]?node)?",
            TO,
            "(term|head|to|end)([ _]?node)?",
            "free_flow_time",
            "free[ _-]?flow([ _]?time)?|fftt?|ftime",
            "speed",
            "speed[ _]?limit",
            "link_type",
            "(link[ _]?)?type");
    private static final int LONGEST_HEADER = 2000;

    /** Takes the last comment that reads as the header of a row. */
    static TntpColumns of(List<String> comments, String firstRow) {
        for (int i = comments.size() - 1; i >= 0; i--) {
            List<String> names = comments.get(i).length() > LONGEST_HEADER ? List.of() : names(comments.get(i));
            int width = cells(firstRow, names.size()).size();
            long known = names.stream().filter(STANDARD::contains).count();
            // Prose may mention columns too, so a header begins with the ends or has a name for each cell.
            if ((names.indexOf(FROM) == 0 && names.indexOf(TO) == 1 && known > 2)
                    || (names.size() == width && known >= 2)) {
                if (names.contains(FROM) && names.contains(TO)) {
                    return new TntpColumns(names);
                }
                if (width > 2 && !NUMERIC.contains(names.get(0)) && !NUMERIC.contains(names.get(1))) {
                    return new TntpColumns(
                            Stream.concat(Stream.of(FROM, TO), names.stream().skip(2))
                                    .toList());
                }
            }
        }
        return new TntpColumns(STANDARD);
    }

    private static List<String> names(String comment) {
        String header = comment.toLowerCase(Locale.ROOT)
                .replaceAll("[~;]|\\([^)]*\\)|\\[[^]]*]", " ")
                .strip();
        for (Map.Entry<String, String> spelling : SPELLINGS.entrySet()) {
            // Between tabs a name may have several words, of which one alone stands for nothing.
            String around = header.contains("\t") ? "(?<=^|\t|  ) ?(%s)(?= ?(\t|$|  ))" : "(?<!\\S)(%s)(?!\\S)";
            header = header.replaceAll(around.formatted(spelling.getValue()), spelling.getKey());
        }
        return List.of(header.split(header.contains("\t") ? "\\s*\t\\s*| {2,}" : "\\s+"));
    }

    /** Two tabs enclose an empty cell if the row is too short without it. */
    private static List<String> cells(String row, int expected) {
        String line = row.contains(";") ? row.substring(0, row.indexOf(';')) : row;
        String[] words = line.strip().split("\\s+");
        String[] tabbed = words.length < expected
                ? line.stripLeading().replaceFirst("\t *$", "").split("\t", -1)
                : words;
        return List.of(tabbed.length == expected ? tabbed : words);
    }

    Attributes read(String row) {
        List<String> cells = cells(row, names.size());
        if (cells.size() < Math.min(names.size(), 2 + NUMERIC.size())) {
            throw new IllegalArgumentException(
                    "a link needs its ends, capacity, length and free flow time on one line");
        }
        Attributes attributes = new Attributes();
        for (int i = 0; i < Math.min(cells.size(), names.size()); i++) {
            if (NUMERIC.contains(names.get(i))) {
                attributes.putNumber(names.get(i), cells.get(i).strip());
            } else {
                attributes.put(names.get(i), cells.get(i));
            }
        }
        return attributes;
    }
}
