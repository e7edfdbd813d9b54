package lab.sorcerer.worker.sessions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.SnapshotException;
import lab.sorcerer.proto.internal.v1.Command;
import lab.sorcerer.proto.internal.v1.DeckCommand;
import lab.sorcerer.proto.internal.v1.DeckLabel;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Input;
import lab.sorcerer.proto.v1.PressBreak;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.access.Quotas;
import lab.sorcerer.support.machines.NewSessions;
import lab.sorcerer.worker.WorkerSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What recording costs, and what becomes of it at the quota, on a real PostgreSQL. */
class TapeStorageTest {
    private static final int QUOTA = 3 << 20;
    private static final Quotas.Quota STORAGE = new Quotas.Quota(QUOTA, QUOTA);
    private static final Quotas QUOTAS = new Quotas(STORAGE, STORAGE, STORAGE, STORAGE);
    private static final String ARRAY = "10 DIM A(249):FOR I=0 TO 249:A(I)=RND(1):NEXT\r";
    /** Four marks, and four bytes for each element. */
    private static final int RECORDING = 1_004;

    private static TestWorker worker;
    private final String owner = Ids.random();
    private final Random random = new Random(1978);

    @BeforeAll
    static void start() throws Exception {
        worker = new TestWorker(
                new WorkerSettings(100, Duration.ofMinutes(1), 1 << 20, 1 << 30, 1 << 30, 1 << 30, QUOTAS));
    }

    @AfterAll
    static void stop() {
        worker.close();
    }

    @Test
    void recordingOnALongTapeLogsLessThanTheTapeAndSurvivesAReload() throws Exception {
        byte[] image = noise(900_000);
        String tape = addTape(image);
        TestWorker.Session session = session().send(insert(tape, image));
        String keys = ARRAY + "20 FOR J=1 TO 20:CSAVE*1 A\r30 NEXT\rRUN\r";
        long before = logged();

        session.type(keys).awaitRest();

        assertThat(logged() - before).isLessThan(image.length);
        session.unload().type("RUN\r").awaitRest();
        Machine local = Machine.switchOn(48);
        local.deck(1).insert(image);
        local.type(keys + "RUN\r");
        while (!local.run(Budget.UNLIMITED).isWait()) {
            local.takeEvents();
        }
        assertThat(session.state().snapshot()).isEqualTo(local.snapshot());
        assertThat(tape(tape)).hasSize(image.length + 40 * RECORDING).isEqualTo(deck(session));
    }

    @Test
    void aTapeThatComesOutLeavesNothingBehindForTheNext() throws Exception {
        byte[] longer = noise(9_000);
        byte[] shorter = noise(3_000);
        TestWorker.Session session = session().send(insert(addTape(longer), longer));

        assertThat(deck(session.send(insert(addTape(shorter), shorter)))).isEqualTo(shorter);
        assertThat(deck(session.send(eject()))).isEmpty();
        long blocks = worker.database.call(
                sql -> sql.number("select count(*) from deck_blocks where session_id = ?", session.id));
        assertThat(blocks).isZero();
    }

    @Test
    void aDeckWhoseTapeOthersHaveFilledGoesOnWithOneCopy() throws Exception {
        byte[] image = noise(Deck.CAPACITY - 2 * RECORDING);
        String tape = addTape(image);
        TestWorker.Session first = session().send(insert(tape, image));
        TestWorker.Session second = session().send(insert(tape, image));

        first.type(ARRAY + "20 CSAVE*1 A\r30 CSAVE*1 A\rRUN\r").awaitRest();
        second.type("DIM B(249):CSAVE*1 B\r").awaitRest();
        second.unload().type("CSAVE*1 B\r").awaitRest();

        assertThat(tapes()).hasSize(2);
        assertThat(tape(tape)).isEqualTo(deck(first));
        assertThat(tape(tapes().get(1))).isEqualTo(Bytes.concat(image, tail(deck(second), 2 * RECORDING)));
    }

    @Test
    void atTheQuotaARecordingStaysInItsDeckAndTheSessionPausesUntilThereIsRoom() throws Exception {
        String filler = addTape(new byte[QUOTA - 4_400]);
        TestWorker.Session session = session().type(ARRAY + "20 FOR J=1 TO 9:CSAVE*1 A\r30 NEXT\rRUN\r");

        TestWorker.until(() -> session.status().getHold() == Hold.HOLD_STORAGE_QUOTA);

        assertThat(session.status().getHoldMessage()).contains("quota", "delete");
        assertThat(used()).isLessThanOrEqualTo(QUOTA);
        assertThat(deck(session)).hasSize(4 * RECORDING);
        assertThat(tape(tapes().get(1))).hasSize(3 * RECORDING);

        session.unload();
        worker.database.run(sql -> TapeTable.delete(sql, filler));

        assertThat(session.awaitRest().status().getHold()).isEqualTo(Hold.HOLD_UNSPECIFIED);
        assertThat(tape(tapes().get(0))).hasSize(9 * RECORDING).isEqualTo(deck(session));
    }

    @Test
    void breakGivesBackAMachineThatIsPausedAtTheQuota() throws Exception {
        addTape(new byte[QUOTA - 500]);
        TestWorker.Session session = session().type(ARRAY + "20 CSAVE*1 A\r30 GOTO 20\rRUN\r");
        TestWorker.until(() -> session.status().getHold() == Hold.HOLD_STORAGE_QUOTA);

        session.send(Command.newBuilder().setInput(Input.newBuilder().setPressBreak(PressBreak.getDefaultInstance())));

        assertThat(session.awaitRest().status().getHold()).isEqualTo(Hold.HOLD_UNSPECIFIED);
        assertThat(deck(session)).hasSize(RECORDING);
        assertThat(tapes()).hasSize(1);
    }

    @Test
    void aForksTapeComesOutOnlyWhileTheQuotaHasRoomForIt() throws Exception {
        byte[] image = noise(1_000_000);
        String tape = addTape(image);
        TestWorker.Session original = session().send(insert(tape, image));
        fork(original).send(eject());
        fork(original).send(eject());
        TestWorker.Session last = fork(original);

        assertThatThrownBy(() -> last.send(eject())).hasMessageContaining("quota");
        assertThatThrownBy(() -> last.send(insert(tape, image))).hasMessageContaining("quota");

        assertThat(used()).isBetween(3L * image.length, (long) QUOTA);
        assertThat(deck(last)).isEqualTo(image);

        worker.database.run(sql -> TapeTable.delete(sql, tape));

        assertThat(deck(last.send(eject()))).isEmpty();
        assertThat(tapes()).hasSize(3).allMatch(id -> Arrays.equals(tape(id), image));
    }

    private TestWorker.Session session() {
        return worker.add(owner, NewSessions.state(Machine.switchOn(48), null, 0));
    }

    private TestWorker.Session fork(TestWorker.Session original) {
        return worker.add(owner, NewSessions.fork(original.state()));
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] tail(byte[] bytes, int length) {
        return Arrays.copyOfRange(bytes, bytes.length - length, bytes.length);
    }

    private String addTape(byte[] image) {
        String id = Ids.random();
        worker.database.run(sql -> TapeTable.insert(sql, id, owner, "tape", image));
        return id;
    }

    private List<String> tapes() {
        return worker.database.call(
                sql -> sql.strings("select id from tapes where owner = ? order by created_at", owner));
    }

    private long used() {
        return worker.database.call(sql -> QUOTAS.storage(sql, owner)).getUsed();
    }

    private static byte[] tape(String id) {
        return worker.database
                .call(sql -> TapeTable.find(sql, id))
                .orElseThrow()
                .image();
    }

    private static byte[] deck(TestWorker.Session session) throws SnapshotException {
        return Machine.restore(session.state().snapshot()).deck(1).image();
    }

    private static long logged() {
        return worker.database.call(sql -> sql.number("select pg_current_wal_insert_lsn() - '0/0'"));
    }

    private static Command.Builder insert(String id, byte[] image) {
        return Command.newBuilder()
                .setDeck(DeckCommand.newBuilder()
                        .setUnit(1)
                        .setInsert(ByteString.copyFrom(image))
                        .setLabel(DeckLabel.newBuilder().setTapeId(id).setName("tape")));
    }

    private static Command.Builder eject() {
        return Command.newBuilder().setDeck(DeckCommand.newBuilder().setUnit(1).setEject(true));
    }
}
