package org.dcbilevel.lp.qp;

import java.util.Optional;
import org.dcbilevel.core.Budget;

/** Follows the {@link CentralPath}, and again with another regularisation if that fails. */
final class InteriorPointEngine implements QpEngine {
    /** Too little loses the factorisation's digits, and too much slows the last steps. */
    private static final double[] REGULARISATIONS = {1e-8, 1e-11, 1e-6, 1e-14};

    private static final int MAX_ITERATIONS = 200;

    /** The iterations that may fail the check after the complementarity has become small enough to pass it. */
    private static final int PATIENCE = 15;

    /** A point is not worth checking while the complementarity is this many times the gap that is accepted. */
    private static final double FAR = 10;

    private final ReducedProgram program;
    private Optional<NewtonSystem> system = Optional.empty();

    InteriorPointEngine(ReducedProgram program) {
        this.program = program;
    }

    @Override
    public void solve(KktCheck check, Budget budget) {
        system = system.or(() -> NewtonSystem.of(program, budget));
        double[] costs = program.costs(check.costs());
        for (double regularisation : REGULARISATIONS) {
            system.ifPresent(newton -> follow(new CentralPath(program, newton, costs, regularisation), check, budget));
            if (check.accepted().isPresent() || budget.isOutOfTime()) {
                return;
            }
        }
    }

    private static void follow(CentralPath path, KktCheck check, Budget budget) {
        if (!path.start(budget)) {
            return;
        }
        int refusals = 0;
        for (int i = 0; i < MAX_ITERATIONS && refusals < PATIENCE && path.advance(budget); i++) {
            check.countIteration();
            double[] point = path.originalPoint();
            if (path.complementarity() <= FAR * check.acceptedGapAt(point)) {
                if (check.offer(point, path.originalDuals())) {
                    return;
                }
                refusals++;
            }
        }
    }
}
