package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dcbilevel.dcsearch.UnitDirections;

/**
 * Readings of the paper's remark that directions are made from unit vectors e and the critical point (x, Y). Each runs
 * through the leader arcs in order.
 */
public enum Directions implements DirectionRule {
    /** (e, e). This reproduces the paper's result. */
    PAIR(UnitDirections.PAIR),
    /** All (e, 0), then all (0, e). */
    BASIS(UnitDirections.BASIS),
    /** All (e, Y), then all (x, e). */
    CROSS(UnitDirections.CROSS),
    /** (x + e, Y + e). */
    SHIFT(UnitDirections.SHIFT),
    /** All (x ± (xmax - xmin) e, Y), then all (x, Y ± Ymax e). */
    WIDE(UnitDirections.WIDE);

    private final UnitDirections unit;

    Directions(UnitDirections unit) {
        this.unit = unit;
    }

    /** Returns the word used on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public List<double[]> around(PenaltyProblem problem, PenaltyPoint critical) {
        problem.checkOwn(critical);
        double[] lower = QuadraticSplit.lower(problem.domain());
        double[] ranges = QuadraticSplit.upper(problem.domain());
        Arrays.setAll(ranges, j -> ranges[j] - lower[j]);
        return unit.around(critical.coordinates(), ranges);
    }
}
