package org.example.spins;

import java.util.concurrent.TimeUnit;
import org.dcbilevel.bilevel.DcProgram;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.dcsearch.LevelSettings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time of 1,000 local searches. It tells whether a lead at equal work is one at equal time too. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class SearchBenchmark {
    private final DcProgram program = new SpinRing(200, 1).program();

    @Benchmark
    public double defaults() {
        return search(LevelSettings.defaults());
    }

    @Benchmark
    public double windows() {
        return search(Windows.SETTINGS);
    }

    private double search(LevelSettings settings) {
        return program.search(settings, RunOptions.defaults().withWorkLimit(1000))
                .outcome()
                .best()
                .orElseThrow()
                .value();
    }
}
