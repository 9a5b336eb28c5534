package org.dcbilevel.bilevel.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.follower.Responder;
import org.dcbilevel.bilevel.internal.model.Scaling;
import org.dcbilevel.lp.LinearProgram;

/**
 * The columns that a {@link LeaderWalker} moves, and who answers them.
 *
 * @param columns some of the leader's, in increasing order
 * @param responders makes a responder for each thread
 */
public record LeaderSpace(Scaling scaling, int[] columns, Supplier<Responder> responders) {
    /** The longest step, as a multiple of the value of a column. */
    private static final double FARTHEST = 1e3;

    /** Returns the space of all the leader's choices. */
    public static LeaderSpace of(Scaling scaling) {
        return new LeaderSpace(scaling, scaling.problem().choices(), () -> Responder.of(scaling));
    }

    /** Returns the rows that hold nothing but these columns. */
    List<Integer> ownRows() {
        LinearProgram program = scaling.problem().program();
        return IntStream.range(0, program.rowCount())
                .filter(i ->
                        Arrays.stream(program.row(i).indices()).allMatch(j -> Arrays.binarySearch(columns, j) >= 0))
                .boxed()
                .toList();
    }

    /** Returns the length by which steps of a column are measured at a value. */
    double reach(int column, double value) {
        LinearProgram program = scaling.problem().program();
        double range = program.columnUpper(column) - program.columnLower(column);
        // A bound that is only there to be large must not set the scale.
        return Math.min(range, Double.isFinite(range) ? FARTHEST * (1 + Math.abs(value)) : 1 + Math.abs(value));
    }
}
