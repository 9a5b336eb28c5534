package org.dcbilevel.bilevel.internal.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.nlp.LocalOptimum;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;

/** Lets all blocks reply to a point, and checks the result on the model as it was stated. For one thread. */
final class NonlinearResponder {
    /** A row of the leader on a response gets the errors of a whole solve. */
    private static final double RESPONSE_ERROR = 1e-8;

    /** Followers who play Nash reply in turn, until nobody moves by more than this share. */
    private static final double SETTLED = 1e-10;

    private static final int MAX_SWEEPS = 30;

    final List<BlockSolver> solvers;
    private final NonlinearModel model;
    private final Supplier<OptimalityConditions> conditions;
    private final Tape tape;
    private final boolean game;
    private final int[] duals;

    NonlinearResponder(NonlinearModel model, Supplier<OptimalityConditions> conditions, Run run) {
        this.model = model;
        this.conditions = conditions;
        solvers =
                model.blocks.stream().map(block -> new BlockSolver(block, run)).toList();
        tape = model.program.tape();
        game = model.isGame();
        duals = IntStream.range(0, model.box.length)
                .filter(j -> model.stated.columns().get(j).isDual())
                .toArray();
    }

    /**
     * Returns the response to a point, unless a follower has none. The followers begin from the point's own values.
     *
     * @param given a value for each column, and perhaps for those that the {@link OptimalityConditions} add
     */
    Optional<NonlinearPoint> respond(double[] given, Effort effort, Budget budget) {
        double[] values = model.program.rounded(given);
        double[] multipliers = new double[model.stated.rows().size()];
        double[] reducedCosts = new double[values.length];
        boolean proved = true;
        boolean moved = true;
        for (int sweep = 0; sweep < MAX_SWEEPS && moved; sweep++) {
            proved = true;
            moved = false;
            for (int b = 0; b < solvers.size(); b++) {
                NonlinearBlock block = model.blocks.get(b);
                LocalOptimum reply = solvers.get(b)
                        .reply(block.gather(values), effort, budget)
                        .orElse(null);
                if (reply == null) {
                    return Optional.empty();
                }
                proved &= effort == Effort.GLOBAL || solvers.get(b).isProved(reply);
                for (int k = 0; k < block.own; k++) {
                    int j = block.columns[k];
                    moved |= game && Math.abs(values[j] - reply.point()[k]) > SETTLED * (1 + Math.abs(values[j]));
                    values[j] = reply.point()[k];
                    reducedCosts[j] = reply.reducedCosts()[k];
                }
                IntStream.range(0, block.rows.length).forEach(i -> multipliers[block.rows[i]] = reply.multipliers()[i]);
            }
        }
        boolean valid = !moved && (duals.length == 0 || setDuals(given, values, multipliers, reducedCosts));
        double objective = valid && holds(values) ? tape.value(model.program.objective()) : Double.NaN;
        return Optional.of(new NonlinearPoint(
                values,
                Double.isNaN(objective) ? Double.POSITIVE_INFINITY : objective,
                multipliers,
                reducedCosts,
                proved));
    }

    /** The leader keeps the multipliers that it proposed if they fit the replies. Returns false if there are none. */
    private boolean setDuals(double[] given, double[] values, double[] multipliers, double[] reducedCosts) {
        OptimalityConditions kkt = conditions.get();
        boolean kept = given.length > values.length && kkt.adopt(given, values, multipliers, reducedCosts);
        for (int j : duals) {
            int row = model.stated.columns().get(j).dualOf();
            values[j] = kkt.signOf(row) * multipliers[row] + 0.0;
        }
        // Where no multiplier exists, that of a local solve grows without limit.
        return kept || Arrays.stream(duals).allMatch(j -> Math.abs(values[j]) < 1 / SETTLED);
    }

    private boolean holds(double[] values) {
        tape.evaluate(values);
        return model.program.rows().stream()
                .allMatch(row -> row.holds(tape, model.responding.get(row.node()) ? RESPONSE_ERROR : Condition.ERROR));
    }

    /** Returns whether every function has a value in the form in which it was stated, whose rounding is slightly different. */
    boolean isDefined(NonlinearPoint point) {
        double[] values = model.stated.graph().values(point.values());
        return model.stated.rows().stream().allMatch(row -> Double.isFinite(values[row.node()]))
                && model.stated.objectives().stream().allMatch(each -> Double.isFinite(values[each.node()]));
    }
}
