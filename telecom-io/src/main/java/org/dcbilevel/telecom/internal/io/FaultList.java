package org.dcbilevel.telecom.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;

/** Collects the faults of a file, so that one run lists them all, each on a line. */
public final class FaultList {
    private static final int MOST_LISTED = 100;

    private final List<InputException> found = new ArrayList<>();

    /** Runs a part of the reading, and returns whether it was free of faults. */
    public boolean passes(Runnable part) {
        try {
            part.run();
            return true;
        } catch (InputException e) {
            add(e);
            return false;
        }
    }

    /** Adds a fault, or those that it lists. */
    public void add(InputException fault) {
        List<InputException> parts = Stream.of(fault.getSuppressed())
                .filter(InputException.class::isInstance)
                .map(InputException.class::cast)
                .toList();
        found.addAll(parts.isEmpty() ? List.of(fault) : parts);
    }

    public boolean isEmpty() {
        return found.isEmpty();
    }

    /** Throws an {@link InputException} with all faults, if there are any. */
    public void check(Path file) {
        if (found.size() == 1) {
            throw found.get(0);
        }
        if (!found.isEmpty()) {
            InputException all = new InputException(
                    file,
                    (found.size() > MOST_LISTED
                                    ? "there are more than " + MOST_LISTED + " faults; the first are"
                                    : "there are " + found.size() + " faults")
                            + found.stream()
                                    .limit(MOST_LISTED)
                                    .map(fault -> "\n" + fault.getMessage())
                                    .collect(Collectors.joining()));
            found.forEach(all::addSuppressed);
            throw all;
        }
    }

    /** Tells whether so many faults are more than a message lists. */
    static boolean areTooMany(int count) {
        return count > MOST_LISTED;
    }
}
