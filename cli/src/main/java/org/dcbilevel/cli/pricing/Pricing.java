package org.dcbilevel.cli.pricing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Sensitivity;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffRange;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.Ties;

/**
 * What {@code solve} or {@code evaluate} has to say about a network.
 *
 * @param network the network
 * @param aim what the leader wants
 * @param ties the client's tie rule
 * @param status what is known
 * @param response the tariffs, with the client's response
 * @param reasons why the tariffs stand where they do, if there are any
 * @param guaranteed the response if every tie goes against the leader
 * @param message why there are no tariffs
 * @param seconds the wall time
 * @param search the search, if tariffs were searched for and not given
 */
public record Pricing(
        Network network,
        Objective aim,
        Ties ties,
        Status status,
        Optional<Response> response,
        Optional<Reasons> reasons,
        Optional<Response> guaranteed,
        Optional<String> message,
        double seconds,
        Optional<Search> search) {
    /**
     * A finished search.
     *
     * @param options what was asked
     * @param result what was found
     * @param history the improvements, in order
     * @param start the response to the tariffs that it began from
     */
    public record Search(SolveOptions options, TariffResult result, List<Progress> history, Optional<Response> start) {}

    /** Describes the result of a search. */
    public static Pricing solved(Network network, SolveOptions options, TariffResult result, List<Progress> history) {
        Follower follower = follower(network, options);
        Optional<Response> start = options.start().flatMap(tariffs -> follower.respond(tariffs, options.ties()));
        return new Pricing(
                network,
                options.objective(),
                options.ties(),
                result.status(),
                result.response(),
                result.response()
                        .map(routed -> new Reasons(
                                network,
                                routed,
                                result.priceList().orElseThrow(),
                                risk(network, routed, options, sensitivity -> result.estimate()),
                                new Traffic(network, follower, options.ties(), routed, start))),
                result.guaranteed(),
                result.message(),
                result.seconds(),
                Optional.of(new Search(options, result, history, start)));
    }

    /** Routes the client at given tariffs. */
    public static Pricing evaluated(Network network, List<Double> tariffs, Ties ties) {
        return evaluated(network, tariffs, SolveOptions.defaults().withTies(ties), sensitivity -> Optional.empty());
    }

    /** The same under the objective, tie rule and seed of some options, with the estimate that {@code stated} may make. */
    public static Pricing evaluated(
            Network network,
            List<Double> tariffs,
            SolveOptions options,
            Function<Sensitivity, Optional<Estimate>> stated) {
        Budget clock = Budget.unlimited();
        Ties ties = options.ties();
        Follower follower = follower(network, options);
        Optional<Response> response = follower.respond(tariffs, ties);
        return new Pricing(
                network,
                options.objective(),
                ties,
                response.isPresent() ? Status.FEASIBLE : Status.INFEASIBLE,
                response,
                response.map(routed -> new Reasons(
                        network,
                        routed,
                        PriceList.ofTariffs(network, tariffs),
                        risk(network, routed, options, stated),
                        new Traffic(network, follower, ties, routed, Optional.empty()))),
                ties == Ties.PESSIMISTIC || !network.tiesMatter()
                        ? response
                        : follower.respond(tariffs, Ties.PESSIMISTIC),
                response.isPresent() ? Optional.empty() : diagnose(network).message(),
                clock.elapsedSeconds(),
                Optional.empty());
    }

    private static Follower follower(Network network, SolveOptions options) {
        return Follower.of(network)
                .withObjective(options.objective())
                .withThreads(options.run().threads());
    }

    private static Risk risk(
            Network network,
            Response response,
            SolveOptions options,
            Function<Sensitivity, Optional<Estimate>> stated) {
        Sensitivity sensitivity = Sensitivity.of(network, response, options.ties())
                .withObjective(options.objective())
                .withRun(options.run());
        return new Risk(sensitivity, options.objective(), response, stated.apply(sensitivity));
    }

    /** The solver stops at the same obstacle before it searches, and names the demand. */
    private static TariffResult diagnose(Network network) {
        return TariffSolver.solve(
                network, SolveOptions.defaults().withRun(RunOptions.defaults().withWorkLimit(1)));
    }

    /** Returns the result that names the demands and arcs at fault, if there are no tariffs. */
    public Optional<TariffResult> fault() {
        return message.map(any -> search.map(Search::result).orElseGet(() -> diagnose(network)));
    }

    /** Returns the client's response to other tariffs, under the same tie rule. */
    Optional<Response> respond(List<Double> tariffs) {
        return follower(network, search.orElseThrow().options()).respond(tariffs, ties);
    }

    /** Returns what other tariffs reach by the same measure as the {@link #objective}. */
    public double valueOf(Response other) {
        return search.flatMap(found -> found.result()
                        .estimate()
                        .map(own -> sensitivityOf(other)
                                .withRun(found.options().run())
                                .estimate(own.error(), Math.max(2, own.scenarios()))
                                .mean()))
                .orElse(aim.of(other));
    }

    /** Returns the source of estimates for other tariffs. */
    public Sensitivity sensitivityOf(Response other) {
        return Sensitivity.of(network, other, ties).withObjective(aim);
    }

    /** Returns the objective under the tie rule, or its mean if a cost error was stated. */
    public OptionalDouble objective() {
        return risk().flatMap(Risk::stated).map(Estimate::mean).or(() -> response.map(aim::of)).stream()
                .mapToDouble(Double::doubleValue)
                .findAny();
    }

    /** Returns whether the total cost is minimised. */
    public boolean minimises() {
        return aim == Objective.TOTAL_COST;
    }

    /** Returns the traffic of all arcs before and after, under congestion, elastic demand or the total cost. */
    public Optional<Traffic> traffic() {
        return reasons.map(Reasons::traffic).filter(any -> Traffic.matters(network, aim));
    }

    /** Returns whether each demand's flows are few enough to show. */
    public boolean listsFlows() {
        return Reasons.listsFlows(network);
    }

    /** Returns what the tariffs earn if the costs are off. */
    public Optional<Risk> risk() {
        return reasons.map(Reasons::risk);
    }

    /** Returns the prices behind the tariffs, and where the rules stand. */
    public Optional<PriceListOutput> priceList() {
        return reasons.map(Reasons::priceList);
    }

    /** Returns the word for the objective: with own costs it is the profit. */
    public String objectiveName() {
        return minimises() ? "Total cost" : network.hasOwnCosts() ? "Profit" : "Revenue";
    }

    /** Returns the proved limit on the objective. */
    public OptionalDouble bound() {
        return search.map(found -> found.result().bound()).orElse(OptionalDouble.empty());
    }

    /** Returns why the run ended. */
    public StopReason stop() {
        return search.map(found -> found.result().stop()).orElse(StopReason.FINISHED);
    }

    /** Returns the response to the tariffs that the search began from. */
    public Optional<Response> start() {
        return search.flatMap(Search::start);
    }

    /** Returns the name of an arc for people, as in "Paris -> Lyon". */
    public String arcName(int index) {
        return PricingWords.arcName(network, index);
    }

    /** Returns the indices of the arcs whose given tariff lies outside their limits. */
    public List<Integer> arcsOutsideLimits() {
        List<Double> tariffs = response.map(Response::tariffs).orElse(List.of());
        List<Integer> outside = new ArrayList<>();
        for (int i = 0; i < tariffs.size(); i++) {
            int arc = network.leaderArcs().get(i);
            TariffRange range = network.arcs().get(arc).tariff().orElseThrow();
            if (tariffs.get(i) < range.min() || tariffs.get(i) > range.max()) {
                outside.add(arc);
            }
        }
        return outside;
    }

    /** Returns the indices of the arcs on which all demands together exceed the capacity that each has alone. */
    public List<Integer> overloadedArcs() {
        return reasons.map(Reasons::overloadedArcs).orElse(List.of());
    }
}
