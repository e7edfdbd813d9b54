package lab.sorcerer.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import lab.sorcerer.cli.attach.AttachCommand;
import lab.sorcerer.cli.batch.BatchCommand;
import lab.sorcerer.cli.files.CheckCommand;
import lab.sorcerer.cli.files.ConvertCommand;
import lab.sorcerer.cli.files.ListCommand;
import lab.sorcerer.cli.files.RenumberCommand;
import lab.sorcerer.cli.files.TapeCommand;
import lab.sorcerer.cli.load.LoadCommand;
import lab.sorcerer.cli.remote.AssignmentsCommand;
import lab.sorcerer.cli.remote.ClassListCommand;
import lab.sorcerer.cli.remote.CoursesCommand;
import lab.sorcerer.cli.remote.LabsCommand;
import lab.sorcerer.cli.remote.MarkbookCommand;
import lab.sorcerer.cli.remote.ProgramsCommand;
import lab.sorcerer.cli.remote.SessionsCommand;
import lab.sorcerer.cli.remote.SharesCommand;
import lab.sorcerer.cli.remote.TapesCommand;
import lab.sorcerer.cli.remote.TeachersCommand;
import lab.sorcerer.cli.remote.TranscriptsCommand;
import lab.sorcerer.cli.run.RunCommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point. Whatever goes wrong below comes out here, as one line and an exit code. */
@Command(
        name = "sorcerer",
        description = "Runs Exidy Sorcerer Standard BASIC, here or on a Sorcerer Lab server.",
        footer = {
            "",
            "To be a server:",
            "  up           Start the whole platform on this computer.",
            "  serve        Run some of its services, on your own PostgreSQL and Kafka.",
            "  backup       Save everything that `up` keeps to one file, even while it runs.",
            "  restore      Make a new data folder from such a file."
        })
public final class Sorcerer {
    /** What a shell reports for a command whose reader has gone, as after {@code | head}. */
    private static final int BROKEN_PIPE = 141;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private final Streams streams;

    Sorcerer(Streams streams) {
        this.streams = streams;
    }

    static Map<String, Class<?>> commands() {
        Map<String, Class<?>> commands = new LinkedHashMap<>();
        commands.put("run", RunCommand.class);
        commands.put("batch", BatchCommand.class);
        commands.put("attach", AttachCommand.class);
        commands.put("list", ListCommand.class);
        commands.put("convert", ConvertCommand.class);
        commands.put("check", CheckCommand.class);
        commands.put("renumber", RenumberCommand.class);
        commands.put("tape", TapeCommand.class);
        commands.put("sessions", SessionsCommand.class);
        commands.put("programs", ProgramsCommand.class);
        commands.put("tapes", TapesCommand.class);
        commands.put("transcripts", TranscriptsCommand.class);
        commands.put("load", LoadCommand.class);
        commands.put("teachers", TeachersCommand.class);
        commands.put("labs", LabsCommand.class);
        commands.put("courses", CoursesCommand.class);
        commands.put("assignments", AssignmentsCommand.class);
        commands.put("class-list", ClassListCommand.class);
        commands.put("markbook", MarkbookCommand.class);
        commands.put("shares", SharesCommand.class);
        commands.put("completion", CompletionCommand.class);
        return commands;
    }

    public static void main(String[] arguments) {
        // Picocli would otherwise load Groovy's, java.sql's and java.time's classes to look for converters.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.exit(execute(Streams.system(), arguments));
    }

    /** Carries out one command line, and returns its exit code. */
    public static int execute(Streams streams, String... arguments) {
        try {
            Callable<Integer> plain = withoutOptions(new Sorcerer(streams), arguments);
            return plain == null ? dispatch(streams, arguments) : plain.call();
        } catch (ParameterException e) {
            String command = e.getCommandLine().getCommandSpec().qualifiedName();
            streams.complain(e.getMessage() + "; see " + command + " --help");
            return Failure.BAD_CALL;
        } catch (CommandLine.ExecutionException e) {
            return report(streams, Objects.requireNonNullElse(e.getCause(), e));
        } catch (Exception | VirtualMachineError e) {
            return report(streams, e);
        }
    }

    /**
     * {@code run FILE} and {@code batch}, which need no parser: starting picocli takes longer than most programs run.
     * Every option keeps the value that its field starts with. Null for any other command line.
     */
    static @Nullable Callable<Integer> withoutOptions(Sorcerer sorcerer, String... arguments) {
        if (arguments.length == 2 && arguments[0].equals("run") && !arguments[1].startsWith("-")) {
            try {
                return new RunCommand(sorcerer, Path.of(arguments[1]));
            } catch (InvalidPathException e) {
                return null; // Picocli has the words for it.
            }
        }
        return arguments.length == 1 && arguments[0].equals("batch") ? new BatchCommand(sorcerer) : null;
    }

    private static int dispatch(Streams streams, String[] arguments) {
        CommandLine line = new CommandLine(new Sorcerer(streams));
        Map<String, Class<?>> commands = commands();
        // Reading a command's annotations is most of the time to start, so only the one that is called is read.
        Class<?> called = arguments.length == 0 ? null : commands.get(arguments[0]);
        for (Map.Entry<String, Class<?>> command : commands.entrySet()) {
            if (called == null || called.equals(command.getValue())) {
                line.addSubcommand(command.getKey(), command.getValue());
            }
        }
        StringWriter help = new StringWriter();
        line.setExpandAtFiles(false).setOut(new PrintWriter(help));
        CommandLine.ParseResult parsed = line.parseArgs(arguments);
        if (parsed.isVersionHelpRequested()) {
            String version = Sorcerer.class.getPackage().getImplementationVersion();
            streams.print("Sorcerer Lab " + Objects.requireNonNullElse(version, "(not packaged)") + "\n");
            return 0;
        }
        if (!parsed.hasSubcommand()) {
            streams.print(line.getUsageMessage());
            return parsed.isUsageHelpRequested() ? 0 : Failure.BAD_CALL;
        }
        int exitCode = new CommandLine.RunLast().execute(parsed);
        streams.print(help.toString());
        return exitCode;
    }

    private static int report(Streams streams, Throwable problem) {
        if (problem instanceof Failure failure) {
            streams.complain(String.valueOf(failure.getMessage()));
            return failure.exitCode();
        }
        if (problem instanceof UncheckedIOException unchecked) {
            String cause =
                    Objects.requireNonNullElse(unchecked.getCause(), unchecked).getMessage();
            if ("Broken pipe".equals(cause)) {
                return BROKEN_PIPE;
            }
            streams.complain("input or output failed: " + cause);
        } else {
            streams.complain("unexpected failure: " + problem);
        }
        return Failure.FAILED;
    }

    /** A command reaches this through a field marked {@code @ParentCommand}. */
    public Streams streams() {
        return streams;
    }
}
