package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.lp.SimplexSolver;

/**
 * Conditions that come and go on a warm solver like a stack. Adding or removing a row costs a factorisation, so a
 * condition on one column becomes its bound, and a row that has gone stays in the LP without limits for its next use.
 */
final class ConditionStack {
    /** The rows without limits past which they are cleared out. */
    private static final int MOST_IDLE = 100;

    private final SimplexSolver solver;
    private final int firstRow;
    private final Deque<Entry> inForce = new ArrayDeque<>();
    private Map<Map<Integer, Double>, Integer> rowOfTerms = new LinkedHashMap<>();

    /** A condition with the limits that it replaced. */
    private record Entry(LinearCondition row, double lower, double upper) {}

    ConditionStack(SimplexSolver solver) {
        this.solver = solver;
        firstRow = solver.rowCount();
    }

    void push(LinearCondition row) {
        int index = indexOf(row);
        Entry entry = row.isBound()
                ? new Entry(row, solver.columnLower(index), solver.columnUpper(index))
                : new Entry(row, solver.rowLower(index), solver.rowUpper(index));
        inForce.push(entry);
        limit(row, Math.max(entry.lower(), row.lower()), Math.min(entry.upper(), row.upper()));
    }

    void pop() {
        Entry entry = inForce.pop();
        limit(entry.row(), entry.lower(), entry.upper());
    }

    boolean contains(LinearCondition row) {
        return inForce.stream().anyMatch(entry -> entry.row().equals(row));
    }

    private void limit(LinearCondition row, double lower, double upper) {
        if (row.isBound()) {
            solver.setColumnBounds(indexOf(row), lower, upper);
        } else {
            solver.setRowBounds(indexOf(row), lower, upper);
        }
    }

    private int indexOf(LinearCondition row) {
        if (row.isBound()) {
            return row.columns()[0];
        }
        if (!rowOfTerms.containsKey(row.terms()) && rowOfTerms.size() > inForce.size() + MOST_IDLE) {
            clearOut();
        }
        return rowOfTerms.computeIfAbsent(
                row.terms(),
                unused -> solver.addRow(
                        Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, row.columns(), row.coefficients()));
    }

    private void clearOut() {
        Set<Map<Integer, Double>> needed =
                inForce.stream().map(entry -> entry.row().terms()).collect(Collectors.toSet());
        Map<Map<Integer, Double>, Integer> kept = new LinkedHashMap<>();
        IntStream.Builder idle = IntStream.builder();
        rowOfTerms.forEach((terms, index) -> {
            if (needed.contains(terms)) {
                kept.put(terms, firstRow + kept.size());
            } else {
                idle.add(index);
            }
        });
        solver.removeRows(idle.build().toArray());
        rowOfTerms = kept;
    }
}
