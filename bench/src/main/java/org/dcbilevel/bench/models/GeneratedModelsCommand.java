package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.dcbilevel.bilevel.ModelGenerator;
import org.dcbilevel.bilevel.ModelTies;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures how soon the known optimum of generated problems is reached, by size. */
@Command(name = "models-generated", description = "Time by size on generated bilevel problems, beside SCIP.")
public final class GeneratedModelsCommand implements Runnable {
    /** The rounds that hide the kernels of a linear problem, as in {@code generate linear}. */
    private static final int MIXING = 6;

    /** The quadratic families, and the linear one. */
    enum Kind {
        QL,
        QQ,
        BL,
        LINEAR;

        ModelGenerator.Generated generate(int size, long seed) {
            return this == LINEAR
                    ? ModelGenerator.linear(size, size, MIXING, seed)
                    : ModelGenerator.generate(ModelGenerator.Family.valueOf(name()), size, seed);
        }
    }

    @Spec
    private CommandSpec spec;

    @Option(names = "--families", split = ",", description = "Of ql, qq, bl and linear (default: ql,qq,bl).")
    private List<Kind> families = List.of(Kind.QL, Kind.QQ, Kind.BL);

    @Option(names = "--sizes", split = ",", description = "Variables of each level (default: 25,50,100).")
    private List<Integer> sizes = List.of(25, 50, 100);

    @Option(names = "--problems", description = "Problems of each size, with seeds from 1 (default: 5).")
    private int problems = 5;

    @Mixin
    private Contest contest;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        out.println(Contest.HEADER);
        for (Kind family : families) {
            for (int size : sizes) {
                for (int seed = 1; seed <= problems; seed++) {
                    ModelGenerator.Generated generated = family.generate(size, seed);
                    String name = family.name().toLowerCase(Locale.ROOT) + "_" + size + "_s" + seed;
                    contest.run(
                            name, generated.model(), ModelTies.OPTIMISTIC, generated.optimum(), Double.NaN, seed, out);
                }
            }
        }
    }
}
