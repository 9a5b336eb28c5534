package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.Cut;
import org.dcbilevel.lp.branch.Subproblem;
import org.jspecify.annotations.Nullable;

/**
 * Cuts for a follower whose items the leader can only block (Fischetti, Ljubić, Monaci and Sinnl, 2019). If less of an
 * item never violates a row, any response ŷ stays feasible with the blocked items dropped. So the follower's cost is at
 * most that of ŷ without them, which is linear in the leader's binary columns and holds in every node.
 */
final class Interdiction {
    private final Problem problem;
    private final LinearProgram program;
    private final double[] costs;

    /** The follower's rows that hold none of the leader's columns. */
    private final BitSet ownRows;

    /** The items that the follower gains from and the leader can block. */
    private final List<Item> items;

    /** A response with every item that can be blocked at 0, once one is known. */
    private double @Nullable [] base;

    /** A leader's column that forces an item to 0 when it has this value. */
    record Blocker(int column, int value) {}

    /** A follower's column, the most of it while it is not blocked, and its blockers. */
    record Item(int column, double most, List<Blocker> blockers) {}

    private final int[] blockable;

    private Interdiction(Problem problem, BitSet ownRows, Collection<Item> all) {
        this.problem = problem;
        this.program = problem.program();
        this.costs = problem.follower().costs();
        this.ownRows = ownRows;
        this.items = all.stream().filter(item -> costs[item.column()] < 0).toList();
        this.blockable = all.stream().mapToInt(Item::column).toArray();
    }

    /** Returns the cuts of a scaled problem, if its follower has the structure. */
    static Optional<Interdiction> detect(Problem problem) {
        LinearProgram program = problem.program();
        Map<Integer, Item> items = new TreeMap<>();
        BitSet ownRows = new BitSet();
        for (int i : problem.bindingRows()) {
            if (Arrays.stream(program.row(i).indices()).allMatch(problem::isFollowerColumn)) {
                ownRows.set(i);
                continue;
            }
            Optional<Item> item = blockedBy(problem, i);
            if (item.isEmpty()) {
                return Optional.empty();
            }
            items.merge(
                    item.get().column(),
                    item.get(),
                    (one, other) -> new Item(
                            one.column(),
                            Math.min(one.most(), other.most()),
                            Stream.concat(one.blockers().stream(), other.blockers().stream())
                                    .toList()));
        }
        for (int j : items.keySet()) {
            SparseVector column = program.column(j);
            for (int k = 0; k < column.size(); k++) {
                int i = column.index(k);
                if (ownRows.get(i)
                        && Double.isFinite(column.value(k) > 0 ? program.rowLower(i) : program.rowUpper(i))) {
                    return Optional.empty();
                }
            }
        }
        return items.isEmpty() || !problem.follower().quadratic().isZero()
                ? Optional.empty()
                : Optional.of(new Interdiction(problem, ownRows, items.values()));
    }

    List<Item> items() {
        return items;
    }

    /** Reads a row as y ≤ most·(1 - x) or y ≤ most·x, with a binary x and y from 0. */
    private static Optional<Item> blockedBy(Problem problem, int i) {
        LinearProgram program = problem.program();
        SparseVector row = program.row(i);
        if (row.size() != 2) {
            return Optional.empty();
        }
        int own = problem.isFollowerColumn(row.index(0)) ? 0 : 1;
        int y = row.index(own);
        int x = row.index(1 - own);
        boolean positive = row.value(own) > 0;
        double limit = positive ? program.rowUpper(i) : program.rowLower(i);
        double atZero = limit / row.value(own);
        double atOne = (limit - row.value(1 - own)) / row.value(own);
        double most = Math.min(program.columnUpper(y), Math.max(atZero, atOne));
        boolean fits = Double.isInfinite(positive ? program.rowLower(i) : program.rowUpper(i))
                && problem.isInteger(x)
                && program.columnLower(x) >= 0
                && program.columnUpper(x) <= 1
                && program.columnLower(y) == 0
                && Math.min(atZero, atOne) == 0;
        return fits ? Optional.of(new Item(y, most, List.of(new Blocker(x, atOne == 0 ? 1 : 0)))) : Optional.empty();
    }

    /** Offers the cut of a best response to the node's choice, and returns whether it is violated. */
    boolean separate(Subproblem node, double[] response) {
        double[] empty = response.clone();
        Arrays.stream(blockable).forEach(j -> empty[j] = 0);
        base = empty;
        double[] kept = empty.clone();
        items.forEach(item -> kept[item.column()] = response[item.column()]);
        return offer(node, kept);
    }

    /** Offers the cut of a greedy response to the node's point, whole or not, and returns whether it is violated. */
    boolean separateGreedily(Subproblem node) {
        return base != null && offer(node, base.clone());
    }

    /** Fills the response first, since each item that it gains makes the cut stronger. */
    private boolean offer(Subproblem node, double[] response) {
        double[] activities = new double[program.rowCount()];
        ownRows.stream().forEach(i -> activities[i] = program.row(i).dot(response));
        double[] merits = new double[costs.length];
        for (Item item : items) {
            double open = 1;
            for (Blocker blocker : item.blockers()) {
                open -= blocker.value() == 1 ? node.value(blocker.column()) : 1 - node.value(blocker.column());
            }
            merits[item.column()] = costs[item.column()]
                    * (Math.max(0, open) + Tolerances.FEASIBILITY)
                    / (load(item.column(), activities) + Tolerances.FEASIBILITY);
        }
        List<Item> order = new ArrayList<>(items);
        order.sort(Comparator.comparingDouble(item -> merits[item.column()]));
        order.stream()
                .filter(item -> item.blockers().size() == 1)
                .forEachOrdered(item -> fill(item, response, activities));
        double[] coefficients = Arrays.copyOf(costs, node.columnCount());
        double upper = problem.follower().valueAt(response);
        for (Item item : items) {
            double gain = -costs[item.column()] * response[item.column()];
            for (Blocker blocker : item.blockers()) {
                coefficients[blocker.column()] -= blocker.value() == 1 ? gain : -gain;
                upper += blocker.value() == 1 ? 0 : gain;
            }
        }
        return node.addCut(Cut.atMost(coefficients, upper));
    }

    /** Returns the shares of the rows' slack that a unit of an item takes, summed. */
    private double load(int item, double[] activities) {
        SparseVector column = program.column(item);
        double sum = 0;
        for (int k = 0; k < column.size(); k++) {
            sum += ownRows.get(column.index(k)) ? 1 / Math.max(Tolerances.FEASIBILITY, fit(column, k, activities)) : 0;
        }
        return sum;
    }

    /** Returns how many more units fit into the row of one entry. */
    private double fit(SparseVector column, int entry, double[] activities) {
        int i = column.index(entry);
        double limit = column.value(entry) > 0 ? program.rowUpper(i) : program.rowLower(i);
        return (limit - activities[i]) / column.value(entry);
    }

    private void fill(Item item, double[] response, double[] activities) {
        int j = item.column();
        SparseVector column = program.column(j);
        double more = item.most() - response[j];
        for (int k = 0; k < column.size(); k++) {
            more = ownRows.get(column.index(k)) ? Math.min(more, fit(column, k, activities)) : more;
        }
        more = problem.isInteger(j) ? Math.floor(more) : more;
        if (more > 0) {
            response[j] += more;
            for (int k = 0; k < column.size(); k++) {
                activities[column.index(k)] += more * column.value(k);
            }
        }
    }
}
