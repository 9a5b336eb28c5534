package org.dcbilevel.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPrivateFileStaysPrivate(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("result.json"));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        AtomicFiles.write(file, out -> out.write("new"));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNoDraft(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("result.json");
        AtomicFiles.write(file, out -> out.write("old"));
        assertThatThrownBy(() -> AtomicFiles.write(file, out -> {
                    out.write("new");
                    throw new IOException("disk full");
                }))
                .isInstanceOf(InputException.class)
                .hasMessage(file + ": disk full");
        assertThat(file).hasContent("old");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(file);
        }
    }
}
