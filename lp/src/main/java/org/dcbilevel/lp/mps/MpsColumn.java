package org.dcbilevel.lp.mps;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.dcbilevel.lp.LinearProgram;

/** A column while its file is being read. */
final class MpsColumn {
    final String name;
    final int index;
    double cost;
    boolean integer;
    private double lower;
    private double upper = Double.POSITIVE_INFINITY;
    private boolean hasLower;
    private boolean hasUpper;
    private int line;

    MpsColumn(String name, int index, int line) {
        this.name = name;
        this.index = index;
        this.line = line;
    }

    /** Applies one line of the BOUNDS section. The value is ignored by types that take none. */
    void bound(String type, double value, MpsLines lines) {
        line = lines.lineNumber();
        integer |= type.equals("BV") || type.equals("LI") || type.equals("UI");
        switch (type) {
            case "LO", "LI" -> setLower(value, lines);
            case "UP", "UI" -> setUpper(value, lines);
            case "MI" -> setLower(Double.NEGATIVE_INFINITY, lines);
            case "PL" -> setUpper(Double.POSITIVE_INFINITY, lines);
            case "FX" -> setBoth(value, value, lines);
            case "FR" -> setBoth(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, lines);
            case "BV" -> setBoth(0, 1, lines);
            default -> throw new IllegalArgumentException("not a bound type: " + type);
        }
    }

    /** Returns whether the bound that a type sets has been given. */
    boolean has(String type) {
        return Set.of("LO", "LI", "MI").contains(type) ? hasLower : hasUpper;
    }

    private void setBoth(double newLower, double newUpper, MpsLines lines) {
        setLower(newLower, lines);
        setUpper(newUpper, lines);
    }

    private void setLower(double value, MpsLines lines) {
        if (value == Double.POSITIVE_INFINITY) {
            throw lines.fault("the lower bound of " + MpsLines.quote(name) + " is plus infinity");
        }
        if (hasLower && value < lower) {
            throw lines.refusal("a second lower bound of " + MpsLines.quote(name) + " contradicts the first");
        }
        lower = value;
        hasLower = true;
    }

    private void setUpper(double value, MpsLines lines) {
        if (value == Double.NEGATIVE_INFINITY) {
            throw lines.fault("the upper bound of " + MpsLines.quote(name) + " is minus infinity");
        }
        if (hasUpper && value > upper) {
            throw lines.refusal("a second upper bound of " + MpsLines.quote(name) + " contradicts the first");
        }
        upper = value;
        hasUpper = true;
    }

    /** Writes the column's final cost and bounds. */
    void finish(LinearProgram.Builder builder) {
        if (isBinaryByDefault()) {
            upper = 1;
        }
        if (upper < 0 && !hasLower) {
            throw new MpsFault(
                    line,
                    MpsLines.quote(name)
                            + " has a negative upper bound and no lower one, which some programs take as 0 and others as minus infinity; add an LO or MI bound",
                    true);
        }
        builder.setCost(index, cost).setColumnBounds(index, lower, upper);
    }

    /** Gives one warning for all such columns, since a file of binaries may have thousands. */
    static void warnOfDefaultBounds(Collection<MpsColumn> columns, MpsLines lines) {
        List<MpsColumn> binary =
                columns.stream().filter(MpsColumn::isBinaryByDefault).toList();
        if (!binary.isEmpty()) {
            lines.warn(
                    binary.get(0).line,
                    "the integer column " + MpsLines.quote(binary.get(0).name) + " has no bound, so it lies in [0, 1]"
                            + (binary.size() > 1 ? "; the same holds for " + (binary.size() - 1) + " more" : ""));
        }
    }

    private boolean isBinaryByDefault() {
        return integer && !hasLower && !hasUpper;
    }
}
