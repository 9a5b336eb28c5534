package org.dcbilevel.telecom.internal.io;

import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.xssf.usermodel.XSSFCellStyle;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.TableCell.Kind;

/** Turns the cells of one workbook into those of a table. A formula counts by its saved value. */
final class WorkbookCells {
    /** A format that shows a whole number as a code: with leading zeros, or after some letters. */
    private static final Pattern CODE = Pattern.compile("(?!0$)(\"\\p{L}[^\"]*+\"|\\\\\\p{L})*+0++([-\\\\ ]++0++)*+");

    private static final Pattern SHEET_IN_FORMULA = Pattern.compile("'((?:[^']|'')++)'!|([\\p{L}\\d_.]++)!");

    /** What a label shows for a formula without a value, so that an option that uses it refuses it. */
    private static final String UNCALCULATED = "#UNCALCULATED!";

    private static final int MOST_SHARED = 300_000;

    private final WorkbookScan scan;
    private final Map<Short, Style> formats = new HashMap<>();
    private final Map<TableCell, TableCell> shared = new HashMap<>();
    private final Set<String> mentioned = new HashSet<>();
    private int unsureValues;

    private record Style(boolean date, boolean code, boolean struck) {}

    WorkbookCells(WorkbookScan scan) {
        this.scan = scan;
    }

    /** Most cells of a large sheet repeat a name or a number, and share one object. */
    TableCell convert(Cell cell) {
        TableCell value = cell.getCellType() == CellType.FORMULA ? formula(cell) : value(cell, cell.getCellType());
        if (!value.isEmpty() && format(cell).struck()) {
            return new TableCell(Kind.STRUCK_THROUGH, value.text());
        }
        return shared.size() < MOST_SHARED
                ? shared.computeIfAbsent(value, same -> same)
                : shared.getOrDefault(value, value);
    }

    /** Programs that cannot calculate save no value, or a 0, and ask for the workbook to be calculated when it is opened. */
    private TableCell formula(Cell cell) {
        noteSheets(cell);
        CellType type = cell.getCachedFormulaResultType();
        boolean unsaved = type == CellType.BLANK
                || (type != CellType.STRING
                        && cell.getStringCellValue().isEmpty()
                        && value(cell, type).isEmpty());
        TableCell value = value(cell, type);
        boolean placeholder =
                value.text().matches("0?|FALSE") || (type == CellType.NUMERIC && cell.getNumericCellValue() == 0);
        if (unsaved || scan.calculationIsOff || (scan.awaitsCalculation && placeholder)) {
            return new TableCell(Kind.UNCALCULATED, UNCALCULATED);
        }
        unsureValues += scan.awaitsCalculation ? 1 : 0;
        return value;
    }

    private void noteSheets(Cell cell) {
        try {
            SHEET_IN_FORMULA
                    .matcher(cell.getCellFormula())
                    .results()
                    .forEach(name -> mentioned.add(Words.fold(name.group())));
        } catch (IllegalStateException sharedFormula) {
            // Only the first cell of a shared formula has its text.
        }
    }

    private TableCell value(Cell cell, CellType type) {
        return switch (type) {
            case NUMERIC -> number(cell);
            // Rich text is slow to make, but only it undoes escapes such as _x000D_ in every kind of cell.
            case STRING ->
                TableCell.of(
                        cell.getStringCellValue().contains("_x")
                                ? cell.getRichStringCellValue().getString()
                                : cell.getStringCellValue());
            case BOOLEAN ->
                cell.getStringCellValue().isEmpty()
                        ? TableCell.EMPTY
                        : TableCell.of(cell.getBooleanCellValue() ? "TRUE" : "FALSE");
            case ERROR -> new TableCell(Kind.ERROR, cell.getStringCellValue().replaceFirst("^ERROR: *", ""));
            default -> TableCell.EMPTY;
        };
    }

    private TableCell number(Cell cell) {
        double value;
        try {
            value = cell.getNumericCellValue();
        } catch (NumberFormatException noValue) {
            return TableCell.of(cell.getStringCellValue());
        }
        Style format = format(cell);
        if (format.date()) {
            LocalDateTime time = cell.getLocalDateTimeCellValue();
            String text = time == null
                    ? Numbers.format(value)
                    : (value < 1 ? time.toLocalTime() : value == Math.rint(value) ? time.toLocalDate() : time)
                            .toString();
            return new TableCell(Kind.DATE, text);
        }
        return new TableCell(
                Kind.NUMBER,
                format.code() && Numbers.isWhole(value) ? cell.getStringCellValue() : "",
                value + 0.0,
                false);
    }

    private Style format(Cell cell) {
        CellStyle style = cell.getCellStyle();
        if (!(style instanceof XSSFCellStyle own)) {
            return new Style(false, false, false);
        }
        return formats.computeIfAbsent(style.getIndex(), unused -> {
            String pattern = Objects.requireNonNullElse(style.getDataFormatString(), "");
            int id = style.getDataFormat();
            // East Asian editions have built-in date formats of their own, which a workbook does not spell out.
            boolean date = DateUtil.isADateFormat(id, pattern) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
            return new Style(
                    date, CODE.matcher(pattern).matches(), own.getFont().getStrikeout());
        });
    }

    /** Tells whether a formula so far names a sheet. */
    boolean mentions(String sheet) {
        return mentioned.contains(Words.fold(sheet));
    }

    /** Returns how many saved values so far belong to a workbook that asks to be recalculated. */
    int unsureValues() {
        return unsureValues;
    }
}
