package org.dcbilevel.bench.search;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.dcbilevel.bench.paper.Work;
import org.dcbilevel.dcsearch.AcceptanceRule;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.heuristic.fast.TariffWalker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One move of the fast search on a whole square grid. With {@code -prof gc} it shows what a move allocates. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class MoveBenchmark {
    private static final int DEMANDS_PER_SIDE = 4;
    private static final AcceptanceRule ACCEPTANCE = AcceptanceRule.annealing(5e-4, 5e-4);

    @Param({"6", "9", "12"})
    public int side;

    @Param({"false", "true"})
    public boolean capacities;

    private final SplittableRandom random = new SplittableRandom(1);
    private TariffWalker walker;
    private double revenue;

    /** Climbs from a random start. */
    @Setup
    public void prepare() {
        walker = TariffWalker.on(NetworkGenerator.grid(side, side)
                .withDemands(DEMANDS_PER_SIDE * side)
                .withCapacities(capacities)
                .generate(1));
        revenue = walker.restart(random);
    }

    /** Draws a linearisation, climbs, and accepts or rolls back. */
    @Benchmark
    public double move(Work work) {
        long before = walker.pivots();
        revenue = walker.step(random, ACCEPTANCE.threshold(revenue, 0, random));
        work.add(1, 1, walker.pivots() - before, 0);
        return revenue;
    }
}
