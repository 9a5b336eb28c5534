package org.dcbilevel.telecom.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** Reads the values of a bilevel model's variables from JSON. */
public final class PointFiles {
    private static final int MAX_MIB = 256;

    private PointFiles() {}

    /**
     * Returns the values by name of a result, or of an object of numbers.
     *
     * @throws org.dcbilevel.core.InputException if the file is neither
     */
    public static Map<String, Double> read(Path file) {
        TextFile text = TextFile.open(file, MAX_MIB);
        return JsonInput.read(text, warning -> {}, PointFiles::ofResult)
                .orElseGet(() -> JsonInput.read(text, warning -> {}, PointFiles::numbers));
    }

    /** A variable may itself be called "variables", and then has a number. */
    private static Optional<Map<String, Double>> ofResult(JsonInput json) throws IOException {
        json.requireObject("a point");
        Optional<Map<String, Double>> values = Optional.empty();
        for (String key = json.nextKey(); key != null; key = json.nextKey()) {
            if (!key.equals("variables")) {
                json.skip();
            } else if (json.isObject()) {
                values = Optional.of(numbers(json));
            } else if (json.value(key).isMissing()) {
                throw new IllegalArgumentException("this result has no point");
            }
        }
        return values;
    }

    private static Map<String, Double> numbers(JsonInput json) throws IOException {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String name = json.nextKey(); name != null; name = json.nextKey()) {
            values.put(name, json.value("the value of " + Words.quote(name)).number());
        }
        return values;
    }
}
