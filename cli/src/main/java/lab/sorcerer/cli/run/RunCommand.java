package lab.sorcerer.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import lab.sorcerer.cli.Backend;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Interruption;
import lab.sorcerer.cli.MachineOptions;
import lab.sorcerer.cli.Paper;
import lab.sorcerer.cli.ServerOption;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.ScreenFrame;
import lab.sorcerer.machine.files.ProgramFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        description = "Run a program, flat out unless told otherwise. Standard input answers INPUT.",
        sortOptions = false,
        abbreviateSynopsis = true)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class RunCommand implements Callable<Integer> {
    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(paramLabel = "FILE", description = "A listing, crunched program, .bin, .tape or .wav file.")
    Path path;

    @Mixin
    ServerOption server = new ServerOption();

    @Mixin
    MachineOptions machine = new MachineOptions();

    @Option(
            names = "--max-statements",
            paramLabel = "N",
            description =
                    "Stop after this many statements. RUN is the first. Machine code then gets 16 minutes of the machine's time.")
    long maxStatements = Long.MAX_VALUE;

    @Option(
            names = "--screenshot",
            paramLabel = "FILE",
            description = "Write the last screen as a PNG picture, or as text if FILE ends in txt.")
    @Nullable
    Path screenshot;

    @Option(names = "--trace", description = "Write each statement, and what it changed, to standard error.")
    boolean trace;

    RunCommand() {}

    /** As if it were given no options. */
    public RunCommand(Sorcerer sorcerer, Path path) {
        this.sorcerer = sorcerer;
        this.path = path;
    }

    @Override
    public Integer call() {
        if (maxStatements < 0) {
            throw Failure.badCall("--max-statements cannot be negative");
        }
        if (screenshot != null) {
            UserFiles.checkWritable(screenshot);
        }
        Streams streams = sorcerer.streams();
        ProgramFile file = UserFiles.program(path, streams);
        RunRequest request = new RunRequest(file, machine.setup(file, Speed.MAX), maxStatements, trace);
        machine.offerGo(file, streams);
        try (Interruption interruption = new Interruption();
                Backend backend = server.backend();
                Paper paper = machine.paper(streams)) {
            RunOutput output = new RunOutput(request.startKeys(), streams, paper);
            RunOutcome outcome = backend.run(request, new KeyInput(streams.in(), output::note), output);
            machine.keep(1, outcome.recorded1(), streams);
            machine.keep(2, outcome.recorded2(), streams);
            output.finish();
            keep(outcome.screen());
            String hint = outcome.hint();
            if (hint != null) {
                streams.complain(hint);
            }
            return hint == null ? 0 : Failure.FAILED;
        }
    }

    private void keep(@Nullable ScreenFrame screen) {
        if (screenshot == null) {
            return;
        }
        if (screen == null) {
            throw new Failure(Failure.FAILED, "there is no screen to write to " + screenshot);
        }
        boolean text = UserFiles.ending(screenshot).equals("txt");
        UserFiles.write(screenshot, out -> out.write(text ? screen.toText().getBytes(UTF_8) : screen.toPng()));
    }
}
