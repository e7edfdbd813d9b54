package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.events.v1.Event;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Faults of the computer itself: its power, its disk and its clock. Nobody does anything but take the cause away. */
class HealingIT {

    private final Platform platform = Platform.breakable();
    private final Remote remote = platform.remote();
    private final SimulatedComputer computer = platform.computer();

    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    @AfterAll
    static void stop() {
        Platform.stopBreakable();
    }

    @Test
    void theEmbeddedKafkaSyncsWhatItAcknowledges() throws IOException {
        finishedSession().archived();

        assertThat(new PowerCut(platform).unsyncedEventBytes()).isZero();
    }

    @Test
    void whatKafkaLosesInAPowerCutReachesTheArchiveAndAConsumer(@TempDir Path folder) throws IOException {
        TestSession deleted = finishedSession();
        deleted.archived();
        PowerCut cut = new PowerCut(platform).ignoreSyncsFromNow();
        TestSession archived = finishedSession();
        List<Event> before = archived.archived();
        deleted.delete();
        eventually().until(() -> platform.query("select from outbox").isEmpty());
        List<TestSession> unarchived = new ArrayList<>();
        platform.whileFrozen("kafka", () -> {
            unarchived.add(finishedSession());
            // As if Kafka had acknowledged them, and the power had gone before the archiver read them.
            platform.query("update outbox set published_at = now() - interval '1 minute'");
            assertThat(strike(cut)).isPositive();
        });
        try {
            computer.disk().fill();
            assertThatThrownBy(platform::start).hasMessageContaining("is full; make room");
        } finally {
            computer.disk().makeRoom();
        }

        platform.start();

        assertThat(unarchived.get(0).archivedOutput()).contains(" 42 ");
        Path printed = folder.resolve("printed");
        Process example = exampleConsumer(printed);
        try (OutsideConsumer consumer = new OutsideConsumer(platform)) {
            consumer.awaitSame(archived.id, before);
            consumer.awaitSame(unarchived.get(0).id, unarchived.get(0).archived());
            eventually().until(() -> consumer.isDeleted(deleted.id));
            assertThat(consumer.filled()).isPositive();
            eventually()
                    .until(() ->
                            !example.isAlive() || Files.readString(printed).contains(archived.id + " run 1 ended"));
            assertThat(Files.readString(printed)).containsOnlyOnce(archived.id + " |  42");
        } finally {
            example.destroy();
        }
    }

    @Test
    void aFullDiskIsToldOfBeforehandAndOnceAndHealsWhenThereIsRoom() throws IOException {
        int told = platform.terminal().length();
        Locator warning;
        try (TestSession session = TestSession.create(remote, "10 FOR I=1 TO 3000:PRINT I;:NEXT\n", 0)) {
            try {
                computer.disk().leaveFree(500 << 20);
                eventually().until(() -> platform.terminal().substring(told).contains("nearly full"));
                warning = CHROMIUM.open(platform, "/teach#token=" + platform.token())
                        .getByText("The server's disk");
                PlaywrightAssertions.assertThat(warning).containsText("nearly full");

                computer.disk().fill();
                session.type("RUN\r");
                ProcessHandle kafka = platform.signal("KILL", "kafka");
                platform.signal("KILL", "postgres");
                platform.signal("KILL", "worker-1");
                kafka.onExit().join();
                eventually().until(() -> platform.terminal().substring(told).contains("is full"));
            } finally {
                computer.disk().makeRoom();
            }

            session.awaitRest();
            platform.awaitWhole();
            assertThat(session.archivedOutput())
                    .isEqualTo(TestSession.localOutput("10 FOR I=1 TO 3000:PRINT I;:NEXT\n", "RUN\r"));
        }
        PlaywrightAssertions.assertThat(warning).isHidden();
        assertThat(platform.terminal().substring(told).lines())
                .doesNotHaveDuplicates()
                .hasSizeLessThan(8)
                .anyMatch(line -> line.contains("has room again"))
                .noneMatch(line -> line.contains("set aside"));
    }

    @Test
    @LongRun
    void spoiledKafkaFilesAreSetAsideAndNothingIsLost() throws IOException {
        TestSession before = finishedSession();
        List<Event> events = before.archived();
        new PowerCut(platform).strike();
        Files.writeString(platform.data().resolve("kafka/log/meta.properties"), "version=spoiled");

        platform.start();

        assertThat(finishedSession().archivedOutput()).contains(" 42 ");
        assertThat(platform.terminal()).containsOnlyOnce("set aside");
        assertThat(platform.data().resolve("kafka/spoiled/meta.properties")).hasContent("version=spoiled");
        try (OutsideConsumer consumer = new OutsideConsumer(platform)) {
            consumer.awaitSame(before.id, events);
        }
    }

    @Test
    void afterTheClockStepsBackADeadWorkerLosesItsSessionsAndAfterItStepsOnAllGoesOn() {
        try (TestSession session = TestSession.create(remote, SessionsIT.COUNTS, 0.2)) {
            String worker = session.type("RUN\r")
                    .awaitSaved(status -> status.getStatements() > 5)
                    .getWorker();

            platform.whileFrozen(worker, () -> {
                computer.stepClock(Duration.ofHours(-2));
                session.awaitSaved(status -> !status.getWorker().equals(worker));
            });
            assertThat(finishedSession().archivedOutput()).contains(" 42 ");

            computer.stepClock(Duration.ofHours(2));
            assertThat(finishedSession().archivedOutput()).contains(" 42 ");
            long clock = session.status().getClock();
            eventually().until(() -> session.status().getClock() > clock);
            SessionsIT.assertCounts(session.archivedOutput().replaceFirst("[^\n]*\\z", ""));
            session.delete();
        } finally {
            computer.stepClock(computer.clockOffset().negated());
        }
    }

    private TestSession finishedSession() {
        try (TestSession session = TestSession.create(remote, "10 PRINT 6*7\n", 0)) {
            session.type("RUN\r").awaitRest();
            return session;
        }
    }

    private Process exampleConsumer(Path printed) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                "cli/target/lib/*:services/embedded/target/lib/*",
                "examples/kafka/PrintEvents.java",
                platform.data().resolve("kafka-client.properties").toString(),
                platform.url());
        command.environment().put("SORCERER_TOKEN", platform.token());
        return command.directory(Launcher.HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
    }

    private static long strike(PowerCut cut) {
        try {
            return cut.strike();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
