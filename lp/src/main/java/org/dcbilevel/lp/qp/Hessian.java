package org.dcbilevel.lp.qp;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** The Hessian of a program, as it is minimised. Immutable. */
final class Hessian {
    /** Both triangles, before the sign. */
    final DMatrixSparseCSC matrix;

    final double sign;

    /** The largest entry. */
    final double norm;

    Hessian(QuadraticProgram program) {
        matrix = program.hessian();
        sign = program.linear().sense().sign();
        norm = WorkingSet.largest(Arrays.copyOf(matrix.nz_values, matrix.nz_length));
    }

    /** Sets {@code result} to this times a vector. */
    void times(double[] vector, double[] result) {
        Arrays.fill(result, 0);
        for (int j = 0; j < matrix.numCols; j++) {
            double factor = sign * vector[j];
            for (int k = matrix.col_idx[j], end = factor == 0 ? k : matrix.col_idx[j + 1]; k < end; k++) {
                result[matrix.nz_rows[k]] += factor * matrix.nz_values[k];
            }
        }
    }
}
