package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/**
 * A table to be written. A cell is a number, a text, or an empty text; an infinite number is left empty.
 *
 * @param name the name of its sheet in a workbook
 * @param header the headings
 * @param rows makes the rows, one at a time
 */
public record OutputTable(String name, List<String> header, Supplier<Stream<List<Object>>> rows) {
    private static final char BYTE_ORDER_MARK = '\ufeff';
    private static final int LAST_ASCII = 127;

    /** Replaces a file by this table. Excel needs a byte order mark to see UTF-8, and scripts stumble over one. */
    public void writeCsv(Path file) {
        boolean mark = Stream.concat(header.stream(), rows.get().flatMap(List::stream))
                .anyMatch(cell -> cell instanceof String text && text.chars().anyMatch(c -> c > LAST_ASCII));
        AtomicFiles.write(file, out -> {
            out.write((mark ? String.valueOf(BYTE_ORDER_MARK) : "")
                    + CsvOutput.row(header.stream().map(CsvOutput::text)));
            for (Iterator<List<Object>> each = rows.get().iterator(); each.hasNext(); ) {
                out.write(CsvOutput.row(
                        each.next().stream().map(cell -> cell instanceof String text ? CsvOutput.text(text) : cell)));
            }
        });
    }

    /** Returns the headings of some rows' labels, in the order in which they first appear. */
    public static List<String> headings(Stream<Map<String, String>> labels) {
        return labels.flatMap(own -> own.keySet().stream()).distinct().toList();
    }

    /** Returns a row's labels under these headings. One that is a number as we would write it becomes that number. */
    public static Stream<Object> cells(List<String> headings, Map<String, String> labels) {
        return headings.stream()
                .map(heading -> labels.getOrDefault(heading, ""))
                .map(text -> {
                    OptionalDouble number = Numbers.parse(text);
                    return number.isPresent()
                                    && Numbers.format(number.getAsDouble()).equals(text)
                            ? (Object) number.getAsDouble()
                            : text;
                });
    }

    /** Returns a header followed by the headings of labels, each changed if a reader would take it for one of the first. */
    public static List<String> header(List<String> own, List<String> labels) {
        Set<String> taken = own.stream().map(Words::fold).collect(Collectors.toSet());
        return Stream.concat(
                        own.stream(),
                        labels.stream().map(label -> taken.contains(Words.fold(label)) ? "given_" + label : label))
                .toList();
    }
}
