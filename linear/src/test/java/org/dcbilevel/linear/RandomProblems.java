package org.dcbilevel.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.model.Problem;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SparseVector;
import org.dcbilevel.lp.qp.QuadraticForm;

/** Tiny problems with every feature of the model, and other ways to write the same problem. */
final class RandomProblems {
    private static final double INF = Double.POSITIVE_INFINITY;

    private RandomProblems() {}

    /** Small whole numbers make ties and degenerate vertices common. */
    static BilevelProblem draw(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        BilevelProblem.Builder builder = BilevelProblem.builder();
        List<String> leaders = names("x", random.nextInt(3));
        List<String> followers = names("y", 1 + random.nextInt(3));
        List<String> all = Stream.concat(leaders.stream(), followers.stream()).toList();
        for (String name : all) {
            double lower = random.nextInt(5) == 0 ? -INF : -random.nextInt(3);
            double upper = random.nextInt(3) == 0 ? INF : random.nextInt(6);
            if (leaders.contains(name)) {
                builder.leaderVariable(name, lower, upper);
            } else {
                builder.followerVariable(name, lower, upper);
            }
        }
        for (String name : names("r", random.nextInt(5))) {
            int kind = random.nextInt(8);
            double lower = kind < 3 ? -INF : 1 - random.nextInt(6);
            double upper = kind == 7 ? lower : kind > 4 ? INF : 1 + random.nextInt(6);
            if (random.nextInt(4) == 0) {
                builder.leaderRow(name, lower, terms(all, random), upper);
            } else {
                builder.followerRow(name, lower, terms(all, random), upper);
            }
        }
        return builder.leaderObjective(sense(random), terms(all, random), random.nextInt(3))
                .followerObjective(sense(random), terms(followers, random))
                .build();
    }

    /** Multiplies each objective by a factor, and turns its sense round if that is negative. */
    static BilevelProblem withObjectivesTimes(BilevelProblem problem, double leader, double follower) {
        LinearProgram program = problem.program();
        LinearProgram.Builder builder =
                program.toBuilder().sense(times(program.sense(), leader)).constant(leader * program.constant());
        double[] costs = new double[program.columnCount()];
        for (int j = 0; j < costs.length; j++) {
            builder.setCost(j, leader * program.cost(j));
            costs[j] = follower * problem.followerCost(j);
        }
        return new BilevelProblem(problem.general()
                .withData(
                        builder.build(),
                        QuadraticForm.ZERO,
                        new Problem.Objective(times(problem.followerSense(), follower), costs, QuadraticForm.ZERO)));
    }

    /** Reorders rows and columns, multiplies each row by a factor of either sign, and changes each column's unit. */
    static BilevelProblem rewritten(BilevelProblem problem, double rowDecades, double columnDecades, long seed) {
        Random random = new Random(seed);
        LinearProgram program = problem.program();
        BilevelProblem.Builder builder = BilevelProblem.builder();
        double[] units = new double[program.columnCount()];
        Map<String, Double> leaderCosts = new HashMap<>();
        Map<String, Double> followerCosts = new HashMap<>();
        for (int j : shuffled(units.length, random)) {
            units[j] = Math.pow(10, columnDecades * (2 * random.nextDouble() - 1));
            String name = program.columnName(j);
            leaderCosts.put(name, program.cost(j) * units[j]);
            if (problem.isFollowerColumn(j)) {
                builder.followerVariable(name, program.columnLower(j) / units[j], program.columnUpper(j) / units[j]);
                followerCosts.put(name, problem.followerCost(j) * units[j]);
            } else {
                builder.leaderVariable(name, program.columnLower(j) / units[j], program.columnUpper(j) / units[j]);
            }
        }
        for (int i : shuffled(program.rowCount(), random)) {
            double factor = (random.nextBoolean() ? 1 : -1) * Math.pow(10, rowDecades * (2 * random.nextDouble() - 1));
            Map<String, Double> terms = new HashMap<>();
            SparseVector row = program.row(i);
            for (int k = 0; k < row.size(); k++) {
                terms.put(program.columnName(row.index(k)), factor * row.value(k) * units[row.index(k)]);
            }
            double a = factor * program.rowLower(i);
            double b = factor * program.rowUpper(i);
            if (problem.isFollowerRow(i)) {
                builder.followerRow(program.rowName(i), Math.min(a, b), terms, Math.max(a, b));
            } else {
                builder.leaderRow(program.rowName(i), Math.min(a, b), terms, Math.max(a, b));
            }
        }
        return builder.leaderObjective(program.sense(), leaderCosts, program.constant())
                .followerObjective(problem.followerSense(), followerCosts)
                .build();
    }

    private static List<Integer> shuffled(int count, Random random) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(order, random);
        return order;
    }

    private static Sense times(Sense sense, double factor) {
        return sense.sign() * factor > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE;
    }

    private static Sense sense(SplittableRandom random) {
        return random.nextBoolean() ? Sense.MINIMIZE : Sense.MAXIMIZE;
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
    }

    private static Map<String, Integer> terms(List<String> names, SplittableRandom random) {
        Map<String, Integer> terms = new HashMap<>();
        names.forEach(name -> terms.put(name, random.nextInt(-3, 4)));
        return terms;
    }
}
