package lab.sorcerer.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A real PostgreSQL in the data folder: durable, on loopback only, and behind a password. */
public final class EmbeddedPostgres implements AutoCloseable {
    public static final String USER = "sorcerer";

    private static final List<String> SETTINGS = List.of(
            "listen_addresses=127.0.0.1",
            "unix_socket_directories=",
            "fsync=on",
            "synchronous_commit=on",
            "max_connections=300",
            "shared_buffers=256MB",
            "max_wal_size=512MB",
            "autovacuum_naptime=10s",
            // Every commit flushes its own log, so these two need not look five times a second.
            "wal_writer_delay=2s",
            "bgwriter_delay=2s",
            "jit=off",
            "log_checkpoints=off");

    /** How Windows ends a program whose C++ runtime is missing, or too old. The program itself prints nothing. */
    private static final int WINDOWS_DLL_NOT_FOUND = 0xC000_0135;

    private static final int WINDOWS_ACCESS_VIOLATION = 0xC000_0005;

    private final Child child;
    private final int port;
    private final String password;

    private EmbeddedPostgres(Child child, int port, String password) {
        this.child = child;
        this.port = port;
        this.password = password;
    }

    /** The folder that holds an installation's database, once it has one. */
    public static Path clusterIn(Path dataFolder) {
        return dataFolder.resolve("postgres").resolve("data");
    }

    /** Creates the database if it is not there, starts it, and waits until it takes connections. */
    public static EmbeddedPostgres start(DataFolder data) throws IOException {
        Path folder = data.folder("postgres");
        Path bin = PostgresBinaries.unpack(folder).resolve("bin");
        Path passwordFile = folder.resolve("password");
        String password = data.secret(passwordFile);
        Path cluster = clusterIn(data.root());
        if (!Files.exists(cluster)) {
            create(bin, cluster, passwordFile, data.folder("logs").resolve("initdb.log"));
        }
        Path lock = cluster.resolve("postmaster.pid");
        clearStaleLock(lock);
        int port = Ports.free();
        List<String> command = asOrdinaryUser(
                bin.resolve("postgres").toString(), "-D", cluster.toString(), "-p", Integer.toString(port));
        SETTINGS.forEach(setting -> command.addAll(List.of("-c", setting)));
        command.addAll(List.of("-c", "wal_sync_method=" + walSyncMethod(System.getProperty("os.name"))));
        Child child = new Child(data, "postgres", "INT", command, Map.of());
        child.start((status, lifetime) -> clearStaleLock(lock));
        try {
            child.awaitReady(() -> isReady(lines(lock), child.pid()), List.of());
        } catch (IOException e) {
            child.close();
            throw e;
        }
        return new EmbeddedPostgres(child, port, password);
    }

    private static void create(Path bin, Path cluster, Path passwordFile, Path log) throws IOException {
        Path draft = PostgresBinaries.emptied(cluster.resolveSibling("data-draft"));
        Process initdb = new ProcessBuilder(asOrdinaryUser(
                        bin.resolve("initdb").toString(),
                        "--pgdata=" + draft,
                        "--username=" + USER,
                        "--pwfile=" + passwordFile,
                        "--auth=scram-sha-256",
                        "--encoding=UTF8",
                        "--locale=C",
                        "--data-checksums"))
                .directory(bin.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        int status = initdb.onExit().join().exitValue();
        if (status != 0) {
            throw new StartupException(setupFailure(status) + "; see " + log);
        }
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    /** On macOS and Windows, PostgreSQL's default leaves a commit in the drive's cache, where a power cut loses it. */
    static String walSyncMethod(String system) {
        if (system.startsWith("Mac")) {
            return "fsync_writethrough";
        }
        return system.startsWith("Windows") ? "fsync" : "fdatasync";
    }

    static String setupFailure(int status) {
        String failure = "PostgreSQL could not be set up: initdb ended with status ";
        if (status == WINDOWS_DLL_NOT_FOUND || status == WINDOWS_ACCESS_VIOLATION) {
            return failure + "0x%X. Install the latest Microsoft Visual C++ Redistributable (x64)".formatted(status);
        }
        return failure + status + (isRoot() ? " (as root it needs `unshare --user`)" : "");
    }

    /** PostgreSQL will not run as root. In a user namespace of its own it is nobody, and its files stay ours. */
    private static List<String> asOrdinaryUser(String... command) {
        List<String> line = new ArrayList<>(isRoot() ? List.of("unshare", "--user") : List.of());
        line.addAll(List.of(command));
        return line;
    }

    private static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    /**
     * PostgreSQL trusts its lock file if any process has that id, as one may after a crash and a restart of the machine.
     * Nor will it start past an empty one, which a power cut can leave.
     */
    private static void clearStaleLock(Path lock) throws IOException {
        Optional<ProcessHandle> holder = lines(lock).stream()
                .findFirst()
                .filter(line -> line.matches("\\d{1,18}"))
                .flatMap(line -> ProcessHandle.of(Long.parseLong(line)));
        boolean stranger =
                holder.isPresent() && !holder.get().info().command().orElse("").matches(".*postgres(\\.exe)?");
        if (stranger || (Files.exists(lock) && Files.size(lock) == 0)) {
            Files.delete(lock);
        }
    }

    private static boolean isReady(List<String> lock, long pid) {
        return lock.size() >= 8
                && lock.get(0).equals(Long.toString(pid))
                && lock.get(7).startsWith("ready");
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file, ISO_8859_1);
        } catch (IOException e) {
            return List.of();
        }
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    public String password() {
        return password;
    }

    @Override
    public void close() throws IOException {
        child.close();
    }
}
