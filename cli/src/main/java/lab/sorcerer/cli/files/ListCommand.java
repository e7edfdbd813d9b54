package lab.sorcerer.cli.files;

import java.nio.file.Path;
import java.util.Locale;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.machine.files.ProgramFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(description = "Show a program file of any form as a listing.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ListCommand implements Runnable {
    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(paramLabel = "FILE", description = "A listing, crunched program, .bin, .tape or .wav file.")
    Path path;

    @Override
    public void run() {
        Streams streams = sorcerer.streams();
        streams.print(listing(path, UserFiles.program(path, streams), streams));
    }

    /** The listing, with a warning on standard error for whatever it cannot hold. */
    static String listing(Path path, ProgramFile file, Streams streams) {
        if (file.isMachineCode()) {
            throw Failure.badCall(path + ": it holds machine code and no BASIC, so it has no listing");
        }
        UserFiles.warn(path, Listing.warnings(file.program()), streams);
        for (ProgramFile.Block block : file.blocks()) {
            streams.complain(String.format(
                    Locale.ROOT,
                    "%s: warning: the %d bytes of machine code at %04X are not in the listing",
                    path,
                    block.bytes().length,
                    block.address()));
        }
        return Listing.write(file.program());
    }
}
