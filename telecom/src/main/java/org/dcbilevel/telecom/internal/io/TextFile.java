package org.dcbilevel.telecom.internal.io;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.dcbilevel.core.InputException;

/**
 * The bytes of a text file, unpacked if they were gzipped, with their encoding: UTF-8, UTF-16, or else Windows-1252.
 * The file is read once, so it may be a pipe.
 */
public final class TextFile {
    /** The most bytes in a file, after unpacking. */
    public static final int MAX_BYTES = 64 << 20;

    private static final int PROBE_LENGTH = 4096;
    private static final Pattern XML_ENCODING = Pattern.compile("<\\?xml[^>]*encoding=[\"'](\\p{Alpha}[\\w.-]*)");

    private final Path path;
    private final byte[] bytes;
    private final Charset charset;
    private final int start;

    private TextFile(Path path, byte[] bytes) {
        this.path = path;
        this.bytes = bytes;
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new InputException(path, "this is a workbook or an archive; save the sheet as CSV, or unpack it");
        }
        if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
            start = 3;
            charset = StandardCharsets.UTF_8;
        } else if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            start = 2;
            charset = startsWith(bytes, 0xFF) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        } else {
            start = 0;
            charset = guessCharset();
        }
        boolean plain = charset.equals(StandardCharsets.UTF_8) && isAscii();
        int faultyLine = plain ? 0 : firstLineNotIn(charset);
        if (faultyLine > 0) {
            throw new InputException(path, "line " + faultyLine, "this is not valid text; save the file as UTF-8");
        }
    }

    /** Reads a file, or refuses it if it is too large or not text. */
    public static TextFile read(Path path) {
        try {
            byte[] bytes;
            if (Files.isRegularFile(path)) {
                requireSize(path, Files.size(path));
                bytes = Files.readAllBytes(path);
            } else {
                bytes = readAll(path, Files.newInputStream(path));
            }
            if (startsWith(bytes, 0x1F, 0x8B)) {
                bytes = readAll(path, new GZIPInputStream(new ByteArrayInputStream(bytes)));
            }
            return new TextFile(path, bytes);
        } catch (IOException e) {
            throw new InputException(path, e);
        }
    }

    /** Returns where the text came from. */
    public Path path() {
        return path;
    }

    /** Returns the text from its start, without a byte order mark. */
    public BufferedReader reader() {
        return new BufferedReader(
                new InputStreamReader(new ByteArrayInputStream(bytes, start, bytes.length - start), charset));
    }

    /** Returns the number of bytes. */
    public int size() {
        return bytes.length;
    }

    /** Returns the first few thousand characters without leading space, which is enough to tell the format. */
    public String opening() {
        return new String(bytes, start, Math.min(bytes.length - start, 4 * PROBE_LENGTH), charset).stripLeading();
    }

    private static byte[] readAll(Path path, InputStream source) throws IOException {
        try (source) {
            byte[] bytes = source.readNBytes(MAX_BYTES);
            requireSize(path, bytes.length + (source.read() < 0 ? 0 : 1));
            return bytes;
        }
    }

    private static void requireSize(Path path, long size) {
        if (size > MAX_BYTES) {
            throw new InputException(path, "a file may hold at most " + (MAX_BYTES >> 20) + " MiB");
        }
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }

    /** Zero bytes give UTF-16 away, since digits and separators are ASCII in every script. */
    private Charset guessCharset() {
        int[] zerosByParity = new int[2];
        int probed = Math.min(bytes.length, PROBE_LENGTH);
        for (int i = 0; i < probed; i++) {
            zerosByParity[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zerosByParity[0] - zerosByParity[1]) > probed / 10) {
            return zerosByParity[0] > zerosByParity[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        if (isAscii() || firstLineNotIn(StandardCharsets.UTF_8) == 0) {
            return StandardCharsets.UTF_8;
        }
        Matcher declaration = XML_ENCODING.matcher(new String(bytes, 0, probed, StandardCharsets.ISO_8859_1));
        boolean declared = declaration.lookingAt() && Charset.isSupported(declaration.group(1));
        return Charset.forName(declared ? declaration.group(1) : "windows-1252");
    }

    private boolean isAscii() {
        for (int i = start; i < bytes.length; i++) {
            if (bytes[i] <= 0) {
                return false;
            }
        }
        return true;
    }

    /** Returns the first line that cannot be decoded or holds a zero character, or 0 if there is none. */
    private int firstLineNotIn(Charset candidate) {
        CharsetDecoder decoder = candidate.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes, start, bytes.length - start);
        char[] chars = new char[PROBE_LENGTH];
        int line = 1;
        CoderResult result = CoderResult.OVERFLOW;
        while (result.isOverflow()) {
            CharBuffer out = CharBuffer.wrap(chars);
            result = decoder.decode(in, out, true);
            for (int i = 0, end = out.position(); i < end; i++) {
                if (chars[i] == 0) {
                    return line;
                }
                line += chars[i] == '\n' ? 1 : 0;
            }
        }
        return result.isError() ? line : 0;
    }
}
