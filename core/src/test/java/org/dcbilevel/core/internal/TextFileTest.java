package org.dcbilevel.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
    void evenOneOddLetterIsReadRightWhereverItStands(String charset) throws IOException {
        for (String word :
                List.of("K\u00f6", "Gr\u00f6\u00dfe", "\u00c5re", "5\u20ac", "1\u00a0500", "~{", "Caf\u00e9")) {
            for (String text : List.of("from,to\nA," + word, word + ",b,1\n", "a,b,1\n".repeat(20_000) + word)) {
                Path file = Files.write(folder.resolve("t"), text.getBytes(charset));
                assertThat(TextFile.read(file).text()).isEqualTo(text);
            }
        }
    }

    @Test
    void dropsAByteOrderMarkAndRefusesWhatIsNoText() throws IOException {
        Path file = folder.resolve("t");
        assertThat(TextFile.read(Files.writeString(file, "\ufeffa")).reader().readLine())
                .isEqualTo("a");
        assertThat(TextFile.read(Files.writeString(file, "")).text()).isEmpty();
        assertThatThrownBy(() -> TextFile.read(Files.writeString(file, "ab\nc\0")))
                .hasMessageContaining("line 2: this is not valid text");
        assertThat(TextFile.read(Files.writeString(file, "a\ufffd")).text()).hasSize(2);
        assertThatThrownBy(() -> TextFile.read(Files.write(file, "Z\u00fcrich".getBytes("IBM850"))))
                .hasMessageContaining("line 1: this is not valid text");
        assertThatThrownBy(() ->
                        TextFile.read(Files.write(file, new byte[] {'a', (byte) 0xc3, (byte) 0xa9, (byte) 0xe9, 'a'})))
                .hasMessageContaining("mixes encodings");
        assertThatThrownBy(() -> TextFile.read(TestData.root().resolve("data/faults/files/roads.xlsx")))
                .hasMessageContaining("workbook");
    }
}
