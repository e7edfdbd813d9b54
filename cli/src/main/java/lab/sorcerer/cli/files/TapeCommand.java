package lab.sorcerer.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.Json;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Streams;
import lab.sorcerer.cli.UserFiles;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.files.Listing;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.machine.files.TapeFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(description = "Show the files on a tape, and which blocks are damaged.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class TapeCommand implements Callable<Integer> {
    private static final String ROW = "%3s  %-5s  %-5s  %5s  %-4s  %-4s  %s\n";

    @ParentCommand
    Sorcerer sorcerer;

    @Parameters(paramLabel = "FILE", description = "A .tape image or a .wav recording.")
    Path path;

    @Option(
            names = "--extract",
            paramLabel = "FOLDER",
            description = "Write each whole file there, and the sound lines of each damaged program.")
    @Nullable
    Path folder;

    @Option(names = "--json", description = "Write a line of JSON for each file.")
    boolean json;

    @Override
    public Integer call() {
        Streams streams = sorcerer.streams();
        Tape tape = UserFiles.read(
                path,
                in -> Tape.read(in, program -> {
                    throw Failure.badCall(path + ": it is a program file, and not a tape; try sorcerer list");
                }));
        List<TapeFile> files = tape.files();
        if (files.isEmpty()) {
            throw Failure.badCall(path + ": its " + tape.image().length
                    + " bytes hold no readable header; an array that CSAVE* recorded has none");
        }
        streams.print(
                json ? "" : String.format(Locale.ROOT, ROW, "#", "NAME", "KIND", "BYTES", "LOAD", "GO", "CONDITION"));
        for (int number = 1; number <= files.size(); number++) {
            TapeFile file = files.get(number - 1);
            streams.print(json ? Json.line(fields(file)) : row(number, file));
        }
        for (int number = 1; folder != null && number <= files.size(); number++) {
            extract(number, files.get(number - 1), folder);
        }
        return files.stream().allMatch(TapeFile::isWhole) ? 0 : Failure.FAILED;
    }

    private static String row(int number, TapeFile file) {
        return String.format(
                Locale.ROOT,
                ROW,
                number,
                file.name(),
                file.isBasic() ? "BASIC" : "code",
                file.length(),
                String.format(Locale.ROOT, "%04X", file.address()),
                String.format(Locale.ROOT, "%04X", file.goAddress()),
                file.condition());
    }

    private static Map<String, Object> fields(TapeFile file) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", file.name());
        fields.put("basic", file.isBasic());
        fields.put("length", file.length());
        fields.put("address", file.address());
        fields.put("goAddress", file.goAddress());
        fields.put("whole", file.isWhole());
        fields.put("damagedBlocks", file.damagedBlocks());
        fields.put("condition", file.condition());
        return fields;
    }

    private void extract(int number, TapeFile file, Path into) {
        String stem = String.format(Locale.ROOT, "%02d-%s", number, file.name().replaceAll("[^A-Za-z0-9]", "_"));
        try {
            Files.createDirectories(into);
            if (file.isWhole()) {
                ProgramFile whole = file.read();
                if (whole.isMachineCode()) {
                    write(into.resolve(stem + ".bin"), whole.toBin(file.name()));
                } else {
                    write(
                            into.resolve(stem + ".bas"),
                            ListCommand.listing(path, whole, sorcerer.streams()).getBytes(UTF_8));
                }
            } else if (file.isBasic()) {
                Program lines = file.salvage();
                if (!lines.isEmpty()) {
                    write(
                            into.resolve(stem + ".partial.bas"),
                            Listing.write(lines).getBytes(UTF_8));
                }
            }
        } catch (ProgramFileException e) {
            sorcerer.streams().complain(path + ": warning: " + file.name() + " is not written: " + e.getMessage());
        } catch (IOException e) {
            throw Failure.badCall(into + ": cannot make this folder");
        }
    }

    private void write(Path target, byte[] bytes) {
        if (Files.exists(target)) {
            throw Failure.badCall(target + ": it exists already; extract into another folder");
        }
        UserFiles.write(target, out -> out.write(bytes));
    }
}
