package org.dcbilevel.telecom.internal.io;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.telecom.Network;

/** The columns of a sheet that name no {@link Column}. They are labels, unless they seem to belong to the problem. */
public final class LabelColumns {
    /** The headings of a column of names, the likeliest first. */
    private static final List<String> NAMES = List.of("name", "link", "linkname", "customer", "client");

    /** What the user puts before a heading to keep its column as a label. It is no part of the label's name. */
    private static final String MARK = "label:";

    private final Header header;
    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final Map<Integer, Meaning> suspects = new TreeMap<>();
    private final List<Integer> used = new ArrayList<>();
    private final List<Column> known;

    /** Takes a test of the headings that the caller reads itself, and refuses a misspelling of a known one. */
    LabelColumns(Header header, List<Column> known, Predicate<String> isUsed) {
        this.header = header;
        this.known = known;
        List<Integer> unknown = header.unknownPositions();
        int name = NAMES.stream()
                .flatMap(wanted -> unknown.stream()
                        .filter(i -> Words.fold(header.headings().get(i)).equals(wanted)))
                .findFirst()
                .orElse(-1);
        for (int index : unknown) {
            String heading = header.headings().get(index);
            boolean marked = heading.regionMatches(true, 0, MARK, 0, MARK.length());
            String label =
                    index == name ? Network.NAME : marked ? Words.trim(heading.substring(MARK.length())) : heading;
            // Of equal headings the later get a number.
            positions.put(positions.containsKey(label) ? label + " " + (index + 1) : label, index);
            if (isUsed.test(label)) {
                used.add(index);
            } else {
                header.misspelling(heading, known).ifPresent(cause -> {
                    throw header.fault(cause);
                });
                Meaning.of(heading).filter(this::isOpen).ifPresent(meaning -> suspects.put(index, meaning));
            }
        }
        // A setting beside the table, as in "max toll | 3".
        suspects.keySet().stream()
                .filter(index -> header.row().cell(index + 1).isNumber())
                .findFirst()
                .ifPresent(index -> {
                    throw header.fault(refusal(index));
                });
    }

    /** Beside the column that settles a matter, another one only describes it. */
    private boolean isOpen(Meaning meaning) {
        return switch (meaning) {
            case OWNER -> known.contains(Column.OWNED) && header.indexOf(Column.OWNED) < 0;
            case DIRECTION -> header.indexOf(Column.TWO_WAY) < 0;
            default -> true;
        };
    }

    /** Tells whether a heading is that of a column of names. */
    public static boolean holdsNames(String heading) {
        return NAMES.contains(Words.fold(heading));
    }

    /** Returns the heading under which a label is read back as one. */
    public static String heading(String label) {
        boolean doubtful = Meaning.of(label).isPresent()
                || label.regionMatches(true, 0, MARK, 0, MARK.length())
                || Stream.of(Column.values())
                        .anyMatch(column -> column != Column.NAME && column.isCalled(Header.withoutUnit(label)))
                || (!holdsNames(label)
                        && Words.meant(
                                        label,
                                        Stream.of(Column.values())
                                                .map(Column::heading)
                                                .toList())
                                .isPresent());
        return doubtful ? MARK + " " + label : label;
    }

    /** Returns the position of each label's column. */
    Map<String, Integer> positions() {
        return positions;
    }

    /** Returns the positions of the columns that the caller reads. */
    List<Integer> used() {
        return used;
    }

    /** Tells whether the user has said that a column is for people only. */
    boolean isRemark(int index) {
        return Meaning.isRemark(header.headings().get(index));
    }

    /** Throws an {@link IllegalArgumentException} if a row states something in a column that is not read. */
    void check(TableRow row) {
        suspects.forEach((index, meaning) -> {
            if (row.cell(index).kind() != TableCell.Kind.DATE
                    && meaning.fits(row.cell(index).text())) {
                throw new IllegalArgumentException(refusal(index));
            }
        });
        // A note may stand beside the table, and a data frame's index before it. A value that touches it has lost its
        // heading.
        for (int i = 1; i < row.cells().size(); i++) {
            TableCell cell = row.cell(i);
            if (!isHeaded(i)
                    && isHeaded(i - 1)
                    && cell.isOwn()
                    && (cell.isNumber() || Words.yesOrNo(cell.text()).isPresent())) {
                throw new IllegalArgumentException(
                        "the cell " + Words.quote(cell.text()) + " in column " + (i + 1) + " has no heading");
            }
        }
    }

    boolean isHeaded(int index) {
        return index < header.headings().size() && !header.headings().get(index).isEmpty();
    }

    private String refusal(int index) {
        String heading = header.headings().get(index);
        return "the column " + Words.quote(heading) + " suggests " + suspects.get(index) + ", but only "
                + known.stream().map(Column::heading).collect(Collectors.joining(", "))
                + " are read. Rename it to one of these, or to " + Words.quote(MARK + " " + heading)
                + " if it is only a label";
    }
}
