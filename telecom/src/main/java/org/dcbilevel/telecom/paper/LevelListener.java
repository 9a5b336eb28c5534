package org.dcbilevel.telecom.paper;

import org.dcbilevel.dcsearch.LevelStep;

/** Observes the {@link LevelMethod}, on the thread that runs it. Values are in the problem's units. */
public interface LevelListener {
    /** Ignores everything. */
    LevelListener NONE = new LevelListener() {};

    /** Is told of one step at one μ. Its Loc and It count from the start of the whole search. */
    default void onStep(PenaltyProblem problem, double penalty, LevelStep<PenaltyPoint> step) {}

    /** Is told how the search ended. */
    default void onFinish(LevelResult result) {}

    /** Returns a listener that tells this one and then another. */
    default LevelListener andThen(LevelListener second) {
        LevelListener first = this;
        return new LevelListener() {
            @Override
            public void onStep(PenaltyProblem problem, double penalty, LevelStep<PenaltyPoint> step) {
                first.onStep(problem, penalty, step);
                second.onStep(problem, penalty, step);
            }

            @Override
            public void onFinish(LevelResult result) {
                first.onFinish(result);
                second.onFinish(result);
            }
        };
    }
}
