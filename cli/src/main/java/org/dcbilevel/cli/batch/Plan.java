package org.dcbilevel.cli.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The runs of an experiment, or every {@code shards}-th of them.
 *
 * @param instances the instances, in an order that is the same on every machine
 * @param methods the methods
 * @param seeds the seeds
 * @param redone the names of the methods whose earlier runs are dropped
 * @param shard which share to take, from 1
 * @param shards the number of shares
 */
public record Plan(
        List<BatchProblem> instances,
        List<BatchMethod> methods,
        List<Long> seeds,
        Set<String> redone,
        int shard,
        int shards) {
    /** The most runs in one experiment. */
    public static final int MAX_RUNS = 1_000_000;

    /** Refuses too many runs, and a shard that does not exist. */
    public Plan {
        if ((double) instances.size() * methods.size() * seeds.size() > MAX_RUNS) {
            throw new IllegalArgumentException(
                    "instances, methods and seeds make more than the limit of " + MAX_RUNS + " runs");
        }
        if (shard < 1 || shard > shards) {
            throw new IllegalArgumentException("--shard I/N needs I from 1 to N: " + shard + "/" + shards);
        }
    }

    record Job(BatchProblem instance, BatchMethod method, long seed) {
        RunRow.Key key() {
            return new RunRow.Key(RunRow.asText(instance.name()), method.name(), seed);
        }
    }

    /** Within an instance the methods take turns, and each seed begins with another, so that none pays for the JVM's warm-up alone. */
    List<Job> jobs() {
        List<Job> jobs = new ArrayList<>();
        for (int i = 0; i < instances.size(); i++) {
            for (int s = 0; s < seeds.size(); s++) {
                for (int turn = 0; turn < methods.size(); turn++) {
                    int m = (s + turn) % methods.size();
                    if (((i * methods.size() + m) * seeds.size() + s) % shards == shard - 1) {
                        jobs.add(new Job(instances.get(i), methods.get(m), seeds.get(s)));
                    }
                }
            }
        }
        return jobs;
    }
}
