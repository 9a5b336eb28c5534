package org.dcbilevel.lp.internal.simplex;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;

/**
 * The basic variables as linear functions of the non-basic ones, in numbers of 100 digits.
 *
 * <p>Each double is read as the decimal that a file shows for it, so 0.1 + 0.2 is 0.3. The one tolerance is that a sum
 * which cancels 60 digits is zero, which makes a small number as exact as a large one.
 */
final class DecimalTableau {
    static final MathContext DIGITS = new MathContext(100);

    /** The multiplications after which a method gives up: a few seconds. */
    static final long MAX_WORK = 3_000_000;

    private static final int CANCELLED_DIGITS = 60;

    final int[] basic;
    final int[] nonBasic;
    final BigDecimal[][] lines;

    /** The multiplications so far. */
    long work;

    /** The columns are the first variables and non-basic. The lines follow them and are basic. */
    DecimalTableau(double[][] entries, int columns) {
        basic = IntStream.range(columns, columns + entries.length).toArray();
        nonBasic = IntStream.range(0, columns).toArray();
        lines = new BigDecimal[entries.length][columns];
        for (int i = 0; i < entries.length; i++) {
            double[] line = entries[i];
            Arrays.setAll(lines[i], k -> line[k] == 0 ? BigDecimal.ZERO : BigDecimal.valueOf(line[k]));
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

    /** Exchanges the places of two lines, and those of the two columns with the same numbers. */
    void swap(int a, int b) {
        Collections.swap(Arrays.asList(lines), a, b);
        for (BigDecimal[] line : lines) {
            Collections.swap(Arrays.asList(line), a, b);
        }
        for (int[] variables : new int[][] {basic, nonBasic}) {
            int variable = variables[a];
            variables[a] = variables[b];
            variables[b] = variable;
        }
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
