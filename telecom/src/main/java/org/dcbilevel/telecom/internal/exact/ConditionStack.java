package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.branch.BranchAndCut;
import org.dcbilevel.lp.branch.Restriction;

/**
 * Conditions that come and go on a warm solver like a stack. Adding or removing a row costs a factorisation, so a
 * condition on one column becomes its bound, and a row that has gone stays in the LP without limits for its next use.
 */
final class ConditionStack {
    /** The rows without limits past which they are cleared out. */
    private static final int MOST_IDLE = 100;

    private final BranchAndCut nodes;
    private final ConvexSolver solver;
    private final int firstRow;
    private final Deque<Entry> inForce = new ArrayDeque<>();
    private Map<Map<Integer, Double>, Integer> rowOfTerms = new LinkedHashMap<>();

    /** A condition with the limits that it replaced, if it is a row, and the decision that stands for it in the tree. */
    private record Entry(LinearCondition row, double lower, double upper, Restriction decision) {}

    ConditionStack(BranchAndCut nodes) {
        this.nodes = nodes;
        solver = nodes.solver();
        firstRow = solver.rowCount();
    }

    /** A row is a decision of the tree too, so that what the tree deduces under it goes when it does. */
    void push(LinearCondition row) {
        if (row.isBound()) {
            inForce.push(new Entry(row, 0, 0, Restriction.ofColumn(row.columns()[0], row.lower(), row.upper())));
        } else {
            int index = indexOf(row);
            Entry entry = new Entry(
                    row,
                    solver.rowLower(index),
                    solver.rowUpper(index),
                    Restriction.ofColumn(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
            inForce.push(entry);
            solver.setRowBounds(index, Math.max(entry.lower(), row.lower()), Math.min(entry.upper(), row.upper()));
        }
        nodes.impose(inForce.element().decision());
    }

    void pop() {
        Entry entry = inForce.pop();
        nodes.retract(entry.decision());
        if (!entry.row().isBound()) {
            solver.setRowBounds(indexOf(entry.row()), entry.lower(), entry.upper());
        }
    }

    boolean contains(LinearCondition row) {
        return inForce.stream().anyMatch(entry -> entry.row().equals(row));
    }

    private int indexOf(LinearCondition row) {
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
