package org.dcbilevel.bench.congestion;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Ties;
import org.dcbilevel.telecom.io.NetworkFiles;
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

/** The equilibrium that verifies a result, at tariffs of 0. The JVM is warm, but each call starts without any path. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 3, time = 2)
public class EquilibriumBenchmark {
    /** A name in the folder {@code congestion} of the public data sets. */
    @Param({"sioux-20", "anaheim-100", "chicago-200"})
    public String network;

    @Param({"1", "2"})
    public int threads;

    private Follower follower;
    private List<Double> tariffs;

    /** Reads the network. */
    @Setup
    public void prepare() {
        Path data = Path.of(System.getenv().getOrDefault("DCBILEVEL_DATA", "../shared/data"));
        Network read = NetworkFiles.read(data.resolve("congestion").resolve(network + ".json.gz"));
        follower = Follower.of(read).withThreads(threads);
        tariffs = Collections.nCopies(read.leaderArcs().size(), 0.0);
    }

    /** Finds the equilibrium. */
    @Benchmark
    public Response settle() {
        return follower.respond(tariffs, Ties.OPTIMISTIC).orElseThrow();
    }
}
