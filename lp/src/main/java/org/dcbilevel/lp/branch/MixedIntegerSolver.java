package org.dcbilevel.lp.branch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Solves a mixed-integer program with a linear or convex quadratic objective. It is simplified by the {@link Presolver} and
 * parted into independent components. Each gets a short, plain tree, which settles most small ones; what is left then gets
 * cuts and trial solves. A solution has whole numbers in its integer columns, and is checked on the original rows.
 */
public final class MixedIntegerSolver {
    /** The nodes of a plain tree. */
    private static final int PLAIN_NODES = Integer.getInteger("plain", 200);

    private final QuadraticForm quadratic;
    private final BitSet integers;
    private final TreeLimits limits;
    private final Run run;
    private long nodes;
    private long iterations;

    /**
     * The answer, in the program's own sense.
     *
     * @param status what is known
     * @param stop why the solve ended
     * @param objective the objective of the solution
     * @param bound a proved limit on the optimum, if there is a finite one
     * @param values the solution, if the status is optimal or feasible; the array is the caller's
     * @param nodes the nodes that were solved
     * @param iterations the simplex or active-set iterations of those
     */
    public record Result(
            Status status,
            StopReason stop,
            OptionalDouble objective,
            OptionalDouble bound,
            Optional<double[]> values,
            long nodes,
            long iterations) {}

    /** The trees of one component, and its best solution. */
    private final class Search implements Verifier {
        final Component component;
        final Rounding rounding;
        double[] best = {};
        double value = Double.NEGATIVE_INFINITY;

        Search(Component component) {
            this.component = component;
            this.rounding = new Rounding(component.program(), component.quadratic(), component.integers());
        }

        @Override
        public OptionalDouble verify(double[] point) {
            double[] solution = rounding.round(point, run.budget()).orElse(null);
            if (solution == null) {
                return OptionalDouble.empty();
            }
            double objective = component.program().objectiveAt(solution)
                    + component.quadratic().valueAt(solution);
            best = objective > value ? solution : best;
            value = Math.max(value, objective);
            return OptionalDouble.of(objective);
        }

        Proof explore(boolean plain, TreeLimits gaps, double known) {
            BranchAndCut.Builder builder = BranchAndCut.builder(component.program(), this)
                    .quadratic(component.quadratic())
                    .integers(component.integers().stream().boxed().toList());
            BranchAndCut relaxation = (plain ? builder.withoutTrials() : builder.generalCuts()).build(run.budget());
            BranchAndBound<Restriction> tree = new BranchAndBound<>(relaxation, gaps);
            tree.offer(Math.max(known, value));
            Proof proof = tree.explore(plain ? run.phase(run.budget().withWork(PLAIN_NODES)) : run);
            nodes += proof.nodes();
            iterations += relaxation.iterations();
            return proof;
        }
    }

    private MixedIntegerSolver(QuadraticForm quadratic, BitSet integers, TreeLimits limits, Budget budget) {
        this.quadratic = quadratic;
        this.integers = integers;
        this.limits = limits;
        this.run = Run.start(RunOptions.defaults()).silentPhase(budget);
    }

    /**
     * Solves a program with a quadratic form added to its objective. Each node counts as one unit of work.
     *
     * @throws IllegalArgumentException if the objective is not convex (not concave, if it is maximised)
     */
    public static Result solve(
            LinearProgram program, QuadraticForm quadratic, List<Integer> integers, TreeLimits limits, Budget budget) {
        return solve(program, quadratic, integers, limits, program.sense().sign() * Double.POSITIVE_INFINITY, budget);
    }

    /** Likewise, but need not look for solutions that are no better than a cutoff. The bound may then be the cutoff. */
    public static Result solve(
            LinearProgram program,
            QuadraticForm quadratic,
            List<Integer> integers,
            TreeLimits limits,
            double cutoff,
            Budget budget) {
        double sign = -program.sense().sign();
        if (!quadratic.isZero() && !quadratic.times(-sign).isConvex()) {
            throw new IllegalArgumentException("the quadratic objective is "
                    + (sign < 0 ? "minimised but is not convex" : "maximised but is not concave"));
        }
        BitSet whole = new BitSet();
        integers.forEach(whole::set);
        double[] liking = new double[program.columnCount()];
        Arrays.setAll(liking, j -> sign * program.cost(j));
        quadratic.entries().forEach(entry -> {
            liking[entry.row()] = Double.NaN;
            liking[entry.column()] = Double.NaN;
        });
        MixedIntegerSolver solver =
                new MixedIntegerSolver(quadratic.isZero() ? quadratic : quadratic.times(sign), whole, limits, budget);
        double[] point = new double[program.columnCount()];
        Proof proof = Presolver.simplify(program, whole::get, liking)
                .map(simpler -> solver.solveComponents(simpler, sign * cutoff, point))
                .orElse(new Proof(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, StopReason.FINISHED));
        Optional<double[]> values = Double.isFinite(proof.value())
                ? new Rounding(program, quadratic, whole).round(point, budget)
                : Optional.empty();
        double value = values.map(found -> sign * (program.objectiveAt(found) + quadratic.valueAt(found)))
                .orElse(Double.isFinite(proof.value()) ? Double.NEGATIVE_INFINITY : proof.value());
        double bound = Math.max(value, proof.bound());
        return new Result(
                Incumbent.status(value, bound),
                proof.stop(),
                finite(sign * value),
                finite(sign * bound),
                values,
                solver.nodes,
                solver.iterations);
    }

    private static OptionalDouble finite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value + 0.0) : OptionalDouble.empty();
    }

    /** Returns the maximised value and bound, and fills in the point. The components that are left share the last tree. */
    private Proof solveComponents(LinearProgram program, double cutoff, double[] point) {
        List<int[]> components = Component.find(program, quadratic);
        Arrays.setAll(point, program::columnLower);
        components.forEach(columns -> Arrays.stream(columns).forEach(j -> point[j] = 0));
        double settled = -program.sense().sign() * program.objectiveAt(point);
        double doubt = 0;
        BitSet left = new BitSet();
        for (int k = 0; k < components.size(); k++) {
            int[] columns = components.get(k);
            if (k < components.size() - 1) {
                Search search = new Search(Component.of(program, quadratic, integers::get, columns, 0));
                Proof proof = search.explore(true, TreeLimits.EXACT, Double.NEGATIVE_INFINITY);
                if (proof.status() == Status.INFEASIBLE) {
                    return proof;
                }
                if (proof.status() == Status.OPTIMAL && proof.stop() == StopReason.FINISHED) {
                    search.component.place(search.best, point);
                    settled += proof.value();
                    doubt += proof.bound() - proof.value();
                    continue;
                }
            }
            Arrays.stream(columns).forEach(left::set);
        }
        if (left.isEmpty()) {
            return new Proof(settled, settled, 0, StopReason.FINISHED);
        }
        Search search = new Search(
                Component.of(program, quadratic, integers::get, left.stream().toArray(), settled));
        Proof proof = search.explore(true, limits, cutoff);
        double bound = proof.bound();
        if (proof.stop() != StopReason.FINISHED && !run.budget().isExhausted()) {
            proof = search.explore(false, limits, cutoff);
        }
        if (search.best.length > 0) {
            search.component.place(search.best, point);
        }
        return new Proof(
                proof.status() == Status.UNBOUNDED ? proof.value() : search.value,
                Math.min(bound, proof.bound()) + doubt,
                nodes,
                proof.stop());
    }
}
