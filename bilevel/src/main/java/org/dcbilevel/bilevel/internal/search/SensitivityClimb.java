package org.dcbilevel.bilevel.internal.search;

import static org.dcbilevel.bilevel.internal.calculus.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.FollowerResponse;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * A local search in the leader's continuous columns, by sequential quadratic programming in a trust region. The response
 * of continuous followers is linear in those columns piece by piece, so one response for each column gives its slopes
 * exactly, and with them the leader's objective and rows as functions of a step. Rows that hold a response may be broken on
 * the way, at a price. Not safe to share among threads.
 *
 * <p>A follower who is not strictly convex may jump at the end of a piece. The climb is then one step, to the best point of
 * the piece: no multiplier may change its sign, and no row may be passed. But the jumps of many small blocks
 * add up to a nearly smooth response, whose slopes are measured over a part of the radius.
 */
public final class SensitivityClimb {
    /** The most columns that are worth a climb, since each takes a response in every step. */
    public static final int MAX_COLUMNS = 50;

    /** The step that measures a slope, and the distance that is kept from a jump, as shares of a column's range. */
    private static final double PROBE = 1e-6;

    private static final double MARGIN = 1e-9;

    /** The first radius of the trust region, and the one at which the climb ends, likewise. */
    private static final double FIRST_RADIUS = 0.5;

    private static final double LAST_RADIUS = 1e-6;

    /** From this many blocks on their jumps are averaged, over this share of the radius, and at least over this. */
    static final int MANY_BLOCKS = 100;

    private static final double WIDE_PROBE = 0.25;
    private static final double LEAST_WIDE_PROBE = 1e-3;

    /** What a failed step leaves of the radius. */
    private static final double SHRINKING = 0.25;

    /** The relative error of an objective. Near an optimum it hides the gain of a step that still changes the eighth digit. */
    private static final double ROUNDING = 1e-14;

    /** A shorter step is none, as a share of a column's range. */
    private static final double SHORTEST = 1e-10;

    private static final int MAX_STEPS = 40;

    /** The price of breaking a row, as a multiple of what a step that breaks it could earn. */
    private static final double PENALTY = 100;

    private final LeaderSpace space;
    private final Problem problem;
    private final LinearProgram program;
    private final int[] columns;
    private final List<Integer> ownRows;
    private final int[] couplingRows;
    private final boolean jumps;
    private final boolean averages;

    /** It answers any choice, whatever the leader's rows say. */
    private final Responder responder;

    private final Budget budget;
    private long responses;

    SensitivityClimb(LeaderSpace space, Budget budget) {
        this.space = space;
        this.budget = budget;
        problem = space.scaling().problem();
        program = problem.program();
        columns = Arrays.stream(space.columns())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .toArray();
        ownRows = space.ownRows();
        couplingRows = problem.couplingRows();
        averages = !problem.hasOneResponse() && problem.blocks().size() >= MANY_BLOCKS;
        jumps = !problem.hasOneResponse() && !averages;
        responder = Responder.of(space.scaling()
                .withoutRows(IntStream.concat(ownRows.stream().mapToInt(Integer::intValue), Arrays.stream(couplingRows))
                        .toArray()));
    }

    /** Returns the responses that all climbs have taken. */
    long responses() {
        return responses;
    }

    /** Returns a better point than the response to a start, if one is found. It is not yet checked against the leader's rows. */
    Optional<double[]> from(double[] start) {
        FollowerResponse here = columns.length == 0 ? null : respond(start);
        Optional<double[]> top = Optional.empty();
        double radius = averages ? FIRST_RADIUS * FIRST_RADIUS : FIRST_RADIUS;
        double[] prices = new double[couplingRows.length];
        for (int steps = 0; here != null && steps < MAX_STEPS && !budget.isOutOfTime(); steps++) {
            Piece piece = new Piece(here, prices, averages ? WIDE_PROBE * radius : PROBE);
            FollowerResponse next = null;
            for (;
                    next == null && radius > (averages ? LEAST_WIDE_PROBE : LAST_RADIUS);
                    radius *= next == null ? SHRINKING : 1) {
                Optional<double[]> point = piece.best(radius);
                if (point.isEmpty()) {
                    return top;
                }
                FollowerResponse trial = respond(point.get());
                next = trial != null && piece.merit(trial.values()) > lessRounding(piece.merit(here.values()))
                        ? trial
                        : null;
            }
            boolean gained = next != null && lessRounding(piece.merit(next.values())) > piece.merit(here.values());
            here = next;
            top = next == null ? top : Optional.of(next.values());
            if (next == null || !gained || (jumps && piece.violation(next.values()) == 0)) {
                break;
            }
            radius = Math.min(1, 2 * radius);
        }
        return top;
    }

    static double lessRounding(double objective) {
        return objective - ROUNDING * Math.abs(objective);
    }

    private @Nullable FollowerResponse respond(double[] point) {
        responses++;
        return responder.respond(point, budget).orElse(null);
    }

    /** The response around one point, as a linear function of a step whose unit is each column's range. */
    private final class Piece {
        private final FollowerResponse at;
        private final double[] prices;
        private final double[] reaches = new double[columns.length];

        /** For each column the slopes of the values, and those of the multipliers where they matter. */
        private final FollowerResponse[] slopes = new FollowerResponse[columns.length];

        private final ConvexSolver solver;
        private final boolean[] movable = new boolean[columns.length];

        /** Takes the prices of the coupling rows, and raises them where they are too low here. */
        Piece(FollowerResponse at, double[] prices, double probe) {
            this.at = at;
            this.prices = prices;
            double[] gradient = IntStream.range(0, problem.columnCount())
                    .mapToDouble(program::cost)
                    .toArray();
            problem.quadratic().addGradient(at.values(), gradient);
            LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MAXIMIZE);
            List<QuadraticEntry> curvature = new ArrayList<>();
            double steepest = 0;
            for (int k = 0; k < columns.length; k++) {
                measure(k, probe);
                double gain = dot(gradient, slopes[k].values());
                builder.addColumn(0, 0, gain);
                double[] bend = new double[gradient.length];
                problem.quadratic().addGradient(slopes[k].values(), bend);
                for (int l = 0; l <= k; l++) {
                    curvature.add(new QuadraticEntry(k, l, dot(bend, slopes[l].values())));
                }
                steepest = Math.max(steepest, Math.abs(gain) + Math.abs(dot(bend, slopes[k].values())));
            }
            ownRows.forEach(i -> addRow(builder, i, 0));
            for (int r = 0; r < couplingRows.length; r++) {
                addPricedRow(builder, r, steepest > 0 ? steepest : 1);
            }
            if (jumps) {
                addEnds(builder);
            }
            solver = ConcaveSplit.of(QuadraticForm.of(curvature)).concave().solver(builder.build());
        }

        /** Returns the point that the best step within a radius leads to, unless that is no step. */
        Optional<double[]> best(double radius) {
            double[] point = at.values().clone();
            for (int k = 0; k < columns.length; k++) {
                int j = columns[k];
                double most = movable[k] ? radius : 0;
                solver.setColumnBounds(
                        k,
                        Math.max(-most, (program.columnLower(j) - point[j]) / reaches[k]),
                        Math.min(most, (program.columnUpper(j) - point[j]) / reaches[k]));
            }
            if (solver.solve(budget) != LpStatus.OPTIMAL
                    || IntStream.range(0, columns.length).allMatch(k -> Math.abs(solver.value(k)) < SHORTEST)) {
                return Optional.empty();
            }
            IntStream.range(0, columns.length).forEach(k -> point[columns[k]] += reaches[k] * solver.value(k));
            return Optional.of(point);
        }

        double merit(double[] point) {
            return problem.objectiveAt(point) - violation(point);
        }

        double violation(double[] point) {
            double sum = 0;
            for (int r = 0; r < couplingRows.length; r++) {
                double activity = program.row(couplingRows[r]).dot(point);
                sum += prices[r]
                        * Math.max(
                                0,
                                Math.max(
                                        program.rowLower(couplingRows[r]) - activity,
                                        activity - program.rowUpper(couplingRows[r])));
            }
            return sum;
        }

        /** Probes on the side that stays within the piece. A column with no such side stays where it is. */
        private void measure(int k, double probe) {
            int j = columns[k];
            reaches[k] = space.reach(j, at.values()[j]);
            slopes[k] = slope(at, 1);
            for (int side = 1; side >= -1 && !movable[k]; side -= 2) {
                double[] point = at.values().clone();
                point[j] += side * probe * reaches[k];
                FollowerResponse there =
                        point[j] < program.columnLower(j) || point[j] > program.columnUpper(j) ? null : respond(point);
                if (there != null && !(jumps && hasJumped(there))) {
                    slopes[k] = slope(there, side * probe);
                    movable[k] = true;
                }
            }
        }

        private boolean hasJumped(FollowerResponse there) {
            return IntStream.range(0, at.values().length)
                    .anyMatch(j -> Math.abs(there.values()[j] - at.values()[j])
                            > Math.sqrt(PROBE) * (1 + Math.abs(at.values()[j])));
        }

        private FollowerResponse slope(FollowerResponse there, double step) {
            return new FollowerResponse(
                    quotients(there.values(), at.values(), step),
                    0,
                    jumps ? quotients(there.multipliers(), at.multipliers(), step) : new double[0],
                    jumps ? quotients(there.reducedCosts(), at.reducedCosts(), step) : new double[0]);
        }

        /** Aims a little inside an inequality, since the slopes have rounding errors. */
        private void addPricedRow(LinearProgram.Builder builder, int r, double steepest) {
            int row = addRow(builder, couplingRows[r], MARGIN);
            if (row >= 0) {
                double rate = Arrays.stream(slopes)
                        .mapToDouble(
                                slope -> Math.abs(program.row(couplingRows[r]).dot(slope.values())))
                        .max()
                        .orElseThrow();
                prices[r] = Math.max(prices[r], PENALTY * steepest / rate);
                for (int side = -1; side <= 1; side += 2) {
                    builder.addCoefficient(
                            row, builder.addColumn(0, Double.POSITIVE_INFINITY, -prices[r] * rate), side);
                }
            }
        }

        private void addEnds(LinearProgram.Builder builder) {
            for (int i : problem.followerRows()) {
                if (program.rowLower(i) < program.rowUpper(i)) {
                    keepSign(builder, at.multipliers()[i], slope -> slope.multipliers()[i]);
                    addRow(builder, i, MARGIN);
                }
            }
            for (int j : problem.followerColumns()) {
                if (!problem.isFixed(j)) {
                    keepSign(builder, at.reducedCosts()[j], slope -> slope.reducedCosts()[j]);
                    addLimit(
                            builder,
                            program.columnLower(j) - at.values()[j],
                            program.columnUpper(j) - at.values()[j],
                            slope -> slope.values()[j],
                            MARGIN);
                }
            }
        }

        private void keepSign(
                LinearProgram.Builder builder, double multiplier, ToDoubleFunction<FollowerResponse> rate) {
            if (multiplier != 0) {
                addLimit(
                        builder,
                        multiplier > 0 ? -multiplier : Double.NEGATIVE_INFINITY,
                        multiplier < 0 ? -multiplier : Double.POSITIVE_INFINITY,
                        rate,
                        MARGIN);
            }
        }

        private int addRow(LinearProgram.Builder builder, int i, double margin) {
            double activity = program.row(i).dot(at.values());
            return addLimit(
                    builder,
                    program.rowLower(i) - activity,
                    program.rowUpper(i) - activity,
                    slope -> program.row(i).dot(slope.values()),
                    margin);
        }

        /** Limits a linear function of the step, and returns its row, or -1 if no step can reach a limit. */
        private int addLimit(
                LinearProgram.Builder builder,
                double lower,
                double upper,
                ToDoubleFunction<FollowerResponse> rate,
                double margin) {
            double[] rates = Arrays.stream(slopes).mapToDouble(rate).toArray();
            double largest = Arrays.stream(rates).map(Math::abs).max().orElseThrow();
            if (largest < PROBE || (lower < -rates.length * largest && upper > rates.length * largest)) {
                return -1;
            }
            double inside = Math.min(margin, (upper - lower) / largest / 2);
            return builder.addRow(
                    lower / largest + inside,
                    upper / largest - inside,
                    IntStream.range(0, rates.length).toArray(),
                    Arrays.stream(rates).map(each -> each / largest).toArray());
        }
    }

    private static double[] quotients(double[] there, double[] here, double step) {
        double[] slopes = new double[here.length];
        for (int j = 0; j < slopes.length; j++) {
            slopes[j] = (there[j] - here[j]) / step;
        }
        return slopes;
    }
}
