package org.dcbilevel.telecom.internal.io;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Words;

/**
 * A first pass over a workbook's XML, which holds nothing in memory. It refuses a workbook past the limits before the
 * library loads any of it, and notes what the library does not tell about formulas.
 */
final class WorkbookScan {
    private static final int MAX_MIB = 256;

    /** Of the parts that the library holds as trees: the styles and the lists of sheets and parts. */
    private static final int MAX_TREE_MIB = 16;

    private static final int MAX_TEXT = 64_000_000;
    static final int MAX_CELLS = 10_000_000;
    private static final int MAX_PARTS = 10_000;
    private static final int MAX_TAG_BYTES = 4_000_000;
    private static final int MAX_DEPTH = 64;
    private static final String TOO_WIDE = "a sheet may have at most " + Table.MAX_COLUMNS + " columns";

    /** Whether the program that wrote the workbook asks for its formulas to be calculated when it is opened. */
    boolean awaitsCalculation;

    /** Whether the saved values may be older than the cells that they come from. */
    boolean calculationIsOff;

    boolean strict;

    private final Path file;
    private long bytes;
    private long bytesAtEvent;
    private long text;
    private int cells;

    WorkbookScan(Path file) throws IOException, XMLStreamException {
        this.file = file;
        try (ZipFile zip = new ZipFile(file.toFile())) {
            require(zip.size() <= MAX_PARTS, "a workbook may have at most " + MAX_PARTS + " parts");
            List<? extends ZipEntry> parts = zip.stream()
                    .filter(part -> part.getName().matches("(?is).*\\.(xml|rels)"))
                    .toList();
            requireSize(parts.stream().mapToLong(ZipEntry::getSize).sum());
            for (ZipEntry part : parts) {
                try (InputStream in = new Counted(zip.getInputStream(part))) {
                    // Other parts, such as drawings and the data of add-ins, are never read.
                    if (part.getName().matches("(?is)[^/]*|.*\\.rels|xl/([^/]*|(worksheets|theme)/.*)")
                            && !part.getName().matches("(?is)xl/(comments|calcChain).*")) {
                        scan(part.getName(), XmlParsers.safe().createXMLStreamReader(in));
                    }
                }
            }
        }
    }

    private void scan(String part, XMLStreamReader xml) throws XMLStreamException {
        long start = bytes;
        boolean tree = true;
        int inCell = 0;
        int rows = 0;
        int inRow = 0;
        for (int depth = 0; xml.hasNext(); bytesAtEvent = bytes) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                require(++depth <= MAX_DEPTH, "elements may be nested at most " + MAX_DEPTH + " deep");
                switch (xml.getLocalName()) {
                    case "worksheet", "sst" -> tree = false;
                    case "workbook" ->
                        strict = String.valueOf(xml.getNamespaceURI()).contains("purl.oclc.org");
                    case "calcPr" -> {
                        awaitsCalculation = is(xml, "fullCalcOnLoad", "1|true");
                        calculationIsOff = is(xml, "calcCompleted", "0|false")
                                || (is(xml, "calcMode", "manual") && is(xml, "calcOnSave", "0|false"));
                    }
                    case "row" -> {
                        inRow = 0;
                        require(++rows <= Table.MAX_ROWS, "a sheet may have at most " + Table.MAX_ROWS + " rows");
                    }
                    case "c", "si", "mergeCell", "hyperlink" -> {
                        inCell = 0;
                        inRow += xml.getLocalName().equals("c") ? 1 : 0;
                        require(inRow <= Table.MAX_COLUMNS, TOO_WIDE);
                        require(++cells <= MAX_CELLS, "a workbook may have at most " + MAX_CELLS + " cells");
                    }
                    case "col" -> require(is(xml, "max", "\\d{1,5}") && is(xml, "min", "\\d{1,5}"), TOO_WIDE);
                    default -> {}
                }
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
                inCell = xml.getLocalName().equals("row") ? 0 : inCell;
            } else if (!tree && xml.hasText()) {
                inCell += xml.getTextLength();
                text += xml.getTextLength();
                if (inCell > Words.MAX_LENGTH) {
                    throw new InputException(
                            file,
                            part + (rows > 0 ? ", row " + rows : ""),
                            "a cell may hold at most " + Words.MAX_LENGTH + " characters");
                }
                require(text <= MAX_TEXT, "a workbook may hold at most " + MAX_TEXT + " characters of text");
            }
            if (tree && bytes - start > (long) MAX_TREE_MIB << 20) {
                throw new InputException(file, part, "this part may hold at most " + MAX_TREE_MIB + " MiB");
            }
        }
    }

    private static boolean is(XMLStreamReader xml, String attribute, String pattern) {
        return String.valueOf(xml.getAttributeValue(null, attribute)).matches(pattern);
    }

    private void requireSize(long size) {
        require(size <= (long) MAX_MIB << 20, "a workbook may hold at most " + MAX_MIB + " MiB when unpacked");
    }

    private void require(boolean holds, String limit) {
        if (!holds) {
            throw new InputException(file, limit);
        }
    }

    /** The sizes that a zip states may be false, and the parser holds a whole tag or comment in memory. */
    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            bytes += Math.max(0, count);
            requireSize(bytes);
            require(
                    bytes - bytesAtEvent <= MAX_TAG_BYTES,
                    "a tag or a comment may have at most " + MAX_TAG_BYTES + " characters");
            return count;
        }
    }
}
