package org.dcbilevel.lp.branch;

/** A decision of a {@link BranchAndCut}: narrower bounds for one row or column. Immutable. */
public final class Restriction {
    static final int NO_SIDE = -1;

    final boolean ofRow;
    final int index;
    final double lower;
    final double upper;

    /** Which side of which condition this is, for {@link PseudoCosts}. */
    final int side;

    /** How far the point of the node that was split lies outside the new bounds. */
    final double distance;

    /** The bound of the node that was split. */
    final double parentBound;

    final Deductions inherited;

    Restriction(boolean ofRow, int index, double lower, double upper, int side, double distance, double parentBound) {
        this.ofRow = ofRow;
        this.index = index;
        this.lower = lower;
        this.upper = upper;
        this.side = side;
        this.distance = distance;
        this.parentBound = parentBound;
        this.inherited = Deductions.NONE;
    }

    /** Copies a decision, with what the node that it splits has deduced. */
    Restriction(Restriction decision, Deductions inherited) {
        this.ofRow = decision.ofRow;
        this.index = decision.index;
        this.lower = decision.lower;
        this.upper = decision.upper;
        this.side = decision.side;
        this.distance = decision.distance;
        this.parentBound = decision.parentBound;
        this.inherited = inherited;
    }

    /** Returns the decision that a column lies within these bounds, as well as within those that it has. */
    public static Restriction ofColumn(int column, double lower, double upper) {
        return new Restriction(false, column, lower, upper, NO_SIDE, 0, Double.POSITIVE_INFINITY);
    }

    /** Returns the like decision for a row of the program. */
    public static Restriction ofRow(int row, double lower, double upper) {
        return new Restriction(true, row, lower, upper, NO_SIDE, 0, Double.POSITIVE_INFINITY);
    }
}
