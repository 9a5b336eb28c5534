package org.dcbilevel.cli.pricing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.CostError;
import org.dcbilevel.telecom.Estimate;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.io.Scenario;

/**
 * Lets the scenarios of a comparison share the tariffs that their searches found, so that a difference between two is not
 * that between a lucky and an unlucky search. All are valued alike: at the costs as given, or in the same random draws.
 */
final class SharedTariffs {
    /** The most other scenarios whose tariffs one tries. The base tries all. */
    private static final int MOST_OTHERS = 12;

    /** The fewest draws on which a mean may put tariffs out of the running. */
    private static final int FEWEST_SCREENING = 16;

    /** Tariffs, and the scenario that they are for. */
    record Offer(Scenario scenario, List<Double> tariffs) {}

    /** Tariffs on one scenario, with their mean if one was asked for. */
    record Trial(PriceList list, Response response, Optional<Estimate> estimate, double value) {}

    /**
     * The outcome in one scenario.
     *
     * @param best the best allowed tariffs of all that were shared
     * @param noise how far apart independent searches ended, as seen in the base and in this scenario
     */
    record Choice(Trial best, double noise) {}

    private final Optional<CostError> error;
    private final int draws;
    private final double newTariff;
    private final Map<List<Object>, Trial> trials = new HashMap<>();

    /** Takes the error over which means are taken, if any, and what a new arc charges that no price gives a tariff. */
    SharedTariffs(Optional<CostError> error, int draws, double newTariff) {
        this.error = error;
        this.draws = draws;
        this.newTariff = newTariff;
    }

    /**
     * Chooses the tariffs of each scenario that has any. Among equals the base's win.
     *
     * @param runs the scenarios with tariffs, the base first
     * @param repeat a second, independent search of the base
     * @param own gives the tariffs that a search offers
     * @param standards other tariffs, such as today's, that no choice may fall behind if they are allowed
     */
    List<Choice> choose(
            List<ScenarioRun> runs,
            Optional<ScenarioRun> repeat,
            Function<ScenarioRun, Offer> own,
            List<Offer> standards) {
        ScenarioRun base = runs.get(0);
        List<Offer> offers = runs.stream().map(own).toList();
        List<Offer> all =
                Stream.concat(offers.stream(), repeat.map(own).stream()).toList();
        int screening = Math.min(draws, Math.max(FEWEST_SCREENING, draws / all.size()));
        Trial first = best(base, offers.get(0), concat(List.of(offers.get(0)), standards), all, screening);
        double noise = repeat.map(again ->
                        Math.abs(score(base, trial(base, own.apply(again).tariffs(), screening))
                                - score(base, top(base, allowed(base, offers.get(0), offers), screening))))
                .orElse(0.0);
        List<Offer> fixed = concat(List.of(new Offer(base.scenario(), first.list.tariffs())), standards);
        List<Choice> choices = new ArrayList<>(List.of(new Choice(first, noise)));
        for (int i = 1; i < runs.size(); i++) {
            ScenarioRun run = runs.get(i);
            Offer found = offers.get(i);
            List<Offer> pool =
                    offers.size() <= MOST_OTHERS ? all : concat(offers.subList(0, MOST_OTHERS), List.of(found));
            Trial best = best(run, found, fixed, pool, screening);
            double missed = score(run, trial(run, best.list.tariffs(), screening))
                    - score(run, trial(run, found.tariffs, screening));
            choices.add(new Choice(best, Math.max(noise, missed)));
        }
        return choices;
    }

    /** Returns what tariffs reach in a scenario as they are, whether or not they keep its rules. */
    Trial tried(ScenarioRun run, Offer offer) {
        return trial(run, run.scenario().tariffsFrom(offer.scenario, offer.tariffs, position -> newTariff), draws);
    }

    /** A few draws pick one of the pool, which then meets the fixed ones on all draws. */
    private Trial best(ScenarioRun run, Offer own, List<Offer> fixed, List<Offer> pool, int screening) {
        List<List<Double>> finalists = new ArrayList<>(allowed(run, own, fixed));
        fixed.stream()
                .map(offer -> tried(run, offer).list)
                .filter(PriceList::isAllowed)
                .forEach(list -> finalists.add(list.tariffs()));
        finalists.add(top(run, allowed(run, own, pool), screening).list.tariffs());
        return top(run, finalists, draws);
    }

    /** An arc for which an offer has no tariff keeps the scenario's own. */
    private static List<List<Double>> allowed(ScenarioRun run, Offer own, List<Offer> offers) {
        return offers.stream()
                .map(offer -> run.scenario().tariffsFrom(offer.scenario, offer.tariffs, own.tariffs::get))
                .distinct()
                .filter(tariffs -> tariffs.equals(own.tariffs)
                        || run.pricing().listOf(tariffs).isAllowed())
                .toList();
    }

    private Trial top(ScenarioRun run, List<List<Double>> candidates, int count) {
        return candidates.stream()
                .map(tariffs -> trial(run, tariffs, count))
                .reduce((best, next) -> Tolerances.improves(score(run, next), score(run, best)) ? next : best)
                .orElseThrow();
    }

    private static double score(ScenarioRun run, Trial trial) {
        return run.pricing().aim().sign() * trial.value;
    }

    private Trial trial(ScenarioRun run, List<Double> tariffs, int count) {
        return trials.computeIfAbsent(List.of(run.index(), tariffs, count), key -> {
            Pricing pricing = run.pricing();
            Response response = pricing.respond(tariffs).orElseThrow();
            Optional<Estimate> estimate =
                    error.map(own -> pricing.sensitivityOf(response).estimate(own, count));
            return new Trial(
                    pricing.listOf(tariffs),
                    response,
                    estimate,
                    estimate.map(Estimate::mean).orElse(pricing.aim().of(response)));
        });
    }

    private static List<Offer> concat(List<Offer> one, List<Offer> other) {
        return Stream.concat(one.stream(), other.stream()).toList();
    }
}
