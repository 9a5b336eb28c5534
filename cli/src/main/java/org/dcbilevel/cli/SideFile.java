package org.dcbilevel.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.CRC32;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;

/**
 * A file that a command writes beside the MPS file that the user named. The first line of the MPS file holds its checksum,
 * which tells a later run whether the file is still the one that was written, or by now somebody's work.
 */
record SideFile(Path model, Path path) {
    /** Returns whether the file is there, and is as an earlier run left it. */
    boolean isOurs() {
        if (!Files.isRegularFile(model) || !Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(model)) {
            String comment = comment();
            return new String(in.readNBytes(comment.length()), StandardCharsets.ISO_8859_1).equals(comment);
        } catch (IOException e) {
            throw new InputException(model, e);
        }
    }

    /** Refuses to go on if writing the file would destroy one that is not ours. */
    void requireFree(String advice) {
        if (Files.exists(path) && !isOurs()) {
            throw new InputException(
                    path,
                    "would be replaced, but was not written with " + model.getFileName()
                            + " or has changed since; move it away, or " + advice);
        }
    }

    /** Puts the checksum in front of the MPS file, once both are written. */
    void sign() {
        if (Files.isRegularFile(model)) {
            AtomicFiles.writeBytes(model, out -> {
                out.write(comment().getBytes(StandardCharsets.ISO_8859_1));
                Files.copy(model, out);
            });
        }
    }

    private String comment() {
        try {
            CRC32 sum = new CRC32();
            sum.update(Files.readAllBytes(path));
            return String.format(Locale.ROOT, "* Written by DCBilevel with a file of CRC-32 %08x\n", sum.getValue());
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }
}
