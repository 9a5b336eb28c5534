package org.dcbilevel.bilevel.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.Words;

/** A position in a model's text, with the token that stands there. It keeps no other token, so a text costs no more memory. */
final class Lexer {
    private static final int MAX_NAME_LENGTH = 4096;

    private static final String SYMBOLS = "+-*/^(){}[],;:<>=";
    private static final List<String> SYMBOL_TEXTS =
            SYMBOLS.chars().mapToObj(Character::toString).toList();

    /** The kinds of token. */
    enum Kind {
        NUMBER,
        WORD,
        /** A name in double quotes, which is never a keyword. */
        QUOTED,
        SYMBOL,
        /** Something that is no token. Its text is the cause. */
        INVALID,
        END
    }

    private final String source;
    private Kind kind = Kind.END;
    private String text = "";
    private int start;
    private int end;
    private int previousEnd;

    Lexer(String source) {
        this.source = source;
        advance();
    }

    Kind kind() {
        return kind;
    }

    String text() {
        return text;
    }

    int start() {
        return start;
    }

    boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED;
    }

    /** Returns whether this is a symbol or a keyword. */
    boolean is(String token) {
        return (kind == Kind.SYMBOL || kind == Kind.WORD) && text.equals(token);
    }

    /** Passes a token if it is this one, and returns whether it was. */
    boolean accept(String token) {
        boolean found = is(token);
        if (found) {
            advance();
        }
        return found;
    }

    void expect(String token) {
        if (!accept(token)) {
            throw expected("'" + token + "'");
        }
    }

    /** Passes a name and returns it. */
    String name(String what) {
        if (!isName()) {
            throw expected(what);
        }
        String name = text;
        advance();
        return name;
    }

    /** Returns the fault that this token is not what should stand here. */
    TextFault expected(String what) {
        if (kind == Kind.INVALID) {
            return new TextFault(start, text);
        }
        String found = kind == Kind.END ? "the end of the file" : Words.quote(text);
        return new TextFault(start, "expected " + what + ", but found " + found + hint());
    }

    /** Returns the fault of a statement that should have ended before this token. */
    TextFault missingSemicolon() {
        return new TextFault(previousEnd, "a ';' is missing at the end of the statement");
    }

    boolean beginsLine() {
        return IntStream.range(previousEnd, start).anyMatch(i -> isLineEnd(source.charAt(i)));
    }

    /** Tests the token after this one. */
    boolean peek(Predicate<Lexer> test) {
        int before = previousEnd;
        advance();
        boolean passes = test.test(this);
        moveTo(before);
        return passes;
    }

    /** Goes to the first token from an offset on. */
    void moveTo(int offset) {
        end = offset;
        advance();
    }

    void advance() {
        previousEnd = end;
        skipSpace();
        start = end;
        if (end == source.length()) {
            set(Kind.END, "");
            return;
        }
        int first = source.codePointAt(end);
        if (isDigit(end) || (first == '.' && isDigit(end + 1))) {
            number();
        } else if (Syntax.isNameStart(first)) {
            skipNameParts();
            setName(Kind.WORD, source.substring(start, end));
        } else if (first == '"') {
            quoted();
        } else {
            end += Character.charCount(first);
            symbol(first);
        }
    }

    private String hint() {
        return switch (kind == Kind.QUOTED ? "" : text) {
            case "=" -> "; an equation is written with ==";
            case "<", ">" -> "; a row is written with <=, >= or ==";
            case "**" -> "; a power is written with ^";
            case "//" -> "; a comment begins with #";
            case "," -> "; decimals are written with a point, and numbers have no separators";
            default -> "";
        };
    }

    private void skipSpace() {
        boolean comment = false;
        for (; end < source.length(); end++) {
            char c = source.charAt(end);
            comment = c == '#' || (comment && !isLineEnd(c));
            if (!comment && c != ' ' && !isSpace(c)) {
                return;
            }
        }
    }

    private void number() {
        while (isDigit(end) || at(end) == '.') {
            end++;
        }
        if (at(end) == 'e' || at(end) == 'E') {
            int digits = at(end + 1) == '+' || at(end + 1) == '-' ? end + 2 : end + 1;
            for (; isDigit(digits); digits++) {
                end = digits + 1;
            }
        }
        int numberEnd = end;
        skipNameParts();
        String written = source.substring(start, end);
        if (end == numberEnd) {
            set(Kind.NUMBER, written);
        } else {
            set(
                    Kind.INVALID,
                    Words.quote(written) + " is neither a number nor a name; a product needs a '*', and a name"
                            + " that begins with a digit needs double quotes");
        }
    }

    private void quoted() {
        do {
            end++;
            while (end < source.length() && at(end) != '"' && !isLineEnd(at(end))) {
                end++;
            }
            if (at(end) != '"') {
                end = start + 1;
                set(Kind.INVALID, "this quote is not closed on its line");
                return;
            }
            end++;
        } while (at(end) == '"');
        setName(Kind.QUOTED, source.substring(start + 1, end - 1).replace("\"\"", "\""));
    }

    private void symbol(int first) {
        boolean pair = (at(end) == '=' && "<>=".indexOf(first) >= 0) || (at(end) == first && "*/".indexOf(first) >= 0);
        end += pair ? 1 : 0;
        int symbol = SYMBOLS.indexOf(first);
        if (symbol >= 0) {
            set(Kind.SYMBOL, pair ? source.substring(start, end) : SYMBOL_TEXTS.get(symbol));
            return;
        }
        // These come with formulas that are pasted from a paper.
        switch (first) {
            case '\u2212' -> set(Kind.SYMBOL, "-");
            case '\u2264' -> set(Kind.SYMBOL, "<=");
            case '\u2265' -> set(Kind.SYMBOL, ">=");
            case 0, '\ufffd' -> set(Kind.INVALID, "this is not valid text; save the file as UTF-8");
            default ->
                set(
                        Kind.INVALID,
                        String.format(
                                Locale.ROOT,
                                "the character %s (U+%04X) has no meaning here; a name that holds it needs plain double quotes",
                                Words.quote(source.substring(start, end)),
                                first));
        }
    }

    private void skipNameParts() {
        while (end < source.length() && Syntax.isNamePart(source.codePointAt(end))) {
            end += Character.charCount(source.codePointAt(end));
        }
    }

    private void setName(Kind nameKind, String name) {
        if (isLegal(name)) {
            set(nameKind, name);
        } else {
            set(Kind.INVALID, "a name must have from 1 to 4,096 characters, and no control character");
        }
    }

    /** Returns whether a text can hold a name. */
    static boolean isLegal(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (Character.isISOControl(name.charAt(i))) {
                return false;
            }
        }
        return !name.isEmpty() && name.length() <= MAX_NAME_LENGTH;
    }

    private void set(Kind newKind, String newText) {
        kind = newKind;
        text = newText;
    }

    private char at(int offset) {
        return offset < source.length() ? source.charAt(offset) : ' ';
    }

    private boolean isDigit(int offset) {
        return at(offset) >= '0' && at(offset) <= '9';
    }

    /** Text that is copied from a page may hold spaces that do not break or do not show. */
    private static boolean isSpace(char c) {
        return (c < '!' || c > '~')
                && (Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT);
    }

    private static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }
}
