package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.dcsearch.PopulationSearch;
import org.dcbilevel.telecom.internal.model.Diagnosis;

/** What a {@link TariffSolver} found. Immutable. */
public final class TariffResult {
    /** What is known of the problem, apart from how the run went. */
    record Findings(
            Objective objective,
            Status status,
            Optional<Response> response,
            Optional<PriceList> priceList,
            Optional<Estimate> estimate,
            Optional<SafeTariffs> safe,
            Optional<PopulationSearch.Agreement> agreement,
            Optional<Response> guaranteed,
            OptionalDouble bound,
            Optional<Diagnosis> diagnosis) {
        /** Returns a verdict that comes without tariffs. */
        static Findings without(Objective objective, Diagnosis found) {
            return new Findings(
                    objective,
                    found.status(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    OptionalDouble.empty(),
                    Optional.of(found));
        }
    }

    private final Findings findings;
    private final StopReason stop;
    private final double seconds;
    private final long localSearches;
    private final long nodes;
    private final long seed;

    TariffResult(Findings findings, StopReason stop, long nodes, Run run) {
        this.findings = findings;
        this.stop = stop;
        seconds = run.budget().elapsedSeconds();
        localSearches = run.budget().workDone() - nodes;
        this.nodes = nodes;
        seed = run.options().seed();
    }

    /** Returns what is known. */
    public Status status() {
        return findings.status();
    }

    /** Returns why the run ended. */
    public StopReason stop() {
        return stop;
    }

    /** Returns the best tariffs with the client's response, routed afresh under the tie rule that was asked for. */
    public Optional<Response> response() {
        return findings.response();
    }

    /** Returns the same tariffs with the prices that they are made of, and where each rule stands. */
    public Optional<PriceList> priceList() {
        return findings.priceList();
    }

    /** Returns what the tariffs earn in scenarios that the search has not seen, if a cost error was stated. */
    public Optional<Estimate> estimate() {
        return findings.estimate();
    }

    /**
     * Returns the tariffs to publish, if they were {@link SolveOptions#withSafeTariffs asked for}. There are none for the
     * total cost, nor where no {@link Network#tiesMatter tie matters}.
     */
    public Optional<SafeTariffs> safe() {
        return findings.safe();
    }

    /** Returns the {@link Objective} of {@link #response}, or the mean of the {@link #estimate} if there is one. */
    public OptionalDouble objective() {
        return estimate().map(Estimate::mean).or(() -> response().map(findings.objective()::of)).stream()
                .mapToDouble(Double::doubleValue)
                .findAny();
    }

    /** Returns what the tariffs earn if the client breaks every tie against the leader. */
    public OptionalDouble guaranteedRevenue() {
        return guaranteed().stream().mapToDouble(Response::profit).findAny();
    }

    /** Returns the response to the tariffs if the client breaks every tie against the leader. */
    public Optional<Response> guaranteed() {
        return findings.guaranteed();
    }

    /** Returns a proved limit on the best objective: an upper one on the revenue, or a lower one on the total cost. */
    public OptionalDouble bound() {
        return findings.bound();
    }

    /** Returns how far the bound is from the objective, relative to max(1, |objective|). */
    public OptionalDouble gap() {
        if (bound().isEmpty() || objective().isEmpty()) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(Tolerances.gap(objective().getAsDouble(), bound().getAsDouble()));
    }

    /**
     * Returns how many independent runs of the search ended at this objective: evidence, and no proof. A search by regions,
     * on a step or for a mean makes no such runs.
     */
    public Optional<PopulationSearch.Agreement> agreement() {
        return findings.agreement();
    }

    /** Returns why there are no tariffs, naming the demand or arc at fault. */
    public Optional<String> message() {
        return findings.diagnosis().map(Diagnosis::message);
    }

    /** Returns the indices of the demands that the {@link #message} is about. */
    public List<Integer> demandsAtFault() {
        return findings.diagnosis().map(Diagnosis::demands).map(List::copyOf).orElse(List.of());
    }

    /** Returns the indices of the arcs that it is about. */
    public List<Integer> arcsAtFault() {
        return findings.diagnosis().map(Diagnosis::arcs).map(List::copyOf).orElse(List.of());
    }

    /** Returns the wall time of solving. */
    public double seconds() {
        return seconds;
    }

    /** Returns the local searches that were made. A work limit counts these and the {@link #nodes} together. */
    public long localSearches() {
        return localSearches;
    }

    /** Returns the nodes that the proof evaluated. */
    public long nodes() {
        return nodes;
    }

    /** Returns the seed. */
    public long seed() {
        return seed;
    }
}
