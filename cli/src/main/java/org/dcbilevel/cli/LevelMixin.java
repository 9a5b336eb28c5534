package org.dcbilevel.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.cli.level.LevelTrace;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.dcsearch.AccuracySequence;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.PenaltySchedule;
import org.dcbilevel.dcsearch.RandomDirections;
import org.dcbilevel.dcsearch.UnitDirections;
import org.dcbilevel.lp.qp.QpMethod;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.SolveOptions;
import org.dcbilevel.telecom.TariffResult;
import org.dcbilevel.telecom.TariffSolver;
import org.dcbilevel.telecom.paper.Directions;
import org.dcbilevel.telecom.paper.LevelListener;
import org.dcbilevel.telecom.paper.LevelOptions;
import org.dcbilevel.telecom.paper.Levels;
import org.dcbilevel.telecom.paper.LocalSearchKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of the paper's method. Each one that is given replaces a setting of the preset. */
final class LevelMixin {
    /** How far below its first value --tighten takes a tolerance. */
    private static final double FINEST_SHARE = 1e-4;

    /** The paper's directions, and those that only models have. */
    private enum DirectionName {
        PAIR,
        BASIS,
        CROSS,
        SHIFT,
        WIDE,
        SUBSET,
        UNIFORM;

        boolean isRandom() {
            return this == SUBSET || this == UNIFORM;
        }
    }

    @Spec
    private CommandSpec own;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--mu", paramLabel = "MU", description = "The first penalty (default: 20).")
    private @Nullable Double penalty;

    @Option(
            names = "--mu-factor",
            paramLabel = "K",
            description = "What the penalty is multiplied by while h > 0 (default: 10).")
    private @Nullable Double penaltyFactor;

    @Option(
            names = "--mu-max",
            paramLabel = "MU",
            description = "The last penalty (default: 2e6). Give the value of --mu to hold it fixed.")
    private @Nullable Double lastPenalty;

    @Option(
            names = {"-M", "--intervals"},
            paramLabel = "M",
            description = "Intervals between the levels (paper: 40, level: 10), or the number of reaches (3).")
    private @Nullable Integer intervals;

    @Option(
            names = "--tau",
            paramLabel = "GAIN",
            description = "The gain at which a local search ends (default: 1e-4, and with reaches 1e-6).")
    private @Nullable Double tolerance;

    @Option(names = "--epsilon", paramLabel = "GAP", description = "The accuracy of the QPs (default: 1e-4).")
    private @Nullable Double accuracy;

    @Option(
            names = "--tighten",
            paramLabel = "RATIO",
            description = "What --tau and --epsilon are multiplied by in each iteration (default: 1).")
    private double ratio = 1;

    @Option(names = "--local-search", paramLabel = "NAME", description = "yu (paper), xv or joint (level).")
    private @Nullable LocalSearchKind localSearch;

    @Option(
            names = "--directions",
            paramLabel = "NAME",
            description =
                    "pair (paper), basis, cross, shift or wide (level); for a model also subset (its default) or uniform.")
    private @Nullable DirectionName directions;

    @Option(
            names = "--levels",
            paramLabel = "NAME",
            description = "g (paper) or f (level); for a model also reach (its default).")
    private @Nullable LevelKind levels;

    @Option(
            names = "--confirmations",
            paramLabel = "N",
            description =
                    "For a model: end once N more rounds have met the best value (default: 30 with reaches, else 0).")
    private @Nullable Integer confirmations;

    @Option(
            names = "--qp",
            paramLabel = "NAME",
            description = "The QP method tried first: joptimizer (paper) or interior-point (level).")
    private @Nullable String qpMethod;

    @Option(
            names = "--closed-forms",
            arity = "1",
            paramLabel = "true|false",
            description = "Use shortest paths for the LPs that allow it (paper: false, level: true).")
    private @Nullable Boolean closedForms;

    @Option(
            names = "--normalise",
            arity = "1",
            paramLabel = "true|false",
            description = "Balance the units and tighten the tariff ranges first (paper: false, level: true).")
    private @Nullable Boolean normalised;

    @Option(names = "--trace", paramLabel = "OUT.csv", description = "Save every step of the level-surface search.")
    @OutputFiles.Output
    private @Nullable Path trace;

    /** Refuses these options in a run that would ignore them. */
    void refuseAll() {
        for (OptionSpec option : own.options()) {
            if (command.commandLine().getParseResult().hasMatchedOption(option.longestName())) {
                throw refusal(option.longestName() + " needs --method paper or --method level");
            }
        }
    }

    /** Solves a network with these options on top of its method's preset. */
    TariffResult solve(Network network, SolveOptions options, LevelListener listener) {
        LevelOptions chosen = applyTo(options.levelOptions());
        return traced(tracer ->
                TariffSolver.solve(network, options.withLevelOptions(chosen.withListener(tracer.andThen(listener)))));
    }

    /** Solves a model, and tells a listener of each step. */
    Solution solve(BilevelModel model, ModelOptions options, ObjDoubleConsumer<LevelStep<LevelPoint>> listener) {
        LevelSettings settings = modelSettings();
        return traced(
                out -> {
                    ObjDoubleConsumer<LevelStep<LevelPoint>> tracer = LevelTrace.ofModel(out, model);
                    return model.solve(settings, options, (step, penalty) -> {
                        tracer.accept(step, penalty);
                        listener.accept(step, penalty);
                    });
                },
                () -> model.solve(settings, options, listener));
    }

    /** Returns these options on top of the preset {@code level}, and refuses those that only networks have. */
    private LevelSettings modelSettings() {
        for (String option : List.of("--qp", "--closed-forms", "--normalise")) {
            if (command.commandLine().getParseResult().hasMatchedOption(option)) {
                throw refusal(option + " is for tariff networks, not models");
            }
        }
        LevelKind kind = Objects.requireNonNullElse(
                levels, directions == null || directions.isRandom() ? LevelKind.REACH : LevelKind.F);
        LevelSettings preset = kind != LevelKind.REACH
                ? LevelSettings.classic()
                : directions == DirectionName.UNIFORM ? LevelSettings.restarts() : LevelSettings.defaults();
        LevelOptions chosen = applyShared(
                LevelOptions.level().withIntervals(preset.intervals()).withTolerances(preset.tolerances()));
        int rounds = Objects.requireNonNullElse(confirmations, preset.confirmations());
        require("--confirmations", rounds, rounds >= 0, "at least 0");
        if (chosen.localSearch() != LocalSearchKind.JOINT) {
            throw refusal(
                    "--local-search " + chosen.localSearch().label() + " is for tariff networks; a model takes joint");
        }
        return new LevelSettings(
                chosen.penalties(),
                directions == null
                        ? preset.directions()
                        : directions.isRandom()
                                ? RandomDirections.valueOf(directions.name())
                                : UnitDirections.valueOf(directions.name()),
                kind,
                chosen.intervals(),
                chosen.tolerances(),
                chosen.accuracies(),
                rounds);
    }

    /** Does some work with a listener that writes the trace, if one was asked for. */
    <T> T traced(Function<LevelListener, T> work) {
        return traced(out -> work.apply(new LevelTrace(out)), () -> work.apply(LevelListener.NONE));
    }

    private interface Tracing<T> {
        T apply(Writer out) throws IOException;
    }

    private <T> T traced(Tracing<T> withTrace, Supplier<T> without) {
        Path file = trace;
        if (file == null) {
            return without.get();
        }
        List<T> result = new ArrayList<>();
        try {
            AtomicFiles.write(file, out -> result.add(withTrace.apply(out)));
        } catch (UncheckedIOException e) {
            throw new InputException(file, Objects.requireNonNull(e.getCause()));
        }
        return result.get(0);
    }

    /** Returns these options on top of a network's preset, and refuses those that only models have. */
    LevelOptions applyTo(LevelOptions preset) {
        if (confirmations != null || levels == LevelKind.REACH || (directions != null && directions.isRandom())) {
            throw refusal(
                    "--confirmations, --levels reach and the directions subset and uniform are for models, not tariff networks");
        }
        return applyShared(preset)
                .withDirections(directions == null ? preset.directions() : Directions.valueOf(directions.name()))
                .withLevels(levels == null ? preset.levels() : Levels.valueOf(levels.name()));
    }

    private LevelOptions applyShared(LevelOptions preset) {
        require("--tighten", ratio, ratio > 0 && ratio <= 1, "above 0 and at most 1");
        int count = Objects.requireNonNullElse(intervals, preset.intervals());
        require(
                "--intervals",
                count,
                count >= 1 && count <= LevelOptions.MAX_INTERVALS,
                "from 1 to " + LevelOptions.MAX_INTERVALS);
        return preset.withPenalties(penalties(preset.penalties()))
                .withIntervals(count)
                .withTolerances(sequence(
                        "--tau",
                        Objects.requireNonNullElse(
                                tolerance, preset.tolerances().first())))
                .withAccuracies(sequence(
                        "--epsilon",
                        Objects.requireNonNullElse(accuracy, preset.accuracies().first())))
                .withLocalSearch(Objects.requireNonNullElse(localSearch, preset.localSearch()))
                .withQpMethod(qpMethod == null ? preset.qpMethod() : qpMethod(qpMethod))
                .withClosedForms(Objects.requireNonNullElse(closedForms, preset.closedForms()))
                .withNormalised(Objects.requireNonNullElse(normalised, preset.normalised()));
    }

    private PenaltySchedule penalties(PenaltySchedule preset) {
        double first = Objects.requireNonNullElse(penalty, preset.first());
        double factor = Objects.requireNonNullElse(penaltyFactor, preset.factor());
        double last = Objects.requireNonNullElse(lastPenalty, Math.max(first, preset.last()));
        String most = Text.number(LevelOptions.MAX_PENALTY);
        require(
                "--mu",
                first,
                first >= LevelOptions.MIN_PENALTY && first <= LevelOptions.MAX_PENALTY,
                "from " + Text.number(LevelOptions.MIN_PENALTY) + " to " + most);
        require("--mu-factor", factor, factor > 1, "above 1");
        require("--mu-max", last, last >= first && last <= LevelOptions.MAX_PENALTY, "from --mu to " + most);
        return new PenaltySchedule(first, factor, last);
    }

    private AccuracySequence sequence(String option, double first) {
        require(option, first, first >= Double.MIN_NORMAL && Double.isFinite(first), "positive and finite");
        return new AccuracySequence(first, ratio, ratio < 1 ? FINEST_SHARE * first : first);
    }

    private QpMethod qpMethod(String name) {
        return Arrays.stream(QpMethod.values())
                .filter(method -> method.label().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> refusal("--qp must be joptimizer or interior-point: " + Text.printable(name)));
    }

    private void require(String option, double value, boolean holds, String range) {
        if (!holds) {
            throw refusal(option + " must be " + range + ": " + Text.number(value));
        }
    }

    private ParameterException refusal(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
