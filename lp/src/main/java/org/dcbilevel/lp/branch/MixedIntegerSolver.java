package org.dcbilevel.lp.branch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.internal.Incumbent;
import org.dcbilevel.core.internal.NumberKey;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Solves mixed-integer programs with a linear or convex quadratic objective. A program is simplified by the {@link Presolver} and
 * parted into independent components. Each gets a short, plain tree, which settles most small ones; what is left then gets
 * cuts and trial solves. A solution has whole numbers in its integer columns, and is checked on the original rows.
 *
 * <p>One solver remembers the components that were hard, since programs that differ in a few bounds share most of theirs. It
 * serves one thread.
 */
public final class MixedIntegerSolver {
    /** The nodes from which a component is worth remembering, and the most numbers that are kept, about 30 MB. */
    private static final int HARD = 30;

    private static final int MEMORY = 4_000_000;

    private final TreeLimits limits;
    private final Map<NumberKey, double[]> optima = new HashMap<>();
    private long remembered;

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

    /** Makes a solver that stops at the gaps of some limits. */
    public MixedIntegerSolver(TreeLimits limits) {
        this.limits = limits;
    }

    /**
     * Solves a program with a quadratic form added to its objective. Each node counts as one unit of work.
     *
     * @throws IllegalArgumentException if the objective is not convex (not concave, if it is maximised)
     */
    public static Result solve(
            LinearProgram program, QuadraticForm quadratic, List<Integer> integers, TreeLimits limits, Budget budget) {
        return new MixedIntegerSolver(limits)
                .solve(program, quadratic, integers, program.sense().sign() * Double.POSITIVE_INFINITY, budget);
    }

    /** Likewise, but need not look for solutions that are no better than a cutoff. The bound may then be the cutoff. */
    public Result solve(
            LinearProgram program, QuadraticForm quadratic, List<Integer> integers, double cutoff, Budget budget) {
        double sign = -program.sense().sign();
        QuadraticForm concave = quadratic.isZero() ? quadratic : quadratic.times(sign);
        if (!concave.isZero() && !concave.times(-1).isConvex()) {
            throw new IllegalArgumentException("the quadratic objective is "
                    + (sign < 0 ? "minimised but is not convex" : "maximised but is not concave"));
        }
        BitSet whole = new BitSet();
        integers.forEach(whole::set);
        double[] liking = new double[program.columnCount()];
        Arrays.setAll(liking, j -> sign * program.cost(j));
        for (QuadraticEntry entry : quadratic.entries()) {
            liking[entry.row()] = Double.NaN;
            liking[entry.column()] = Double.NaN;
        }
        LinearProgram simpler = Presolver.simplify(program, whole::get, liking).orElse(null);
        if (simpler == null) {
            return result(
                    sign, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Optional.empty(), List.of(), budget);
        }
        double[] point = new double[program.columnCount()];
        Arrays.setAll(point, simpler::columnLower);
        List<int[]> components = Component.find(simpler, concave);
        components.forEach(columns -> Arrays.stream(columns).forEach(j -> point[j] = 0));
        double constant = sign * simpler.objectiveAt(point);
        Run run = Run.start(RunOptions.defaults().withThreads(1)).silentPhase(budget);
        List<ComponentSearch> searches = new ArrayList<>();
        for (int[] columns : components) {
            // A sole component carries the constant, so that a relative gap means the same there.
            searches.add(new ComponentSearch(
                    Component.of(simpler, concave, whole::get, columns, components.size() == 1 ? constant : 0), run));
        }
        double rest = components.size() == 1 ? 0 : constant;
        double bound = rest + explore(searches, sign * cutoff - rest, budget);
        if (searches.stream().anyMatch(search -> search.best.length == 0)) {
            return result(sign, Double.NEGATIVE_INFINITY, bound, Optional.empty(), searches, budget);
        }
        searches.forEach(search -> search.component.place(search.best, point));
        Optional<double[]> values = new Rounding(program, quadratic, whole).round(point, budget);
        double value = values.isEmpty()
                ? Double.NEGATIVE_INFINITY
                : searches.stream().anyMatch(search -> search.value == Double.POSITIVE_INFINITY)
                        ? Double.POSITIVE_INFINITY
                        : sign * (program.objectiveAt(values.get()) + quadratic.valueAt(values.get()));
        return result(sign, value, Math.max(value, bound), values, searches, budget);
    }

    /** Returns the sum of the components' bounds. Each gets a plain tree before any gets more. */
    private double explore(List<ComponentSearch> searches, double cutoff, Budget budget) {
        for (ComponentSearch search : searches) {
            double[] optimum = optima.isEmpty() ? null : optima.get(search.component.key());
            if (optimum != null) {
                search.adopt(optimum);
            }
        }
        // Values of either sign may cancel, so several components share only the absolute gap.
        TreeLimits each = searches.size() == 1
                ? limits
                : new TreeLimits(
                        limits.absoluteGap() / Math.max(1, searches.size()),
                        Math.min(limits.relativeGap(), TreeLimits.EXACT.relativeGap()),
                        limits.storedNodes());
        for (boolean plain : new boolean[] {true, false}) {
            for (ComponentSearch search : searches) {
                if (!search.finished && !budget.isExhausted()) {
                    search.explore(
                            plain,
                            each,
                            cutoff == Double.NEGATIVE_INFINITY ? cutoff : cutoff - boundOfOthers(searches, search));
                    remember(search);
                }
                if (search.bound == Double.NEGATIVE_INFINITY) {
                    searches.forEach(other -> other.finished = true);
                    return search.bound;
                }
            }
        }
        return searches.stream().mapToDouble(search -> search.bound).sum();
    }

    /** A plain tree meets an infinite bound at once, so only the full trees pay for this sum. */
    private static double boundOfOthers(List<ComponentSearch> searches, ComponentSearch own) {
        double sum = 0;
        for (int k = searches.size() - 1; k >= 0 && Double.isFinite(sum); k--) {
            sum += searches.get(k).equals(own) ? 0 : searches.get(k).bound;
        }
        return sum;
    }

    private void remember(ComponentSearch search) {
        if (search.nodes >= HARD
                && Double.isFinite(search.value)
                && search.bound <= TreeLimits.EXACT.cutoff(search.value)) {
            NumberKey key = search.component.key();
            remembered += key.values().length;
            if (remembered > MEMORY) {
                optima.clear();
                remembered = key.values().length;
            }
            optima.put(key, search.best);
        }
    }

    private static Result result(
            double sign,
            double value,
            double bound,
            Optional<double[]> values,
            List<ComponentSearch> searches,
            Budget budget) {
        return new Result(
                Incumbent.status(value, bound),
                searches.stream().allMatch(search -> search.finished) ? StopReason.FINISHED : budget.stopReason(),
                Numbers.finite(sign * value + 0.0),
                Numbers.finite(sign * bound + 0.0),
                values.filter(any -> Double.isFinite(value)),
                searches.stream().mapToLong(search -> search.nodes).sum(),
                searches.stream().mapToLong(search -> search.iterations).sum());
    }
}
