package lab.sorcerer.worker.sessions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.DeckCommand;
import lab.sorcerer.proto.internal.v1.DeckLabel;
import lab.sorcerer.proto.v1.ProgramRevision;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.worker.WorkerSettings;
import lab.sorcerer.worker.machine.SessionMachineTest;
import org.junit.jupiter.api.Test;

class ThinnerTest {
    private static final String STUDENT = "lab-ann";
    private static final Quotas.Quota ROOMY = new Quotas.Quota(1 << 20, 1 << 20);
    private static final Quotas QUOTAS =
            new Quotas(ROOMY, new Quotas.Quota(20_000, 20_000), ROOMY, new Quotas.Quota(100_000, 100_000));

    @Test
    void aFloodOfWipesStaysWithinTheQuotaAndSparesTheNewestAndTheWorkBeforeIt() throws Exception {
        WorkerSettings settings =
                new WorkerSettings(1, Duration.ofMinutes(1), 1 << 20, 1 << 30, 1 << 30, 1 << 20, QUOTAS);
        try (TestWorker worker = new TestWorker(settings)) {
            TestWorker.Session session = worker.add(STUDENT, SessionMachineTest.fresh(0));
            session.type("10 REM MY OWN WORK\r").awaitRest();
            session.type(IntStream.rangeClosed(1, 200)
                            .mapToObj(line -> "NEW\r" + line + " REM\r")
                            .collect(Collectors.joining()))
                    .awaitRest();

            TestWorker.until(() ->
                    worker.database.call(sql -> QUOTAS.storage(sql, STUDENT).getUsed()) <= 18_000);

            List<ProgramRevision> left =
                    worker.database.call(sql -> ProgramTable.revisions(sql, STUDENT, "wiped/" + session.id, 999, 999));
            assertThat(left)
                    .extracting(ProgramRevision::getPreview)
                    .hasSizeBetween(50, 70)
                    .startsWith("199 REM", "198 REM", "197 REM", "196 REM", "195 REM")
                    .endsWith("10 REM MY OWN WORK");
        }
    }

    @Test
    void anOwnersOldestHistoryGoesFirstWithTheTapesThatOnlyItNeeded() throws Exception {
        try (TestWorker worker = new TestWorker(
                new WorkerSettings(9, Duration.ofMinutes(1), 1 << 20, 1 << 30, 1 << 30, 1 << 20, QUOTAS))) {
            TestWorker.Session bystander =
                    worker.add("lab-bob", SessionMachineTest.fresh(0)).type("PRINT 1\r");
            TestWorker.Session old =
                    worker.add(STUDENT, SessionMachineTest.fresh(0)).type("PRINT 1\r");
            TestWorker.Session busy = worker.add(STUDENT, SessionMachineTest.fresh(0));
            for (int tape = 1; tape <= 4; tape++) {
                byte[] image = new byte[70_000];
                Arrays.fill(image, (byte) tape);
                busy.send(Command.newBuilder()
                        .setDeck(DeckCommand.newBuilder()
                                .setUnit(2)
                                .setInsert(ByteString.copyFrom(image))
                                .setLabel(DeckLabel.newBuilder().setTapeId("t"))));
            }
            busy.type("FOR I=1 TO 2E6:NEXT\r").awaitRest();

            TestWorker.until(() -> worker.database.call(
                            sql -> sql.number("select sum(size) from history where session_id <> ?", bystander.id))
                    <= 100_000);

            worker.database.run(sql -> {
                assertThat(HistoryTable.after(sql, bystander.id, 0)).isPresent();
                assertThat(HistoryTable.after(sql, old.id, 0)).isEmpty();
                assertThat(sql.number("select count(*) from history_tapes")).isOne();
                long kept = HistoryTable.after(sql, busy.id, 0).orElseThrow().number();
                assertThatCode(() -> assertThat(Machine.restore(HistoryTable.snapshot(sql, busy.id, kept)
                                                .orElseThrow())
                                        .deck(2)
                                        .image())
                                .hasSize(70_000)
                                .containsOnly(4))
                        .doesNotThrowAnyException();
            });
        }
    }
}
