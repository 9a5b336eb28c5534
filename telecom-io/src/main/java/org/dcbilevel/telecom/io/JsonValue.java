package org.dcbilevel.telecom.io;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/**
 * A value as Jackson binds it, under the name by which messages call it. A value of the wrong kind throws an
 * {@link IllegalArgumentException}.
 */
record JsonValue(String what, @Nullable Object value, boolean given) {
    JsonValue(String what, @Nullable Object value) {
        this(what, value, true);
    }

    /** Tells whether the value is absent, null or NaN, which Python writes for a missing number. */
    boolean isMissing() {
        return value == null || value.equals(Double.NaN);
    }

    Map<?, ?> object() {
        return as(Map.class, "an object {...}");
    }

    JsonValue get(String key) {
        return new JsonValue(key, object().get(key), object().containsKey(key));
    }

    /** Names the value with the key of its object, where its own key occurs outside too. */
    JsonValue within(String key) {
        return new JsonValue(key + "." + what, value, given);
    }

    List<?> list() {
        return as(List.class, "a list [...]");
    }

    boolean flag() {
        return as(Boolean.class, "true or false");
    }

    double number() {
        if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        throw mismatch("a finite number");
    }

    double limit() {
        return isMissing() || Objects.equals(value, Double.POSITIVE_INFINITY) ? Double.POSITIVE_INFINITY : number();
    }

    int whole(int least, int most) {
        if (!Numbers.isWhole(number()) || number() < least || number() > most) {
            throw mismatch("a whole number from " + least + " to " + most);
        }
        return (int) number();
    }

    /** Returns the name of a node, of which all arcs share one copy. */
    String name() {
        if (value instanceof Double number && Numbers.isWhole(number)) {
            return Numbers.format(number).intern();
        }
        if ((value instanceof String text && !text.isEmpty())
                || (value instanceof Number && !(value instanceof Double))) {
            return value.toString().intern();
        }
        throw mismatch("a name or a whole number");
    }

    /** Returns any single value as text. */
    String text() {
        if (value == null || value instanceof Map || value instanceof List) {
            throw mismatch("a text or a number");
        }
        return value instanceof Double number ? Numbers.format(number) : value.toString();
    }

    private <T> T as(Class<T> type, String expected) {
        if (value == null || !type.isInstance(value)) {
            throw mismatch(expected);
        }
        return type.cast(value);
    }

    IllegalArgumentException mismatch(String expected) {
        String found = value instanceof String text
                ? "the text " + Words.quote(text)
                : value instanceof Map ? "an object" : value instanceof List ? "a list" : String.valueOf(value);
        return new IllegalArgumentException(
                given ? what + " must be " + expected + ", not " + found : "the key \"" + what + "\" is missing");
    }
}
