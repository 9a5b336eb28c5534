package org.dcbilevel.bilevel.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.io.AuxTokens.Token;
import org.dcbilevel.core.InputException;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel;
import org.jspecify.annotations.Nullable;

/** The follower's columns, or its rows, as an AUX file lists them, and their places in the MPS file. */
final class AuxList {
    static final int MAX_ENTRIES = 500_000;

    /** The place of a row of type N other than the objective. It binds nobody. */
    static final int FREE_ROW = -1;

    private static final int OBJECTIVE_ROW = -2;

    private final Path file;
    private final String kind;
    private final String countKeys;
    private final Map<String, Integer> byName = new HashMap<>();
    private final List<Integer> byIndex = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();
    private @Nullable Token count;

    /** A listed word. After LC and LR it may be an index; in a section it is always a name. */
    private record Entry(Token token, boolean inSection) {}

    private AuxList(Path file, String kind, String countKeys) {
        this.file = file;
        this.kind = kind;
        this.countKeys = countKeys;
    }

    static AuxList ofColumns(Path file, LinearProgram program) {
        AuxList list = new AuxList(file, "column", "N or @NUMVARS");
        for (int j = 0; j < program.columnCount(); j++) {
            list.byName.put(program.columnName(j), j);
            list.byIndex.add(j);
        }
        return list;
    }

    static AuxList ofRows(Path file, MpsModel model) {
        AuxList list = new AuxList(file, "row", "M or @NUMCONSTRS");
        Set<Integer> freePositions = new HashSet<>();
        int objectivePosition = -1;
        for (MpsModel.FreeRow row : model.freeRows()) {
            list.byName.put(row.name(), row.objective() ? OBJECTIVE_ROW : FREE_ROW);
            freePositions.add(row.position());
            objectivePosition = row.objective() ? row.position() : objectivePosition;
        }
        int row = 0;
        for (int position = 0; position < model.program().rowCount() + freePositions.size(); position++) {
            if (!freePositions.contains(position)) {
                list.byName.put(model.program().rowName(row), row);
                list.byIndex.add(row++);
            } else if (position != objectivePosition) {
                list.byIndex.add(FREE_ROW);
            }
        }
        return list;
    }

    void setCount(Token token) {
        if (!token.isWholeNumber() || token.number() < 0 || token.number() > MAX_ENTRIES) {
            throw error(
                    token,
                    "the number of follower " + kind + "s must be from 0 to " + MAX_ENTRIES + ", not "
                            + token.quoted());
        }
        if (count != null && count.number() != token.number()) {
            throw error(token, "the number of follower " + kind + "s was " + count.quoted() + " on " + count.place());
        }
        count = token;
    }

    /** Returns how many entries the section that starts at this word must hold. */
    int missing(Token section) {
        if (count == null) {
            throw error(section, countKeys + " must come before " + section.text());
        }
        return (int) count.number() - entries.size();
    }

    void add(Token token, boolean inSection) {
        if (entries.size() == MAX_ENTRIES) {
            throw error(token, "more than " + MAX_ENTRIES + " follower " + kind + "s are listed");
        }
        entries.add(new Entry(token, inSection));
    }

    /** Refuses a word after a full section that can only be one more entry. */
    void refuseSurplus(Token token) {
        if (hasName(token)) {
            throw error(
                    token,
                    kind + " " + token.quoted() + " is past the " + entries.size() + " that " + countKeys
                            + " announces");
        }
    }

    boolean hasName(Token token) {
        return byName.containsKey(token.text());
    }

    boolean allNumbers() {
        return outsideSections().allMatch(Token::isWholeNumber);
    }

    boolean allIndices() {
        return outsideSections().allMatch(this::isIndex);
    }

    boolean allNames() {
        return outsideSections().allMatch(this::hasName);
    }

    /** Returns whether it matters if the entries, which must be both, are read as indices or as names. */
    boolean readingsDiffer() {
        return outsideSections()
                .anyMatch(token -> !byIndex.get((int) token.number()).equals(byName.get(token.text())));
    }

    /** Returns whether a further row of type N moves the row that some index means. */
    boolean countsFreeRows() {
        int first = byIndex.indexOf(FREE_ROW);
        return first >= 0 && outsideSections().anyMatch(token -> token.number() >= first);
    }

    /** Returns the number in the program of each entry, in the order of the file. */
    int[] resolve(boolean asIndices) {
        if (count == null) {
            throw new InputException(file, countKeys + ", the number of follower " + kind + "s, is missing");
        }
        if (count.number() != entries.size()) {
            throw error(
                    count,
                    countKeys + " announces " + count.text() + " follower " + kind + "s, but " + entries.size()
                            + " are listed");
        }
        BitSet seen = new BitSet();
        int[] places = new int[entries.size()];
        for (int k = 0; k < places.length; k++) {
            Token token = entries.get(k).token();
            places[k] = asIndices && !entries.get(k).inSection() ? placeOfIndex(token) : placeOfName(token);
            if (places[k] != FREE_ROW) {
                if (seen.get(places[k])) {
                    throw error(token, kind + " " + token.quoted() + " is listed twice");
                }
                seen.set(places[k]);
            }
        }
        return places;
    }

    private int placeOfIndex(Token token) {
        if (!isIndex(token)) {
            throw error(
                    token,
                    kind + " " + token.quoted() + " does not exist: the MPS file has " + byIndex.size() + " " + kind
                            + "s, counted from 0 without the objective");
        }
        return byIndex.get((int) token.number());
    }

    int placeOfName(Token token) {
        Integer place = byName.get(token.text());
        if (place == null) {
            throw error(
                    token,
                    "the MPS file has no " + kind + " named " + token.quoted()
                            + (token.isWholeNumber() ? "; numbers are indices only if all LC and LR entries are" : ""));
        }
        if (place == OBJECTIVE_ROW) {
            throw error(token, "row " + token.quoted() + " is the leader's objective");
        }
        return place;
    }

    private boolean isIndex(Token token) {
        return token.isWholeNumber() && token.number() >= 0 && token.number() < byIndex.size();
    }

    private Stream<Token> outsideSections() {
        return entries.stream().filter(entry -> !entry.inSection()).map(Entry::token);
    }

    private InputException error(Token token, String cause) {
        return new InputException(file, token.place(), cause);
    }
}
