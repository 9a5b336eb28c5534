package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.lp.BasisStatus;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.SparseVector;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The cone of the non-basic constraints at a vertex, from which an intersection cut is made. It costs O(n³). */
final class VertexCone {
    /** Past this many columns a dense solve costs more than the nodes that a cut saves. */
    private static final int MAX_COLUMNS = 200;

    /** The least distance of the vertex from a facet, and the share of a cut's depth that is given up to rounding. */
    private static final double SAFETY = 1e-6;

    /** A smaller rate, or a coefficient this far below the largest, is rounding. */
    private static final double NOISE = 1e-9;

    private final Subproblem node;
    private final SimplexSolver solver;
    private final int size;

    /** A non-basic constraint as normal·x ≥ bound. A fixed one has no edge. */
    private record Side(double[] normal, double bound, boolean fixed) {}

    VertexCone(Subproblem node, SimplexSolver solver) {
        this.node = node;
        this.solver = solver;
        this.size = solver.columnCount();
    }

    Optional<Cut> cut(List<Cut> facets, double[] vertex) {
        if (size > MAX_COLUMNS || facets.isEmpty()) {
            return Optional.empty();
        }
        List<Side> sides = sides();
        if (Stream.concat(sides.stream().map(Side::normal), facets.stream().map(facet -> facet.coefficients))
                .anyMatch(VertexCone::isWide)) {
            return Optional.empty();
        }
        DMatrixRMaj normals = new DMatrixRMaj(size, sides.size());
        for (int k = 0; k < sides.size(); k++) {
            for (int j = 0; j < size; j++) {
                normals.set(j, k, sides.get(k).normal()[j]);
            }
        }
        DMatrixRMaj targets = new DMatrixRMaj(size, facets.size());
        for (int f = 0; f < facets.size(); f++) {
            Cut facet = facets.get(f);
            double distance = facet.upper - dot(dense(facet.columns, facet.coefficients, 1), vertex);
            if (!(distance > SAFETY)) {
                return Optional.empty();
            }
            for (int k = 0; k < facet.columns.length; k++) {
                targets.set(facet.columns[k], f, facet.coefficients[k] / distance);
            }
        }
        // Entry (k, f): the share of the way to facet f that a unit along edge k covers.
        DMatrixRMaj rates = new DMatrixRMaj(size, facets.size());
        boolean solved = sides.size() == size
                && CommonOps_DDRM.solve(normals, targets, rates)
                && isSolution(normals, rates, targets);
        return solved ? combine(sides, rates) : Optional.empty();
    }

    private static boolean isWide(double[] coefficients) {
        DoubleSummaryStatistics sizes = Arrays.stream(coefficients)
                .filter(value -> value != 0)
                .map(Math::abs)
                .summaryStatistics();
        return sizes.getMin() < SAFETY * sizes.getMax();
    }

    private static boolean isSolution(DMatrixRMaj normals, DMatrixRMaj rates, DMatrixRMaj targets) {
        DMatrixRMaj residuals = targets.copy();
        CommonOps_DDRM.multAdd(-1, normals, rates, residuals);
        return CommonOps_DDRM.elementMaxAbs(residuals) <= NOISE && CommonOps_DDRM.elementMaxAbs(rates) < 1 / SAFETY;
    }

    /** Returns Σ weight·slack ≥ 1, where an edge's weight is its fastest rate. */
    private Optional<Cut> combine(List<Side> sides, DMatrixRMaj rates) {
        double[] coefficients = new double[size];
        double upper = SAFETY - 1;
        for (int k = 0; k < size; k++) {
            Side side = sides.get(k);
            double weight = 0;
            for (int f = 0; f < rates.numCols && !side.fixed(); f++) {
                weight = Math.max(weight, rates.get(k, f));
            }
            for (int j = 0; j < size; j++) {
                coefficients[j] -= weight * side.normal()[j];
            }
            upper -= weight * side.bound();
        }
        double least = SAFETY * Arrays.stream(coefficients).map(Math::abs).max().orElse(0);
        for (int j = 0; j < size; j++) {
            if (coefficients[j] != 0 && Math.abs(coefficients[j]) < least) {
                upper -= coefficients[j] * (coefficients[j] > 0 ? node.lower(j) : node.upper(j));
                coefficients[j] = 0;
            }
        }
        return Double.isFinite(upper) ? Optional.of(Cut.atMost(coefficients, upper)) : Optional.empty();
    }

    /** Returns fewer sides than columns if a non-basic variable is free. */
    private List<Side> sides() {
        List<Side> sides = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            addSide(sides, solver.columnStatus(j), false, j, new int[] {j}, new double[] {1});
        }
        for (int i = 0; i < solver.rowCount(); i++) {
            if (i < node.program.rowCount()) {
                SparseVector row = node.program.row(i);
                addSide(sides, solver.rowStatus(i), true, i, row.indices(), row.values());
            } else {
                Cut cut = node.cuts.inRow(i);
                addSide(sides, solver.rowStatus(i), true, i, cut.columns, cut.coefficients);
            }
        }
        return sides;
    }

    private void addSide(
            List<Side> sides, BasisStatus status, boolean ofRow, int index, int[] columns, double[] coefficients) {
        double lower = node.lower(ofRow, index);
        double upper = node.upper(ofRow, index);
        if (status == BasisStatus.AT_LOWER && Double.isFinite(lower)) {
            sides.add(new Side(dense(columns, coefficients, 1), lower, lower == upper));
        } else if (status == BasisStatus.AT_UPPER && Double.isFinite(upper)) {
            sides.add(new Side(dense(columns, coefficients, -1), -upper, lower == upper));
        }
    }

    private double[] dense(int[] columns, double[] coefficients, double sign) {
        double[] dense = new double[size];
        for (int k = 0; k < columns.length; k++) {
            dense[columns[k]] = sign * coefficients[k];
        }
        return dense;
    }

    private static double dot(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(j -> one[j] * other[j])
                .sum();
    }
}
