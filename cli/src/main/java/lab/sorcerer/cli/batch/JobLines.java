package lab.sorcerer.cli.batch;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Standard input, a line at a time, in bounded memory. It may be UTF-8, or UTF-16 with a byte-order mark. */
final class JobLines {
    /** In characters. */
    static final int LONGEST = 1 << 25;

    private final Reader reader;
    private final char[] buffer = new char[1 << 16];
    private int at;
    private int end;

    JobLines(InputStream input) throws IOException {
        BufferedInputStream in = new BufferedInputStream(input);
        in.mark(1);
        boolean wide = in.read() >= 0xFE;
        in.reset();
        reader = new InputStreamReader(in, wide ? UTF_16 : UTF_8);
    }

    /** The next line, or null at the end. One that is too long is cut off a little after {@link #LONGEST}. */
    @Nullable
    String next() throws IOException {
        StringBuilder line = new StringBuilder();
        while (true) {
            if (at == end) {
                at = 0;
                end = Math.max(0, reader.read(buffer));
                if (end == 0) {
                    return line.isEmpty() ? null : line.toString();
                }
            }
            int start = line.isEmpty() && buffer[at] == '\uFEFF' ? ++at : at;
            while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
                at++;
            }
            if (line.length() <= LONGEST) {
                line.append(buffer, start, at - start);
            }
            if (at < end) {
                at++;
                return line.toString();
            }
        }
    }
}
