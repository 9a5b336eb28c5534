package org.dcbilevel.bilevel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.lp.Sense;

/** Tiny problems with every feature of the model, and other ways to write the same problem. */
final class RandomLinearModels {
    private static final double INF = Double.POSITIVE_INFINITY;

    private RandomLinearModels() {}

    /** Small whole numbers make ties and degenerate vertices common. */
    static LinearModel draw(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        LinearModel builder = new LinearModel();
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
                .followerObjective(sense(random), terms(followers, random));
    }

    /** Multiplies each objective by a factor, and turns its sense round if that is negative. */
    static LinearModel withObjectivesTimes(LinearModel problem, double leader, double follower) {
        problem.leader = times(problem.leader, leader);
        problem.follower = times(problem.follower, follower);
        return problem;
    }

    /** Reorders rows and columns, multiplies each row by a factor of either sign, and changes each column's unit. */
    static LinearModel rewritten(LinearModel problem, double rowDecades, double columnDecades, long seed) {
        Random random = new Random(seed);
        LinearModel other = new LinearModel();
        Map<String, Double> units = new HashMap<>();
        for (LinearModel.Column column : shuffled(problem.columns, random)) {
            double unit = Math.pow(10, columnDecades * (2 * random.nextDouble() - 1));
            units.put(column.name(), unit);
            other.columns.add(new LinearModel.Column(
                    column.name(), column.follows(), column.lower() / unit, column.upper() / unit));
        }
        for (LinearModel.Row row : shuffled(problem.rows, random)) {
            double factor = (random.nextBoolean() ? 1 : -1) * Math.pow(10, rowDecades * (2 * random.nextDouble() - 1));
            double a = factor * row.lower();
            double b = factor * row.upper();
            other.rows.add(new LinearModel.Row(
                    row.name(),
                    row.follows(),
                    Math.min(a, b),
                    times(times(row.terms(), name -> factor), units::get),
                    Math.max(a, b)));
        }
        return other.leaderObjective(
                        problem.leader.sense(), times(problem.leader.terms(), units::get), problem.leader.constant())
                .followerObjective(problem.follower.sense(), times(problem.follower.terms(), units::get));
    }

    private static <T> List<T> shuffled(List<T> items, Random random) {
        List<T> order = new ArrayList<>(items);
        Collections.shuffle(order, random);
        return order;
    }

    private static Map<String, Double> times(Map<String, ? extends Number> terms, ToDoubleFunction<String> factor) {
        Map<String, Double> products = new HashMap<>();
        terms.forEach((name, value) -> products.put(name, value.doubleValue() * factor.applyAsDouble(name)));
        return products;
    }

    private static LinearModel.Objective times(LinearModel.Objective objective, double factor) {
        return new LinearModel.Objective(
                objective.sense().sign() * factor > 0 ? Sense.MINIMIZE : Sense.MAXIMIZE,
                times(objective.terms(), name -> factor),
                factor * objective.constant());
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
