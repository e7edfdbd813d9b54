package lab.sorcerer.cli.attach;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.MachineOptions;
import lab.sorcerer.cli.MachineSetup;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Speed;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.cli.local.LocalAttachment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        description = "Use a machine in this terminal, at period speed unless told otherwise.",
        sortOptions = false,
        abbreviateSynopsis = true)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class AttachCommand implements Callable<Integer> {
    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A program to load and run.")
    @Nullable
    String target;

    @Mixin
    MachineOptions machine;

    @Option(names = "--save", paramLabel = "FILE", description = "On leaving, write the program here as a listing.")
    @Nullable
    Path save;

    @Override
    public Integer call() throws IOException {
        Streams streams = sorcerer.streams();
        if (!streams.interactive()) {
            throw Failure.badCall("attach needs a terminal for its input and output; in a script, use sorcerer run");
        }
        if (save != null) {
            UserFiles.checkWritable(save);
        }
        MachineSetup setup =
                machine.setup(target == null ? null : UserFiles.program(Path.of(target), streams), Speed.PERIOD);
        try (Attachment attachment = new LocalAttachment(setup, machine, save, streams);
                FullScreen terminal = new FullScreen()) {
            new Session(attachment, terminal, setup.speed()).run();
        }
        return 0;
    }
}
