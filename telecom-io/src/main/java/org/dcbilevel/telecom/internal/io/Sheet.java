package org.dcbilevel.telecom.internal.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/** A cursor over the entries below a table's header, whose cells it gives by column. */
public final class Sheet {
    private static final int MAX_LISTED = 10;

    /** The faults, counting each repetition, at which the reading ends. */
    private static final int MOST_FAULTS = 1_000;

    private static final String TOTAL =
            "(grand |sub-?|sous-)?totals?|sum|summe|(gesamt|teil|zwischen)?(ergebnis|summe)|gesamt"
                    + "|total g[e\u00e9]n[e\u00e9]ral|totale( complessivo)?|(eind)?totaal|(grand )?(count|average|result)";
    private static final Pattern TOTALS = Pattern.compile("(?isu)(.+\\h)?(" + TOTAL + "):?|(" + TOTAL + "):?\\h.+");

    private final Header header;
    private final List<Column> known;
    private final LabelColumns others;
    private final NumberReader numbers;
    private final Consumer<String> warnings;
    private TableRow row;
    private int remarks;
    private int firstWideRow;
    private boolean hasFittingRow;

    private Sheet(Header header, List<Column> known, Predicate<String> used, Consumer<String> warnings) {
        this.header = header;
        this.known = known;
        this.warnings = warnings;
        others = new LabelColumns(header, known, used);
        List<Integer> numeric = Stream.concat(
                        known.stream().filter(Column::isNumeric).map(header::indexOf), others.used().stream())
                .toList();
        numbers = new NumberReader(
                () -> header.table()
                        .rows()
                        .filter(entry -> entry.number() > header.lastRow())
                        .flatMap(entry -> numeric.stream().map(entry::cell))
                        .filter(cell -> cell.kind() == TableCell.Kind.TEXT)
                        .map(TableCell::text),
                header.table().separator().equals(Optional.of(',')));
        row = header.row();
    }

    /**
     * Finds the header of a table.
     *
     * @param used tells the other headings that the caller gives a meaning, which are therefore not refused
     */
    public static Sheet open(
            Table table,
            List<Column> required,
            List<Column> optional,
            Predicate<String> used,
            Consumer<String> warnings) {
        List<Column> known = Stream.concat(required.stream(), optional.stream()).toList();
        return new Sheet(Header.find(table, required, known), known, used, warnings);
    }

    /** Tells whether a row near the top of a table names a column. */
    public static boolean mentions(Table table, Column column) {
        return Header.topRows(table).stream()
                .flatMap(List::stream)
                .flatMap(row -> row.texts().stream())
                .anyMatch(text -> column.isCalled(Header.withoutUnit(text)));
    }

    /** Reads a table without a header as a single column. */
    public static Sheet ofColumn(Table table, Column column, Consumer<String> warnings) {
        Header header =
                new Header(table, new TableRow(0, List.of()), 0, List.of(column.heading()), Map.of(column, List.of(0)));
        return new Sheet(header, List.of(column), heading -> false, warnings);
    }

    /** Returns the names of the labels' columns. */
    public Set<String> labelHeadings() {
        return others.positions().keySet();
    }

    /** Returns the filled cells of the row under the headings that name no known column. */
    public Map<String, String> labels() {
        Map<String, String> labels = new LinkedHashMap<>();
        others.positions().forEach((heading, index) -> {
            if (!row.cell(index).isEmpty()) {
                labels.put(heading, row.cell(index).text());
            }
        });
        return labels;
    }

    /** The same, with the numbers of some columns as plain ones: only this sheet can tell what 1.200 means in it. */
    public Map<String, String> labels(Predicate<String> numeric) {
        Map<String, String> labels = labels();
        labels.replaceAll((heading, text) -> {
            if (!numeric.test(heading) || !label(heading).isNumber()) {
                return text;
            }
            double value = number(heading);
            return Numbers.parse(text).equals(OptionalDouble.of(value)) ? text : Numbers.format(value);
        });
        return labels;
    }

    /** Returns the cell of one of the {@link #labelHeadings}. */
    public TableCell label(String heading) {
        return row.cell(others.positions().getOrDefault(heading, -1));
    }

    /** Tells whether one of the {@link #labelHeadings} says that its column is for people only, as "note" does. */
    public boolean isRemark(String heading) {
        return others.isRemark(Objects.requireNonNull(others.positions().get(heading)));
    }

    /**
     * Runs an action on each entry. An {@link IllegalArgumentException} becomes a fault of that row, and all faults are
     * thrown together at the end.
     *
     * @param checks look for more faults in a row that has one. Its numbers are checked anyway
     */
    public void forEachRow(Runnable action, Runnable... checks) {
        Map<String, List<Integer>> rowsByCause = new LinkedHashMap<>();
        List<InputException> fatal = new ArrayList<>();
        try {
            readRows(action, checks, rowsByCause);
        } catch (InputException e) {
            fatal.add(e);
        }
        FaultList faults = new FaultList();
        rowsByCause.forEach((cause, rows) -> faults.add(header.table().fault(rows.get(0), cause + others(rows))));
        fatal.forEach(faults::add);
        faults.check(header.table().name());
    }

    private static String others(List<Integer> rows) {
        return rows.size() == 1
                ? ""
                : " (also in row" + (rows.size() > 2 ? "s " : " ")
                        + rows.stream()
                                .skip(1)
                                .limit(MAX_LISTED)
                                .map(String::valueOf)
                                .collect(Collectors.joining(", "))
                        + (rows.size() > MAX_LISTED + 1 ? " and more)" : ")");
    }

    private void readRows(Runnable action, Runnable[] checks, Map<String, List<Integer>> rowsByCause) {
        int faulty = 0;
        for (TableRow next : header.table()) {
            row = next;
            if (row.number() <= header.lastRow()
                    || row.cells().equals(header.row().cells())
                    || isBesideTable()) {
                continue;
            }
            for (String cause : readRow(action, checks)) {
                List<Integer> rows = rowsByCause.computeIfAbsent(cause, any -> new ArrayList<>());
                if (rows.isEmpty() || rows.get(rows.size() - 1) != row.number()) {
                    rows.add(row.number());
                }
                faulty++;
            }
            if (faulty > MOST_FAULTS || FaultList.areTooMany(rowsByCause.size())) {
                return;
            }
        }
    }

    /** Returns the causes of the row's faults. The cells of a row that has lost its shape say nothing. */
    private List<String> readRow(Runnable action, Runnable[] checks) {
        boolean shaped = false;
        try {
            if (!isNoEntry()) {
                checkText();
                shaped = true;
                others.check(row);
                action.run();
            } else if (remarks++ < MAX_LISTED) {
                warn("this row is a total or a remark, and is left out");
            }
            return List.of();
        } catch (IllegalArgumentException e) {
            Stream<Runnable> numeric = known.stream().filter(Column::isNumeric).map(column -> () -> limit(column));
            Stream<Runnable> more = shaped ? Stream.concat(Stream.of(checks), numeric) : Stream.empty();
            return Stream.concat(
                            Stream.of(String.valueOf(e.getMessage())), more.flatMap(check -> causeOf(check).stream()))
                    .toList();
        }
    }

    private static Optional<String> causeOf(Runnable check) {
        try {
            check.run();
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private boolean isBesideTable() {
        return IntStream.range(0, row.cells().size())
                        .noneMatch(i -> others.isHeaded(i) && row.cell(i).isOwn())
                && !isComment(row.cell(0).text());
    }

    /** Tells whether the row is a comment, a title across the table or a total. One with both ends is an entry. */
    private boolean isNoEntry() {
        if (has(Column.NAME) || has(Column.SCENARIO)) {
            return row.ownCells().count() == 1 && isComment(row.cell(0).text());
        }
        TableCell from = row.cell(header.indexOf(Column.FROM));
        TableCell to = row.cell(header.indexOf(Column.TO));
        if (!from.isEmpty() && !to.isEmpty() && !(to.merged() && to.text().equals(from.text()))) {
            return false;
        }
        List<TableCell> texts = row.ownCells()
                .filter(cell -> cell.kind() == TableCell.Kind.TEXT && !cell.isNumber())
                .toList();
        String first = row.ownCells().findFirst().orElseThrow().text();
        return isComment(first)
                || (to.merged() && row.ownCells().count() == 1 && texts.size() == 1)
                || (texts.size() == 1
                        && TOTALS.matcher(texts.get(0).text()).matches()
                        && (has(Column.FROM) || texts.get(0).text().matches("(?iu)(" + TOTAL + "):?")));
    }

    static boolean isTotal(String cell) {
        return TOTALS.matcher(cell).matches();
    }

    private static boolean isComment(String cell) {
        return cell.equals("#") || cell.startsWith("# ") || cell.startsWith("```");
    }

    /** A separator in an unquoted cell shifts all later cells, which shows only in the length of the row. */
    private void checkText() {
        Optional<Character> separator = header.table().separator();
        if (separator.isEmpty()) {
            return;
        }
        if (isComment(row.cell(0).text()) && !row.cell(0).text().equals("#")) {
            throw new IllegalArgumentException("this entry begins like a comment; delete the row, or the \"#\"");
        }
        String advice = "; put quotation marks around a cell that holds the separator";
        int width = header.headings().size();
        for (int i = width; i < row.cells().size(); i++) {
            if (!row.cell(i).isEmpty()) {
                throw new IllegalArgumentException(
                        "the cell " + Words.quote(row.cell(i).text()) + " has no heading" + advice);
            }
        }
        if (row.cells().size() <= width) {
            hasFittingRow = true;
        } else if (firstWideRow == 0 && separator.get() == ',') {
            firstWideRow = row.number();
        }
        if (hasFittingRow && firstWideRow > 0) {
            throw header.table().fault(firstWideRow, "this row has more cells than the header and other rows" + advice);
        }
    }

    /** Tells whether the header names a column. */
    public boolean has(Column column) {
        return header.indexOf(column) >= 0;
    }

    private TableCell cell(Column column) {
        return row.cell(header.indexOf(column)).sound(column.heading());
    }

    /** Returns a cell's text, which is empty if there is no such column. */
    public String text(Column column) {
        return cell(column).text();
    }

    /** Returns the text of a cell that must be filled. */
    public String required(Column column) {
        return filled(column).text();
    }

    /** Returns a cell that must name a node. */
    public TableCell node(Column column) {
        return filled(column).undated(column.heading());
    }

    private TableCell filled(Column column) {
        TableCell cell = cell(column);
        if (cell.isEmpty()) {
            throw new IllegalArgumentException(column.heading() + " is empty");
        }
        return cell;
    }

    /** Tells whether a cell is empty, or holds one of the usual marks for a missing value. */
    public boolean isBlank(Column column) {
        return cell(column).kind() == TableCell.Kind.TEXT && Numbers.isMissing(text(column));
    }

    /** Returns a finite number. */
    public double number(Column column) {
        return number(filled(column), column.heading());
    }

    /** Returns the number under one of the {@link #labelHeadings}, which is 0 if the cell is blank. */
    public double number(String heading) {
        return Numbers.isMissing(label(heading).text()) ? 0 : number(label(heading), heading);
    }

    private double number(TableCell cell, String what) {
        return cell.undated(what).kind() == TableCell.Kind.NUMBER ? cell.value() : numbers.read(cell.text(), what);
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
        return "row " + row.number();
    }

    /** Hands over a warning about the current row. */
    public void warn(String cause) {
        warnings.accept(header.table().name() + ": " + place() + ": " + cause);
    }
}
