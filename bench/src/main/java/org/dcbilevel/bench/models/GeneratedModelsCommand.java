package org.dcbilevel.bench.models;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.dcbilevel.bilevel.ModelGenerator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures how soon the known optimum of generated quadratic problems is reached, by size. */
@Command(name = "models-generated", description = "Time by size on generated quadratic bilevel problems, beside SCIP.")
public final class GeneratedModelsCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--families", split = ",", description = "Default: ql,qq,bl.")
    private List<ModelGenerator.Family> families = List.of(ModelGenerator.Family.values());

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
        for (ModelGenerator.Family family : families) {
            for (int size : sizes) {
                for (int seed = 1; seed <= problems; seed++) {
                    ModelGenerator.Generated generated = ModelGenerator.generate(family, size, seed);
                    String name = family.name().toLowerCase(Locale.ROOT) + "_" + size + "_s" + seed;
                    contest.run(name, generated.model(), generated.optimum(), seed, out);
                }
            }
        }
    }
}
