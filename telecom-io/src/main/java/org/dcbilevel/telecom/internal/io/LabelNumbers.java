package org.dcbilevel.telecom.internal.io;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.dcbilevel.core.internal.Words;

/** Reads a column of labels as numbers, with the decimal mark that all its cells allow. */
public final class LabelNumbers {
    private LabelNumbers() {}

    /**
     * Returns a number for each cell.
     *
     * @param places names the place of a cell, for the {@link IllegalArgumentException} of one that is no clear number
     */
    public static double[] of(List<String> cells, IntFunction<String> places) {
        List<DecimalMark> marks = Stream.of(DecimalMark.values())
                .filter(mark -> cells.stream().allMatch(cell -> mark.parse(cell).isPresent()))
                .toList();
        double[] values = new double[cells.size()];
        for (int i = 0; i < values.length; i++) {
            String cell = cells.get(i);
            OptionalDouble value = (marks.isEmpty() ? DecimalMark.POINT : marks.get(0)).parse(cell);
            if (value.isEmpty()) {
                throw new IllegalArgumentException(places.apply(i) + " must be a number, not " + Words.quote(cell));
            }
            if (marks.size() > 1 && cell.contains(",") && !value.equals(DecimalMark.COMMA.parse(cell))) {
                throw new IllegalArgumentException(
                        places.apply(i) + " " + Words.quote(cell) + " is ambiguous; write it without a comma");
            }
            values[i] = value.getAsDouble();
        }
        return values;
    }
}
