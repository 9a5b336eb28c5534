package org.dcbilevel.core.internal;

import io.jstuff.pipeline.codec.DynamicReader;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.dcbilevel.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A text file in UTF-8, UTF-16 or Windows-1252, plain or gzipped, that can be read several times even if it is a pipe.
 * All readers get their text here. Statistical detectors are of no use: they take a short file in UTF-8 for Thai.
 */
public final class TextFile {
    private static final int SMALL_MIB = 64;
    private static final int PIPE_MIB = 256;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int OPENING_LENGTH = 1 << 14;

    /** The zero byte, and those that Windows-1252 leaves unused. */
    private static final Pattern BINARY = Pattern.compile("[\\x00\\x81\\x8d\\x8f\\x90\\x9d]");

    private final Path path;
    private final byte @Nullable [] held;
    private @Nullable String text;

    private TextFile(Path path, byte @Nullable [] held) {
        this.path = path;
        this.held = held;
    }

    /** Reads a file of at most 64 MiB into memory, or refuses it if it is not text. Its readers need no closing. */
    public static TextFile read(Path path) {
        TextFile file = open(path, SMALL_MIB);
        if (file.held != null
                && new String(file.held, 0, Math.min(file.held.length, 4), StandardCharsets.ISO_8859_1)
                        .matches("PK\3\4|\u00d0\u00cf\21\u00e0")) {
            throw new InputException(path, "this is a workbook or an archive; save it as .xlsx or CSV, or unpack it");
        }
        Matcher binary = BINARY.matcher(file.text());
        // XML may declare another encoding.
        if (binary.find() && !file.text().startsWith("<?xml")) {
            throw new InputException(
                    path,
                    "line " + file.text().substring(0, binary.end()).lines().count(),
                    "this is not valid text; save the file as UTF-8");
        }
        return file;
    }

    /** Opens a file of at most so many MiB unpacked. A large one stays on the disk, so close its readers. */
    public static TextFile open(Path path, int mostMib) {
        try {
            byte[] held = null;
            if (!Files.isRegularFile(path) || Files.size(path) <= SMALL_MIB << 20) {
                int mostHeld = Math.min(mostMib, PIPE_MIB);
                try (InputStream in = Files.newInputStream(path)) {
                    held = in.readNBytes((mostHeld << 20) + 1);
                }
                requireSize(path, held.length, mostHeld);
            }
            TextFile file = new TextFile(path, held);
            // One pass tests the size and gzip's checksum, before any reader has used the text.
            try (InputStream in = file.unpacked()) {
                byte[] block = new byte[BUFFER_BYTES];
                long size = 0;
                for (int count = in.read(block); count >= 0; count = in.read(block)) {
                    size += count;
                    requireSize(path, size, mostMib);
                }
            }
            return file;
        } catch (EOFException | ZipException e) {
            throw new InputException(path, "the gzip data is damaged or cut short");
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    private static void requireSize(Path path, long size, int mostMib) {
        if (size > (long) mostMib << 20) {
            throw new InputException(path, "a file may hold at most " + mostMib + " MiB");
        }
    }

    /** Returns the unpacked bytes, for a format that declares its own encoding. */
    public InputStream bytes() {
        try {
            return unpacked();
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    private InputStream unpacked() throws IOException {
        InputStream in =
                held == null ? new BufferedInputStream(Files.newInputStream(path)) : new ByteArrayInputStream(held);
        in.mark(2);
        int magic = in.read() | in.read() << Byte.SIZE;
        in.reset();
        return magic == GZIPInputStream.GZIP_MAGIC
                ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES))
                : in;
    }

    /** Returns where the text came from. */
    public Path path() {
        return path;
    }

    /** Returns the text from its start, without a byte order mark. Reading it may throw an {@link InputException}. */
    public BufferedReader reader() {
        return new BufferedReader(
                text != null
                        ? new StringReader(text)
                        : new DynamicReader(bytes()) {
                            @Override
                            public int read(char[] buffer, int offset, int length) {
                                try {
                                    return super.read(buffer, offset, length);
                                } catch (IOException e) {
                                    throw new InputException(
                                            path,
                                            "the file mixes encodings, or ends within a letter; save it as UTF-8");
                                }
                            }
                        });
    }

    /** Returns the whole text. */
    public String text() {
        if (text == null) {
            StringWriter all = new StringWriter(held == null ? 0 : held.length);
            try (Reader in = reader()) {
                in.transferTo(all);
            } catch (IOException e) {
                throw new InputException(path, e);
            }
            text = all.toString();
        }
        return text;
    }

    /** Returns the first few thousand characters without leading space, which is enough to tell the format. */
    public String opening() {
        return text().substring(0, Math.min(text().length(), OPENING_LENGTH)).stripLeading();
    }
}
