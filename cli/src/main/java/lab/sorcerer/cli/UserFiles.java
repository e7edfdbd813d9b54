package lab.sorcerer.cli;

import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.ProgramFileException;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.machine.files.Warning;

/** The files named on the command line. Each trouble with one becomes a {@link Failure} that names it. */
public final class UserFiles {
    /** Makes something of a file's bytes. */
    public interface Reader<T> {
        T read(InputStream in) throws IOException, ProgramFileException;
    }

    /** Gives a file's bytes. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private UserFiles() {}

    public static <T> T read(Path path, Reader<T> reader) {
        if (!Files.isReadable(path) || Files.isDirectory(path)) {
            String cause = Files.isDirectory(path) ? "it is a folder" : "no permission to read it";
            throw Failure.badCall(path + ": " + (Files.exists(path) ? cause : "no such file"));
        }
        // Unlike Files.newInputStream, this copes with a pipe.
        try (InputStream in = new FileInputStream(path.toFile())) {
            return reader.read(in);
        } catch (IOException | ProgramFileException e) {
            throw failure(path, e);
        }
    }

    /** Reads a program file of any form, and shows its warnings on standard error. */
    public static ProgramFile program(Path path, Streams streams) {
        ProgramFile file = read(path, ProgramFile::read);
        warn(path, file.warnings(), streams);
        return file;
    }

    public static void warn(Path path, Iterable<Warning> warnings, Streams streams) {
        for (Warning warning : warnings) {
            streams.complain(path + ": warning: " + warning);
        }
    }

    /** Refuses, before any work is done, a path that could not be written afterwards. */
    public static void checkWritable(Path path) {
        Path folder = path.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(path)) {
            throw Failure.badCall(path + ": it is a folder");
        }
        if (!Files.isDirectory(folder)) {
            throw Failure.badCall(path + ": its folder does not exist");
        }
        if (!Files.isWritable(Files.exists(path) ? path : folder)) {
            throw Failure.badCall(path + ": no permission to write it");
        }
    }

    /** Replaces a file in one step, so that a failure leaves the old one as it was. */
    public static void write(Path path, Content content) {
        checkWritable(path);
        try {
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                writeInPlace(path, content);
                return;
            }
            Path target = Files.exists(path) ? path.toRealPath() : path;
            Path partial =
                    target.resolveSibling(".sorcerer-" + ProcessHandle.current().pid() + ".partial");
            try {
                writeInPlace(partial, content);
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw failure(path, e);
        }
    }

    private static void writeInPlace(Path path, Content content) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
            content.writeTo(out);
        }
    }

    /** Writes sound if the name ends in {@code .wav}, and otherwise an image. */
    public static void writeTape(Path path, Tape tape, Tape.Speed speed) {
        write(path, ending(path).equals("wav") ? out -> tape.writeWav(out, speed) : out -> out.write(tape.image()));
    }

    /** What follows the last dot of the name, in lower case. */
    public static String ending(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT) : "";
    }

    public static Failure failure(Path path, Exception problem) {
        String cause = problem.getMessage();
        if (problem instanceof AccessDeniedException) {
            cause = "no permission";
        } else if (problem instanceof FileSystemException system && system.getReason() != null) {
            cause = system.getReason();
        }
        return Failure.badCall(path + ": " + cause);
    }
}
