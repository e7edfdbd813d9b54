package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import lab.sorcerer.e2e.DeployFiles.Container;
import lab.sorcerer.embedded.EmbeddedPostgres;
import lab.sorcerer.embedded.OutsideStores;
import lab.sorcerer.embedded.Ports;
import lab.sorcerer.proto.v1.Assignment;
import lab.sorcerer.proto.v1.AssignmentServiceGrpc;
import lab.sorcerer.proto.v1.CaseResult;
import lab.sorcerer.proto.v1.Lab;
import lab.sorcerer.proto.v1.ProgramServiceGrpc;
import lab.sorcerer.proto.v1.Verdict;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Starts each role as a process of its own, with the arguments and settings in {@code deploy/}, and teaches a lesson
 * through two gateways. Only what a container's network would give is replaced: the addresses and the ports.
 */
class DeploymentsIT {
    private static final String TOKEN = "the-operator-of-this-test";
    private static final String DOUBLER = "10 INPUT A:PRINT A*2\n";

    @TempDir
    Path folder;

    private final List<Running> running = new ArrayList<>();
    private OutsideStores stores;
    private String scheme = "http";
    private ChannelCredentials trust = InsecureChannelCredentials.create();
    private HttpClient http = HttpClient.newHttpClient();

    private record Running(Container container, int port, Process process, Path log) {}

    @BeforeEach
    void startStores() throws IOException {
        stores = new OutsideStores(folder.resolve("stores"));
    }

    @AfterEach
    void stopEverything() throws IOException {
        running.forEach(role -> role.process().destroyForcibly().onExit().join());
        stores.close();
    }

    @Test
    @LongRun
    void compose() throws Exception {
        Properties kafka = new Properties();
        try (InputStream in = Files.newInputStream(stores.kafkaConfig())) {
            kafka.load(in);
        }
        start(
                DeployFiles.compose(Map.of(
                        "SORCERER_TOKEN",
                        TOKEN,
                        "SORCERER_DATABASE_PASSWORD",
                        stores.postgres().password())),
                Map.of(
                        "SORCERER_DATABASE_URL", stores.postgres().url(),
                        "SORCERER_KAFKA", kafka.getProperty("bootstrap.servers"),
                        "SORCERER_KAFKA_CONFIG", stores.kafkaConfig().toString()));
        teach();

        StringBuilder metrics = new StringBuilder();
        for (Running role : running) {
            metrics.append(get(role, "/q/metrics").body());
        }
        assertThat(DeployFiles.dashboardMetrics())
                .isNotEmpty()
                .allMatch(name -> metrics.toString().matches("(?s).*\n" + name + "[ {].*"));
    }

    @Test
    void kubernetes() throws Exception {
        Path tls = Files.createDirectories(folder.resolve("etc/sorcerer/tls"));
        Certificates.make(tls, "tls");
        Files.copy(
                stores.kafkaConfig(),
                Files.createDirectories(folder.resolve("etc/sorcerer/kafka")).resolve("client.properties"));
        scheme = "https";
        trust = TlsChannelCredentials.newBuilder()
                .trustManager(tls.resolve("tls.crt").toFile())
                .build();
        http = HttpClient.newBuilder()
                .sslContext(Certificates.trusting(tls.resolve("tls.crt")))
                .build();
        Map<String, String> secret = Map.of(
                "SORCERER_TOKEN",
                TOKEN,
                "SORCERER_DATABASE_URL",
                stores.postgres().url(),
                "SORCERER_DATABASE_USER",
                EmbeddedPostgres.USER,
                "SORCERER_DATABASE_PASSWORD",
                stores.postgres().password());
        start(DeployFiles.kubernetes(secret, folder), Map.of("SORCERER_ADVERTISE", "127.0.0.1"));
        for (Running role : running) {
            for (String probe : role.container().probes()) {
                assertThat(get(role, probe).statusCode())
                        .as(role.container().role() + probe)
                        .isEqualTo(200);
            }
        }
        teach();
    }

    private void start(List<Container> containers, Map<String, String> addresses) throws IOException {
        assertThat(containers)
                .extracting(Container::role)
                .containsExactlyInAnyOrder("gateway", "worker", "tokenizer", "classroom", "archiver");
        for (Container container : containers) {
            for (int copy = Set.of("gateway", "worker").contains(container.role()) ? 2 : 1; copy > 0; copy--) {
                int port = Ports.free();
                Path log = folder.resolve(container.role() + copy + ".log");
                Map<String, String> environment = new HashMap<>(container.environment());
                environment.putAll(addresses);
                environment.putAll(Map.of(
                        "SORCERER_LISTEN", "127.0.0.1",
                        "SORCERER_PORT", Integer.toString(port),
                        // Seven JVMs share this machine, with no container to tell each its share.
                        "JAVA_TOOL_OPTIONS", "-XX:MaxRAM=1g -XX:+UseSerialGC -XX:TieredStopAtLevel=1"));
                Process process = Launcher.command(
                                environment, container.arguments().toArray(String[]::new))
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start();
                running.add(new Running(container, port, process, log));
            }
        }
        for (Running role : running) {
            eventually()
                    .ignoreExceptions()
                    .until(() -> !role.process().isAlive()
                            || get(role, "/q/health/ready").statusCode() == 200);
            assertThat(role.process().isAlive())
                    .as(Files.readString(role.log()))
                    .isTrue();
        }
    }

    /** The teacher is at one gateway, and the student at the other. */
    private void teach() throws IOException {
        List<Integer> gateways = running.stream()
                .filter(role -> role.container().role().equals("gateway"))
                .map(Running::port)
                .toList();
        Person teacher = Person.at(gateways.get(0), trust, TOKEN).newTeacher("Teacher");
        Lab lab = teacher.newLab("Year 8");
        Assignment task = teacher.call(
                        AssignmentServiceGrpc.getSaveAssignmentMethod(),
                        "{'assignment':{'labId':'%s','title':'Double','cases':[{'input':'4','expectedOutput':'8'}]}}",
                        lab.getId())
                .getAssignment();

        Person.Pupil student = Person.at(gateways.get(1), trust, "").join(lab, "Student");
        student.as().load(student.session(), DOUBLER);
        assertThat(student.as()
                        .call(AssignmentServiceGrpc.getSubmitAssignmentMethod(), "{'assignmentId':'%s'}", task.getId())
                        .getSubmission()
                        .getResultsList())
                .extracting(CaseResult::getVerdict)
                .containsExactly(Verdict.VERDICT_PASSED);
        student.as()
                .call(
                        ProgramServiceGrpc.getSaveProgramMethod(),
                        "{'program':{'name':'double'},'file':'%s'}",
                        Person.file(DOUBLER));
        assertThat(teacher.call(AssignmentServiceGrpc.getExportMarksMethod(), "{'assignmentId':'%s'}", task.getId())
                        .getCsv()
                        .toStringUtf8())
                .contains("Student");

        // This prints the transcript, so it has been through a worker, Kafka and the archiver.
        Map<String, String> client =
                new HashMap<>(Map.of("SORCERER_TOKEN", student.as().token()));
        if (scheme.equals("https")) {
            client.put(
                    "SORCERER_TLS_CA",
                    folder.resolve("etc/sorcerer/tls/tls.crt").toString());
        }
        String file = Files.writeString(folder.resolve("double.bas"), DOUBLER).toString();
        assertThat(Launcher.run(Launcher.command(client, "run", file, "--server", url(gateways.get(1))), "21\n")
                        .ok())
                .isEqualTo("? 21\n 42 \n");
    }

    private String url(int port) {
        return scheme + "://localhost:" + port;
    }

    private HttpResponse<String> get(Running role, String path) throws IOException, InterruptedException {
        return http.send(
                HttpRequest.newBuilder(URI.create(url(role.port()) + path))
                        .version(HttpClient.Version.HTTP_1_1)
                        .header("Authorization", "Bearer " + TOKEN)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
