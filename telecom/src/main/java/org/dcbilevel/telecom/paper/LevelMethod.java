package org.dcbilevel.telecom.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.dcsearch.PenaltyLevelSearch;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Ties;

/** Runs Orlov's method, the {@link PenaltyLevelSearch}, on a tariff network. */
public final class LevelMethod {
    private LevelMethod() {}

    /** Searches from a point of D. Each local search, and each linearised problem left unsolved, is one unit of work. */
    public static LevelResult search(PenaltyProblem problem, PenaltyPoint start, LevelOptions options, Budget budget) {
        problem.checkOwn(start);
        return new TariffLevelProblem(problem, options, budget, point -> {}).search(start);
    }

    /**
     * Searches from the follower's response to some tariffs, by default the lowest. As h may be positive, each current
     * point's tariffs are routed afresh, and those with the best optimistic revenue are returned. Tariffs and revenues
     * are in the network's units.
     */
    public static Outcome<List<Double>> search(
            Network network, Optional<List<Double>> start, LevelOptions options, Run run) {
        PenaltyProblem problem = options.normalised() ? PenaltyProblem.normalised(network) : PenaltyProblem.of(network);
        double[] first = start.map(tariffs -> tariffs.stream()
                        .mapToDouble(x -> x / problem.costUnit())
                        .toArray())
                .orElseGet(problem::minTariffs);
        BestTariffs best = new BestTariffs(Follower.of(network), problem.costUnit(), run);
        LevelResult result =
                new TariffLevelProblem(problem, options, run.budget(), best).search(problem.responseTo(first));
        return new Outcome<>(best.found, result.stop(), result.localSearches());
    }

    /** Keeps the tariffs that earn most when the follower answers them. */
    private static final class BestTariffs implements Consumer<PenaltyPoint> {
        private final Follower follower;
        private final double costUnit;
        private final Run run;
        private Optional<CriticalPoint<List<Double>>> found = Optional.empty();

        BestTariffs(Follower follower, double costUnit, Run run) {
            this.follower = follower;
            this.costUnit = costUnit;
            this.run = run;
        }

        @Override
        public void accept(PenaltyPoint point) {
            List<Double> tariffs =
                    Arrays.stream(point.x()).mapToObj(x -> x * costUnit).toList();
            double revenue =
                    follower.respond(tariffs, Ties.OPTIMISTIC).orElseThrow().revenue();
            if (found.isEmpty() || revenue >= found.get().value()) {
                found = Optional.of(new CriticalPoint<>(tariffs, revenue));
                run.reportValue(revenue);
            }
        }
    }
}
