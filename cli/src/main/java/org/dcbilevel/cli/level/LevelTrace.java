package org.dcbilevel.cli.level;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.LevelPoint;
import org.dcbilevel.bilevel.Variable;
import org.dcbilevel.dcsearch.LevelStep;
import org.dcbilevel.telecom.paper.LevelListener;
import org.dcbilevel.telecom.paper.LevelResult;
import org.dcbilevel.telecom.paper.PenaltyPoint;
import org.dcbilevel.telecom.paper.PenaltyProblem;

/** Writes each step of the searches as a line of CSV, in the units of the network or model. */
public final class LevelTrace implements LevelListener {
    private final Writer out;
    private int run = 1;

    /** Writes the header for a network. */
    public LevelTrace(Writer out) throws IOException {
        this(out, "tariffs");
    }

    private LevelTrace(Writer out, String lastColumn) throws IOException {
        this.out = out;
        out.write("run,mu,it,loc,step,event,level,direction,zeta,level_value,phi,f,g,h," + lastColumn + "\n");
    }

    /** Writes the header, and returns the listener for a model. */
    public static ObjDoubleConsumer<LevelStep<LevelPoint>> ofModel(Writer out, BilevelModel model) throws IOException {
        LevelTrace trace = new LevelTrace(out, "leader");
        List<Variable> variables = List.copyOf(model.variables().values());
        int[] leaders = IntStream.range(0, variables.size())
                .filter(j -> variables.get(j).owner().isLeader())
                .toArray();
        return (step, penalty) -> trace.write(
                step,
                penalty,
                1,
                step.point()
                        .map(point -> cells(
                                DoubleStream.of(point.phi(), point.objective(), point.followerObjective(), point.gap()),
                                Arrays.stream(leaders).mapToDouble(point.values()::get))));
    }

    @Override
    public void onStep(PenaltyProblem problem, double penalty, LevelStep<PenaltyPoint> step) {
        double unit = problem.revenueUnit();
        write(
                step,
                penalty,
                unit,
                step.point()
                        .map(point -> cells(
                                DoubleStream.of(point.phi(penalty), point.revenue(), point.followerCost(), point.gap())
                                        .map(value -> unit * value),
                                Arrays.stream(point.tariffs()).map(x -> problem.costUnit() * x))));
    }

    @Override
    public void onFinish(LevelResult result) {
        run++;
    }

    private void write(LevelStep<?> step, double penalty, double unit, Optional<String> pointCells) {
        String line = Stream.of(
                        run,
                        penalty,
                        step.iteration(),
                        step.localSearches(),
                        step.kind().step(),
                        step.kind().label(),
                        step.level() > 0 ? step.level() : "",
                        step.direction() > 0 ? step.direction() : "",
                        cell(unit * step.zeta()),
                        pointCells.isEmpty() ? cell(unit * step.value().orElse(Double.NaN)) : "",
                        pointCells.orElse(",,,,"))
                .map(String::valueOf)
                .collect(Collectors.joining(",", "", "\n"));
        try {
            out.write(line);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cells(DoubleStream values, DoubleStream decisions) {
        return values.mapToObj(LevelTrace::cell).collect(Collectors.joining(",", "", ","))
                + decisions.mapToObj(LevelTrace::cell).collect(Collectors.joining(" "));
    }

    private static String cell(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "";
    }
}
