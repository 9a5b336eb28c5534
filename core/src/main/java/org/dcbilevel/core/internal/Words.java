package org.dcbilevel.core.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Compares and quotes the words that users write. */
public final class Words {
    /** The most characters in a name or any other single value. */
    public static final int MAX_LENGTH = 100_000;

    private static final int QUOTED_LENGTH = 60;
    private static final int SHORTEST_WITH_ONE_SLIP = 3;
    private static final int SHORTEST_WITH_TWO_SLIPS = 7;
    private static final int LONGEST_WITH_SLIPS = 200;

    /** Ordinary words that happen to lie one slip from a key. */
    private static final Set<String> NOT_SLIPS = Set.of("notes", "host", "owner", "tax", "main", "area", "column");

    private static final Map<String, String> VARIANTS = Map.of(
            "cap", "capacity",
            "capacities", "capacity",
            "capacity", "capacities",
            "minimum", "min",
            "maximum", "max",
            "thru", "through",
            "too", "to",
            "ot", "to");

    /** With the words that spreadsheets in the larger European languages save for true and false. */
    private static final Set<String> YES =
            Set.of("yes y true t 1 1.0 1,0 x wahr ja vrai oui verdadero si s\u00ed vero".split(" "));

    private static final Set<String> NO = Set.of("no n false f 0 0.0 0,0 falsch nein faux non falso".split(" "));

    private Words() {}

    /** Returns the answer that a word gives, if it gives one. */
    public static Optional<Boolean> yesOrNo(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        return YES.contains(lower) || NO.contains(lower) ? Optional.of(YES.contains(lower)) : Optional.empty();
    }

    /** Returns text without the space around it, including the kinds that do not break or do not show. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isInvisible(text.charAt(start))) {
            start++;
        }
        while (start < end && isInvisible(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isInvisible(char c) {
        return Character.isSpaceChar(c) || Character.isISOControl(c) || Character.getType(c) == Character.FORMAT;
    }

    /** Returns the letters and digits of a word, in lower case. */
    public static String fold(String word) {
        char[] chars = word.toCharArray();
        int length = 0;
        for (char c : chars) {
            if (Character.isLetterOrDigit(c)) {
                chars[length++] = Character.toLowerCase(c);
            }
        }
        return new String(chars, 0, length);
    }

    /** Returns the name that a word stands for: itself, else one in other case, else one with its letters and digits. */
    public static Optional<String> closest(String word, Collection<String> names) {
        if (names.contains(word)) {
            return Optional.of(word);
        }
        String folded = fold(word);
        return names.stream()
                .filter(name -> fold(name).equals(folded))
                .min(Comparator.comparing(name -> !name.equalsIgnoreCase(word)));
    }

    /** Returns the known word that an unknown one seems to be a misspelling of. */
    public static Optional<String> meant(String word, List<String> known) {
        String written = fold(word);
        if (NOT_SLIPS.contains(written) || written.length() > LONGEST_WITH_SLIPS) {
            return Optional.empty();
        }
        for (int slips = 0; slips <= 2; slips++) {
            for (String candidate : known) {
                String right = fold(candidate);
                if (right.equals(VARIANTS.get(written))
                        || (slips <= slipsAllowed(right) && isWithin(written, right, slips))) {
                    return Optional.of(candidate);
                }
            }
        }
        return Optional.empty();
    }

    /** Tells whether one word becomes another by at most one slip. */
    public static boolean isOneSlipFrom(String word, String other) {
        return word.length() <= LONGEST_WITH_SLIPS && isWithin(word, other, 1);
    }

    /** Returns text in quotation marks, short and on one line, for a message. */
    public static String quote(String text) {
        String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
    }

    private static int slipsAllowed(String word) {
        if (word.length() >= SHORTEST_WITH_TWO_SLIPS) {
            return 2;
        }
        return word.length() >= SHORTEST_WITH_ONE_SLIP ? 1 : 0;
    }

    /** A slip adds, drops or changes a letter, or swaps two neighbours. */
    private static boolean isWithin(String a, String b, int slips) {
        if (Math.abs(a.length() - b.length()) > slips) {
            return false;
        }
        if (a.isEmpty() || b.isEmpty()) {
            return true;
        }
        if (a.charAt(0) == b.charAt(0)) {
            return isWithin(a.substring(1), b.substring(1), slips);
        }
        boolean swapped = a.length() > 1 && b.length() > 1 && a.charAt(0) == b.charAt(1) && a.charAt(1) == b.charAt(0);
        return isWithin(a.substring(1), b, slips - 1)
                || isWithin(a, b.substring(1), slips - 1)
                || isWithin(a.substring(1), b.substring(1), slips - 1)
                || (swapped && isWithin(a.substring(2), b.substring(2), slips - 1));
    }
}
