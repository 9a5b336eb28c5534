package org.dcbilevel.cli.batch;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.cli.bilevel.BilevelOptions;
import org.dcbilevel.core.InputException;

/**
 * A problem in files.
 *
 * @param name what its rows call it
 * @param file a network, the arcs of one, or a model
 */
public record BatchInstance(String name, Path file) implements BatchProblem {
    static final int CHECKSUM_LENGTH = 12;

    private static final String ENDINGS = "(?is)(\\.json|\\.(mps|blp)(\\.gz)?|-arcs\\.csv)$";

    /** Returns the given files, and the instances directly in the given folders, sorted by name. */
    public static List<BatchInstance> find(List<Path> paths) {
        Map<String, List<Path>> byName = paths.stream()
                .flatMap(path -> Files.isDirectory(path) ? inFolder(path).stream() : Stream.of(path))
                .collect(Collectors.toMap(
                        path -> path.toAbsolutePath().normalize(), path -> path, (first, second) -> first))
                .values()
                .stream()
                .collect(Collectors.groupingBy(path -> stem(String.valueOf(path.getFileName()))));
        List<BatchInstance> instances = new ArrayList<>();
        byName.forEach((name, files) -> files.forEach(
                file -> instances.add(new BatchInstance(files.size() == 1 ? name : longName(file, files), file))));
        instances.sort(Comparator.comparing(BatchInstance::name));
        return instances;
    }

    /** Returns the name of a file without the ending of an instance. */
    static String stem(String fileName) {
        return fileName.replaceFirst(ENDINGS, "");
    }

    private static List<Path> inFolder(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(entry -> {
                        String name = String.valueOf(entry.getFileName());
                        return !name.startsWith(".") && !stem(name).equals(name) && !Files.isDirectory(entry);
                    })
                    .toList();
            if (files.isEmpty()) {
                throw new InputException(folder, "holds no *.json, *.blp, *.blp.gz, *.mps, *.mps.gz or *-arcs.csv");
            }
            return files;
        } catch (IOException e) {
            throw new InputException(folder, e);
        }
    }

    /** Files of one name are told apart by their path from the folder that holds them all. */
    private static String longName(Path file, List<Path> namesakes) {
        Path absolute = file.toAbsolutePath().normalize();
        Path common = absolute;
        for (Path other : namesakes) {
            while (common != null && !other.toAbsolutePath().normalize().startsWith(common)) {
                common = common.getParent();
            }
        }
        return (common == null ? absolute : common.relativize(absolute))
                .toString()
                .replace(File.separatorChar, '/');
    }

    /** Returns the demands that belong to a file of arcs: NAME-demands.csv for NAME-arcs.csv. */
    public Optional<Path> demands() {
        String fileName = String.valueOf(file.getFileName());
        String demands = fileName.replaceFirst("(?i)arcs(?=\\.csv$)", "demands");
        return demands.equals(fileName) ? Optional.empty() : Optional.of(file.resolveSibling(demands));
    }

    /** Returns the files that a run reads. */
    public Stream<Path> files() {
        return Stream.of(
                        Optional.of(file),
                        demands(),
                        isModel() && !ModelFiles.isText(file) ? ModelFiles.findAux(file) : Optional.<Path>empty())
                .flatMap(Optional::stream)
                .filter(Files::isRegularFile);
    }

    @Override
    public String checksum() {
        CRC32 sum = new CRC32();
        for (Path part : files().toList()) {
            try (InputStream in = new CheckedInputStream(Files.newInputStream(part), sum)) {
                in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                // The reader meets the same fault, and its message goes into the row.
                sum.reset();
            }
        }
        return String.format(Locale.ROOT, "crc-%08x", sum.getValue());
    }

    /** Returns whether this is a bilevel problem and not a network. */
    public boolean isModel() {
        return BilevelOptions.isModel(file);
    }
}
