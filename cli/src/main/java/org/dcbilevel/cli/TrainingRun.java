package org.dcbilevel.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Runs the usual commands on tiny problems, so that the launcher learns which classes to put into its class-data archive. */
public final class TrainingRun {
    /** An argument that begins with this names a file in the scratch folder. */
    private static final String FILE = "@";

    private static final List<String> COMMANDS = List.of(
            "generate grid --rows 7 --demands 14 --output @grid.json",
            "solve @grid.json --work-limit 300 --threads 2 --output @result.json --report @report.html --xlsx @list.xlsx",
            "solve @grid.json --method exact --time-limit 0.2 --threads 2 --json --csv @tariffs.csv",
            "evaluate @grid.json --tariffs @list.xlsx",
            "generate grid --rows 4 --demands 3 --capacities --output @flows.json",
            "solve @flows.json --work-limit 50 --ties pessimistic --step 1",
            "generate linear --leaders 3 --followers 3 --output @model.blp",
            "solve @model.blp --work-limit 50 --json");

    private TrainingRun() {}

    /** Takes a scratch folder, and exits with the worst status of the commands. */
    public static void main(String[] args) {
        System.exit(run(Path.of(args[0])));
    }

    static int run(Path folder) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        int worst = 0;
        for (String command : COMMANDS) {
            String[] args = Arrays.stream(command.split(" "))
                    .map(arg -> arg.startsWith(FILE)
                            ? folder.resolve(arg.substring(1)).toString()
                            : arg)
                    .toArray(String[]::new);
            worst = Math.max(worst, new Main().run(nowhere, nowhere, args));
        }
        return worst;
    }
}
