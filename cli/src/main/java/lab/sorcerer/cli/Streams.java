package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * A command's standard streams. Text is UTF-8, whatever the locale.
 *
 * @param interactive whether input and output are both a terminal, which then echoes what is typed
 */
public record Streams(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    static Streams system() {
        // Not System.out, which hides a closed pipe.
        return new Streams(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                isTerminal());
    }

    @SuppressWarnings("SystemConsoleNull") // Right for Java 17 to 21, and 25; in between it is asked below.
    private static boolean isTerminal() {
        Object console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (boolean) java.io.Console.class
                                    .getMethod("isTerminal")
                                    .invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /** Writes to standard output at once. */
    public void print(String text) {
        write(out, text);
    }

    /** Writes one line to standard error. */
    public void complain(String message) {
        log("sorcerer: " + message);
    }

    /** Likewise, without the command's name. */
    public void log(String line) {
        write(err, printable(line) + "\n");
    }

    /** Text from outside, such as a file's name, with nothing left in it that a terminal would obey. */
    public static String printable(String text) {
        return text.replaceAll("\\s*\\R\\s*", " ").replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    private static void write(OutputStream stream, String text) {
        try {
            stream.write(text.getBytes(UTF_8));
            stream.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
