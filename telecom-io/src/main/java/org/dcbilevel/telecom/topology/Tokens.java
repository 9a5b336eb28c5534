package org.dcbilevel.telecom.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/** A cursor over the words, quoted texts and punctuation of a file, with one token of look-ahead. */
final class Tokens {
    private static final int MAX_DEPTH = 64;

    private final String text;
    private final Matcher matcher;
    private final String punctuation;
    private final List<String> comments = new ArrayList<>();
    private int start;
    private int line = 1;
    private int lineOfNext = 1;
    private @Nullable String next;

    private Tokens(String text, String punctuation, String commentMarks, boolean quotes) {
        this.text = text;
        this.punctuation = punctuation;
        String marks = Pattern.quote(punctuation);
        matcher = Pattern.compile("([" + commentMarks + "][^\\r\\n]*+)|" + (quotes ? "\"[^\"]*+\"?|" : "") + "[" + marks
                        + "]|[^\\x00-\\x20" + marks + "]++")
                .matcher(text);
    }

    /** Runs a reader. An {@link IllegalArgumentException} becomes a message with the line of the last token taken. */
    static void read(TextFile file, String punctuation, String commentMarks, boolean quotes, Consumer<Tokens> reading) {
        Tokens tokens = new Tokens(file.text(), punctuation, commentMarks, quotes);
        try {
            tokens.scan();
            reading.accept(tokens);
        } catch (IllegalArgumentException e) {
            throw new InputException(file.path(), "line " + tokens.line, String.valueOf(e.getMessage()));
        }
    }

    boolean hasNext() {
        return next != null;
    }

    boolean hasNextOnLine() {
        return next != null && lineOfNext == line;
    }

    boolean isAt(String token) {
        return token.equalsIgnoreCase(next);
    }

    /** Returns the comments between the last token and the next. */
    List<String> comments() {
        return comments;
    }

    String take(String what) {
        String token = next;
        if (token == null) {
            throw new IllegalArgumentException("the file ends where " + what + " should follow");
        }
        line = lineOfNext;
        if (token.length() > Words.MAX_LENGTH) {
            throw new IllegalArgumentException("a value may have at most " + Words.MAX_LENGTH + " characters");
        }
        scan();
        return token;
    }

    /** Takes the next token and the rest of its line, and returns them as they are written. */
    String takeLine() {
        int from = start;
        int to;
        do {
            to = start + Objects.requireNonNullElse(next, "").length();
            take("a line");
        } while (hasNextOnLine());
        return text.substring(from, to);
    }

    /** Takes the next token, which must not be punctuation. */
    String word(String what) {
        String token = take(what);
        if (punctuation.contains(token)) {
            throw new IllegalArgumentException("expected " + what + ", not " + Words.quote(token));
        }
        return token;
    }

    double number(String what) {
        return Numbers.require(what, take(what));
    }

    /** Takes the next token if it is this one. */
    boolean accept(String token) {
        boolean found = isAt(token);
        if (found) {
            take(token);
        }
        return found;
    }

    void expect(String token) {
        if (!accept(token)) {
            throw new IllegalArgumentException(
                    "expected " + Words.quote(token) + ", not " + Words.quote(take(Words.quote(token))));
        }
    }

    /** Passes over the rest of a group whose opening bracket has been taken. */
    void skipGroup(String open, String close) {
        for (int depth = 1; depth > 0; ) {
            String token = take("\"" + close + "\"");
            depth += token.equals(open) ? 1 : token.equals(close) ? -1 : 0;
            if (depth > MAX_DEPTH) {
                throw new IllegalArgumentException("brackets may be nested at most " + MAX_DEPTH + " deep");
            }
        }
    }

    int line() {
        return line;
    }

    private void scan() {
        comments.clear();
        next = null;
        while (next == null && matcher.find()) {
            if (matcher.start(1) < 0) {
                next = matcher.group();
            } else if (comments.size() < Words.MAX_LENGTH) {
                comments.add(matcher.group());
            }
        }
        for (int end = next == null ? start : matcher.start(); start < end; start++) {
            char c = text.charAt(start);
            lineOfNext += c == '\n' || (c == '\r' && text.charAt(start + 1) != '\n') ? 1 : 0;
        }
    }
}
