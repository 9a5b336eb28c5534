package org.dcbilevel.bilevel.internal.io;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.jspecify.annotations.Nullable;

/** The words of an AUX file, read as a stream with one word of look-ahead. */
final class AuxTokens {
    static final int MAX_WORD_LENGTH = 4096;

    private static final int BUFFER_SIZE = 1 << 13;
    private static final int KEPT_WORDS = 1000;
    private static final int QUOTED_LENGTH = 60;
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_OF_FILE = 0x1A;
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

    private final Path file;
    private final Reader in;
    private final char[] buffer = new char[BUFFER_SIZE];
    private int position;
    private int filled;
    private int line = 1;
    private char previous;
    private @Nullable Token ahead;

    /** A word and the line that it stands on. */
    record Token(String text, int line) {
        String place() {
            return "line " + line;
        }

        String quoted() {
            String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
            return "'" + shown.replaceAll("\\p{C}", "?") + "'";
        }

        /** Returns the value of a decimal number, and NaN for any other word. */
        double number() {
            return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        }

        boolean beginsComment() {
            return Stream.of("#", "*", "%", "//").anyMatch(text::startsWith);
        }

        boolean isWholeNumber() {
            double number = number();
            return number == Math.rint(number);
        }
    }

    AuxTokens(Path file, Reader in) throws IOException {
        this.file = file;
        this.in = in;
        ahead = scan();
    }

    static boolean isSpace(int character) {
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || character == BYTE_ORDER_MARK
                || character == DOS_END_OF_FILE;
    }

    @Nullable
    Token peek() {
        return ahead;
    }

    @Nullable
    Token next() throws IOException {
        Token token = ahead;
        ahead = scan();
        return token;
    }

    /** Passes the words that follow one on its line, and returns the first of them. */
    List<Token> restOfLine(Token word) throws IOException {
        List<Token> rest = new ArrayList<>();
        for (; ahead != null && ahead.line() == word.line(); ahead = scan()) {
            if (rest.size() < KEPT_WORDS) {
                rest.add(ahead);
            }
        }
        return rest;
    }

    private @Nullable Token scan() throws IOException {
        int character = read();
        while (character >= 0 && isSpace(character)) {
            character = read();
        }
        if (character < 0) {
            return null;
        }
        int start = line;
        StringBuilder word = new StringBuilder();
        while (character >= 0 && !isSpace(character)) {
            if (character == 0) {
                throw new InputException(file, "line " + start, "this is not plain text; save the file as UTF-8");
            }
            if (word.length() == MAX_WORD_LENGTH) {
                throw new InputException(
                        file, "line " + start, "a word is longer than " + MAX_WORD_LENGTH + " characters");
            }
            word.append((char) character);
            character = read();
        }
        return new Token(word.toString(), start);
    }

    private int read() throws IOException {
        if (position == filled) {
            position = 0;
            filled = Math.max(0, in.read(buffer));
            if (filled == 0) {
                return -1;
            }
        }
        char character = buffer[position++];
        line += character == '\r' || (character == '\n' && previous != '\r') ? 1 : 0;
        previous = character;
        return character;
    }
}
