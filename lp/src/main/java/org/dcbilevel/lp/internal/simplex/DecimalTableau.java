package org.dcbilevel.lp.internal.simplex;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The basic variables and the objective as linear functions of the non-basic ones, in numbers of 100 digits.
 *
 * <p>Each double is read as the decimal that a file shows for it, so 0.1 + 0.2 is 0.3. The one tolerance is that a sum
 * which cancels 60 digits is zero, which makes a small number as exact as a large one.
 */
final class DecimalTableau {
    static final MathContext DIGITS = new MathContext(100);

    private static final int CANCELLED_DIGITS = 60;

    final int[] basic;
    final int[] nonBasic;

    /** A line for each basic variable, and then the objective's. */
    final BigDecimal[][] lines;

    /** The multiplications so far. */
    long work;

    /** Starts with all rows basic. */
    DecimalTableau(Model model) {
        basic = IntStream.range(model.columns, model.columns + model.rows).toArray();
        nonBasic = IntStream.range(0, model.columns).toArray();
        lines = new BigDecimal[model.rows + 1][model.columns];
        for (BigDecimal[] line : lines) {
            Arrays.fill(line, BigDecimal.ZERO);
        }
        DMatrixSparseCSC matrix = model.matrix();
        for (int j = 0; j < model.columns; j++) {
            lines[model.rows][j] = BigDecimal.valueOf(model.cost[j]);
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
                lines[matrix.nz_rows[k]][j] = BigDecimal.valueOf(matrix.nz_values[k]);
            }
        }
    }

    static BigDecimal add(BigDecimal a, BigDecimal b) {
        if (a.signum() == 0 || b.signum() == 0) {
            return a.signum() == 0 ? b : a;
        }
        BigDecimal sum = a.add(b, DIGITS);
        return sum.signum() == 0 || exponent(sum) < exponent(a) - CANCELLED_DIGITS ? BigDecimal.ZERO : sum;
    }

    private static int exponent(BigDecimal value) {
        return value.precision() - value.scale();
    }

    /** Returns the value of a line, given the values of all variables. */
    BigDecimal evaluate(int line, BigDecimal[] values) {
        BigDecimal gains = BigDecimal.ZERO;
        BigDecimal losses = BigDecimal.ZERO;
        for (int k = 0; k < nonBasic.length; k++) {
            if (lines[line][k].signum() != 0 && values[nonBasic[k]].signum() != 0) {
                BigDecimal term = lines[line][k].multiply(values[nonBasic[k]], DIGITS);
                gains = term.signum() > 0 ? add(gains, term) : gains;
                losses = term.signum() < 0 ? add(losses, term) : losses;
                work++;
            }
        }
        return add(gains, losses);
    }

    /** Exchanges a basic and a non-basic variable, given by their places. */
    void pivot(int row, int column) {
        BigDecimal[] solved = lines[row];
        BigDecimal scale = BigDecimal.ONE.divide(solved[column].negate(), DIGITS);
        solved[column] = BigDecimal.ONE.negate();
        int[] pattern = IntStream.range(0, solved.length)
                .filter(k -> solved[k].signum() != 0)
                .toArray();
        for (int k : pattern) {
            solved[k] = solved[k].multiply(scale, DIGITS);
        }
        for (int i = 0; i < lines.length; i++) {
            BigDecimal[] line = lines[i];
            BigDecimal factor = line[column];
            if (i != row && factor.signum() != 0) {
                line[column] = BigDecimal.ZERO;
                for (int k : pattern) {
                    line[k] = add(line[k], factor.multiply(solved[k], DIGITS));
                }
                work += pattern.length;
            }
        }
        int entering = nonBasic[column];
        nonBasic[column] = basic[row];
        basic[row] = entering;
    }
}
