package org.dcbilevel.cli;

import java.nio.file.Path;
import java.time.Duration;
import org.dcbilevel.cli.output.LpOutput;
import org.dcbilevel.cli.output.MilpOutput;
import org.dcbilevel.cli.output.QpOutput;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.LpResult;
import org.dcbilevel.lp.SimplexSolver;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.mps.MpsReader;
import org.dcbilevel.lp.qp.QpResult;
import org.dcbilevel.lp.qp.QpSolver;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.dcbilevel.lp.qp.QuadraticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves the program in an MPS file. */
@Command(
        name = "lp",
        description = "Solve a linear or convex quadratic program in MPS, with or without integer columns.",
        footerHeading = "%nExamples:%n",
        footer = {"  dcbilevel lp examples/cables.mps", "  dcbilevel lp model.mps.gz --relax --time-limit 60 --json"})
final class LpCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "An MPS file, fixed or free, plain or gzip.")
    private Path file;

    @Option(names = "--relax", description = "Drop integrality, and SOS1 sets, which are refused otherwise.")
    private boolean relax;

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "Wall time of the solve (default: none).")
    private @Nullable Double timeLimit;

    @Option(names = "--iteration-limit", paramLabel = "N", description = "Most simplex iterations (default: none).")
    private long iterationLimit = Long.MAX_VALUE;

    @Mixin
    private OutputMixin output;

    @Override
    public void run() {
        if (iterationLimit < 0) {
            throw new ParameterException(spec.commandLine(), "--iteration-limit must be 0 or more: " + iterationLimit);
        }
        Duration limit = LimitsMixin.duration(spec, timeLimit == null ? Double.POSITIVE_INFINITY : timeLimit);
        MpsModel model = read();
        Budget budget =
                Budget.start(RunOptions.defaults().withTimeLimit(limit).withCancellation(Main.cancellation(spec)));
        if (!relax && !model.integerColumns().isEmpty()) {
            solveInteger(model, budget);
        } else if (model.quadratic().isEmpty()) {
            solveLinear(model.program(), budget);
        } else {
            solveQuadratic(model, budget);
        }
    }

    private void solveInteger(MpsModel model, Budget budget) {
        refuseIterationLimit();
        MixedIntegerSolver.Result result;
        try {
            result = MixedIntegerSolver.solve(
                    model.program(),
                    QuadraticForm.of(model.quadratic()),
                    model.integerColumns(),
                    TreeLimits.DEFAULT,
                    budget);
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        MilpOutput answer = new MilpOutput(model, result, budget.elapsedSeconds());
        output.publish(answer.json(), answer::print);
    }

    private void refuseIterationLimit() {
        if (iterationLimit != Long.MAX_VALUE) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--iteration-limit is for linear programs without integer columns; use --time-limit");
        }
    }

    private void solveQuadratic(MpsModel model, Budget budget) {
        refuseIterationLimit();
        QuadraticProgram program;
        try {
            program = QuadraticProgram.of(model.program(), model.quadratic());
        } catch (IllegalArgumentException e) {
            throw new InputException(file, String.valueOf(e.getMessage()));
        }
        QpResult result = QpSolver.solve(program, budget);
        QpOutput answer = new QpOutput(model.program(), result, budget.elapsedSeconds());
        output.publish(answer.json(), answer::print);
    }

    private MpsModel read() {
        MpsModel model = MpsReader.read(file);
        for (String warning : model.warnings()) {
            Main.warnings(spec).accept(file + ": " + warning);
        }
        if (!relax && !model.sos1Sets().isEmpty()) {
            throw new InputException(file, "section SOS", "sets are not supported; give --relax to drop them");
        }
        return model;
    }

    private void solveLinear(LinearProgram program, Budget budget) {
        SimplexSolver solver = new SimplexSolver(program);
        solver.setIterationLimit(iterationLimit);
        solver.solve(budget);
        LpResult result = solver.result();
        LpOutput answer = new LpOutput(program, result, budget.elapsedSeconds());
        output.publish(answer.json(), answer::print);
    }
}
