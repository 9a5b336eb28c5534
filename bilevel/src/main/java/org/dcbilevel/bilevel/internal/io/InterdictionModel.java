package org.dcbilevel.bilevel.internal.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel;

/**
 * The model that the keys IC and IB of MibS stand for. The MPS file holds the follower alone. The leader gets a binary
 * column for each of the follower's, which blocks it. The columns are the leader's and then the file's; the rows are
 * the budget, the file's, and one for each block. The AUX file counts in that order.
 */
final class InterdictionModel {
    private InterdictionModel() {}

    /** Returns the enlarged model. As in MibS, the leader gets the file's objective, negated. */
    static MpsModel enlarge(MpsModel model, List<Double> prices, double budget, Path aux) {
        LinearProgram program = model.program();
        int count = program.columnCount();
        if (prices.size() != count) {
            throw new InputException(
                    aux,
                    "an interdiction problem needs one IC for each of the " + count + " columns of the MPS file, not "
                            + prices.size());
        }
        Set<String> names = new HashSet<>();
        IntStream.range(0, count).forEach(j -> names.add(program.columnName(j)));
        IntStream.range(0, program.rowCount()).forEach(i -> names.add(program.rowName(i)));
        LinearProgram.Builder builder = LinearProgram.builder()
                .name(program.name())
                .sense(program.sense())
                .constant(0 - program.constant());
        int budgetRow = builder.addRow(unused("budget", names), Double.NEGATIVE_INFINITY, budget);
        for (int j = 0; j < count; j++) {
            builder.addColumn(unused("block_" + program.columnName(j), names), 0, 1, 0);
            builder.addCoefficient(budgetRow, j, prices.get(j));
        }
        for (int j = 0; j < count; j++) {
            builder.addColumn(
                    program.columnName(j), program.columnLower(j), program.columnUpper(j), 0 - program.cost(j));
        }
        for (int i = 0; i < program.rowCount(); i++) {
            int[] columns =
                    Arrays.stream(program.row(i).indices()).map(j -> count + j).toArray();
            builder.addRow(
                    program.rowName(i),
                    program.rowLower(i),
                    program.rowUpper(i),
                    columns,
                    program.row(i).values());
        }
        for (int j = 0; j < count; j++) {
            double upper = program.columnUpper(j);
            if (Double.isInfinite(upper)) {
                throw new InputException(
                        aux,
                        "IC blocks the column '" + program.columnName(j) + "', which needs an upper bound for that");
            }
            builder.addRow(
                    unused("blocked_" + program.columnName(j), names),
                    Double.NEGATIVE_INFINITY,
                    upper,
                    new int[] {j, count + j},
                    new double[] {upper, 1});
        }
        List<Integer> integers = Stream.concat(
                        IntStream.range(0, count).boxed(),
                        model.integerColumns().stream().map(j -> count + j))
                .toList();
        return MpsModel.of(builder.build(), integers, List.of());
    }

    /** Returns the rows that block a column, which are the last of the enlarged model. They bind the follower, listed or not. */
    static BitSet blockingRows(LinearProgram enlarged) {
        BitSet rows = new BitSet();
        rows.set(enlarged.rowCount() - enlarged.columnCount() / 2, enlarged.rowCount());
        return rows;
    }

    private static String unused(String wanted, Set<String> names) {
        return names.add(wanted) ? wanted : unused(wanted + "_", names);
    }
}
