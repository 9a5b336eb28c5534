package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.cli.bilevel.BilevelOptions;
import org.dcbilevel.cli.level.ModelLevelOutput;
import org.dcbilevel.cli.output.BilevelOutput;
import org.dcbilevel.cli.report.HtmlReport;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.telecom.Method;
import org.dcbilevel.telecom.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The part of {@code solve} and {@code export} that takes a bilevel model. */
final class BilevelMixin {
    private static final List<String> NETWORK_OPTIONS = List.of(
            "--demands",
            "--start",
            "--step",
            "--cost-error",
            "--rival-error",
            "--xlsx",
            "--paths",
            "--csv",
            "--flows-csv",
            "--tariffs",
            "--new-tariff",
            "--start-file");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--aux",
            paramLabel = "MODEL.aux",
            description = "The follower's part of an MPS model (default: MODEL.aux or MODEL.txt).")
    private @Nullable Path aux;

    @Option(names = "--relax", description = "Treat the integer variables of an MPS model as continuous.")
    private boolean relax;

    /** Returns whether the file is a model and not a network. */
    boolean takes(Path file) {
        return aux != null || BilevelOptions.isModel(file);
    }

    void solve(
            Path mps,
            Method method,
            double gap,
            RunMixin run,
            LevelMixin level,
            OutputMixin output,
            Optional<Path> report) {
        refuseNetworkOptions();
        SolveMethod bilevelMethod = bilevelMethod(method);
        BilevelModel model = read(mps);
        RunOptions options = runOptions(run);
        Solution solution;
        List<Progress> history;
        ModelLevelOutput counts = new ModelLevelOutput();
        try (ProgressMonitor monitor = ProgressMonitor.start(spec)) {
            solution = bilevelMethod == SolveMethod.LEVEL
                    ? level.solve(model, options.withListener(monitor), counts)
                    : model.solve(bilevelMethod, options.withListener(monitor), gap);
            history = monitor.history();
        } catch (IllegalArgumentException e) {
            throw new InputException(mps, String.valueOf(e.getMessage()));
        }
        BilevelOutput answer = new BilevelOutput(model, solution);
        output.publish(counts.addTo(answer.json().put("method", method.label()).put("seed", options.seed())), out -> {
            answer.printSummary(out);
            counts.print(out);
        });
        report.ifPresent(file -> AtomicFiles.write(
                file, out -> HtmlReport.write(answer, history, String.valueOf(mps.getFileName()), out)));
    }

    /** Returns the single-level form of a model. */
    MpsModel singleLevel(Path mps) {
        refuseNetworkOptions();
        BilevelModel model = read(mps);
        try {
            return ModelFiles.singleLevel(model);
        } catch (IllegalArgumentException e) {
            throw new InputException(mps, String.valueOf(e.getMessage()));
        }
    }

    private Path auxFile(Path mps) {
        return aux != null ? aux : BilevelOptions.findAux(mps);
    }

    private BilevelModel read(Path mps) {
        OutputFiles.check(spec, List.of(), List.of(auxFile(mps)));
        return BilevelOptions.read(mps, auxFile(mps), relax, Main.warnings(spec));
    }

    private RunOptions runOptions(RunMixin run) {
        try {
            return run.toOptions();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private void refuseNetworkOptions() {
        ParseResult given = spec.commandLine().getParseResult();
        for (String option : Stream.concat(
                        NETWORK_OPTIONS.stream(), PricePlanMixin.given(spec).map(OptionSpec::longestName))
                .toList()) {
            if (given.hasMatchedOption(option)) {
                throw new ParameterException(spec.commandLine(), option + " is for tariff networks, not MPS models");
            }
        }
        if (given.matchedOptionValue("--ties", Ties.OPTIMISTIC) != Ties.OPTIMISTIC) {
            throw new ParameterException(spec.commandLine(), "MPS models are solved with optimistic ties only");
        }
    }

    private SolveMethod bilevelMethod(Method method) {
        try {
            return BilevelOptions.solveMethod(method);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }
}
