package org.dcbilevel.bilevel.internal.nlp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Coercivity;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Curvature;
import org.dcbilevel.bilevel.internal.calculus.GraphCopy;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;
import org.dcbilevel.bilevel.internal.calculus.Tape;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphBuilder;
import org.dcbilevel.bilevel.internal.graph.Operator;
import org.dcbilevel.bilevel.internal.nlp.SpatialDecision.Choice;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.branch.Branch;
import org.dcbilevel.lp.branch.Evaluation;
import org.dcbilevel.lp.branch.Relaxation;
import org.dcbilevel.lp.branch.TreeLimits;

/**
 * Lets the tree solve a {@link NonlinearProgram} globally. At each node it narrows all ranges, solves their
 * {@link LinearRelaxation}, and splits a disjunction, an integer or a range. The tree maximises, so it sees the objective negated.
 */
public final class SpatialRelaxation implements Relaxation<SpatialDecision> {
    /** The most times that a node builds its LP, and that each LP gets more tangents. */
    private static final int MAX_PASSES = 3;

    private static final int MAX_ROUNDS = 3;

    /** A range must lose this share for the LP to be built again. */
    private static final double SHRINKING = 0.2;

    /** The most columns whose ranges are found by LPs below the root. */
    private static final int FEW_COLUMNS = 20;

    private static final int MAX_CUTS = 12;

    /** A condition that misses by this share of its size is broken. */
    private static final double BROKEN = 1e-6;

    /** The most nodes between two searches for a solution. */
    private static final int LONGEST_PAUSE = 128;

    private final NonlinearProgram program;
    private final SpatialCallback callback;
    private final Deque<SpatialDecision> path = new ArrayDeque<>();
    private final Interval[] first;

    /** The columns under a power. Only their ranges can come from {@link Coercivity}. */
    private final int[] inPowers;

    /** The nodes whose convexity the LP does not see by itself, each with 1 if it is convex and -1 if it is concave. */
    private final Map<Integer, Integer> curved = new TreeMap<>();

    /** The program's graph with the cuts that were last in force. */
    private List<LazyDisjunction> loaded = List.of();

    private final List<Disjunction> stated = new ArrayList<>();
    private GraphBuilder builder;
    private ExpressionGraph graph;
    private Tape tape;
    private int pause = 1;
    private int untilSearch;
    private int untilExactSearch;
    private int exactPause = 1;
    private boolean endless;

    /** Takes a program, whose solutions the callback finds and keeps. */
    public SpatialRelaxation(NonlinearProgram program, SpatialCallback callback) {
        this.program = program;
        this.callback = callback;
        first = program.narrowedBox().orElse(program.box());
        graph = program.graph();
        builder = new GraphBuilder(graph);
        tape = newTape();
        inPowers = program.columnsUnder(Operator.POWER);
        Curvature curvature = new Curvature(graph, program.withBox(first).ranges(), j -> first[j].width() > 0);
        Set<Integer> roots = Arrays.stream(program.roots()).boxed().collect(Collectors.toSet());
        for (int n : GraphCopy.below(graph::node, program.roots())) {
            Operator operator = graph.node(n).operator();
            boolean hidden = operator == Operator.SUM
                    ? roots.contains(n) && graph.degree(n) > 1 && hasProduct(n)
                    : operator == Operator.PRODUCT
                            || ((operator == Operator.LOG || operator == Operator.POWER)
                                    && graph.degree(graph.node(n).operands()[0]) > 1);
            for (int sign = -1; sign <= 1 && hidden && !curvature.isAffine(n); sign += 2) {
                if (operator == Operator.SUM ? curvature.isConvex(n, sign) : curvature.isConvexByRules(n, sign)) {
                    curved.put(n, sign);
                }
            }
        }
    }

    private boolean hasProduct(int node) {
        return GraphCopy.summands(graph::node, node).keySet().stream()
                .anyMatch(n -> graph.node(n).operator() != Operator.COLUMN);
    }

    /** Returns the limits of a tree on some program, which keep its nodes within about 100 MB. */
    public static TreeLimits limits(NonlinearProgram program, double absoluteGap, double relativeGap) {
        return new TreeLimits(absoluteGap, relativeGap, 1000 + 5_000_000 / (10 + program.box().length));
    }

    /** Returns whether a node without any bound had to be closed far out, so that the tree can prove nothing any more. */
    public boolean isEndless() {
        return endless;
    }

    @Override
    public void impose(SpatialDecision decision) {
        path.push(decision);
    }

    @Override
    public void retract(SpatialDecision decision) {
        path.pop();
    }

    @Override
    public Evaluation<SpatialDecision> evaluate(double cutoff, Budget budget) {
        return new Visit(-cutoff, budget).run();
    }

    @Override
    public boolean prefersDives() {
        return false;
    }

    private Tape newTape() {
        return new Tape(
                graph,
                IntStream.range(0, graph.size()).toArray(),
                IntStream.range(0, first.length).toArray(),
                program.integers());
    }

    private void load(List<Choice> choices) {
        List<LazyDisjunction> cuts = choices.stream().map(Choice::cut).toList();
        if (!cuts.equals(loaded)) {
            if (cuts.size() < loaded.size() || !cuts.subList(0, loaded.size()).equals(loaded)) {
                builder = new GraphBuilder(program.graph());
                stated.clear();
            }
            cuts.subList(stated.size(), cuts.size()).forEach(cut -> stated.add(cut.addTo(builder)));
            loaded = cuts;
            graph = builder.build();
            tape = newTape();
        }
    }

    /** The work on one node, in terms of the objective that is minimised. */
    private final class Visit {
        private final double ceiling;
        private final Budget budget;
        private final List<Choice> cuts;
        private final List<Condition> conditions = new ArrayList<>(program.rows());
        private Interval[] box;
        private Ranges ranges;
        private double[] values = {};
        private double bound = Double.NEGATIVE_INFINITY;

        Visit(double ceiling, Budget budget) {
            this.ceiling = ceiling;
            this.budget = budget;
            box = path.isEmpty() ? first : path.element().box();
            cuts = new ArrayList<>(path.isEmpty() ? List.of() : path.element().cuts());
            path.forEach(region -> conditions.addAll(region.conditions()));
            conditions.add(new Condition(program.objective(), new Interval(Double.NEGATIVE_INFINITY, ceiling)));
            load(cuts);
            ranges = new Ranges(graph, box, program.integers());
        }

        Evaluation<SpatialDecision> run() {
            for (int pass = 1; ; pass++) {
                if (!narrow() || isPointWithoutValue()) {
                    return Evaluation.closed(-ceiling);
                }
                LinearRelaxation lp = new LinearRelaxation(graph, ranges);
                if (!solve(lp)) {
                    return Evaluation.closed(-ceiling);
                }
                if (budget.isOutOfTime()) {
                    return Evaluation.closed(-bound);
                }
                if (pass >= MAX_PASSES) {
                    break;
                }
                List<LazyDisjunction> more =
                        cuts.size() < MAX_CUTS ? callback.separate(point(), loaded, budget) : List.of();
                boolean shrunk = shrink(lp, more.isEmpty());
                if (more.isEmpty() && !shrunk) {
                    break;
                }
                more.forEach(cut -> cuts.add(new Choice(cut, SpatialDecision.OPEN)));
                load(cuts);
                ranges = new Ranges(graph, box, program.integers());
            }
            tape.evaluate(point());
            double value = search();
            List<Branch<SpatialDecision>> branches = branches();
            if (branches.isEmpty() && bound == Double.NEGATIVE_INFINITY) {
                endless = true;
                callback.foundNoBound();
            }
            return new Evaluation<>(-bound, -value, branches);
        }

        private double[] point() {
            return Arrays.copyOf(values, box.length);
        }

        /** Returns the program's disjunctions, and then the cuts. */
        private List<Disjunction> disjunctions() {
            List<Disjunction> all = new ArrayList<>(program.disjunctions());
            for (int k = 0; k < cuts.size(); k++) {
                int chosen = cuts.get(k).alternative();
                all.add(
                        chosen == SpatialDecision.OPEN
                                ? stated.get(k)
                                : new Disjunction(
                                        List.of(stated.get(k).alternatives().get(chosen))));
            }
            return all;
        }

        private boolean narrow() {
            conditions.forEach(ranges::impose);
            List<Disjunction> all = disjunctions();
            int[] left = new int[all.size()];
            for (boolean again = true; again; ) {
                if (!ranges.propagate()) {
                    return false;
                }
                again = false;
                for (int d = 0; d < left.length; d++) {
                    List<Integer> possible = all.get(d).possible(ranges);
                    if (possible.isEmpty()) {
                        return false;
                    }
                    if (possible.size() != left[d]) {
                        left[d] = possible.size();
                        all.get(d).common(possible).forEach(ranges::impose);
                        again = true;
                    }
                }
            }
            if (Arrays.stream(inPowers).anyMatch(j -> !ranges.of(j).isFinite())) {
                List<Condition> known = new ArrayList<>(conditions);
                IntStream.range(0, left.length)
                        .filter(d -> left[d] == 1)
                        .forEach(d -> known.addAll(all.get(d).common(all.get(d).possible(ranges))));
                new Coercivity(graph, ranges).narrow(known);
                if (!ranges.propagate()) {
                    return false;
                }
            }
            box = ranges.box(box.length);
            return true;
        }

        /** Ranges are rounded outwards, so they do not see that a single point lies on a pole. */
        private boolean isPointWithoutValue() {
            if (Arrays.stream(box).anyMatch(range -> range.width() > 0)) {
                return false;
            }
            tape.evaluate(Arrays.stream(box).mapToDouble(Interval::lower).toArray());
            return Arrays.stream(program.roots()).anyMatch(n -> Double.isNaN(tape.value(n)));
        }

        /** Returns whether the node may still hold a solution below the ceiling. */
        private boolean solve(LinearRelaxation lp) {
            if (!curved.isEmpty()) {
                values = Arrays.stream(box).mapToDouble(Interval::middle).toArray();
                addPlanes(lp, true);
            }
            for (int round = 0; ; round++) {
                double before = bound;
                bound = Math.max(bound, lp.least(program.objective(), 1, budget));
                if (bound > ceiling || bound == Double.POSITIVE_INFINITY) {
                    return false;
                }
                values = lp.values();
                boolean pays = round == 0 || !(bound - before <= 0.05 * Math.min(ceiling - bound, 1 + Math.abs(bound)));
                if (!pays || round >= (path.isEmpty() ? 10 : 1) * MAX_ROUNDS) {
                    return true;
                }
                boolean tangents = lp.separate(values);
                if (!addPlanes(lp, false) && !tangents) {
                    return true;
                }
            }
        }

        /** A point on the edge of the box may be on that of a domain, where there is no tangent. */
        private boolean addPlanes(LinearRelaxation lp, boolean all) {
            if (curved.isEmpty()) {
                return false;
            }
            double[] point = point();
            Arrays.setAll(point, j -> point[j] + 1e-6 * (box[j].middle() - point[j]));
            tape.evaluate(point);
            boolean added = false;
            for (Map.Entry<Integer, Integer> entry : curved.entrySet()) {
                int n = entry.getKey();
                if (tape.isSmooth() && (all || entry.getValue() * (tape.value(n) - values[n]) > 1e-9 * tape.size(n))) {
                    added |= lp.addPlane(n, entry.getValue(), tape);
                }
            }
            return added;
        }

        /** Narrows the box by reduced costs, and by an LP for each end that no point so far has touched. */
        private boolean shrink(LinearRelaxation lp, boolean byLps) {
            Interval[] old = box;
            box = box.clone();
            Arrays.setAll(box, j -> lp.rangeWithin(j, ceiling - bound));
            int[] open = IntStream.range(0, box.length)
                    .filter(j -> ranges.isNeeded(j) && box[j].width() > 0)
                    .toArray();
            boolean[] touched = new boolean[2 * box.length];
            double[] seen = values;
            for (int k = 0;
                    k < 2 * open.length && byLps && open.length <= (path.isEmpty() ? 10 : 1) * FEW_COLUMNS;
                    k++) {
                for (int j : open) {
                    double margin = box[j].isFinite() ? SHRINKING / 2 * box[j].width() : 0;
                    touched[2 * j] |= seen[j] <= box[j].lower() + margin;
                    touched[2 * j + 1] |= seen[j] >= box[j].upper() - margin;
                }
                int j = open[k / 2];
                if (!touched[2 * j + k % 2] && !budget.isOutOfTime()) {
                    double least = lp.least(j, k % 2 == 0 ? 1 : -1, budget);
                    Interval side = new Interval(least, Double.POSITIVE_INFINITY);
                    box[j] = least == Double.POSITIVE_INFINITY
                            ? Interval.EMPTY
                            : box[j].intersect(k % 2 == 0 ? side : side.negate());
                    if (box[j].isEmpty()) {
                        return true;
                    }
                    seen = lp.values();
                }
            }
            return Arrays.stream(open).anyMatch(j -> box[j].width() < (1 - SHRINKING) * old[j].width());
        }

        private double miss(Condition condition) {
            return condition.miss(tape.value(condition.node()), tape.size(condition.node()));
        }

        /** Searches less often while that gains nothing. Points that nearly are solutions have a count of their own. */
        private double search() {
            boolean exact = program.rows().stream().allMatch(row -> miss(row) <= 1e3 * BROKEN)
                    && disjunctions().stream()
                            .allMatch(each ->
                                    Arrays.stream(each.misses(this::miss)).anyMatch(miss -> miss <= 1e3 * BROKEN))
                    && tape.value(program.objective()) < ceiling;
            if (exact ? untilExactSearch-- > 0 : untilSearch-- > 0) {
                return Double.POSITIVE_INFINITY;
            }
            double value = callback.improve(point(), ceiling, budget);
            boolean gained = value < ceiling;
            if (exact) {
                exactPause = gained ? 1 : Math.min(LONGEST_PAUSE / 4, 2 * exactPause);
                untilExactSearch = exactPause - 1;
            } else {
                pause = gained ? 2 : Math.min(LONGEST_PAUSE, 2 * pause);
                untilSearch = pause - 1;
            }
            return value;
        }

        private List<Branch<SpatialDecision>> branches() {
            if (bound == Double.NEGATIVE_INFINITY
                    && Arrays.stream(box).anyMatch(range -> Math.abs(range.clamp(0)) > SpatialBranching.FARTHEST)) {
                return List.of();
            }
            List<Disjunction> all = disjunctions();
            double[] weights = new double[graph.size()];
            int worst = -1;
            double worstMiss = BROKEN;
            for (int d = 0; d < all.size(); d++) {
                Disjunction each = all.get(d);
                List<Integer> possible = each.possible(ranges);
                double[] relaxed = each.misses(this::relaxedMiss);
                int nearest = possible.stream()
                        .min(Comparator.comparingDouble(k -> relaxed[k]))
                        .orElse(0);
                double miss =
                        bound == Double.NEGATIVE_INFINITY ? Math.max(2 * BROKEN, relaxed[nearest]) : relaxed[nearest];
                if (possible.size() > 1 && miss > worstMiss && !each.isImplied(ranges) && !isChosen(each)) {
                    worst = d;
                    worstMiss = miss;
                }
                each.alternatives().get(nearest).forEach(condition -> weigh(condition, weights));
            }
            if (worst >= 0) {
                return alternatives(worst, all.get(worst));
            }
            SpatialBranching rule = new SpatialBranching(program, graph, ranges, first, values);
            conditions.forEach(condition -> weigh(condition, weights));
            weigh(
                    new Condition(
                            program.objective(), new Interval(Double.NEGATIVE_INFINITY, values[program.objective()])),
                    weights);
            List<Choice> kept = keptCuts();
            List<Condition> parts = program.integers().stream()
                    .filter(j -> Math.abs(values[j] - Math.rint(values[j])) > BROKEN && ranges.isNeeded(j))
                    .boxed()
                    .max(Comparator.comparingDouble(j -> Math.abs(values[j] - Math.rint(values[j]))))
                    .map(j -> rule.wholeParts(j, values[j]))
                    .orElseGet(() -> rule.split(weights));
            return parts.stream()
                    .map(part -> Branch.of(new SpatialDecision(box, List.of(part), kept)))
                    .toList();
        }

        private boolean isChosen(Disjunction disjunction) {
            return disjunction.alternatives().stream().anyMatch(conditions::containsAll);
        }

        /** Takes the LP's value of a node that it holds. */
        private double relaxedMiss(Condition condition) {
            int n = condition.node();
            return ranges.isNeeded(n)
                    ? condition.miss(values[n], Math.min(scale(n), tape.size(n)))
                    : condition.miss(tape.value(n), Math.min(scale(n), tape.size(n)));
        }

        private double scale(int node) {
            return ranges.of(node).width() + BROKEN * tape.size(node);
        }

        private void weigh(Condition condition, double[] weights) {
            int n = condition.node();
            double distance = condition.range().distance(tape.value(n));
            if (!(distance <= 1e-12 * tape.size(n))) {
                weights[n] += Double.isFinite(distance) ? 1 / (distance + 0.01 * Math.min(tape.size(n), scale(n))) : 1;
            }
        }

        /** Drops the cuts that hold anyway, and the oldest open one if there is no room for another. */
        private List<Choice> keptCuts() {
            List<Choice> kept = new ArrayList<>();
            for (int k = 0; k < cuts.size(); k++) {
                Disjunction cut = stated.get(k);
                boolean idle = cuts.get(k).alternative() == SpatialDecision.OPEN
                        && cut.possible(ranges).size() > 1
                        && cut.isImplied(ranges);
                if (!idle) {
                    kept.add(cuts.get(k));
                }
            }
            if (kept.size() >= MAX_CUTS) {
                kept.subList(0, MAX_CUTS / 3).clear();
            }
            return List.copyOf(kept);
        }

        private List<Branch<SpatialDecision>> alternatives(int number, Disjunction disjunction) {
            double[] misses = disjunction.misses(this::relaxedMiss);
            int cut = number - program.disjunctions().size();
            List<Branch<SpatialDecision>> branches = new ArrayList<>();
            for (int k : disjunction.possible(ranges).stream()
                    .sorted(Comparator.comparingDouble(k -> misses[k]))
                    .toList()) {
                List<Choice> chosen = new ArrayList<>(cuts);
                if (cut >= 0) {
                    chosen.set(cut, new Choice(cuts.get(cut).cut(), k));
                }
                branches.add(Branch.of(new SpatialDecision(
                        box, cut >= 0 ? List.of() : disjunction.alternatives().get(k), chosen)));
            }
            return branches;
        }
    }
}
