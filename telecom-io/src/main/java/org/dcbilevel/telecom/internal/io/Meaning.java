package org.dcbilevel.telecom.internal.io;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;

/**
 * What the name of an unknown column, key, sheet or tag suggests. Ignoring one that suggests anything would solve another
 * problem than the user stated, so the readers refuse it. Any other is a label.
 */
public enum Meaning {
    LIMIT(
            "a limit",
            "max min maximum minimum maximal minimal maxi cap capped capacity capa limit ceiling floor bound upper lower"
                    + " ub lb highest lowest atmost atleast threshold quota budget wtp willingness reservation choke"
                    + " bandwidth throughput constraint restriction rule rhs fixed step elasticity kapazitat kapazitaet"
                    + " capacite capacidad capacita capaciteit limite grenze obergrenze untergrenze hochst plafond maximo"
                    + " minimo massimo tope"),
    DIRECTION(
            "a direction",
            "direction directed undirected directional bidirectional unidirectional bidirected bidir dir oneway twoway"
                    + " bothway 1way 2way reverse reversed reversible symmetric symmetrical duplex roundtrip richtung"
                    + " einbahn sens sentido"),
    SENSE(
            "an objective or its sense",
            "sense objective maximize maximise minimize minimise tie pessimistic optimistic"),
    OWNER(
            "ownership",
            "owner owned ownership own our ours mine leader follower tolled tollable priced rival competitor"),
    STATE(
            "whether a row counts",
            "status state closed open active inactive enabled disabled blocked deleted exclude excluded include included"
                    + " ignore skip available transit thru"),
    COST(
            "a cost",
            "cost price pricing toll tariff tarif fee fare charge surcharge rate tax penalty discount subsidy opex"
                    + " congestion kosten preis maut gebuhr cout prix peage coste costo precio peaje tarifa prezzo pedaggio"
                    + " prijs tol custo");

    /** A name that begins with one of these is the user's own. */
    private static final Set<String> REMARKS =
            words("label note comment remark description info memo reason readme about meta metadata");

    /** A name that ends with one of these describes a thing, as "toll zone" does. */
    private static final Set<String> DESCRIPTIONS = words(
            "name id code type class category group zone band region centre center currency unit date operator plaza source");

    private static final Set<String> NOT_MODELLED =
            words("speed maxspeed height width temperature growth accident exchange");

    /** A price of another time is a label for an option such as --today to name. */
    private static final Set<String> OTHER_TIMES =
            words("today current now old last previous prev prior existing actual historic former backup archive");

    private static final Set<String> PARTS =
            words("arc link edge demand commodity trip od node vertex vertice scenario");
    private static final Pattern BETWEEN_WORDS =
            Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");
    private static final int LONGEST_NAME = 200;
    private static final int SHORTEST_MISSPELT = 6;

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<String> words;

    Meaning(String description, String words) {
        this.description = description;
        this.words = words(words);
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" "));
    }

    /** Returns what a name suggests, if anything. */
    public static Optional<Meaning> of(String name) {
        List<String> tokens = tokens(name);
        if (isRemark(name)
                || hasAny(tokens, NOT_MODELLED)
                || String.join(" ", tokens).matches("(?!m(in|ax) ).*(time|duration|delay) mins?")) {
            return Optional.empty();
        }
        // "Own cost" and "rival price" are costs, whoever bears them.
        return Stream.of(LIMIT, COST, DIRECTION, SENSE, OWNER, STATE)
                .filter(meaning -> Stream.concat(tokens.stream(), pairs(tokens)).anyMatch(meaning::isSuggestedBy))
                .findFirst()
                .filter(meaning -> (meaning != LIMIT && meaning != COST) || !isDescription(tokens))
                .filter(meaning -> meaning != COST || !isOfOtherTime(tokens));
    }

    /** Returns the same for a sheet or a list in JSON, whose name may also suggest more arcs or demands. */
    public static Optional<String> ofPart(String name) {
        List<String> tokens = tokens(name);
        return of(name).filter(meaning -> meaning != STATE)
                .map(Meaning::toString)
                .or(() -> Optional.of("a part of the network")
                        .filter(unused -> !isRemark(name)
                                && hasAny(tokens, PARTS)
                                && !isOfOtherTime(tokens)
                                && !isDescription(tokens)));
    }

    /** Tells whether a name says that what it holds is only for people to read. */
    public static boolean isRemark(String name) {
        List<String> tokens = tokens(name);
        return isIn(tokens.get(0), REMARKS) || isIn(tokens.get(tokens.size() - 1), REMARKS);
    }

    /** Returns the words of a name in lower case, without accents or a unit. There is at least one. */
    private static List<String> tokens(String name) {
        String bare = Header.withoutUnit(name.substring(0, Math.min(name.length(), LONGEST_NAME)));
        List<String> tokens = BETWEEN_WORDS
                .splitAsStream(Normalizer.normalize(bare, Normalizer.Form.NFKD).replaceAll("\\p{M}", ""))
                .filter(token -> !token.isEmpty())
                .map(token -> token.toLowerCase(Locale.ROOT))
                .toList();
        return tokens.isEmpty() ? List.of("") : tokens;
    }

    /** A word may be misspelt, or be two that are written as one, as in "maxtoll". */
    private boolean isSuggestedBy(String token) {
        return isIn(token, words)
                || (token.length() >= SHORTEST_MISSPELT
                        && Stream.of("capacity", "tariff", "maximum", "minimum", "direction", "constraint")
                                .anyMatch(word -> words.contains(word) && Words.isOneSlipFrom(token, word)))
                || IntStream.range(2, token.length() - 1).anyMatch(split -> {
                    String head = token.substring(0, split);
                    String tail = token.substring(split);
                    return (isIn(head, words) && isKnown(tail)) || (isKnown(head) && isIn(tail, words));
                });
    }

    private static boolean isKnown(String word) {
        return word.matches("is|shared|unit|flow|volume|link|arc|edge")
                || Stream.of(values()).anyMatch(meaning -> isIn(word, meaning.words));
    }

    private static Stream<String> pairs(List<String> tokens) {
        return IntStream.range(1, tokens.size()).mapToObj(i -> tokens.get(i - 1) + tokens.get(i));
    }

    private static boolean isDescription(List<String> tokens) {
        return isIn(tokens.get(tokens.size() - 1), DESCRIPTIONS) && !tokens.contains("per");
    }

    private static boolean isOfOtherTime(List<String> tokens) {
        return hasAny(tokens, OTHER_TIMES) || tokens.stream().anyMatch(token -> token.matches("(19|20)\\d\\d"));
    }

    private static boolean hasAny(List<String> tokens, Set<String> words) {
        return tokens.stream().anyMatch(token -> isIn(token, words));
    }

    private static boolean isIn(String token, Set<String> words) {
        return words.contains(token)
                || (token.endsWith("s") && words.contains(token.substring(0, token.length() - 1)))
                || (token.endsWith("ies") && words.contains(token.replaceFirst("ies$", "y")));
    }

    /** Tells whether a value could have this meaning: a "toll" of 3 or yes, but not one called "Vinci". */
    public boolean fits(String value) {
        if (Numbers.isMissing(value)) {
            return false;
        }
        boolean answer = Words.yesOrNo(value).isPresent();
        return switch (this) {
            case LIMIT, COST ->
                answer || value.matches("(?s)\\P{L}*\\d.*") || NumberReader.isNumber(value) || TableCell.isError(value);
            case STATE ->
                answer || value.matches("(?i)closed|inactive|disabled|blocked|deleted|removed|planned|down|off");
            default -> true;
        };
    }

    /** Returns the words that follow "suggests" in a message. */
    @Override
    public String toString() {
        return description;
    }
}
