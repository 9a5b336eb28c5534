package org.dcbilevel.cli;

import org.dcbilevel.bilevel.ModelGenerator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a seeded linear bilevel problem and prints its optimum. */
@Command(
        name = "linear",
        description = "Make a linear bilevel problem (MPS + AUX) with a known optimum and many local ones.",
        footerHeading = "%nExample:%n",
        footer = "  dcbilevel generate linear --leaders 20 --followers 20 --output model.mps")
final class GenerateLinearCommand implements Runnable {
    @Option(names = "--leaders", paramLabel = "N", description = "The leader's variables (default: 10).")
    private int leaders = 10;

    @Option(names = "--followers", paramLabel = "N", description = "The follower's variables (default: 10).")
    private int followers = 10;

    @Option(
            names = "--mixing",
            paramLabel = "N",
            description = "Rounds of mixing, from 0 to 12. Each doubles the entries of a row (default: 6).")
    private int mixing = 6;

    @Mixin
    private GeneratedModelMixin output;

    @Override
    public void run() {
        output.write(() -> ModelGenerator.linear(leaders, followers, mixing, output.seed()));
    }
}
