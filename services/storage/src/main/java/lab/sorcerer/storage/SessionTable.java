package lab.sorcerer.storage;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.util.Timestamps;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.events.v1.SessionDeleted;
import lab.sorcerer.proto.internal.v1.JournalState;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.internal.v1.StoredProgram;
import lab.sorcerer.proto.v1.Hold;
import lab.sorcerer.proto.v1.Saved;
import lab.sorcerer.proto.v1.Session;
import lab.sorcerer.proto.v1.SessionStatus;
import org.jspecify.annotations.Nullable;

/** Sessions as their owners see them. What a worker does to one is in {@link SessionLeases}. */
public final class SessionTable {
    /** What {@link #status} reads, of {@code sessions s} joined by {@link #HOLDER}. */
    private static final String STATUS = "s.status, s.epoch, s.version, s.set_aside, n.name as worker_name";

    private static final String HOLDER = " from sessions s left join live_nodes n on n.id = s.worker ";
    private static final String SELECT =
            "select s.id, s.owner, s.name, s.ram_kb, s.in_course, s.created_at, s.updated_at, " + STATUS + HOLDER;

    private SessionTable() {}

    /**
     * The part of a session that each commit replaces.
     *
     * @param program null if no text has been stored; in a commit, null if it is unchanged
     */
    @SuppressWarnings("ArrayRecordComponent") // It is passed on, and never compared.
    public record State(
            byte[] snapshot,
            SessionStatus status,
            Ledger ledger,
            @Nullable StoredProgram program) {
        public State(byte[] snapshot, SessionStatus status, Ledger ledger) {
            this(snapshot, status, ledger, null);
        }

        public State withSnapshot(byte[] other) {
            return new State(other, status, ledger, program);
        }

        /** The program as it is stored; empty if there is none. */
        byte[] programBytes() {
            return program == null ? new byte[0] : program.toByteArray();
        }

        /** Whether it needs a worker though nobody types. */
        public boolean runnable() {
            return !status.getWaiting()
                    && status.getHold() != Hold.HOLD_PAUSED
                    && status.getHold() != Hold.HOLD_DEBUGGER
                    && status.getHold() != Hold.HOLD_OUTPUT_QUOTA;
        }

        /** The time at which its history ends, in milliseconds since 1970; 0 if it has none. */
        public long historyEnd() {
            JournalState journal = ledger.getHistory().getJournal();
            return journal.getLoggedAt() + journal.getSince().getRanMillis();
        }

        /** Whether the snapshot, as it is stored, has had tapes taken out of it. */
        public boolean lacksTapes() {
            return ledger.getDecksList().stream().anyMatch(deck -> deck.getStored() > 0);
        }
    }

    /**
     * Where a session is.
     *
     * @param worker the id of the live worker that has it, if one does
     */
    public record Placement(String id, @Nullable String worker, SessionStatus status) {}

    /** Adds a session, unless there is or was one with that id. */
    public static void insert(Sql sql, String id, String owner, String name, int ramKb, State state) {
        int added = sql.update(
                """
                insert into sessions (id, owner, name, ram_kb, snapshot, status, ledger, runnable, program)
                select ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''::bytea)
                where not exists (select from deleted_sessions where id = ?)
                on conflict do nothing
                """,
                id,
                owner,
                name,
                ramKb,
                state.snapshot(),
                state.status().toByteArray(),
                state.ledger().toByteArray(),
                state.runnable(),
                state.programBytes(),
                id);
        if (added == 1) {
            Outbox.beginTranscript(sql, id, owner);
        }
    }

    public static Optional<Session> find(Sql sql, String id) {
        return sql.first(SessionTable::session, SELECT + "where s.id = ?", id);
    }

    /** An owner's sessions, newest first, from just after the one with that time and id. */
    public static List<Session> list(Sql sql, String owner, Instant time, String id, int limit) {
        return sql.list(
                SessionTable::session,
                SELECT + "where owner = ? and not in_course and (created_at, s.id) < (?, ?)"
                        + " order by created_at desc, s.id desc limit ?",
                owner,
                time,
                id,
                limit);
    }

    /** The state with its snapshot whole, tapes and all. */
    public static Optional<State> state(Sql sql, String id) {
        return sql.first(
                row -> {
                    State stored = state(row);
                    List<byte[]> tapes = List.of(row.getBytes("tape_1"), row.getBytes("tape_2"));
                    return stored.lacksTapes()
                            ? stored.withSnapshot(SnapshotTapes.with(stored.snapshot(), tapes))
                            : stored;
                },
                "select snapshot, status, ledger, program, %s as tape_1, %s as tape_2 from sessions s where id = ?"
                        .formatted(DeckTable.TAPE.formatted(1), DeckTable.TAPE.formatted(2)),
                id);
    }

    /** The number of a writer's last applied input, and the status, as of one and the same commit. */
    public static Optional<Saved> saved(Sql sql, String id, String writer) {
        return sql.first(
                row -> Saved.newBuilder()
                        .setAcknowledged(row.getLong("mark"))
                        .setStatus(status(row))
                        .build(),
                "select w.mark, " + STATUS + HOLDER
                        + "left join session_writers w on w.session_id = s.id and w.writer = ? where s.id = ?",
                writer,
                id);
    }

    public static List<Placement> locate(Sql sql, Collection<String> ids) {
        return sql.list(
                row -> new Placement(row.getString("id"), row.getString("worker"), status(row)),
                "select s.id, n.id as worker, " + STATUS + HOLDER + "where s.id = any(?)",
                (Object) Columns.texts(ids));
    }

    /** The owner of a session or a transcript, even a deleted one. */
    public static Optional<String> owner(Sql sql, String id) {
        return sql.first(row -> row.getString(1), """
                select owner from sessions where id = ?
                union all select owner from transcripts where session_id = ?
                union all select owner from deleted_sessions where id = ?
                limit 1
                """, id, id, id);
    }

    public static List<String> ownedBy(Sql sql, String owner) {
        return sql.strings("select id from sessions where owner = ?", owner);
    }

    /** As {@link #ownedBy}, without those of the course that lie idle and are not paused. */
    public static List<String> inUse(Sql sql, String owner) {
        return sql
                .list(
                        row -> row.getBoolean("used")
                                        || Columns.message(row, "status", SessionStatus.parser())
                                                        .getHold()
                                                == Hold.HOLD_PAUSED
                                ? List.of(row.getString("id"))
                                : List.<String>of(),
                        "select id, status, not in_course or runnable or worker is not null as used from sessions where owner = ?",
                        owner)
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** A session of the course is left out of {@link #list} and {@link #count}. */
    public static void setInCourse(Sql sql, String id, boolean inCourse) {
        sql.update("update sessions set in_course = ? where id = ?", inCourse, id);
    }

    public static long count(Sql sql, String owner) {
        return sql.number("select count(*) from sessions where owner = ? and not in_course", owner);
    }

    /** The ids of an owner's sessions, and of their jobs' transcripts. */
    public static List<String> withTranscripts(Sql sql, String owner) {
        return sql.strings("""
                select id from sessions where owner = ? union select session_id from transcripts where owner = ?
                except select id from deleted_sessions where owner = ?
                """, owner, owner, owner);
    }

    /** The number of each session's last committed event. */
    public static List<Map.Entry<String, Long>> lastSequences(Sql sql, Collection<String> ids) {
        return sql.list(
                row -> Map.entry(
                        row.getString("id"),
                        Columns.message(row, "ledger", Ledger.parser()).getLastSequence()),
                "select id, ledger from sessions where id = any(?)",
                (Object) Columns.texts(ids));
    }

    public static void rename(Sql sql, String id, String name) {
        sql.update("update sessions set name = ? where id = ?", name, id);
    }

    /** Gives all of an owner's sessions to another. The new epoch has their workers load them again, as the new owner's. */
    public static void transfer(Sql sql, String from, String to) {
        sql.update("update sessions set owner = ?, epoch = epoch + 1 where owner = ?", to, from);
        sql.update("update transcripts set owner = ? where owner = ?", to, from);
        sql.update("update deleted_sessions set owner = ? where owner = ?", to, from);
    }

    /** Lets workers take a session that was set aside. */
    public static void bringBack(Sql sql, String id) {
        sql.update(
                "update sessions set set_aside = null, version = version + 1 where id = ? and set_aside is not null",
                id);
    }

    /** Deletes a session or a job's transcript, and tells the consumers of its events. It needs a transaction. */
    public static void delete(Sql sql, String id) {
        Optional<String> owner = owner(sql, id);
        if (owner.isEmpty() || !DeletedSessions.add(sql, id, owner.get())) {
            return;
        }
        long lastOfJob = Outbox.lastSequence(sql, id);
        // The session's row is locked last, so that its worker is hardly kept waiting.
        TranscriptPurge.removeSome(sql, id);
        HistoryPurge.removeSome(sql, id);
        long lastSequence = sql.first(
                        row -> Columns.message(row, "ledger", Ledger.parser()).getLastSequence(),
                        "delete from sessions where id = ? returning ledger",
                        id)
                .orElse(lastOfJob);
        Outbox.append(
                sql,
                List.of(List.of(Event.newBuilder()
                        .setSessionId(id)
                        .setOwner(owner.get())
                        .setSequence(lastSequence + 1)
                        .setTime(Timestamps.now())
                        .setSessionDeleted(SessionDeleted.getDefaultInstance())
                        .build())));
    }

    static State state(ResultSet row) throws SQLException {
        return new State(
                row.getBytes("snapshot"),
                Columns.message(row, "status", SessionStatus.parser()),
                Columns.message(row, "ledger", Ledger.parser()),
                row.getBytes("program") == null ? null : Columns.message(row, "program", StoredProgram.parser()));
    }

    private static Session session(ResultSet row) throws SQLException {
        return Session.newBuilder()
                .setId(row.getString("id"))
                .setOwner(row.getString("owner"))
                .setName(row.getString("name"))
                .setRamKb(row.getInt("ram_kb"))
                .setInCourse(row.getBoolean("in_course"))
                .setStatus(status(row))
                .setCreateTime(Columns.time(row, "created_at"))
                .setUpdateTime(Columns.time(row, "updated_at"))
                .build();
    }

    private static SessionStatus status(ResultSet row) throws SQLException {
        SessionStatus.Builder status = Columns.message(row, "status", SessionStatus.parser()).toBuilder()
                .setWorker(requireNonNullElse(row.getString("worker_name"), ""))
                .setEpoch(row.getLong("epoch"))
                .setVersion(row.getLong("version"));
        String setAside = row.getString("set_aside");
        if (setAside != null) {
            status.setHold(Hold.HOLD_SET_ASIDE).setHoldMessage(setAside);
        }
        return status.build();
    }
}
