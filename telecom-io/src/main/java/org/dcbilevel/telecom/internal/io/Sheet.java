package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows below a sheet's header. */
public final class Sheet {
    private static final int MAX_LISTED = 10;
    private static final Set<String> TOTALS = Set.of("total", "totals", "grandtotal", "sum");

    /** The headings of a column of names, the likeliest first. */
    private static final List<String> NAMES = List.of("name", "link", "linkname", "customer", "client");

    private final Path file;
    private final Header header;
    private final CsvRows rows;
    private final SheetNumbers numbers;
    private final Consumer<String> warnings;
    private @Nullable Map<String, Integer> labelColumns;
    private int remarks;
    private int firstWideRow;
    private boolean hasFittingRow;

    private Sheet(TextFile text, Header header, Consumer<String> warnings) {

        file = text.path();
        this.header = header;
        this.warnings = warnings;
        rows = new CsvRows(text, header.separator());
        numbers = new SheetNumbers(text, header, warnings);
    }

    /** Finds the header of a sheet. */
    public static Sheet open(TextFile text, List<Column> required, List<Column> optional, Consumer<String> warnings) {
        if (text.opening().isEmpty()) {
            throw new InputException(text.path(), "the file is empty");
        }
        List<Column> known = Stream.concat(required.stream(), optional.stream()).toList();
        return new Sheet(text, Header.find(text, required, known), warnings);
    }

    /** Reads a file without a header as a single column, in which a comma is therefore part of a number. */
    public static Sheet ofColumn(TextFile text, Column column, Consumer<String> warnings) {
        return new Sheet(text, new Header('\t', 0, List.of(column.heading()), Map.of(column, List.of(0))), warnings);
    }

    /** Warns of the columns that are not read. */
    public void warnOfIgnoredColumns() {
        List<String> ignored = header.ignored();
        if (!ignored.isEmpty()) {
            String names = ignored.stream().limit(MAX_LISTED).map(Words::quote).collect(Collectors.joining(", "));
            warnings.accept(file + ": row " + header.row() + ": unknown columns are ignored: " + names);
        }
    }

    /** Says which columns are no part of the problem, so that a misnamed one is noticed. A column of names needs no word. */
    public void warnOfLabels(Predicate<String> used) {
        List<String> labels = header.ignored().stream()
                .filter(heading -> !used.test(heading) && !heading.equals(nameHeading()))
                .toList();
        if (!labels.isEmpty()) {
            String names = labels.stream().limit(MAX_LISTED).map(Words::quote).collect(Collectors.joining(", "));
            warnings.accept(file + ": row " + header.row()
                    + ": other columns are labels, which count only where an option names them: " + names);
        }
    }

    /** Tells whether a heading is that of a column of names. */
    public static boolean holdsNames(String heading) {
        return NAMES.contains(Words.fold(heading));
    }

    private String nameHeading() {
        return NAMES.stream()
                .flatMap(name -> header.ignored().stream()
                        .filter(heading -> Words.fold(heading).equals(name)))
                .findFirst()
                .orElse("");
    }

    /** Returns the filled cells of the row under the headings that name no known column. Of equal headings the later get a number. */
    public Map<String, String> labels() {
        if (labelColumns == null) {
            labelColumns = new LinkedHashMap<>();
            for (int index : header.ignoredPositions()) {
                String heading = header.cells().get(index).equals(nameHeading())
                        ? Network.NAME
                        : header.cells().get(index);
                labelColumns.put(labelColumns.containsKey(heading) ? heading + " " + (index + 1) : heading, index);
            }
        }
        Map<String, String> labels = new LinkedHashMap<>();
        labelColumns.forEach((heading, index) -> {
            if (!rows.cell(index).isEmpty()) {
                labels.put(heading, rows.cell(index));
            }
        });
        return labels;
    }

    /** Reads one of the row's {@link #labels} as a number, which is 0 if the cell is blank. */
    public double number(String heading, String cell) {
        return Numbers.isMissing(cell) ? 0 : numbers.read(cell, heading, rows.number());
    }

    /** Runs an action on each row of data. An {@link IllegalArgumentException} becomes a message with the row. */
    public void forEachRow(Runnable action) {
        while (rows.next()) {
            if (rows.number() <= header.row() || rows.cells().equals(header.cells())) {
                continue;
            }
            if (isRemark()) {
                if (remarks++ < MAX_LISTED) {
                    warn("this row is no entry, and is ignored");
                }
                continue;
            }
            try {
                checkWidth();
                action.run();
            } catch (IllegalArgumentException e) {
                throw rows.fault(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Tells whether the row is a comment, a total or units. One with both ends is an entry, whatever they are called. */
    private boolean isRemark() {
        String first = rows.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .findFirst()
                .orElse("");
        return !has(Column.NAME)
                && !has(Column.SCENARIO)
                && (text(Column.FROM).isEmpty() || text(Column.TO).isEmpty())
                && (isComment(first) || TOTALS.contains(Words.fold(first)) || isUnits());
    }

    /** A spreadsheet's errors, such as #REF!, begin like comments. */
    private static boolean isComment(String cell) {
        return cell.equals("#") || cell.startsWith("# ") || cell.startsWith("```");
    }

    private boolean isUnits() {
        return rows.number() == header.row() + 1
                && has(Column.FROM)
                && text(Column.FROM).isEmpty()
                && text(Column.TO).isEmpty()
                && rows.cells().stream().allMatch(cell -> Numbers.parse(cell).isEmpty());
    }

    /** A comma in an unquoted cell shifts all later cells, which shows only in the length of the row. */
    private void checkWidth() {
        String advice = "; put quotation marks around a cell that holds the separator";
        for (int i = header.cells().size(); i < rows.cells().size(); i++) {
            if (!rows.cell(i).isEmpty()) {
                throw new IllegalArgumentException(
                        "the cell " + Words.quote(rows.cell(i)) + " has no heading" + advice);
            }
        }
        if (rows.cells().size() <= header.cells().size()) {
            hasFittingRow = true;
        } else if (firstWideRow == 0 && header.separator() == ',') {
            firstWideRow = rows.number();
        }
        if (hasFittingRow && firstWideRow > 0) {
            throw new InputException(
                    file, "row " + firstWideRow, "this row has more cells than the header and other rows" + advice);
        }
    }

    /** Tells whether the header names a column. */
    public boolean has(Column column) {
        return header.indexOf(column) >= 0;
    }

    /** Returns a cell without surrounding space, which is empty if there is no such column. */
    public String text(Column column) {
        return has(column) ? rows.cell(header.indexOf(column)) : "";
    }

    /** Returns a cell that must be filled. */
    public String required(Column column) {
        if (text(column).isEmpty()) {
            throw new IllegalArgumentException(column.heading() + " is empty");
        }
        return text(column);
    }

    /** Tells whether a cell is empty, or holds one of the usual marks for a missing value. */
    public boolean isBlank(Column column) {
        return Numbers.isMissing(text(column));
    }

    /** Returns a finite number. */
    public double number(Column column) {
        return numbers.read(required(column), column.heading(), rows.number());
    }

    /** Returns a number, or infinity for a blank cell. */
    public double limit(Column column) {
        boolean unlimited = isBlank(column) || Numbers.isUnlimited(text(column));
        return unlimited ? Double.POSITIVE_INFINITY : number(column);
    }

    /** Returns a yes or a no. A blank cell is a no. */
    public boolean flag(Column column) {
        return !isBlank(column)
                && Words.yesOrNo(text(column))
                        .orElseThrow(() -> new IllegalArgumentException(
                                column.heading() + " must be yes or no, not " + Words.quote(text(column))));
    }

    /** Returns how messages call the current row. */
    public String place() {
        return "row " + rows.number();
    }

    /** Hands over a warning about the current row. */
    public void warn(String cause) {
        warnings.accept(file + ": row " + rows.number() + ": " + cause);
    }
}
