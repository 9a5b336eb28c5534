package org.dcbilevel.telecom.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.internal.io.Meaning;
import org.jspecify.annotations.Nullable;

/** A cursor over the top of a JSON file. It binds one entry at a time, which saves memory and gives faults a line. */
final class JsonInput {
    static final int FORMAT_VERSION = 1;

    /** The version of a network with prices, rules or own costs, which an older reader must refuse. */
    static final int PRICE_LIST_VERSION = 2;

    /** That of one with congestion or an elastic demand. */
    static final int EQUILIBRIUM_VERSION = 3;

    private static final int MAX_DEPTH = 64;

    private static final int MAX_WARNINGS = 20;

    // Python writes NaN and Infinity.
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(Words.MAX_LENGTH)
                    .build())
            .build();

    private final Path file;
    private final JsonParser parser;
    private final Consumer<String> warnings;
    private final Set<String> ignoredKeys = new HashSet<>();
    private String kind = "";
    private int number;
    private int line = 1;

    /** An item of a list, and where it stands. */
    record Entry<T>(T value, int line) {}

    /** Reads the value at the cursor. */
    @FunctionalInterface
    interface Reading<T> {
        T from(JsonInput json) throws IOException;
    }

    private JsonInput(Path file, JsonParser parser, Consumer<String> warnings) {
        this.file = file;
        this.parser = parser;
        this.warnings = warnings;
    }

    /** Reads a file that holds exactly one value. The model's objections become messages with a place. */
    static <T> T read(TextFile text, Consumer<String> warnings, Reading<T> reading) {
        try (JsonParser parser = FACTORY.createParser(text.reader())) {
            return new JsonInput(text.path(), parser, warnings).readWhole(reading);
        } catch (IOException e) {
            throw new InputException(text.path(), e);
        }
    }

    private <T> T readWhole(Reading<T> reading) throws IOException {
        try {
            if (parser.nextToken() == null) {
                throw new InputException(file, "the file is empty");
            }
            T value = reading.from(this);
            if (parser.nextToken() != null) {
                line = parser.currentTokenLocation().getLineNr();
                throw new IllegalArgumentException("more content follows the end of the JSON value");
            }
            return value;
        } catch (JsonProcessingException e) {
            // Jackson's advice on its own settings is of no use to a user.
            String cause = e.getOriginalMessage()
                    .replaceAll("(?s) \\((for \\w+ starting|start marker) at.*|: enable `.*|, from `[^`]*`", "")
                    .replaceAll(" \\(not recognized as one since.*", "")
                    .replaceAll(
                            "(\\('}' .*double-quote|\\(']' .*expected a (valid )?value).*",
                            "$0; is there a comma too many?");
            line = parser.currentLocation().getLineNr();
            throw new InputException(file, place(), "invalid JSON: " + cause);
        } catch (IllegalArgumentException e) {
            throw new InputException(file, place(), String.valueOf(e.getMessage()));
        }
    }

    boolean isObject() {
        return parser.hasToken(JsonToken.START_OBJECT);
    }

    boolean isList() {
        return parser.hasToken(JsonToken.START_ARRAY);
    }

    /** Binds the value at the cursor. */
    JsonValue value(String what) throws IOException {
        return new JsonValue(what, JSON.std.anyFrom(parser));
    }

    void skip() throws IOException {
        parser.skipChildren();
    }

    void requireObject(String what) throws IOException {
        if (!isObject()) {
            throw value(what).mismatch("an object {...}");
        }
    }

    /** Moves to the next value of the current object, and returns its key, or null at the end. */
    @Nullable
    String nextKey() throws IOException {
        String key = parser.nextFieldName();
        if (key != null) {
            parser.nextToken();
        }
        line = parser.currentTokenLocation().getLineNr();
        return key;
    }

    /** Converts the items of the list at the cursor. Messages call them by kind and number, as in "arc 3". */
    <T> List<Entry<T>> entries(String itemKind, int limit, Function<JsonValue, T> convert) throws IOException {
        if (!isList()) {
            throw value(itemKind + "s").mismatch("a list [...]");
        }
        List<Entry<T>> entries = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            enter(itemKind, entries.size(), parser.currentTokenLocation().getLineNr());
            if (entries.size() == limit) {
                throw new IllegalArgumentException("there may be at most " + limit + " " + kind + "s");
            }
            entries.add(new Entry<>(convert.apply(value("the " + kind)), line));
        }
        kind = "";
        return entries;
    }

    /** Goes through entries again, so that a fault still names its place. */
    <T> void revisit(String itemKind, List<Entry<T>> entries, Consumer<T> action) {
        for (int i = 0; i < entries.size(); i++) {
            enter(itemKind, i, entries.get(i).line());
            action.accept(entries.get(i).value());
        }
        kind = "";
    }

    private void enter(String itemKind, int index, int itemLine) {
        kind = itemKind;
        number = index + 1;
        line = itemLine;
    }

    void checkFormatVersion(int newest) throws IOException {
        int version = value("formatVersion").whole(1, Integer.MAX_VALUE);
        if (version > newest) {
            throw new IllegalArgumentException(
                    "formatVersion " + version + " is newer than this program, which reads " + newest);
        }
    }

    /** Applies {@link #unknownKey} to an object's other keys. */
    void checkKeys(JsonValue object, List<String> known) {
        for (Map.Entry<?, ?> field : object.object().entrySet()) {
            if (!known.contains(field.getKey().toString())) {
                unknownKey(field.getKey().toString(), field.getValue(), known);
            }
        }
    }

    /** Refuses a key that looks like a misspelt known one, or like a part of the problem, and warns of any other. */
    void unknownKey(String key, @Nullable Object value, List<String> known) {
        Optional<String> meant = Words.meant(key, known);
        if (meant.isPresent()) {
            throw new IllegalArgumentException(
                    "unknown key " + Words.quote(key) + "; did you mean \"" + meant.get() + "\"?");
        }
        Optional<String> suggested = suggestion(key, value, known);
        if (suggested.isPresent()) {
            throw new IllegalArgumentException("the key " + Words.quote(key) + " suggests " + suggested.get()
                    + ", but only " + String.join(", ", known) + " are read here; rename it, or delete it");
        }
        if (ignoredKeys.size() < MAX_WARNINGS && ignoredKeys.add(kind + " " + key)) {
            warnings.accept(file + ": " + place() + ": the unknown key " + Words.quote(key) + " is ignored");
        }
    }

    private static Optional<String> suggestion(String key, @Nullable Object value, List<String> known) {
        if (value == null || Meaning.isRemark(key) || (key.equals("directed") && value.equals(true))) {
            return Optional.empty();
        }
        boolean nested = value instanceof Map || value instanceof List;
        // In a tariff, a price, a rule, an entry of their lists or a congestion, every number belongs to the problem.
        if ((known.contains("max") || known.contains("arc") || known.contains("power"))
                && !key.equals("id")
                && (nested
                        || Meaning.LIMIT.fits(value.toString())
                        || value.toString().matches("[<>=]+"))) {
            return Optional.of("a limit by its place");
        }
        if (!nested) {
            return Meaning.of(key)
                    .filter(meaning -> meaning.fits(value.toString()))
                    .map(Meaning::toString);
        }
        return Meaning.ofPart(key)
                .or(() -> value instanceof Map<?, ?> inner
                        ? inner.entrySet().stream()
                                .flatMap(field ->
                                        suggestion(field.getKey().toString(), field.getValue(), List.of()).stream())
                                .findFirst()
                        : Optional.empty());
    }

    private String place() {
        return "line " + line + (kind.isEmpty() ? "" : ", " + kind + " " + number);
    }
}
