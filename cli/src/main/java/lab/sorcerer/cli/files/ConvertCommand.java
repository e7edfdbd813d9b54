package lab.sorcerer.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Tape;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(description = "Turn a program file or tape into another form.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class ConvertCommand implements Runnable {
    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(index = "0", paramLabel = "IN", description = "A listing, crunched program, .bin, .tape or .wav file.")
    Path in;

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "Its ending chooses the form: .bas, .tape, .wav or .bin.")
    Path out;

    @Option(names = "--baud", paramLabel = "300|1200", description = "The speed of a .wav file. Default: 1200.")
    int baud = 1200;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The program's name on a new tape. Default: its own, or OUT's.")
    @Nullable
    String name;

    @Override
    public void run() {
        if (baud != 300 && baud != 1200) {
            throw Failure.badCall("--baud is 300 or 1200, not " + baud);
        }
        try {
            if (Files.exists(in) && Files.exists(out) && Files.isSameFile(in, out)) {
                throw Failure.badCall(out + ": IN and OUT are the same file");
            }
            switch (UserFiles.ending(out)) {
                case "bas" ->
                    write(ListCommand.listing(in, program(), sorcerer.streams()).getBytes(UTF_8));
                case "bin" -> {
                    ProgramFile file = program();
                    write(file.toBin(label(file)));
                }
                case "tape", "wav" ->
                    UserFiles.writeTape(out, tape(), baud == 300 ? Tape.Speed.BAUD_300 : Tape.Speed.BAUD_1200);
                default -> throw Failure.badCall(out + ": OUT must end in .bas, .tape, .wav or .bin");
            }
        } catch (IOException | ProgramFileException e) {
            throw UserFiles.failure(in, e);
        }
    }

    private ProgramFile program() {
        return UserFiles.program(in, sorcerer.streams());
    }

    private void write(byte[] bytes) {
        UserFiles.write(out, stream -> stream.write(bytes));
    }

    /** A tape is copied whole, damage and all; any other file is recorded on a new one. */
    private Tape tape() {
        return UserFiles.read(
                in,
                stream -> Tape.read(stream, file -> {
                    UserFiles.warn(in, file.warnings(), sorcerer.streams());
                    return label(file);
                }));
    }

    private String label(ProgramFile file) {
        if (name != null) {
            return name;
        }
        return file.name().isEmpty() ? String.valueOf(out.getFileName()).replaceAll("\\.[^.]*$", "") : file.name();
    }
}
