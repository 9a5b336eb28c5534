package org.dcbilevel.lp.internal.simplex;

import java.math.BigDecimal;
import java.util.Optional;
import org.dcbilevel.core.Budget;

/**
 * Solves w = M z + q with w ≥ 0, z ≥ 0 and w·z = 0 for a positive semidefinite M, on a {@link DecimalTableau}, by the
 * least-index criss-cross method (den Hertog, Roos and Terlaky, Linear Algebra Appl. 187, 1993).
 *
 * <p>Pair i is z's entry i and w's entry i. One of them is basic in line i, and the other stands in column i.
 */
public final class CrissCross {
    private CrissCross() {}

    /**
     * Returns z, or nothing if there is none or a limit on time or work was reached.
     *
     * @param system the rows of M, each with its entry of q appended
     */
    public static Optional<BigDecimal[]> solve(double[][] system, Budget budget) {
        int size = system.length;
        DecimalTableau tableau = new DecimalTableau(system, size + 1);
        BigDecimal[][] lines = tableau.lines;
        while (tableau.work < DecimalTableau.MAX_WORK && !budget.isOutOfTime()) {
            int pair = 0;
            while (pair < size && lines[pair][size].signum() >= 0) {
                pair++;
            }
            if (pair == size) {
                return Optional.of(solution(tableau, size));
            }
            int other = lines[pair][pair].signum() > 0 ? pair : 0;
            while (other < size && lines[pair][other].signum() <= 0) {
                other++;
            }
            if (other == pair) {
                tableau.pivot(pair, pair);
            } else if (other < size && lines[pair][pair].signum() == 0 && lines[other][pair].signum() < 0) {
                tableau.pivot(pair, other);
                tableau.pivot(other, pair);
                tableau.swap(pair, other);
            } else {
                // The line proves that there is no solution, or M is semidefinite only up to rounding.
                break;
            }
        }
        return Optional.empty();
    }

    private static BigDecimal[] solution(DecimalTableau tableau, int size) {
        BigDecimal[] z = new BigDecimal[size];
        for (int i = 0; i < size; i++) {
            z[i] = tableau.basic[i] == i ? tableau.lines[i][size] : BigDecimal.ZERO;
        }
        return z;
    }
}
