package org.dcbilevel.cli;

import java.io.File;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;

/** Finds the other programs that some tests drive. */
final class Programs {
    private Programs() {}

    /** Returns the first of these on the PATH, and skips the calling test if there is none. */
    static File find(String... names) {
        Optional<File> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
        TestData.require(found.isPresent(), "no " + names[0] + " on the PATH");
        return found.orElseThrow();
    }
}
