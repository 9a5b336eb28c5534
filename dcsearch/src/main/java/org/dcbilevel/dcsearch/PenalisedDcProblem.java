package org.dcbilevel.dcsearch;

/**
 * A problem of maximising F where h = 0, as {@link PenaltyLevelSearch#solve} sees it. h is never negative, as a
 * follower's duality gap is, and F - μ h is a difference of convex functions.
 *
 * @param <P> the type of a point, which must be immutable
 */
public interface PenalisedDcProblem<P> {
    /** Returns the values of μ, and the tolerances. */
    LevelSettings settings();

    /** Returns the search of F - μ h, such as one that {@link DcProblem#search} makes. */
    LevelSurfaceSearch<P> searchAt(double penalty);

    /** Returns h. */
    double gap(P point);

    /** Takes each current point. F means nothing where h is positive, so an answer must be derived and checked here. */
    void verify(P point);

    /** Returns whether h counts as zero: it would cost less than a local search notices at the first μ. */
    default boolean isExact(P point) {
        return gap(point)
                <= settings().tolerances().finest() / settings().penalties().first();
    }

    /** Returns whether F - μ h was found to be unbounded, so that μ must rise whatever h is. */
    default boolean isTooWeak(double penalty) {
        return false;
    }
}
