package org.dcbilevel.telecom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.lp.branch.MixedIntegerSolver;
import org.dcbilevel.lp.branch.TreeLimits;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.lp.qp.QuadraticForm;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.internal.exact.GroupBound;
import org.dcbilevel.telecom.internal.exact.Prover;
import org.dcbilevel.telecom.internal.exact.lagrangian.LagrangianBound;
import org.dcbilevel.telecom.internal.follower.TieRule;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tree on paths against the tree on arcs, which shares none of its cuts and reductions. Neither gets a search's help. */
class PathProofTest {
    static LongStream seeds() {
        return LongStream.range(0, Integer.getInteger("networks", 24));
    }

    private static Prover prove(Instance instance, int threads, long nodes) {
        Prover prover = new Prover(
                instance, new Presolve(instance, Presolve.untimed()).space(Presolve.untimed()), TieRule.OPTIMISTIC, 0);
        prover.advance(Run.start(RunOptions.defaults().withThreads(threads).withWorkLimit(nodes)));
        return prover;
    }

    private static double lagrangian(Instance instance, int threads, long steps) {
        return LagrangianBound.find(
                instance,
                new Presolve(instance, Presolve.untimed()).space(Presolve.untimed()),
                Run.start(RunOptions.defaults().withThreads(threads).withWorkLimit(steps)));
    }

    @Test
    void multipliersCloseMuchOfTheFirstGapAndRepeat() {
        Network network = NetworkGenerator.grid(8, 8).withDemands(30).generate(1);
        Instance instance = Instance.of(network);
        Presolve presolve = new Presolve(instance, Presolve.untimed());
        double first = presolve.bound(presolve.space(Presolve.untimed()), Budget.unlimited());
        double found = TariffSolver.solve(network, RandomNetworks.options(Method.POPULATION, 1000))
                .objective()
                .orElseThrow();

        assertThat(lagrangian(instance, 2, 300))
                .isEqualTo(lagrangian(instance, 2, 300))
                .isBetween(found, found + 0.6 * (first - found));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyBoundHoldsAndTheLastIsTheOptimum(long seed) {
        Network network = RingNetworks.of(seed);
        MpsModel arcs = TariffMilp.of(network).model();
        double optimum = MixedIntegerSolver.solve(
                        arcs.program(),
                        QuadraticForm.ZERO,
                        arcs.integerColumns(),
                        TreeLimits.DEFAULT,
                        Budget.unlimited())
                .objective()
                .orElseThrow();
        double error = 2e-6 * Math.max(1, Math.abs(optimum));
        Instance instance = Instance.of(network);
        assertThat(prove(instance, 1, 1).bound()).isGreaterThan(optimum - error);
        assertThat(lagrangian(instance, 1, 300)).isGreaterThan(optimum - error);
        Prover prover = prove(instance, 1 + (int) (seed % 3), 100_000);
        assertThat(prover.isOver()).isTrue();
        assertThat(prover.bound()).isCloseTo(optimum, within(error));
        assertThat(prover.best().orElseThrow().value()).isCloseTo(optimum, within(error));
    }

    @Test
    void threadsRepeatUnderAWorkLimit() {
        Instance instance = Instance.of(NetworkGenerator.grid(6, 6)
                .withLeaderShare(0.35)
                .withDemands(20)
                .generate(3));
        Prover one = prove(instance, 3, 90);
        assertThat(one.isOver()).isFalse();
        assertThat(prove(instance, 3, 90).bound())
                .isEqualTo(one.bound())
                .isLessThan(prove(instance, 1, 1).bound());
    }

    @Test
    void groupsBoundBetweenTheOptimumAndTheFirstBound() {
        Instance instance = Instance.of(NetworkGenerator.grid(4, 4)
                .withLeaderShare(0.15)
                .withDemands(120)
                .generate(2));
        Presolve presolve = new Presolve(instance, Presolve.untimed());
        PriceSpace space = presolve.space(Presolve.untimed());
        GroupBound groups = new GroupBound(instance, space);
        groups.advance(
                space.anyPoint(), Run.start(RunOptions.defaults().withThreads(2).withWorkLimit(300)));
        assertThat(groups.bound())
                .isGreaterThanOrEqualTo(
                        prove(instance, 2, 100_000).best().orElseThrow().value())
                .isLessThan(presolve.bound(space, Budget.unlimited()));
    }
}
