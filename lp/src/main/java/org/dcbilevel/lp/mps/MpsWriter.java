package org.dcbilevel.lp.mps;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    /** The size of a model. */
    public record Size(int rows, int columns, int integers, int sos1Sets) {
        /** Returns the size of a model. */
        public static Size of(MpsModel model) {
            return new Size(0, 0, 0, 0).plus(model, 0);
        }

        private Size plus(MpsModel block, int firstColumn) {
            return new Size(
                    rows + block.program().rowCount(),
                    columns + block.program().columnCount() - firstColumn,
                    integers + block.integerColumns().size(),
                    sos1Sets + block.sos1Sets().size());
        }
    }

    /** What a section has to write of a block. */
    private interface Section {
        void write(Block block) throws IOException;
    }

    private final MpsBlocks blocks;
    private final Writer out;
    private final Block head;
    /** The lines of each shared column that later blocks add. MPS needs them in one place. */
    private final List<StringBuilder> linkingLines;

    private Size size = new Size(0, 0, 0, 0);
    private boolean hasRanges;
    private String pendingHeader = "";

    private MpsWriter(MpsBlocks blocks, Writer out) {
        this.blocks = blocks;
        this.out = out;
        head = new Block(0);
        linkingLines =
                Stream.generate(StringBuilder::new).limit(blocks.linking()).toList();
    }

    /** Replaces a file by a model, atomically. It makes each block once for each section, and drops it again. */
    public static Size write(MpsBlocks blocks, Path file) {
        List<Size> written = new ArrayList<>();
        AtomicFiles.write(file, out -> written.add(new MpsWriter(blocks, out).writeAll()));
        return written.get(0);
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
        new MpsWriter(new MpsBlocks(1, 0, block -> model), out).writeAll();
    }

    private Size writeAll() throws IOException {
        LinearProgram program = head.program;
        out.write(program.name().isEmpty() ? "NAME\n" : "NAME " + MpsNames.safe(program.name()) + "\n");
        if (program.sense() == Sense.MAXIMIZE) {
            out.write("OBJSENSE\n    MAX\n");
        }
        out.write("ROWS\n");
        line("N", head.objective);
        writeSection("", Block::writeRows);
        out.write("COLUMNS\n");
        writeSection("", Block::writeColumns);
        out.write("RHS\n");
        writeSection("", Block::writeSides);
        if (hasRanges) {
            writeSection("RANGES\n", Block::writeRanges);
        }
        writeSection("BOUNDS\n", Block::writeBounds);
        if (size.sos1Sets > 0) {
            MpsNames names = new MpsNames();
            writeSection("SOS\n", block -> block.writeSets(names));
        }
        pendingHeader = "QUADOBJ\n";
        for (QuadraticEntry entry : head.model.quadratic()) {
            line("", head.columns.get(entry.column()), head.columns.get(entry.row()), number(entry.value()));
        }
        out.write("ENDATA\n");
        return size;
    }

    /** The header is left out if no line follows it. */
    private void writeSection(String header, Section section) throws IOException {
        pendingHeader = header;
        for (int block = 0; block < blocks.count(); block++) {
            section.write(block == 0 ? head : new Block(block));
        }
    }

    /** A block with the names that the file gives its lines. */
    private final class Block {
        final MpsModel model;
        final LinearProgram program;
        final List<String> rows;
        final List<String> columns;
        final String objective;
        final int firstColumn;
        final BitSet integers = new BitSet();

        Block(int block) {
            model = blocks.maker().apply(block);
            program = model.program();
            firstColumn = blocks.firstOwnColumn(block);
            MpsNames rowNames = new MpsNames();
            rows = IntStream.range(0, program.rowCount())
                    .mapToObj(row -> rowNames.claim(MpsBlocks.rowName(block, program, row)))
                    .toList();
            objective = rowNames.claim(model.freeRows().stream()
                    .filter(FreeRow::objective)
                    .map(FreeRow::name)
                    .findFirst()
                    .orElse("OBJ"));
            MpsNames columnNames = new MpsNames();
            columns = IntStream.range(0, program.columnCount())
                    .mapToObj(j -> j < firstColumn
                            ? head.columns.get(j)
                            : columnNames.claim(MpsBlocks.columnName(block, program, j)))
                    .toList();
            model.integerColumns().forEach(integers::set);
        }

        /** Writes the rows, and notes what the later sections need to know of the block before they come to it. */
        private void writeRows() throws IOException {
            for (int i = 0; i < rows.size(); i++) {
                line(rowType(i), rows.get(i));
                hasRanges |= isRange(i);
            }
            size = size.plus(model, firstColumn);
            for (int j = 0; j < firstColumn; j++) {
                SparseVector column = program.column(j);
                for (int k = 0; k < column.size(); k++) {
                    linkingLines
                            .get(j)
                            .append(text("", columns.get(j), rows.get(column.index(k)), number(column.value(k))));
                }
            }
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
            for (int j = firstColumn; j < columns.size(); j++) {
                if (integers.get(j) && (j == 0 || !integers.get(j - 1))) {
                    line("", "MARKER", "'MARKER'", "'INTORG'");
                }
                SparseVector column = program.column(j);
                if (program.cost(j) != 0 || column.size() == 0) {
                    line("", columns.get(j), head.objective, number(program.cost(j)));
                }
                for (int k = 0; k < column.size(); k++) {
                    line("", columns.get(j), rows.get(column.index(k)), number(column.value(k)));
                }
                if (j < linkingLines.size()) {
                    out.append(linkingLines.get(j));
                }
                if (integers.get(j) && !integers.get(j + 1)) {
                    line("", "MARKER", "'MARKER'", "'INTEND'");
                }
            }
        }

        private void writeSides() throws IOException {
            if (this == head && program.constant() != 0) {
                line("", "RHS", objective, number(-program.constant()));
            }
            for (int i = 0; i < rows.size(); i++) {
                double side = rowType(i).equals("L") ? program.rowUpper(i) : program.rowLower(i);
                if (side != 0) {
                    line("", "RHS", rows.get(i), number(side));
                }
            }
        }

        private void writeRanges() throws IOException {
            for (int i = 0; i < rows.size(); i++) {
                if (isRange(i)) {
                    line("", "RNG", rows.get(i), number(program.rowUpper(i) - program.rowLower(i)));
                }
            }
        }

        private boolean isRange(int row) {
            double range = program.rowUpper(row) - program.rowLower(row);
            return range > 0 && Double.isFinite(range);
        }

        private void writeBounds() throws IOException {
            for (int j = firstColumn; j < columns.size(); j++) {
                writeBounds(j);
            }
        }

        private void writeSets(MpsNames names) throws IOException {
            for (Sos1Set set : model.sos1Sets()) {
                line("S1", names.claim(set.name()));
                for (int k = 0; k < set.columns().size(); k++) {
                    line("", columns.get(set.columns().get(k)), number(k + 1));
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
    }

    private void line(String type, String... fields) throws IOException {
        out.write(pendingHeader + text(type, fields));
        pendingHeader = "";
    }

    private static String text(String type, String... fields) {
        return " " + type + " ".repeat(3 - type.length()) + String.join("  ", fields) + "\n";
    }

    private static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "1e30" : "-1e30";
        }
        return Numbers.format(value);
    }
}
