package org.dcbilevel.telecom.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.Words;

/** The named values of one node or link. Names are compared by their letters and digits, in any case. */
final class Attributes {
    private static final int MAX_SIZE = 1000;

    private final Spellings spellings;
    private final List<String> names = new ArrayList<>();
    private final Map<String, String> values = new HashMap<>();

    /** Remembers the folded form of each name, which a file repeats for every link. */
    static final class Spellings {
        private static final int MAX_NAMES = 10_000;

        private final Map<String, String> folded = new HashMap<>();

        String fold(String name) {
            if (folded.size() > MAX_NAMES) {
                throw new IllegalArgumentException("there may be at most " + MAX_NAMES + " different attributes");
            }
            return folded.computeIfAbsent(name, Words::fold);
        }
    }

    Attributes(Spellings spellings) {
        this.spellings = spellings;
    }

    /** Sets a value, unless it is empty or the name has one. */
    Attributes put(String name, String value) {
        if (!value.isBlank() && values.putIfAbsent(spellings.fold(name), value.strip()) == null) {
            names.add(name);
        }
        if (names.size() > MAX_SIZE) {
            throw new IllegalArgumentException("a node or a link may have at most " + MAX_SIZE + " attributes");
        }
        return this;
    }

    /** Returns the value of the first of some names to have one. */
    Optional<String> get(String... alternatives) {
        for (String name : alternatives) {
            String value = values.get(spellings.fold(name));
            if (value != null) {
                return Optional.of(value);
            }
        }
        return Optional.empty();
    }

    List<String> names() {
        return names;
    }
}
