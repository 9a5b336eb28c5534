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
import org.dcbilevel.telecom.Arc;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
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
 * @param ties the client's tie rule
 * @param status what is known
 * @param response the tariffs, with the client's response
 * @param reasons why the tariffs stand where they do, if there are any
 * @param guaranteedRevenue what they earn if every tie goes against the leader
 * @param message why there are no tariffs
 * @param seconds the wall time
 * @param search the search, if tariffs were searched for and not given
 */
public record Pricing(
        Network network,
        Ties ties,
        Status status,
        Optional<Response> response,
        Optional<Reasons> reasons,
        OptionalDouble guaranteedRevenue,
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
        Optional<Response> start =
                options.start().flatMap(tariffs -> Follower.of(network).respond(tariffs, options.ties()));
        return new Pricing(
                network,
                options.ties(),
                result.status(),
                result.response(),
                result.response()
                        .map(routed -> reasons(
                                network,
                                routed,
                                result.priceList().orElseThrow(),
                                options.ties(),
                                options.run(),
                                sensitivity -> result.estimate())),
                result.guaranteedRevenue(),
                result.message(),
                result.seconds(),
                Optional.of(new Search(options, result, history, start)));
    }

    /** Routes the client at given tariffs. */
    public static Pricing evaluated(Network network, List<Double> tariffs, Ties ties) {
        return evaluated(network, tariffs, ties, RunOptions.defaults(), sensitivity -> Optional.empty());
    }

    /** The same with the estimate for a stated cost error, if {@code stated} makes one. */
    public static Pricing evaluated(
            Network network,
            List<Double> tariffs,
            Ties ties,
            RunOptions run,
            Function<Sensitivity, Optional<Estimate>> stated) {
        Budget clock = Budget.unlimited();
        Follower follower = Follower.of(network);
        Optional<Response> response = follower.respond(tariffs, ties);
        Optional<Response> worst = ties == Ties.PESSIMISTIC ? response : follower.respond(tariffs, Ties.PESSIMISTIC);
        return new Pricing(
                network,
                ties,
                response.isPresent() ? Status.FEASIBLE : Status.INFEASIBLE,
                response,
                response.map(
                        routed -> reasons(network, routed, PriceList.ofTariffs(network, tariffs), ties, run, stated)),
                revenue(worst),
                response.isPresent() ? Optional.empty() : diagnose(network).message(),
                clock.elapsedSeconds(),
                Optional.empty());
    }

    private static Reasons reasons(
            Network network,
            Response response,
            PriceList list,
            Ties ties,
            RunOptions run,
            Function<Sensitivity, Optional<Estimate>> stated) {
        Sensitivity sensitivity = Sensitivity.of(network, response, ties).withRun(run);
        return new Reasons(network, response, new Risk(sensitivity, response, stated.apply(sensitivity)), list);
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

    /** Returns what other tariffs earn by the same measure as the {@link #objective}. */
    public double earnings(Response other) {
        return search.flatMap(found -> found.result()
                        .estimate()
                        .map(own -> Sensitivity.of(network, other, ties)
                                .withRun(found.options().run())
                                .estimate(own.error(), Math.max(2, own.scenarios()))
                                .mean()))
                .orElse(other.profit());
    }

    private static OptionalDouble revenue(Optional<Response> response) {
        return response.stream().mapToDouble(Response::profit).findAny();
    }

    /** Returns the revenue under the tie rule, or its mean if a cost error was stated. */
    public OptionalDouble objective() {
        return risk().flatMap(Risk::stated)
                .map(estimate -> OptionalDouble.of(estimate.mean()))
                .orElseGet(() -> revenue(response));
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
        return network.hasOwnCosts() ? "Profit" : "Revenue";
    }

    /** Returns the proved limit on the revenue. */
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
        Arc arc = network.arcs().get(index);
        return PricingWords.named(network.arcLabels(index)) + arc.from() + " -> " + arc.to();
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
