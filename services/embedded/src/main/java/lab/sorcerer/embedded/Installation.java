package lab.sorcerer.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the processes of one {@code sorcerer up}. It can be closed at any time, from any thread, even while it starts. */
final class Installation implements AutoCloseable {
    private static final Duration KAFKA_WAIT = Duration.ofSeconds(45);
    private static final List<String> NO_ANSWER = List.of("port");

    /** An entry of a health check's data that is not "ok". */
    private static final Pattern PROBLEM = Pattern.compile("\"(?!status|name)(\\w+)\"\\s*:\\s*\"(?!ok\")");

    /** A small young generation is all that a process at rest has touched. The old one costs nothing until it is used. */
    private static final List<String> HEAP = List.of("-Xms384m", "-Xmn40m", "-XX:MaxTenuringThreshold=3", "-Xmx1g");

    /**
     * Only the machine, and the library code that it leans on, is worth the optimizing compiler. On the rest it would
     * spend over half a core for minutes, and again at each new kind of load, just when that core is wanted.
     */
    private static final String COMPILERS = """
            [{match: ["lab/sorcerer/machine/*.*", "java/lang/*.*", "java/util/*.*", "jdk/internal/*.*",
                      "com/sun/crypto/*.*", "sun/security/*.*"], c2: {Exclude: false}},
             {match: "*.*", c2: {Exclude: true}}]
            """;

    private final DataFolder data;
    private final ClassArchive classes;
    private final Path serverJar;
    private final Front front;
    private final List<Child> workers = new ArrayList<>();
    /** The last to have started comes first. */
    private final Deque<AutoCloseable> running = new ArrayDeque<>();

    private boolean closed;

    Installation(DataFolder data, Path serverJar, ClassArchive classes, Front front) {
        this.classes = classes;
        this.front = front;
        this.data = data;
        this.serverJar = serverJar;
    }

    /** Returns the operator's token once a lesson can begin. */
    String start(String listen, int port, int workerCount, @Nullable Integer kafkaPort) throws IOException {
        Map<String, String> outward = front.environment();
        DiskWatch disk = keep(new DiskWatch(data.root(), System.getenv()));
        Leftovers.end(data);
        Ports.claim(listen, port, "--port or --listen");
        data.write(data.folder("run").resolve("up.pid"), ProcessHandle.current().pid() + "\n");
        EmbeddedKafka kafka =
                new EmbeddedKafka(data, kafkaPort, System.getenv().getOrDefault("SORCERER_TOPIC", "sorcerer.events"));
        keep(kafka.child());
        // A lesson needs no Kafka, so it starts last; but an outside consumer is never to find the topic missing.
        boolean kafkaFirst = kafka.isNew();
        if (kafkaFirst) {
            kafka.start();
        }
        EmbeddedPostgres postgres = keep(EmbeddedPostgres.start(data));
        String token = data.secret(data.root().resolve("token"));
        Map<String, String> environment = new TreeMap<>(Map.of(
                "SORCERER_DATABASE_URL", postgres.url(),
                "SORCERER_DATABASE_USER", EmbeddedPostgres.USER,
                "SORCERER_DATABASE_PASSWORD", postgres.password(),
                "SORCERER_KAFKA_CONFIG", kafka.platformConfig().toString(),
                "SORCERER_TOKEN", token));
        environment.putAll(outward);
        data.write(
                data.folder("run").resolve("serve.env"),
                environment.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue() + "\n")
                        .collect(Collectors.joining()));
        environment.putAll(disk.environment());
        if (!kafkaFirst) {
            environment.put("SORCERER_KAFKA_GRACE_SECONDS", Long.toString(KAFKA_WAIT.toSeconds()));
        }

        String reachable = InetAddress.getByName(listen).isAnyLocalAddress() ? "127.0.0.1" : listen;
        Path compilers = data.write(data.folder("run").resolve("compilers.json"), COMPILERS);
        List<String> options = concat(HEAP, List.of("-XX:CompilerDirectivesFile=" + compilers));
        Map<Child, URL> health = new LinkedHashMap<>();
        Child gateway = service(
                "gateway",
                concat(options, classes.options(true)),
                environment,
                "gateway,tokenizer,archiver,classroom",
                listen,
                reachable,
                port);
        keep(() -> classes.keep(gateway.hasStoppedCleanly()));
        keep(gateway).start();
        health.put(gateway, health(reachable, port));
        for (int number = 1; number <= workerCount; number++) {
            int workerPort = Ports.free();
            Child worker = service(
                    "worker-" + number,
                    concat(options, classes.options(false)),
                    environment,
                    "worker",
                    "127.0.0.1",
                    "127.0.0.1",
                    workerPort);
            keep(worker).start();
            health.put(worker, health("127.0.0.1", workerPort));
            synchronized (this) {
                workers.add(worker);
            }
        }
        for (Map.Entry<Child, URL> entry : health.entrySet()) {
            entry.getKey().awaitReady(() -> isUpButFor("archiver", entry.getValue()), List.copyOf(health.keySet()));
        }
        URL gatewayHealth = health(reachable, port);
        if (kafkaFirst) {
            awaitKafka(kafka, gatewayHealth);
        } else {
            kafka.start();
        }
        keep(new KafkaWatch(() -> !data.isFull() && problems(gatewayHealth).equals(List.of("archiver")), () -> {
                    System.err.println("sorcerer: transcripts are not getting through Kafka, so it is restarted");
                    kafka.child().restart();
                }))
                .start();
        disk.start();
        return token;
    }

    /** One that is in trouble is not waited for. */
    private void awaitKafka(EmbeddedKafka kafka, URL gateway) {
        Child.waitUntil(() -> kafka.child().hasEverDied() || isUpButFor("", gateway), KAFKA_WAIT);
        if (!isUpButFor("", gateway)) {
            System.err.println("sorcerer: Kafka is not ready yet. Lessons can begin, and transcripts will catch up");
        }
    }

    private Child service(
            String name,
            List<String> options,
            Map<String, String> environment,
            String roles,
            String listen,
            String advertise,
            int port)
            throws IOException {
        List<String> arguments = List.of(
                "-jar",
                serverJar.toString(),
                "--role=" + roles,
                "--name=" + name,
                "--listen=" + listen,
                "--advertise=" + advertise,
                "--port=" + port);
        return new Child(data, name, "TERM", Java.command(options, arguments), environment);
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private synchronized <T extends AutoCloseable> T keep(T part) throws IOException {
        running.push(part);
        if (closed) {
            close();
            throw new StartupException("stopped before it was ready");
        }
        return part;
    }

    private URL health(String host, int port) throws IOException {
        return front.url(host, port, "/q/health/ready");
    }

    /** Whether a process reports no problem, except perhaps with that one part of it. */
    private boolean isUpButFor(String part, URL health) {
        return List.of(part).containsAll(problems(health));
    }

    /** The parts of a process that report a problem. */
    private List<String> problems(URL health) {
        try {
            HttpURLConnection connection = front.connect(health);
            connection.setConnectTimeout(2_000);
            connection.setReadTimeout(5_000);
            try {
                if (connection.getResponseCode() == HttpURLConnection.HTTP_OK) {
                    return List.of();
                }
                InputStream body = connection.getErrorStream();
                List<String> parts = PROBLEM.matcher(body == null ? "" : new String(body.readAllBytes(), UTF_8))
                        .results()
                        .map(problem -> problem.group(1))
                        .toList();
                return parts.isEmpty() ? NO_ANSWER : parts;
            } finally {
                connection.disconnect();
            }
        } catch (IOException e) {
            return NO_ANSWER;
        }
    }

    /** The workers go first, together, and commit their sessions while PostgreSQL is still there. */
    @Override
    public synchronized void close() {
        closed = true;
        workers.forEach(worker -> attempt(worker::signalStop));
        while (!running.isEmpty()) {
            attempt(running.pop());
        }
        attempt(() -> Files.deleteIfExists(data.folder("run").resolve("up.pid")));
    }

    private static void attempt(AutoCloseable step) {
        try {
            step.close();
        } catch (Exception e) {
            System.err.println("sorcerer: while stopping: " + e.getMessage());
        }
    }
}
