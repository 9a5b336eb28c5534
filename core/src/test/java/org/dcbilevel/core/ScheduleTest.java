package org.dcbilevel.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ScheduleTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    private static Run withWork(long work) {
        return Run.start(RunOptions.defaults().withThreads(4).withWorkLimit(work));
    }

    private static Run onThreads(int threads) {
        return Run.start(RunOptions.defaults().withThreads(threads).withClock(() -> 0));
    }

    /** Returns a phase that spends all that it gets. */
    private Phase spending(String name) {
        return Phase.of(name, run -> {
            log.add(name + " " + run.budget().remainingWork());
            run.budget().spend(run.budget().remainingWork());
        });
    }

    @Test
    void aShareIsOfWhatIsLeftAndASkippedPhaseLeavesItsOwn() {
        StopReason stop = Schedule.until(
                        () -> false,
                        spending("a").share(0.2),
                        spending("b").share(0.5).when(() -> true).when(() -> false),
                        spending("c").share(0.5),
                        spending("d").share(0.5).within(part -> part.withWork(7)),
                        spending("e"),
                        spending("f"),
                        spending("g").mandatory())
                .run(withWork(100));

        assertThat(log).containsExactly("a 20", "c 40", "d 7", "e 33", "g 0");
        assertThat(stop).isEqualTo(StopReason.WORK_LIMIT);
    }

    @Test
    void sharesFollowTheClockWithoutAWorkLimit() {
        AtomicLong clock = new AtomicLong();
        Consumer<Run> waiting = run -> {
            log.add(String.valueOf(run.budget().remainingSeconds()));
            clock.addAndGet((long) (1e9 * run.budget().remainingSeconds()));
        };
        Run run = Run.start(
                RunOptions.defaults().withTimeLimit(Duration.ofSeconds(8)).withClock(clock::get));

        StopReason stop = Schedule.until(() -> false, Phase.of("a", waiting).share(0.25), Phase.of("b", waiting))
                .run(run);

        assertThat(log).containsExactly("2.0", "6.0");
        assertThat(stop).isEqualTo(StopReason.TIME_LIMIT);
    }

    @Test
    void aPhaseRepeatsUntilItsConditionFailsOrTheGoalIsReached() {
        StopReason stop = Schedule.until(
                        () -> log.size() == 3,
                        spending("a").share(0.5).repeatWhile(() -> log.size() < 2),
                        spending("b").share(0.5).repeatWhile(() -> true),
                        spending("c"))
                .run(withWork(80));

        assertThat(log).containsExactly("a 40", "a 20", "b 10");
        assertThat(stop).isEqualTo(StopReason.FINISHED);
    }

    private void untilCancelled(Run run) {
        while (!run.budget().isOutOfTime()) {
            Thread.onSpinWait();
        }
        log.add("background " + run.options().threads());
    }

    @Test
    void backgroundWorkSharesTheThreadsAndEndsWithItsPhase() {
        Phase phase =
                Phase.of("a", run -> log.add("a " + run.options().threads())).beside(this::untilCancelled);

        Schedule.until(() -> false, phase).run(onThreads(5));
        Schedule.until(() -> false, phase).run(onThreads(1));
        Schedule.until(() -> false, phase).run(withWork(1));

        assertThat(log).containsExactly("a 2", "background 3", "a 1", "a 4");
    }

    @Test
    void aFailureEndsTheBackgroundWorkToo() {
        Phase failing = Phase.of("a", run -> {
                    throw new IllegalStateException("failed");
                })
                .beside(this::untilCancelled);

        assertThatThrownBy(() -> Schedule.until(() -> false, failing).run(onThreads(2)))
                .hasMessage("failed");
        assertThat(log).containsExactly("background 1");
    }
}
