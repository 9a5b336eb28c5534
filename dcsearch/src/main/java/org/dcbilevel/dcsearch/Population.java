package org.dcbilevel.dcsearch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Tolerances;

/** The plan of a {@link PopulationSearch}. */
final class Population<P> implements Planner<P> {
    /** The part of the budget that goes to independent runs alone. */
    private static final double EXPLORING_SHARE = 0.6;
    /** The chance of an independent run after that, times the part of the budget that is left. */
    private static final double IMMIGRATION = 0.2;

    private static final int CAPACITY = 12;
    /** The search ends when this many independent runs have met the best value, or so many runs have not raised it. */
    private static final int AGREEING_RUNS = 30;

    private static final int STALL_RUNS = 1000;

    /** A search that ends early needs only so many to agree. They can agree on a second best, so it still goes on for a while. */
    private static final int FEW_AGREEING = 4;

    /** The runs without which it does not end early, unless they agree. */
    private static final int ENOUGH_RUNS = 500;

    /** The shares of the budget after which the search may end: with enough runs, and with a few that agree. */
    record EarlyEnd(double share, double agreedShare) {
        static final EarlyEnd NEVER = new EarlyEnd(1, 1);
    }

    private final EarlyEnd earlyEnd;
    private final double precision;
    private final Deque<P> starts;
    private final long length;
    private final AcceptanceRule acceptance;
    /** Best first, no two of one value. */
    private final List<CriticalPoint<P>> members = new ArrayList<>();

    private int agreeingRuns;
    /** The runs made when a few first agreed on the best value. */
    private int runsAtAgreement;

    private int runsWithoutGain;
    private int runs;
    private int independentRuns;
    private boolean foundIndependently;

    Population(List<P> starts, long length, AcceptanceRule acceptance, EarlyEnd earlyEnd, double precision) {
        this.precision = precision;
        this.earlyEnd = earlyEnd;
        this.starts = new ArrayDeque<>(starts);
        this.length = length;
        this.acceptance = acceptance;
    }

    @Override
    public Optional<Trajectory<P>> next(double ofBudget, RandomGenerator random) {
        double ofRuns = runs / (double) ENOUGH_RUNS;
        double share = earlyEnd.share;
        boolean agreed = share < 1 && agreeingRuns >= FEW_AGREEING;
        double fractionUsed =
                Math.max(ofBudget, agreed ? Math.max(ofRuns, ofAgreed(ofBudget)) : Math.min(ofBudget / share, ofRuns));
        boolean settled = share < 1 ? fractionUsed >= 1 : agreeingRuns >= AGREEING_RUNS;
        if (settled || runsWithoutGain >= STALL_RUNS) {
            return Optional.empty();
        }
        if (!starts.isEmpty()
                || members.size() < 2
                || fractionUsed < EXPLORING_SHARE
                || random.nextDouble() < IMMIGRATION * (1 - fractionUsed)) {
            return Optional.of(new Trajectory<>(Optional.ofNullable(starts.poll()), List.of(), length, acceptance));
        }
        double left = (1 - fractionUsed) / (1 - EXPLORING_SHARE);
        CriticalPoint<P> parent = members.get((int) (random.nextDouble() * left * (members.size() - 1)));
        List<P> donors = members.stream()
                .filter(member -> !member.equals(parent))
                .map(CriticalPoint::point)
                .toList();
        return Optional.of(new Trajectory<>(Optional.of(parent.point()), donors, length, acceptance));
    }

    /** However late the runs agree, the mixtures still get their turn. */
    private double ofAgreed(double ofBudget) {
        return Math.min(ofBudget / earlyEnd.agreedShare, EXPLORING_SHARE * runs / runsAtAgreement);
    }

    @Override
    public void record(Trajectory<P> trajectory, Optional<CriticalPoint<P>> found) {
        runsWithoutGain++;
        runs++;
        independentRuns += trajectory.start().isEmpty() ? 1 : 0;
        if (found.isEmpty()) {
            return;
        }
        double value = found.get().value();
        if (members.isEmpty() || isAbove(value, members.get(0).value())) {
            agreeingRuns = 0;
            foundIndependently = trajectory.start().isEmpty();
            runsWithoutGain = 0;
        } else if (trajectory.start().isEmpty() && !isAbove(members.get(0).value(), value)) {
            agreeingRuns++;
            runsAtAgreement = agreeingRuns == FEW_AGREEING ? runs : runsAtAgreement;
        }
        if (trajectory.start().isPresent()) {
            // A child competes with its parent alone, so that one family cannot crowd the others out.
            P parent = trajectory.start().get();
            if (members.stream().anyMatch(member -> member.point().equals(parent) && member.value() >= value)) {
                return;
            }
            members.removeIf(member -> member.point().equals(parent));
        }
        int rank = 0;
        while (rank < members.size() && isAbove(members.get(rank).value(), value)) {
            rank++;
        }
        if (rank == members.size() || isAbove(value, members.get(rank).value())) {
            // A new member always gets a place, if only the last: it may have a part worth borrowing.
            if (members.size() == CAPACITY) {
                members.remove(CAPACITY - 1);
            }
            members.add(Math.min(rank, members.size()), found.get());
        } else if (Tolerances.improves(value, members.get(rank).value())) {
            members.set(rank, found.get());
        }
    }

    private boolean isAbove(double value, double other) {
        return value - other > precision * Math.abs(other);
    }

    @Override
    public Optional<CriticalPoint<P>> best() {
        return members.stream().findFirst();
    }

    Optional<PopulationSearch.Agreement> agreement() {
        return best().map(best -> new PopulationSearch.Agreement(
                best.value(), agreeingRuns + (foundIndependently ? 1 : 0), independentRuns));
    }
}
