package lab.sorcerer.backup;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.Properties;
import java.util.zip.ZipException;
import lab.sorcerer.embedded.DataFolder;
import lab.sorcerer.embedded.EmbeddedPostgres;
import lab.sorcerer.storage.Database;
import org.apache.commons.io.file.PathUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The two commands, on the installation that {@code sorcerer up} keeps in a data folder. */
@Command(name = "sorcerer")
public final class Main {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "The installation's folder; by default SORCERER_DATA, or ~/.sorcerer.")
    private Path data = DataFolder.usualPath();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main())
                .setParameterExceptionHandler((problem, given) -> complain(problem, 2))
                .setExecutionExceptionHandler((problem, command, parsed) -> complain(problem, 1))
                .execute(arguments));
    }

    private static int complain(Exception problem, int status) {
        System.err.println("sorcerer: "
                + String.valueOf(problem.getMessage()).lines().findFirst().orElse(""));
        return status;
    }

    @Command(description = "Saves every program, session, tape, lab and transcript to a new file. `up` may be running.")
    void backup(@Parameters(paramLabel = "FILE", description = "The zip file to make.") Path file)
            throws IOException, SQLException {
        if (!Files.isDirectory(EmbeddedPostgres.clusterIn(data))) {
            throw new IOException("there is no installation in " + data + "; give its folder with --data");
        }
        if (Files.exists(file)) {
            throw new IOException(file + " exists already; choose another name");
        }
        if (DataFolder.isInUse(data)) {
            write(runningDatabase(), file);
        } else {
            try (DataFolder folder = DataFolder.open(data);
                    EmbeddedPostgres postgres = EmbeddedPostgres.start(folder)) {
                write(address(postgres), file);
            }
        }
        System.out.println(
                "Saved " + file + " (" + Files.size(file) / 1024 + " KB). It holds students' work: keep it private.");
    }

    /** The file appears only once it is whole and on disk, and only its owner can read it. */
    private static void write(Database.Address database, Path file) throws IOException, SQLException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new IOException("cannot write " + file + ": its folder is missing, or is not yours");
        }
        Path draft = Files.createTempFile(folder, ".backup", null);
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
                Dump.write(database, out);
            }
            try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            Files.move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private Database.Address runningDatabase() throws IOException {
        Path file = data.resolve("run").resolve("serve.env");
        if (!Files.exists(file)) {
            throw new IOException("the installation in " + data + " is still starting; try again in a moment");
        }
        Properties settings = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            settings.load(reader);
        }
        return new Database.Address(
                settings.getProperty("SORCERER_DATABASE_URL", ""),
                settings.getProperty("SORCERER_DATABASE_USER"),
                settings.getProperty("SORCERER_DATABASE_PASSWORD"));
    }

    @Command(description = "Makes a new installation from a backup of this version or an earlier one.")
    void restore(@Parameters(paramLabel = "FILE", description = "A file that `backup` made.") Path file)
            throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IOException("cannot read " + file);
        }
        Path cluster = EmbeddedPostgres.clusterIn(data);
        try (DataFolder folder = DataFolder.open(data)) {
            if (Files.exists(cluster)) {
                throw new IOException(
                        data + " holds an installation already; move it aside, or give a new folder with --data");
            }
            try (EmbeddedPostgres postgres = EmbeddedPostgres.start(folder);
                    InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
                Dump.restore(in, address(postgres));
            } catch (IOException | SQLException | RuntimeException problem) {
                if (Files.exists(cluster)) {
                    PathUtils.deleteDirectory(cluster);
                }
                boolean garbled = problem instanceof ZipException || problem instanceof EOFException;
                throw new IOException(
                        "cannot restore " + file + ": "
                                + (garbled ? "it is damaged or cut short" : problem.getMessage()),
                        problem);
            }
        }
        System.out.println("Restored into " + data + ". Start it with `sorcerer up`, giving the same --data.");
    }

    private static Database.Address address(EmbeddedPostgres postgres) {
        return new Database.Address(postgres.url(), EmbeddedPostgres.USER, postgres.password());
    }
}
