package org.dcbilevel.bilevel.internal.nonlinear;

import static org.dcbilevel.bilevel.internal.calculus.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.calculus.Tape.Gradient;
import org.dcbilevel.bilevel.internal.nlp.SmoothProblem;
import org.dcbilevel.bilevel.internal.nlp.Sqp;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * The local search in the leader's continuous variables alone, with the response as a function of them. Each block gives the
 * slopes of its reply for the price of one more QP, however many variables the leader has, and BFGS estimates the curvature.
 * The climb of quadratic models cannot serve here: it takes a response for each variable, and relies on its being linear piece by piece.
 */
final class ImplicitSearch implements SmoothProblem {
    private static final double PRECISION = 1e-7;
    private static final int MAX_STEPS = 200;

    /** An update keeps at least this share of the curvature along its step (Powell's damping). */
    private static final double DAMPING = 0.2;

    /** Past so many variables the estimate is a multiple of the identity (Barzilai and Borwein), since a dense QP would cost more than it saves. */
    private static final int MAX_DENSE = 300;

    private final NonlinearModel model;
    private final NonlinearResponder responder;
    private final Consumer<NonlinearPoint> listener;
    private final Budget budget;
    private final int[] variables;
    private final List<Condition> rows;
    private final int[] roots;
    private final Tape tape;

    /** The last response, and the one at which the slopes were last taken. */
    private double[] trial;

    private double[] current;
    private Slopes slopes;
    private @Nullable Slopes earlierSlopes;
    private double[] earlier;
    /** The estimate, which is empty if there are many variables, and the curvature along the last step. */
    private final double[][] hessian;

    private double lastCurvature;
    private boolean updated;

    /** Takes the start. The listener is told of each response on the way. */
    ImplicitSearch(
            NonlinearModel model,
            NonlinearResponder responder,
            double[] start,
            Consumer<NonlinearPoint> listener,
            Budget budget) {
        this.model = model;
        this.responder = responder;
        this.listener = listener;
        this.budget = budget;
        variables = Arrays.stream(model.choices())
                .filter(j -> !model.program.integers().get(j))
                .toArray();
        rows = model.leaderRows();
        roots = model.program.with(model.program.objective(), rows).roots();
        tape = new Tape(model.program.graph(), roots, new int[0], model.program.integers());
        trial = start;
        current = start;
        earlier = start;
        slopes = new Slopes(new double[0], new Gradient[0]);
        hessian = new double[variables.length > MAX_DENSE ? 0 : variables.length][variables.length];
    }

    /** Descends, and returns the last point. */
    double[] run() {
        double[] start = Arrays.stream(variables)
                .mapToDouble(j -> model.box[j].clamp(current[j]))
                .toArray();
        new Sqp(this, false, PRECISION, MAX_STEPS).from(start, budget);
        return current;
    }

    @Override
    public Interval[] bounds() {
        return Arrays.stream(variables).mapToObj(j -> model.box[j]).toArray(Interval[]::new);
    }

    @Override
    public Interval[] sides() {
        return rows.stream().map(Condition::range).toArray(Interval[]::new);
    }

    @Override
    public @Nullable Sample at(double[] point) {
        double[] given = current.clone();
        IntStream.range(0, variables.length).forEach(k -> given[variables[k]] = point[k]);
        NonlinearPoint response = responder.respond(given, Effort.LOCAL, budget).orElse(null);
        if (response == null) {
            return null;
        }
        listener.accept(response);
        trial = response.values();
        tape.evaluate(trial);
        double[] values = Arrays.stream(roots).mapToDouble(tape::value).toArray();
        // A response has the error of a solve, which is more than rounding.
        double[] sizes = Arrays.stream(roots)
                .mapToDouble(n -> tape.size(n) * (model.responding.get(n) ? 100 : 1))
                .toArray();
        return Arrays.stream(values).allMatch(Double::isFinite) ? new Sample(values, sizes) : null;
    }

    @Override
    public Slopes slopes() {
        current = trial;
        int[] places = IntStream.range(0, variables.length).toArray();
        Gradient[] gradients = new Gradient[rows.size()];
        Arrays.setAll(gradients, i -> new Gradient(places, gradient(roots[i])));
        slopes = new Slopes(gradient(model.program.objective()), gradients);
        return slopes;
    }

    private double[] gradient(int root) {
        double[] direct = Arrays.copyOf(tape.adjoints(new int[] {root}, new double[] {1}), current.length);
        double[] total = direct.clone();
        for (int b = 0; b < model.blocks.size() && model.responding.get(root); b++) {
            NonlinearBlock block = model.blocks.get(b);
            double[] function = block.gather(direct);
            if (Arrays.stream(function, 0, block.own).anyMatch(slope -> slope != 0)) {
                double[] indirect = responder.solvers.get(b).sensitivity(function, budget);
                for (int k = block.own; k < indirect.length; k++) {
                    total[block.columns[k]] += Double.isFinite(indirect[k]) ? indirect[k] : 0;
                }
            }
        }
        return Arrays.stream(variables).mapToDouble(j -> total[j]).toArray();
    }

    @Override
    public QuadraticForm hessian(double[] multipliers) {
        if (earlierSlopes != null) {
            double[] change = slopes.reducedCosts(multipliers);
            double[] before = earlierSlopes.reducedCosts(multipliers);
            Arrays.setAll(change, k -> change[k] - before[k]);
            update(
                    Arrays.stream(variables)
                            .mapToDouble(j -> current[j] - earlier[j])
                            .toArray(),
                    change);
        }
        earlier = current;
        earlierSlopes = slopes;
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int i = 0; i < variables.length; i++) {
            for (int k = hessian.length == 0 ? i : 0; k <= i; k++) {
                double value = hessian.length == 0 ? lastCurvature : hessian[i][k];
                entries.add(new QuadraticEntry(i, k, Double.isFinite(value) ? value : 0));
            }
        }
        return QuadraticForm.of(entries);
    }

    private void update(double[] step, double[] change) {
        double along = dot(step, change);
        lastCurvature = along > 0 ? along / dot(step, step) : lastCurvature;
        if (hessian.length == 0) {
            return;
        }
        for (int k = 0; !updated && along > 0 && k < step.length; k++) {
            hessian[k][k] = lastCurvature;
        }
        updated |= along > 0;
        double[] product =
                Arrays.stream(hessian).mapToDouble(row -> dot(row, step)).toArray();
        double curvature = dot(step, product);
        if (curvature > 0) {
            double share = along >= DAMPING * curvature ? 1 : (1 - DAMPING) * curvature / (curvature - along);
            Arrays.setAll(change, k -> share * change[k] + (1 - share) * product[k]);
            double damped = dot(step, change);
            for (int i = 0; i < step.length; i++) {
                for (int k = 0; k < step.length; k++) {
                    hessian[i][k] += change[i] * change[k] / damped - product[i] * product[k] / curvature;
                }
            }
        }
    }
}
