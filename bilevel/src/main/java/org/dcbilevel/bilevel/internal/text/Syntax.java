package org.dcbilevel.bilevel.internal.text;

import java.util.Set;
import org.dcbilevel.core.internal.Numbers;

/** How the text writes names, bounds and relations. */
public final class Syntax {
    /** The words that begin a statement, and the one that stands for a number. Others are told by what follows them. */
    private static final Set<String> RESERVED = Set.of("var", "int", "minimize", "maximize", "inf");

    private Syntax() {}

    /** Returns a name, in double quotes if it needs them. A quote within it is doubled. */
    public static String name(String name) {
        boolean plain = !name.isEmpty()
                && isNameStart(name.codePointAt(0))
                && name.codePoints().allMatch(Syntax::isNamePart)
                && !RESERVED.contains(name);
        return plain ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    /** Returns a number that may be infinite. */
    public static String bound(double value) {
        return Double.isInfinite(value) ? (value > 0 ? "inf" : "-inf") : Numbers.format(value);
    }

    /** Returns what stands before the expression of a row with these bounds. */
    public static String beforeRow(double lower, double upper) {
        return lower != upper && Double.isFinite(lower) && Double.isFinite(upper) ? bound(lower) + " <= " : "";
    }

    /** Returns what stands after it. */
    public static String afterRow(double lower, double upper) {
        if (lower == upper) {
            return " == " + bound(upper);
        }
        return Double.isFinite(lower) && Double.isInfinite(upper) ? " >= " + bound(lower) : " <= " + bound(upper);
    }

    static boolean isNameStart(int character) {
        return character == '_' || Character.isLetter(character);
    }

    /** An accent may be a character of its own. */
    static boolean isNamePart(int character) {
        return character == '_'
                || Character.isLetterOrDigit(character)
                || Character.getType(character) == Character.NON_SPACING_MARK;
    }
}
