package org.dcbilevel.telecom.internal.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;

/**
 * The names of a sheet's columns. Finding them also settles the separator.
 *
 * @param table the table as that separator splits it
 * @param row the row that names the columns
 * @param lastRow the number of the last row before the data, which is the next one if that holds units or subheadings
 * @param headings a heading for each column, which may be empty
 * @param matches the positions of the known columns
 */
record Header(Table table, TableRow row, int lastRow, List<String> headings, Map<Column, List<Integer>> matches) {
    private static final int MAX_TITLE_ROWS = 100;
    private static final int LONGEST_HEADING = 200;
    private static final Pattern RATE = Pattern.compile("(?i).*(%|percent|(/|\\bper)\\h*(km|mi|miles?)\\b).*");
    private static final Pattern SCALE = Pattern.compile(
            "(?i)\\b(cents?|ct|pence|thousands?|millions?|mio|tsd|0{3}s?|1,?0{3}s?|[km](\\p{Sc}|eur|usd))(?!\\w)");
    private static final List<Column> KEYS = List.of(Column.FROM, Column.TO, Column.NAME, Column.SCENARIO, Column.ARC);
    private static final TableRow NO_ROW = new TableRow(0, List.of());

    /** Returns the first row that names all required columns, or refuses the file with the nearest miss. */
    static Header find(Table file, List<Column> required, List<Column> known) {
        List<Header> candidates = new ArrayList<>();
        List<InputException> failures = new ArrayList<>();
        for (Table table : file.readings()) {
            try {
                bestRow(table, required, known).ifPresent(candidates::add);
            } catch (InputException e) {
                // Quotation marks look misplaced under the wrong separator.
                failures.add(e);
            }
        }
        if (failures.size() == file.readings().size()) {
            throw failures.get(0);
        }
        if (candidates.isEmpty() && failures.isEmpty() && !file.iterator().hasNext()) {
            throw new InputException(
                    file.name(), file.separator().isPresent() ? "the file is empty" : "the sheet is empty");
        }
        // In a single column a comma is part of a number, so the last separator wins a tie.
        Collections.reverse(candidates);
        Header found = candidates.stream()
                .min(Comparator.comparingInt(
                                (Header header) -> header.missing(required).size())
                        .thenComparingInt(header -> -header.matches.size())
                        .thenComparingInt(header -> -header.headings.size()))
                .orElseThrow(() -> new InputException(
                        file.name(),
                        "there is no header: a row must name the columns "
                                + required.stream().map(Column::heading).collect(Collectors.joining(", "))
                                + file.separator()
                                        .map(unused -> ", between commas, semicolons or tabs")
                                        .orElse("")))
                .joinedWithNeighbours(known);
        found.check(required);
        return found;
    }

    /** Returns the rows among which a header may stand, for each reading of a file, as far as it can be read. */
    static List<List<TableRow>> topRows(Table file) {
        List<List<TableRow>> readings = new ArrayList<>();
        for (Table table : file.readings()) {
            List<TableRow> rows = new ArrayList<>();
            // Quotation marks look misplaced under the wrong separator.
            new FaultList().passes(() -> table.rows().limit(MAX_TITLE_ROWS + 2L).forEach(rows::add));
            readings.add(rows);
        }
        return readings;
    }

    private static Optional<Header> bestRow(Table table, List<Column> required, List<Column> known) {
        Header best = null;
        Iterator<TableRow> rows = table.iterator();
        for (int seen = 0; seen <= MAX_TITLE_ROWS && rows.hasNext(); seen++) {
            TableRow row = rows.next();
            List<String> headings = IntStream.range(0, row.cells().size())
                    .mapToObj(i -> continuesLeft(row, i) ? "" : row.cell(i).text())
                    .toList();
            Header header = new Header(table, row, row.number(), headings, match(headings, known));
            if (header.missing(required).isEmpty()
                    && headings.stream().filter(c -> !c.isEmpty()).count() > 1) {
                return Optional.of(header);
            }
            // A lone "Tariffs" may be a title, so the search goes on for a fuller row.
            if (!header.matches.isEmpty() && (best == null || header.matches.size() >= best.matches.size())) {
                best = header;
            }
        }
        return Optional.ofNullable(best);
    }

    private static boolean continuesLeft(TableRow row, int index) {
        return row.cell(index).merged()
                && row.cell(index).text().equals(row.cell(index - 1).text());
    }

    /** A header may take two rows, as "tariff" does over "min" and "max". The second may also give units. */
    private Header joinedWithNeighbours(List<Column> known) {
        TableRow above = NO_ROW;
        TableRow below = NO_ROW;
        for (TableRow other : table) {
            if (other.number() > lastRow) {
                below = other.number() == lastRow + 1 && isPartOfHeader(other) ? other : NO_ROW;
                break;
            }
            above = other.number() == lastRow - 1 ? other : above;
        }
        List<String> joined = new ArrayList<>();
        for (int i = 0; i < Math.max(headings.size(), below.cells().size()); i++) {
            String own = i < headings.size() ? headings.get(i) : "";
            String sub = below.cell(i).isOwn() ? below.cell(i).text() : "";
            String group = sub.isEmpty() ? spanning(above, row, i) : spanning(row, below, i);
            String last = sub.isEmpty() ? own : sub;
            Optional<String> named = Stream.of(group + " " + last, last + " " + group)
                    .filter(name -> !group.isEmpty() && !last.isEmpty() && isKnown(name, known))
                    .findFirst();
            boolean spans = own.isEmpty()
                    || (below.cell(i + 1).isOwn() && !row.cell(i + 1).isOwn());
            if (named.isPresent() || sub.isEmpty()) {
                joined.add(named.orElse(own));
            } else if (isKnown(own, known)) {
                joined.add(own + " (" + sub.replaceAll("[()\\[\\]]", "") + ")");
            } else {
                joined.add(
                        isKnown(sub, known)
                                ? sub
                                : spans || Meaning.of(sub).isPresent() ? (group + " " + sub).strip() : own);
            }
        }
        return new Header(table, row, Math.max(lastRow, below.number()), joined, match(joined, known));
    }

    private boolean isPartOfHeader(TableRow next) {
        List<Integer> keys =
                KEYS.stream().map(this::indexOf).filter(index -> index >= 0).toList();
        return !keys.isEmpty()
                && keys.stream().noneMatch(index -> next.cell(index).isOwn())
                && next.ownCells().allMatch(cell -> cell.kind() == TableCell.Kind.TEXT && !cell.isNumber());
    }

    /** Returns the text over a cell. CSV keeps that of a merged range in its first column only; a title starts in the first. */
    private static String spanning(TableRow upper, TableRow lower, int index) {
        int start = index;
        while (upper.cell(start).isEmpty() && start > 1 && lower.cell(start - 1).isOwn()) {
            start--;
        }
        return upper.cell(start).text();
    }

    private static boolean isKnown(String heading, List<Column> known) {
        return known.stream().anyMatch(column -> column.isCalled(withoutUnit(heading)));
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
                (column, cell) -> Words.fold(withoutUnit(cell)).equals(Words.fold(column.name())),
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

    static String withoutUnit(String heading) {
        return heading.length() > LONGEST_HEADING ? heading : heading.replaceFirst("(\\h*[(\\[][^)\\]]*[)\\]])+$", "");
    }

    private List<Column> missing(List<Column> columns) {
        return columns.stream().filter(column -> !matches.containsKey(column)).toList();
    }

    private void check(List<Column> required) {
        matches.forEach((column, indices) -> {
            if (indices.size() > 1) {
                throw fault("columns " + (indices.get(0) + 1) + " and " + (indices.get(1) + 1) + " both give \""
                        + column.heading() + "\"; rename one");
            }
        });
        for (Column column : missing(required)) {
            throw fault(unknownHeadings()
                    .flatMap(heading -> misspelling(heading, List.of(column)).stream())
                    .findFirst()
                    .orElse("the header has no column \"" + column.heading() + "\""));
        }
        checkUnits(List.of(
                Column.COST,
                Column.OWN_COST,
                Column.TARIFF_MIN,
                Column.TARIFF_MAX,
                Column.MAX_PRICE,
                Column.CHOKE_PRICE,
                Column.CONGESTION_COST));
        checkUnits(List.of(Column.CAPACITY, Column.SHARED_CAPACITY));
        // Sorting a sheet whole moves its header down among the entries.
        table.rows()
                .takeWhile(other -> other.number() < row.number())
                .filter(other -> required.stream().anyMatch(Column::isNumeric)
                        && required.size() > 1
                        && required.stream()
                                .allMatch(column -> column.isNumeric()
                                        ? other.cell(indexOf(column)).isNumber()
                                        : other.cell(indexOf(column)).isOwn()))
                .findFirst()
                .ifPresent(entry -> {
                    throw table.fault(
                            entry.number(),
                            "this row looks like an entry, but stands above the header in row " + row.number());
                });
    }

    /** Returns what to say of a heading that seems to be a misspelling of one of the columns that the sheet lacks. */
    Optional<String> misspelling(String heading, List<Column> columns) {
        return Words.meant(
                        withoutUnit(heading),
                        missing(columns).stream().map(Column::heading).toList())
                .map(meant -> "unknown column " + Words.quote(heading) + "; did you mean \"" + meant + "\"?");
    }

    /** Units are not converted, so columns that are added up or compared must not state different scales. */
    private void checkUnits(List<Column> columns) {
        Map<String, String> byScale = new LinkedHashMap<>();
        for (Column column : columns) {
            String heading = indexOf(column) < 0 ? "" : headings.get(indexOf(column));
            String unit = heading.substring(withoutUnit(heading).length());
            if (RATE.matcher(unit).matches()) {
                throw fault(Words.quote(heading) + " is a rate or a share, but the column must hold the whole amount");
            }
            if (!unit.isEmpty()) {
                byScale.put(
                        SCALE.matcher(unit)
                                .results()
                                .map(scale -> Words.fold(scale.group()))
                                .findFirst()
                                .orElse(""),
                        heading);
            }
        }
        if (byScale.size() > 1) {
            throw fault(byScale.values().stream().map(Words::quote).collect(Collectors.joining(" and "))
                    + " are in different units; convert them to one");
        }
    }

    InputException fault(String cause) {
        return table.fault(row.number(), cause);
    }

    /** Returns the position of a column, or -1. */
    int indexOf(Column column) {
        List<Integer> indices = matches.get(column);
        return indices == null ? -1 : indices.get(0);
    }

    /** Returns the positions of the headings that name no known column. */
    List<Integer> unknownPositions() {
        Set<Integer> used = matches.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        return IntStream.range(0, headings.size())
                .filter(i -> !used.contains(i) && !headings.get(i).isEmpty())
                .boxed()
                .toList();
    }

    private Stream<String> unknownHeadings() {
        return unknownPositions().stream().map(headings::get);
    }
}
