package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.SparseVector;

/**
 * An LP with some columns and rows held at a value. It falls into blocks that share no free column, and these are built
 * and solved one at a time, so the memory needed is that of the largest.
 */
final class RestrictedLp {
    private final LinearProgram program;
    private final double[] point;
    private final BitSet held = new BitSet();
    private final Map<Integer, Double> heldRows = new HashMap<>();

    RestrictedLp(LinearProgram program) {
        this.program = program;
        point = new double[program.columnCount()];
    }

    void holdColumn(int column, double value) {
        held.set(column);
        point[column] = value;
    }

    void holdRow(int row, double value) {
        heldRows.put(row, value);
    }

    /** Returns the held values, with 0 for the other columns until they are solved. */
    double[] point() {
        return point;
    }

    /** Returns an optimal point, unless there is none or the time runs out. */
    Optional<double[]> solve(Budget budget) {
        BitSet placed = (BitSet) held.clone();
        BitSet rows = new BitSet();
        for (int first = placed.nextClearBit(0); first < point.length; first = placed.nextClearBit(first)) {
            if (!solveBlock(first, placed, rows, budget)) {
                return Optional.empty();
            }
        }
        return IntStream.range(0, program.rowCount()).allMatch(row -> rows.get(row) || holds(row))
                ? Optional.of(point)
                : Optional.empty();
    }

    private boolean solveBlock(int first, BitSet placed, BitSet rows, Budget budget) {
        LinearProgram.Builder block = LinearProgram.builder().sense(program.sense());
        Map<Integer, Integer> positions = new HashMap<>();
        Deque<Integer> open = new ArrayDeque<>();
        Function<Integer, Integer> addColumn = column -> {
            placed.set(column);
            open.add(column);
            return block.addColumn(program.columnLower(column), program.columnUpper(column), program.cost(column));
        };
        positions.computeIfAbsent(first, addColumn);
        while (!open.isEmpty()) {
            for (int row : program.column(open.remove()).indices()) {
                if (rows.get(row)) {
                    continue;
                }
                rows.set(row);
                SparseVector entries = program.row(row);
                double fixed = entries.dot(point);
                int position = block.addRow(lower(row) - fixed, upper(row) - fixed);
                for (int k = 0; k < entries.size(); k++) {
                    if (!held.get(entries.index(k))) {
                        block.addCoefficient(
                                position, positions.computeIfAbsent(entries.index(k), addColumn), entries.value(k));
                    }
                }
            }
        }
        LpResult result = SimplexSolver.solve(block.build(), budget);
        if (result.status() != Status.OPTIMAL) {
            return false;
        }
        double[] values = result.values();
        positions.forEach((column, position) -> point[column] = values[position]);
        return true;
    }

    /** The rows of this model are scaled to terms of about 1. */
    private boolean holds(int row) {
        double value = program.row(row).dot(point);
        double error = Tolerances.allowedError(Math.max(1, Math.abs(value)));
        return value >= lower(row) - error && value <= upper(row) + error;
    }

    private double lower(int row) {
        return heldRows.getOrDefault(row, program.rowLower(row));
    }

    private double upper(int row) {
        return heldRows.getOrDefault(row, program.rowUpper(row));
    }
}
