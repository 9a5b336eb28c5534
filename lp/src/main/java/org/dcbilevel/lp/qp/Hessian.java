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
        norm = Products.largest(Arrays.copyOf(matrix.nz_values, matrix.nz_length));
    }

    /** Sets {@code result} to this times a vector. */
    void times(double[] vector, double[] result) {
        for (int j = 0; j < matrix.numCols; j++) {
            int from = matrix.col_idx[j];
            int count = matrix.col_idx[j + 1] - from;
            double sum = 0;
            if (count > 0 && matrix.nz_rows[from + count - 1] - matrix.nz_rows[from] == count - 1) {
                sum = Products.dot(matrix.nz_values, from, vector, matrix.nz_rows[from], count);
            } else {
                for (int k = from; k < from + count; k++) {
                    sum += matrix.nz_values[k] * vector[matrix.nz_rows[k]];
                }
            }
            result[j] = sign * sum;
        }
    }
}
