package org.dcbilevel.telecom.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.model.Names;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;

/** An .xlsx file, whose sheets are handed on as CSV so that one reader serves both. A formula gives its saved value. */
public final class Workbook {
    /** The most that a workbook may hold when unpacked, and one sheet as text. */
    private static final long MOST_BYTES = 256L << 20;

    private static final int MOST_CHARACTERS = 64 << 20;
    private static final int MOST_ROWS = 1 << 20;
    private static final int MOST_IN_CELL = 32_767;

    /** A sheet's reader would ask whether such a number has thousands or decimals. */
    private static final Pattern THREE_DECIMALS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

    private final Path file;
    private final List<String> names;

    private Workbook(Path file, List<String> names) {
        this.file = file;
        this.names = names;
    }

    /** Tells a workbook by its name. */
    public static boolean is(Path file) {
        return file.toString().matches("(?is).*\\.xls[xm]");
    }

    /** Checks the size and lists the sheets. */
    public static Workbook open(Path file) {
        return new Workbook(
                file,
                reading(
                        file,
                        book -> book.getSheets()
                                .map(org.dhatim.fastexcel.reader.Sheet::getName)
                                .toList(),
                        true));
    }

    private interface Reading<T> {
        T from(ReadableWorkbook book) throws IOException;
    }

    private static <T> T reading(Path file, Reading<T> reading, boolean checkSize) {
        try {
            if (checkSize) {
                requireSize(file);
            }
            try (ReadableWorkbook book = new ReadableWorkbook(file.toFile())) {
                return reading.from(book);
            }
        } catch (FileSystemException e) {
            throw new InputException(file, e);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library reports damage by whatever its parser throws.
            throw new InputException(
                    file, "this is no readable .xlsx workbook; it may be damaged, encrypted or of another kind");
        }
    }

    /** The sizes that a zip states may be false, so its content is counted. */
    private static void requireSize(Path file) throws IOException {
        long size = Files.size(file);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            byte[] block = new byte[1 << 16];
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = in.read(block); count >= 0 && size <= MOST_BYTES; count = in.read(block)) {
                        size += count;
                    }
                }
                if (size > MOST_BYTES) {
                    throw new InputException(
                            file, "a workbook may hold at most " + (MOST_BYTES >> 20) + " MiB when unpacked");
                }
            }
        }
    }

    /** Returns the names of all sheets. */
    public List<String> names() {
        return names;
    }

    /** Returns the sheet with the first of these names, in any letter case. */
    public Optional<TextFile> sheet(String... wanted) {
        return Stream.of(wanted)
                .flatMap(name -> names.stream().filter(own -> Words.fold(own).equals(name)))
                .findFirst()
                .map(this::read);
    }

    /** The same, or refuses the file. */
    public TextFile required(String... wanted) {
        return sheet(wanted)
                .orElseThrow(() -> new InputException(
                        file,
                        "no sheet is called \"" + wanted[0] + "\"; the sheets are "
                                + Names.some(
                                        IntStream.range(0, names.size()).boxed().toList(),
                                        i -> Words.quote(names.get(i)))));
    }

    private TextFile read(String name) {
        Path shown = Path.of(file + ", sheet " + name.replaceAll("[^\\w ]", "?"));
        return TextFile.of(
                shown,
                reading(
                        file,
                        book -> {
                            StringBuilder text = new StringBuilder();
                            try (Stream<Row> rows =
                                    book.findSheet(name).orElseThrow().openStream()) {
                                int written = 0;
                                for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                                    Row row = each.next();
                                    if (text.length() > MOST_CHARACTERS || row.getRowNum() > MOST_ROWS) {
                                        throw new InputException(
                                                shown,
                                                "a sheet may hold at most " + (MOST_CHARACTERS >> 20) + " MiB of text");
                                    }
                                    text.append("\n".repeat(Math.max(0, row.getRowNum() - written - 1)))
                                            .append(line(shown, row));
                                    written = row.getRowNum();
                                }
                            }
                            return text.toString();
                        },
                        false));
    }

    private static String line(Path sheet, Row row) {
        List<String> cells = new ArrayList<>(
                row.stream().map(cell -> cell == null ? "" : text(sheet, cell)).toList());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return CsvWriter.row(cells.stream());
    }

    private static String text(Path sheet, Cell cell) {
        Object value = cell.getValue();
        if (value == null && cell.getFormula() != null && cell.getRawValue() == null) {
            throw new InputException(
                    sheet,
                    "cell " + cell.getAddress(),
                    "the formula has no saved value; open the workbook and save it again");
        }
        if (value instanceof BigDecimal number) {
            String digits = Numbers.format(number.doubleValue());
            return THREE_DECIMALS.matcher(digits).matches() ? digits + "0" : digits;
        }
        return value == null ? "" : value.toString();
    }

    /** Replaces a file by a workbook with a sheet for each table. Text is stored as text, so it never runs as a formula. */
    public static void write(Path file, List<Table> tables) {
        AtomicFiles.writeBytes(file, bytes -> {
            OutputStream out = new BufferedOutputStream(bytes);
            org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(out, "DCBilevel", null);
            for (Table table : tables) {
                fill(file, book.newWorksheet(table.name()), table);
            }
            book.finish();
            out.flush();
        });
    }

    private static void fill(Path file, Worksheet sheet, Table table) throws IOException {
        Iterator<List<Object>> rows = Stream.concat(
                        Stream.of(List.<Object>copyOf(table.header())),
                        table.rows().get())
                .iterator();
        for (int row = 0; rows.hasNext(); row++) {
            List<Object> cells = rows.next();
            if (row == MOST_ROWS
                    || cells.stream().anyMatch(cell -> cell instanceof String text && text.length() > MOST_IN_CELL)) {
                throw new InputException(
                        file,
                        "the " + table.name()
                                + " have more rows, or a longer text, than a sheet holds; use CSV or JSON");
            }
            for (int column = 0; column < cells.size(); column++) {
                if (cells.get(column) instanceof Number number && Double.isFinite(number.doubleValue())) {
                    sheet.value(row, column, number);
                } else if (cells.get(column) instanceof String text && !text.isEmpty()) {
                    sheet.value(row, column, text);
                }
            }
        }
        sheet.range(0, 0, 0, table.header().size() - 1).style().bold().set();
        sheet.freezePane(0, 1);
        sheet.finish();
    }
}
