package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BilevelModelTest {
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(2).withWorkLimit(600);
    private static final double INF = Double.POSITIVE_INFINITY;

    private final BilevelModel model = new BilevelModel();
    private final Player leader = model.leader();
    private final Player follower = model.addFollower();

    /** The customers buy (8 - p)/2 and (12 - p)/2, so the revenue p(10 - p) is greatest at 5. */
    @ParameterizedTest
    @EnumSource
    void severalFollowersEachRespond(SolveMethod method) {
        Player other = model.addFollower();
        Variable price = leader.variable("price", 0, 20);
        Variable first = follower.variable("first", 0, INF);
        Variable second = other.variable("second", 0, INF);
        follower.maximize(first.times(8).minus(first.squared()).minus(price.times(first)));
        other.minimize(price.times(second).plus(second.squared()).minus(second.times(12)));
        leader.maximize(price.times(first.plus(second)));
        Solution solution = model.solve(method, OPTIONS);
        assertThat(solution.objective().orElseThrow()).isCloseTo(25, within(1e-4));
        assertThat(solution.value(first)).isCloseTo((8 - solution.value(price)) / 2, within(1e-7));
        assertThat(solution.value(second)).isCloseTo((12 - solution.value(price)) / 2, within(1e-7));
        assertThat(solution.status())
                .isEqualTo(
                        method == SolveMethod.AUTO || method == SolveMethod.EXACT ? Status.OPTIMAL : Status.FEASIBLE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -1})
    void multipliersAreRatesOfTheFollowersOptimumInItsOwnSense(double sign) {
        Variable room = leader.variable("room", 0, 4);
        Variable cheap = follower.variable("cheap", 0, INF);
        Variable dear = follower.variable("dear", 0, INF);
        Variable unused = follower.variable("unused", 0, INF);
        Constraint need = follower.subjectTo(
                "need", cheap.plus(dear).plus(unused).times(1000).atLeast(10_000));
        Constraint limit = follower.subjectTo(cheap.atMost(room));
        Expression cost = cheap.times(2).plus(dear.times(5)).plus(unused.times(9));
        if (sign > 0) {
            follower.minimize(cost);
        } else {
            follower.maximize(cost.times(-1));
        }
        Constraint own = leader.subjectTo(room.atMost(3));
        leader.minimize(dear);
        Solution solution = model.solve(SolveMethod.AUTO, OPTIONS);
        assertThat(solution.multiplier(need)).isCloseTo(sign * 0.005, within(1e-12));
        assertThat(solution.multiplier(limit)).isCloseTo(sign * -3, within(1e-9));
        assertThat(solution.multiplier(unused)).isCloseTo(sign * 4, within(1e-9));
        assertThat(solution.multipliers()).containsEntry("need", solution.multiplier(need));
        assertThatIllegalArgumentException().isThrownBy(() -> solution.multiplier(own));
    }

    @Test
    void whatCannotBeStatedIsRefusedByName() {
        Variable y = follower.variable("y", 0, 1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> leader.variable("y", 0, 1))
                .withMessageContaining("'y'");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> new BilevelModel().leader().minimize(y))
                .withMessageContaining("another model");

        assertThatIllegalArgumentException().isThrownBy(() -> y.times(Double.NaN));
        follower.maximize(y.squared());
        assertThatIllegalArgumentException()
                .isThrownBy(model::solve)
                .withMessageContaining("the leader has no objective");
    }

    @Test
    void theStructurePicksTheAlgorithm() {
        Variable y = follower.variable("y", -1, 2);
        leader.minimize(y);
        follower.minimize(y.squared());
        assertThat(model.solve().modelClass()).isEqualTo("quadratic, convex follower");
        assertThat(model.solve().algorithm()).contains("KKT");

        follower.maximize(y.squared());
        assertThat(model.solve().modelClass()).isEqualTo("quadratic, nonconvex follower");
        assertThat(model.solve().value(y)).isEqualTo(2);

        follower.subjectTo(y.exp().atMost(2));
        Solution solution = model.solve();
        assertThat(solution.modelClass()).isEqualTo("nonlinear, nonconvex follower");
        assertThat(solution.algorithm()).contains("spatial");
        assertThat(solution.value(y)).isEqualTo(-1);
    }

    @Test
    void anInfeasibleModelHasNoValues() {
        Variable y = follower.integerVariable("y", 0, 3);
        follower.maximize(y);
        leader.subjectTo(y.atMost(2));
        leader.minimize(y);
        Solution solution = model.solve(SolveMethod.AUTO, OPTIONS);
        assertThat(solution.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(solution.values()).isEmpty();
        assertThatIllegalStateException().isThrownBy(() -> solution.value(y)).withMessageContaining("infeasible");
    }

    /** The follower must hit a sum of 40 large numbers as closely as it can, which no short solve proves. */
    @Test
    void aFollowerThatIsNotSolvedToOptimalityGivesNoPoint() {
        Variable x = leader.integerVariable("x", 0, 1);
        Random random = new Random(1);
        List<Expression> parts = IntStream.range(0, 40)
                .mapToObj(i -> follower.integerVariable("y" + i, 0, 1)
                        .times(1_000_000_000L + 2L * random.nextInt(400_000_000)))
                .toList();
        follower.subjectTo(Expression.sum(parts).atMost(x.plus(27_000_000_001.0)));
        follower.maximize(Expression.sum(parts));
        leader.minimize(x);
        AtomicLong ticks = new AtomicLong();
        RunOptions limited = RunOptions.defaults()
                .withThreads(1)
                .withTimeLimit(Duration.ofNanos(3000))
                .withClock(ticks::incrementAndGet);
        Solution solution = model.solve(SolveMethod.AUTO, limited);
        assertThat(solution.stop()).isEqualTo(StopReason.TIME_LIMIT);
        assertThat(solution.status()).isEqualTo(Status.UNKNOWN);
        assertThat(solution.values()).isEmpty();
    }

    @Test
    void aGapEndsTheProofEarlyAndThreadsRepeatIt() {
        ModelGenerator.Generated made = ModelGenerator.generate(ModelGenerator.Family.QL, 6, 7);
        RunOptions threads = OPTIONS.withThreads(3).withWorkLimit(100_000);
        Solution whole = made.model().solve(SolveMethod.EXACT, threads);
        assertThat(whole.status()).isEqualTo(Status.OPTIMAL);
        assertThat(whole.objective().orElseThrow()).isCloseTo(made.optimum(), within(1e-5));
        assertThat(made.model().solve(SolveMethod.EXACT, threads).values()).isEqualTo(whole.values());
        Solution early = made.model().solve(SolveMethod.EXACT, threads, 0.2);
        double objective = early.objective().orElseThrow();
        assertThat(early.status()).isEqualTo(Status.FEASIBLE);
        assertThat(early.stop()).isEqualTo(StopReason.FINISHED);
        assertThat(early.notes()).isEmpty();
        assertThat(early.nodes()).isLessThan(whole.nodes());
        assertThat(early.bound().orElseThrow()).isBetween(objective - 0.2 * Math.abs(objective), made.optimum());
    }

    @ParameterizedTest
    @EnumSource
    void generatedProblemsHaveTheOptimumThatIsStated(ModelGenerator.Family family) {
        ModelGenerator.Generated made = ModelGenerator.generate(family, 3, 7);
        Solution solution = made.model().solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(3000));
        assertThat(solution.objective().orElseThrow()).isCloseTo(made.optimum(), within(1e-6));
        assertThat(solution.bound().orElseThrow()).isLessThanOrEqualTo(made.optimum() + 1e-6);
        assertThat(made.model()
                        .solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(3000))
                        .values())
                .isEqualTo(solution.values());
    }
}
