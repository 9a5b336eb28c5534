package org.dcbilevel.cli.pricing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.cli.pricing.SharedTariffs.Choice;
import org.dcbilevel.cli.pricing.SharedTariffs.Offer;
import org.dcbilevel.cli.pricing.SharedTariffs.Trial;
import org.dcbilevel.core.Status;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.SafeTariffs;
import org.dcbilevel.telecom.io.Scenario;

/** Solves a base network and its scenarios, and lets them {@link SharedTariffs share} what they find. */
public final class ScenarioSolver {
    /** Searches that ended alike may still both be this part short of the optimum. */
    private static final double LEAST_NOISE = 1e-3;

    private static final int FEWEST_DRAWS = 16;

    /** Solves one scenario. */
    @FunctionalInterface
    public interface Solving {
        /** Returns the result from some start, if any. A repeated search takes another seed. */
        Pricing solve(Scenario scenario, Optional<List<Double>> start, boolean repeated);
    }

    private final List<ScenarioRun> runs = new ArrayList<>();
    private final Optional<Offer> today;
    private final double newTariff;
    private Optional<ScenarioRun> repeat = Optional.empty();

    private ScenarioSolver(Optional<Offer> today, double newTariff) {
        this.today = today;
        this.newTariff = newTariff;
    }

    /**
     * Returns the comparison. Unless the base is proved optimal it is searched again at the end, which shows the noise.
     *
     * @param scenarios the base first
     * @param today today's tariffs on the base
     * @param newTariff what a new arc charges where older tariffs are tried, unless their prices make its tariff
     */
    public static Comparison compare(
            List<Scenario> scenarios, Optional<List<Double>> today, double newTariff, Solving solving) {
        Scenario base = scenarios.get(0);
        ScenarioSolver solver = new ScenarioSolver(today.map(tariffs -> new Offer(base, tariffs)), newTariff);
        Pricing first = solving.solve(base, today, false);
        solver.runs.add(new ScenarioRun(0, base, first));
        for (Scenario scenario : scenarios.subList(1, scenarios.size())) {
            Optional<List<Double>> start =
                    first.response().map(own -> scenario.tariffsFrom(base, own.tariffs(), position -> newTariff));
            solver.runs.add(new ScenarioRun(solver.runs.size(), scenario, solving.solve(scenario, start, false)));
        }
        if (first.status() == Status.FEASIBLE) {
            solver.repeat = Optional.of(new ScenarioRun(0, base, solving.solve(base, today, true)));
        }
        Optional<Offer> started = first.response().map(own -> new Offer(base, own.tariffs()));
        Map<Integer, Totals> best = solver.shareBest();
        Map<Integer, Totals> safe = solver.shareSafe(started, best);
        return new Comparison(solver.runs, best, safe, today.isPresent(), newTariff);
    }

    private Map<Integer, Totals> shareBest() {
        List<ScenarioRun> solved = having(pricing -> pricing.response().isPresent());
        List<Estimate> means = solved.stream()
                .filter(run -> run.pricing().isMean())
                .flatMap(run -> run.pricing().risk().flatMap(Risk::stated).stream())
                .toList();
        SharedTariffs shared =
                new SharedTariffs(means.stream().map(Estimate::error).findFirst(), draws(means), newTariff);
        return share(
                solved,
                shared,
                Pricing::response,
                today.stream().toList(),
                (run, choice) -> {
                    Trial best = choice.best();
                    Optional<Estimate> estimate = best.estimate()
                            .or(() -> run.pricing()
                                    .options()
                                    .costError()
                                    .map(zero -> new Estimate(zero, best.value(), 0, best.value(), 1)));
                    boolean same = best.estimate().isEmpty()
                            && best.list()
                                    .tariffs()
                                    .equals(run.pricing()
                                            .response()
                                            .orElseThrow()
                                            .tariffs());
                    return same ? run.pricing() : run.pricing().withTariffs(best.list(), best.response(), estimate);
                },
                this::noiseOfBest);
    }

    private Map<Integer, Totals> shareSafe(Optional<Offer> started, Map<Integer, Totals> best) {
        List<ScenarioRun> solved = having(pricing -> pricing.safe().isPresent());
        List<Estimate> means = solved.stream()
                .flatMap(
                        run -> run.pricing().safe().flatMap(safe -> safe.found().estimate()).stream())
                .toList();
        SharedTariffs shared = new SharedTariffs(Optional.of(SafeTariffs.ERROR), draws(means), newTariff);
        return share(
                solved,
                shared,
                pricing -> pricing.safe().map(safe -> safe.found().response()),
                Stream.concat(today.stream(), started.stream()).toList(),
                (run, choice) -> {
                    Trial own = choice.best();
                    Optional<List<Double>> start = run.pricing().options().start();
                    return run.pricing()
                            .withSafe(new SafeTariffs(
                                    own.list(),
                                    own.response(),
                                    own.estimate(),
                                    start.flatMap(tariffs -> shared.tried(run, new Offer(run.scenario(), tariffs))
                                            .estimate()),
                                    start.equals(Optional.of(own.list().tariffs()))));
                },
                (run, choice) -> Math.max(
                        noiseOfMean(choice),
                        best.getOrDefault(run.index(), Totals.NONE).noise()));
    }

    /** Returns the draws that serve all scenarios: as many as every search had time for, but enough to tell lists apart. */
    private static int draws(List<Estimate> means) {
        return Math.max(
                FEWEST_DRAWS, means.stream().mapToInt(Estimate::scenarios).min().orElse(0));
    }

    private List<ScenarioRun> having(Predicate<Pricing> tariffs) {
        return runs.stream().filter(run -> tariffs.test(run.pricing())).toList();
    }

    /** Replaces each result by one with the best shared tariffs, and returns the totals by the scenario's position. */
    private Map<Integer, Totals> share(
            List<ScenarioRun> solved,
            SharedTariffs shared,
            Function<Pricing, Optional<Response>> offered,
            List<Offer> standards,
            BiFunction<ScenarioRun, Choice, Pricing> improved,
            ToDoubleBiFunction<ScenarioRun, Choice> noise) {
        if (solved.isEmpty()) {
            return Map.of();
        }
        List<Choice> choices = shared.choose(
                solved,
                repeat.filter(run -> offered.apply(run.pricing()).isPresent()
                        && solved.get(0).index() == 0),
                run -> new Offer(
                        run.scenario(),
                        offered.apply(run.pricing()).orElseThrow().tariffs()),
                standards);
        Optional<Trial> base =
                Optional.of(choices.get(0).best()).filter(any -> solved.get(0).index() == 0);
        Map<Integer, Totals> totals = new HashMap<>();
        for (int i = 0; i < solved.size(); i++) {
            ScenarioRun run = solved.get(i).with(improved.apply(solved.get(i), choices.get(i)));
            runs.set(run.index(), run);
            double value = choices.get(i).best().value();
            Optional<Trial> atBase = base.map(own -> shared.tried(
                    run, new Offer(runs.get(0).scenario(), own.list().tariffs())));
            totals.put(
                    run.index(),
                    new Totals(
                            value,
                            base.map(own -> Text.difference(own.value(), value)).orElse(Double.NaN),
                            noise.applyAsDouble(run, choices.get(i)),
                            atBase.map(Trial::value).orElse(Double.NaN),
                            atBase.filter(own -> !own.list().isAllowed()).isPresent(),
                            today.map(offer -> shared.tried(run, offer).value()).orElse(Double.NaN)));
        }
        return totals;
    }

    private static double noiseOfMean(Choice choice) {
        return Math.max(
                choice.noise(),
                Math.max(
                        LEAST_NOISE * Math.abs(choice.best().value()),
                        choice.best().estimate().map(Estimate::margin).orElse(0.0)));
    }

    /** No search can be further from the optimum than from its bound. */
    private double noiseOfBest(ScenarioRun run, Choice choice) {
        return Math.min(noiseOfMean(choice), Math.max(gap(runs.get(0).pricing()), gap(run.pricing())));
    }

    private static double gap(Pricing pricing) {
        return pricing.bound().isPresent() && pricing.objective().isPresent()
                ? Math.abs(pricing.bound().getAsDouble() - pricing.objective().getAsDouble())
                : Double.POSITIVE_INFINITY;
    }
}
