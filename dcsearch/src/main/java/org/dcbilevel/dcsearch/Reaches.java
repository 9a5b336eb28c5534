package org.dcbilevel.dcsearch;

/** The multiples of a direction's distance from the critical point, spaced evenly on a log scale. */
record Reaches(int size) implements LevelGrid {
    /** Far beyond the box, the tangent is steep enough to move the other coordinates too, before a climb can undo the move. */
    private static final double LONGEST = 16;

    @Override
    public double level(int index, double zeta) {
        return size == 1 ? 1 : StrictMath.pow(LONGEST, index / (size - 1.0));
    }

    @Override
    public boolean areReaches() {
        return true;
    }
}
