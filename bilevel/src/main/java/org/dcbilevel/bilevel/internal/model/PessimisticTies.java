package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.internal.Divisors;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * States a problem with pessimistic ties as an optimistic one (B. Zeng, INFORMS Journal on Computing 32, 2020). Each block
 * whose ties matter gets a twin, the <em>adversary</em>, who makes the leader's objective worst among the points that
 * cost the block no more than its own point does. Columns and rows keep their numbers, and the adversary's follow.
 *
 * <p>The point of a linear block is left to the leader, who gains nothing by choosing it badly. So the optimum is the
 * pessimistic one, but another point may be worse than what its choices truly earn. A curved block stays a follower.
 */
public final class PessimisticTies {
    /** The most decimal places of costs that are made whole, so that a block of integers costs a whole number. */
    private static final int MAX_PLACES = 6;

    private final Problem problem;
    private final LinearProgram program;

    /** The columns in which best responses may differ. */
    private final BitSet tied = new BitSet();

    /** The tied columns of the leader's objective. */
    private final BitSet felt = new BitSet();

    /**
     * The optimistic problem.
     *
     * @param lift turns a point of the original problem, with a best response, into one of this at which the adversary
     *     can choose among the best responses
     */
    public record Restatement(Problem problem, UnaryOperator<double[]> lift) {}

    /**
     * Finds where ties matter to the leader.
     *
     * @throws IllegalArgumentException if a row of the leader holds a column in which best responses may differ
     */
    public PessimisticTies(Problem problem) {
        this.problem = problem;
        program = problem.program();
        if (problem.derived().copies().isEmpty() || !hasOneEquilibrium()) {
            BitSet unique = problem.derived().copies().isEmpty() ? problem.strictlyCurvedColumns() : new BitSet();
            for (Problem.Block block : problem.blocks()) {
                boolean whole = hasInteger(block);
                block.columns().stream().filter(j -> whole || !unique.get(j)).forEach(tied::set);
            }
        }
        problem.derived().duals().forEach(dual -> tied.set(dual.column()));
        IntStream.range(0, problem.columnCount())
                .filter(j -> program.cost(j) != 0)
                .forEach(felt::set);
        Arrays.stream(problem.quadratic().columns()).forEach(felt::set);
        felt.and(tied);
        for (int i : problem.couplingRows()) {
            Arrays.stream(program.row(i).indices())
                    .filter(tied::get)
                    .findFirst()
                    .ifPresent(j -> {
                        throw refusal("a row of the leader that depends on the tie: '" + program.rowName(i) + "' holds "
                                + name(j));
                    });
        }
    }

    /** Returns whether the leader may fare differently under two best responses. */
    public boolean matter() {
        return !felt.isEmpty();
    }

    /**
     * Returns the optimistic problem, or nothing if no choice of the leader has a best response.
     *
     * @throws IllegalArgumentException with the reason, if the problem is of a class for which there is none
     */
    public Optional<Restatement> optimistic(Budget budget) {
        problem.derived().duals().stream()
                .filter(dual -> felt.get(dual.column()))
                .findFirst()
                .ifPresent(dual -> {
                    throw refusal("duals, and the leader's objective holds " + program.columnName(dual.column()));
                });
        if (!problem.derived().copies().isEmpty()) {
            throw refusal("followers who play Nash and may have several equilibria");
        }
        List<Problem.Block> blocks = problem.blocks().stream()
                .filter(block -> block.columns().stream().anyMatch(felt::get))
                .toList();
        blocks.forEach(this::requireSuitable);
        QuadraticForm own = problem.quadratic().filter(entry -> tied.get(entry.row()) && tied.get(entry.column()));
        if (!own.times(-program.sense().sign()).isConvex()) {
            throw refusal("a leader's objective that is curved in " + name(own.columns()[0])
                    + " so that the worst response is a nonconvex problem");
        }
        return blocks.stream().anyMatch(block -> isLinear(block) && hasRay(block, budget))
                ? Optional.empty()
                : Optional.of(new Twins(blocks, budget).build());
    }

    /** A game is strongly monotone if the sum of all players' terms in each other's columns is strictly convex. */
    private boolean hasOneEquilibrium() {
        Map<Integer, Integer> originals = new HashMap<>();
        problem.derived().copies().forEach(copy -> originals.put(copy.column(), copy.original()));
        boolean sharesRows = Arrays.stream(problem.followerRows())
                .flatMap(i -> Arrays.stream(program.row(i).indices()))
                .anyMatch(originals::containsKey);
        List<QuadraticEntry> slopes = new ArrayList<>(problem.followerHessian().entries());
        problem.followerProducts().entries().stream()
                .filter(entry -> originals.containsKey(entry.row()))
                .forEach(entry -> slopes.add(new QuadraticEntry(
                        Objects.requireNonNull(originals.get(entry.row())), entry.column(), entry.value() / 2)));
        QuadraticForm sum =
                QuadraticForm.of(slopes).times(problem.follower().sense().sign());
        return !sharesRows
                && !problem.hasIntegerFollower()
                && sum.columns().length == problem.followerColumns().length
                && Problem.isDefinite(sum);
    }

    private void requireSuitable(Problem.Block block) {
        for (QuadraticEntry entry : block.quadratic().entries()) {
            int own = problem.isFollowerColumn(entry.row()) ? entry.row() : entry.column();
            int other = entry.row() + entry.column() - own;
            if (tied.get(own) && !problem.isFollowersOwn(entry)) {
                throw refusal("a follower whose cost of " + name(own) + " depends on the leader's " + name(other)
                        + ", unless its objective is strictly convex");
            }
        }
        if (!isLinear(block) && problem.hasIntegerFollower()) {
            throw refusal("integer followers and a quadratic term in "
                    + name(block.quadratic().columns()[0]));
        }
    }

    private boolean hasInteger(Problem.Block block) {
        return block.columns().stream().anyMatch(problem::isInteger);
    }

    private static boolean isLinear(Problem.Block block) {
        return block.quadratic().isZero();
    }

    /** With constant costs, a ray along which they fall is there for every choice of the leader. */
    private boolean hasRay(Problem.Block block, Budget budget) {
        Subprogram part = new Subprogram(program, problem.follower().sense(), block.columns(), block.rows());
        LinearProgram own = part.program();
        SimplexSolver cone = new SimplexSolver(own);
        for (int k = 0; k < own.columnCount(); k++) {
            boolean moves = problem.isFollowerColumn(part.column(k));
            cone.setColumnBounds(
                    k, moves ? recession(own.columnLower(k)) : 0, moves ? recession(own.columnUpper(k)) : 0);
            cone.setCost(k, problem.follower().costs()[part.column(k)]);
        }
        IntStream.range(0, own.rowCount())
                .forEach(k -> cone.setRowBounds(k, recession(own.rowLower(k)), recession(own.rowUpper(k))));
        return cone.solve(budget) == LpStatus.UNBOUNDED;
    }

    private static double recession(double bound) {
        return Double.isFinite(bound) ? 0 : bound;
    }

    private String name(int column) {
        return "'" + program.columnName(column) + "'";
    }

    private static IllegalArgumentException refusal(String what) {
        return new IllegalArgumentException("pessimistic ties cannot be combined with " + what);
    }

    /** The optimistic problem while it is built. Its follower minimises. */
    private final class Twins {
        private final ProblemBuilder builder = new ProblemBuilder(program.sense());
        private final Map<Integer, Integer> twins = new HashMap<>();
        private final Map<Integer, Double> costs = new HashMap<>();
        private final double sign = problem.follower().sense().sign();
        private final Budget budget;

        /** The cost of each linear block's point, by the column that holds it. */
        private final Map<Integer, ToDoubleFunction<double[]>> caps = new HashMap<>();

        private final SimplexSolver ranges =
                new SimplexSolver(problem.withObjectiveTimes(0).program());

        Twins(List<Problem.Block> blocks, Budget budget) {
            this.budget = budget;
            for (int j = 0; j < problem.columnCount(); j++) {
                builder.addColumn(
                        program.columnName(j),
                        program.columnLower(j),
                        program.columnUpper(j),
                        problem.isInteger(j),
                        problem.isFollowerColumn(j));
                costs.put(j, sign * problem.follower().costs()[j]);
            }
            for (int i = 0; i < program.rowCount(); i++) {
                builder.addRow(
                        program.rowName(i),
                        program.rowLower(i),
                        program.rowUpper(i),
                        program.row(i).indices(),
                        program.row(i).values(),
                        problem.isFollowerRow(i));
            }
            builder.duals.addAll(problem.derived().duals());
            blocks.forEach(this::addAdversary);
        }

        private void addAdversary(Problem.Block block) {
            if (isLinear(block)) {
                block.columns().forEach(builder.followerColumns::clear);
                block.rows().forEach(builder.followerRows::clear);
            }
            int[] open = block.columns().stream()
                    .mapToInt(Integer::intValue)
                    .filter(tied::get)
                    .toArray();
            for (int j : open) {
                twins.put(
                        j,
                        builder.addColumn(
                                "worst_" + program.columnName(j),
                                program.columnLower(j),
                                program.columnUpper(j),
                                problem.isInteger(j),
                                true));
            }
            for (int i : block.rows()) {
                builder.addRow(
                        "worst_" + program.rowName(i),
                        program.rowLower(i),
                        program.rowUpper(i),
                        Arrays.stream(program.row(i).indices()).map(this::seen).toArray(),
                        program.row(i).values(),
                        true);
            }
            double[] own = Arrays.stream(open)
                    .mapToDouble(j -> sign * problem.follower().costs()[j])
                    .toArray();
            if (isLinear(block)) {
                capByLeader(open, own);
                return;
            }
            // The best responses of a convex QP agree in Hy and in their linear costs.
            capByFollower(open, own, Double.NEGATIVE_INFINITY);
            double[] unit = new double[problem.columnCount()];
            for (int j : open) {
                double[] slopes = new double[unit.length];
                unit[j] = 1;
                block.quadratic().addGradient(unit, slopes);
                unit[j] = 0;
                capByFollower(
                        open, Arrays.stream(open).mapToDouble(k -> slopes[k]).toArray(), 0);
            }
        }

        /** The adversary sees the leader's point only through its cost, which makes one linking column of many. */
        private void capByLeader(int[] open, double[] own) {
            OptionalDouble step =
                    Arrays.stream(open).allMatch(problem::isInteger) ? stepOf(own) : OptionalDouble.empty();
            double[] weights = Arrays.stream(own)
                    .map(cost -> step.isPresent() ? Math.rint(cost / step.getAsDouble()) : cost)
                    .toArray();
            if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
                return;
            }
            int cost = builder.addColumn(
                    "cost_of_" + program.columnName(open[0]),
                    -reach(open, weights, -1),
                    reach(open, weights, 1),
                    step.isPresent(),
                    false);
            caps.put(
                    cost,
                    point -> IntStream.range(0, open.length)
                            .mapToDouble(k -> weights[k] * point[open[k]])
                            .sum());
            for (boolean follows : List.of(false, true)) {
                int row = builder.addRow(
                        "cost_cap",
                        Double.NEGATIVE_INFINITY,
                        0,
                        Arrays.stream(open).map(j -> follows ? seen(j) : j).toArray(),
                        weights,
                        follows);
                builder.program.addCoefficient(row, cost, -1);
            }
        }

        private void capByFollower(int[] open, double[] weights, double lower) {
            int row = builder.addRow(
                    "same_as_best",
                    lower,
                    0,
                    Arrays.stream(open).map(this::seen).toArray(),
                    weights,
                    true);
            IntStream.range(0, open.length)
                    .filter(k -> weights[k] != 0)
                    .forEach(k -> builder.program.addCoefficient(row, builder.copyOf(open[k]), -weights[k]));
        }

        /** Returns a number that no multiple of a weighted sum exceeds on the rows of both levels. */
        private double reach(int[] columns, double[] weights, double direction) {
            double toMaximise = -program.sense().sign();
            IntStream.range(0, columns.length)
                    .forEach(k -> ranges.setCost(columns[k], toMaximise * direction * weights[k]));
            double reach =
                    ranges.solve(budget) == LpStatus.OPTIMAL ? toMaximise * ranges.bound() : Double.POSITIVE_INFINITY;
            Arrays.stream(columns).forEach(j -> ranges.setCost(j, 0));
            return Math.ceil(reach);
        }

        /** Returns the column that the adversary has or sees in the place of one of the problem's. */
        private int seen(int column) {
            Integer twin = twins.get(column);
            if (twin != null) {
                return twin;
            }
            return builder.followerColumns.get(column) ? builder.copyOf(column) : column;
        }

        Restatement build() {
            double against = -program.sense().sign();
            builder.program.constant(program.constant());
            IntStream.range(0, problem.columnCount())
                    .forEach(j -> builder.program.setCost(twins.getOrDefault(j, j), program.cost(j)));
            twins.forEach((column, twin) -> costs.put(twin, against * program.cost(column)));
            List<QuadraticEntry> leader = new ArrayList<>();
            List<QuadraticEntry> terms =
                    new ArrayList<>(problem.follower().quadratic().times(sign).entries());
            for (QuadraticEntry entry : problem.quadratic().entries()) {
                leader.add(new QuadraticEntry(
                        twins.getOrDefault(entry.row(), entry.row()),
                        twins.getOrDefault(entry.column(), entry.column()),
                        entry.value()));
                if (twins.containsKey(entry.row()) || twins.containsKey(entry.column())) {
                    terms.add(new QuadraticEntry(seen(entry.row()), seen(entry.column()), against * entry.value()));
                }
            }
            Problem restated = builder.build(QuadraticForm.of(leader), Sense.MINIMIZE, costs, terms);
            return new Restatement(restated, point -> {
                double[] lifted = Arrays.copyOf(point, restated.columnCount());
                twins.forEach((column, twin) -> lifted[twin] = point[column]);
                caps.forEach((column, cost) -> lifted[column] = cost.applyAsDouble(point));
                restated.derived().copies().forEach(copy -> lifted[copy.column()] = point[copy.original()]);
                return lifted;
            });
        }
    }

    /** Returns the largest decimal of which all costs are whole multiples, if there is one. */
    private static OptionalDouble stepOf(double[] costs) {
        for (int places = 0; places <= MAX_PLACES; places++) {
            double scale = Math.pow(10, places);
            if (Arrays.stream(costs).allMatch(cost -> Math.rint(cost * scale) / scale == cost)) {
                double step = Arrays.stream(costs)
                        .map(cost -> Math.rint(cost * scale))
                        .reduce(0, Divisors::greatestCommon);
                return OptionalDouble.of(Math.max(1, step) / scale);
            }
        }
        return OptionalDouble.empty();
    }
}
