package org.dcbilevel.telecom.internal.io;

import java.util.Currency;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers that one sheet or column gives as text. Most have one meaning. For those that have two, such as
 * 1,234, the other numbers decide; where they do not, the text is refused.
 */
public final class NumberReader {
    private static final String SIGN = "(\\p{Lu}{0,2}\\p{Sc}|\\p{Lu}{3}|[Ee]uros?|S?Fr\\.?|kr\\.?|z\u0142|K\u010d|Ft)";
    private static final Pattern CURRENCY = Pattern.compile(SIGN + "\\h?+(?=[-+.,\\d])(.*)|(.*[-\\d])\\h?+" + SIGN);
    private static final int LONGEST = 120;

    private final Supplier<Stream<String>> others;
    private final boolean pointIsUsual;
    private @Nullable Set<DecimalMark> marksInUse;
    private String currency = "";

    /**
     * Starts on some numbers.
     *
     * @param others gives all of them, if one needs the others
     * @param pointIsUsual whether the format has a decimal point unless the numbers show otherwise
     */
    public NumberReader(Supplier<Stream<String>> others, boolean pointIsUsual) {
        this.others = others;
        this.pointIsUsual = pointIsUsual;
    }

    /** A text as its number, with the wide digits of East Asian keyboards as ASCII, and its currency. */
    private record Amount(String digits, String currency) {
        static Amount of(String text) {
            String plain = text.length() > LONGEST ? "" : text;
            if (plain.chars().allMatch(c -> c >= '+' && c <= '9')) {
                return new Amount(plain.endsWith("-") ? plain.replaceFirst("[.,]-$", "") : plain, "");
            }
            char[] chars = plain.toCharArray();
            for (int i = 0; i < chars.length; i++) {
                chars[i] = chars[i] >= '\uff0c' && chars[i] <= '\uff19' ? (char) (chars[i] - '\uff0c' + ',') : chars[i];
            }
            Matcher parts = CURRENCY.matcher(new String(chars));
            if (!parts.matches()) {
                return new Amount(new String(chars), "");
            }
            boolean before = parts.group(1) != null;
            String sign = parts.group(before ? 1 : 4);
            return sign.matches("\\p{Lu}{3}")
                            && Currency.getAvailableCurrencies().stream()
                                    .noneMatch(known -> known.getCurrencyCode().equals(sign))
                    ? new Amount(plain, "")
                    : new Amount(
                            parts.group(before ? 2 : 3).replaceFirst("[.,]-$", ""),
                            sign.replaceFirst("(?i)euro?s?", "\u20ac"));
        }

        List<DecimalMark> marks() {
            return Stream.of(DecimalMark.values())
                    .filter(mark -> mark.parse(digits).isPresent())
                    .toList();
        }
    }

    static boolean isNumber(String text) {
        return !Amount.of(text).marks().isEmpty();
    }

    /** Returns the number in a text, or throws an {@link IllegalArgumentException} that begins with what it is. */
    public double read(String text, String what) {
        Amount amount = Amount.of(text);
        String digits = amount.digits();
        OptionalDouble byPoint = DecimalMark.POINT.parse(digits);
        OptionalDouble byComma = DecimalMark.COMMA.parse(digits);
        if (byPoint.isEmpty() && byComma.isEmpty()) {
            throw new IllegalArgumentException(what + " must be a number, not " + Words.quote(text));
        }
        if (!amount.currency().isEmpty()) {
            if (!currency.isEmpty() && !currency.equals(amount.currency())) {
                throw new IllegalArgumentException(
                        what + " is in " + amount.currency() + ", but earlier cells are in " + currency);
            }
            currency = amount.currency();
        }
        if (byPoint.isEmpty() || byComma.isEmpty() || byPoint.equals(byComma)) {
            return (byPoint.isPresent() ? byPoint : byComma).getAsDouble();
        }
        Set<DecimalMark> marks = marksInUse();
        boolean point = digits.contains(".");
        if (marks.size() == 1 || (marks.isEmpty() && point && pointIsUsual)) {
            return (marks.contains(DecimalMark.COMMA) ? byComma : byPoint).getAsDouble();
        }
        throw new IllegalArgumentException(what + " " + Words.quote(text) + " is ambiguous; write "
                + Numbers.format((point ? byComma : byPoint).getAsDouble()) + " or " + digits + "0");
    }

    /** Returns the marks of the numbers that have only one meaning. A stray mark at the end shows nothing. */
    private Set<DecimalMark> marksInUse() {
        if (marksInUse == null) {
            marksInUse = others.get()
                    .filter(text -> !text.endsWith(".") && !text.endsWith(","))
                    .map(text -> Amount.of(text).marks())
                    .filter(marks -> marks.size() == 1)
                    .map(marks -> marks.get(0))
                    .collect(Collectors.toSet());
        }
        return marksInUse;
    }
}
