package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;

/**
 * The cuts that integrality alone gives, at the root: mixed-integer rounding (Marchand and Wolsey, 2001) of tight rows and of
 * the tableau's rows, which are Gomory's cuts, and {@link KnapsackCover lifted covers}.
 */
final class MixedIntegerCuts implements Separator {
    /** A right side nearer than this to a whole number gives a weak and unsafe cut. */
    private static final double LEAST_FRACTION = 0.02;

    /** The least depth of a cut that is worth a row. */
    private static final double LEAST_DEPTH = 1e-4;

    /** The most that the terms of an inequality may exceed its divisor by, or rounding could decide the cut. */
    private static final double WIDEST = 1e6;

    private static final int TABLEAU_ROWS = 50;
    private static final int DIVISORS = 6;

    /** A cut from the tableau may have this many entries, and a share of the columns. Denser ones slow every solve. */
    private static final int SPARSE = 50;

    private static final double DENSITY = 0.1;

    private final LinearProgram program;

    /** The step in which each row moves, or 0 if it holds a continuous column. NaN until it is needed. */
    private final double[] steps;

    /** Σ coefficient·distance ≤ side, where each variable has a distance from one of its bounds. */
    static final class Inequality {
        final int[] variables;
        final double[] coefficients;
        final double[] distances;

        /** The bound, and the change of the variable for each unit of distance. */
        final double[] ends;

        final double[] units;
        final boolean[] whole;

        /** Whether the divisor will be 1, so that a whole multiple of an unbounded integer may stay. */
        final boolean ofTableau;

        int size;
        double side;
        double magnitude;

        Inequality(int capacity, boolean ofTableau) {
            this.ofTableau = ofTableau;
            variables = new int[capacity];
            coefficients = new double[capacity];
            distances = new double[capacity];
            ends = new double[capacity];
            units = new double[capacity];
            whole = new boolean[capacity];
        }
    }

    MixedIntegerCuts(LinearProgram program) {
        this.program = program;
        this.steps = new double[program.rowCount()];
        Arrays.fill(steps, Double.NaN);
    }

    @Override
    public void separate(Subproblem node) {
        VertexCone cone = node.cone().orElse(null);
        if (cone == null) {
            return;
        }
        for (int i = 0; i < program.rowCount(); i++) {
            SparseVector row = program.row(i);
            boolean fractional = false;
            for (int k = 0; k < row.size() && !fractional; k++) {
                fractional = fraction(node, row.index(k)) > Splitter.VIOLATION;
            }
            if (fractional) {
                separateRow(node, cone, row, 1, node.upper(node.columnCount() + i));
                separateRow(node, cone, row, -1, -node.lower(node.columnCount() + i));
            }
        }
        IntStream.range(0, node.columnCount())
                .filter(j -> fraction(node, j) > LEAST_FRACTION)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -fraction(node, j)))
                .limit(TABLEAU_ROWS)
                .forEachOrdered(j -> separateTableauRow(node, cone, j));
    }

    private static double fraction(Subproblem node, int column) {
        return node.isInteger(column) ? Math.abs(node.value(column) - Math.rint(node.value(column))) : 0;
    }

    private void separateRow(Subproblem node, VertexCone cone, SparseVector row, int sign, double limit) {
        if (Double.isInfinite(limit)) {
            return;
        }
        Inequality base = new Inequality(row.size(), false);
        base.side = limit;
        for (int k = 0; k < row.size(); k++) {
            add(base, node, row.index(k), sign * row.value(k));
        }
        KnapsackCover.of(base, node).ifPresent(cover -> offer(node, cone, base, cover, Integer.MAX_VALUE));
        double[] best = {};
        double deepest = LEAST_DEPTH;
        for (int k = 0, tried = 0; k < base.size && tried < DIVISORS; k++) {
            if (base.whole[k] && base.distances[k] > Splitter.VIOLATION) {
                tried++;
                for (double share : new double[] {1, 0.5, 0.25}) {
                    double[] rounded = round(base, share * Math.abs(base.coefficients[k]));
                    double depth = depth(base, rounded);
                    best = depth > deepest ? rounded : best;
                    deepest = depth > deepest ? depth : deepest;
                }
            }
        }
        offer(node, cone, base, best, Integer.MAX_VALUE);
    }

    private void separateTableauRow(Subproblem node, VertexCone cone, int column) {
        double[] rates = cone.inNonBasics(new int[] {column}, new double[] {1}).orElse(new double[0]);
        Inequality base = new Inequality(rates.length + 1, true);
        add(base, node, column, 1);
        for (int v = 0; v < rates.length; v++) {
            if (rates[v] != 0) {
                add(base, node, v, -rates[v]);
            }
        }
        if (rates.length > 0) {
            offer(node, cone, base, round(base, 1), (int) (SPARSE + DENSITY * node.columnCount()));
        }
    }

    /** Adds a term by the distance of its variable from the nearer bound. An integer without bounds counts from 0. */
    private void add(Inequality base, Subproblem node, int variable, double coefficient) {
        int row = variable - node.columnCount();
        double value = row < 0 ? node.value(variable) : node.solver.rowActivity(row);
        double step = row < 0 ? (node.isInteger(variable) ? 1 : 0) : stepOf(node, row);
        boolean fromUpper = node.upper(variable) - value < value - node.lower(variable);
        double end = fromUpper ? node.upper(variable) : node.lower(variable);
        if (Double.isInfinite(end)) {
            boolean cancels = step == 1 && Math.abs(coefficient - Math.rint(coefficient)) < Math.ulp(WIDEST);
            base.magnitude += cancels && base.ofTableau ? 0 : Double.POSITIVE_INFINITY;
            end = 0;
        }
        base.side -= coefficient * end;
        base.magnitude += Math.abs(coefficient) * (1 + Math.abs(end));
        if (node.lower(variable) < node.upper(variable)) {
            int k = base.size++;
            base.whole[k] = step > 0 && Math.abs(end / step - Math.rint(end / step)) < Tolerances.IMPROVEMENT;
            base.variables[k] = variable;
            base.ends[k] = end;
            base.units[k] = (fromUpper ? -1 : 1) * (base.whole[k] ? step : 1);
            base.coefficients[k] = coefficient * base.units[k];
            base.distances[k] = (value - end) / base.units[k];
        }
    }

    private double stepOf(Subproblem node, int row) {
        if (row >= steps.length) {
            return 0;
        }
        if (Double.isNaN(steps[row])) {
            SparseVector terms = program.row(row);
            steps[row] = Arrays.stream(terms.indices()).allMatch(node::isInteger)
                    ? Divisors.greatestCommon(terms.values())
                    : 0;
        }
        return steps[row];
    }

    /** Returns the coefficients of the rounded inequality and then its side, or nothing. */
    private static double[] round(Inequality base, double divisor) {
        double side = base.side / divisor;
        double fraction = side - Math.floor(side);
        if (!(base.magnitude < WIDEST * divisor) || fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION) {
            return new double[0];
        }
        double[] rounded = new double[base.size + 1];
        for (int k = 0; k < base.size; k++) {
            double coefficient = base.coefficients[k] / divisor;
            double floor = Math.floor(coefficient + Math.ulp(WIDEST));
            rounded[k] = base.whole[k]
                    ? floor + Math.max(0, coefficient - floor - fraction) / (1 - fraction)
                    : Math.min(0, coefficient) / (1 - fraction);
        }
        rounded[base.size] = Math.floor(side);
        return rounded;
    }

    private static double depth(Inequality base, double[] cut) {
        if (cut.length == 0) {
            return 0;
        }
        double excess = -cut[base.size];
        double squares = 0;
        for (int k = 0; k < base.size; k++) {
            excess += cut[k] * base.distances[k];
            squares += cut[k] * cut[k];
        }
        return excess / Math.sqrt(squares);
    }

    private static void offer(Subproblem node, VertexCone cone, Inequality base, double[] cut, int mostEntries) {
        if (!(depth(base, cut) > LEAST_DEPTH)) {
            return;
        }
        double[] coefficients = new double[node.columnCount() + node.solver.rowCount()];
        double side = cut[base.size];
        boolean exact = true;
        for (int k = 0; k < base.size; k++) {
            coefficients[base.variables[k]] += cut[k] / base.units[k];
            side += cut[k] / base.units[k] * base.ends[k];
            exact &= cut[k] == Math.rint(cut[k]) && Math.abs(base.units[k]) == 1;
        }
        cone.inColumns(coefficients, side + (exact ? 0 : Tolerances.roundingError(1 + Math.abs(side))))
                .filter(found -> found.columns.length <= mostEntries && found.depth(node.point) > LEAST_DEPTH)
                .ifPresent(node::addLocalCut);
    }
}
