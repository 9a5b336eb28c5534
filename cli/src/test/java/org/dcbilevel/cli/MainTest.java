package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    static Stream<String> commands() {
        return new Main().commandLine().getSubcommands().keySet().stream().filter(name -> !name.equals("help"));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandIsListedAndHasExamples(String command) throws IOException {
        assertThat(Invocation.ok("--help").out()).contains("  " + command + " ");
        assertThat(Invocation.ok(command, "--help").out()).contains("Examples:", "  dcbilevel " + command);
        assertThat(Files.readString(TestData.root().resolve("docs/commands.md")))
                .contains("`" + command);
    }

    @Test
    void printsItsVersion() {
        assertThat(Invocation.ok("--version").out().strip()).matches("dcbilevel (\\d+\\.\\d+\\.\\d+\\S*|unpackaged)");
    }

    @Test
    void badUsagePointsToTheRightWord() {
        assertThat(Invocation.refusal()).contains("--help");
        assertThat(Invocation.refusal("slove")).contains("solve");
        assertThat(Invocation.refusal("solve", Invocation.PAPER, "--time-limt", 1))
                .contains("--time-limit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2d", "2f", "0x1p3", "NaN", "1,5"})
    void aNumberIsADecimalOne(String text) {
        assertThat(Invocation.refusal("solve", Invocation.PAPER, "--time-limit", text))
                .contains("--time-limit must be a number");
        assertThat(Invocation.refusal("solve", Invocation.PAPER, "--step", text))
                .contains("--step must be a number");
    }

    @Test
    void aWarningGoesToStandardErrorAlone(@TempDir Path folder) throws IOException, InterruptedException {
        Path network = Files.writeString(
                folder.resolve("net.json"), Files.readString(Invocation.PAPER).replaceFirst("\\{", "{\"größe\": 1,"));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = Invocation.process("solve", network, "--json")
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        assertThat(process.waitFor()).isZero();
        assertThat(Invocation.parse(Files.readString(out)).has("objective")).isTrue();
        assertThat(Files.readString(err))
                .contains("dcbilevel: warning: ", "größe")
                .doesNotContain("debug");
    }

    @Test
    void aFailedStandardOutputIsNoSuccess() {
        PrintWriter closed = new PrintWriter(Writer.nullWriter());
        closed.close();
        assertThat(new Main().run(closed, new PrintWriter(Writer.nullWriter()), "--version"))
                .isEqualTo(2);
    }
}
