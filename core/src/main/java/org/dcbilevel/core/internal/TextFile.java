package org.dcbilevel.core.internal;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.dcbilevel.core.InputException;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UnicodeBOMInputStream;
import org.mozilla.universalchardet.UniversalDetector;

/** A text file, plain or gzipped, that can be read several times even if it is a pipe. All readers get text here. */
public final class TextFile {
    private static final int SMALL_MIB = 64;
    private static final int PIPE_MIB = 256;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int OPENING_LENGTH = 1 << 14;

    private final Path path;
    private final byte @Nullable [] held;
    private final Charset charset;

    private TextFile(Path path, byte @Nullable [] held, Charset charset) {
        this.path = path;
        this.held = held;
        this.charset = charset;
    }

    /** Reads a file of at most 64 MiB into memory, or refuses it if it is not text. Its readers need no closing. */
    public static TextFile read(Path path) {
        TextFile file = open(path, SMALL_MIB);
        String text = file.text();
        if (text.startsWith("PK\3\4")
                || (text.indexOf(0) >= 0 && path.toString().matches("(?is).*\\.xls"))) {
            throw new InputException(path, "this is a workbook or an archive; save the sheet as CSV, or unpack it");
        }
        if (text.indexOf(0) >= 0) {
            long line = text.substring(0, text.indexOf(0) + 1).lines().count();
            throw new InputException(path, "line " + line, "this is not valid text; save the file as UTF-8");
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
            return new TextFile(path, held, charset(path, held, mostMib));
        } catch (EOFException | ZipException e) {
            throw new InputException(path, "the gzip data is damaged or cut short");
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    /** Shows the whole file to the detector, which also tests its size and gzip's checksum. */
    private static Charset charset(Path path, byte @Nullable [] held, int mostMib) throws IOException {
        UniversalDetector detector = new UniversalDetector();
        byte[] start = new byte[0];
        try (InputStream in = unpacked(path, held)) {
            long size = 0;
            for (byte[] block = in.readNBytes(BUFFER_BYTES); block.length > 0; block = in.readNBytes(BUFFER_BYTES)) {
                start = size == 0 ? block : start;
                size += block.length;
                requireSize(path, size, mostMib);
                detector.handleData(block);
            }
        }
        // The detector knows UTF-16 only by its byte order mark, which some programs leave out.
        if (start.length > 1 && (start[0] == 0) != (start[1] == 0)) {
            return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        return Charset.forName(name != null && Charset.isSupported(name) ? name : "windows-1252");
    }

    private static void requireSize(Path path, long size, int mostMib) {
        if (size > (long) mostMib << 20) {
            throw new InputException(path, "a file may hold at most " + mostMib + " MiB");
        }
    }

    private static InputStream unpacked(Path path, byte @Nullable [] held) throws IOException {
        InputStream in =
                held == null ? new BufferedInputStream(Files.newInputStream(path)) : new ByteArrayInputStream(held);
        in.mark(2);
        int magic = in.read() | in.read() << Byte.SIZE;
        in.reset();
        return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, BUFFER_BYTES) : in;
    }

    /** Returns this file in the encoding that it declares, unless its bytes are plainly Unicode. */
    public TextFile declaring(String encoding) {
        return charset.name().startsWith("UTF") || !Charset.isSupported(encoding) || encoding.matches("(?i)utf.*")
                ? this
                : new TextFile(path, held, Charset.forName(encoding));
    }

    /** Returns where the text came from. */
    public Path path() {
        return path;
    }

    /** Returns the text from its start, without a byte order mark. */
    public BufferedReader reader() {
        try {
            return new BufferedReader(new InputStreamReader(new UnicodeBOMInputStream(unpacked(path, held)), charset));
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    /** Returns the whole text. */
    public String text() {
        return firstBytes(Integer.MAX_VALUE);
    }

    /** Returns the first few thousand characters without leading space, which is enough to tell the format. */
    public String opening() {
        return firstBytes(OPENING_LENGTH).stripLeading();
    }

    private String firstBytes(int count) {
        try (InputStream in = new UnicodeBOMInputStream(unpacked(path, held))) {
            return new String(in.readNBytes(count), charset);
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }
}
