package org.dcbilevel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dcbilevel.bench.lp.LpComparisonCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class LpComparisonCommandTest {
    private static final String PROGRAM = """
            NAME one
            ROWS
             N cost
             L room
            COLUMNS
             x cost -1 room 1
            RHS
             first room 2
            BOUNDS
             UP first x 3
            %sENDATA
            """;

    @Test
    void aRefusedFileIsNamedAndTheOthersAreSolved(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("unclear.mps"), PROGRAM.formatted(" LO second x 1\n"));
        Files.writeString(folder.resolve("clear.mps"), PROGRAM.formatted(""));
        Files.writeString(
                folder.resolve("expected.tsv"), "name\tstatus\tobjective\nunclear\tOPTIMAL\t-2\nclear\tOPTIMAL\t-2\n");
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandLine(new LpComparisonCommand())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(folder.toString(), "--alone", "--warm-up=0");
        assertThat(status).isZero();
        assertThat(err.toString()).contains("skipping", "unclear.mps", "second BOUNDS set");
        assertThat(out.toString()).contains("1 of 1 solved");
    }
}
