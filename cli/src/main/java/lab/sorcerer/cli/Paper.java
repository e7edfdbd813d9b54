package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import lab.sorcerer.machine.PlainText;
import org.jspecify.annotations.Nullable;

/** The printer's paper: a text file that is written as the printer goes, or nowhere. */
public final class Paper implements AutoCloseable {
    private final @Nullable Path path;
    private final Streams streams;
    private final PlainText text = new PlainText();
    private final OutputStream file;
    private boolean used;

    Paper(@Nullable Path path, Streams streams) {
        this.path = path;
        this.streams = streams;
        this.file = path == null ? OutputStream.nullOutputStream() : open(path);
    }

    private static OutputStream open(Path path) {
        try {
            return Files.newOutputStream(path);
        } catch (IOException e) {
            throw UserFiles.failure(path, e);
        }
    }

    /** Takes bytes that the printer took, a character for each. */
    public void print(String bytes) {
        String printed = text.convert(bytes);
        used |= !printed.isEmpty();
        try {
            file.write(printed.getBytes(UTF_8));
        } catch (IOException e) {
            throw new Failure(Failure.FAILED, path + ": " + e.getMessage());
        }
    }

    @Override
    public void close() {
        if (used && path == null) {
            streams.complain("the printer was used; to keep its paper, use --printer FILE");
        }
        try {
            file.close();
        } catch (IOException e) {
            throw new Failure(Failure.FAILED, path + ": " + e.getMessage());
        }
    }
}
