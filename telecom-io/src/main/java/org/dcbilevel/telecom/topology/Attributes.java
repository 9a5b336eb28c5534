package org.dcbilevel.telecom.topology;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/** The named values of one node or link. The first value of a name counts, even if it is empty. */
final class Attributes {
    private static final int MAX_SIZE = 1000;

    final Map<String, String> values = new LinkedHashMap<>();

    Attributes put(String name, String value) {
        if (value.length() > Words.MAX_LENGTH) {
            throw new IllegalArgumentException("a value may have at most " + Words.MAX_LENGTH + " characters");
        }
        values.putIfAbsent(name, value.strip());
        if (values.size() > MAX_SIZE) {
            throw new IllegalArgumentException("a node or a link may have at most " + MAX_SIZE + " attributes");
        }
        return this;
    }

    /** Sets a value that its format says is a number, though it may be missing or infinite. */
    void putNumber(String name, String value) {
        number(name, value);
        put(name, value);
    }

    /** Returns the value of the first of some names to have one. */
    Optional<String> get(String... alternatives) {
        return Stream.of(alternatives)
                .flatMap(name -> Words.closest(name, values.keySet()).stream())
                .map(values::get)
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    String required(String name) {
        return get(name).orElseThrow(() -> new IllegalArgumentException("the key \"" + name + "\" is missing"));
    }

    /** Returns the number in a value, which is NaN if it is missing and may be infinite. */
    static double number(String name, String value) {
        if (Numbers.isMissing(value)) {
            return Double.NaN;
        }
        return Numbers.isUnlimited(value) ? Double.POSITIVE_INFINITY : Numbers.require(name, value);
    }

    static boolean flag(String name, String value) {
        return Words.yesOrNo(value)
                .orElseThrow(
                        () -> new IllegalArgumentException(name + " must be true or false, not " + Words.quote(value)));
    }
}
