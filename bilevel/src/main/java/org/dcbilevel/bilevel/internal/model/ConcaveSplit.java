package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A maximised quadratic form as a sum of a concave part, which a solver can keep, and a convex part, which it can
 * replace by a tangent that lies below it.
 */
public record ConcaveSplit(QuadraticForm concave, QuadraticForm convex) {
    /** Past this many columns in one component, eigenvalues take too long and the diagonal is shifted instead. */
    private static final int MAX_DENSE = 600;

    /** An eigenvalue this far below the largest is rounding. */
    private static final double NOISE = 1e-12;

    /** Splits each indefinite component by the signs of its eigenvalues, which gives the flattest parts. */
    public static ConcaveSplit of(QuadraticForm form) {
        List<QuadraticEntry> concave = new ArrayList<>();
        for (QuadraticForm component : form.components()) {
            if (component.times(-1).isConvex()) {
                concave.addAll(component.entries());
            } else if (!component.isConvex()) {
                concave.addAll(negativePart(component).orElseGet(() -> shifted(component)));
            }
        }
        QuadraticForm kept = QuadraticForm.of(concave);
        return new ConcaveSplit(kept, form.plus(kept.times(-1)));
    }

    /** Returns a program's costs plus the slope of the convex part at a point. */
    public double[] costsAt(LinearProgram program, double[] point) {
        double[] costs = new double[program.columnCount()];
        Arrays.setAll(costs, program::cost);
        convex.addGradient(point, costs);
        return costs;
    }

    private static Optional<List<QuadraticEntry>> negativePart(QuadraticForm component) {
        int[] columns = component.columns();
        int size = columns.length;
        if (size > MAX_DENSE) {
            return Optional.empty();
        }
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        for (QuadraticEntry entry : component.entries()) {
            int i = Arrays.binarySearch(columns, entry.row());
            int j = Arrays.binarySearch(columns, entry.column());
            matrix.set(i, j, entry.value());
            matrix.set(j, i, entry.value());
        }
        double noise = NOISE * CommonOps_DDRM.elementMaxAbs(matrix);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(matrix)) {
            return Optional.empty();
        }
        int[] negative = IntStream.range(0, size)
                .filter(k -> eigen.getEigenvalue(k).real < -noise)
                .toArray();
        DMatrixRMaj roots = new DMatrixRMaj(size, negative.length);
        for (int k = 0; k < negative.length; k++) {
            DMatrixRMaj vector = Objects.requireNonNull(eigen.getEigenVector(negative[k]));
            CommonOps_DDRM.scale(Math.sqrt(-eigen.getEigenvalue(negative[k]).real), vector);
            CommonOps_DDRM.insert(vector, roots, 0, k);
        }
        DMatrixRMaj part = new DMatrixRMaj(size, size);
        CommonOps_DDRM.multTransB(-1, roots, roots, part);
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                if (-part.get(i, i) > NOISE * noise && -part.get(j, j) > NOISE * noise) {
                    entries.add(new QuadraticEntry(columns[i], columns[j], part.get(i, j)));
                }
            }
        }
        return Optional.of(entries);
    }

    /** Makes half of each product a concave square, which leaves a convex square of the other half. */
    private static List<QuadraticEntry> shifted(QuadraticForm component) {
        List<QuadraticEntry> entries = new ArrayList<>();
        for (QuadraticEntry entry : component.entries()) {
            double half = entry.value() / 2;
            if (entry.row() != entry.column()) {
                entries.add(new QuadraticEntry(entry.row(), entry.column(), half));
                entries.add(new QuadraticEntry(entry.row(), entry.row(), -Math.abs(half)));
                entries.add(new QuadraticEntry(entry.column(), entry.column(), -Math.abs(half)));
            } else if (half < 0) {
                entries.add(entry);
            }
        }
        return entries;
    }
}
