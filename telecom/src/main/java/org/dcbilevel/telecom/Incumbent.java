package org.dcbilevel.telecom;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.telecom.TariffResult.Findings;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.PriceStep;

/** The best verified tariffs of a run and its lowest proved bound, in the network's units. */
final class Incumbent {
    private final Instance instance;
    private final Ties ties;
    private final Optional<PriceStep> step;
    private final Run run;
    private final Follower follower;
    private Optional<Response> best = Optional.empty();
    private double bound = Double.POSITIVE_INFINITY;

    Incumbent(Instance instance, SolveOptions options, Run run) {
        this.instance = instance;
        ties = options.ties();
        step = PriceStep.of(options.step());
        this.run = run;
        follower = new Follower(instance.network(), instance, run.options().threads());
    }

    /** Verifies tariffs in the instance's units, keeps them if they are the best so far, and returns their revenue. */
    double offer(double[] tariffs) {
        double[] allowed = new PriceSpace(instance.minTariffs(), instance.maxTariffs()).clamp(tariffs);
        List<Double> own = Arrays.stream(allowed).mapToObj(this::listed).toList();
        if (best.isPresent() && best.get().tariffs().equals(own)) {
            return revenue();
        }
        Response response = follower.respond(own, ties).orElseThrow();
        if (response.revenue() > revenue()) {
            best = Optional.of(response);
            run.reportValue(response.revenue());
        }
        return response.revenue();
    }

    /** Returns a tariff in the network's units, as a clean multiple of the step if there is one. */
    private double listed(double tariff) {
        double price = tariff * instance.costUnit();
        return step.map(size -> size.round(price)).orElse(price);
    }

    /** Records a proved limit on the revenue. */
    void limit(double proved) {
        bound = Math.min(bound, proved);
        run.reportBound(bound);
    }

    /** Returns the best tariffs, in the instance's units. */
    Optional<double[]> tariffs() {
        return best.map(response -> response.tariffs().stream()
                .mapToDouble(tariff -> tariff / instance.costUnit())
                .toArray());
    }

    /** Returns the best revenue, or minus infinity. */
    double revenue() {
        return best.map(Response::revenue).orElse(Double.NEGATIVE_INFINITY);
    }

    /** The gap is relative even below a revenue of 1, so that a change of units cannot close it. */
    boolean isOptimal() {
        return best.isPresent() && bound - revenue() <= Tolerances.OPTIMALITY_GAP * revenue();
    }

    /** Returns what is known, with the lowest tariffs if no others were offered. */
    Findings findings() {
        if (best.isEmpty()) {
            offer(instance.minTariffs());
        }
        double guaranteed = ties == Ties.PESSIMISTIC
                ? revenue()
                : follower.respond(best.orElseThrow().tariffs(), Ties.PESSIMISTIC)
                        .orElseThrow()
                        .revenue();
        return new Findings(
                isOptimal() ? Status.OPTIMAL : Status.FEASIBLE,
                best,
                OptionalDouble.of(guaranteed),
                OptionalDouble.of(Math.max(bound, revenue())),
                Optional.empty());
    }
}
