package org.dcbilevel.cli.pricing;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Objective;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SafeTariffs;
import org.dcbilevel.telecom.Sensitivity;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.Ties;

/**
 * What {@code solve} or {@code evaluate} has to say about a network.
 *
 * @param network the network
 * @param options what was asked
 * @param status what is known
 * @param reasons the tariffs with the client's response, and why they stand where they do, if there are any
 * @param guaranteed the response if every tie goes against the leader
 * @param message why there are no tariffs, or what given ones break
 * @param seconds the wall time
 * @param start the response to today's tariffs, or to those that the search began from
 * @param safe the tariffs to publish
 * @param search the search, if tariffs were searched for and not given
 */
public record Pricing(
        Network network,
        SolveOptions options,
        Status status,
        Optional<Reasons> reasons,
        Optional<Response> guaranteed,
        Optional<String> message,
        double seconds,
        Optional<Response> start,
        Optional<SafeList> safe,
        Optional<Search> search) {
    /** The most violations that a message names. */
    private static final int MOST_NAMED = 20;

    /**
     * A finished search.
     *
     * @param result what was found
     * @param history the improvements, in order
     */
    public record Search(TariffResult result, List<Progress> history) {}

    /** Describes the result of a search. */
    public static Pricing solved(Network network, SolveOptions options, TariffResult result, List<Progress> history) {
        Pricing bare = bare(network, options);
        Pricing solved = new Pricing(
                network,
                options,
                result.status(),
                result.response()
                        .map(routed -> bare.explain(
                                routed, result.priceList().orElseThrow(), sensitivity -> result.estimate())),
                result.guaranteed(),
                result.message(),
                result.seconds(),
                bare.start,
                Optional.empty(),
                Optional.of(new Search(result, history)));
        return result.safe().map(solved::withSafe).orElse(solved);
    }

    /** Routes the client at given tariffs. */
    public static Pricing evaluated(Network network, List<Double> tariffs, Ties ties) {
        return evaluated(network, tariffs, SolveOptions.defaults().withTies(ties), sensitivity -> Optional.empty());
    }

    /** The same under the objective, tie rule, step, start and seed of some options, with the estimate that {@code stated} may make. */
    public static Pricing evaluated(
            Network network,
            List<Double> tariffs,
            SolveOptions options,
            Function<Sensitivity, Optional<Estimate>> stated) {
        Budget clock = Budget.unlimited();
        Pricing bare = bare(network, options);
        Optional<Response> response = bare.respond(tariffs);
        PriceList list = bare.listOf(tariffs);
        List<String> violations = list.violations();
        return new Pricing(
                network,
                options,
                response.isPresent() && violations.isEmpty() ? Status.FEASIBLE : Status.INFEASIBLE,
                response.map(routed -> bare.explain(routed, list, stated)),
                response.flatMap(bare::pessimistic),
                response.isEmpty()
                        ? diagnose(network).message()
                        : Optional.of(some(violations)).filter(text -> !text.isEmpty()),
                clock.elapsedSeconds(),
                bare.start,
                Optional.empty(),
                Optional.empty());
    }

    private static String some(List<String> violations) {
        return violations.stream().limit(MOST_NAMED).collect(Collectors.joining("; "))
                + (violations.size() > MOST_NAMED
                        ? "; and " + (violations.size() - MOST_NAMED) + " more, which --json lists"
                        : "");
    }

    /** Returns what is known before there are tariffs. */
    private static Pricing bare(Network network, SolveOptions options) {
        return new Pricing(
                network,
                options,
                Status.UNKNOWN,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                0,
                options.start().flatMap(tariffs -> follower(network, options).respond(tariffs, options.ties())),
                Optional.empty(),
                Optional.empty());
    }

    /** Returns this result with other safe tariffs. */
    Pricing withSafe(SafeTariffs found) {
        SafeList list = new SafeList(found, explain(found.response(), found.list(), sensitivity -> Optional.empty()));
        return new Pricing(
                network, options, status, reasons, guaranteed, message, seconds, start, Optional.of(list), search);
    }

    /** Returns this result with allowed tariffs that were found elsewhere, and their mean if an error was stated. The bound still holds. */
    Pricing withTariffs(PriceList list, Response routed, Optional<Estimate> estimate) {
        double value = aim().of(routed);
        boolean proved = status == Status.OPTIMAL
                || bound().stream()
                        .anyMatch(bound -> Math.abs(bound - value) <= Tolerances.OPTIMALITY_GAP * Math.abs(value));
        return new Pricing(
                network,
                options,
                proved ? Status.OPTIMAL : status,
                Optional.of(explain(routed, list, sensitivity -> estimate)),
                pessimistic(routed),
                message,
                seconds,
                start,
                safe,
                search);
    }

    /** Returns the result whose tariffs a person should see first: the safe ones if there are any. */
    public Pricing leading() {
        return safe.map(list -> new Pricing(
                        network,
                        options,
                        Status.FEASIBLE,
                        Optional.of(list.reasons()),
                        Optional.empty(),
                        message,
                        seconds,
                        start,
                        Optional.empty(),
                        search))
                .orElse(this);
    }

    private Reasons explain(Response routed, PriceList list, Function<Sensitivity, Optional<Estimate>> stated) {
        Sensitivity sensitivity = sensitivityOf(routed);
        return new Reasons(
                network,
                routed,
                list,
                new Risk(sensitivity, aim(), routed, stated.apply(sensitivity)),
                new Traffic(network, follower(network, options), ties(), routed, start));
    }

    private Optional<Response> pessimistic(Response routed) {
        return ties() == Ties.PESSIMISTIC || !network.tiesMatter()
                ? Optional.of(routed)
                : follower(network, options).respond(routed.tariffs(), Ties.PESSIMISTIC);
    }

    private static Follower follower(Network network, SolveOptions options) {
        return Follower.of(network)
                .withObjective(options.objective())
                .withThreads(options.run().threads());
    }

    /** The solver stops at the same obstacle before it searches, and names the demand. */
    private static TariffResult diagnose(Network network) {
        return TariffSolver.solve(
                network, SolveOptions.defaults().withRun(RunOptions.defaults().withWorkLimit(1)));
    }

    /** Returns the result that names the demands and arcs at fault, if there are no tariffs. */
    public Optional<TariffResult> fault() {
        return message.filter(any -> reasons.isEmpty())
                .map(any -> search.map(Search::result).orElseGet(() -> diagnose(network)));
    }

    /** Returns what the leader wants. */
    public Objective aim() {
        return options.objective();
    }

    /** Returns the client's tie rule. */
    public Ties ties() {
        return options.ties();
    }

    /** Returns the tariffs, with the client's response. */
    public Optional<Response> response() {
        return reasons.map(Reasons::response);
    }

    /** Returns the client's response to other tariffs, under the same tie rule. */
    Optional<Response> respond(List<Double> tariffs) {
        return follower(network, options).respond(tariffs, ties());
    }

    /** Returns other tariffs with their prices, held against the same rules and step. */
    PriceList listOf(List<Double> tariffs) {
        return PriceList.ofTariffs(network, tariffs).withStep(options.step());
    }

    /** Returns what other tariffs reach by the same measure as the {@link #objective}, in the same scenarios. */
    public double valueOf(Response other) {
        return risk().flatMap(Risk::stated)
                .map(own -> sensitivityOf(other)
                        .estimate(own.error(), Math.max(2, own.scenarios()))
                        .mean())
                .orElse(aim().of(other));
    }

    /** Returns the source of estimates for other tariffs. */
    public Sensitivity sensitivityOf(Response other) {
        return Sensitivity.of(network, other, ties()).withObjective(aim()).withRun(options.run());
    }

    /** Returns the objective under the tie rule, or its mean if a cost error was stated. */
    public OptionalDouble objective() {
        return risk()
                .flatMap(Risk::stated)
                .map(Estimate::mean)
                .or(() -> response().map(aim()::of))
                .stream()
                .mapToDouble(Double::doubleValue)
                .findAny();
    }

    /** Returns whether the objective is a mean over scenarios that differ. */
    public boolean isMean() {
        return risk().filter(Risk::isMean).isPresent();
    }

    /** Returns whether the total cost is minimised. */
    public boolean minimises() {
        return aim() == Objective.TOTAL_COST;
    }

    /** Returns the traffic of all arcs before and after, under congestion, elastic demand or the total cost. */
    public Optional<Traffic> traffic() {
        return reasons.map(Reasons::traffic).filter(any -> Traffic.matters(network, aim()));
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

    /** Returns the safe tariffs with their prices. */
    public Optional<PriceList> safePrices() {
        return safe.map(list -> list.found().list());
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

    /** Returns the name of an arc for people, as in "Paris -> Lyon". */
    public String arcName(int index) {
        return PricingWords.arcName(network, index);
    }

    /** Returns the indices of the arcs on which all demands together exceed the capacity that each has alone. */
    public List<Integer> overloadedArcs() {
        return reasons.map(Reasons::overloadedArcs).orElse(List.of());
    }
}
