package lab.sorcerer.server;

import static java.util.Objects.requireNonNull;

import com.google.common.net.HostAndPort;
import java.io.IOException;
import java.io.Reader;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Supplier;
import lab.sorcerer.archiver.ArchiverSettings;
import lab.sorcerer.classroom.Origins;
import lab.sorcerer.storage.Database;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.Tls;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.worker.WorkerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of {@code sorcerer serve}. Each option can also be set in the environment, and secrets only there. */
@Command(
        name = "sorcerer serve",
        description = "Runs some of the services, on a PostgreSQL 17 and a Kafka of your own.",
        sortOptions = false,
        showDefaultValues = true,
        footer = {
            "",
            "In the environment, SORCERER_DATABASE_URL sets --database-url, and so on. Only there:",
            "  SORCERER_DATABASE_PASSWORD",
            "  SORCERER_TOKEN   the operator's token, which replaces any other"
        })
final class ServeOptions {
    @Option(
            names = "--role",
            arity = "1..*",
            split = ",",
            required = true,
            paramLabel = "ROLE",
            description = "gateway, tokenizer, worker, archiver or classroom; several may be given.")
    Set<Role> role = EnumSet.noneOf(Role.class);

    @Option(names = "--port", paramLabel = "N", description = "The port for gRPC, health and metrics.")
    int port = 8080;

    @Option(names = "--listen", paramLabel = "ADDRESS", description = "The address to listen on.")
    String listen = "127.0.0.1";

    @Option(
            names = "--advertise",
            paramLabel = "HOST",
            description = "Where the other services reach this one, if not at --listen.")
    @Nullable
    String advertise;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "What to call this process; by default, its host and port.")
    @Nullable
    String name;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description = "Where students reach the page, for the links that teachers show them.")
    @Nullable
    URI publicUrl;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "A PEM certificate chain; the port then takes only TLS.")
    @Nullable
    Path tlsCert;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PEM private key.")
    @Nullable
    Path tlsKey;

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            description = "Who may sign the other services' certificates; by default, those in --tls-cert.")
    @Nullable
    Path tlsCa;

    @Option(
            names = "--database-url",
            required = true,
            paramLabel = "URL",
            description = "A JDBC URL, with any TLS parameters.")
    @Nullable
    String databaseUrl;

    @Option(names = "--database-user", paramLabel = "USER", description = "The database's user.")
    @Nullable
    String databaseUser;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Kafka's bootstrap servers, for the archiver.")
    @Nullable
    String kafka;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Properties for the Kafka clients, such as TLS and SASL settings.")
    @Nullable
    Path kafkaConfig;

    @Option(names = "--topic", paramLabel = "NAME", description = "The topic of events.")
    String topic = "sorcerer.events";

    @Option(names = "--topic-days", paramLabel = "N", description = "The topic's retention, if it has to be created.")
    int topicDays = 7;

    /** Set by {@code up}, which starts Kafka last. */
    @Option(names = "--kafka-grace-seconds", hidden = true)
    int kafkaGraceSeconds;

    @Option(names = "--transcript-days", paramLabel = "N", description = "How long archived events are kept.")
    int transcriptDays = 180;

    @Option(names = "--history-days", paramLabel = "N", description = "How long a session's past can be rewound to.")
    int historyDays = 30;

    @Option(names = "--worker-sessions", paramLabel = "N", description = "How many sessions in use a worker welcomes.")
    int workerSessions = 600;

    @Option(names = "--idle-seconds", paramLabel = "N", description = "How long an idle session stays in memory.")
    int idleSeconds = 60;

    @Option(names = "--output-rate-kb", paramLabel = "N", description = "What a session may output each second.")
    int outputRateKb = 256;

    @Option(names = "--output-quota-kb", paramLabel = "N", description = "What a session may output before it pauses.")
    int outputQuotaKb = 32 * 1024;

    @Option(
            names = "--outbox-kb",
            paramLabel = "N",
            description = "The size of the outbox at which all sessions pause.")
    int outboxKb = 256 * 1024;

    @Option(
            names = "--write-rate-kb",
            paramLabel = "N",
            description = "What a session, or a caller, may store each second.")
    int writeRateKb = 256;

    @Option(names = "--student-sessions", paramLabel = "N", description = "How many sessions a student may have.")
    int studentSessions = 10;

    @Option(names = "--teacher-sessions", paramLabel = "N", description = "How many sessions a teacher may have.")
    int teacherSessions = 100;

    @Option(names = "--student-storage-mb", paramLabel = "N", description = "A student's programs and tapes.")
    int studentStorageMb = 16;

    @Option(names = "--teacher-storage-mb", paramLabel = "N", description = "A teacher's, and each lab's handouts.")
    int teacherStorageMb = 256;

    @Option(names = "--student-transcripts-mb", paramLabel = "N", description = "A student's transcripts.")
    int studentTranscriptsMb = 128;

    @Option(names = "--teacher-transcripts-mb", paramLabel = "N", description = "A teacher's transcripts.")
    int teacherTranscriptsMb = 1024;

    @Option(names = "--student-history-mb", paramLabel = "N", description = "The history of a student's sessions.")
    int studentHistoryMb = 32;

    @Option(names = "--teacher-history-mb", paramLabel = "N", description = "The history of a teacher's sessions.")
    int teacherHistoryMb = 128;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** A command line that takes its defaults from the environment. */
    CommandLine commandLine() {
        return new CommandLine(this).setCaseInsensitiveEnumValuesAllowed(true).setDefaultValueProvider(argument -> {
            String option =
                    ((CommandLine.Model.OptionSpec) argument).longestName().substring(2);
            return System.getenv("SORCERER_" + option.toUpperCase(Locale.ROOT).replace('-', '_'));
        });
    }

    /** The host and port that the other services are to use. */
    String address() throws IOException {
        InetAddress bound = InetAddress.getByName(listen);
        String host = advertise != null
                ? advertise
                : (bound.isAnyLocalAddress() ? InetAddress.getLocalHost() : bound).getHostAddress();
        return HostAndPort.fromParts(host, port).toString();
    }

    Optional<Tls> tls() {
        if (tlsCert == null && tlsKey == null && tlsCa == null) {
            return Optional.empty();
        }
        if (tlsCert == null || tlsKey == null) {
            throw new IllegalArgumentException("TLS needs both --tls-cert and --tls-key");
        }
        return Optional.of(Tls.read(tlsCert, tlsKey, tlsCa));
    }

    /** Where other computers reach the page, as far as this process can know. */
    Supplier<List<String>> origins() throws IOException {
        if (publicUrl != null) {
            if (!publicUrl.toString().matches("https?://[^/?#@]+/?")) {
                throw new IllegalArgumentException("--public-url must be like https://basic.example.org, with no path");
            }
            List<String> given = List.of(publicUrl.getScheme() + "://" + publicUrl.getRawAuthority());
            return () -> given;
        }
        InetAddress bound = InetAddress.getByName(listen);
        if (!role.contains(Role.GATEWAY) || bound.isLoopbackAddress()) {
            return List::of;
        }
        // With TLS, only a name in the certificate opens without a warning.
        List<String> named = tls().map(Tls::name).filter(name -> !name.matches("\\*.*|localhost|127\\..*")).stream()
                .map(name -> "https://" + HostAndPort.fromParts(name, port))
                .toList();
        String scheme = tlsCert == null ? "http" : "https";
        return () -> named.isEmpty() ? Origins.of(scheme, bound, port) : named;
    }

    Database.Address database() {
        return new Database.Address(
                requireNonNull(databaseUrl), databaseUser, System.getenv("SORCERER_DATABASE_PASSWORD"));
    }

    Optional<String> operatorToken() {
        Optional<String> token = Optional.ofNullable(System.getenv("SORCERER_TOKEN"))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
        if (token.isPresent() && !token.get().matches("[!-~]{16,200}")) {
            throw new IllegalArgumentException("SORCERER_TOKEN must be 16 to 200 ASCII characters, with no spaces");
        }
        return token;
    }

    WorkerSettings worker() {
        return new WorkerSettings(
                positive("--worker-sessions", workerSessions),
                Duration.ofSeconds(positive("--idle-seconds", idleSeconds)),
                1024L * positive("--output-rate-kb", outputRateKb),
                1024L * positive("--output-quota-kb", outputQuotaKb),
                1024L * positive("--outbox-kb", outboxKb),
                1024L * positive("--write-rate-kb", writeRateKb),
                quotas());
    }

    Quotas quotas() {
        return new Quotas(
                new Quotas.Quota(
                        positive("--student-sessions", studentSessions),
                        positive("--teacher-sessions", teacherSessions)),
                new Quotas.Quota(
                        megabytes("--student-storage-mb", studentStorageMb),
                        megabytes("--teacher-storage-mb", teacherStorageMb)),
                new Quotas.Quota(
                        megabytes("--student-transcripts-mb", studentTranscriptsMb),
                        megabytes("--teacher-transcripts-mb", teacherTranscriptsMb)),
                new Quotas.Quota(
                        megabytes("--student-history-mb", studentHistoryMb),
                        megabytes("--teacher-history-mb", teacherHistoryMb)));
    }

    ArchiverSettings archiver() {
        Properties properties = new Properties();
        if (kafkaConfig != null) {
            try (Reader reader = Files.newBufferedReader(kafkaConfig)) {
                properties.load(reader);
            } catch (IOException e) {
                throw new IllegalArgumentException("cannot read " + kafkaConfig, e);
            }
        }
        if (kafka != null) {
            properties.setProperty("bootstrap.servers", kafka);
        }
        if (!properties.containsKey("bootstrap.servers")) {
            throw new IllegalArgumentException("the archiver needs --kafka, or bootstrap.servers in --kafka-config");
        }
        return new ArchiverSettings(
                properties,
                topic,
                Duration.ofDays(positive("--topic-days", topicDays)),
                Duration.ofDays(positive("--transcript-days", transcriptDays)),
                Duration.ofDays(positive("--history-days", historyDays)),
                Duration.ofSeconds(kafkaGraceSeconds));
    }

    private static long megabytes(String option, int value) {
        return (long) positive(option, value) << 20;
    }

    private static int positive(String option, int value) {
        if (value <= 0) {
            throw new IllegalArgumentException(option + " must be above 0");
        }
        return value;
    }
}
