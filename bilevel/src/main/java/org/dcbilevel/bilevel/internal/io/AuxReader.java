package org.dcbilevel.bilevel.internal.io;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.io.AuxTokens.Token;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * Reads one AUX file against its MPS model. The dialects of MibS may be mixed. MibS skips unknown words in silence;
 * here only comments and prose are skipped, and whatever could have been meant to change the problem is an error.
 */
final class AuxReader {
    private static final int MAX_MIB = 32;
    private static final int MAX_SKIPPED_LINES = 10_000;
    private static final int SHOWN_SKIPPED_LINES = 5;
    private static final Set<String> SHORT_KEYS = Set.of("N", "M", "LC", "LR", "LO", "OS", "IC", "IB");
    private static final Pattern SENSE = Pattern.compile("(?i)(max|min)(imi[sz](e|ation))?");

    /** A short key that is joined to its value, or a long one that names a part of the problem. */
    private static final Pattern KEY_LIKE = Pattern.compile(
            "(?i)(N|M|LC|LR|LO|OS|IC|IB)[-+=:.\\d].*|@.*(obj|sen[sc]|max|min|var|cons|row|col|cost|bound|budget|int).*");

    private final TextFile text;
    private final Path file;
    private final MpsModel model;
    private final Consumer<String> warnings;
    private final AuxList columns;
    private final AuxList rows;
    private final List<Double> costs = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private final Map<List<Integer>, QuadraticEntry> quadratic = new LinkedHashMap<>();
    private final List<Double> blockingCosts = new ArrayList<>();
    private OptionalDouble blockingBudget = OptionalDouble.empty();
    private int skippedCount;
    private @Nullable Sense sense;

    private AuxReader(TextFile text, MpsModel model, Consumer<String> warnings) {
        this.text = text;
        this.file = text.path();
        this.model = model;
        this.warnings = warnings;
        this.columns = AuxList.ofColumns(file, model.program());
        this.rows = AuxList.ofRows(file, model);
    }

    /** An interdiction file counts in a model that only its end defines, so it is read a second time against that. */
    static Problem read(Path file, MpsModel model, Consumer<String> warnings) {
        TextFile text = TextFile.open(file, MAX_MIB);
        List<String> heard = new ArrayList<>();
        AuxReader reader = new AuxReader(text, model, heard::add);
        reader.scan();
        if (reader.blockingCosts.isEmpty() && reader.blockingBudget.isEmpty()) {
            Problem problem = reader.problem(new BitSet());
            heard.forEach(warnings);
            return problem;
        }
        double budget = reader.blockingBudget.orElseThrow(
                () -> new InputException(file, "IC marks an interdiction problem, but its budget IB is missing"));
        if (!model.quadratic().isEmpty()) {
            throw new InputException(file, "IC and IB cannot be combined with a quadratic objective in the MPS file");
        }
        reader = new AuxReader(text, InterdictionModel.enlarge(model, reader.blockingCosts, budget, file), warnings);
        reader.scan();
        Problem problem = reader.problem(InterdictionModel.blockingRows(reader.model.program()));
        int count = model.program().columnCount();
        if (!Arrays.equals(
                        problem.followerColumns(),
                        IntStream.range(count, 2 * count).toArray())
                || problem.isFollowerRow(0)) {
            throw new InputException(
                    file,
                    "with IC and IB, LC must list the columns " + count + " to " + (2 * count - 1)
                            + ", and LR must leave out row 0, which is the leader's budget");
        }
        if (!Arrays.equals(reader.columns.resolve(reader.entriesAreIndices()), problem.followerColumns())
                && Set.copyOf(reader.blockingCosts).size() > 1) {
            throw new InputException(
                    file,
                    "the follower's columns are not in the order of the MPS file, so the IC entries have two meanings; list both in that order");
        }
        return problem;
    }

    private void scan() {
        try (Reader in = text.reader()) {
            AuxTokens tokens = new AuxTokens(file, in);
            for (Token key = tokens.next(); key != null; key = tokens.next()) {
                readEntry(key, tokens);
            }
        } catch (IOException e) {
            throw new InputException(file, e);
        }
        if (skippedCount > 0) {
            warn("skipped the lines that begin with " + String.join(", ", skipped)
                    + (skippedCount > skipped.size() ? " and " + (skippedCount - skipped.size()) + " more" : ""));
        }
    }

    private void readEntry(Token key, AuxTokens tokens) throws IOException {
        switch (key.text()) {
            case "N", "@NUMVARS" -> columns.setCount(valueOf(key, tokens));
            case "M", "@NUMCONSTRS", "@NUMCONSTR" -> rows.setCount(valueOf(key, tokens));
            case "LC" -> columns.add(valueOf(key, tokens), false);
            case "LR" -> rows.add(valueOf(key, tokens), false);
            case "LO" -> addCost(costs, valueOf(key, tokens), "LO");
            case "OS", "@OBJSENSE" -> setSense(key, valueOf(key, tokens));
            case "@VARSBEGIN" -> readSection(key, tokens, columns, true);
            case "@CONSTRSBEGIN", "@CONSTSBEGIN", "@CONSTRBEGIN" -> readSection(key, tokens, rows, false);
            case "@VARSEND", "@CONSTRSEND", "@CONSTREND", "@CONSTSEND" -> {}
            case "@NAME", "@MPS", "@LP" -> skipName(key, tokens);
            case "@QUADBEGIN" -> readQuadratic(key, tokens);
            case "@QUADEND" -> throw error(key, "@QUADEND comes without @QUADBEGIN");
            case "IC" -> addCost(blockingCosts, valueOf(key, tokens), "IC");
            case "IB" -> setBudget(key, valueOf(key, tokens));
            default -> skipLine(key, tokens);
        }
    }

    private Token valueOf(Token key, AuxTokens tokens) throws IOException {
        Token value = tokens.next();
        if (value == null) {
            throw error(key, key.quoted() + " lacks its value");
        }
        return value;
    }

    private void readSection(Token key, AuxTokens tokens, AuxList list, boolean withCosts) throws IOException {
        int expected = list.missing(key);
        for (int k = 0; k < expected; k++) {
            Token name = nextAfterComments(tokens, list);
            if (name == null || name.text().startsWith("@")) {
                throw error(
                        name == null ? key : name,
                        key.text() + " lists " + k + " entries, but " + expected + " were announced");
            }
            list.add(name, true);
            if (withCosts) {
                addCost(costs, valueOf(name, tokens), name.quoted());
            }
        }
        Token after = tokens.peek();
        if (after != null && !isKey(after)) {
            list.refuseSurplus(after);
        }
    }

    private void readQuadratic(Token key, AuxTokens tokens) throws IOException {
        for (Token first = nextAfterComments(tokens, columns);
                first == null || !first.text().equals("@QUADEND");
                first = nextAfterComments(tokens, columns)) {
            if (first == null || first.text().startsWith("@")) {
                throw error(key, "@QUADBEGIN is not closed by @QUADEND");
            }
            Token second = valueOf(first, tokens);
            int one = columns.placeOfName(first);
            int other = columns.placeOfName(second);
            QuadraticEntry entry = new QuadraticEntry(one, other, finite(valueOf(second, tokens), second.quoted()));
            if (quadratic.put(List.of(Math.max(one, other), Math.min(one, other)), entry) != null) {
                throw error(
                        first,
                        "the product of " + first.quoted() + " and " + second.quoted()
                                + " is listed twice; @QUADBEGIN takes one triangle, as QUADOBJ does");
            }
        }
    }

    private void setBudget(Token key, Token value) {
        double budget = finite(value, "IB");
        if (blockingBudget.orElse(budget) != budget) {
            throw error(key, "IB contradicts an earlier entry");
        }
        blockingBudget = OptionalDouble.of(budget);
    }

    private void addCost(List<Double> list, Token value, String owner) {
        if (list.size() == AuxList.MAX_ENTRIES) {
            throw error(value, "more than " + AuxList.MAX_ENTRIES + " coefficients are listed");
        }
        list.add(finite(value, owner));
    }

    private double finite(Token value, String owner) {
        if (!Double.isFinite(value.number())) {
            throw error(value, "the coefficient after " + owner + " must be a finite number, not " + value.quoted());
        }
        return value.number();
    }

    private void setSense(Token key, Token value) {
        String word = value.text().toUpperCase(Locale.ROOT);
        boolean numeric = key.text().equals("OS");
        Sense stated;
        if (value.text().equals("MAX") || (numeric && value.number() == -1)) {
            stated = Sense.MAXIMIZE;
        } else if (word.startsWith("MIN") || value.number() == 1) {
            stated = Sense.MINIMIZE;
        } else if (numeric) {
            throw error(value, "OS must be 1 (minimise) or -1 (maximise), not " + value.quoted());
        } else {
            // MibS minimises here, which is hardly what the author meant.
            throw error(value, "@OBJSENSE must be MAX or MIN, not " + value.quoted());
        }
        if (sense != null && sense != stated) {
            throw error(value, "the follower's sense contradicts an earlier entry");
        }
        sense = stated;
    }

    /** A name may hold spaces, and on a line of its own even words that are keys elsewhere. */
    private static void skipName(Token key, AuxTokens tokens) throws IOException {
        Token first = tokens.peek();
        if (first == null || first.text().startsWith("@")) {
            return;
        }
        Token next;
        do {
            tokens.next();
            next = tokens.peek();
        } while (next != null
                && next.line() == first.line()
                && !(first.line() == key.line() ? isKey(next) : next.text().startsWith("@")));
    }

    private static @Nullable Token nextAfterComments(AuxTokens tokens, AuxList list) throws IOException {
        Token word = tokens.next();
        while (word != null && word.beginsComment() && !list.hasName(word)) {
            tokens.restOfLine(word);
            word = tokens.next();
        }
        return word;
    }

    private void skipLine(Token word, AuxTokens tokens) throws IOException {
        List<Token> rest = tokens.restOfLine(word);
        if (word.beginsComment()) {
            return;
        }
        if (word.text().toUpperCase(Locale.ROOT).startsWith("@QUAD")) {
            throw error(word, word.quoted() + " is unknown; the follower's quadratic terms stand after @QUADBEGIN");
        }
        Token next = tokens.peek();
        if (mayBeData(word, rest.isEmpty() && next != null && !isKey(next) ? List.of(next) : rest)) {
            throw error(
                    word,
                    word.quoted()
                            + " is not a keyword, but looks like data; correct it, or begin the line with # if it is a comment");
        }
        if (++skippedCount > MAX_SKIPPED_LINES) {
            throw error(word, "more than " + MAX_SKIPPED_LINES + " lines are unknown; is this an AUX file?");
        }
        if (skipped.size() < SHOWN_SKIPPED_LINES) {
            skipped.add(word.quoted() + " (" + word.place() + ")");
        }
    }

    /** Tells a misspelt key or a stray entry from a title or a sentence. */
    private boolean mayBeData(Token word, List<Token> following) {
        boolean holdsEntry = IntStream.range(0, following.size())
                .anyMatch(k -> following.get(k).text().startsWith("@")
                        || (k > 0 && isKey(following.get(k - 1)) && isValue(following.get(k))));
        return holdsEntry
                || isValue(word)
                || SHORT_KEYS.contains(word.text().toUpperCase(Locale.ROOT))
                || KEY_LIKE.matcher(word.text()).matches()
                || (!following.isEmpty() && following.stream().allMatch(this::isValue));
    }

    private boolean isValue(Token word) {
        return !Double.isNaN(word.number())
                || SENSE.matcher(word.text()).matches()
                || columns.hasName(word)
                || rows.hasName(word);
    }

    private Problem problem(BitSet followerRows) {
        boolean asIndices = entriesAreIndices();
        int[] listedColumns = columns.resolve(asIndices);
        int[] listedRows = rows.resolve(asIndices);
        if (costs.size() != listedColumns.length) {
            throw new InputException(
                    file,
                    listedColumns.length + " follower columns are listed with " + costs.size() + " coefficients (LO)");
        }
        if (asIndices && rows.countsFreeRows()) {
            throw new InputException(
                    file,
                    "LR gives indices, but readers differ on whether the MPS file's further rows of type N count; remove those rows, or give names");
        }
        BitSet followerColumns = new BitSet();
        double[] followerCosts = new double[model.program().columnCount()];
        for (int k = 0; k < listedColumns.length; k++) {
            followerColumns.set(listedColumns[k]);
            followerCosts[listedColumns[k]] = costs.get(k);
        }
        Arrays.stream(listedRows).filter(row -> row != AuxList.FREE_ROW).forEach(followerRows::set);
        BitSet integers = new BitSet();
        model.integerColumns().forEach(integers::set);
        return new Problem(
                model.program(),
                QuadraticForm.of(model.quadratic()),
                integers,
                followerColumns,
                followerRows,
                new Problem.Objective(
                        sense == null ? Sense.MINIMIZE : sense,
                        followerCosts,
                        QuadraticForm.of(List.copyOf(quadratic.values()))));
    }

    /** Nothing in the file says which is meant. Numbers are indices, as in MibS, unless they fit only as names. */
    private boolean entriesAreIndices() {
        if (!columns.allNumbers() || !rows.allNumbers()) {
            return false;
        }
        if (!columns.allNames() || !rows.allNames()) {
            return true;
        }
        boolean indices = columns.allIndices() && rows.allIndices();
        if (indices && (columns.readingsDiffer() || rows.readingsDiffer())) {
            throw new InputException(
                    file,
                    "the LC and LR entries fit both as indices from 0 and as names in the MPS file, with different meanings; list names after @VARSBEGIN and @CONSTRSBEGIN");
        }
        return indices;
    }

    private static boolean isKey(Token word) {
        return word.text().startsWith("@") || SHORT_KEYS.contains(word.text());
    }

    private void warn(String message) {
        warnings.accept(file + ": " + message);
    }

    private InputException error(Token token, String cause) {
        return new InputException(file, token.place(), cause);
    }
}
