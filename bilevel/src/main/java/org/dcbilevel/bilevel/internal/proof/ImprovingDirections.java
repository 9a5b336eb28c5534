package org.dcbilevel.bilevel.internal.proof;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.bilevel.internal.follower.IntegerBlock;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.proof.ResponseRows.Side;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.Cut;
import org.dcbilevel.lp.branch.Subproblem;

/**
 * Cuts from whole steps Δ that lower a linear follower's cost (Xu and Wang, 2014; Fischetti, Ljubić, Monaci and Sinnl, 2017). No
 * best response y leaves y + Δ feasible, so the points with room for Δ give an intersection cut. That needs no solve of the
 * follower, and works at fractional points. The steps are those of a few units, and those that the follower's solves revealed.
 */
final class ImprovingDirections {
    /** The most short steps, and the most that are learnt. */
    private static final int LISTED = 3000;

    private static final int LEARNT = 1000;

    /** The most units of a short step. */
    private static final int LONGEST = 4;

    /** The most cuts of a round. */
    private static final int CUTS = 2;

    /** With more sides than these, fewer steps are listed. */
    private static final double FEW_SIDES = 40;

    /** The share of a step by which a point must lie inside each facet. */
    private static final double MARGIN = 0.01;

    private final LinearProgram program;
    private final double[] costs;
    private final List<Side> sides;
    private final int[] columns;
    private final List<Direction> directions = new ArrayList<>();

    /** The entries of the sides in those columns, and room to add them up. */
    private final LinearProgram loads;

    private final double[] load;
    private final int listed;
    private int learnt;

    /** The largest coefficient of each side, which is the unit of a distance from it. */
    private final double[] norms;

    /** A step, and the sides that it loads, each with the activity from which on it no longer fits. */
    private record Direction(int[] columns, double[] steps, int[] sides, double[] thresholds) {}

    /** Takes the number of the follower's blocks, which share the short steps. */
    ImprovingDirections(Problem problem, IntegerBlock block, ResponseRows rows, int blocks) {
        program = problem.program();
        costs = problem.follower().costs();
        sides = rows.sides;
        norms = sides.stream()
                .mapToDouble(side -> Arrays.stream(side.all().coefficients())
                        .map(Math::abs)
                        .max()
                        .orElse(1))
                .toArray();
        columns = Arrays.stream(block.columns()).filter(problem::isInteger).toArray();
        LinearProgram.Builder matrix = LinearProgram.builder();
        Arrays.stream(columns).forEach(j -> matrix.addColumn(0, 0, 0));
        for (Side side : sides) {
            matrix.addRow(
                    0,
                    0,
                    Arrays.stream(side.own().columns())
                            .map(j -> Arrays.binarySearch(columns, j))
                            .toArray(),
                    side.own().coefficients());
        }
        loads = matrix.build();
        load = new double[sides.size()];
        double count = 1;
        for (int length = 1; length <= columns.length; length++) {
            // About half of the steps of a length improve.
            count *= (length == 1 ? 1.0 : 2.0 / length) * columns.length;
            if ((length > 1 && count * Math.sqrt(blocks) * Math.max(1, sides.size() / FEW_SIDES) > LISTED)
                    || length > LONGEST) {
                break;
            }
            list(new double[program.columnCount()], new int[0], 0, length);
        }
        listed = directions.size();
    }

    /** Lists the improving steps that add so many units to one, in the columns from a place on. */
    private void list(double[] step, int[] moved, int from, int units) {
        if (units == 0) {
            direction(moved, step).ifPresent(directions::add);
        }
        for (int place = from; place < columns.length && units > 0; place++) {
            int j = columns[place];
            int[] longer = Arrays.copyOf(moved, moved.length + 1);
            longer[moved.length] = j;
            for (int size = 1; size <= Math.min(units, program.columnUpper(j) - program.columnLower(j)); size++) {
                for (int sign = -1; sign <= 1; sign += 2) {
                    step[j] = sign * size;
                    list(step, longer, place + 1, units - size);
                }
            }
            step[j] = 0;
        }
    }

    private Optional<Direction> direction(int[] moved, double[] step) {
        double gain = 0;
        double size = 0;
        double[] steps = new double[moved.length];
        for (int k = 0; k < moved.length; k++) {
            steps[k] = step[moved[k]];
            gain -= costs[moved[k]] * steps[k];
            size += Math.abs(costs[moved[k]] * steps[k]);
        }
        if (!(gain > Tolerances.allowedError(size))) {
            return Optional.empty();
        }
        BitSet touched = new BitSet();
        for (int k = 0; k < moved.length; k++) {
            SparseVector column = loads.column(Arrays.binarySearch(columns, moved[k]));
            column.addTo(load, steps[k]);
            for (int entry = 0; entry < column.size(); entry++) {
                touched.set(column.index(entry));
            }
        }
        int[] loaded = new int[touched.cardinality()];
        double[] thresholds = new double[loaded.length];
        int count = 0;
        for (int s = touched.nextSetBit(0); s >= 0; s = touched.nextSetBit(s + 1)) {
            if (load[s] > 0) {
                loaded[count] = s;
                thresholds[count++] = sides.get(s).all().past(sides.get(s).limit() - load[s]);
            }
            load[s] = 0;
        }
        return Optional.of(new Direction(moved, steps, Arrays.copyOf(loaded, count), Arrays.copyOf(thresholds, count)));
    }

    /** Remembers the step from a point to a better response, as far as it is whole. */
    void learn(double[] point, double[] response) {
        double[] step = new double[program.columnCount()];
        Arrays.stream(columns).forEach(j -> step[j] = Math.rint(response[j] - point[j]));
        direction(Arrays.stream(columns).filter(j -> step[j] != 0).toArray(), step)
                .ifPresent(found -> {
                    int place = listed + learnt++ % LEARNT;
                    if (place < directions.size()) {
                        directions.set(place, found);
                    } else {
                        directions.add(found);
                    }
                });
    }

    /** Offers the cuts of the steps that have most room at the node's point, and returns whether one is violated. */
    boolean separate(Subproblem node, double[] point) {
        double[] activities = new double[sides.size()];
        for (int s = 0; s < activities.length; s++) {
            activities[s] =
                    sides.get(s).all().at(point) + MARGIN * sides.get(s).all().step();
        }
        Direction[] best = new Direction[CUTS];
        double[] rooms = new double[CUTS];
        for (Direction direction : directions) {
            double room = room(direction, point, activities, rooms[CUTS - 1]);
            for (int place = CUTS - 1; place >= 0 && room > rooms[place]; place--) {
                if (place + 1 < CUTS) {
                    best[place + 1] = best[place];
                    rooms[place + 1] = rooms[place];
                }
                best[place] = direction;
                rooms[place] = room;
            }
        }
        boolean violated = false;
        for (int place = 0; place < CUTS && rooms[place] > 0; place++) {
            List<Cut> facets = facets(best[place], node);
            Optional<Cut> cut =
                    facets.isEmpty() ? Optional.of(Cut.atMost(new double[0], -1)) : node.intersectionCut(facets);
            violated |= cut.isPresent() && node.addLocalCut(cut.get());
        }
        return violated;
    }

    /** Returns the distance of a point from the nearest facet, or no more than a least one as soon as it is that near. */
    private double room(Direction direction, double[] point, double[] activities, double least) {
        double room = Double.POSITIVE_INFINITY;
        for (int k = 0; k < direction.columns().length && room > least; k++) {
            int j = direction.columns()[k];
            double to = point[j] + direction.steps()[k];
            double left =
                    1 - MARGIN + (direction.steps()[k] > 0 ? program.columnUpper(j) - to : to - program.columnLower(j));
            room = left < room ? left : room;
        }
        for (int k = 0; k < direction.sides().length && room > least; k++) {
            int s = direction.sides()[k];
            double left = direction.thresholds()[k] - activities[s];
            room = left < room * norms[s] ? left / norms[s] : room;
        }
        return room;
    }

    /** Returns the conditions for the step to fit that fail somewhere in the node. */
    private List<Cut> facets(Direction direction, Subproblem node) {
        List<Cut> facets = new ArrayList<>();
        for (int k = 0; k < direction.columns().length; k++) {
            int j = direction.columns()[k];
            double step = direction.steps()[k];
            double threshold = 1 - Math.abs(step) + (step > 0 ? program.columnUpper(j) : -program.columnLower(j));
            if (Double.isFinite(threshold) && (step > 0 ? node.upper(j) : -node.lower(j)) >= threshold) {
                facets.add(Cut.atMost(new int[] {j}, new double[] {Math.signum(step)}, threshold));
            }
        }
        for (int k = 0; k < direction.sides().length; k++) {
            ResponseRows.Terms terms = sides.get(direction.sides()[k]).all();
            if (!terms.isShortOf(terms.largest(node), direction.thresholds()[k])) {
                facets.add(Cut.atMost(
                        terms.columns(), terms.coefficients(), direction.thresholds()[k]));
            }
        }
        return facets;
    }
}
