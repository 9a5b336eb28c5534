package org.dcbilevel.telecom.internal.formulation;

import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.telecom.internal.model.Instance;

/**
 * The follower's LP and its dual, arc by arc, for every formulation. An index of {@link Instance#NONE} leaves its term
 * out: a destination needs no balance and no potential, and a competitor's arc has no tariff.
 *
 * <pre>
 * primal:  min Σ (cost + x) y    flow out - flow in = supply,  0 ≤ y ≤ capacity
 * dual:    max Σ supply u - Σ capacity v    u(tail) - u(head) - x - v ≤ cost,  v ≥ 0
 * </pre>
 */
public final class FlowRows {
    private FlowRows() {}

    /** Enters an arc's flow into the balance rows of its ends. */
    public static void addFlow(LinearProgram.Builder program, int flow, int tailRow, int headRow) {
        add(program, tailRow, flow, 1);
        add(program, headRow, flow, -1);
    }

    /** Adds an arc's dual row on the columns of two potentials and a tariff, and returns it. */
    public static int addDual(LinearProgram.Builder program, String name, double cost, int tail, int head, int tariff) {
        int row = program.addRow(name, Double.NEGATIVE_INFINITY, cost);
        add(program, row, tail, 1);
        add(program, row, head, -1);
        add(program, row, tariff, -1);
        return row;
    }

    /** Enters the price of a capacity into an arc's dual row. */
    public static void addCapacityPrice(LinearProgram.Builder program, int dualRow, int price) {
        add(program, dualRow, price, -1);
    }

    private static void add(LinearProgram.Builder program, int row, int column, double value) {
        if (row != Instance.NONE && column != Instance.NONE) {
            program.addCoefficient(row, column, value);
        }
    }
}
