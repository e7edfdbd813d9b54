package lab.sorcerer.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A process that is started again whenever it dies. Its id is in {@code run/NAME.pid}, its output in {@code logs/NAME.log}. */
public final class Child implements AutoCloseable {
    /**
     * Becomes the command, and leaves behind a watcher that signals it when its standard input closes. That is how a
     * child is stopped, and so it also stops when the parent is killed.
     */
    private static final String WATCHED =
            "signal=$1; shift; exec 3<&0; (read -r _ <&3; kill -$signal $$) >/dev/null 2>&1 & exec \"$@\" 3<&- </dev/null";

    /** Windows has neither the shell nor the signals. There a child is ended outright, and recovers as after a crash. */
    private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

    private static final long LOG_BYTES = 8 << 20;
    private static final Duration STOP_LIMIT = Duration.ofSeconds(25);
    private static final Duration START_LIMIT = Duration.ofMinutes(3);

    private final DataFolder data;
    private final String name;
    private final ProcessBuilder builder;
    private final Path pidFile;
    private final Path startFile;
    private final Path log;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private @Nullable Process process;
    private volatile boolean everDied;

    /** {@code stopSignal} is the one that makes it stop cleanly, such as TERM. */
    Child(DataFolder data, String name, String stopSignal, List<String> command, Map<String, String> environment)
            throws IOException {
        this.data = data;
        this.name = name;
        pidFile = data.folder("run").resolve(name + ".pid");
        startFile = data.folder("run").resolve(name + ".started");
        log = data.folder("logs").resolve(name + ".log");
        List<String> line = new ArrayList<>();
        // In a session of its own, a child does not get the terminal's Ctrl-C, and can be stopped in its turn.
        if (Files.isExecutable(Path.of("/usr/bin/setsid"))) {
            line.add("/usr/bin/setsid");
        }
        if (!WINDOWS) {
            line.addAll(List.of("/bin/sh", "-c", WATCHED, name, stopSignal));
        }
        line.addAll(command);
        builder = new ProcessBuilder(line).directory(data.root().toFile()).redirectErrorStream(true);
        builder.environment().putAll(environment);
    }

    /** Ends whatever an earlier run on this folder left behind. */
    static void endLeftovers(DataFolder data) throws IOException {
        try (Stream<Path> files = Files.list(data.folder("run"))) {
            for (Path file : files.toList()) {
                if (file.toString().endsWith(".started")) {
                    leftover(Files.readString(file)).ifPresent(Child::end);
                }
                Files.delete(file);
            }
        }
    }

    /** The process that a start file names. The time tells it from a stranger that has since got the same id. */
    private static Optional<ProcessHandle> leftover(String record) {
        Matcher fields = Pattern.compile("(\\d{1,18}) (\\d{1,18})\\s*").matcher(record);
        return !fields.matches()
                ? Optional.empty()
                : ProcessHandle.of(Long.parseLong(fields.group(1)))
                        .filter(found -> Math.abs(startMillis(found) - Long.parseLong(fields.group(2))) < 2_000);
    }

    /** It has had its signal already, from its watcher, so it is given a little time before it is killed. */
    private static void end(ProcessHandle leftover) {
        if (!waitUntil(() -> !isRunning(leftover), Duration.ofSeconds(5))) {
            leftover.destroyForcibly();
            waitUntil(() -> !isRunning(leftover), Duration.ofSeconds(5));
        }
    }

    /** A process that has died and that nobody has reaped still counts as alive, but it has no command. */
    static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    private static long startMillis(ProcessHandle process) {
        return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
    }

    void start() throws IOException {
        Process first = spawn();
        Thread keeper = new Thread(() -> keepRunning(first), name);
        keeper.setDaemon(true);
        keeper.start();
    }

    private synchronized @Nullable Process spawn() throws IOException {
        if (stopping.getCount() == 0) {
            return null;
        }
        process = builder.start();
        data.write(startFile, process.pid() + " " + startMillis(process.toHandle()) + "\n");
        data.write(pidFile, process.pid() + "\n");
        return process;
    }

    private void keepRunning(@Nullable Process first) {
        Process current = first;
        try {
            while (current != null) {
                long began = System.nanoTime();
                Process logged = current;
                Thread logger = new Thread(() -> copyToLog(logged), name + " log");
                logger.setDaemon(true);
                logger.start();
                int status = current.waitFor();
                logger.join(200);
                everDied = true;
                boolean soon = System.nanoTime() - began < Duration.ofSeconds(5).toNanos();
                if (stopping.await(soon ? 500 : 0, TimeUnit.MILLISECONDS)) {
                    return;
                }
                System.err.println("sorcerer: " + name + " ended with status " + status + ", and is started again");
                current = spawn();
            }
        } catch (IOException | InterruptedException e) {
            System.err.println("sorcerer: cannot start " + name + " again: " + e.getMessage());
        }
    }

    /** Keeps the log and the one before it. Output is read even if it cannot be written, or the child would block. */
    private void copyToLog(Process from) {
        byte[] buffer = new byte[8_192];
        try (InputStream output = from.getInputStream()) {
            for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
                append(Arrays.copyOf(buffer, count));
            }
        } catch (IOException e) {
            append(("the rest of the output is lost: " + e.getMessage() + "\n").getBytes(UTF_8));
        }
    }

    private void append(byte[] bytes) {
        try {
            if (Files.size(Files.write(log, bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) > LOG_BYTES) {
                Files.move(log, log.resolveSibling(name + ".log.1"), StandardCopyOption.REPLACE_EXISTING);
            }
        } catch (IOException e) {
            System.err.println("sorcerer: cannot write " + log + ": " + e.getMessage());
        }
    }

    synchronized long pid() {
        return requireNonNull(process).pid();
    }

    /** Waits for a condition, while neither this child nor any of the others dies. */
    void awaitReady(BooleanSupplier ready, List<Child> others) throws IOException {
        Supplier<Optional<Child>> dead = () -> Stream.concat(Stream.of(this), others.stream())
                .filter(child -> child.everDied)
                .findFirst();
        if (!waitUntil(() -> dead.get().isPresent() || ready.getAsBoolean(), START_LIMIT)) {
            throw new StartupException(name + " did not become ready; see " + log);
        }
        Optional<Child> failed = dead.get();
        if (failed.isPresent()) {
            throw new StartupException(failed.get().name + " could not start; see " + failed.get().log);
        }
    }

    private static boolean waitUntil(BooleanSupplier condition, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!condition.getAsBoolean()) {
            if (deadline - System.nanoTime() < 0) {
                return false;
            }
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
        return true;
    }

    /** Asks it to stop, without waiting. */
    synchronized void signalStop() throws IOException {
        stopping.countDown();
        if (process != null) {
            process.getOutputStream().close();
            if (WINDOWS) {
                process.descendants().forEach(ProcessHandle::destroy);
                process.destroy();
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        signalStop();
        Process last = process;
        if (last != null && !waitUntil(() -> !last.isAlive(), STOP_LIMIT)) {
            last.destroyForcibly().onExit().join();
        }
        Files.deleteIfExists(pidFile);
        Files.deleteIfExists(startFile);
    }
}
