package org.dcbilevel.telecom.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Workers;
import org.dcbilevel.telecom.internal.follower.FollowerSolver;
import org.dcbilevel.telecom.internal.follower.Router;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.RevenueBound;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * A bound for a network that is too large for one tree, by decomposition. Demands that compete for the same tariffs form
 * groups, and each group may set the tariffs as it likes, without rules or a step. So the groups' bounds add up, with the
 * first bound for every demand that has too many paths. It is valid after each instalment, and it never closes the gap
 * between groups. Demands must not share capacities.
 */
public final class GroupBound {
    /** The most tariffs that a demand in a group may use. Past that its paths are too many to list. */
    private static final int MOST_TARIFFS = 70;

    private static final int GROUP_SIZE = 50;

    /** The most demands in all groups, which bounds the memory. */
    private static final int MOST_DEMANDS = 2_000;

    /** The gap at which a group's tree ends, and the nodes that it gets in a turn. */
    private static final double GAP = 0.005;

    private static final int TURN = 20;

    /** What the difference of the first bound and the groups' gains may be off by, relative to the first. */
    private static final double ROUNDING = 1e-13;

    private final Instance instance;
    private final PriceSpace space;
    private final List<UsableArcs> candidates = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>();
    private final Deque<Group> open = new ArrayDeque<>();
    private int examined;
    private double first = Double.POSITIVE_INFINITY;

    /** A group's tree, with the bound that it began from. */
    private record Group(PartProof proof, double first) {}

    /** Takes a bounded space that cuts off no revenue. */
    public GroupBound(Instance instance, PriceSpace space) {
        this.instance = instance;
        this.space = new PriceSpace(space.lower(), space.upper());
    }

    /** Returns the proved limit on the revenue, in the network's units, or infinity. */
    public double bound() {
        return (first * (1 + ROUNDING)
                        - groups.stream()
                                .mapToDouble(group -> group.first - group.proof.bound())
                                .sum())
                * instance.revenueUnit();
    }

    /** Works until nothing is left to gain or the budget is spent. Good tariffs let the trees prune. */
    public void advance(double[] tariffs, Run run) {
        Budget budget = run.budget();
        int threads = run.options().threads();
        examine(budget);
        if (!candidates.isEmpty() && Double.isInfinite(first) && !budget.isExhausted()) {
            FollowerSolver follower = FollowerSolver.of(instance, threads);
            first = RevenueBound.between(
                    instance, follower.alone(new double[space.size()]), follower.alone(space.upper()), space.upper());
        }
        // A root gains most, so every group gets its root before any branches. Each thread takes a group of its own.
        while (!budget.isExhausted() && !(candidates.isEmpty() && open.isEmpty())) {
            int nodes = candidates.isEmpty() ? TURN : 1;
            List<Group> turn = new ArrayList<>();
            while (turn.size() < Math.min(threads, budget.remainingWork())
                    && !(nodes == 1 ? candidates : open).isEmpty()) {
                turn.add(nodes == 1 ? newGroup(tariffs, run) : open.remove());
            }
            long each = Math.min(nodes, budget.remainingWork() / turn.size());
            List<Budget> parts =
                    turn.stream().map(group -> budget.withWork(each)).toList();
            long memory = Prover.memory(MOST_DEMANDS / GROUP_SIZE);
            Workers.run(
                    turn.size(),
                    i -> turn.get(i).proof.explore(run.withThreads(1).silentPhase(parts.get(i)), GAP, memory));
            turn.stream().filter(group -> !group.proof.isOver()).forEach(open::add);
            run.reportBound(bound());
        }
    }

    /** Finds the demands that fit into groups, in at most half of the time. */
    private void examine(Budget budget) {
        Budget half = budget.hasWorkLimit() ? budget : budget.share(0.5);
        TariffCaps caps = new TariffCaps(instance, space);
        for (; examined < instance.demands() && candidates.size() < MOST_DEMANDS && !half.isOutOfTime(); examined++) {
            UsableArcs usable = UsableArcs.of(instance, space, caps, examined);
            long count = tariffs(usable).count();
            if (count > 0 && count <= MOST_TARIFFS && !usable.maySplit(instance)) {
                candidates.add(usable);
            }
        }
    }

    private IntStream tariffs(UsableArcs usable) {
        return Arrays.stream(usable.arcs()).map(instance::tariffOfArc).filter(tariff -> tariff != Instance.NONE);
    }

    /** Grows a group from the first candidate, each time by the one whose tariffs the group uses most. */
    private Group newGroup(double[] tariffs, Run run) {
        List<int[]> used = candidates.stream()
                .map(usable -> tariffs(usable).toArray())
                .collect(Collectors.toCollection(ArrayList::new));
        List<UsableArcs> members = new ArrayList<>();
        int[] users = new int[space.size()];
        while (members.size() < GROUP_SIZE && !candidates.isEmpty()) {
            double[] overlap = used.stream()
                    .mapToDouble(own -> Arrays.stream(own)
                            .map(tariff -> users[tariff])
                            .average()
                            .orElseThrow())
                    .toArray();
            int next = IntStream.range(0, overlap.length)
                    .reduce((one, other) -> overlap[other] > overlap[one] ? other : one)
                    .orElseThrow();
            members.add(candidates.remove(next));
            Arrays.stream(used.remove(next)).forEach(tariff -> users[tariff]++);
        }
        IndependentPart part = new IndependentPart(
                members,
                IntStream.range(0, users.length)
                        .filter(tariff -> users[tariff] > 0)
                        .toArray());
        PartProof proof = new PartProof(instance, space, TieRule.OPTIMISTIC, part, new Router(instance), run);
        proof.prepare(instance.deadline());
        Group group = new Group(proof, proof.bound());
        proof.offer(tariffs, instance.deadline());
        groups.add(group);
        return group;
    }
}
