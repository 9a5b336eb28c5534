package org.dcbilevel.dcsearch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.CriticalPoint;
import org.dcbilevel.core.Outcome;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Hands a planner's trajectories to one walker per thread. Under a time limit each thread takes the next trajectory as soon as it is
 * free. Under a work limit they go in rounds, so that the result does not depend on which is faster.
 */
final class Dispatcher<P> {
    private final SearchProblem<P> problem;
    private final Planner<P> planner;
    private final Run run;
    private final Budget budget;
    private final List<Worker> workers = new ArrayList<>();

    private Dispatcher(SearchProblem<P> problem, Planner<P> planner, Run run) {
        this.problem = problem;
        this.planner = planner;
        this.run = run;
        budget = run.budget();
        // The work done sets apart the phases of one run.
        SplittableRandom seeds = new SplittableRandom(run.options().seed() + (budget.workDone() << Integer.SIZE));
        for (int i = 0; i < run.options().threads(); i++) {
            workers.add(new Worker(seeds.split()));
        }
    }

    static <P> Outcome<P> search(SearchProblem<P> problem, Planner<P> planner, Run run) {
        long workBefore = run.budget().workDone();
        Dispatcher<P> dispatcher = new Dispatcher<>(problem, planner, run);
        if (run.budget().hasWorkLimit()) {
            dispatcher.runInRounds();
        } else {
            Workers.run(
                    dispatcher.workers.size(), i -> dispatcher.workers.get(i).runFreely());
        }
        return new Outcome<>(
                planner.best(), run.budget().stopReason(), run.budget().workDone() - workBefore);
    }

    private void runInRounds() {
        while (!budget.isExhausted()) {
            int count = (int) Math.min(workers.size(), budget.remainingWork());
            long allowance = budget.remainingWork() / count;
            List<Trajectory<P>> trajectories = new ArrayList<>();
            for (Worker worker : workers.subList(0, count)) {
                planner.next(budget.fractionUsed(), worker.random).ifPresent(trajectories::add);
            }
            if (trajectories.isEmpty()) {
                return;
            }
            List<Budget> parts = trajectories.stream()
                    .map(trajectory -> budget.withWork(Math.min(allowance, trajectory.length())))
                    .toList();
            Workers.run(trajectories.size(), i -> workers.get(i).follow(trajectories.get(i), parts.get(i)));
            for (int i = 0; i < trajectories.size(); i++) {
                planner.record(trajectories.get(i), workers.get(i).found);
            }
        }
    }

    private final class Worker {
        private final RandomGenerator random;
        private @Nullable Walker<P> walker;
        private Optional<CriticalPoint<P>> found = Optional.empty();
        private double record = Double.NEGATIVE_INFINITY;

        Worker(RandomGenerator random) {
            this.random = random;
        }

        void runFreely() {
            while (!budget.isExhausted()) {
                Optional<Trajectory<P>> trajectory;
                synchronized (planner) {
                    trajectory = planner.next(budget.fractionUsed(), random);
                }
                if (trajectory.isEmpty()) {
                    return;
                }
                follow(trajectory.get(), budget.share(1));
                synchronized (planner) {
                    planner.record(trajectory.get(), found);
                }
            }
        }

        void follow(Trajectory<P> trajectory, Budget part) {
            if (walker == null) {
                walker = problem.newWalker(budget);
            }
            found = trajectory.follow(walker, random, run.phase(part), record);
            record = Math.max(record, found.map(CriticalPoint::value).orElse(record));
        }
    }
}
