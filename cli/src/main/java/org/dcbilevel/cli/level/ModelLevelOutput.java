package org.dcbilevel.cli.level;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.dcsearch.LevelStep;

/** Hears the steps of a level-surface search on a model, and adds how it ended to a command's result. */
public final class ModelLevelOutput implements ObjDoubleConsumer<LevelStep<LevelPoint>> {
    private Optional<LevelPoint> last = Optional.empty();
    private double lastPenalty;
    private long localSearches;
    private long iterations;
    private long programs;
    private long unsolved;

    @Override
    public void accept(LevelStep<LevelPoint> step, double penalty) {
        localSearches = step.localSearches();
        iterations = step.iteration();
        programs += step.kind().step() == LevelStep.Kind.LINEARISED.step() ? 1 : 0;
        unsolved += step.kind() == LevelStep.Kind.UNSOLVED ? 1 : 0;
        if (step.kind() == LevelStep.Kind.STOPPED && step.point().isPresent()) {
            last = step.point();
            lastPenalty = penalty;
        }
    }

    /** Adds the field {@code level}, if there was a search. */
    public JsonObject addTo(JsonObject json) {
        last.ifPresent(point -> json.put(
                "level",
                new JsonObject()
                        .put("loc", localSearches)
                        .put("it", iterations)
                        .put("phi", point.phi())
                        .put("f", point.objective())
                        .put("g", point.followerObjective())
                        .put("mu", lastPenalty)
                        .put("h", point.gap())
                        .put("exact", point.exact())
                        .put("qps", programs)
                        .put("qpUnsolved", unsolved)));
        return json;
    }

    /** Prints the counts, if there was a search. */
    public void print(PrintWriter out) {
        last.ifPresent(point -> {
            out.println();
            out.println("Level-surface search: Loc " + localSearches + ", It " + iterations + ". It ended at mu = "
                    + Text.number(lastPenalty) + " with Phi = " + Text.number(point.phi()) + " and h = "
                    + (point.exact() ? "0" : Text.number(point.gap())) + ".");
            out.println(Text.count(programs, "QP") + ": " + unsolved + " left unsolved.");
        });
    }
}
