package org.dcbilevel.telecom.paper;

import java.util.function.Consumer;
import org.dcbilevel.dcsearch.AccuracySequence;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.dcbilevel.lp.qp.QpMethod;

/** The settings of the {@link LevelMethod}. Immutable: each {@code with} method returns a copy. */
public final class LevelOptions {
    /** The smallest μ. */
    public static final double MIN_PENALTY = 1e-6;

    /** The largest μ. Beyond it, rounding in μ h hides F. */
    public static final double MAX_PENALTY = 1e9;

    /** The largest M. */
    public static final int MAX_INTERVALS = 1_000_000;

    private LevelSettings settings = LevelSettings.classic().withLevels(LevelKind.G, 40);
    private LocalSearchKind localSearch = LocalSearchKind.YU;
    private DirectionRule directions = Directions.PAIR;

    private QpMethod qpMethod = QpMethod.JOPTIMIZER;
    private boolean closedForms;
    private boolean normalised;
    private LevelListener listener = LevelListener.NONE;

    private LevelOptions() {}

    /** Returns the paper's settings: YU, pair directions, g-levels, M = 40, μ = 20, τ = ε = 1e-4 and JOptimizer. */
    public static LevelOptions paper() {
        return new LevelOptions();
    }

    /** Returns the settings that find the most optima: the joint search, wide directions, f-levels and M = 10. */
    public static LevelOptions level() {
        return paper().withLocalSearch(LocalSearchKind.JOINT)
                .withDirections(Directions.WIDE)
                .withLevels(Levels.F)
                .withIntervals(10)
                .withQpMethod(QpMethod.INTERIOR_POINT)
                .withClosedForms(true)
                .withNormalised(true);
    }

    /** Sets the values of μ. Both presets begin at 20 and multiply by 10 while h is positive, up to 2e6. */
    public LevelOptions withPenalties(PenaltySchedule value) {
        if (value.first() < MIN_PENALTY || value.last() > MAX_PENALTY) {
            throw new IllegalArgumentException(
                    "penalties must be from " + MIN_PENALTY + " to " + MAX_PENALTY + ": " + value);
        }
        return changed(copy -> copy.settings = settings.withPenalties(value));
    }

    /** Sets M, the number of intervals between the levels. */
    public LevelOptions withIntervals(int value) {
        if (value < 1 || value > MAX_INTERVALS) {
            throw new IllegalArgumentException("intervals must be from 1 to " + MAX_INTERVALS + ": " + value);
        }
        return changed(copy -> copy.settings = settings.withLevels(settings.levels(), value));
    }

    /** Sets τ, in the problem's units: where a local search ends, and the least gain that is accepted. */
    public LevelOptions withTolerances(AccuracySequence value) {
        return changed(copy -> copy.settings = settings.withAccuracies(value, accuracies()));
    }

    /** Sets ε, in the problem's units: the accuracy of the linearised problems. */
    public LevelOptions withAccuracies(AccuracySequence value) {
        return changed(copy -> copy.settings = settings.withAccuracies(tolerances(), value));
    }

    /** Sets the local search. */
    public LevelOptions withLocalSearch(LocalSearchKind value) {
        return changed(copy -> copy.localSearch = value);
    }

    /** Sets the directions: one of {@link Directions}, or a rule of your own. */
    public LevelOptions withDirections(DirectionRule value) {
        return changed(copy -> copy.directions = value);
    }

    /** Sets the levels. */
    public LevelOptions withLevels(Levels value) {
        return changed(copy -> copy.settings = settings.withLevels(LevelKind.valueOf(value.name()), intervals()));
    }

    /** Sets the method that is tried first on each linearised problem. */
    public LevelOptions withQpMethod(QpMethod value) {
        return changed(copy -> copy.qpMethod = value);
    }

    /** Sets whether the local searches use closed forms instead of the simplex method where they can. */
    public LevelOptions withClosedForms(boolean value) {
        return changed(copy -> copy.closedForms = value);
    }

    /** Sets whether a network is searched as {@link PenaltyProblem#normalised} or as {@link PenaltyProblem#of}. */
    public LevelOptions withNormalised(boolean value) {
        return changed(copy -> copy.normalised = value);
    }

    /** Sets who is told of each step and of the result. */
    public LevelOptions withListener(LevelListener value) {
        return changed(copy -> copy.listener = value);
    }

    /** Returns the values of μ. */
    public PenaltySchedule penalties() {
        return settings.penalties();
    }

    /** Returns M. */
    public int intervals() {
        return settings.intervals();
    }

    /** Returns τ. */
    public AccuracySequence tolerances() {
        return settings.tolerances();
    }

    /** Returns ε. */
    public AccuracySequence accuracies() {
        return settings.accuracies();
    }

    /** Returns the local search. */
    public LocalSearchKind localSearch() {
        return localSearch;
    }

    /** Returns the directions. */
    public DirectionRule directions() {
        return directions;
    }

    /** Returns the levels. */
    public Levels levels() {
        return Levels.valueOf(settings.levels().name());
    }

    /** Returns the method that is tried first on each linearised problem. */
    public QpMethod qpMethod() {
        return qpMethod;
    }

    /** Returns whether the local searches use closed forms. */
    public boolean closedForms() {
        return closedForms;
    }

    /** Returns whether a network is normalised. */
    public boolean normalised() {
        return normalised;
    }

    /** Returns the listener. */
    public LevelListener listener() {
        return listener;
    }

    /** Returns what the search of any problem takes. The {@link #directions} replace its own. */
    LevelSettings settings() {
        return settings;
    }

    private LevelOptions changed(Consumer<LevelOptions> change) {
        LevelOptions copy = new LevelOptions();
        copy.settings = settings;
        copy.localSearch = localSearch;
        copy.directions = directions;

        copy.qpMethod = qpMethod;
        copy.closedForms = closedForms;
        copy.normalised = normalised;
        copy.listener = listener;
        change.accept(copy);
        return copy;
    }
}
