package org.dcbilevel.dcsearch;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.CriticalPoint;

/** Decides which trajectories a search makes and learns from them. Calls never overlap. */
interface Planner<P> {
    /** Returns the next trajectory, or nothing if the search has stalled. */
    Optional<Trajectory<P>> next(double fractionUsed, RandomGenerator random);

    /** Takes the result of a trajectory. */
    void record(Trajectory<P> trajectory, Optional<CriticalPoint<P>> found);

    /** Returns the best point so far. */
    Optional<CriticalPoint<P>> best();
}
