package org.dcbilevel.dcsearch;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One step of a {@link LevelSurfaceSearch}, as its listener is told of it.
 *
 * @param kind what happened
 * @param iteration It: the runs of step 1 so far
 * @param localSearches Loc: the runs of steps 1 and 4 so far
 * @param level the level's number from 1, or 0 in steps 1 and 8
 * @param direction the direction's number from 1, or 0 in steps 1 and 8
 * @param zeta the objective at the current point
 * @param value in step 2 the level, which is a value of f or a reach; otherwise the objective at the step's point, where it is known
 * @param point the point that the step gave, if any
 * @param <P> the type of a point
 */
public record LevelStep<P>(
        Kind kind,
        long iteration,
        long localSearches,
        int level,
        int direction,
        double zeta,
        OptionalDouble value,
        Optional<P> point) {
    /** The events of a search, each with the number of its step in the paper. */
    public enum Kind {
        /** The local search from the current point ended. */
        CRITICAL_POINT(1),
        /** The direction met the level surface. */
        SURFACE_POINT(2),
        /** The direction does not meet the level surface, and is skipped. */
        NO_SURFACE_POINT(2),
        /** The linearised problem was solved. */
        LINEARISED(3),
        /** The linearised problem was not solved, and the direction is skipped. */
        UNSOLVED(3),
        /** The local search from the linearised problem's solution ended. */
        CANDIDATE(4),
        /** The search goes on to the next direction. */
        NEXT_DIRECTION(5),
        /** The search goes on to the next level. */
        NEXT_LEVEL(6),
        /** The candidate becomes the current point. */
        ACCEPTED(7),
        /** A whole sweep gained nothing, and a new round begins at a random start. */
        NEW_ROUND(8),
        /** The search ended. */
        STOPPED(8);

        private final int step;

        Kind(int step) {
            this.step = step;
        }

        /** Returns the number of the step. */
        public int step() {
            return step;
        }

        /** Returns the word used in traces. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
