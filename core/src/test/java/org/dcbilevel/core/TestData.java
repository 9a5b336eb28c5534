package org.dcbilevel.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Finds the repository, its own data, and the public data sets, which lie outside it. */
public final class TestData {
    private TestData() {}

    /** Returns the repository's root. */
    public static Path root() {
        return Path.of(System.getProperty("dcbilevel.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** Returns a file or folder from {@code data}, or else from the public sets. Skips the calling test if it is absent. */
    public static Path shared(String name) {
        Path own = root().resolve("data").resolve(name);
        if (Files.exists(own)) {
            return own;
        }
        String folder = System.getenv("DCBILEVEL_DATA");
        Path path = (folder == null ? root().resolveSibling("shared").resolve("data") : Path.of(folder)).resolve(name);
        require(Files.exists(path), "no data at " + path + "; DCBILEVEL_DATA names the folder of the public sets");
        return path;
    }

    /** Skips the calling test, and says why, unless it has what it needs. Under {@code -Ddcbilevel.noSkips} it fails. */
    public static void require(boolean present, String lack) {
        if (!present) {
            Assertions.assertFalse(Boolean.getBoolean("dcbilevel.noSkips"), lack);
            System.err.println("SKIPPED: " + lack);
            Assumptions.abort(lack);
        }
    }

    /** Returns the rows of a tab-separated table of the data sets, each by column name. */
    public static List<Map<String, String>> table(String name) {
        try {
            List<String> lines = Files.readAllLines(shared(name));
            String[] header = lines.get(0).split("\t");
            List<Map<String, String>> rows = new ArrayList<>();
            for (String line : lines.subList(1, lines.size())) {
                String[] cells = line.split("\t", -1);
                Map<String, String> row = new LinkedHashMap<>();
                for (int i = 0; i < Math.min(header.length, cells.length); i++) {
                    row.put(header[i], cells[i]);
                }
                rows.add(row);
            }
            return rows;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
