package org.dcbilevel.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Status;

/**
 * An oracle for programs of up to a few dozen rows: the textbook two-phase simplex with Bland's rule, in exact
 * fractions. It reads each number as {@link Rational#of} does, and shares nothing with the product's solvers.
 */
public final class RationalSimplex {
    /** The verdict. The objective, constant included, and the point mean something only if it is optimal. */
    public record Answer(Status status, Rational objective, List<Rational> point) {}

    /** Each line says: its basic variable = last entry + the other entries times the non-basic variables. */
    private final List<Rational[]> lines = new ArrayList<>();

    private final List<Integer> basic = new ArrayList<>();

    /** Column j is variable 2j + 1 less variable 2j + 2. Variable 0 is the artificial one; slacks follow. */
    private final int[] nonBasic;

    private final int last;
    private final Rational[] objective;
    private final Rational[] phaseOne;

    private RationalSimplex(LinearProgram program) {
        last = 2 * program.columnCount() + 1;
        nonBasic = IntStream.range(0, last).toArray();
        int[] all = IntStream.range(0, program.columnCount()).toArray();
        double[] costs = Arrays.stream(all).mapToDouble(program::cost).toArray();
        objective = line(all, costs, program.sense().sign());
        phaseOne = line(new int[0], new double[0], 1);
        phaseOne[0] = Rational.ONE;
        for (int j : all) {
            limit(new int[] {j}, new double[] {1}, program.columnLower(j), 1);
            limit(new int[] {j}, new double[] {1}, program.columnUpper(j), -1);
        }
        for (int i = 0; i < program.rowCount(); i++) {
            limit(program.row(i).indices(), program.row(i).values(), program.rowLower(i), 1);
            limit(program.row(i).indices(), program.row(i).values(), program.rowUpper(i), -1);
        }
    }

    /** Returns optimal, infeasible or unbounded. */
    public static Answer solve(LinearProgram program) {
        RationalSimplex simplex = new RationalSimplex(program);
        if (!simplex.findPoint()) {
            return new Answer(Status.INFEASIBLE, Rational.ZERO, List.of());
        }
        if (!simplex.minimise(simplex.objective)) {
            return new Answer(Status.UNBOUNDED, Rational.ZERO, List.of());
        }
        Rational value = simplex.objective[simplex.last].times(
                Rational.of(program.sense().sign()));
        List<Rational> point = IntStream.range(0, program.columnCount())
                .mapToObj(j -> simplex.value(2 * j + 1).minus(simplex.value(2 * j + 2)))
                .toList();
        return new Answer(Status.OPTIMAL, value.plus(Rational.of(program.constant())), point);
    }

    private Rational[] line(int[] columns, double[] coefficients, double sign) {
        Rational[] line = new Rational[last + 1];
        Arrays.fill(line, Rational.ZERO);
        for (int k = 0; k < columns.length; k++) {
            line[2 * columns[k] + 1] = Rational.of(sign * coefficients[k]);
            line[2 * columns[k] + 2] = Rational.of(-sign * coefficients[k]);
        }
        return line;
    }

    private void limit(int[] columns, double[] coefficients, double bound, double sign) {
        if (Double.isFinite(bound)) {
            Rational[] line = line(columns, coefficients, sign);
            line[0] = Rational.ONE;
            line[last] = Rational.of(-sign * bound);
            basic.add(last + lines.size());
            lines.add(line);
        }
    }

    private Rational value(int variable) {
        return basic.contains(variable) ? lines.get(basic.indexOf(variable))[last] : Rational.ZERO;
    }

    private boolean findPoint() {
        int worst = -1;
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i)[last].compareTo(worst < 0 ? Rational.ZERO : lines.get(worst)[last]) < 0) {
                worst = i;
            }
        }
        if (worst >= 0) {
            pivot(worst, 0);
            minimise(phaseOne);
        }
        // Variable 0 wins every tie to leave, so it is basic only while it is positive.
        return !basic.contains(0);
    }

    private boolean minimise(Rational[] costs) {
        while (true) {
            int entering = -1;
            for (int k = 0; k < last; k++) {
                if (nonBasic[k] != 0 && costs[k].signum() < 0 && (entering < 0 || nonBasic[k] < nonBasic[entering])) {
                    entering = k;
                }
            }
            if (entering < 0) {
                return true;
            }
            int leaving = leaving(entering);
            if (leaving < 0) {
                return false;
            }
            pivot(leaving, entering);
        }
    }

    private int leaving(int entering) {
        int best = -1;
        Rational shortest = Rational.ZERO;
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i)[entering].signum() < 0) {
                Rational step = lines.get(i)[last].over(lines.get(i)[entering].negated());
                int order = best < 0 ? -1 : step.compareTo(shortest);
                if (order < 0 || (order == 0 && basic.get(i) < basic.get(best))) {
                    best = i;
                    shortest = step;
                }
            }
        }
        return best;
    }

    private void pivot(int row, int column) {
        Rational[] solved = lines.get(row);
        Rational divisor = solved[column].negated();
        solved[column] = Rational.ONE.negated();
        Arrays.setAll(solved, k -> solved[k].over(divisor));
        List<Rational[]> others = new ArrayList<>(lines);
        others.set(row, objective);
        others.add(phaseOne);
        for (Rational[] line : others) {
            Rational factor = line[column];
            line[column] = Rational.ZERO;
            for (int k = 0; k <= last && factor.signum() != 0; k++) {
                line[k] = solved[k].signum() == 0 ? line[k] : line[k].plus(factor.times(solved[k]));
            }
        }
        nonBasic[column] = basic.set(row, nonBasic[column]);
    }
}
