package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Arrays;

/** One call of the command, as a shell would see it. */
record Call(int exitCode, String out, String err) {
    static Call of(String input, Object... arguments) {
        return reading(new ByteArrayInputStream(input.getBytes(UTF_8)), arguments);
    }

    static Call reading(InputStream input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
        int exitCode = Sorcerer.execute(new Streams(input, out, err, false), words);
        return new Call(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    }
}
