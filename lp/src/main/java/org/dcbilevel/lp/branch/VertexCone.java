package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.lp.BasisStatus;
import org.dcbilevel.lp.SimplexSolver;

/**
 * The cone of a node's vertex: any linear form is a constant plus multiples of the distances of the non-basic variables from
 * their bounds. Any multipliers of the rows make that an identity, so a cut that is derived from it does not rest on the
 * accuracy of the factors. A form costs one solve with the basis and the entries of the tight rows.
 */
final class VertexCone {
    /** The least distance of the vertex from a facet, and the share of a cut's depth that is given up to rounding. */
    private static final double SAFETY = 1e-6;

    /** A rate this far below the terms that made it is rounding. */
    private static final double NOISE = 1e-11;

    private final Subproblem node;
    private final SimplexSolver solver;
    private final int columns;

    VertexCone(Subproblem node, SimplexSolver solver) {
        this.node = node;
        this.solver = solver;
        this.columns = solver.columnCount();
    }

    /** Returns a form in the non-basic columns and rows, by variable, or nothing if rounding leaves a basic one in it. */
    Optional<double[]> inNonBasics(int[] formColumns, double[] coefficients) {
        double[] multipliers = solver.multipliersOf(formColumns, coefficients);
        double[] rates = new double[columns + multipliers.length];
        double largest = 0;
        for (int k = 0; k < formColumns.length; k++) {
            rates[formColumns[k]] = coefficients[k];
            largest = Math.max(largest, Math.abs(coefficients[k]));
        }
        for (int i = 0; i < multipliers.length; i++) {
            if (multipliers[i] != 0 && solver.rowStatus(i) != BasisStatus.BASIC) {
                rates[columns + i] = multipliers[i];
                addRow(i, -multipliers[i], rates);
            }
        }
        for (int j = 0; j < columns; j++) {
            if (Math.abs(rates[j]) < NOISE * largest) {
                rates[j] = 0;
            } else if (solver.columnStatus(j) == BasisStatus.BASIC) {
                return Optional.empty();
            }
        }
        return Optional.of(rates);
    }

    /** Returns Σ weight·distance ≥ 1, where a variable's weight is the fastest rate at which it takes the point to a facet. */
    Optional<Cut> intersectionCut(List<Cut> facets) {
        double[] weights = new double[columns + solver.rowCount()];
        double[] ends = new double[weights.length];
        int[] directions = new int[weights.length];
        for (int v = 0; v < weights.length; v++) {
            BasisStatus status = v < columns ? solver.columnStatus(v) : solver.rowStatus(v - columns);
            directions[v] = status == BasisStatus.AT_UPPER ? -1 : 1;
            ends[v] = directions[v] < 0 ? node.upper(v) : node.lower(v);
            weights[v] = Double.NEGATIVE_INFINITY;
        }
        for (Cut facet : facets) {
            double[] rates = inNonBasics(facet.columns, facet.coefficients).orElse(null);
            if (rates == null) {
                return Optional.empty();
            }
            double distance = facet.upper;
            double size = Math.abs(distance);
            for (int v = 0; v < rates.length; v++) {
                double term = rates[v] == 0 ? 0 : rates[v] * ends[v];
                distance -= term;
                size += Math.abs(term);
            }
            if (!(distance > SAFETY * Math.max(1, size))) {
                return Optional.empty();
            }
            for (int v = 0; v < rates.length; v++) {
                double weight = directions[v] * rates[v] / distance;
                weights[v] = weight > weights[v] ? weight : weights[v];
            }
        }
        double upper = SAFETY - 1;
        for (int v = 0; v < weights.length; v++) {
            boolean counts = weights[v] != 0 && node.lower(v) < node.upper(v);
            weights[v] = counts ? -directions[v] * weights[v] : 0;
            upper += counts ? weights[v] * ends[v] : 0;
        }
        return facets.isEmpty() ? Optional.empty() : inColumns(weights, upper);
    }

    /** Returns a condition on columns and rows as a cut in columns alone, without its tiny entries. It changes the array. */
    Optional<Cut> inColumns(double[] coefficients, double upper) {
        for (int v = columns; v < coefficients.length; v++) {
            if (coefficients[v] != 0) {
                addRow(v - columns, coefficients[v], coefficients);
            }
        }
        double largest = 0;
        for (int j = 0; j < columns; j++) {
            largest = node.lower(j) < node.upper(j) ? Math.max(largest, Math.abs(coefficients[j])) : largest;
        }
        double side = upper;
        for (int j = 0; j < columns; j++) {
            double size = Math.abs(coefficients[j]);
            if (size > 0 && (size < SAFETY * largest || node.lower(j) == node.upper(j))) {
                double end = coefficients[j] > 0 ? node.lower(j) : node.upper(j);
                side -= Double.isInfinite(end) && size < NOISE * largest ? 0 : coefficients[j] * end;
                coefficients[j] = 0;
            }
        }
        return Double.isFinite(side)
                ? Optional.of(Cut.atMost(Arrays.copyOf(coefficients, columns), side))
                : Optional.empty();
    }

    private void addRow(int row, double multiple, double[] sum) {
        if (row < node.program.rowCount()) {
            node.program.row(row).addTo(sum, multiple);
            return;
        }
        Cut cut = node.cuts.inRow(row);
        for (int k = 0; k < cut.columns.length; k++) {
            sum[cut.columns[k]] += multiple * cut.coefficients[k];
        }
    }
}
