package lab.sorcerer.e2e;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;

/** A folder of {@code tests/released}: what one version wrote, which every later version must open. */
record Release(Path folder) {
    static final Path ALL = Launcher.HOME.resolve("tests/released");
    static final Path MIGRATIONS = Launcher.HOME.resolve("services/storage/src/main/resources/db/migration");

    /**
     * Its snapshot is taken while the machine code polls for a key, inside an FN inside a PRINT inside a loop inside a
     * subroutine, with strings on the heap, DATA half read, and a tape in the deck.
     */
    static final String PROGRAM = """
            10 FOR I=0 TO 7:READ B:POKE I,B:NEXT:POKE 260,0:POKE 261,0
            20 DATA 205,9,224,40,251,195,26,207,LAST
            30 DEF FNK(X)=X+USR(0):DIM A$(1):A$(1)="HE"+"AP":X=RND(1):CSAVE*1 A$
            40 GOSUB 60:READ B$:INPUT N:PRINT B$;N;RND(1):END
            60 FOR J=1 TO 2:PRINT A$(1)+STR$(J*1000+FNK(100)):NEXT:RETURN
            """;

    static final String REMAINING_KEYS = "AB7\r";
    static final String REMAINING_OUTPUT = "HEAP 1165\r\nHEAP 2166\r\n? 7\r\nLAST 7  .305003 \r\nREADY\r\n";

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    Path snapshot() {
        return folder.resolve("machine.snapshot");
    }

    /** The session's events from Kafka, each after its length. */
    Path events() {
        return folder.resolve("events.binpb");
    }

    Path backup() {
        return folder.resolve("backup.zip");
    }

    /** The ids of what the backup holds, and the hash of each migration. */
    Path factsFile() {
        return folder.resolve("facts.properties");
    }

    Properties facts() throws IOException {
        Properties facts = new Properties();
        facts.load(new StringReader(Files.readString(factsFile())));
        return facts;
    }

    static String hash(Path file) throws IOException {
        return Hashing.sha256().hashBytes(Files.readAllBytes(file)).toString();
    }
}
