package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

/** Random nonlinear models with one variable of each level, against a grid. {@code -Dtrials=N} runs more seeds. */
class NonlinearPropertyTest {
    private static final int TRIALS = Integer.getInteger("trials", 20);
    private static final ModelOptions OPTIONS = ModelOptions.defaults()
            .withGap(1e-3)
            .withRun(RunOptions.defaults().withThreads(1).withWorkLimit(40));

    private static final double LOW = -1;
    private static final double HIGH = 2;
    private static final int CHOICES = 23;
    private static final int REPLIES = 600;
    private static final int ZOOMS = 7;

    /** A point of the grid counts only if all its values are this small, which keeps it away from poles. */
    private static final double TAME = 100;

    private record Case(
            RandomFormula aim, RandomFormula cost, RandomFormula row, double side, boolean wholeX, boolean wholeY) {
        static Case of(int seed) {
            Random random = new Random(7919L * seed + 1);
            RandomFormula aim = RandomFormula.of(random, 1);
            RandomFormula cost = seed % 4 == 0 ? RandomFormula.polynomial(random) : RandomFormula.of(random, 2);
            RandomFormula row = seed % 3 == 0 ? new RandomFormula("y", (x, y) -> y) : RandomFormula.of(random, 1);
            double side = row.at(random.nextDouble(LOW, HIGH), random.nextDouble(LOW, HIGH));
            return new Case(aim, cost, row, Math.abs(side) < TAME ? side : 1, seed % 7 == 0, seed % 5 == 0);
        }

        String text() {
            return "leader { %s x in [-1, 2]; minimize %s; } follower { %s y in [-1, 2]; %s <= %s; minimize %s; }"
                    .formatted(
                            wholeX ? "int" : "var", aim.text(), wholeY ? "int" : "var", row.text(), side, cost.text());
        }

        boolean isDefined(double x, double y) {
            return !Double.isNaN(aim.at(x, y) + cost.at(x, y) + row.at(x, y));
        }

        double costAt(double x, double y) {
            return y >= LOW && y <= HIGH && row.at(x, y) <= side && !Double.isNaN(cost.at(x, y))
                    ? cost.at(x, y)
                    : Double.POSITIVE_INFINITY;
        }

        /** Returns the bottom of each valley of the grid, the best first. */
        List<Double> replies(double x) {
            double step = wholeY ? 1 : (HIGH - LOW) / REPLIES;
            double[] costs = IntStream.rangeClosed(-1, (int) Math.round((HIGH - LOW) / step) + 1)
                    .mapToDouble(k -> costAt(x, LOW + k * step))
                    .toArray();
            return IntStream.range(1, costs.length - 1)
                    .filter(k -> Double.isFinite(costs[k])
                            && (wholeY || (costs[k] < costs[k - 1] && costs[k] <= costs[k + 1])))
                    .mapToObj(k -> LOW + (k - 1) * step)
                    .map(y -> wholeY ? y : bottom(x, y, step))
                    .sorted(Comparator.comparingDouble(y -> costAt(x, y)))
                    .toList();
        }

        private double bottom(double x, double start, double width) {
            double best = start;
            for (int zoom = 1; zoom <= ZOOMS; zoom++) {
                double centre = best;
                for (int k = -10; k <= 10; k++) {
                    double y = centre + k * width / Math.pow(10, zoom);
                    best = costAt(x, y) < costAt(x, best) ? y : best;
                }
            }
            return best;
        }

        /** Returns what a choice costs the leader, or NaN unless its reply is clearly the best and lies inside all domains. */
        double aimAt(double x) {
            List<Double> replies = replies(x);
            double y = replies.isEmpty() ? Double.NaN : replies.get(0);
            boolean clear = (replies.size() < 2 || costAt(x, replies.get(1)) > costAt(x, y) + 1e-4)
                    && DoubleStream.of(y - 1e-4, y + 1e-4)
                            .allMatch(near -> Stream.of(aim, cost, row)
                                    .allMatch(each -> Math.abs(each.at(x, near) - each.at(x, y)) < 0.1
                                            && Math.abs(each.at(x, y)) < TAME));
            return clear ? aim.at(x, y) : Double.NaN;
        }

        double bestOfGrid() {
            return IntStream.rangeClosed(0, wholeX ? 3 : CHOICES)
                    .mapToDouble(k -> aimAt(LOW + k * (HIGH - LOW) / (wholeX ? 3 : CHOICES)))
                    .filter(Double::isFinite)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
        }
    }

    private static String fault(Case model, Solution solution, double best) {
        double slack = 1e-5 * (1 + Math.abs(best));
        if (solution.status() == Status.INFEASIBLE
                ? Double.isFinite(best)
                : solution.bound().orElse(best) > best + slack) {
            return "the grid has " + best + ", below " + solution.bound();
        }
        if (solution.objective().isEmpty()) {
            return "";
        }
        double x = solution.values().get("x");
        double y = solution.values().get("y");
        // On the edge of a domain, another order of the same sums may fall outside.
        if (DoubleStream.of(0, 1e-13, -1e-13)
                .anyMatch(by -> !model.isDefined(x + by, y) || !model.isDefined(x, y + by))) {
            return DoubleStream.of(0, 1e-13, -1e-13)
                            .anyMatch(by -> model.isDefined(x + by, y) || model.isDefined(x, y + by))
                    ? ""
                    : "a function has no value at " + solution.values();
        }
        double cost = model.cost.at(x, y);
        double objective = solution.objective().orElseThrow();
        if (!(model.row.at(x, y) <= model.side + 1e-7 * (1 + Math.abs(model.side)))
                || !(Math.abs(model.aim.at(x, y) - objective) <= 1e-7 * (1 + Math.abs(objective)))) {
            return "the point " + solution.values() + " is not what it is said to be";
        }
        return model.replies(x).stream()
                .filter(other -> model.costAt(x, other) < cost - 1e-5 * (1 + Math.abs(cost)))
                .map(other -> "the reply " + other + " beats " + solution.values())
                .findFirst()
                .orElse("");
    }

    @Test
    void noReplyIsBeatenAndNoBoundIsFalse() {
        List<String> faults = new ArrayList<>();
        int solvable = 0;
        int reached = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            Case model = Case.of(seed);
            double best = model.bestOfGrid();
            Solution solution = ModelFiles.parse(model.text()).solve(OPTIONS);
            String fault = fault(model, solution, best);
            if (!fault.isEmpty()) {
                faults.add("seed " + seed + ": " + fault + " in " + model.text() + "\n");
            }
            solvable += Double.isFinite(best) ? 1 : 0;
            reached += Double.isFinite(best)
                            && solution.objective().orElse(Double.NaN) <= best + 2e-3 * (1 + Math.abs(best))
                    ? 1
                    : 0;
        }
        assertThat(faults).isEmpty();
        assertThat(solvable).isGreaterThan(TRIALS / 2);
        assertThat(reached).isGreaterThan(solvable * 9 / 10);
    }
}
