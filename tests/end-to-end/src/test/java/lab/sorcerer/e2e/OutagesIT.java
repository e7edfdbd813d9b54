package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.v1.ListSessionsRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutagesIT {
    private final Platform platform = Platform.shared();
    private final Remote remote = platform.remote();

    @Test
    void withKafkaDownSessionsRunOnAndTheOutboxDrainsAfterwards() {
        try (TestSession session = TestSession.create(remote, "", 0)) {
            String waiting = "select 1 from outbox where session_id = '" + session.id + "'";
            platform.whileFrozen("kafka", () -> {
                session.type("PRINT 6*7\r").awaitRest();
                eventually()
                        .until(
                                () -> platform.get("/q/health/ready", null),
                                health -> health.statusCode() == 503
                                        && health.body().contains("Kafka"));
                assertThat(platform.query(waiting)).isNotEmpty();
            });

            assertThat(session.archivedOutput()).contains(" 42 ");
            assertThat(platform.query(waiting)).isEmpty();
        }
    }

    @Test
    void withPostgresDownNothingIsAcknowledgedAndClientsAreTold() {
        try (TestSession session = TestSession.create(remote, "", 0)) {
            session.type("A=6\r").awaitRest();
            platform.whileFrozen("postgres", () -> {
                session.type("A=A*7\r");
                eventually()
                        .until(() -> session.updates.stream()
                                .anyMatch(update ->
                                        update.getOutage().getMessage().contains("database")));
                eventually()
                        .until(
                                () -> platform.get("/q/health/ready", null),
                                health -> health.statusCode() == 503
                                        && health.body().contains("PostgreSQL"));
                assertThat(session.acknowledged()).isOne();
            });

            session.type("PRINT A\r").awaitRest();
            assertThat(session.archivedOutput()).contains(" 42 ");
            eventually()
                    .until(() -> session.updates.stream()
                            .anyMatch(update -> update.hasOutage()
                                    && update.getOutage().getMessage().isEmpty()));
        }
    }

    @Test
    void runPrintsTheSameBytesWhileItsWorkersAreKilled(@TempDir Path folder) throws Exception {
        String file = Files.writeString(
                        folder.resolve("sums.bas"),
                        "10 INPUT N:IF N=0 THEN END\n20 FOR I=1 TO N:PRINT RND(1);:NEXT:PRINT:GOTO 10\n")
                .toString();
        Path printed = folder.resolve("printed");
        Process run = platform.command("run", file, "--speed", "period")
                .redirectOutput(printed.toFile())
                .start();

        try (OutputStream keys = run.getOutputStream()) {
            for (int kill = 0; kill < 2; kill++) {
                long size = Files.size(printed);
                keys.write("150\n".getBytes(UTF_8));
                keys.flush();
                eventually().until(() -> Files.size(printed) > size + 100);
                String worker = eventually()
                        .until(
                                () -> remote.sessions(
                                                stub -> stub.listSessions(ListSessionsRequest.getDefaultInstance()))
                                        .getSessions(0)
                                        .getStatus()
                                        .getWorker(),
                                name -> !name.isEmpty());
                platform.signal("KILL", worker);
                int prompts = kill + 2;
                eventually()
                        .until(() -> Files.readString(printed)
                                        .chars()
                                        .filter(character -> character == '?')
                                        .count()
                                == prompts);
            }
            keys.write("0\n".getBytes(UTF_8));
        }

        assertThat(run.waitFor()).isZero();
        assertThat(Files.readString(printed))
                .isEqualTo(Launcher.run(Launcher.command(Map.of(), "run", file), "150\n150\n0\n")
                        .ok());
    }

    @Test
    @LongRun
    void everythingIsStillThereAfterAStopAndAfterKillingEveryProcess() throws Exception {
        platform.cli("programs", "save", "examples/guess.bas", "--name", "kept").ok();
        String listing = platform.cli("programs", "get", "kept").ok();
        try (TestSession stopped = TestSession.create(remote, SessionsIT.STOPS, 0);
                TestSession running = TestSession.create(remote, SessionsIT.COUNTS, 0.2)) {
            stopped.type("RUN\r").awaitRest();
            running.type("RUN\r").awaitSaved(status -> status.getStatements() > 5);
            stopped.close();
            running.close();
            List<ProcessHandle> children = platform.up().descendants().toList();

            assertThat(platform.stop()).isZero();
            assertThat(children).noneMatch(child -> child.info().command().isPresent());
            platform.start();

            try (TestSession again = new TestSession(remote, stopped.id)) {
                again.type("CO").awaitRest();
            }
            List<ProcessHandle> all = Stream.concat(
                            Stream.of(platform.up()), platform.up().descendants())
                    .toList();
            all.forEach(process -> Launcher.signal("STOP", process.pid()));
            all.forEach(ProcessHandle::destroyForcibly);
            all.get(0).onExit().join();
            platform.start();

            try (TestSession again = new TestSession(remote, stopped.id)) {
                again.type("NT\r").awaitRest();
                assertThat(again.archivedOutput()).isEqualTo(TestSession.localOutput(SessionsIT.STOPS, "RUN\rCONT\r"));
            }
            long clock = running.status().getClock();
            eventually().until(() -> running.status().getClock() > clock);
            SessionsIT.assertCounts(running.archivedOutput().replaceFirst("[^\n]*\\z", ""));
            running.delete();
        }
        assertThat(platform.cli("programs", "get", "kept").ok()).isEqualTo(listing);
    }
}
