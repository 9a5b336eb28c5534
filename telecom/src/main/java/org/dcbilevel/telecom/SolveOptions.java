package org.dcbilevel.telecom;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.telecom.paper.LevelOptions;

/** What is asked of a {@link TariffSolver}. Immutable: each {@code with} method returns a copy. */
public final class SolveOptions {
    private RunOptions run = RunOptions.defaults();
    private Method method = Method.AUTO;
    private Objective objective = Objective.REVENUE;
    private Ties ties = Ties.OPTIMISTIC;
    private OptionalDouble step = OptionalDouble.empty();
    private Optional<List<Double>> start = Optional.empty();
    private Optional<LevelOptions> levelOptions = Optional.empty();

    private Optional<CostError> costError = Optional.empty();
    private double gap;
    private boolean safeTariffs;

    private SolveOptions() {}

    /** Returns the automatic method with optimistic ties, for ten seconds on all cores. */
    public static SolveOptions defaults() {
        return new SolveOptions();
    }

    /** Sets the limits, seed, threads and observers. */
    public SolveOptions withRun(RunOptions value) {
        return changed(copy -> copy.run = value);
    }

    /** Sets the method. */
    public SolveOptions withMethod(Method value) {
        return changed(copy -> copy.method = value);
    }

    /** Sets what the leader wants, by default revenue. */
    public SolveOptions withObjective(Objective value) {
        return changed(copy -> copy.objective = value);
    }

    /** Sets the client's tie rule under which the objective is sought. */
    public SolveOptions withTies(Ties value) {
        return changed(copy -> copy.ties = value);
    }

    /** Allows only multiples of {@code size}: for the named prices, and for the tariffs that are not made of them. */
    public SolveOptions withStep(double size) {
        if (!(size > 0 && Double.isFinite(size))) {
            throw new IllegalArgumentException("step must be positive and finite: " + size);
        }
        return changed(copy -> copy.step = OptionalDouble.of(size));
    }

    /** Seeks the best mean over this error in the costs. Unless it is zero, the result has no bound and is never optimal. */
    public SolveOptions withCostError(CostError value) {
        return changed(copy -> copy.costError = Optional.of(value));
    }

    /**
     * Also seeks {@link SafeTariffs}, in up to a tenth of the time limit. A work limit does not count that work. It has no
     * effect if a cost error is stated.
     */
    public SolveOptions withSafeTariffs() {
        return changed(copy -> copy.safeTariffs = true);
    }

    /** Stops once the bound is at most this fraction from the objective. That does not make a result optimal. */
    public SolveOptions withGap(double fraction) {
        if (!(fraction >= 0 && Double.isFinite(fraction))) {
            throw new IllegalArgumentException("gap must be finite and not negative: " + fraction);
        }
        return changed(copy -> copy.gap = fraction);
    }

    /** Begins from these tariffs, one for each leader arc. If they are allowed, the result is no worse. */
    public SolveOptions withStart(List<Double> tariffs) {
        return changed(copy -> copy.start = Optional.of(List.copyOf(tariffs)));
    }

    /** Replaces the preset of {@link Method#PAPER} or {@link Method#LEVEL}. The other methods do not read it. */
    public SolveOptions withLevelOptions(LevelOptions value) {
        return changed(copy -> copy.levelOptions = Optional.of(value));
    }

    /** Returns the settings of the level-surface search: those given, or else the method's preset. */
    public LevelOptions levelOptions() {
        return levelOptions.orElseGet(method == Method.PAPER ? LevelOptions::paper : LevelOptions::level);
    }

    /** Returns the limits, seed, threads and observers. */
    public RunOptions run() {
        return run;
    }

    /** Returns the method. */
    public Method method() {
        return method;
    }

    /** Returns what the leader wants. */
    public Objective objective() {
        return objective;
    }

    /** Returns the tie rule. */
    public Ties ties() {
        return ties;
    }

    /** Returns the price step. */
    public OptionalDouble step() {
        return step;
    }

    /** Returns the error in the costs, if one was stated. */
    public Optional<CostError> costError() {
        return costError;
    }

    /** Returns whether safe tariffs are sought beside the optimum. */
    public boolean seeksSafeTariffs() {
        return safeTariffs && costError.isEmpty();
    }

    /** Returns the gap at which a run stops, or 0 if it goes on until it has a proof. */
    public double gap() {
        return gap;
    }

    /** Returns the tariffs to begin from. */
    public Optional<List<Double>> start() {
        return start;
    }

    private SolveOptions changed(Consumer<SolveOptions> change) {
        SolveOptions copy = new SolveOptions();
        copy.run = run;
        copy.method = method;
        copy.objective = objective;
        copy.ties = ties;
        copy.step = step;
        copy.start = start;
        copy.costError = costError;
        copy.gap = gap;
        copy.safeTariffs = safeTariffs;
        copy.levelOptions = levelOptions;
        change.accept(copy);
        return copy;
    }
}
