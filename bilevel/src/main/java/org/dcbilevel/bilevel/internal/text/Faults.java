package org.dcbilevel.bilevel.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.dcbilevel.core.InputException;

/** The faults that were found in one text, so that a user can mend them all at once. */
final class Faults {
    private static final int MAX_FAULTS = 20;

    private final Path file;
    private final String source;
    private final List<TextFault> faults = new ArrayList<>();

    Faults(Path file, String source) {
        this.file = file;
        this.source = source;
    }

    /** Records a fault. With the last that a message can hold, it throws them all. */
    void add(TextFault fault) {
        faults.add(fault);
        if (faults.size() == MAX_FAULTS) {
            throwIfAny();
        }
    }

    /** Throws an {@link InputException} with a line for each fault, in the order of the text. */
    void throwIfAny() {
        if (!faults.isEmpty()) {
            faults.sort(Comparator.comparingInt(fault -> fault.offset));
            throw new InputException(
                    file,
                    faults.stream()
                            .map(fault -> place(fault.offset) + ": " + fault.getMessage())
                            .distinct()
                            .collect(Collectors.joining(
                                    "\n" + file + ": ",
                                    "",
                                    faults.size() == MAX_FAULTS
                                            ? "\nThe reading stopped at " + MAX_FAULTS + " faults."
                                            : "")));
        }
    }

    /** Returns the line and the column of an offset. */
    String place(int offset) {
        int lineStart = 1 + Math.max(source.lastIndexOf('\n', offset - 1), source.lastIndexOf('\r', offset - 1));
        return "line " + (source.substring(0, lineStart).lines().count() + 1) + ", column "
                + (source.codePointCount(lineStart, offset) + 1);
    }
}
