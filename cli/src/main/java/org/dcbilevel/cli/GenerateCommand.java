package org.dcbilevel.cli;

import picocli.CommandLine.Command;

/** Groups the kinds of random instances. */
@Command(
        name = "generate",
        description = "Write a seeded random instance.",
        synopsisSubcommandLabel = "KIND",
        subcommands = {
            GenerateGridCommand.class,
            GenerateGeometricCommand.class,
            GenerateLinearCommand.class,
            GenerateQuadraticCommand.class,
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel generate grid --rows 12 --demands 50 --output grid.json",
            "  dcbilevel generate geometric --nodes 1000 --seed 7 --output towns.json",
            "  dcbilevel generate linear --leaders 20 --followers 20 --output model.mps",
            "  dcbilevel generate quadratic --family qq --size 25 --output model.mps"
        })
final class GenerateCommand {}
