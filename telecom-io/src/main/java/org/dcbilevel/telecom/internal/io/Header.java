package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** The row that names a sheet's columns. Finding it also settles the separator. */
record Header(char separator, int row, List<String> cells, Map<Column, List<Integer>> matches) {
    private static final int MAX_TITLE_ROWS = 100;
    private static final int LONGEST_HEADING = 200;
    private static final Pattern UNIT = Pattern.compile("[(\\[][^)\\]]*[)\\]]$");

    /** Returns the first row that names all required columns, or refuses the file with the nearest miss. */
    static Header find(TextFile text, List<Column> required, List<Column> known) {
        List<Header> candidates = new ArrayList<>();
        List<InputException> failures = new ArrayList<>();
        for (int i = 0; i < CsvRows.SEPARATORS.length(); i++) {
            try {
                bestRow(text, CsvRows.SEPARATORS.charAt(i), required, known).ifPresent(candidates::add);
            } catch (InputException e) {
                // Quotation marks look misplaced under the wrong separator.
                failures.add(e);
            }
        }
        Optional<Header> best = candidates.stream()
                .min(Comparator.comparingInt(
                                (Header header) -> header.missing(required).size())
                        .thenComparingInt(header -> -header.matches.size())
                        .thenComparingInt(header -> -header.cells.size()));
        if (best.isEmpty()) {
            String names = required.stream().map(Column::heading).collect(Collectors.joining(", "));
            throw failures.size() == CsvRows.SEPARATORS.length()
                    ? failures.get(0)
                    : new InputException(
                            text.path(),
                            "there is no header: a row must name the columns " + names
                                    + ", between commas, semicolons or tabs");
        }
        Header found = best.get();
        found.check(text.path(), required, known);
        // In a single column a comma is part of a number.
        return found.cells.size() == 1 ? new Header('\t', found.row, found.cells, found.matches) : found;
    }

    private static Optional<Header> bestRow(TextFile text, char separator, List<Column> required, List<Column> known) {
        CsvRows rows = new CsvRows(text, separator);
        Header best = null;
        for (int seen = 0; seen <= MAX_TITLE_ROWS && rows.next(); seen++) {
            Header header = new Header(separator, rows.number(), List.copyOf(rows.cells()), match(rows.cells(), known));
            if (header.missing(required).isEmpty()
                    && header.cells.stream().filter(c -> !c.isEmpty()).count() > 1) {
                return Optional.of(header);
            }
            // A lone "Tariffs" may be a title, so the search goes on for a fuller row.
            if (!header.matches.isEmpty() && (best == null || header.matches.size() >= best.matches.size())) {
                best = header;
            }
        }
        return Optional.ofNullable(best);
    }

    /** Keeps the nearest headings of each column, so that "from" may stand beside a "source" of the data. */
    private static Map<Column, List<Integer>> match(List<String> cells, List<Column> known) {
        Map<Column, List<Integer>> matches = new EnumMap<>(Column.class);
        List<Integer> headings = IntStream.range(0, cells.size())
                .filter(i -> !cells.get(i).isEmpty() && cells.get(i).length() <= LONGEST_HEADING)
                .boxed()
                .toList();
        List<BiPredicate<Column, String>> nearestFirst = List.of(
                (column, cell) -> cell.equalsIgnoreCase(column.name()),
                (column, cell) -> Words.fold(cell).equals(Words.fold(column.name())),
                (column, cell) -> column.isCalled(cell) || column.isCalled(withoutUnit(cell)));
        for (BiPredicate<Column, String> names : nearestFirst) {
            for (Column column : known) {
                List<Integer> found = headings.stream()
                        .filter(i -> names.test(column, cells.get(i)))
                        .toList();
                if (!found.isEmpty()) {
                    matches.putIfAbsent(column, found);
                }
            }
        }
        return matches;
    }

    private static String withoutUnit(String heading) {
        return heading.length() > LONGEST_HEADING
                ? heading
                : UNIT.matcher(heading).replaceFirst("");
    }

    private List<Column> missing(List<Column> columns) {
        return columns.stream().filter(column -> !matches.containsKey(column)).toList();
    }

    private void check(Path file, List<Column> required, List<Column> known) {
        String place = "row " + row;
        matches.forEach((column, indices) -> {
            if (indices.size() > 1) {
                throw new InputException(
                        file,
                        place,
                        "columns " + (indices.get(0) + 1) + " and " + (indices.get(1) + 1) + " both give \""
                                + column.heading() + "\"; rename one");
            }
        });
        List<String> absent = missing(known).stream().map(Column::heading).toList();
        for (String heading : ignored()) {
            Words.meant(withoutUnit(heading), absent).ifPresent(meant -> {
                throw new InputException(
                        file, place, "unknown column " + Words.quote(heading) + "; did you mean \"" + meant + "\"?");
            });
        }
        for (Column column : missing(required)) {
            throw new InputException(file, place, "the header has no column \"" + column.heading() + "\"");
        }
    }

    /** Returns the position of a column, or -1. */
    int indexOf(Column column) {
        List<Integer> indices = matches.get(column);
        return indices == null ? -1 : indices.get(0);
    }

    /** Returns the headings that name no known column. */
    List<String> ignored() {
        return ignoredPositions().stream().map(cells::get).toList();
    }

    List<Integer> ignoredPositions() {
        Set<Integer> used = matches.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        return IntStream.range(0, cells.size())
                .filter(i -> !used.contains(i) && !cells.get(i).isEmpty())
                .boxed()
                .toList();
    }
}
