package lab.sorcerer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/** Goes through the commonest commands once, so that the launcher can save the classes that they load. */
public final class Rehearsal {
    /** It runs long enough to be compiled. */
    private static final String PROGRAM = """
            10 DIM A(9,9):DEF FNA(X)=SQR(X)/3:INPUT A$
            20 FOR I=1 TO 1200:RESTORE:READ B,B$:GOSUB 50
            30 IF I>9 AND MID$(A$,1,1)<B$ THEN A(1,B)=FNA(RND(1))
            40 NEXT:PRINT A$,I/3:END
            50 ON B GOTO 60:DATA 1,Z
            60 PRINT "";:RETURN
            """;

    private Rehearsal() {}

    /** Takes the name of a file to use, and deletes it. */
    public static void main(String[] arguments) throws IOException {
        Path file = Path.of(arguments[0]);
        Files.writeString(file, PROGRAM);
        String encoded = Base64.getEncoder().encodeToString(PROGRAM.getBytes(UTF_8));
        try {
            execute("A\n", "run", arguments[0]);
            execute("A\n", "run", "--ram", "48", arguments[0]);
            execute("{\"id\":1,\"program\":\"" + encoded + "\",\"keys\":\"RUN\\rA\\r\"}\n", "batch");
        } finally {
            Files.delete(file);
        }
    }

    private static void execute(String input, String... arguments) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        boolean interactive = Streams.system().interactive();
        Sorcerer.execute(
                new Streams(new ByteArrayInputStream(input.getBytes(UTF_8)), nowhere, nowhere, interactive), arguments);
    }
}
