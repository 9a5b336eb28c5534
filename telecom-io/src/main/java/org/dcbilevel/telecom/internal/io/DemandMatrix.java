package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/**
 * An origin-destination matrix as the list of demands that it stands for. Origins head its rows and destinations its
 * columns, unless the corner says the opposite. Each entry of the list keeps the number of its row.
 */
final class DemandMatrix implements Table {
    private static final Pattern ZERO = Pattern.compile("0([.,]0+)?");

    private final Table source;
    private final TableRow header;

    /** The position of the column that names the rows. */
    private final int first;

    private final Predicate<TableCell> isNode;

    private DemandMatrix(Table source, TableRow header, int first, Predicate<TableCell> isNode) {
        this.source = source;
        this.header = header;
        this.first = first;
        this.isNode = isNode;
    }

    /**
     * Finds a row that names mostly nodes, above the first row that begins with one. A node in its corner would make it a row
     * of a list.
     *
     * @throws InputException if there is none, but an origin stands before numbers alone
     */
    static Optional<DemandMatrix> find(Table file, Predicate<TableCell> isNode) {
        List<List<TableRow>> readings = Header.topRows(file);
        for (int reading = 0; reading < readings.size(); reading++) {
            List<TableRow> rows = readings.get(reading);
            for (int r = 0; r + 1 < rows.size(); r++) {
                TableRow top = rows.get(r);
                TableRow next = rows.get(r + 1);
                int first = IntStream.range(0, next.cells().size())
                        .filter(i -> next.cell(i).isOwn())
                        .findFirst()
                        .orElse(0);
                List<TableCell> headings = top.cells().stream()
                        .skip(first + 1L)
                        .filter(TableCell::isOwn)
                        .toList();
                if (isNode.test(top.cell(first)) && top.cell(first + 1).isOwn()) {
                    break;
                }
                long nodes = headings.stream().filter(isNode).count();
                // Two destinations show a matrix even if its first origin is misspelt.
                if (!top.cell(first).isNumber()
                        && (nodes >= 2 || isNode.test(next.cell(first)))
                        && 2 * nodes >= Math.max(1, headings.size())) {
                    return Optional.of(new DemandMatrix(file.readings().get(reading), top, first, isNode));
                }
                List<TableCell> values = next.cells().stream()
                        .skip(first + 1L)
                        .filter(TableCell::isOwn)
                        .toList();
                if (isNode.test(next.cell(first))
                        && values.size() >= 2
                        && values.stream().allMatch(cell -> cell.isNumber() && !isNode.test(cell))
                        && headings.stream().noneMatch(cell -> Column.VOLUME.isCalled(cell.text()))) {
                    throw file.fault(
                            top.number(),
                            "a list needs the columns from, to and volume, and a matrix needs its destinations in this row, spelt as in the arcs");
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public Path name() {
        return source.name();
    }

    @Override
    public Optional<Character> separator() {
        return source.separator();
    }

    @Override
    public Iterator<TableRow> iterator() {
        return rows().iterator();
    }

    @Override
    public Stream<TableRow> rows() {
        List<Column> ends = isTransposed() ? List.of(Column.TO, Column.FROM) : List.of(Column.FROM, Column.TO);
        TableRow headings = new TableRow(
                header.number(),
                Stream.of(ends.get(0), ends.get(1), Column.VOLUME)
                        .map(column -> TableCell.of(column.heading()))
                        .toList());
        int[] columns = columns().toArray();
        return Stream.concat(
                Stream.of(headings),
                body().flatMap(row -> IntStream.of(columns)
                        .filter(i -> !isNothing(row.cell(i)))
                        .mapToObj(i ->
                                new TableRow(row.number(), List.of(row.cell(first), header.cell(i), row.cell(i))))));
    }

    /** Refuses what the list would not show: a node that heads two rows or columns, and a number without a heading. */
    void check(Function<TableCell, String> nodes, Consumer<String> warnings) {
        FaultList faults = new FaultList();
        Set<String> columns = new HashSet<>();
        columns()
                .mapToObj(header::cell)
                .filter(isNode)
                .filter(cell -> !columns.add(nodes.apply(cell)))
                .forEach(cell ->
                        faults.add(fault(header.number(), "two columns are headed " + Words.quote(cell.text()))));
        Set<String> rows = new HashSet<>();
        body().forEach(row -> {
            if (isNode.test(row.cell(first)) && !rows.add(nodes.apply(row.cell(first)))) {
                faults.add(fault(
                        row.number(),
                        "an earlier row is headed "
                                + Words.quote(row.cell(first).text()) + " too"));
            }
            IntStream.range(first + 1, row.cells().size())
                    .filter(i -> row.cell(i).isNumber()
                            && (!header.cell(i).isOwn() || row.cell(first).isEmpty()))
                    .findFirst()
                    .ifPresent(i -> faults.add(fault(
                            row.number(),
                            "the cell " + Words.quote(row.cell(i).text()) + " in column " + (i + 1)
                                    + " has no heading")));
        });
        faults.check(name());
        if (header.cells().stream().skip(first + 1L).anyMatch(this::isTotal)
                || below().anyMatch(row -> isTotal(row.cell(first)))) {
            warnings.accept(name() + ": the totals of the matrix are left out");
        }
    }

    private Stream<TableRow> below() {
        return source.rows()
                .filter(row -> row.number() > header.number() && !row.cells().equals(header.cells()));
    }

    private Stream<TableRow> body() {
        return below().filter(row -> !isTotal(row.cell(first)));
    }

    private IntStream columns() {
        return IntStream.range(first + 1, header.cells().size())
                .filter(i -> header.cell(i).isOwn() && !isTotal(header.cell(i)))
                // A column of notes has neither a node above it nor a number in it.
                .filter(i -> isNode.test(header.cell(i))
                        || body().anyMatch(row -> row.cell(i).isNumber()));
    }

    private boolean isTotal(TableCell cell) {
        return (Sheet.isTotal(cell.text()) || cell.text().equals("All")) && !isNode.test(cell);
    }

    private static boolean isNothing(TableCell cell) {
        return cell.kind() == TableCell.Kind.NUMBER
                ? cell.value() == 0
                : cell.kind() == TableCell.Kind.TEXT
                        && (Numbers.isMissing(cell.text())
                                || ZERO.matcher(cell.text()).matches());
    }

    /** A corner such as "to / from" names the rows first. One that says only "to" may mean either. */
    private boolean isTransposed() {
        String corner = header.cell(first).text();
        List<Column> named = Stream.of(corner.split("\\P{L}+", -1))
                .flatMap(word -> Stream.of(Column.FROM, Column.TO)
                        .filter(end -> end.isCalled(word) || end.isCalled(word.replaceFirst("s$", ""))))
                .distinct()
                .toList();
        if (named.equals(List.of(Column.TO))) {
            throw fault(
                    header.number(),
                    "the corner " + Words.quote(corner)
                            + " does not tell whether the rows or the columns are the destinations; write \"from\" if the rows are the origins, or \"to / from\"");
        }
        return named.equals(List.of(Column.TO, Column.FROM));
    }
}
