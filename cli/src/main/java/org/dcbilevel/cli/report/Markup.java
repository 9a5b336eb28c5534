package org.dcbilevel.cli.report;

import java.util.ArrayDeque;
import java.util.Deque;
import org.dcbilevel.cli.output.Text;

/** Builds HTML and SVG. Text and attribute values are always escaped. */
final class Markup {
    private static final double TENTHS = 10;

    private final StringBuilder text = new StringBuilder();
    private final Deque<String> open = new ArrayDeque<>();

    /** Opens an element, with attributes given as name and value in turn. */
    Markup open(String tag, Object... attributes) {
        text.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            Object value = attributes[i + 1];
            text.append(' ').append(attributes[i]).append("=\"");
            text.append(value instanceof Double number ? coordinate(number) : escape(value.toString()))
                    .append('"');
        }
        text.append('>');
        open.push(tag);
        return this;
    }

    /** Adds an element that has no end tag. */
    Markup empty(String tag, Object... attributes) {
        open(tag, attributes);
        open.pop();
        return this;
    }

    /** Closes the element that was opened last. */
    Markup close() {
        text.append("</").append(open.pop()).append('>');
        if (open.size() <= 2) {
            text.append('\n');
        }
        return this;
    }

    /** Adds an element that holds only text. */
    Markup leaf(String tag, String content, Object... attributes) {
        open(tag, attributes);
        text.append(escape(content));
        return close();
    }

    /** Returns a coordinate to a tenth of a pixel. */
    static String coordinate(double value) {
        return Double.toString(Math.round(value * TENTHS) / TENTHS);
    }

    private static String escape(String raw) {
        return Text.printable(raw)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
