package org.dcbilevel.telecom.internal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes all JSON. A value is a string, path, number, boolean, optional, array of doubles, iterable, map or supplier of
 * one of these. Empty optionals and numbers that are not finite become null.
 */
public final class JsonOutput {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private JsonOutput() {}

    /** Writes an object with a line for each field and, if asked, for each item of its lists. The writer stays open. */
    public static void write(Map<String, ?> object, boolean itemPerLine, Writer out) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            json.setPrettyPrinter(new Lines(itemPerLine));
            write(json, object);
        }
        out.write('\n');
    }

    private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : map.entrySet()) {
                json.writeFieldName(String.valueOf(field.getKey()));
                write(json, field.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof Path path) {
            json.writeString(path.toString());
        } else if (value instanceof Iterable<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Supplier<?> supplier) {
            write(json, supplier.get());
        } else if (value instanceof double[] numbers) {
            write(json, Arrays.stream(numbers).boxed().toList());
        } else if (value instanceof Optional<?> optional) {
            write(json, optional.orElse(null));
        } else if (value instanceof OptionalDouble number) {
            write(json, number.orElse(Double.NaN));
        } else {
            json.writeObject(value instanceof Double number && !Double.isFinite(number) ? null : value);
        }
    }

    private static final class Lines extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;
        private final boolean itemPerLine;

        Lines(boolean itemPerLine) {
            this.itemPerLine = itemPerLine;
        }

        @Override
        public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(": ");
        }

        @Override
        public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
            json.writeRaw(json.getOutputContext().getNestingDepth() == 1 ? ",\n " : ", ");
        }

        @Override
        public void beforeArrayValues(JsonGenerator json) throws IOException {
            json.writeRaw(breaks(json) ? "\n  " : "");
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(breaks(json) ? ",\n  " : ", ");
        }

        private boolean breaks(JsonGenerator json) {
            return itemPerLine && json.getOutputContext().getNestingDepth() == 2;
        }
    }
}
