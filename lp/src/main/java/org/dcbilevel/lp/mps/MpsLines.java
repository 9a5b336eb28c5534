package org.dcbilevel.lp.mps;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Cuts a stream into lines, fields and numbers, and ties faults and warnings to the current line. */
final class MpsLines {
    /** A bound or right-hand side of this size or more is infinite. */
    static final double INFINITE = 1e20;

    static final int MAX_LINE_LENGTH = 1 << 16;
    private static final int MAX_WARNINGS = 20;
    private static final int MAX_QUOTED = 40;

    /** Where the six fields of the fixed form start and end, counted from 0. */
    private static final int[] FIELD_STARTS = {1, 4, 14, 24, 39, 49};

    private static final int[] FIELD_ENDS = {3, 12, 22, 36, 47, 61};

    /** What follows was a punched card's serial number. */
    private static final int CARD_WIDTH = 72;

    private static final Pattern NUMBER = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eEdD][+-]?+\\d++)?+");
    private static final Pattern INFINITY = Pattern.compile("[+-]?inf(inity)?", Pattern.CASE_INSENSITIVE);

    private final BufferedReader in;
    private final boolean fixed;
    private final List<String> warnings = new ArrayList<>();
    private int number;
    private String text = "";

    MpsLines(BufferedReader in, boolean fixed) {
        this.in = in;
        this.fixed = fixed;
    }

    /** Moves to the next line that is neither blank nor a comment, and returns false at the end. */
    boolean next(Consumer<String> comments) throws IOException {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            number++;
            text = line;
            if (text.length() > MAX_LINE_LENGTH) {
                throw refusal("the line is longer than " + MAX_LINE_LENGTH + " characters");
            }
            if (text.startsWith("*")) {
                comments.accept(text);
            } else if (text.chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c))) {
                throw refusal("a control character; this is not plain text");
            } else if (!text.isBlank()) {
                return true;
            }
        }
        number = Math.max(1, number);
        return false;
    }

    boolean isIndented() {
        return Character.isWhitespace(text.charAt(0));
    }

    /** Returns the line without its first word. */
    String rest() {
        return text.strip().substring(words().get(0).length()).strip();
    }

    List<String> words() {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || Character.isWhitespace(text.charAt(i))) {
                if (i > start) {
                    words.add(text.substring(start, i));
                }
                start = i + 1;
            }
        }
        return words;
    }

    /** Returns the fields of a data line that are not blank. */
    List<String> fields() {
        if (!fixed) {
            return words();
        }
        List<String> fields = new ArrayList<>();
        int done = 0;
        for (int f = 0; f < FIELD_STARTS.length; f++) {
            requireBlank(done, FIELD_STARTS[f]);
            done = FIELD_ENDS[f];
            String field = part(FIELD_STARTS[f], done);
            if (field.startsWith("$") && (f == 2 || f == 4)) {
                return fields;
            }
            if (!field.isEmpty()) {
                fields.add(field);
            }
        }
        requireBlank(done, CARD_WIDTH);
        return fields;
    }

    private void requireBlank(int from, int to) {
        if (!part(from, to).isEmpty()) {
            throw fault("text outside the fields of fixed-form MPS, in columns " + (from + 1) + " to " + to);
        }
    }

    private String part(int from, int to) {
        return text.substring(Math.min(from, text.length()), Math.min(to, text.length()))
                .strip();
    }

    static boolean isNumber(String field) {
        return NUMBER.matcher(field).matches() || INFINITY.matcher(field).matches();
    }

    private double number(String field) {
        if (NUMBER.matcher(field).matches()) {
            return Double.parseDouble(field.replace('D', 'e').replace('d', 'e'));
        }
        if (INFINITY.matcher(field).matches()) {
            return field.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        throw fault(quote(field) + " is not a number");
    }

    /** Reads a bound, a right-hand side or a range, which may be infinite. */
    double limit(String field) {
        double value = number(field);
        return Math.abs(value) >= INFINITE ? Math.copySign(Double.POSITIVE_INFINITY, value) : value;
    }

    double coefficient(String field) {
        double value = limit(field);
        if (Double.isInfinite(value)) {
            throw fault("the coefficient " + quote(field) + " is too large: it must be below 1e20 in size");
        }
        return value;
    }

    static String quote(String field) {
        return "'" + (field.length() > MAX_QUOTED ? field.substring(0, MAX_QUOTED) + "..." : field) + "'";
    }

    MpsFault fault(String reason) {
        return new MpsFault(number, reason, false);
    }

    /** Returns a fault that does not depend on how lines are cut into fields. */
    MpsFault refusal(String reason) {
        return new MpsFault(number, reason, true);
    }

    int lineNumber() {
        return number;
    }

    void warn(String message) {
        warn(number, message);
    }

    void warn(int lineNumber, String message) {
        if (warnings.size() < MAX_WARNINGS) {
            warnings.add("line " + lineNumber + ": " + message);
        } else if (warnings.size() == MAX_WARNINGS) {
            warnings.add("line " + lineNumber + ": further warnings are left out");
        }
    }

    List<String> warnings() {
        return warnings;
    }
}
