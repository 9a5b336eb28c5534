package org.dcbilevel.telecom.internal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.jr.ob.JSON;
import com.fasterxml.jackson.jr.ob.JacksonJrExtension;
import com.fasterxml.jackson.jr.ob.api.ExtensionContext;
import com.fasterxml.jackson.jr.ob.api.ReaderWriterProvider;
import com.fasterxml.jackson.jr.ob.api.ValueWriter;
import com.fasterxml.jackson.jr.ob.impl.JSONWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes all JSON, from maps, lists and plain values, and from optionals and suppliers of those. Empty optionals and numbers
 * that are not finite become null.
 */
public final class JsonOutput {
    private static final JSON WRITER = JSON.builder(JsonFactory.builder()
                    .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                    .build())
            .enable(JSON.Feature.WRITE_NULL_PROPERTIES, JSON.Feature.PRETTY_PRINT_OUTPUT)
            .register(new Wrappers())
            .build();

    private JsonOutput() {}

    /** Writes an object with a line for each field and, if asked, for each item of its lists. The writer stays open. */
    public static void write(Map<String, ?> object, boolean itemPerLine, Writer out) throws IOException {
        WRITER.with(new LinePerField(itemPerLine)).write(object, out);
        out.write('\n');
    }

    /** Teaches the library the values that stand for another. */
    private static final class Wrappers extends JacksonJrExtension implements ValueWriter {
        @Override
        protected void register(ExtensionContext context) {
            context.appendProvider(new ReaderWriterProvider() {
                @Override
                public @Nullable ValueWriter findValueWriter(JSONWriter writer, Class<?> type) {
                    return Stream.of(Double.class, double[].class, Optional.class, OptionalDouble.class, Supplier.class)
                                    .anyMatch(wrapper -> wrapper.isAssignableFrom(type))
                            ? Wrappers.this
                            : null;
                }
            });
        }

        @Override
        public void writeValue(JSONWriter writer, JsonGenerator json, Object value) throws IOException {
            if (value instanceof Double number) {
                if (Double.isFinite(number)) {
                    json.writeNumber(number);
                } else {
                    json.writeNull();
                }
            } else if (value instanceof double[] numbers) {
                writer.writeValue(Arrays.stream(numbers).boxed().toList());
            } else if (value instanceof OptionalDouble number) {
                writer.writeValue(number.orElse(Double.NaN));
            } else {
                writer.writeValue(
                        value instanceof Optional<?> optional ? optional.orElse(null) : ((Supplier<?>) value).get());
            }
        }

        @Override
        public Class<?> valueType() {
            return Object.class;
        }
    }

    private static final class LinePerField extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;
        private final boolean itemPerLine;

        LinePerField(boolean itemPerLine) {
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
