package org.dcbilevel.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.internal.io.JsonOutput;
import org.jspecify.annotations.Nullable;

/** A JSON object to be written by {@link JsonOutput}, with its fields in the order given. */
public final class JsonObject implements Supplier<Map<String, ?>> {
    /** The version of the result files, raised when a field changes its meaning. */
    public static final int FORMAT_VERSION = 1;

    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

    /** Starts an object with the fields that every result begins with. */
    public static JsonObject result(Status status, StopReason stop, OptionalDouble objective, OptionalDouble bound) {
        return new JsonObject()
                .put("formatVersion", FORMAT_VERSION)
                .put("status", status.label())
                .put("stop", stop.label())
                .put("objective", objective)
                .put("bound", bound);
    }

    /** Sets a field and returns this object. */
    public JsonObject put(String name, @Nullable Object value) {
        fields.put(name, value);
        return this;
    }

    /** Writes the object with one line for each of its own fields, and leaves the writer open. */
    public void writeTo(Writer out) throws IOException {
        JsonOutput.write(fields, false, out);
    }

    /** Prints the object. */
    public void print(PrintWriter out) {
        try {
            writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Map<String, ?> get() {
        return Collections.unmodifiableMap(fields);
    }
}
