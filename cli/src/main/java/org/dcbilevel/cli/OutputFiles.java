package org.dcbilevel.cli;

import java.io.IOException;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import picocli.CommandLine.Model.CommandSpec;

/** The checks that keep a long run from ending at a file that it cannot, or must not, write. */
final class OutputFiles {
    private OutputFiles() {}

    /** Marks the options that name a file to write. Every other path among a command's arguments is an input. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.FIELD)
    @interface Output {}

    /** Checks the files that a command's arguments name. This is done before any command runs. */
    static void check(CommandSpec command) {
        check(named(command, true), named(command, false));
    }

    /** Checks them together with outputs and inputs that the command has found by itself. */
    static void check(CommandSpec command, List<Path> outputs, List<Path> inputs) {
        check(
                Stream.concat(named(command, true).stream(), outputs.stream()).toList(),
                Stream.concat(named(command, false).stream(), inputs.stream()).toList());
    }

    private static List<Path> named(CommandSpec command, boolean outputs) {
        return command.commandLine().getParseResult().matchedArgs().stream()
                .distinct()
                .filter(arg ->
                        outputs == (arg.userObject() instanceof Field field && field.isAnnotationPresent(Output.class)))
                .flatMap(arg -> arg.<Object>getValue() instanceof List<?> list
                        ? list.stream()
                        : Stream.ofNullable(arg.<Object>getValue()))
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
    }

    /** Refuses an output that cannot be written, is named twice, or would replace an input. */
    static void check(List<Path> outputs, List<Path> inputs) {
        for (int i = 0; i < outputs.size(); i++) {
            Path output = outputs.get(i);
            try {
                checkWritable(output);
                if (isAmong(output, inputs)) {
                    throw new InputException(output, "is an input of this command; choose another name for the output");
                }
                if (isAmong(output, outputs.subList(0, i))) {
                    throw new InputException(output, "is named for two outputs");
                }
            } catch (IOException e) {
                throw new InputException(output, e);
            }
        }
    }

    private static void checkWritable(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new InputException(file, "is a folder; name a file to write");
        }
        if (Files.exists(file) && !Files.isWritable(file)) {
            throw new InputException(file, "permission denied");
        }
        if (!isDevice(file)) {
            // Only an attempt tells: permissions say nothing of read-only mounts.
            Path folder = Objects.requireNonNull(resolved(file).getParent());
            Files.delete(Files.createTempFile(folder, ".", ".tmp"));
        }
    }

    private static boolean isAmong(Path file, List<Path> others) throws IOException {
        for (Path other : others) {
            if (!isDevice(file) && !isDevice(other) && resolved(file).equals(resolved(other))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isDevice(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file);
    }

    private static Path resolved(Path file) throws IOException {
        Path folder = file.toAbsolutePath().getParent();
        return Files.exists(file) || folder == null
                ? file.toRealPath()
                : resolved(folder).resolve(file.getFileName());
    }
}
