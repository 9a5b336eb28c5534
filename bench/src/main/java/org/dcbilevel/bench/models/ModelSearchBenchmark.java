package org.dcbilevel.bench.models;

import java.util.concurrent.TimeUnit;
import org.dcbilevel.bilevel.ModelGenerator;
import org.dcbilevel.bilevel.Solution;
import org.dcbilevel.bilevel.SolveMethod;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The searches of a generated quadratic bilevel problem on one thread, from deriving its model to the checked point. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class ModelSearchBenchmark {
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(500);

    @Param
    public ModelGenerator.Family family;

    @Param("10")
    public int size;

    private ModelGenerator.Generated made;

    /** The counts of a run, which is the same every time. JMH adds them up over the iterations, so each holds its share. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Counts {
        /** The local searches. */
        public double loc;

        /** The iterations of the level-surface search. */
        public double it;

        /** 1 if the run reached the optimum. */
        public double optimal;

        private double share;

        /** Begins an iteration. */
        @Setup(Level.Iteration)
        public void begin(BenchmarkParams params) {
            share = 1.0 / (params.getMeasurement().getCount() * Math.max(1, params.getForks()) * params.getThreads());
        }

        void record(Solution solution, long iterations, double optimum) {
            loc = share * solution.localSearches();
            it = share * iterations;
            optimal = solution.objective().orElse(Double.NaN) <= optimum + Contest.slack(optimum) ? share : 0;
        }
    }

    /** Generates the problem. */
    @Setup
    public void prepare() {
        made = ModelGenerator.generate(family, size, 1);
    }

    /** Runs the level-surface search to the end of its first round. */
    @Benchmark
    public double level(Counts counts) {
        long[] iterations = new long[1];
        Solution solution = made.model()
                .solve(
                        LevelSettings.defaults().withConfirmations(0),
                        OPTIONS.withWorkLimit(Integer.MAX_VALUE),
                        (step, penalty) -> iterations[0] = step.iteration());
        counts.record(solution, iterations[0], made.optimum());
        return solution.objective().orElseThrow();
    }

    /** Runs the population search for a fixed number of local searches. */
    @Benchmark
    public double population(Counts counts) {
        return search(SolveMethod.POPULATION, counts);
    }

    /** Runs as many local searches from random starts. */
    @Benchmark
    public double multistart(Counts counts) {
        return search(SolveMethod.MULTISTART, counts);
    }

    private double search(SolveMethod method, Counts counts) {
        Solution solution = made.model().solve(method, OPTIONS);
        counts.record(solution, 0, made.optimum());
        return solution.objective().orElseThrow();
    }
}
