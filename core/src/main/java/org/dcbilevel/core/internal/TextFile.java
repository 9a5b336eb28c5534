package org.dcbilevel.core.internal;

import com.glaforge.i18n.io.CharsetToolkit;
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
import java.util.Arrays;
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
    private static final char REPLACEMENT = 0xFFFD;
    private static final int PADDING = 8;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int OPENING_LENGTH = 1 << 14;

    private final Path path;
    private final byte @Nullable [] held;
    private final Charset charset;
    private final int markLength;

    private TextFile(Path path, byte @Nullable [] held, Charset charset, int markLength) {
        this.markLength = markLength;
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
        // XML may declare another encoding.
        boolean damaged = text.indexOf(REPLACEMENT) >= 0
                && !text.startsWith("<?xml")
                && !Arrays.equals(text.getBytes(file.charset), file.bytes(Integer.MAX_VALUE));
        int fault = text.indexOf(damaged ? REPLACEMENT : 0);
        if (fault >= 0) {
            long line = text.substring(0, fault + 1).lines().count();
            throw new InputException(path, "line " + line, "this is not valid text; save the file as UTF-8");
        }
        return file;
    }

    /** Returns text that is in memory already, under the name by which messages call it. */
    public static TextFile of(Path name, String text) {
        return new TextFile(name, text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8, 0);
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
            byte[] sample = sample(path, held, mostMib);
            // The library passes over the last few bytes that it is given.
            CharsetToolkit toolkit =
                    new CharsetToolkit(Arrays.copyOf(sample, sample.length + PADDING), Charset.forName("windows-1252"));
            toolkit.setEnforce8Bit(true);
            // It knows UTF-16 only by the byte order mark, which some programs leave out.
            if (sample.length > 1 && (sample[0] == 0) != (sample[1] == 0)) {
                return new TextFile(
                        path, held, sample[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0);
            }
            return new TextFile(path, held, toolkit.guessEncoding(), toolkit.getBomSize());
        } catch (EOFException | ZipException e) {
            throw new InputException(path, "the gzip data is damaged or cut short");
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    /** Returns the first 64 MiB, and goes through the rest to test the size and gzip's checksum. */
    private static byte[] sample(Path path, byte @Nullable [] held, int mostMib) throws IOException {
        try (InputStream in = unpacked(path, held)) {
            byte[] sample = in.readNBytes(SMALL_MIB << 20);
            long size = sample.length;
            byte[] block = new byte[BUFFER_BYTES];
            for (int count = in.read(block); count >= 0; count = in.read(block)) {
                size += count;
                requireSize(path, size, mostMib);
            }
            return sample;
        }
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
                : new TextFile(path, held, Charset.forName(encoding), 0);
    }

    /** Returns where the text came from. */
    public Path path() {
        return path;
    }

    /** Returns the text from its start, without a byte order mark. */
    public BufferedReader reader() {
        try {
            return new BufferedReader(new InputStreamReader(afterMark(), charset));
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    /** Returns the whole text. */
    public String text() {
        return new String(bytes(Integer.MAX_VALUE), charset);
    }

    /** Returns the first few thousand characters without leading space, which is enough to tell the format. */
    public String opening() {
        return new String(bytes(OPENING_LENGTH), charset).stripLeading();
    }

    private InputStream afterMark() throws IOException {
        InputStream in = unpacked(path, held);
        in.skipNBytes(markLength);
        return in;
    }

    private byte[] bytes(int count) {
        try (InputStream in = afterMark()) {
            return in.readNBytes(count);
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }
}
