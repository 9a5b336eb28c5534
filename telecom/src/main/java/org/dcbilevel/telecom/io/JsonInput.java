package org.dcbilevel.telecom.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.internal.io.TextFile;
import org.dcbilevel.telecom.internal.io.Words;
import org.dcbilevel.telecom.internal.model.Numbers;
import org.jspecify.annotations.Nullable;

/** A cursor over a JSON file that knows which entry it is in, so that every message can name the place. */
final class JsonInput {
    static final int FORMAT_VERSION = 1;

    private static final int MAX_DEPTH = 64;
    private static final int MAX_KEYS = 10_000;
    private static final int MAX_WARNINGS = 20;

    // NaN and Infinity get past the parser only to be refused with the name of their key.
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
    private String entryKind = "";
    private int entryNumber;
    private int entryLine;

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
                throw fault("more content follows the end of the JSON value");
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
            throw new InputException(file, place(parser.currentLocation().getLineNr()), "invalid JSON: " + cause);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    file, place(entryKind.isEmpty() ? line() : entryLine), String.valueOf(e.getMessage()));
        }
    }

    boolean isObject() {
        return parser.hasToken(JsonToken.START_OBJECT);
    }

    boolean isList() {
        return parser.hasToken(JsonToken.START_ARRAY);
    }

    boolean isNull() {
        return parser.hasToken(JsonToken.VALUE_NULL);
    }

    void requireObject(String what) throws IOException {
        require(isObject(), what, "an object {...}");
    }

    void requireList(String what) throws IOException {
        require(isList(), what, "a list [...]");
    }

    /** Moves to the next value of the current object, if there is one. */
    boolean nextField() throws IOException {
        if (parser.nextToken() == JsonToken.END_OBJECT) {
            return false;
        }
        if (parser.getParsingContext().getEntryCount() > MAX_KEYS) {
            throw fault("an object may have at most " + MAX_KEYS + " keys");
        }
        parser.nextToken();
        return true;
    }

    /** Returns the key of the current value. */
    String key() throws IOException {
        return parser.currentName();
    }

    /** Moves to the next value of the current list, if there is one. */
    boolean nextItem() throws IOException {
        return parser.nextToken() != JsonToken.END_ARRAY;
    }

    /** Moves to the next value of a list whose entries are named in messages, such as "arc 3". */
    boolean nextEntry(String kind, int limit) throws IOException {
        entryNumber = entryKind.isEmpty() ? 1 : entryNumber + 1;
        entryKind = "";
        if (!nextItem()) {
            return false;
        }
        entryKind = kind;
        entryLine = line();
        if (entryNumber > limit) {
            throw fault("there may be at most " + limit + " " + kind + "s");
        }
        return true;
    }

    double number(String what) throws IOException {
        require(parser.currentToken().isNumeric() && Double.isFinite(parser.getDoubleValue()), what, "a finite number");
        return parser.getDoubleValue();
    }

    /** Reads a number, or null for no limit. */
    double limit(String what) throws IOException {
        return isNull() ? Double.POSITIVE_INFINITY : number(what);
    }

    int wholeNumber(String what, int least, int most) throws IOException {
        double value = number(what);
        require(
                Numbers.isWhole(value) && value >= least && value <= most,
                what,
                "a whole number from " + least + " to " + most);
        return (int) value;
    }

    boolean flag(String what) throws IOException {
        require(parser.currentToken().isBoolean(), what, "true or false");
        return parser.getBooleanValue();
    }

    /** Reads the name of a node: text, or a whole number. */
    String name(String what) throws IOException {
        if (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && Numbers.isWhole(parser.getDoubleValue())) {
            return Numbers.format(parser.getDoubleValue());
        }
        boolean named = parser.hasToken(JsonToken.VALUE_NUMBER_INT) || parser.hasToken(JsonToken.VALUE_STRING);
        require(named && parser.getTextLength() > 0, what, "a name or a whole number");
        return parser.getText();
    }

    void checkFormatVersion() throws IOException {
        int version = wholeNumber("formatVersion", 1, Integer.MAX_VALUE);
        if (version > FORMAT_VERSION) {
            throw fault("formatVersion " + version + " is newer than this program, which reads " + FORMAT_VERSION);
        }
    }

    /** Refuses the current key if it looks like a misspelt known one, and otherwise skips it with a warning. */
    void unknownKey(List<String> known) throws IOException {
        String key = key();
        Optional<String> meant = Words.meant(key, known);
        if (meant.isPresent()) {
            throw fault("unknown key " + Words.quote(key) + "; did you mean \"" + meant.get() + "\"?");
        }
        if (ignoredKeys.size() < MAX_WARNINGS && ignoredKeys.add(entryKind + " " + key)) {
            warnings.accept(file + ": " + place(line()) + ": the unknown key " + Words.quote(key) + " is ignored");
        }
        skip();
    }

    /** Passes over the current value. */
    void skip() throws IOException {
        if (isObject()) {
            while (nextField()) {
                skip();
            }
        } else if (isList()) {
            while (nextItem()) {
                skip();
            }
        }
    }

    /** Returns a value that the object just read must have had. */
    <T> T required(String key, @Nullable T value) {
        if (value == null) {
            throw new IllegalArgumentException("the key \"" + key + "\" is missing");
        }
        return value;
    }

    int line() {
        return parser.currentTokenLocation().getLineNr();
    }

    InputException fault(String cause) {
        return new InputException(file, place(line()), cause);
    }

    private void require(boolean holds, String what, String expected) throws IOException {
        if (!holds) {
            String found = parser.getText();
            if (isObject() || isList()) {
                found = isObject() ? "an object" : "a list";
            } else if (parser.hasToken(JsonToken.VALUE_STRING)) {
                found = "the text " + Words.quote(found);
            }
            throw fault(what + " must be " + expected + ", not " + found);
        }
    }

    private String place(int line) {
        return "line " + line + (entryKind.isEmpty() ? "" : ", " + entryKind + " " + entryNumber);
    }
}
