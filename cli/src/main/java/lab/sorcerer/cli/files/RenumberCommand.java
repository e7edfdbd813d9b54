package lab.sorcerer.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.editing.Renumbering;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(description = "Give a program's lines evenly spaced numbers, and mend its jumps.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class RenumberCommand implements Runnable {
    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(index = "0", paramLabel = "FILE", description = "A program file of any form.")
    Path in;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "OUT",
            description = "The .bas file to write, which may be FILE. Default: standard output.")
    @Nullable
    Path out;

    @Option(names = "--start", paramLabel = "N", description = "The first line's number. Default: 10.")
    int start = Renumbering.USUAL_STEP;

    @Option(names = "--step", paramLabel = "N", description = "From one number to the next. Default: 10.")
    int step = Renumbering.USUAL_STEP;

    @Override
    public void run() {
        if (out != null && !UserFiles.ending(out).equals("bas")) {
            throw Failure.badCall(out + ": OUT must end in .bas");
        }
        Renumbering.Result result = UserFiles.read(in, file -> Renumbering.renumber(text(file), start, step));
        UserFiles.warn(in, result.warnings(), sorcerer.streams());
        if (out == null) {
            sorcerer.streams().print(result.text());
        } else {
            UserFiles.write(out, stream -> stream.write(result.text().getBytes(UTF_8)));
        }
    }

    /** The file may be a pipe, which can be read only once. */
    private String text(InputStream stream) throws IOException, ProgramFileException {
        InputStream bytes = new BufferedInputStream(stream);
        bytes.mark(ProgramFile.SIZE_LIMIT + 1);
        ProgramFile file = ProgramFile.read(bytes);
        UserFiles.warn(in, file.warnings(), sorcerer.streams());
        if (file.form() != ProgramFile.Form.LISTING) {
            return ListCommand.listing(in, file, sorcerer.streams());
        }
        bytes.reset();
        return SourceText.asWritten(bytes.readAllBytes(), file);
    }
}
