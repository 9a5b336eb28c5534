package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.StopReason;
import org.dcbilevel.core.TestData;
import org.dcbilevel.dcsearch.LevelKind;
import org.dcbilevel.dcsearch.LevelSettings;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.dcsearch.UnitDirections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LevelMethodTest {
    private static final RunOptions OPTIONS = RunOptions.defaults().withWorkLimit(5000);
    private static final double INF = Double.POSITIVE_INFINITY;

    private final BilevelModel model = new BilevelModel();
    private final Player follower = model.addFollower();

    @Test
    void reachesEveryTextbookOptimum() {
        List<Map<String, String>> rows = TestData.table("general/textbook/expected.tsv");
        assertThat(rows).hasSize(30);
        for (Map<String, String> row : rows) {
            Path mps = TestData.shared("general/textbook/" + row.get("name") + ".mps");
            double expected = Double.parseDouble(row.get("objective"));
            BilevelModel read = ModelFiles.read(mps, ModelFiles.auxBeside(mps), warning -> {});
            Solution solution = read.solve(LevelSettings.classic(), OPTIONS, (step, penalty) -> {});
            for (Solution each : List.of(solution, read.solve(SolveMethod.LEVEL, OPTIONS.withWorkLimit(100)))) {
                assertThat(each.objective().orElseThrow())
                        .as(row.get("name"))
                        .isCloseTo(expected, within(1e-5 * Math.max(1, Math.abs(expected))));
            }
            assertThat(solution.stop()).isEqualTo(StopReason.FINISHED);
        }
    }

    @Test
    void theGlobalStepsFindWhatOneLocalSearchMisses() {
        ModelGenerator.Generated made = ModelGenerator.generate(ModelGenerator.Family.QL, 5, 1);
        Solution one = made.model().solve(SolveMethod.LEVEL, OPTIONS.withWorkLimit(1));
        assertThat(one.objective().orElseThrow()).isGreaterThan(made.optimum() + 0.1);
        assertThat(one.stop()).isEqualTo(StopReason.WORK_LIMIT);
        assertThat(one.localSearches()).isOne();
        Solution all = made.model().solve(SolveMethod.LEVEL, OPTIONS.withWorkLimit(200));
        assertThat(all.objective().orElseThrow()).isCloseTo(made.optimum(), within(1e-6));
        assertThat(all.status()).isEqualTo(Status.FEASIBLE);
        assertThat(all.bound()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"QL", "BL"})
    void theDefaultsBeatRestartsAtEqualWork(ModelGenerator.Family family) {
        ModelGenerator.Generated made = ModelGenerator.generate(family, 10, 2);
        ToDoubleFunction<LevelSettings> found = settings -> made.model()
                .solve(settings, OPTIONS.withWorkLimit(150), (step, penalty) -> {})
                .objective()
                .orElseThrow();
        assertThat(found.applyAsDouble(LevelSettings.defaults()))
                .isLessThan(found.applyAsDouble(LevelSettings.restarts()) - 0.1);
    }

    @ParameterizedTest
    @EnumSource
    void stepsAreToldInTheModelsOwnUnits(UnitDirections directions) {
        Variable price = model.leader().variable("price", 0, 1e4);
        Variable amount = follower.variable("amount", 0, INF);
        follower.maximize(amount.times(8000).minus(amount.squared()).minus(price.times(amount)));
        model.leader().minimize(price.times(amount).times(-3));
        List<LevelStep<LevelPoint>> steps = new ArrayList<>();
        LevelSettings settings = LevelSettings.defaults()
                .withDirections(directions)
                .withLevels(LevelKind.values()[directions.ordinal() % 3], 3);
        Solution solution = model.solve(settings, OPTIONS, (step, penalty) -> {
            steps.add(step);
            step.point()
                    .ifPresent(point ->
                            assertThat(point.phi()).isCloseTo(point.objective() + penalty * point.gap(), within(1.0)));
        });
        LevelStep<LevelPoint> last = steps.get(steps.size() - 1);
        LevelPoint end = last.point().orElseThrow();
        assertThat(solution.value(price)).isCloseTo(4000, within(1e-3));
        assertThat(last.localSearches()).isEqualTo(solution.localSearches());
        assertThat(last.zeta()).isCloseTo(-2.4e7, within(1.0));
        assertThat(end.exact()).isTrue();
        assertThat(end.followerObjective()).isCloseTo(4e6, within(10.0));
        assertThat(end.values().get(1)).isCloseTo(2000, within(1e-2));
    }

    @Test
    void aLeaderWhoseRelaxationIsUnboundedGetsItsOptimum() {
        Variable x = model.leader().variable("x", 0, 1);
        Variable y = follower.variable("y", -INF, INF);
        Variable z = follower.variable("z", 0, 1);
        follower.subjectTo(y.atLeast(x));
        follower.minimize(y.times(1e-4).plus(z));
        follower.subjectTo(y.plus(z).atLeast(-5));
        model.leader().maximize(y);
        assertThat(model.solve(SolveMethod.LEVEL, OPTIONS).objective().orElseThrow())
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void anInfeasibleModelHasNoPointAndNoVerdict() {
        Variable y = follower.variable("y", 0, 1);
        follower.maximize(y);
        model.leader().subjectTo(y.atMost(0.5));
        model.leader().minimize(y);
        Solution solution = model.solve(SolveMethod.LEVEL, OPTIONS);
        assertThat(solution.status()).isEqualTo(Status.UNKNOWN);
        assertThat(solution.stop()).isEqualTo(StopReason.FINISHED);
    }

    @Test
    void anIntegerVariableIsRefusedByName() {
        follower.minimize(follower.variable("y", 0, 1));
        model.leader().minimize(model.leader().integerVariable("plants", 0, 3));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.solve(SolveMethod.LEVEL, OPTIONS))
                .withMessageContainingAll("level", "'plants' is integer");
    }
}
