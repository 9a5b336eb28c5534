package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.TestData;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells as spreadsheet programs store them. Each case edits the XML of a workbook whose second arc has the limit 5. */
class WorkbookCellsTest {
    private static final Path BASE = TestData.root().resolve("data/wrong-answers/files/side-note.xlsx");
    private static final String ARCS = "xl/worksheets/sheet1.xml";
    private static final String STYLES = "xl/styles.xml";
    private static final String BOOK = "xl/workbook.xml";
    private static final String LIMIT = "<c r=\"E3\".*?</c>";
    private static final String NODE = "<c r=\"A3\".*?</c>";
    private static final Edit AS_EXCEL_SAVES = new Edit(BOOK, "fullCalcOnLoad=\"1\"", "");

    @TempDir
    Path folder;

    record Edit(String part, String pattern, String replacement) {
        @Override
        public String toString() {
            return Words.quote(replacement);
        }
    }

    private static Edit limit(String attributes, String content) {
        return new Edit(ARCS, LIMIT, "<c r=\"E3\" " + attributes + ">" + content + "</c>");
    }

    private static Edit format(String pattern) {
        return new Edit(
                STYLES,
                "(?s)<numFmts[^>]*>(.*)</cellXfs>",
                "<numFmts><numFmt numFmtId=\"170\" formatCode=\"" + pattern
                        + "\"/></numFmts>$1<xf numFmtId=\"170\" fontId=\"0\"/></cellXfs>");
    }

    private static Edit merge(String range) {
        return new Edit(ARCS, "</sheetData>", "$0<mergeCells><mergeCell ref=\"" + range + "\"/></mergeCells>");
    }

    private static Edit row(String cells) {
        return new Edit(ARCS, "</sheetData>", "<row r=\"9\">" + cells + "</row>$0");
    }

    private Network read(Path base, List<Edit> edits) throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (ZipFile in = new ZipFile(base.toFile());
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
            out.setLevel(1);
            for (ZipEntry part : Collections.list(in.entries())) {
                String xml = new String(in.getInputStream(part).readAllBytes(), StandardCharsets.UTF_8);
                for (Edit edit : edits) {
                    if (edit.part.equals(part.getName())) {
                        assertThat(xml).containsPattern(edit.pattern);
                        xml = xml.replaceFirst(edit.pattern, edit.replacement);
                    }
                }
                out.putNextEntry(new ZipEntry(part.getName()));
                out.write(xml.getBytes(StandardCharsets.UTF_8));
            }
        }
        byte[] before = Files.readAllBytes(file);
        Network network = NetworkFiles.read(file);
        assertThat(file).hasBinaryContent(before);
        return network;
    }

    static Stream<Arguments> readable() {
        double none = Double.POSITIVE_INFINITY;
        return Stream.of(
                Arguments.of(5, List.of(limit("", "<f>E2</f><v>5</v>"))),
                Arguments.of(0, List.of(limit("", "<f>E2-5</f><v>0</v>"), AS_EXCEL_SAVES)),
                Arguments.of(none, List.of(limit("t=\"str\"", "<f>IF(1,T(1))</f><v></v>"), AS_EXCEL_SAVES)),
                Arguments.of(none, List.of(limit("", "<v/>"))),
                Arguments.of(5, List.of(limit("t=\"inlineStr\"", "<is><r><t>5</t></r><r><t>,00</t></r></is>"))),
                Arguments.of(5.125, List.of(limit("s=\"1\"", "<v>5.125</v>"), format("#,##0.0 [\\$\u20ac-407]"))),
                Arguments.of(5, List.of(limit("s=\"1\"", "<v>5</v>"), format("0 &quot;days&quot;"))),
                Arguments.of(5, List.of(limit("", "<v>9</v>"), merge("E2:E3"))),
                Arguments.of(5, List.of(merge("E3:E1048576"))),
                Arguments.of(5, List.of(new Edit(STYLES, "</cellXfs>", " ".repeat(3_000_000) + "$0"))),
                Arguments.of(
                        5,
                        List.of(
                                row(
                                        "<c r=\"A9\" t=\"str\"><v>B Total</v></c><c r=\"C9\"><f>SUBTOTAL(9,C2:C5)</f><v>0</v></c>"))),
                Arguments.of(
                        5, List.of(new Edit(ARCS, NODE, "<c r=\"A3\" t=\"str\"><f>B2</f><v>B_x000D__x000A_</v></c>"))),
                Arguments.of(5, List.of(row("<c r=\"A9\" t=\"str\"><v>The south</v></c>"), merge("A9:E9"))),
                Arguments.of(5, List.of(row("<c r=\"H9\" t=\"e\"><v>#N/A</v></c><c r=\"J9\"><f>1</f></c>"))));
    }

    @ParameterizedTest
    @MethodSource("readable")
    void aCellGivesWhatItShows(double limit, List<Edit> edits) throws IOException {
        List<Arc> arcs = read(BASE, edits).arcs();
        assertThat(arcs).hasSize(4);
        assertThat(arcs.get(1)).isEqualTo(Arc.of("B", "C", 3).withTariff(0, limit));
    }

    static Stream<Arguments> refused() {
        String uncalculated = "row 3: tariff_max is a formula without a calculated value";
        return Stream.of(
                Arguments.of(uncalculated, List.of(limit("", "<f>E2</f>"), AS_EXCEL_SAVES)),
                Arguments.of(uncalculated, List.of(limit("", "<f>E2</f><v/>"), AS_EXCEL_SAVES)),
                Arguments.of(uncalculated, List.of(limit("t=\"str\"", "<f>E2</f><v></v>"))),
                Arguments.of(uncalculated, List.of(limit("", "<f t=\"shared\" si=\"0\"/><v>0</v>"))),
                Arguments.of(
                        uncalculated,
                        List.of(
                                limit("", "<f>E2</f><v>4</v>"),
                                new Edit(BOOK, "fullCalcOnLoad=\"1\"", "calcMode=\"manual\" calcOnSave=\"0\""))),
                Arguments.of("tariff_max holds the error #N/A", List.of(limit("t=\"e\"", "<f>NA()</f><v>#N/A</v>"))),
                Arguments.of("tariff_max holds the error #SPILL!", List.of(limit("t=\"e\"", "<v>#SPILL!</v>"))),
                Arguments.of(
                        "is the date or time 2026-05-01",
                        List.of(limit("t=\"d\" s=\"1\"", "<v>2026-05-01</v>"), format("d-mmm"))),
                Arguments.of(
                        "is the date or time 05:30",
                        List.of(limit("s=\"1\"", "<v>0.22916666666666666</v>"), format("h:mm"))),
                Arguments.of(
                        "from is the date or time",
                        List.of(new Edit(ARCS, NODE, "<c r=\"A3\" s=\"1\"><v>46024</v></c>"), format("d-mmm"))),
                Arguments.of("must be a number, not \"TRUE\"", List.of(limit("t=\"b\"", "<v>1</v>"))),
                Arguments.of("is struck through", List.of(new Edit(STYLES, "<font>", "$0<strike/>"))),
                Arguments.of(
                        "row 3: the cell \"3\" in column 6 has no heading",
                        List.of(new Edit(ARCS, LIMIT, "$0<c r=\"F3\"><v>3</v></c>"))),
                Arguments.of(
                        "row 3: a cell may hold at most 100000",
                        List.of(limit("t=\"inlineStr\"", "<is>" + "<r><t>xxxxx</t></r>".repeat(30_000) + "</is>"))),
                Arguments.of(
                        "a tag or a comment may have at most",
                        List.of(limit("x=\"" + "x".repeat(4_100_000) + "\"", ""))),
                Arguments.of("nested at most 64", List.of(limit("", "<a>".repeat(100) + "</a>".repeat(100)))),
                Arguments.of("at most 1048576 rows", List.of(new Edit(ARCS, "<row r=\"5\"", "<row r=\"2000000\""))),
                Arguments.of("16384 columns", List.of(row("<c r=\"ZZZZZ9\"><v>1</v></c>"))),
                Arguments.of("16384 columns", List.of(row("<c/>".repeat(20_000)))),
                Arguments.of("no readable .xlsx", List.of(limit("", "<v>1</w>"))));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void aCellThatCannotBeReliedOnIsRefused(String message, List<Edit> edits) {
        assertThatThrownBy(() -> read(BASE, edits))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"escaped-cr-node.xlsx", "strict.xlsx"})
    void aPhoneticGuideIsNoPartOfAName(String name) throws IOException {
        Edit guide = new Edit("xl/sharedStrings.xml", "<t[^>]*>A</t>", "$0<rPh sb=\"0\" eb=\"1\"><t>ay</t></rPh>");
        assertThat(read(BASE.resolveSibling(name), List.of(guide)).arcs().get(0).from())
                .isEqualTo("A");
    }

    @Test
    void aSheetFromWhichFormulasTakeTheirValuesIsRead() throws IOException {
        Path base = BASE.resolveSibling("arcs-and-links.xlsx");
        Edit name = new Edit(BOOK, "name=\"links\"", "name=\"toll caps\"");
        assertThat(read(base, List.of(name, limit("", "<f>'toll caps'!E2</f><v>5</v>")))
                        .arcs())
                .hasSize(4);
        assertThatThrownBy(() -> read(base, List.of(name))).hasMessageContaining("suggests a limit");
    }
}
