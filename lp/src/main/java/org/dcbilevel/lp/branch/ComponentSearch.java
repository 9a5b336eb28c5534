package org.dcbilevel.lp.branch;

import java.util.OptionalDouble;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;

/** The trees of one {@link Component}, with its best solution and its bound. */
final class ComponentSearch implements Verifier {
    /** The nodes of a plain tree. */
    private static final int PLAIN_NODES = 200;

    final Component component;
    double[] best = {};
    double value = Double.NEGATIVE_INFINITY;
    double bound = Double.POSITIVE_INFINITY;
    boolean finished;
    long nodes;
    long iterations;

    private final Rounding rounding;
    private final Run run;

    ComponentSearch(Component component, Run run) {
        this.component = component;
        this.run = run;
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

    /** Takes a solution that is known to be optimal. */
    void adopt(double[] optimum) {
        finished = verify(optimum).isPresent();
        bound = finished ? value : bound;
    }

    /** Runs a short tree without cuts or trial solves, or else a full one. */
    void explore(boolean plain, TreeLimits limits, double cutoff) {
        BranchAndCut.Builder builder = BranchAndCut.builder(component.program(), this)
                .quadratic(component.quadratic())
                .integers(component.integers().stream().boxed().toList());
        BranchAndCut relaxation = (plain ? builder.withoutTrials() : builder.generalCuts()).build(run.budget());
        BranchAndBound<Restriction> tree = new BranchAndBound<>(relaxation, limits);
        tree.offer(Math.max(cutoff, value));
        Proof proof = tree.explore(plain ? run.phase(run.budget().withWork(PLAIN_NODES)) : run);
        nodes += proof.nodes();
        iterations += relaxation.iterations();
        value = proof.status() == Status.UNBOUNDED ? proof.value() : value;
        bound = Math.min(bound, proof.bound());
        finished = proof.stop() == StopReason.FINISHED;
    }
}
