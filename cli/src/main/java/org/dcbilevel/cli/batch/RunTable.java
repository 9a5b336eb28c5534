package org.dcbilevel.cli.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.internal.io.CsvOutput;
import org.dcbilevel.telecom.internal.io.CsvTable;
import org.dcbilevel.telecom.internal.io.TableRow;

/** The runs of a CSV file, each at most once. */
public final class RunTable {
    private static final int MAX_MIB = 256;

    private final Map<RunRow.Key, RunRow> rows = new TreeMap<>(RunRow.Key.ORDER);

    private boolean withOptions;

    RunTable() {}

    /** Makes room for the settings of a run. */
    void expect(RunRow settings) {
        withOptions |= !settings.get(RunColumn.OPTIONS).isEmpty();
    }

    private static List<String> header(List<RunColumn> columns) {
        return columns.stream().map(RunColumn::label).toList();
    }

    /** Joins tables. Of two rows for one run the first is kept, unless it is an error. */
    public static RunTable merge(List<Path> files) {
        RunTable table = new RunTable();
        Map<String, String> checksums = new HashMap<>();
        for (Path file : files) {
            for (RunRow row : read(file)) {
                table.rows.values().stream()
                        .findFirst()
                        .flatMap(row::otherSetting)
                        .ifPresent(difference -> {
                            throw new InputException(file, "holds a run with " + difference + " as the others have");
                        });
                table.expect(row);
                String checksum = row.get(RunColumn.CHECKSUM);
                if (!row.isError()
                        && !checksums
                                .computeIfAbsent(row.get(RunColumn.INSTANCE), name -> checksum)
                                .equals(checksum)) {
                    throw new InputException(
                            file,
                            "its instance " + row.get(RunColumn.INSTANCE)
                                    + " is not the file that other runs of that name solved");
                }
                table.rows.merge(row.key(), row, (first, second) -> first.isError() ? second : first);
            }
        }
        return table;
    }

    /** Leaves out a last line that a kill cut short. */
    private static List<RunRow> read(Path file) {
        String text = TextFile.open(file, MAX_MIB).text();
        List<String> lines = text.lines().toList();
        List<String> first = lines.isEmpty() ? List.of() : cells(file, lines.get(0));
        List<RunColumn> columns = RunColumn.ofTable(
                first.contains(RunColumn.OPTIONS.label()),
                text.contains("\n") && !first.contains(RunColumn.HISTORY.label())
                        ? RunColumn.CHECKSUM
                        : RunColumn.HISTORY);
        if (!CsvOutput.row(header(columns).stream()).startsWith(text) && !first.equals(header(columns))) {
            throw new InputException(
                    file,
                    "line 1",
                    "this is not the header of a table that batch wrote; its columns and commas must stay as they were");
        }
        List<RunRow> rows = new ArrayList<>();
        for (int i = 1; i < lines.size(); i++) {
            List<String> cells = cells(file, lines.get(i));
            if (cells.size() == columns.size()
                    && cells.get(columns.indexOf(RunColumn.CHECKSUM)).length() == BatchInstance.CHECKSUM_LENGTH
                    && (!columns.contains(RunColumn.HISTORY)
                            || RunHistory.parse(cells.get(cells.size() - 1)).isPresent())) {
                rows.add(row(columns, cells, file, "line " + (i + 1)));
            } else if (!lines.get(i).isBlank() && (i < lines.size() - 1 || text.endsWith("\n"))) {
                throw new InputException(
                        file, "line " + (i + 1), "the row is damaged; delete it, and batch will repeat its run");
            }
        }
        return rows;
    }

    /** Returns the cells of a line, or none if a quote is left open. */
    private static List<String> cells(Path file, String line) {
        try {
            return new CsvTable(file, line, ',')
                    .rows()
                    .findFirst()
                    .map(TableRow::texts)
                    .orElse(List.of());
        } catch (InputException e) {
            return List.of();
        }
    }

    private static RunRow row(List<RunColumn> columns, List<String> cells, Path file, String place) {
        Map<RunColumn, String> byColumn = new EnumMap<>(RunColumn.class);
        for (RunColumn column : columns) {
            String cell = cells.get(byColumn.size());
            boolean wrong = column == RunColumn.SEED
                    ? !cell.matches("-?\\d{1,18}")
                    : RunColumn.NUMBERS.contains(column)
                            && !cell.isEmpty()
                            && Numbers.parse(cell).isEmpty();
            if (wrong) {
                throw new InputException(file, place, column.label() + " is not a number: " + cell);
            }
            byColumn.put(column, cell);
        }
        byColumn.putIfAbsent(RunColumn.HISTORY, RunHistory.NONE);
        return new RunRow(byColumn);
    }

    Collection<RunRow> rows() {
        return rows.values();
    }

    boolean holds(RunRow.Key key) {
        return rows.containsKey(key);
    }

    /** Adds a run, and returns when it is on the disk. */
    void append(RunRow row, Path file) {
        try {
            Files.writeString(file, line(row), StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
        } catch (IOException e) {
            throw new InputException(file, e);
        }
        rows.put(row.key(), row);
    }

    /** Replaces a file by this table, sorted by instance, method and seed. */
    public void write(Path file) {
        AtomicFiles.write(file, out -> {
            out.write(CsvOutput.row(header(RunColumn.ofTable(withOptions, RunColumn.HISTORY)).stream()));
            for (RunRow row : rows.values()) {
                out.write(line(row));
            }
        });
    }

    private String line(RunRow row) {
        return CsvOutput.row(
                RunColumn.ofTable(withOptions, RunColumn.HISTORY).stream().map(row::get));
    }
}
