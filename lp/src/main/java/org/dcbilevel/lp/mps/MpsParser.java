package org.dcbilevel.lp.mps;

import static org.dcbilevel.lp.mps.MpsLines.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.FreeRow;
import org.dcbilevel.lp.mps.MpsModel.Sos1Set;
import org.jspecify.annotations.Nullable;

/** Reads the sections of one MPS file into a model. */
final class MpsParser {
    private static final int MAX_NAMES = 5_000_000;
    private static final int MAX_ENTRIES = 50_000_000;
    private static final Set<String> VALUED_BOUNDS = Set.of("LO", "UP", "FX", "LI", "UI");
    private static final Set<String> PLAIN_BOUNDS = Set.of("FR", "MI", "PL", "BV");

    /** PuLP gives the sense only in a comment, as do some older programs. */
    private static final Pattern SENSE_COMMENT =
            Pattern.compile("(?i)\\*\\s*(?:OBJ)?SENSE\\s*:?\\s*(MAX|MIN)(?:IMI[SZ]E)?\\s*");

    private enum Section {
        NAME,
        OBJSENSE,
        OBJNAME,
        ROWS,
        LAZYCONS,
        USERCUTS,
        COLUMNS,
        RHS,
        RANGES,
        BOUNDS,
        SOS,
        QUADOBJ,
        QSECTION,
        QMATRIX,
        ENDATA
    }

    private final MpsLines lines;
    private final LinearProgram.Builder builder = LinearProgram.builder();
    private final Map<String, MpsRow> rows = new LinkedHashMap<>();
    private final Map<String, MpsColumn> columns = new LinkedHashMap<>();
    private final List<FreeRow> freeRows = new ArrayList<>();
    private final List<String> setNames = new ArrayList<>();
    private final List<Set<Integer>> setMembers = new ArrayList<>();
    private final Map<Section, String> firstVectors = new EnumMap<>(Section.class);
    private final Set<String> ignoredVectors = new HashSet<>();
    private final Set<Section> seen = EnumSet.noneOf(Section.class);
    private final UndeclaredColumns undeclared = new UndeclaredColumns();
    private final QuadraticTerms quadratic;
    private Section section = Section.NAME;
    private String wantedObjective = "";
    private @Nullable MpsRow objective;
    private @Nullable Sense sense;
    private @Nullable Sense senseInComment;
    private int lastColumn = -1;
    private boolean insideIntegers;
    private boolean awaitsArgument;
    private int entries;

    MpsParser(MpsLines lines) {
        this.lines = lines;
        quadratic = new QuadraticTerms(lines);
    }

    MpsModel parse() throws IOException {
        while (section != Section.ENDATA) {
            if (!lines.next(this::readComment)) {
                throw lines.refusal(seen.isEmpty() ? "the file is empty" : "the file ends without ENDATA");
            }
            if (lines.isIndented() || !readHeader(lines.words())) {
                readData();
            }
        }
        if (!seen.contains(Section.ROWS)) {
            throw lines.refusal("the file has no ROWS section");
        }
        return finish();
    }

    private void readComment(String comment) {
        Matcher match = SENSE_COMMENT.matcher(comment);
        if (!seen.contains(Section.ROWS) && match.matches()) {
            senseInComment = sense(match.group(1));
        }
    }

    /** Returns false for a data line that merely starts in the first column. */
    private boolean readHeader(List<String> words) {
        String word = upper(words.get(0));
        boolean alone = words.size() == 1 || isComment(words.get(1));
        Optional<Section> header = Arrays.stream(Section.values())
                .filter(s -> s.name().equals(word))
                .findFirst();
        if (word.equals("QCMATRIX") || word.equals("CSECTION") || (header.isEmpty() && alone && !awaitsArgument)) {
            throw lines.refusal("the section " + quote(words.get(0)) + " is unknown or not supported");
        }
        if (header.isEmpty() || (!alone && words.size() > 2 && section.compareTo(Section.COLUMNS) >= 0)) {
            return false;
        }
        if (awaitsArgument) {
            throw lines.refusal(section + " has no value");
        }
        section = header.get();
        // Pyomo begins a section for each set.
        if (!seen.add(section) && section != Section.SOS) {
            throw lines.refusal("a second " + section + " section");
        }
        switch (section) {
            case NAME -> builder.name(lines.rest());
            case OBJSENSE, OBJNAME -> {
                awaitsArgument = true;
                if (!alone) {
                    readArgument(section == Section.OBJNAME ? lines.rest() : words.get(1));
                }
            }
            case USERCUTS -> lines.warn("the rows of USERCUTS are kept as constraints");
            case QSECTION -> {
                if (!alone && !row(lines.rest()).equals(objective)) {
                    throw lines.refusal("quadratic constraints are not supported");
                }
            }
            default -> {}
        }
        return true;
    }

    private void readArgument(String argument) {
        if (!awaitsArgument) {
            throw lines.refusal(section + " has a value already");
        }
        awaitsArgument = false;
        if (section == Section.OBJNAME) {
            if (seen.contains(Section.ROWS)) {
                throw lines.refusal("OBJNAME must come before ROWS");
            }
            wantedObjective = argument;
            return;
        }
        sense = sense(argument);
    }

    private Sense sense(String word) {
        return switch (upper(word)) {
            case "MIN", "MINIMIZE", "MINIMISE" -> Sense.MINIMIZE;
            case "MAX", "MAXIMIZE", "MAXIMISE" -> Sense.MAXIMIZE;
            default -> throw lines.refusal("OBJSENSE must be MIN or MAX, not " + quote(word));
        };
    }

    private void readData() {
        switch (section) {
            case NAME, ENDATA ->
                throw lines.refusal("expected an MPS section such as ROWS, starting in the first column");
            case OBJSENSE -> readArgument(lines.words().get(0));
            case OBJNAME -> readArgument(String.join(" ", lines.words()));
            case ROWS, LAZYCONS, USERCUTS -> readRow(withoutComment(2));
            case COLUMNS -> readColumn(withoutComment(3));
            case RHS, RANGES -> readSides(withoutComment(2));
            case BOUNDS -> readBound(withoutComment(2));
            case SOS -> readSetLine(withoutColon(lines.words()));
            case QUADOBJ, QSECTION, QMATRIX -> readQuadratic(withoutComment(3));
        }
    }

    private static boolean isComment(String field) {
        return field.startsWith("$") || field.startsWith("*");
    }

    /** A field that starts with $ or * begins a comment, unless it is required or is a known name. */
    private List<String> withoutComment(int required) {
        List<String> fields = lines.fields();
        if (fields.size() < required) {
            throw lines.fault("a line of " + section + " needs at least " + required + " fields");
        }
        for (int f = required; f < fields.size(); f++) {
            String field = fields.get(f);
            if (isComment(field) && !rows.containsKey(field) && !columns.containsKey(field)) {
                return fields.subList(0, f);
            }
        }
        return fields;
    }

    private void readRow(List<String> fields) {
        String type = upper(fields.get(0));
        if (type.length() != 1 || !"NLGE".contains(type)) {
            throw lines.fault("the row type must be N, L, G or E, not " + quote(fields.get(0)));
        }
        if (fields.size() != 2) {
            throw lines.fault("expected a row's type and name, and nothing more");
        }
        requireRoom(rows.size(), MAX_NAMES, "rows");
        String name = fields.get(1);
        boolean free = type.equals("N");
        MpsRow row = new MpsRow(name, type.charAt(0), free ? -1 : builder.addRow(name, 0, 0));
        if (rows.putIfAbsent(name, row) != null) {
            throw lines.fault("the row " + quote(name) + " is declared twice");
        }
        if (free) {
            boolean chosen = wantedObjective.isEmpty() ? objective == null : wantedObjective.equals(name);
            freeRows.add(new FreeRow(name, rows.size() - 1, chosen));
            if (chosen) {
                objective = row;
            } else {
                lines.warn("the row " + quote(name) + " has type N but is not the objective, and is dropped");
            }
        }
    }

    private void readColumn(List<String> fields) {
        if (upper(fields.get(1)).equals("'MARKER'") && !rows.containsKey(fields.get(1))) {
            insideIntegers = switch (upper(fields.get(2))) {
                case "'INTORG'" -> true;
                case "'INTEND'" -> false;
                default -> throw lines.fault("a marker must be 'INTORG' or 'INTEND', not " + quote(fields.get(2)));
            };
            return;
        }
        if (fields.size() != 3 && fields.size() != 5) {
            throw lines.fault("expected a column, then one or two pairs of a row and a value");
        }
        MpsColumn column = declareColumn(fields.get(0));
        for (int f = 1; f < fields.size(); f += 2) {
            MpsRow row = row(fields.get(f));
            double value = lines.coefficient(fields.get(f + 1));
            if (row.lastColumn == column.index) {
                lines.warn("repeated entries of " + quote(column.name) + " in " + quote(row.name) + " are added up");
            }
            row.lastColumn = column.index;
            requireRoom(entries++, MAX_ENTRIES, "coefficients");
            if (row.index >= 0) {
                builder.addCoefficient(row.index, column.index, value);
            } else if (row.equals(objective)) {
                column.cost += value;
            }
        }
    }

    private MpsColumn declareColumn(String name) {
        MpsColumn column = columns.get(name);
        if (column == null) {
            requireRoom(columns.size(), MAX_NAMES, "columns");
            column = new MpsColumn(name, builder.addColumn(name, 0, 0, 0), lines.lineNumber());
            columns.put(name, column);
        } else if (column.index != lastColumn) {
            lines.warn("the column " + quote(name) + " appears again after others; its entries are added up");
        }
        lastColumn = column.index;
        column.integer |= insideIntegers;
        return column;
    }

    private void readSides(List<String> fields) {
        if (fields.size() > 5) {
            throw lines.fault("expected a set's name, then one or two pairs of a row and a value");
        }
        int first = fields.size() % 2;
        if (first == 1 && rows.containsKey(fields.get(0)) && !rows.containsKey(fields.get(1))) {
            throw lines.fault(
                    "the row " + quote(fields.get(fields.size() - 1)) + " has no value, or a name is misspelt");
        }
        for (int f = first; f < fields.size(); f += 2) {
            MpsRow row = row(fields.get(f));
            double value =
                    row.equals(objective) ? lines.coefficient(fields.get(f + 1)) : lines.limit(fields.get(f + 1));
            if (isFirstVector(first == 1 ? fields.get(0) : "", row.name, row.index < 0 || !Double.isNaN(sideOf(row)))) {
                setSide(row, value);
            }
        }
    }

    private double sideOf(MpsRow row) {
        return section == Section.RHS ? row.rightSide : row.range;
    }

    private void setSide(MpsRow row, double value) {
        if (!Double.isNaN(sideOf(row)) && sideOf(row) != value) {
            throw lines.refusal("a second " + section + " value of " + quote(row.name) + " contradicts the first");
        }
        if (section == Section.RHS) {
            row.rightSide = value;
        } else {
            row.range = value;
        }
        if (row.index >= 0 && !(row.lower() < Double.POSITIVE_INFINITY && row.upper() > Double.NEGATIVE_INFINITY)) {
            throw lines.fault("the row " + quote(row.name) + " is held at infinity (1e20 or more)");
        }
        if (row.index < 0 && section == Section.RANGES) {
            lines.warn("the range of " + quote(row.name) + ", a row of type N, is ignored");
        }
    }

    /**
     * A section may hold several named sets, of which the first counts. Lines without a name always count. An entry that is no
     * alternative to one of the first set may have been meant to count too.
     */
    private boolean isFirstVector(String name, String entry, boolean isAlternative) {
        if (name.isEmpty() || name.equals(firstVectors.computeIfAbsent(section, unused -> name))) {
            return true;
        }
        if (!isAlternative) {
            throw lines.refusal(quote(entry) + " has this value only in a second " + section + " set, " + quote(name)
                    + ", which some programs read and others skip; rename the set, or remove it");
        }
        requireRoom(ignoredVectors.size(), MAX_NAMES, "sets");
        if (ignoredVectors.add(section + " " + name)) {
            lines.warn("the " + section + " set " + quote(name) + " is ignored: only the first set counts");
        }
        return false;
    }

    private void readBound(List<String> fields) {
        String type = upper(fields.get(0));
        if (type.equals("SC")) {
            throw lines.refusal("semi-continuous columns (bound type SC) are not supported");
        }
        boolean valued = VALUED_BOUNDS.contains(type);
        if (!valued && !PLAIN_BOUNDS.contains(type)) {
            throw lines.fault("the bound type " + quote(fields.get(0)) + " is unknown");
        }
        int size = fields.size();
        String last = fields.get(size - 1);
        boolean hasValue = valued || size == 4 || (size == 3 && !columns.containsKey(last) && MpsLines.isNumber(last));
        int place = size - (hasValue ? 2 : 1);
        if (size > 4
                || place < 1
                || (valued && size == 3 && !columns.containsKey(fields.get(1)) && columns.containsKey(last))) {
            throw lines.fault("expected a bound's type, set" + (valued ? ", column and value" : " and column"));
        }
        boolean declared = columns.containsKey(fields.get(place));
        MpsColumn column = declareLate(fields.get(place));
        if (!declared) {
            undeclared.add(column, type, lines.lineNumber());
        }
        double value = hasValue ? lines.limit(last) : 0;
        if (isFirstVector(place == 2 ? fields.get(1) : "", column.name, column.has(type))) {
            column.bound(type, value, lines);
        }
    }

    /** Some programs write a member of a set as COLUMN:WEIGHT. */
    private List<String> withoutColon(List<String> words) {
        String last = words.get(words.size() - 1);
        int colon = last.lastIndexOf(':');
        return colon > 0
                        && columns.containsKey(last.substring(0, colon))
                        && !words.get(0).matches("S[12]")
                ? List.of(last.substring(0, colon), last.substring(colon + 1))
                : words;
    }

    private void readSetLine(List<String> words) {
        boolean member = words.size() == 2 && columns.containsKey(words.get(0)) && MpsLines.isNumber(words.get(1));
        if (!member && words.get(0).equals("S2")) {
            throw lines.refusal("sets of type S2 are not supported");
        }
        requireRoom(entries++, MAX_ENTRIES, "coefficients");
        if (!member && words.get(0).equals("S1")) {
            int place = words.size() > 2 && words.get(1).equals("SOS") ? 2 : 1;
            setNames.add(place < words.size() ? words.get(place) : "");
            setMembers.add(new LinkedHashSet<>());
            return;
        }
        if (setNames.isEmpty() || words.size() < 2 || words.size() > 3) {
            throw lines.fault("expected 'S1 NAME', then lines of a column and its weight");
        }
        lines.limit(words.get(words.size() - 1));
        setMembers.get(setMembers.size() - 1).add(column(words.get(words.size() - 2)).index);
    }

    private void readQuadratic(List<String> fields) {
        if (fields.size() != 3 && fields.size() != 5) {
            throw lines.fault("expected two columns and a value");
        }
        for (int f = 1; f < fields.size(); f += 2) {
            requireRoom(entries++, MAX_ENTRIES, "coefficients");
            double value = lines.coefficient(fields.get(f + 1));
            MpsColumn one = column(fields.get(0));
            MpsColumn other = column(fields.get(f));
            undeclared.confirm(one);
            undeclared.confirm(other);
            quadratic.add(one.index, other.index, value, section == Section.QMATRIX);
        }
    }

    private MpsRow row(String name) {
        MpsRow row = rows.get(name);
        if (row == null) {
            throw lines.fault("the row " + quote(name) + " is not declared in ROWS");
        }
        return row;
    }

    /** Some programs leave a column that is in no row out of COLUMNS. */
    private MpsColumn declareLate(String name) {
        if (!columns.containsKey(name) && !MpsLines.isNumber(name)) {
            insideIntegers = false;
            declareColumn(name);
        }
        return column(name);
    }

    private MpsColumn column(String name) {
        MpsColumn column = columns.get(name);
        if (column == null) {
            throw lines.fault("the column " + quote(name) + " is not declared in COLUMNS");
        }
        return column;
    }

    private void requireRoom(int count, int limit, String what) {
        if (count >= limit) {
            throw lines.refusal("more than " + limit + " " + what);
        }
    }

    private static String upper(String word) {
        return word.toUpperCase(Locale.ROOT);
    }

    private MpsModel finish() {
        if (sense != null && senseInComment != null && sense != senseInComment) {
            lines.warn(1, "a comment gives another sense than OBJSENSE, which counts");
        }
        builder.sense(Objects.requireNonNullElse(sense, Objects.requireNonNullElse(senseInComment, Sense.MINIMIZE)));
        if (objective != null) {
            builder.constant(0 - objective.side());
        } else if (!wantedObjective.isEmpty()) {
            throw lines.refusal("OBJNAME names " + quote(wantedObjective) + ", which is not a row of type N");
        } else {
            lines.warn("no row has type N, so the objective is zero");
        }
        for (MpsRow row : rows.values()) {
            if (row.index >= 0) {
                builder.setRowBounds(row.index, row.lower(), row.upper());
            }
        }
        undeclared.check(columns.values(), lines);
        MpsColumn.warnOfDefaultBounds(columns.values(), lines);
        columns.values().forEach(column -> column.finish(builder));
        List<Integer> integers = columns.values().stream()
                .filter(c -> c.integer)
                .map(c -> c.index)
                .toList();
        List<Sos1Set> sets = IntStream.range(0, setNames.size())
                .mapToObj(s -> new Sos1Set(setNames.get(s), List.copyOf(setMembers.get(s))))
                .toList();
        LinearProgram program = builder.build();
        List<MpsModel.QuadraticEntry> entries = quadratic.lowerTriangle();
        return new MpsModel(program, integers, entries, freeRows, sets, lines.warnings());
    }
}
