package lab.sorcerer.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.internal.v1.DeckLabel;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.v1.SessionStatus;
import lab.sorcerer.testing.TestDatabase;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The fence and the program library, on a real PostgreSQL. */
class StorageTest {
    private static Database database;
    private final String id = UUID.randomUUID().toString();

    @BeforeAll
    static void open() throws Exception {
        TestDatabase test = TestDatabase.create();
        database = Database.open(new Database.Address(test.url(), test.user(), test.password()), "test");
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @BeforeEach
    void addSession() {
        database.transaction(sql -> SessionTable.insert(sql, id, "ann", "", 48, state("first")));
    }

    @Test
    void aWorkerThatHasLostASessionWritesNothingOfIt() {
        long stale = claim("silent").get(0).epoch();
        long current = claim("successor").get(0).epoch();

        assertThat(commit(change(stale, "silent", "stale"))).isEmpty();

        assertThat(snapshot()).isEqualTo("first");
        assertThat(mark()).isZero();
        assertThat(count("outbox where session_id = ?", id)).isZero();
        assertThat(count("programs where name = ?", "wiped/" + id)).isZero();

        assertThat(commit(change(current, "successor", "current"))).containsExactly(id);

        assertThat(snapshot()).isEqualTo("current");
        assertThat(mark()).isEqualTo(7);
        assertThat(count("outbox where session_id = ?", id)).isOne();
        assertThat(count("programs where name = ?", "wiped/" + id)).isOne();
    }

    @Test
    void aSessionCanBeTakenOnlyOnceItsWorkersLeaseHasRunOut() {
        database.run(sql -> NodeTable.beat(sql, new Node("holder", "holder", Set.of(), "", 0, 1, false), new byte[1]));
        database.run(sql -> sql.update("update nodes set heartbeat_at = now() + interval '1 hour'"));
        assertThat(claim("holder")).singleElement().matches(lease -> !lease.takenOver());
        assertThat(claim("other")).isEmpty();
        assertThat(database.call(SessionLeases::orphans)).doesNotContain(id);

        database.run(sql -> sql.update("update nodes set heartbeat_at = now() - interval '4 seconds'"));

        assertThat(database.call(SessionLeases::orphans)).contains(id);
        assertThat(claim("other")).singleElement().matches(SessionLeases.Lease::takenOver);
    }

    @Test
    void aWorkerFrozenInsideItsCommitLosesItsLocksAndItsWrites() {
        long epoch = claim("frozen").get(0).epoch();

        assertThatThrownBy(() -> database.transaction(sql -> {
                    SessionLeases.commit(sql, List.of(change(epoch, "frozen", "frozen")));
                    await().atMost(Duration.ofSeconds(60))
                            .until(() -> !claim("other").isEmpty());
                }))
                .isInstanceOfSatisfying(
                        StorageException.class, e -> assertThat(e.isOutage()).isTrue());

        assertThat(snapshot()).isEqualTo("first");
    }

    @Test
    void aDeletedSessionCannotBeMadeAgainByARepeatedRequest() {
        database.transaction(sql -> SessionTable.delete(sql, id));
        database.transaction(sql -> SessionTable.delete(sql, id));
        addSession();

        assertThat(count("sessions where id = ?", id)).isZero();
        assertThat(count("outbox where session_id = ?", id)).isOne();
    }

    @Test
    void deletingASessionLeavesALongTranscriptToBeRemovedALittleAtATime() {
        addChunks(1_000);

        database.transaction(sql -> SessionTable.delete(sql, id));

        assertThat(count("sessions where id = ?", id)).isZero();
        assertThat(count("transcript_chunks where session_id = ?", id)).isEqualTo(800);
        while (TranscriptPurge.resume(database)) {}
        assertThat(count("transcripts where session_id = ?", id)).isZero();
    }

    @Test
    void deletingASessionDoesNotWaitForWhoeverIsWritingItsTranscript() {
        addChunks(1);

        database.transaction(archiver -> {
            archiver.allow(Duration.ofMinutes(1));
            archiver.exists("select from transcripts where session_id = ? for no key update", id);
            database.transaction(sql -> SessionTable.delete(sql, id));
        });

        assertThat(TranscriptPurge.resume(database)).isTrue();
        assertThat(count("transcripts where session_id = ?", id)).isZero();
    }

    @Test
    void aTapeFromBeforeThereWereBlocksIsWholeAndGrows() throws Exception {
        TestDatabase test = TestDatabase.create();
        Database.Address address = new Database.Address(test.url(), test.user(), test.password());
        Database.migrations(address).target("3").load().migrate();
        try (Connection connection = DriverManager.getConnection(test.url(), test.user(), test.password())) {
            new Sql(connection)
                    .update("insert into tapes values ('old', 'ann', 'Old', ?)", (Object) "abc".getBytes(UTF_8));
        }
        DeckLabel label = DeckLabel.newBuilder().setTapeId("old").setUnfiled(2).build();

        try (Database migrated = Database.open(address, "test")) {
            migrated.transaction(sql -> TapeTable.record(sql, "ann", label, "abcde".getBytes(UTF_8), "spare", 2));

            TapeTable.Stored tape =
                    migrated.call(sql -> TapeTable.find(sql, "old")).orElseThrow();
            assertThat(tape.image()).asString(UTF_8).isEqualTo("abcde");
            assertThat(tape.tape().getLength()).isEqualTo(5);
        }
    }

    private void addChunks(int count) {
        database.run(sql -> sql.update(
                "insert into transcript_chunks select ?, n, n, '', now() from generate_series(1, ?) n", id, count));
    }

    @Test
    void equalProgramsAreStoredOnceAndOutliveEachOther() {
        long before = count("program_contents");
        save("one", id, OptionalInt.of(0), "");
        save("two", id, OptionalInt.of(0), "");
        assertThat(count("program_contents")).isEqualTo(before + 1);

        database.transaction(sql -> ProgramTable.delete(sql, id, "one", 1));
        Optional<ProgramTable.Stored> kept = database.call(sql -> ProgramTable.find(sql, id, "two", 0));
        assertThat(kept.orElseThrow().crunched()).asString(UTF_8).isEqualTo(id);

        database.transaction(sql -> ProgramTable.delete(sql, id, "two", 1));
        assertThat(count("program_contents")).isEqualTo(before);
    }

    @Test
    void ofManySavesFromOneRevisionExactlyOneWins() {
        save("race", "base", OptionalInt.of(0), "");
        List<CompletableFuture<Boolean>> saves = IntStream.range(0, 6)
                .mapToObj(tab -> CompletableFuture.supplyAsync(
                                () -> save("race", "tab " + tab, OptionalInt.of(1), ""),
                                task -> new Thread(task).start())
                        .handle((revision, error) ->
                                error == null || !(error.getCause() instanceof ProgramTable.ConflictException)))
                .toList();

        assertThat(saves.stream().filter(CompletableFuture::join)).hasSize(1);
    }

    @Test
    void aRepeatedSaveGivesItsFirstAnswerEvenAfterLaterSaves() {
        assertThat(save("p", "a", OptionalInt.of(0), "first")).isEqualTo(1);
        assertThat(save("p", "b", OptionalInt.of(1), "second")).isEqualTo(2);

        assertThat(save("p", "a", OptionalInt.of(0), "first")).isEqualTo(1);
        assertThat(save("p", "b", OptionalInt.empty(), "third")).isEqualTo(2);
    }

    private int save(String name, String content, OptionalInt expected, String requestId) {
        return database.transact(sql -> ProgramTable.save(
                sql, id, name, new ProgramTable.Content(content.getBytes(UTF_8)), expected, requestId));
    }

    private static SessionTable.State state(String snapshot) {
        return new SessionTable.State(
                snapshot.getBytes(UTF_8), SessionStatus.getDefaultInstance(), Ledger.getDefaultInstance());
    }

    private SessionLeases.Change change(long epoch, String worker, String snapshot) {
        Event event = Event.newBuilder().setSessionId(id).setSequence(1).build();
        return new SessionLeases.Change(
                id,
                "ann",
                epoch,
                worker,
                state(snapshot),
                Map.of("tab", 7L),
                List.of(event),
                List.of(new ProgramTable.Content(new byte[2])),
                List.of(),
                List.of());
    }

    private List<SessionLeases.Lease> claim(String worker) {
        return database.transact(sql -> SessionLeases.claim(sql, worker, List.of(id)));
    }

    private static Set<String> commit(SessionLeases.Change change) {
        return database.transact(sql -> SessionLeases.commit(sql, List.of(change)));
    }

    private String snapshot() {
        return new String(
                database.call(sql -> SessionTable.state(sql, id)).orElseThrow().snapshot(), UTF_8);
    }

    private long mark() {
        return database.call(sql -> SessionTable.saved(sql, id, "tab"))
                .orElseThrow()
                .getAcknowledged();
    }

    private static long count(String rows, Object... parameters) {
        return database.call(sql -> sql.number("select count(*) from " + rows, parameters));
    }

    @Test
    void historyExpiresOldestFirstAndALongOneIsDeletedAfterItsSession() {
        List<Map.Entry<String, HistoryTable.Row>> rows = LongStream.rangeClosed(1, 1_500)
                .mapToObj(number -> Map.entry(
                        id,
                        new HistoryTable.Row(
                                number,
                                number,
                                number,
                                ByteString.EMPTY,
                                ByteString.EMPTY,
                                ByteString.copyFromUtf8("snapshot"),
                                number == 1
                                        ? List.of(new HistoryTable.TapePiece(1, 0, ByteString.copyFromUtf8("tape")))
                                        : List.of())))
                .toList();
        database.transaction(sql -> HistoryTable.append(sql, rows));

        assertThat(HistoryPurge.expire(database, Instant.ofEpochMilli(101))).isTrue();
        assertThat(HistoryPurge.expire(database, Instant.ofEpochMilli(101))).isFalse();
        assertThat(database.call(sql -> HistoryTable.after(sql, id, 0))
                        .orElseThrow()
                        .number())
                .isEqualTo(101);
        assertThat(count("history_tapes where session_id = ?", id)).isOne();

        database.transaction(sql -> SessionTable.delete(sql, id));
        assertThat(count("history where session_id = ?", id)).isEqualTo(900);
        assertThat(Stream.generate(() -> HistoryPurge.resume(database)).limit(3))
                .containsExactly(true, true, false);
        assertThat(count("history where session_id = ?", id) + count("history_tapes where session_id = ?", id))
                .isZero();
    }

    @Test
    void aTransactionThatIsAllowedLongerGetsThatLongAndNoLonger() {
        AtomicBoolean pastTheUsualLimit = new AtomicBoolean();
        assertThatThrownBy(() -> database.transaction(sql -> {
                    sql.allow(Duration.ofSeconds(5));
                    pastTheUsualLimit.set(sql.exists("select pg_sleep(2.2)"));
                    sql.exists("select pg_sleep(60)");
                }))
                .isInstanceOf(StorageException.class)
                .hasStackTraceContaining("transaction timeout");
        assertThat(pastTheUsualLimit).isTrue();
    }
}
