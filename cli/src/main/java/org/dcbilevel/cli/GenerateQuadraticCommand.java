package org.dcbilevel.cli;

import org.dcbilevel.bilevel.ModelGenerator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a seeded quadratic bilevel problem and prints its optimum. */
@Command(
        name = "quadratic",
        description = "Make a dense quadratic bilevel problem (MPS + AUX) with a known optimum and 2^N local ones.",
        footerHeading = "%nExample:%n",
        footer = "  dcbilevel generate quadratic --family qq --size 25 --output model.mps")
final class GenerateQuadraticCommand implements Runnable {
    @Option(
            names = "--family",
            paramLabel = "NAME",
            description = "ql (convex leader, linear follower; the default), qq (both convex) or bl (bilinear leader).")
    private ModelGenerator.Family family = ModelGenerator.Family.QL;

    @Option(names = "--size", paramLabel = "N", description = "The variables of each level, up to 500 (default: 10).")
    private int size = 10;

    @Mixin
    private GeneratedModelMixin output;

    @Override
    public void run() {
        output.write(() -> ModelGenerator.generate(family, size, output.seed()));
    }
}
