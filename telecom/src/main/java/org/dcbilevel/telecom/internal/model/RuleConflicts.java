package org.dcbilevel.telecom.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Finds out which rules contradict each other. A <i>conflict</i> is a set of rules that no prices within their ranges keep,
 * and of which none can be left out. Single rules are tried first and then pairs, so a conflict is a smallest one unless
 * all have three rules or more. Those come from QuickXplain (U. Junker, AAAI 2004).
 */
final class RuleConflicts {
    /** The nodes in which a point on the step must be found. */
    private static final int MOST_NODES = 20_000;

    /** The same for each of the many parts that are tried. A part that they do not settle counts as allowed. */
    private static final int NODES_PER_PART = 500;

    private static final int MOST_PAIRS = 2_000;
    private static final int MOST_CONFLICTS = 10;

    private final PriceSpace space;
    private final List<LinearRule> rules;
    private final Optional<Lattice> lattice;
    private final Budget budget;

    /** Takes ranges, and the step if it is to count. */
    RuleConflicts(PriceSpace space, List<LinearRule> rules, Optional<Lattice> lattice, Budget budget) {
        this.space = space;
        this.rules = rules;
        this.lattice = lattice;
        this.budget = budget;
    }

    /** Seeks the counts of steps that keep all rules. */
    MixedIntegerSolver.Result countSteps() {
        return countSteps(rules, IntStream.range(0, space.size()).toArray(), -1, MOST_NODES);
    }

    /**
     * Returns conflicts that share no rule, or none if the rules are not proved to have one. Of rules that say the same,
     * as those of a link's two directions may, the first stands for all.
     */
    List<List<Integer>> find() {
        Set<List<Object>> seen = new HashSet<>();
        List<Integer> left = new ArrayList<>(IntStream.range(0, rules.size())
                .filter(r -> seen.add(content(rules.get(r))))
                .boxed()
                .toList());
        List<List<Integer>> conflicts = new ArrayList<>();
        left.stream().map(List::of).filter(this::clash).forEach(conflicts::add);
        conflicts.forEach(left::removeAll);
        while (conflicts.size() < MOST_CONFLICTS && clash(left, MOST_NODES)) {
            List<Integer> conflict = pair(left).orElseGet(() -> narrow(List.of(), false, List.copyOf(left)));
            conflicts.add(conflict);
            left.removeAll(conflict);
        }
        return conflicts;
    }

    private static List<Object> content(LinearRule rule) {
        return List.of(Arrays.toString(rule.tariffs()), Arrays.toString(rule.weights()), rule.lower(), rule.upper());
    }

    /** Two rules that are each allowed can clash only if they share a decision. */
    private Optional<List<Integer>> pair(List<Integer> among) {
        Map<Integer, List<Integer>> byDecision = new HashMap<>();
        Set<List<Integer>> pairs = new LinkedHashSet<>();
        for (int r : among) {
            for (int decision : rules.get(r).tariffs()) {
                List<Integer> earlier = byDecision.computeIfAbsent(decision, any -> new ArrayList<>());
                earlier.stream()
                        .takeWhile(other -> pairs.size() < MOST_PAIRS)
                        .forEach(other -> pairs.add(List.of(other, r)));
                earlier.add(r);
            }
        }
        return pairs.stream().filter(this::clash).findFirst();
    }

    /** Returns a part of the candidates that clashes with the kept rules, given that all of them do. */
    private List<Integer> narrow(List<Integer> kept, boolean grown, List<Integer> candidates) {
        if (grown && clash(kept)) {
            return List.of();
        }
        if (candidates.size() == 1) {
            return candidates;
        }
        List<Integer> front = candidates.subList(0, candidates.size() / 2);
        List<Integer> back = narrow(join(kept, front), true, candidates.subList(front.size(), candidates.size()));
        return join(narrow(join(kept, back), !back.isEmpty(), front), back);
    }

    private static List<Integer> join(List<Integer> one, List<Integer> other) {
        return Stream.concat(one.stream(), other.stream()).toList();
    }

    private boolean clash(List<Integer> some) {
        return clash(some, NODES_PER_PART);
    }

    /** Returns whether it is proved that no prices keep some rules. */
    private boolean clash(List<Integer> some, int nodes) {
        if (some.isEmpty() || budget.isOutOfTime()) {
            return false;
        }
        List<LinearRule> own = some.stream().map(rules::get).toList();
        int[] decisions = own.stream()
                .flatMapToInt(rule -> Arrays.stream(rule.tariffs()))
                .distinct()
                .sorted()
                .toArray();
        if (decisions.length == 0) {
            return own.stream().anyMatch(rule -> rule.excess(0) != 0);
        }
        if (lattice.isPresent()) {
            return countSteps(own, decisions, 0, nodes).status() == Status.INFEASIBLE;
        }
        LinearProgram.Builder program = LinearProgram.builder();
        Arrays.stream(decisions).forEach(i -> program.addColumn(space.lower()[i], space.upper()[i], 0));
        own.forEach(rule -> program.addRow(rule.lower(), rule.upper(), columns(rule, decisions), rule.weights()));
        return SimplexSolver.solve(program.build(), budget).status() == Status.INFEASIBLE;
    }

    private MixedIntegerSolver.Result countSteps(List<LinearRule> own, int[] decisions, double gain, int nodes) {
        Lattice step = lattice.orElseThrow();
        LinearProgram.Builder program = LinearProgram.builder().sense(Sense.MAXIMIZE);
        for (int i : decisions) {
            program.addColumn(
                    Math.rint(step.count(i, space.lower()[i])), Math.rint(step.count(i, space.upper()[i])), gain);
        }
        for (LinearRule rule : own) {
            double origin = rule.sum(step.origins());
            double noise = rule.noise(step.sizes());
            double[] weights = new double[rule.tariffs().length];
            Arrays.setAll(weights, k -> rule.weights()[k] * step.sizes()[rule.tariffs()[k]]);
            program.addRow(
                    rule.lower() - origin - noise, rule.upper() - origin + noise, columns(rule, decisions), weights);
        }
        return MixedIntegerSolver.solve(
                program.build(),
                QuadraticForm.ZERO,
                IntStream.range(0, decisions.length).boxed().toList(),
                new TreeLimits(Double.MAX_VALUE, 0, nodes),
                budget.timeOnly().withWork(nodes));
    }

    private static int[] columns(LinearRule rule, int[] decisions) {
        return Arrays.stream(rule.tariffs())
                .map(i -> Arrays.binarySearch(decisions, i))
                .toArray();
    }
}
