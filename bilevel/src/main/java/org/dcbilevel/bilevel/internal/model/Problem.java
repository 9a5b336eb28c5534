package org.dcbilevel.bilevel.internal.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.jspecify.annotations.Nullable;

/**
 * An optimistic bilevel problem with linear rows. Several followers are one whose problem falls into {@link #blocks}.
 * Immutable.
 */
public final class Problem {
    /** What rounding leaves of two terms that cancel, as a share of either. */
    private static final double CANCELLED = 1e-13;

    /** A Hessian that stays convex when its diagonal loses this share leaves the follower no choice. */
    private static final double DEFINITE = 1e-8;

    private final LinearProgram program;
    private final QuadraticForm quadratic;
    private final BitSet integers;
    private final BitSet followerColumns;
    private final BitSet followerRows;
    private final Objective follower;
    private final DerivedColumns derived;
    private final BitSet derivedColumns;
    private @Nullable List<Block> blocks;

    /**
     * The follower's objective. Each of its terms holds one of the follower's columns.
     *
     * @param costs one for each column of the problem; the array must not be changed
     */
    public record Objective(Sense sense, double[] costs, QuadraticForm quadratic) {
        /** Returns the value at a point. */
        public double valueAt(double[] point) {
            double sum = quadratic.valueAt(point);
            for (int j = 0; j < costs.length; j++) {
                sum += costs[j] * point[j];
            }
            return sum;
        }
    }

    /**
     * A part of the follower's problem that shares no row and no term with the rest.
     *
     * @param columns its columns, all the follower's
     * @param rows the follower's rows that hold one of them
     * @param quadratic the terms of the follower's objective that hold one of them
     */
    public record Block(List<Integer> columns, List<Integer> rows, QuadraticForm quadratic) {}

    /** Takes the columns and rows of both levels with the leader's objective, and tells which are the follower's. */
    public Problem(
            LinearProgram program,
            QuadraticForm quadratic,
            BitSet integers,
            BitSet followerColumns,
            BitSet followerRows,
            Objective follower) {
        this(program, quadratic, integers, followerColumns, followerRows, follower, DerivedColumns.NONE);
    }

    private Problem(
            LinearProgram program,
            QuadraticForm quadratic,
            BitSet integers,
            BitSet followerColumns,
            BitSet followerRows,
            Objective follower,
            DerivedColumns derived) {
        this.derived = derived;
        this.derivedColumns = derived.columns();
        this.program = program;
        this.quadratic = quadratic;
        this.integers = (BitSet) integers.clone();
        this.followerColumns = (BitSet) followerColumns.clone();
        this.followerRows = (BitSet) followerRows.clone();
        double[] costs = new double[program.columnCount()];
        followerColumns.stream().forEach(j -> costs[j] = follower.costs()[j]);
        this.follower = new Objective(
                follower.sense(),
                costs,
                follower.quadratic()
                        .filter(entry -> followerColumns.get(entry.row()) || followerColumns.get(entry.column())));
    }

    /** Returns the columns and rows of both levels, with the linear part of the leader's objective. */
    public LinearProgram program() {
        return program;
    }

    /** Returns the quadratic part of the leader's objective. */
    public QuadraticForm quadratic() {
        return quadratic;
    }

    /** Returns the follower's objective. */
    public Objective follower() {
        return follower;
    }

    /** Returns the duals that the leader uses, and the copies through which followers see each other. */
    public DerivedColumns derived() {
        return derived;
    }

    /** Returns whether the leader chooses a column: it is neither the follower's nor derived. */
    public boolean isChoice(int column) {
        return !followerColumns.get(column) && !derivedColumns.get(column);
    }

    /** Returns the columns that the leader chooses. */
    public int[] choices() {
        return IntStream.range(0, columnCount()).filter(this::isChoice).toArray();
    }

    /** Returns whether a column's bounds leave it one value. */
    public boolean isFixed(int column) {
        return program.columnLower(column) == program.columnUpper(column);
    }

    /** Returns the leader's rows that hold something it does not choose, apart from those of the copies. */
    public int[] couplingRows() {
        BitSet rows = new BitSet();
        IntStream.range(0, program.rowCount())
                .filter(i -> !followerRows.get(i)
                        && !Arrays.stream(program.row(i).indices()).allMatch(this::isChoice))
                .forEach(rows::set);
        derived.copies().forEach(copy -> rows.clear(copy.row()));
        return rows.stream().toArray();
    }

    /** Returns the number of columns of both levels. */
    public int columnCount() {
        return program.columnCount();
    }

    /** Returns whether a column must be a whole number. */
    public boolean isInteger(int column) {
        return integers.get(column);
    }

    /** Returns the columns that must be whole numbers. */
    public List<Integer> integerColumns() {
        return integers.stream().boxed().toList();
    }

    /** Returns whether the follower sets a column. */
    public boolean isFollowerColumn(int column) {
        return followerColumns.get(column);
    }

    /** Returns the columns that the follower sets. */
    public int[] followerColumns() {
        return followerColumns.stream().toArray();
    }

    /** Returns whether a row binds the follower. */
    public boolean isFollowerRow(int row) {
        return followerRows.get(row);
    }

    /** Returns the rows that bind the follower. */
    public int[] followerRows() {
        return followerRows.stream().toArray();
    }

    /** Returns the follower's rows that hold one of its columns. The others only restrict the leader. */
    public int[] bindingRows() {
        return followerRows.stream()
                .filter(i -> Arrays.stream(program.row(i).indices()).anyMatch(followerColumns::get))
                .toArray();
    }

    /** Returns whether the follower has an integer column, and so no KKT conditions. */
    public boolean hasIntegerFollower() {
        return integers.intersects(followerColumns);
    }

    /** Returns the terms of the follower's objective in its own columns alone. */
    public QuadraticForm followerHessian() {
        return follower.quadratic().filter(this::isFollowersOwn);
    }

    /** Returns whether those terms hold a continuous column. */
    public boolean isCurvedInContinuousColumn() {
        return Arrays.stream(followerHessian().columns()).anyMatch(j -> !integers.get(j));
    }

    /** Returns the terms of the follower's objective that are products with a leader's column. */
    public QuadraticForm followerProducts() {
        return follower.quadratic().filter(entry -> !isFollowersOwn(entry));
    }

    /** Returns whether both factors of a term are the follower's. */
    public boolean isFollowersOwn(QuadraticEntry entry) {
        return followerColumns.get(entry.row()) && followerColumns.get(entry.column());
    }

    /** Returns a cost plus a term of the leader's. What cancels to rounding is 0. */
    public static double plusProduct(double cost, double term) {
        return Math.abs(cost + term) <= CANCELLED * Math.abs(term) ? 0 : cost + term;
    }

    /** Returns the leader's columns on which the follower's problem depends. */
    public int[] linkingColumns() {
        return IntStream.concat(
                        Arrays.stream(bindingRows())
                                .flatMap(i -> Arrays.stream(program.row(i).indices())),
                        Arrays.stream(follower.quadratic().columns()))
                .filter(j -> !followerColumns.get(j))
                .distinct()
                .sorted()
                .toArray();
    }

    /** Returns the leader's objective at a point. */
    public double objectiveAt(double[] point) {
        return program.objectiveAt(point) + quadratic.valueAt(point);
    }

    /** Returns the independent parts of the follower's problem. */
    public synchronized List<Block> blocks() {
        blocks = blocks == null ? findBlocks() : blocks;
        return blocks;
    }

    private List<Block> findBlocks() {
        DisjointSets sets = new DisjointSets(columnCount());
        followerHessian().entries().forEach(entry -> sets.join(entry.row(), entry.column()));
        int[] firstColumns = new int[program.rowCount()];
        for (int i : bindingRows()) {
            int[] own = Arrays.stream(program.row(i).indices())
                    .filter(followerColumns::get)
                    .toArray();
            Arrays.stream(own).forEach(j -> sets.join(own[0], j));
            firstColumns[i] = own[0];
        }
        Map<Integer, List<Integer>> rows =
                Arrays.stream(bindingRows()).boxed().collect(Collectors.groupingBy(i -> sets.find(firstColumns[i])));
        Map<Integer, List<QuadraticEntry>> terms = follower.quadratic().entries().stream()
                .collect(Collectors.groupingBy(
                        entry -> sets.find(followerColumns.get(entry.row()) ? entry.row() : entry.column())));
        Map<Integer, List<Integer>> columns = followerColumns.stream()
                .boxed()
                .collect(Collectors.groupingBy(sets::find, TreeMap::new, Collectors.toList()));
        return columns.entrySet().stream()
                .map(block -> new Block(
                        block.getValue(),
                        rows.getOrDefault(block.getKey(), List.of()),
                        QuadraticForm.of(terms.getOrDefault(block.getKey(), List.of()))))
                .toList();
    }

    /** Returns the same problem with other numbers. */
    public Problem withData(LinearProgram otherProgram, QuadraticForm otherQuadratic, Objective otherFollower) {
        return new Problem(
                otherProgram, otherQuadratic, integers, followerColumns, followerRows, otherFollower, derived);
    }

    /** Returns the same problem with other derived columns. */
    public Problem withDerived(DerivedColumns columns) {
        return new Problem(program, quadratic, integers, followerColumns, followerRows, follower, columns);
    }

    /** Returns the problem in which some rows have no bounds. */
    public Problem withoutRows(int... rows) {
        LinearProgram.Builder builder = program.toBuilder();
        Arrays.stream(rows).forEach(i -> builder.setRowBounds(i, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        return withData(builder.build(), quadratic, follower);
    }

    /** Returns the problem in which the leader has a multiple of its objective. */
    public Problem withObjectiveTimes(double factor) {
        LinearProgram.Builder builder = program.toBuilder().constant(factor * program.constant());
        IntStream.range(0, columnCount()).forEach(j -> builder.setCost(j, factor * program.cost(j)));
        return withData(builder.build(), quadratic.times(factor), follower);
    }

    /** Returns the problem in which the leader's choices are fixed at their values in a point, whole or not. */
    public Problem withChoices(double[] point) {
        LinearProgram.Builder builder = program.toBuilder();
        BitSet whole = (BitSet) integers.clone();
        for (int j : choices()) {
            builder.setColumnBounds(j, point[j], point[j]);
            whole.set(j, whole.get(j) && point[j] == Math.rint(point[j]));
        }
        return new Problem(builder.build(), quadratic, whole, followerColumns, followerRows, follower, derived);
    }

    /** Returns the problem without integrality. */
    public Problem relaxed() {
        return new Problem(program, quadratic, new BitSet(), followerColumns, followerRows, follower, derived);
    }

    /** Returns the relaxation in which the leader sets those of the follower's columns that pass a test. */
    public Problem leaderSetting(IntPredicate taken) {
        BitSet left = new BitSet();
        followerColumns.stream().filter(taken.negate()).forEach(left::set);
        return new Problem(program, quadratic, integers, left, followerRows, follower, derived);
    }

    /** Returns the columns of the follower that all its best responses agree on, if its columns are continuous. */
    public BitSet strictlyCurvedColumns() {
        BitSet columns = new BitSet();
        for (QuadraticForm component :
                followerHessian().times(follower.sense().sign()).components()) {
            if (isDefinite(component)) {
                Arrays.stream(component.columns()).forEach(columns::set);
            }
        }
        return columns;
    }

    /** Returns whether the follower is continuous and strictly convex, so that its response is unique and never jumps. */
    public boolean hasOneResponse() {
        return !hasIntegerFollower() && strictlyCurvedColumns().equals(followerColumns);
    }

    static boolean isDefinite(QuadraticForm form) {
        return form.withValues(entry -> entry.value() * (entry.row() == entry.column() ? 1 - DEFINITE : 1))
                .isConvex();
    }

    /** Returns whether the follower minimises a convex objective in its own variables, or maximises a concave one. */
    public boolean hasConvexFollower() {
        return followerHessian().components().stream()
                .allMatch(component -> component.times(follower.sense().sign()).isConvex());
    }
}
