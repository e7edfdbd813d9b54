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
            "jit=off",
            "log_checkpoints=off");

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
        Child child = new Child(data, "postgres", "INT", command, Map.of());
        child.start();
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
        if (initdb.onExit().join().exitValue() != 0) {
            throw new StartupException("PostgreSQL could not be set up"
                    + (isRoot() ? " (as root it needs `unshare --user`)" : "") + "; see " + log);
        }
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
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

    /** PostgreSQL trusts its lock file if any process has that id, as one may after a crash and a restart of the machine. */
    private static void clearStaleLock(Path lock) throws IOException {
        Optional<ProcessHandle> holder = lines(lock).stream()
                .findFirst()
                .filter(line -> line.matches("\\d{1,18}"))
                .flatMap(line -> ProcessHandle.of(Long.parseLong(line)));
        if (holder.isPresent() && !holder.get().info().command().orElse("").matches(".*postgres(\\.exe)?")) {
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
