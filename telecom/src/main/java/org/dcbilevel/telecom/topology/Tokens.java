package org.dcbilevel.telecom.topology;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/** A cursor over the words, quoted texts and punctuation of a file, with one token of look-ahead. */
final class Tokens {
    private static final int BUFFER_LENGTH = 8192;
    private static final int MAX_DEPTH = 64;
    private static final int END = -1;
    private static final char QUOTE = '"';

    private final Reader reader;
    private final Path file;
    private final Syntax syntax;
    private final char[] buffer = new char[BUFFER_LENGTH];
    private final StringBuilder word = new StringBuilder();
    private int position;
    private int length;
    private int lineAhead = 1;
    private int line = 1;
    private int lineOfNext = 1;
    private @Nullable String next;

    /** The characters that are tokens by themselves, those that begin a comment, and whether texts are quoted. */
    record Syntax(String punctuation, String comments, boolean quotes) {}

    private Tokens(TextFile text, Syntax syntax) {
        reader = text.reader();
        file = text.path();
        this.syntax = syntax;
    }

    /** Runs a reader. An {@link IllegalArgumentException} becomes a message with the line of the last token taken. */
    static void read(TextFile text, Syntax syntax, Consumer<Tokens> reading) {
        Tokens tokens = new Tokens(text, syntax);
        try {
            tokens.scan();
            reading.accept(tokens);
        } catch (IllegalArgumentException e) {
            throw new InputException(text.path(), "line " + tokens.line, String.valueOf(e.getMessage()));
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

    /** Takes the next token. A quoted text keeps its opening mark, which tells it from punctuation. */
    String take(String what) {
        String token = next;
        if (token == null) {
            throw new IllegalArgumentException("the file ends where " + what + " should follow");
        }
        line = lineOfNext;
        scan();
        return token;
    }

    /** Takes the next token, which must not be punctuation. */
    String word(String what) {
        String token = take(what);
        if (syntax.punctuation().indexOf(token.charAt(0)) >= 0) {
            throw new IllegalArgumentException("expected " + what + ", not " + Words.quote(token));
        }
        return syntax.quotes() && token.charAt(0) == QUOTE ? token.substring(1) : token;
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
            String token = take(Words.quote(close));
            if (token.equals(open)) {
                depth++;
            } else if (token.equals(close)) {
                depth--;
            }
            if (depth > MAX_DEPTH) {
                throw new IllegalArgumentException("brackets may be nested at most " + MAX_DEPTH + " deep");
            }
        }
    }

    int line() {
        return line;
    }

    private void scan() {
        boolean inComment = false;
        for (int c = peek(); c != END; c = peek()) {
            inComment =
                    c != '\n' && c != '\r' && (inComment || syntax.comments().indexOf(c) >= 0);
            if (!inComment && c > ' ') {
                break;
            }
            step();
        }
        lineOfNext = lineAhead;
        word.setLength(0);
        int first = peek();
        if (first != END) {
            append();
        }
        if (syntax.quotes() && first == QUOTE) {
            while (peek() != QUOTE) {
                append();
            }
            step();
        } else if (syntax.punctuation().indexOf(first) < 0) {
            while (peek() > ' ' && syntax.punctuation().indexOf(peek()) < 0) {
                append();
            }
        }
        next = first == END ? null : word.toString();
    }

    private void append() {
        if (peek() == END) {
            throw new InputException(file, "line " + lineOfNext, "a quotation mark is not closed");
        }
        if (word.length() > Words.MAX_LENGTH) {
            throw new InputException(
                    file, "line " + lineOfNext, "a value may have at most " + Words.MAX_LENGTH + " characters");
        }
        word.append(buffer[position]);
        step();
    }

    private void step() {
        char c = buffer[position++];
        if (c == '\n' || (c == '\r' && peek() != '\n')) {
            lineAhead++;
        }
    }

    private int peek() {
        if (position == length) {
            try {
                length = Math.max(0, reader.read(buffer));
            } catch (IOException e) {
                throw new InputException(file, e);
            }
            position = 0;
        }
        return position < length ? buffer[position] : END;
    }
}
