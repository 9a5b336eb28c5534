package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Expression;
import org.dcbilevel.bilevel.ModelFiles;
import org.dcbilevel.bilevel.ModelOptions;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.Variable;
import org.dcbilevel.core.RunOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures how the time to read a model, and to find one response, grows with its size. The smallest size is the baseline. */
@Command(
        name = "models-scale",
        description = "Time to read a text and to find one response, by the number of followers.")
public final class ModelScaleCommand implements Runnable {
    private static final int PERIODS = 12;

    /** A household has this many terms for each period: one in the leader's objective, one in its row and two in its own. */
    private static final int TERMS = 4;

    /** Each time is the least of so many. */
    private static final int REPEATS = 3;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--followers",
            split = ",",
            description = "Households of 12 variables (default: 500,2000,8000,20000).")
    private List<Integer> counts = List.of(500, 2000, 8000, 20_000);

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        out.println("followers\tterms\treadSeconds\tmicrosPerTerm\tbytesPerTerm\tevaluateSeconds\tmicrosPerFollower");
        Map<String, Double> prices =
                IntStream.range(0, PERIODS).boxed().collect(Collectors.toMap(t -> "p" + t, t -> 10.0 + t % 5));
        ModelOptions patient =
                ModelOptions.defaults().withRun(RunOptions.defaults().withWorkLimit(1));
        for (int count : counts) {
            String text = households(count).toString();
            double read = seconds(() -> ModelFiles.parse(text));
            long before = usedBytes();
            BilevelModel model = ModelFiles.parse(text);
            long terms = (long) TERMS * PERIODS * count;
            long bytes = usedBytes() - before;
            double response =
                    seconds(() -> model.evaluate(prices, patient).objective().orElseThrow());
            out.printf(
                    Locale.ROOT,
                    "%d\t%d\t%.2f\t%.1f\t%d\t%.2f\t%.0f%n",
                    count,
                    terms,
                    read,
                    1e6 * read / terms,
                    bytes / terms,
                    response,
                    1e6 * response / count);
            out.flush();
        }
    }

    /** A supplier prices the periods, and each household spreads a load at a quadratic discomfort. */
    private static BilevelModel households(int count) {
        Random random = new Random(1);
        BilevelModel model = new BilevelModel();
        List<Variable> price = model.leader().variables("p", PERIODS, 5, 30);
        List<Expression> bills = new ArrayList<>();
        for (int h = 0; h < count; h++) {
            Player household = model.addFollower();
            List<Variable> load = household.variables("y" + h + "_", PERIODS, 0, 4);
            bills.add(Expression.dot(price, load));
            household.subjectTo(Expression.sum(load).equalTo(18 + random.nextInt(12)));
            household.minimize(bills.get(h)
                    .plus(Expression.sum(
                            PERIODS,
                            t -> load.get(t)
                                    .minus(random.nextInt(300) / 100.0)
                                    .squared()
                                    .times(2))));
        }
        model.leader().maximize(Expression.sum(bills));
        return model;
    }

    private static double seconds(Supplier<?> work) {
        long least = Long.MAX_VALUE;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long start = System.nanoTime();
            Objects.requireNonNull(work.get());
            least = Math.min(least, System.nanoTime() - start);
        }
        return least / 1e9;
    }

    private static long usedBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
