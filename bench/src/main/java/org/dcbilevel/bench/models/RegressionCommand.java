package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Expression;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.bilevel.Variable;
import org.dcbilevel.core.Progress;
import org.dcbilevel.core.RunOptions;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Tunes the penalties of the manual's ridge regression, beside a grid search that gets the same time on the same single thread.
 * The grid search is a fast one: each point costs one Cholesky factorisation of the normal equations.
 */
@Command(name = "regression", description = "The penalties of a ridge regression, beside a grid search.")
public final class RegressionCommand implements Runnable {
    /** The size of the true weights in each group of features. */
    private static final double[] SIZES = {3, 1, 0.3, 0.1, 0};

    private static final double NOISE = 4;

    /** The range of the logarithm of a penalty. */
    private static final double LOW = -5;

    private static final double HIGH = 10;

    @Spec
    private CommandSpec spec;

    @Option(names = "--features", description = "Features, in five groups (default: 50).")
    private int features = 50;

    @Option(names = "--seeds", description = "Data sets (default: 5).")
    private int seeds = 5;

    @Option(names = "--time-limit", description = "Seconds for each data set and method (default: 1).")
    private double seconds = 1;

    private record Data(double[][] rows, double[] targets) {
        static Data draw(double[] truth, Random random) {
            Data data = new Data(new double[2 * truth.length][truth.length], new double[2 * truth.length]);
            for (int i = 0; i < data.targets.length; i++) {
                data.targets[i] = NOISE * random.nextGaussian();
                for (int j = 0; j < truth.length; j++) {
                    data.rows[i][j] = random.nextGaussian();
                    data.targets[i] += data.rows[i][j] * truth[j];
                }
            }
            return data;
        }

        Expression squaredError(List<Variable> weights) {
            return Expression.sum(
                    targets.length,
                    i -> Expression.dot(rows[i], weights).minus(targets[i]).squared());
        }

        double meanError(double[] weights) {
            double sum = 0;
            for (int i = 0; i < targets.length; i++) {
                double miss = -targets[i];
                for (int j = 0; j < weights.length; j++) {
                    miss += rows[i][j] * weights[j];
                }
                sum += miss * miss;
            }
            return sum / targets.length;
        }
    }

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        out.println("seed\terror\tseconds\tbeatsGridAfter\tgridError\tgridPoints");
        for (int seed = 1; seed <= seeds; seed++) {
            Random random = new Random(seed);
            double[] truth = new double[features];
            Arrays.setAll(truth, j -> SIZES[group(j)] * random.nextGaussian());
            Data training = Data.draw(truth, random);
            Data heldOut = Data.draw(truth, random);
            List<Progress> steps = new ArrayList<>();
            Solution tuned = model(training, heldOut)
                    .solve(ModelOptions.defaults()
                            .withRun(RunOptions.defaults()
                                    .withThreads(1)
                                    .withTimeLimit(Duration.ofMillis((long) (1000 * seconds)))
                                    .withListener(steps::add)));
            DoubleSummaryStatistics grid = grid(training, heldOut, tuned.seconds());
            out.printf(
                    Locale.ROOT,
                    "%d\t%.4f\t%.2f\t%.2f\t%.4f\t%d%n",
                    seed,
                    tuned.objective().orElse(Double.NaN),
                    tuned.seconds(),
                    steps.stream()
                            .filter(step -> step.objective().orElse(Double.NaN) < grid.getMin())
                            .mapToDouble(Progress::seconds)
                            .findFirst()
                            .orElse(Double.NaN),
                    grid.getMin(),
                    grid.getCount());
            out.flush();
        }
    }

    private int group(int feature) {
        return feature * SIZES.length / features;
    }

    private BilevelModel model(Data training, Data heldOut) {
        BilevelModel model = new BilevelModel();
        List<Variable> logPenalty = model.leader().variables("logPenalty", SIZES.length, LOW, HIGH);
        Player fit = model.addFollower();
        List<Variable> weights = fit.variables("w", features, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        fit.minimize(training.squaredError(weights)
                .plus(Expression.sum(
                        features,
                        j -> logPenalty.get(group(j)).exp().times(weights.get(j).squared()))));
        model.leader().minimize(heldOut.squaredError(weights).dividedBy(heldOut.targets.length));
        return model;
    }

    /** Returns the errors on grids of 2, 3 and more values for each penalty, until the time is up. */
    private DoubleSummaryStatistics grid(Data training, Data heldOut, double limit) {
        long end = System.nanoTime() + (long) (1e9 * limit);
        DMatrixRMaj rows = new DMatrixRMaj(training.rows);
        DMatrixRMaj gram = CommonOps_DDRM.multTransA(rows, rows, null);
        DMatrixRMaj side = CommonOps_DDRM.multTransA(rows, new DMatrixRMaj(training.targets), null);
        DMatrixRMaj weights = side.copy();
        LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(features);
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        double[] penalties = new double[SIZES.length];
        for (int values = 2; System.nanoTime() < end; values++) {
            for (long point = 0; point < Math.pow(values, SIZES.length) && System.nanoTime() < end; point++) {
                long digits = point;
                for (int g = 0; g < penalties.length; g++, digits /= values) {
                    penalties[g] = Math.exp(LOW + (HIGH - LOW) * (digits % values) / (values - 1));
                }
                DMatrixRMaj normal = gram.copy();
                for (int j = 0; j < features; j++) {
                    normal.add(j, j, penalties[group(j)]);
                }
                cholesky.setA(normal);
                cholesky.solve(side, weights);
                errors.accept(heldOut.meanError(weights.data));
            }
        }
        return errors;
    }
}
