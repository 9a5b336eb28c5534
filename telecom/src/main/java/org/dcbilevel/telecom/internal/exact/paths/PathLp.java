package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.Basis;
import org.dcbilevel.lp.BasisStatus;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.telecom.internal.model.LinearRule;

/**
 * The LP of one node. Its columns are the tariffs, each demand's payment, the few paths that pricing has brought in, and the
 * layers that cuts name.
 * Its rows are the rules, one choice for each demand, and {@link PathCut}s. A cut may be missed at a penalty, so that
 * missing paths cannot make the LP infeasible.
 *
 * <p>The bound is not the LP's value. It is the Lagrangian of the LP's multipliers over all open paths, which holds for any
 * multipliers of the right sign, so neither missing columns nor the simplex's tolerances can make it wrong.
 */
final class PathLp {
    /** The most paths of a demand that one pricing brings in. */
    private static final int NEW_PATHS = 2;

    /** Children keep the paths that score within this part of the gap, and the cuts with less slack than this. */
    private static final double KEPT_SCORE = 0.13;

    private static final double KEPT_SLACK = 0.07;

    /** A limit that never binds. It lets the dual simplex take a new path by a flip of its bound. */
    private static final double MOST_WEIGHT = 1.001;

    /** Weights and multipliers below this count as none. */
    static final double TINY = 1e-9;

    /** What a sum of many products may be off by, relative to its terms. */
    private static final double ROUNDING = 1e-13;

    /** What a node hands to its children: the cuts that bind, the paths that matter, a basis over them, and the shortlists. */
    record Start(List<PathCut> cuts, int[] paths, Optional<Basis> basis, int[][] shortlists) {
        static final Start COLD = new Start(List.of(), new int[0], Optional.empty(), new int[0][]);
    }

    final NodeDomain domain;

    /** The LP's point: the tariffs, each demand's payment, and its paths of positive weight. */
    double[] tariffs = {};

    final double[] payments;
    final List<List<Share>> shares = new ArrayList<>();

    /** A path with its weight. */
    record Share(int path, double weight) {}

    private final PathModel model;
    private final Propagation propagation;
    private final SimplexSolver solver;
    private final List<PathCut> cuts = new ArrayList<>();
    private final List<PathCut.Row> rows = new ArrayList<>();
    private final List<Integer> paths = new ArrayList<>();
    private final List<List<Integer>> columnsOf = new ArrayList<>();
    private final List<List<Integer>> cutsOf = new ArrayList<>();
    private final BitSet present = new BitSet();
    private final PathScores scores;
    private final double[] paymentRange;
    private final int[] layerColumns;
    private final int firstPath;
    private final int firstChoice;
    private final int firstCut;
    private double[] point = {};
    private double[] duals = {};
    private Basis basis;

    private double objective;

    /** Takes a domain that the propagation has just narrowed. */
    PathLp(
            PathModel model,
            Propagation propagation,
            NodeDomain domain,
            Start start,
            double penalty,
            PathScores scores) {
        this.model = model;
        this.propagation = propagation;
        this.domain = domain;
        this.scores = scores;
        scores.begin(start.shortlists, domain.open());
        int size = model.space.size();
        int demands = model.demands;
        payments = new double[demands];
        paymentRange = new double[demands];
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        for (int i = 0; i < size; i++) {
            program.addColumn(domain.lower()[i], domain.upper()[i], 0);
        }
        model.space.rules().rows().forEach(rule -> rule.addTo(program));
        firstChoice = program.rowCount();
        for (int k = 0; k < demands; k++) {
            for (int tariff : model.tariffsOf[k]) {
                paymentRange[k] += Math.max(-domain.lower()[tariff], domain.upper()[tariff]);
            }
            program.addColumn(-1 - paymentRange[k], 1 + paymentRange[k], model.volume[k]);
            program.addRow(1, 1);
            columnsOf.add(new ArrayList<>());
            cutsOf.add(new ArrayList<>());
            shares.add(new ArrayList<>());
        }
        for (int k = 0; k <= demands; k++) {
            program.addColumn(
                    0,
                    Double.POSITIVE_INFINITY,
                    -penalty
                            * (k < demands
                                    ? model.volume[k]
                                    : Arrays.stream(model.volume).sum()));
        }
        firstPath = program.columnCount();
        firstCut = program.rowCount();
        solver = new SimplexSolver(program.build());
        layerColumns = new int[size * (PathModel.LAYERS + 1)];
        Arrays.setAll(layerColumns, variable -> variable < size ? variable : -1);
        for (int id : start.paths) {
            if (id >= 0) {
                addPath(id);
            } else {
                column(~id);
            }
        }
        start.cuts.forEach(this::addCut);
        start.basis.ifPresent(solver::setBasis);
        for (int k = 0; k < demands; k++) {
            int[] open = propagation.open[k];
            if (columnsOf.get(k).stream().noneMatch(column -> domain.open().get(paths.get(column)))) {
                addPath(open[0]);
            }
        }
        basis = solver.basis();
    }

    /** Returns a variable's column, which is added when first asked for. Among the paths it stands as its complement. */
    private int column(int variable) {
        if (layerColumns[variable] < 0) {
            layerColumns[variable] = solver.addColumn(
                    domain.lower()[model.tariffOf(variable)],
                    model.level(variable, domain),
                    0,
                    new int[0],
                    new double[0]);
            paths.add(~variable);
        }
        return layerColumns[variable];
    }

    /** Returns a variable's value at the LP's point, or NaN if it has no column there. */
    double value(int variable) {
        return layerColumns[variable] < 0 || layerColumns[variable] >= point.length
                ? Double.NaN
                : point[layerColumns[variable]];
    }

    private void addPath(int path) {
        int demand = model.demandOf[path];
        List<Integer> own = cutsOf.get(demand);
        int[] indices = new int[own.size() + 1];
        double[] values = new double[indices.length];
        for (int i = 0; i < own.size(); i++) {
            indices[i] = firstCut + own.get(i);
            values[i] = clean(rows.get(own.get(i)).weight().of(path));
        }
        indices[own.size()] = firstChoice + demand;
        values[own.size()] = 1;
        solver.addColumn(0, domain.open().get(path) ? MOST_WEIGHT : 0, 0, indices, values);
        columnsOf.get(demand).add(paths.size());
        paths.add(path);
        present.set(path);
    }

    private static double clean(double weight) {
        return Math.abs(weight) < TINY ? 0 : weight;
    }

    void addCut(PathCut cut) {
        PathCut.Row row = cut.in(model, domain, propagation.caps);
        int size = model.space.size();
        int count = row.variables().length + 2;
        for (int demand : row.demands()) {
            count += columnsOf.get(demand).size();
        }
        int[] indices = new int[count];
        for (int i = 0; i < row.variables().length; i++) {
            indices[i] = column(row.variables()[i]);
        }
        double[] values = new double[count];
        int next = row.variables().length;
        System.arraycopy(row.factors(), 0, values, 0, next);
        indices[next] = size + Math.max(0, cut.demand());
        values[next++] = row.payment();
        indices[next] = size + model.demands + (cut.demand() == PathCut.MANY ? model.demands : cut.demand());
        values[next++] = -1;
        for (int demand : row.demands()) {
            cutsOf.get(demand).add(cuts.size());
            for (int column : columnsOf.get(demand)) {
                indices[next] = firstPath + column;
                values[next++] = clean(row.weight().of(paths.get(column)));
            }
        }
        solver.addRow(Double.NEGATIVE_INFINITY, row.limit(), indices, values);
        cuts.add(cut);
        rows.add(row);
    }

    /** Solves the LP as it stands, and reads its point if there is one. */
    LpStatus solve(Budget budget) {
        LpStatus status = solver.solve(budget);
        if (status == LpStatus.OPTIMAL || status == LpStatus.IMPRECISE) {
            point = solver.values();
            objective = solver.objective();
            tariffs = Arrays.copyOf(point, model.space.size());
            System.arraycopy(point, tariffs.length, payments, 0, payments.length);
            shares.forEach(List::clear);
            for (int j = 0; j < paths.size(); j++) {
                if (point[firstPath + j] > TINY && paths.get(j) >= 0) {
                    shares.get(model.demandOf[paths.get(j)]).add(new Share(paths.get(j), point[firstPath + j]));
                }
            }
            duals = new double[solver.rowCount()];
            Arrays.setAll(duals, row -> Double.isFinite(solver.dual(row)) ? solver.dual(row) : 0);
            basis = solver.basis();
        }
        return status;
    }

    /** Returns the value of the last solve. It is no bound, but a round of pricing can only raise it. */
    double objective() {
        return objective;
    }

    /** Returns the Lagrangian bound of the last solve, and scores every open path by it. */
    double bound() {
        return lagrangian(true);
    }

    /** Returns a guess at that bound from the shortlists, and scores only those. */
    double estimate() {
        return Math.max(objective, lagrangian(false));
    }

    private double lagrangian(boolean allPaths) {
        double[] slopes = new double[layerColumns.length];
        double bound = 0;
        double size = 0;
        List<LinearRule> rules = model.space.rules().rows();
        for (int r = 0; r < firstChoice; r++) {
            LinearRule rule = rules.get(r);
            double limit = duals[r] > 0 ? rule.upper() : rule.lower();
            for (int i = 0; Double.isFinite(limit) && i < rule.tariffs().length; i++) {
                slopes[rule.tariffs()[i]] -= duals[r] * rule.weights()[i];
            }
            bound += Double.isFinite(limit) ? duals[r] * limit : 0;
        }
        double[] paymentSlopes = model.volume.clone();
        scores.clear(allPaths);
        for (int c = 0; c < duals.length - firstCut; c++) {
            double multiplier = duals[firstCut + c];
            if (multiplier > 0) {
                PathCut.Row row = rows.get(c);
                bound += multiplier * row.limit();
                for (int i = 0; i < row.variables().length; i++) {
                    slopes[row.variables()[i]] -= multiplier * row.factors()[i];
                }
                for (int demand : row.demands()) {
                    paymentSlopes[demand] -= multiplier * row.payment();
                    size += multiplier * paymentRange[demand];
                    scores.charge(demand, row.weight(), multiplier);
                }
            }
        }
        for (int i = 0; i < slopes.length; i++) {
            bound += slopes[i] == 0
                    ? 0
                    : slopes[i] * (slopes[i] > 0 ? model.level(i, domain) : domain.lower()[model.tariffOf(i)]);
        }
        for (int k = 0; k < model.demands; k++) {
            bound += Math.abs(paymentSlopes[k]) * paymentRange[k];
        }
        return bound + scores.finish(domain.open()) + ROUNDING * size;
    }

    /**
     * Closes the paths with which the last {@link #bound} would not pass the cutoff.
     *
     * @return the highest bound of what was closed
     */
    double closePaths(double bound, double cutoff) {
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < model.demands; k++) {
            for (int path : scores.scored(k)) {
                double own = bound - scores.loss(path);
                if (own <= cutoff && domain.open().get(path)) {
                    domain.open().clear(path);
                    highest = Math.max(highest, own);
                }
            }
        }
        return highest;
    }

    /** Brings in the paths that scored best in the last {@link #bound} or {@link #estimate}, and returns whether there were any. */
    boolean price() {
        int before = paths.size();
        for (int k = 0; k < model.demands; k++) {
            for (int left = NEW_PATHS; left > 0; left--) {
                int best = -1;
                double needed = duals[firstChoice + k]
                        + Tolerances.roundingError(model.volume[k] + Math.abs(duals[firstChoice + k]));
                for (int path : scores.scored(k)) {
                    if (scores.of(path) > needed
                            && !present.get(path)
                            && domain.open().get(path)) {
                        best = path;
                        needed = scores.of(path);
                    }
                }
                if (best < 0) {
                    break;
                }
                addPath(best);
            }
        }
        return paths.size() > before;
    }

    /** Returns what the children start from, as of the last solve and its {@link #bound}. */
    Start start(double gap) {
        List<BasisStatus> columns = new ArrayList<>();
        List<BasisStatus> statuses = new ArrayList<>();
        IntStream.range(0, firstPath).forEach(j -> columns.add(basis.columnStatus(j)));
        IntStream.range(0, firstCut).forEach(i -> statuses.add(basis.rowStatus(i)));
        List<PathCut> keptCuts = new ArrayList<>();
        BitSet used = new BitSet();
        for (int c = 0; c < cuts.size(); c++) {
            BasisStatus status = basis.rowStatus(firstCut + c);
            if (status != BasisStatus.BASIC || rows.get(c).limit() - solver.rowActivity(firstCut + c) < KEPT_SLACK) {
                keptCuts.add(cuts.get(c));
                statuses.add(status);
                Arrays.stream(rows.get(c).variables()).forEach(used::set);
            }
        }
        IntStream.Builder keptPaths = IntStream.builder();
        for (int j = 0; j < paths.size(); j++) {
            int path = paths.get(j);
            BasisStatus status = basis.columnStatus(firstPath + j);
            if (path < 0
                    ? used.get(~path)
                    : status == BasisStatus.BASIC
                            || (domain.open().get(path) && scores.loss(path) < KEPT_SCORE * gap)) {
                keptPaths.add(path);
                columns.add(status);
            }
        }
        return new Start(
                keptCuts, keptPaths.build().toArray(), Optional.of(Basis.of(columns, statuses)), scores.shortlists());
    }
}
