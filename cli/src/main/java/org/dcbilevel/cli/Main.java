package org.dcbilevel.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.dcbilevel.cli.output.JsonObject;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.Cancellation;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.internal.Numbers;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The {@code dcbilevel} command. */
@Command(
        name = "dcbilevel",
        description = "Global search for bilevel problems and network tariffs.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        scope = CommandLine.ScopeType.INHERIT,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dcbilevel solve examples/paper.json --report report.html",
            "  dcbilevel generate grid --output grid.json",
            "  dcbilevel help solve"
        })
public final class Main {
    private static final int BYTES_PER_MEGABYTE = 1 << 20;

    private static final List<Class<?>> COMMANDS = List.of(
            SolveCommand.class,
            EvaluateCommand.class,
            LpCommand.class,
            Table1Command.class,
            ImportCommand.class,
            GenerateCommand.class,
            CompareCommand.class,
            BatchCommand.class,
            ProfileCommand.class,
            ExportCommand.class,
            CommandLine.HelpCommand.class);

    private final Interruption interruption = new Interruption();
    private final RunLog log = new RunLog();

    private final Experiment experiment;

    Main() {
        this(new Experiment());
    }

    Main(Experiment experiment) {
        this.experiment = experiment;
    }

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        Main main = new Main();
        Runtime.getRuntime().addShutdownHook(new Thread(main.interruption::onShutdown));
        int status = CommandLine.ExitCode.SOFTWARE;
        try {
            status = main.run(utf8(FileDescriptor.out, false), utf8(FileDescriptor.err, true), args);
        } finally {
            main.interruption.finish(status);
        }
        System.exit(status);
    }

    /** Runs a command and returns its exit status. */
    int run(PrintWriter out, PrintWriter err, String... args) {
        int status;
        try (log) {
            log.open(err);
            LoggerFactory.getLogger(Main.class).debug("version {}", Version.number());
            status = commandLine(args).setOut(out).setErr(err).execute(args);
        } catch (OutOfMemoryError e) {
            err.println("dcbilevel: out of memory with a heap of "
                    + Runtime.getRuntime().maxMemory() / BYTES_PER_MEGABYTE
                    + " MB. Allow more, as in JAVA_OPTS=-Xmx8g, or use fewer --threads.");
            status = CommandLine.ExitCode.SOFTWARE;
        }
        if (out.checkError() && status == CommandLine.ExitCode.OK) {
            err.println("dcbilevel: standard output cannot be written");
            status = CommandLine.ExitCode.USAGE;
        }
        err.flush();
        return status;
    }

    /** Returns what Ctrl-C cancels from now on. The command must then stop soon, and print what it has. */
    static Cancellation cancellation(CommandSpec command) {
        return ((Main) command.root().userObject()).interruption.arm();
    }

    /** Returns the methods and problems that a batch has. */
    static Experiment experiment(CommandSpec command) {
        return ((Main) command.root().userObject()).experiment;
    }

    /** Returns where a command's warnings go: to the log, like those of the libraries. */
    static Consumer<String> warnings(CommandSpec command) {
        return LoggerFactory.getLogger(command.userObject().getClass())::warn;
    }

    /** Returns a command's JSON with the warnings of the run so far. All that is printed or saved passes here. */
    static JsonObject withWarnings(CommandSpec command, JsonObject json) {
        return json.put(
                "warnings",
                ((Main) command.commandLine().getCommandSpec().root().userObject()).log.warnings());
    }

    /** Describes only the command that the arguments begin with, if any: each other one would delay the start. */
    CommandLine commandLine(String... args) {
        CommandLine root = new CommandLine(this);
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> args.length > 0
                        && !args[0].equals("help")
                        && type.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Double.class, Main::number)
                .registerConverter(double.class, Main::number)
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((failure, unused) -> badUsage(failure))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, command.getErr()));
    }

    private static int execute(CommandLine.ParseResult parsed) {
        Integer help = CommandLine.executeHelpRequest(parsed);
        if (help != null) {
            return help;
        }
        List<CommandLine> commands = parsed.asCommandLineList();
        CommandLine command = commands.get(commands.size() - 1);
        try {
            OutputFiles.check(command.getCommandSpec());
        } catch (InputException e) {
            return failed(e, command.getErr());
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    /** Java's own parser would take "2d" for 2, and "0x1p3" for 8. */
    private static Double number(String text) {
        return Numbers.isUnlimited(text)
                ? Double.POSITIVE_INFINITY
                : Numbers.parse(text.strip())
                        .orElseThrow(() -> new CommandLine.TypeConversionException(
                                "must be a number such as 2.5, without a unit: " + text));
    }

    private static int badUsage(ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("dcbilevel: "
                + String.valueOf(failure.getMessage())
                        .replaceFirst("^Invalid value for option '(\\S+)': must", "$1 must"));
        CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
        err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return CommandLine.ExitCode.USAGE;
    }

    private static int failed(Exception failure, PrintWriter err) {
        if (failure instanceof InputException) {
            String.valueOf(failure.getMessage())
                    .lines()
                    .forEach(line -> err.println("dcbilevel: " + Text.printable(line)));
            return CommandLine.ExitCode.USAGE;
        }
        if (failure.getCause() instanceof OutOfMemoryError error) {
            throw error;
        }
        err.println("dcbilevel: this is a fault in DCBilevel. Please report it with the command and the lines below.");
        failure.printStackTrace(err);
        return CommandLine.ExitCode.SOFTWARE;
    }

    /** Names keep their letters whatever the locale, which System.out does not promise in Java 17. */
    private static PrintWriter utf8(FileDescriptor stream, boolean flushLines) {
        return new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)),
                flushLines);
    }

    /** Reads the version from the manifest of the core jar. */
    static final class Version implements CommandLine.IVersionProvider {
        static String number() {
            return Objects.requireNonNullElse(Status.class.getPackage().getImplementationVersion(), "unpackaged");
        }

        @Override
        public String[] getVersion() {
            return new String[] {"dcbilevel " + number()};
        }
    }
}
