package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Subprogram;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.SearchProblem;
import org.dcbilevel.dcsearch.Walker;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;

/**
 * A search among the leader's choices alone, for a leader of few columns and followers of many. Each move changes a few
 * columns, returns to the rows that hold only those, and lets the followers respond, so every point is verified. With
 * continuous followers, half of the effort goes to the climbs of a {@link SensitivityClimb}.
 */
public final class LeaderWalker implements Walker<FollowerResponse> {
    /** The chance that a move changes one more column. */
    private static final double ONE_MORE = 0.5;

    /** The length of a step is drawn on a log scale from a column's range down to this share of it. */
    private static final double SHORTEST_STEP = 3e-3;

    /** What it costs to undo a move, relative to making room for it in another column. */
    private static final double UNDOING = 1e3;

    private static final int FIRST_TRIES = 5;

    /** The search pays if the followers have this many columns, and so many for each of the leader's. */
    private static final int MANY_COLUMNS = 500;

    private static final int COLUMNS_PER_CHOICE = 20;

    /** Responses that jump are followed better on the KKT model, unless the leader has so few columns or they average out. */
    private static final int FEW_CHOICES = 8;

    private static final int AVERAGING_COLUMNS = 3000;

    private final LeaderSpace space;
    private final Problem problem;
    private final int[] columns;
    private final Responder responder;
    private final Optional<SensitivityClimb> climb;
    private final Budget budget;
    private final Consumer<FollowerResponse> listener;

    /** The own rows, and the distance of each column above and below its target. */
    private final SimplexSolver projection;

    private final int firstTargetRow;
    private Optional<FollowerResponse> current = Optional.empty();

    /** The responses to moves so far. */
    private long moves;

    private LeaderWalker(LeaderSpace space, boolean climbs, Budget budget, Consumer<FollowerResponse> listener) {
        this.space = space;
        this.budget = budget;
        this.listener = listener;
        problem = space.scaling().problem();
        columns = space.columns();
        responder = space.responders().get();
        climb = !climbs
                        || problem.hasIntegerFollower()
                        || columns.length < problem.choices().length
                        || columns.length > SensitivityClimb.MAX_COLUMNS
                ? Optional.empty()
                : Optional.of(new SensitivityClimb(space, budget));
        LinearProgram.Builder builder = new Subprogram(
                        problem.program(),
                        Sense.MINIMIZE,
                        Arrays.stream(columns).boxed().toList(),
                        space.ownRows())
                .program().toBuilder();
        firstTargetRow = builder.rowCount();
        for (int k = 0; k < columns.length; k++) {
            int above = builder.addColumn(0, Double.POSITIVE_INFINITY, 0);
            int below = builder.addColumn(0, Double.POSITIVE_INFINITY, 0);
            builder.addRow(0, 0, new int[] {k, above, below}, new double[] {1, -1, 1});
        }
        projection = new SimplexSolver(builder.build());
    }

    /** Returns whether this search is better for continuous followers than one on their KKT conditions. */
    public static boolean pays(Problem problem) {
        int followers = problem.followerColumns().length;
        int choices = problem.choices().length;
        return followers >= Math.max(MANY_COLUMNS, COLUMNS_PER_CHOICE * choices)
                && (choices <= FEW_CHOICES
                        || problem.hasOneResponse()
                        || (followers >= AVERAGING_COLUMNS && problem.blocks().size() >= SensitivityClimb.MANY_BLOCKS));
    }

    /** Tells the listener of the response to the first of a few random choices that has one. It takes no solve of both levels at once. */
    public static void findAny(
            LeaderSpace space, Consumer<FollowerResponse> listener, RandomGenerator random, Budget budget) {
        LeaderWalker walker = new LeaderWalker(space, false, budget, listener);
        for (int tries = 0; tries < FIRST_TRIES && walker.current.isEmpty() && !budget.isOutOfTime(); tries++) {
            walker.restart(random);
        }
    }

    /** Returns a space as the search drivers see it. The listener is told of each point that is taken. */
    public static SearchProblem<FollowerResponse> searchProblem(
            LeaderSpace space, Consumer<FollowerResponse> listener) {
        return new SearchProblem<>() {
            @Override
            public Walker<FollowerResponse> newWalker(Budget budget) {
                return new LeaderWalker(space, true, budget, listener);
            }

            @Override
            public int size() {
                return space.columns().length;
            }
        };
    }

    @Override
    public double restart(RandomGenerator random) {
        current = Optional.empty();
        LinearProgram program = problem.program();
        double[] point = Responder.rounded(problem, new double[problem.columnCount()]);
        double spread = random.nextBoolean() ? 1 : random.nextDouble();
        for (int j : columns) {
            double reach = spread * space.reach(j, point[j]);
            double lower = Math.max(program.columnLower(j), point[j] - reach);
            point[j] = lower + random.nextDouble() * (Math.min(program.columnUpper(j), point[j] + reach) - lower);
        }
        return visit(point, point, true, Double.NEGATIVE_INFINITY, random);
    }

    @Override
    public double moveTo(FollowerResponse start) {
        current = Optional.of(start);
        climb.flatMap(local -> local.from(start.values()))
                .ifPresent(top -> respond(top, SensitivityClimb.lessRounding(start.objective())));
        return value();
    }

    @Override
    public double step(RandomGenerator random, double threshold) {
        if (current.isEmpty()) {
            return restart(random);
        }
        double[] point = point().values().clone();
        double share = StrictMath.pow(SHORTEST_STEP, random.nextDouble());
        for (boolean more = columns.length > 0; more; more = random.nextDouble() < ONE_MORE) {
            int j = columns[random.nextInt(columns.length)];
            double length = share * space.reach(j, point[j]) * random.nextDouble(0.5, 1);
            boolean up = point[j] <= problem.program().columnLower(j)
                    || (point[j] < problem.program().columnUpper(j) && random.nextBoolean());
            point[j] += (up ? 1 : -1) * (problem.isInteger(j) ? Math.ceil(length) : length);
        }
        return visit(point, point().values(), false, threshold, random);
    }

    /** Takes a random share of the donor's columns. */
    @Override
    public double stepTowards(FollowerResponse donor, RandomGenerator random, double threshold) {
        double[] from = current.orElse(donor).values();
        double[] point = from.clone();
        double share = random.nextDouble();
        for (int j : columns) {
            point[j] = random.nextDouble() < share ? donor.values()[j] : point[j];
        }
        return visit(point, from, false, threshold, random);
    }

    @Override
    public FollowerResponse point() {
        return current.orElseThrow(() -> new IllegalStateException("the walker has no point yet"));
    }

    private double value() {
        return current.map(FollowerResponse::objective).orElse(Double.NEGATIVE_INFINITY);
    }

    private double visit(double[] target, double[] from, boolean restarts, double threshold, RandomGenerator random) {
        Optional<double[]> point = project(Responder.rounded(problem, target), from, random);
        if (point.isPresent()) {
            double before = value();
            moves++;
            respond(point.get(), threshold);
            boolean gained = Tolerances.improves(value(), before);
            climb.filter(local -> restarts || gained || local.responses() <= moves)
                    .flatMap(local -> local.from(point.get()))
                    .ifPresent(top -> respond(top, gained ? value() : threshold));
        }
        return value();
    }

    private void respond(double[] point, double threshold) {
        responder
                .respond(point, budget)
                .filter(response -> response.objective() > threshold)
                .ifPresent(response -> {
                    current = Optional.of(response);
                    listener.accept(response);
                });
    }

    /** Returns a near point on the own rows. Integer columns are rounded one by one, and the others follow. */
    private Optional<double[]> project(double[] target, double[] from, RandomGenerator random) {
        if (firstTargetRow == 0) {
            return Optional.of(target);
        }
        for (int k = 0; k < columns.length; k++) {
            int j = columns[k];
            double cost = (target[j] == from[j] ? 1 : UNDOING) * random.nextDouble(0.5, 1);
            projection.setColumnBounds(
                    k, problem.program().columnLower(j), problem.program().columnUpper(j));
            projection.setCost(columns.length + 2 * k, cost);
            projection.setCost(columns.length + 2 * k + 1, cost);
            projection.setRowBounds(firstTargetRow + k, target[j], target[j]);
        }
        for (int round = 0; round <= columns.length && projection.solve(budget) == LpStatus.OPTIMAL; round++) {
            double[] values = projection.values();
            OptionalInt fractional = IntStream.range(0, columns.length)
                    .filter(k -> problem.isInteger(columns[k])
                            && Math.abs(values[k] - Math.rint(values[k])) > Tolerances.IMPROVEMENT)
                    .findFirst();
            if (fractional.isEmpty()) {
                double[] point = target.clone();
                IntStream.range(0, columns.length).forEach(k -> point[columns[k]] = values[k]);
                return Optional.of(Responder.rounded(problem, point));
            }
            double whole = Math.floor(values[fractional.getAsInt()] + random.nextDouble());
            projection.setColumnBounds(fractional.getAsInt(), whole, whole);
        }
        return Optional.empty();
    }
}
