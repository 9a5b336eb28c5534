package org.dcbilevel.bilevel.internal.follower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.kkt.KktModel;
import org.dcbilevel.bilevel.internal.model.ConcaveSplit;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.bilevel.internal.model.Subprogram;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.internal.DisjointSets;
import org.dcbilevel.lp.ConvexSolver;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.RowCheck;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.Substitution;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The best responses to one choice of the leader, among which the leader picks its favourite. On that face every constraint
 * with a multiplier stays tight, and Hy stays as it is. A row that limits the follower's cost instead would let the leader
 * spend that row's tolerance. If the leader uses duals it picks the multipliers too, among those that are zero on every
 * side with slack. The face is solved by independent parts. A nonconcave objective is replaced by a concave one below it
 * that is exact at the proposal.
 */
final class OptimalFace {
    /** A smaller slack is rounding, relative to its bound. */
    private static final double TIGHT = 1e-9;

    /** What the multipliers may leave of a slope of the follower's scaled objective. */
    private static final double UNEXPLAINED = 1e-8;

    /** A row that the follower's own response misses by less keeps its side. */
    private static final double NOISE = 1e-12;

    private final Problem problem;
    private final ContinuousFollower follower;
    private final Optional<KktModel> kkt;

    /** The problem's rows, and after them those that must stay as they are at the follower's own response. */
    private final LinearProgram face;

    private final BitSet open = new BitSet();
    private final QuadraticForm settledTerms;
    private final ConcaveSplit openTerms;
    private final List<Part> parts = new ArrayList<>();
    private boolean exact;

    /** An independent part of the face, with the blocks whose values and whose multipliers it holds. */
    private record Part(
            Subprogram rows,
            Substitution choices,
            ConvexSolver solver,
            List<FollowerBlock> primal,
            List<FollowerBlock> dual) {
        boolean isPoint() {
            return primal.stream().allMatch(FollowerBlock::hasOneResponse)
                    && dual.stream().allMatch(FollowerBlock::hasOneDual);
        }
    }

    OptimalFace(Problem problem, ContinuousFollower follower) {
        this.follower = follower;
        this.problem = problem;
        kkt = problem.derived().duals().isEmpty() ? Optional.empty() : Optional.of(new KktModel(problem));
        LinearProgram.Builder builder = kkt.map(KktModel::program).orElse(problem.program()).toBuilder();
        Arrays.stream(problem.followerColumns()).forEach(open::set);
        open.andNot(problem.strictlyCurvedColumns());
        problem.derived().duals().forEach(dual -> open.set(dual.column()));
        open.set(problem.columnCount(), builder.columnCount());
        addRows(problem.followerHessian().filter(entry -> open.get(entry.row())), builder);
        face = builder.build();
        QuadraticForm objective = kkt.map(KktModel::quadratic).orElse(problem.quadratic());
        Predicate<QuadraticEntry> isOpen = entry -> open.get(entry.row()) && open.get(entry.column());
        settledTerms = objective.filter(isOpen.negate());
        openTerms = ConcaveSplit.of(objective.filter(isOpen));
        addParts(objective);
    }

    /** Returns whether the last favourite is proved to be the leader's best on the face. */
    boolean wasExact() {
        return exact;
    }

    /** Returns the favourite, which is still to be checked. It is the follower's own response if there is no other. */
    FollowerResponse favourite(double[] proposal, FollowerResponse own, Budget budget) {
        exact = openTerms.convex().isZero();
        List<Part> wide = parts.stream().filter(part -> !part.isPoint()).toList();
        if (wide.isEmpty()) {
            return own;
        }
        double[] best = kkt.map(model -> model.pointOf(own.values(), own.multipliers(), own.reducedCosts()))
                .orElse(own.values());
        double[] near = best.clone();
        System.arraycopy(proposal, 0, near, 0, Math.min(proposal.length, near.length));
        double[] costs = openTerms.costsAt(face, near);
        settledTerms.addGradient(best, costs);
        double[] point = best.clone();
        for (Part part : wide) {
            load(part, costs, best);
            LpStatus status = part.solver().solve(budget);
            exact &= status == LpStatus.OPTIMAL;
            // Rounding alone can make so thin a face look empty, so the last point gets its check whatever the verdict.
            for (int k = 0; status != LpStatus.STOPPED && k < part.solver().columnCount(); k++) {
                if (open.get(part.rows().column(k))) {
                    point[part.rows().column(k)] = Math.max(
                            part.solver().columnLower(k),
                            Math.min(part.solver().columnUpper(k), part.solver().value(k)));
                }
            }
        }
        double[] values = Responder.rounded(problem, point);
        return kkt.map(model -> withMultipliers(model, point, values, own))
                .orElseGet(() -> new FollowerResponse(
                        values, problem.objectiveAt(values), own.multipliers(), own.reducedCosts()));
    }

    private FollowerResponse withMultipliers(KktModel model, double[] point, double[] values, FollowerResponse own) {
        boolean explains = IntStream.range(
                        problem.program().rowCount(), model.program().rowCount())
                .allMatch(i -> RowCheck.holds(model.program(), i, point, problem::isInteger, UNEXPLAINED));
        exact &= explains;
        double[] multipliers = explains ? model.netMultipliers(point, true) : own.multipliers();
        problem.derived().duals().forEach(dual -> values[dual.column()] = dual.factor() * multipliers[dual.row()]);
        return new FollowerResponse(
                values,
                problem.objectiveAt(values),
                multipliers,
                explains ? model.netMultipliers(point, false) : own.reducedCosts());
    }

    private void load(Part part, double[] costs, double[] best) {
        ConvexSolver solver = part.solver();
        double[] own = part.rows().gather(best);
        part.choices().apply(own, solver);
        for (int k = 0; k < own.length; k++) {
            int j = part.rows().column(k);
            solver.setCost(k, open.get(j) ? costs[j] : 0);
            if (!open.get(j)) {
                solver.setColumnBounds(k, own[k], own[k]);
            } else if (j < problem.columnCount()) {
                solver.setColumnBounds(k, held(Slack.columnLower(j)), held(Slack.columnUpper(j)));
            } else if (face.columnLower(j) == 0) {
                solver.setColumnBounds(k, 0, isTight(j, best) ? Double.POSITIVE_INFINITY : 0);
            }
        }
        for (int k = 0; k < solver.rowCount(); k++) {
            int i = part.rows().row(k);
            if (i >= problem.program().rowCount()) {
                double activity = face.row(i).dot(best);
                double side = Math.abs(activity - face.rowLower(i)) <= NOISE ? face.rowLower(i) : activity;
                part.choices().setRowBounds(solver, k, side, side, own);
            } else if (problem.isFollowerRow(i)) {
                part.choices().setRowBounds(solver, k, held(Slack.rowLower(i)), held(Slack.rowUpper(i)), own);
            }
        }
    }

    private boolean isTight(int multiplier, double[] best) {
        KktModel model = kkt.orElseThrow();
        Slack side = model.sides().get(multiplier - problem.columnCount());
        return follower.isBinding(side) || model.slackAt(side, best) <= TIGHT * Math.max(1, Math.abs(side.bound(face)));
    }

    /** Returns what becomes of a bound: a multiplier on the opposite bound pulls it over there. */
    private double held(Slack side) {
        Slack opposite = new Slack(side.ofRow(), side.index(), !side.toUpper());
        return (follower.isBinding(opposite) ? opposite : side).bound(face);
    }

    private static void addRows(QuadraticForm hessian, LinearProgram.Builder builder) {
        int[] columns = hessian.columns();
        int first = builder.rowCount();
        Arrays.stream(columns).forEach(j -> builder.addRow(0, 0));
        for (QuadraticEntry entry : hessian.entries()) {
            builder.addCoefficient(first + Arrays.binarySearch(columns, entry.row()), entry.column(), entry.value());
            if (entry.row() != entry.column()) {
                builder.addCoefficient(
                        first + Arrays.binarySearch(columns, entry.column()), entry.row(), entry.value());
            }
        }
    }

    /** A part that is in neither the leader's objective nor its rows needs no solve. */
    private void addParts(QuadraticForm objective) {
        DisjointSets sets = new DisjointSets(face.columnCount());
        List<QuadraticEntry> curved = openTerms.concave().entries();
        curved.forEach(entry -> sets.join(entry.row(), entry.column()));
        int[] firstOpen = new int[face.rowCount()];
        for (int i = 0; i < firstOpen.length; i++) {
            int[] columns =
                    Arrays.stream(face.row(i).indices()).filter(open::get).toArray();
            Arrays.stream(columns).forEach(j -> sets.join(columns[0], j));
            firstOpen[i] = columns.length == 0 ? -1 : columns[0];
        }
        BitSet felt = new BitSet();
        Stream.of(
                        Arrays.stream(objective.columns()),
                        open.stream().filter(j -> face.cost(j) != 0),
                        IntStream.range(0, problem.program().rowCount())
                                .filter(i -> !problem.isFollowerRow(i) && firstOpen[i] >= 0)
                                .map(i -> firstOpen[i]))
                .flatMapToInt(columns -> columns)
                .forEach(j -> felt.set(sets.find(j)));
        Map<Integer, List<Integer>> rows = IntStream.range(0, firstOpen.length)
                .filter(i -> firstOpen[i] >= 0)
                .boxed()
                .collect(Collectors.groupingBy(i -> sets.find(firstOpen[i])));
        Map<Integer, List<QuadraticEntry>> terms =
                curved.stream().collect(Collectors.groupingBy(entry -> sets.find(entry.row())));
        int[] followerColumns = problem.followerColumns();
        int firstSlope = problem.program().rowCount();
        open.stream()
                .filter(j -> felt.get(sets.find(j)))
                .boxed()
                .collect(Collectors.groupingBy(sets::find, TreeMap::new, Collectors.toList()))
                .forEach((first, columns) -> {
                    Subprogram part =
                            new Subprogram(face, Sense.MAXIMIZE, columns, rows.getOrDefault(first, List.of()));
                    Substitution choices = new Substitution(part.program(), k -> problem.isInteger(part.column(k)));
                    parts.add(new Part(
                            part,
                            choices,
                            part.renumber(terms.getOrDefault(first, List.of())).solver(choices.program()),
                            follower.blocksOf(
                                    columns.stream().mapToInt(Integer::intValue).filter(problem::isFollowerColumn)),
                            follower.blocksOf(rows.getOrDefault(first, List.of()).stream()
                                    .mapToInt(i -> i - firstSlope)
                                    .filter(k -> kkt.isPresent() && k >= 0 && k < followerColumns.length)
                                    .map(k -> followerColumns[k]))));
                });
    }
}
