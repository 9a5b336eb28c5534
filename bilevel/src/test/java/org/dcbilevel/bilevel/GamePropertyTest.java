package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

/** Duals, Nash followers and pessimistic ties against brute force. {@code -Dtrials=N} runs more seeds. */
class GamePropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 40);
    private static final RunOptions RUN = RunOptions.defaults().withThreads(1).withWorkLimit(600);

    private final List<String> faults = new ArrayList<>();
    private int choicesWithTies;

    private void check(SmallGame game, int seed, ModelTies ties) {
        ModelOptions options = ModelOptions.defaults().withRun(RUN).withTies(ties);
        double optimum = SmallGame.choices()
                .mapToDouble(choice -> game.costAt(choice, ties))
                .min()
                .orElseThrow();
        // The proof need not end where a pessimistic leader has a mixed follower.
        boolean mixed = game instanceof SmallGame.Tied tied && tied.kind == 1;
        Solution proved =
                game.model.solve(options.withMethod(SolveMethod.EXACT).withRun(mixed ? RUN.withWorkLimit(40) : RUN));
        note(seed, "proof", ModelPropertyTest.fault(proved, game.sign, optimum));

        if (proved.status() != Status.OPTIMAL && proved.status() != Status.INFEASIBLE && !mixed) {
            note(seed, "unproved", proved + " " + proved.bound() + proved.notes());
        }
        double[] choice = SmallGame.choices()
                .max(Comparator.comparingDouble(
                        at -> game.costsAt(at).distinct().count() + Math.sin(seed + at[0] + 3 * at[1]) / 3))
                .orElseThrow();
        Map<String, Double> at = Map.of("x0", choice[0], "x1", choice[1]);
        choicesWithTies +=
                game.costAt(choice, ModelTies.PESSIMISTIC) > game.costAt(choice, ModelTies.OPTIMISTIC) + 0.01 ? 1 : 0;
        for (ModelTies rule : ModelTies.values()) {
            Solution response = game.model.evaluate(at, options.withTies(rule));
            double cost = game.costAt(choice, rule);
            boolean right = cost == SmallGame.INF
                    ? response.status() == Status.INFEASIBLE
                    : response.status() == Status.FEASIBLE
                            && Math.abs(game.sign * response.objective().orElseThrow() - cost) < 1e-4;
            note(seed, rule + " at " + at, right ? "" : response + " " + response.notes() + ", not " + cost);
        }
        Solution searched = game.model.solve(options.withStart(at).withRun(RUN.withWorkLimit(mixed ? 90 : 12)));
        note(seed, "search", ModelPropertyTest.fault(searched, game.sign, optimum));
        double found = game.sign * searched.objective().orElse(game.sign * SmallGame.INF);
        note(seed, "mixed", mixed && found > optimum + 1e-4 ? "the search ends at " + found : "");
        note(seed, "start", found > game.costAt(choice, ties) + 1e-4 ? "ends at " + found : "");
        if (found < SmallGame.INF) {
            double earned =
                    game.costAt(game.x.stream().mapToDouble(searched::value).toArray(), ties);
            note(seed, "point", found < earned - 1e-4 ? searched + " truly costs " + earned : "");
        }
    }

    private void note(int seed, String step, String fault) {
        if (!fault.isEmpty()) {
            faults.add("seed " + seed + ", " + step + ": " + fault + "\n");
        }
    }

    private void checkAll(IntFunction<SmallGame> games, ModelTies ties) {
        IntStream.range(0, TRIALS).forEach(seed -> check(games.apply(seed), seed, ties));
        assertThat(faults).isEmpty();
        assertThat(choicesWithTies).isGreaterThan(TRIALS / 4);
    }

    @Test
    void dualsAgreeWithEnumeration() {
        checkAll(SmallGame.Market::new, ModelTies.OPTIMISTIC);
    }

    @Test
    void nashFollowersAgreeWithEnumeration() {
        checkAll(SmallGame.Nash::new, ModelTies.OPTIMISTIC);
    }

    @Test
    void pessimisticTiesAgreeWithEnumeration() {
        checkAll(SmallGame.Tied::new, ModelTies.PESSIMISTIC);
    }
}
