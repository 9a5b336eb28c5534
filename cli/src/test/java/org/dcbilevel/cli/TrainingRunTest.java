package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingRunTest {
    /** The launcher hides a failure, and would only start more slowly. */
    @Test
    void everyCommandSucceeds(@TempDir Path folder) {
        assertThat(TrainingRun.run(folder)).isZero();
        assertThat(folder.resolve("list.xlsx")).isNotEmptyFile();
    }
}
