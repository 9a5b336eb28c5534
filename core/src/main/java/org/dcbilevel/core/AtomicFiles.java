package org.dcbilevel.core;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes files so that a reader, or a crash, sees either the old content or the whole new one. */
public final class AtomicFiles {
    private AtomicFiles() {}

    /** Produces the text of a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes the text, leaving the writer open. */
        void writeTo(Writer out) throws IOException;
    }

    /**
     * Replaces a file by UTF-8 text. It keeps its permissions, a link is followed, and a device or a pipe is written in place.
     *
     * @throws InputException if the file cannot be written
     */
    public static void write(Path file, Content content) {
        writeBytes(file, bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8.newEncoder()));
            content.writeTo(out);
            out.flush();
        });
    }

    /** Produces the bytes of a file. */
    @FunctionalInterface
    public interface Bytes {
        /** Writes the bytes, leaving the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** Replaces a file by bytes, as {@link #write} does by text. */
    public static void writeBytes(Path file, Bytes content) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                try (OutputStream out = Files.newOutputStream(file)) {
                    content.writeTo(out);
                }
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file, content);
            }
        } catch (IOException e) {
            throw new InputException(file, e);
        }
    }

    private static void replace(Path file, Bytes content) throws IOException {
        Path draft = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                if (Files.exists(file) && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
                }
                content.writeTo(Channels.newOutputStream(channel));
                channel.force(false);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
