package org.dcbilevel.lp.mps;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;

/**
 * Reads MPS files, fixed or free, plain or compressed with gzip, in UTF-8, UTF-16 or Windows-1252.
 *
 * <p>A file is read as free form first. If that fails it is read by column position, which allows spaces in names.
 */
public final class MpsReader {
    private static final int MAX_MIB = 1024;

    private MpsReader() {}

    /**
     * Reads a file.
     *
     * @throws InputException if it cannot be read or is malformed
     */
    public static MpsModel read(Path file) {
        try {
            return readEitherForm(TextFile.open(file, MAX_MIB));
        } catch (MpsFault fault) {
            throw new InputException(file, "line " + fault.line(), fault.reason());
        } catch (IOException e) {
            throw new InputException(file, e);
        }
    }

    private static MpsModel readEitherForm(TextFile source) throws IOException {
        try {
            return parse(source, false);
        } catch (MpsFault asFree) {
            if (asFree.concernsBothForms()) {
                throw asFree;
            }
            try {
                return parse(source, true);
            } catch (MpsFault asFixed) {
                // The reading that got further is the one that the author meant.
                throw asFixed.line() > asFree.line() ? asFixed : asFree;
            }
        }
    }

    private static MpsModel parse(TextFile source, boolean fixed) throws IOException {
        try (BufferedReader in = source.reader()) {
            return new MpsParser(new MpsLines(in, fixed)).parse();
        }
    }
}
