package org.dcbilevel.telecom.internal.io;

import com.github.pjfanning.xlsx.SharedStringsImplementationType;
import com.github.pjfanning.xlsx.StreamingReader;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.apache.poi.openxml4j.util.ZipSecureFile;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.util.CellRangeAddress;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;

/** An open .xlsx file, whose sheets become tables. Only this class and {@link WorkbookCells} load Apache POI. */
public final class WorkbookReader implements AutoCloseable {
    private static final int MAX_LISTED = 10;

    private final Path file;
    private final Workbook book;
    private final WorkbookCells cells;
    private final Consumer<String> warnings;
    private final List<String> names = new ArrayList<>();

    private record SheetTable(Path name, List<TableRow> list) implements Table {
        @Override
        public Iterator<TableRow> iterator() {
            return list.iterator();
        }
    }

    private WorkbookReader(Path file, Workbook book, WorkbookScan scan, Consumer<String> warnings) {
        this.file = file;
        this.book = book;
        this.warnings = warnings;
        cells = new WorkbookCells(scan);
        IntStream.range(0, book.getNumberOfSheets())
                .mapToObj(book::getSheetName)
                .forEach(names::add);
    }

    /** Opens a workbook that is within the limits. */
    public static WorkbookReader open(Path file, Consumer<String> warnings) {
        double usualPacking = ZipSecureFile.getMinInflateRatio();
        try {
            // Unlike a zip file, this tells an absent file from a damaged one.
            Files.size(file);
            WorkbookScan scan = new WorkbookScan(file);
            // POI takes repeated styles, which pack very tightly, for an attack, but the scan has counted their bytes.
            // The setting is shared with the rest of the program, so it is put back below.
            ZipSecureFile.setMinInflateRatio(0);
            Workbook book = StreamingReader.builder()
                    .setIncludePhoneticRuns(false)
                    // The lighter table adds the phonetic guides to the names of a Strict workbook.
                    .setSharedStringsImplementationType(
                            scan.strict
                                    ? SharedStringsImplementationType.POI_DEFAULT
                                    : SharedStringsImplementationType.POI_READ_ONLY)
                    .setAvoidTempFiles(true)
                    .open(file.toFile());
            return new WorkbookReader(file, book, scan, warnings);
        } catch (FileSystemException e) {
            throw new InputException(file, e);
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw damaged(file, e);
        } finally {
            if (usualPacking > 0) {
                ZipSecureFile.setMinInflateRatio(usualPacking);
            }
        }
    }

    /** The library reports damage by whatever its parsers throw. */
    private static InputException damaged(Path file, Exception failure) {
        return failure instanceof InputException known
                ? known
                : new InputException(
                        file, "this is no readable .xlsx workbook; it may be damaged, encrypted or of another kind");
    }

    /** Returns the names of all sheets, hidden or not. */
    public List<String> names() {
        return names;
    }

    /** Tells whether a formula of the sheets read so far takes values from this sheet. */
    public boolean feedsFormulas(String sheet) {
        return cells.mentions(sheet);
    }

    /** Returns the one sheet that has one of these names, in any letter case. */
    public Optional<Table> sheet(String... wanted) {
        List<String> found = names.stream()
                .filter(name -> List.of(wanted).contains(Words.fold(name)))
                .toList();
        if (found.size() > 1) {
            throw new InputException(
                    file,
                    "the sheets " + shown(found.get(0)) + " and " + shown(found.get(1)) + " both hold the " + wanted[0]
                            + "; keep one");
        }
        return found.stream().findFirst().map(name -> read(name, Table.MAX_ROWS));
    }

    /** The same, or refuses the file. */
    public Table required(String... wanted) {
        return sheet(wanted)
                .orElseThrow(() -> new InputException(
                        file,
                        "no sheet is called \"" + wanted[0] + "\"; the sheets are "
                                + names.stream()
                                        .limit(MAX_LISTED)
                                        .map(this::shown)
                                        .collect(Collectors.joining(", "))));
    }

    private String shown(String name) {
        int index = names.indexOf(name);
        return Words.quote(name) + (book.isSheetHidden(index) || book.isSheetVeryHidden(index) ? " (hidden)" : "");
    }

    /** Returns at most so many filled rows of a sheet. */
    public Table read(String name, int mostRows) {
        Path shown = Path.of(file + ", sheet " + name.replaceAll("[^\\w ]", "?"));
        try {
            var sheet = book.getSheetAt(names.indexOf(name));
            SheetTable table = new SheetTable(shown, new ArrayList<>());
            int unsure = cells.unsureValues();
            long width = 0;
            for (Iterator<Row> rows = sheet.iterator(); rows.hasNext() && table.list.size() < mostRows; ) {
                TableRow row = convert(rows.next());
                width += row.cells().size();
                if (row.number() > Table.MAX_ROWS
                        || row.cells().size() > Table.MAX_COLUMNS
                        || width > 2L * WorkbookScan.MAX_CELLS) {
                    throw table.fault(
                            row.number(),
                            "a sheet may have at most " + Table.MAX_ROWS + " rows and " + Table.MAX_COLUMNS
                                    + " columns, and span " + 2 * WorkbookScan.MAX_CELLS + " cells");
                }
                if (!row.cells().isEmpty()) {
                    table.list.add(row);
                }
            }
            table.list.sort(Comparator.comparingInt(TableRow::number));
            if (mostRows == Table.MAX_ROWS) {
                merge(table, sheet.getMergedRegions());
                if (cells.unsureValues() > unsure) {
                    warnings.accept(shown
                            + ": formulas count by their saved values, though the workbook asks to be recalculated");
                }
            }
            return table;
        } catch (RuntimeException e) {
            throw damaged(file, e);
        }
    }

    private TableRow convert(Row row) {
        ArrayList<TableCell> converted = new ArrayList<>();
        for (Cell cell : row) {
            TableCell value = cells.convert(cell);
            if (!value.isEmpty()) {
                set(converted, Math.min(cell.getColumnIndex(), Table.MAX_COLUMNS), value);
            }
        }
        converted.trimToSize();
        return new TableRow(row.getRowNum() + 1, converted);
    }

    private static void set(List<TableCell> row, int column, TableCell value) {
        while (row.size() <= column) {
            row.add(TableCell.EMPTY);
        }
        row.set(column, value);
    }

    /** Gives every cell of a range the value of its first. A row that has nothing else stays out. */
    private static void merge(SheetTable table, List<CellRangeAddress> ranges) {
        NavigableMap<Integer, TableRow> byNumber = new TreeMap<>();
        int width = 0;
        for (TableRow row : ranges.isEmpty() ? List.<TableRow>of() : table.list) {
            byNumber.put(row.number() - 1, row);
            width = Math.max(width, row.cells().size());
        }
        long filled = 0;
        for (CellRangeAddress range : ranges) {
            TableRow top = byNumber.get(range.getFirstRow());
            TableCell first = top == null ? TableCell.EMPTY : top.cell(range.getFirstColumn());
            TableCell copy = first.isEmpty() ? first : new TableCell(first.kind(), first.text(), first.value(), true);
            for (TableRow row : byNumber.subMap(range.getFirstRow(), true, range.getLastRow(), true)
                    .values()) {
                for (int column = range.getFirstColumn();
                        column <= Math.min(range.getLastColumn(), width - 1);
                        column++) {
                    boolean isFirst = row.number() - 1 == range.getFirstRow() && column == range.getFirstColumn();
                    set(row.cells(), column, isFirst ? first : copy);
                    if (++filled > WorkbookScan.MAX_CELLS) {
                        throw table.fault(
                                row.number(), "merged ranges may cover at most " + WorkbookScan.MAX_CELLS + " cells");
                    }
                }
            }
        }
        table.list.removeIf(row -> row.ownCells().findAny().isEmpty());
    }

    @Override
    public void close() {
        try {
            book.close();
        } catch (IOException e) {
            throw new InputException(file, e);
        }
    }
}
