package org.dcbilevel.lp.mps;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.mps.MpsModel.FreeRow;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.mps.MpsModel.Sos1Set;

/**
 * Writes free-form MPS at full precision, with the objective first and rows and columns in order.
 *
 * <p>A character that a name cannot hold becomes an underscore, and a repeated name gets a number.
 */
public final class MpsWriter {
    private final MpsModel model;
    private final LinearProgram program;
    private final Writer out;
    private final List<String> rows;
    private final List<String> columns;
    private final String objective;
    private final BitSet integers = new BitSet();
    private String pendingHeader = "";

    private MpsWriter(MpsModel model, Writer out) {
        this.model = model;
        this.out = out;
        program = model.program();
        MpsNames rowNames = new MpsNames();
        rows = IntStream.range(0, program.rowCount())
                .mapToObj(program::rowName)
                .map(rowNames::claim)
                .toList();
        objective = rowNames.claim(model.freeRows().stream()
                .filter(FreeRow::objective)
                .map(FreeRow::name)
                .findFirst()
                .orElse("OBJ"));
        columns = IntStream.range(0, program.columnCount())
                .mapToObj(program::columnName)
                .map(new MpsNames()::claim)
                .toList();
        model.integerColumns().forEach(integers::set);
    }

    /** Replaces a file by a model, atomically. */
    public static void write(MpsModel model, Path file) {
        AtomicFiles.write(file, out -> write(model, out));
    }

    /**
     * Writes a model, leaving the writer open.
     *
     * @throws IllegalArgumentException if a row's lower bound is above its upper one, which MPS cannot express
     */
    public static void write(MpsModel model, Writer out) throws IOException {
        new MpsWriter(model, out).writeAll();
    }

    private void writeAll() throws IOException {
        out.write(program.name().isEmpty() ? "NAME\n" : "NAME " + MpsNames.safe(program.name()) + "\n");
        if (program.sense() == Sense.MAXIMIZE) {
            out.write("OBJSENSE\n    MAX\n");
        }
        out.write("ROWS\n");
        line("N", objective);
        for (int i = 0; i < rows.size(); i++) {
            line(rowType(i), rows.get(i));
        }
        writeColumns();
        writeSides();
        pendingHeader = "BOUNDS\n";
        for (int j = 0; j < columns.size(); j++) {
            writeBounds(j);
        }
        pendingHeader = "SOS\n";
        MpsNames setNames = new MpsNames();
        for (Sos1Set set : model.sos1Sets()) {
            line("S1", setNames.claim(set.name()));
            for (int k = 0; k < set.columns().size(); k++) {
                line("", columns.get(set.columns().get(k)), number(k + 1));
            }
        }
        pendingHeader = "QUADOBJ\n";
        for (QuadraticEntry entry : model.quadratic()) {
            line("", columns.get(entry.column()), columns.get(entry.row()), number(entry.value()));
        }
        out.write("ENDATA\n");
    }

    /** A range is measured from the bound nearer to zero, which the subtraction would round most. */
    private String rowType(int row) {
        double lower = program.rowLower(row);
        double upper = program.rowUpper(row);
        if (lower > upper) {
            throw new IllegalArgumentException("the bounds of row " + rows.get(row) + " cross");
        }
        return lower == upper ? "E" : Math.abs(lower) <= Math.abs(upper) ? "G" : "L";
    }

    private void writeColumns() throws IOException {
        out.write("COLUMNS\n");
        for (int j = 0; j < columns.size(); j++) {
            if (integers.get(j) && (j == 0 || !integers.get(j - 1))) {
                line("", "MARKER", "'MARKER'", "'INTORG'");
            }
            SparseVector column = program.column(j);
            if (program.cost(j) != 0 || column.size() == 0) {
                line("", columns.get(j), objective, number(program.cost(j)));
            }
            for (int k = 0; k < column.size(); k++) {
                line("", columns.get(j), rows.get(column.index(k)), number(column.value(k)));
            }
            if (integers.get(j) && !integers.get(j + 1)) {
                line("", "MARKER", "'MARKER'", "'INTEND'");
            }
        }
    }

    private void writeSides() throws IOException {
        out.write("RHS\n");
        if (program.constant() != 0) {
            line("", "RHS", objective, number(-program.constant()));
        }
        for (int i = 0; i < rows.size(); i++) {
            double side = rowType(i).equals("L") ? program.rowUpper(i) : program.rowLower(i);
            if (side != 0) {
                line("", "RHS", rows.get(i), number(side));
            }
        }
        pendingHeader = "RANGES\n";
        for (int i = 0; i < rows.size(); i++) {
            double range = program.rowUpper(i) - program.rowLower(i);
            if (range > 0 && Double.isFinite(range)) {
                line("", "RNG", rows.get(i), number(range));
            }
        }
    }

    /** Spells out every bound on whose default readers disagree. */
    private void writeBounds(int column) throws IOException {
        String name = columns.get(column);
        double lower = program.columnLower(column);
        double upper = program.columnUpper(column);
        if (lower == upper) {
            line("FX", "BND", name, number(lower));
        } else if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
            line("FR", "BND", name);
        } else {
            if (Double.isInfinite(lower)) {
                line("MI", "BND", name);
            } else if (lower != 0 || upper < 0) {
                line("LO", "BND", name, number(lower));
            }
            if (Double.isFinite(upper)) {
                line("UP", "BND", name, number(upper));
            } else if (integers.get(column)) {
                line("PL", "BND", name);
            }
        }
    }

    private void line(String type, String... fields) throws IOException {
        out.write(pendingHeader + " " + type + " ".repeat(3 - type.length()) + String.join("  ", fields) + "\n");
        pendingHeader = "";
    }

    private static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "1e30" : "-1e30";
        }
        return Numbers.format(value);
    }
}
