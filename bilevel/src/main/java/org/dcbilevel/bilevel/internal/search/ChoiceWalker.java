package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.IntegerFollower;
import org.dcbilevel.bilevel.internal.follower.IntegerResponder;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.bilevel.internal.proof.NeighbourhoodSearch;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The moves of the search for an integer follower, which has no KKT conditions. Each changes a few linking columns,
 * repairs the rows that hold only those, and solves the follower, or is a {@link NeighbourhoodSearch}. So every point is verified.
 */
public final class ChoiceWalker implements Walker<FollowerResponse> {
    /** The chance that a move changes one more column. */
    private static final double ONE_MORE = 0.4;

    /** The length of a step is drawn on a log scale from a column's range down to this share of it. */
    private static final double SHORTEST_STEP = 1e-3;

    /** The share of moves that search a large neighbourhood, where there is one. Each costs as much as dozens of the others. */
    private static final double NEIGHBOURHOOD_SHARE = 0.1;

    /** A start needs only some whole point, within so many nodes. */
    private static final TreeLimits ANY_POINT = new TreeLimits(Double.MAX_VALUE, 0, TreeLimits.DEFAULT.storedNodes());

    private static final int START_NODES = 2000;

    private final NeighbourhoodSearch neighbourhoods;
    private final Problem problem;
    private final LinearProgram program;
    private final IntegerResponder responder;
    private final ConvexSolver relaxation;
    private final Budget budget;
    private final Consumer<FollowerResponse> listener;
    private final int[] linking;
    private final int[] choiceRows;
    private Optional<FollowerResponse> current = Optional.empty();

    private ChoiceWalker(Scaling scaling, Budget budget, Consumer<FollowerResponse> listener) {
        this.budget = budget;
        this.listener = listener;
        problem = scaling.problem();
        program = problem.program();
        IntegerFollower follower = new IntegerFollower(IntegerFollower.presolve(problem));
        responder = new IntegerResponder(scaling, follower);
        neighbourhoods = new NeighbourhoodSearch(scaling, follower);
        relaxation = new SimplexSolver(program);
        linking = problem.linkingColumns();
        choiceRows = IntStream.range(0, program.rowCount())
                .filter(i -> program.row(i).size() > 0
                        && Arrays.stream(program.row(i).indices()).allMatch(j -> Arrays.binarySearch(linking, j) >= 0))
                .toArray();
    }

    /** Returns a problem as the search drivers see it. The listener hears each point that is taken. */
    public static SearchProblem<FollowerResponse> searchProblem(Scaling scaling, Consumer<FollowerResponse> listener) {
        return new SearchProblem<>() {
            @Override
            public Walker<FollowerResponse> newWalker(Budget budget) {
                return new ChoiceWalker(scaling, budget, listener);
            }

            @Override
            public int size() {
                return scaling.problem().linkingColumns().length;
            }
        };
    }

    /** Starts from a random vertex of the relaxation without the follower's optimality, or else from a whole point of it. */
    @Override
    public double restart(RandomGenerator random) {
        current = Optional.empty();
        double own = random.nextDouble();
        double[] costs = new double[program.columnCount()];
        for (int j = 0; j < costs.length; j++) {
            costs[j] = own * program.cost(j) + (problem.isFollowerColumn(j) ? 0 : random.nextGaussian());
            relaxation.setCost(j, costs[j]);
        }
        relaxation.solve(budget);
        double[] point = Responder.rounded(problem, relaxation.values());
        double value = random.nextBoolean()
                ? visit(point, point, Double.NEGATIVE_INFINITY, random)
                : change(point, Double.NEGATIVE_INFINITY, random);
        if (current.isPresent()) {
            return value;
        }
        LinearProgram.Builder tilted = program.toBuilder();
        IntStream.range(0, costs.length).forEach(j -> tilted.setCost(j, costs[j]));
        return MixedIntegerSolver.solve(
                        tilted.build(),
                        QuadraticForm.ZERO,
                        problem.integerColumns(),
                        ANY_POINT,
                        budget.timeOnly().withWork(START_NODES))
                .values()
                .map(whole -> visit(whole, whole, Double.NEGATIVE_INFINITY, random))
                .orElse(value);
    }

    @Override
    public double moveTo(FollowerResponse start) {
        current = Optional.of(start);
        return start.objective();
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        if (current.isEmpty()) {
            return restart(random);
        }
        if (neighbourhoods.applies() && random.nextDouble() < NEIGHBOURHOOD_SHARE) {
            neighbourhoods.improve(point(), random, budget).ifPresent(this::take);
            return point().objective();
        }
        return change(point().values(), threshold, random);
    }

    private void take(FollowerResponse response) {
        current = Optional.of(response);
        listener.accept(response);
    }

    /** Takes a random share of the donor's linking columns. */
    @Override
    public double stepTowards(FollowerResponse donor, RandomGenerator random, double threshold) {
        double[] from = current.orElse(donor).values();
        double[] point = from.clone();
        double share = random.nextDouble();
        for (int j : linking) {
            point[j] = random.nextDouble() < share ? donor.values()[j] : point[j];
        }
        return visit(point, from, threshold, random);
    }

    @Override
    public FollowerResponse point() {
        return current.orElseThrow(() -> new IllegalStateException("the walker has no point yet"));
    }

    private double change(double[] from, double threshold, RandomGenerator random) {
        double[] point = from.clone();
        for (boolean more = linking.length > 0; more; more = random.nextDouble() < ONE_MORE) {
            int j = linking[random.nextInt(linking.length)];
            double range = program.columnUpper(j) - program.columnLower(j);
            double length = (Double.isFinite(range) ? range : 1 + Math.abs(point[j]))
                    * StrictMath.pow(SHORTEST_STEP, random.nextDouble());
            boolean up = !canMove(point, j, -1) || (canMove(point, j, 1) && random.nextBoolean());
            shift(point, j, up ? length : -length);
        }
        return visit(point, from, threshold, random);
    }

    private double visit(double[] point, double[] from, double threshold, RandomGenerator random) {
        if (repair(point, from, random)) {
            responder.respond(point, true, threshold, budget).ifPresent(this::take);
        }
        return current.map(FollowerResponse::objective).orElse(Double.NEGATIVE_INFINITY);
    }

    /** Mends violated rows by random columns that the move has left alone, and returns whether all hold. */
    private boolean repair(double[] point, double[] from, RandomGenerator random) {
        for (int round = 0; round <= linking.length; round++) {
            OptionalInt violated =
                    Arrays.stream(choiceRows).filter(i -> lack(i, point) != 0).findFirst();
            if (violated.isEmpty()) {
                return true;
            }
            SparseVector row = program.row(violated.getAsInt());
            double lack = lack(violated.getAsInt(), point);
            int[] entries = IntStream.range(0, row.size())
                    .filter(k -> point[row.index(k)] == from[row.index(k)]
                            && canMove(point, row.index(k), lack * row.value(k)))
                    .toArray();
            if (entries.length == 0) {
                return false;
            }
            int k = entries[random.nextInt(entries.length)];
            shift(point, row.index(k), lack / row.value(k));
        }
        return false;
    }

    /** Returns what a row's activity must gain to be within its bounds, or 0 if rounding explains it. */
    private double lack(int row, double[] point) {
        double activity = program.row(row).dot(point);
        double lack = Math.max(program.rowLower(row), Math.min(program.rowUpper(row), activity)) - activity;
        return Math.abs(lack) > Tolerances.roundingError(activity) ? lack : 0;
    }

    private boolean canMove(double[] point, int column, double direction) {
        return direction > 0
                ? point[column] < program.columnUpper(column)
                : point[column] > program.columnLower(column);
    }

    private void shift(double[] point, int column, double length) {
        double step = problem.isInteger(column) ? Math.copySign(Math.ceil(Math.abs(length)), length) : length;
        point[column] =
                Math.max(program.columnLower(column), Math.min(program.columnUpper(column), point[column] + step));
    }
}
