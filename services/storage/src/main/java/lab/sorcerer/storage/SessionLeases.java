package lab.sorcerer.storage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lab.sorcerer.proto.events.v1.Event;
import org.jspecify.annotations.Nullable;

/** What a worker does to sessions. Taking one raises its epoch, and every write checks the epoch. */
public final class SessionLeases {
    private SessionLeases() {}

    /**
     * A session that a worker has taken.
     *
     * @param lastApplied the number of each writer's last applied input
     * @param takenOver whether it was taken from a worker that had died or frozen
     */
    public record Lease(
            String id,
            String owner,
            long epoch,
            long version,
            SessionTable.State state,
            Map<String, Long> lastApplied,
            boolean takenOver) {
        /** It reads afresh: the statement that took the session may have begun before its last commit. */
        private Lease withTapes(Sql sql) {
            return state.lacksTapes()
                    ? new Lease(
                            id,
                            owner,
                            epoch,
                            version,
                            SessionTable.state(sql, id).orElseThrow(),
                            lastApplied,
                            takenOver)
                    : this;
        }
    }

    /**
     * One session's part of a commit.
     *
     * @param worker who has the session afterwards: the same worker, another to hand it to, or null to free it
     * @param state with the tapes taken out of its snapshot
     * @param versions what the program was before something replaced it, or some of its lines
     */
    public record Change(
            String id,
            String owner,
            long epoch,
            @Nullable String worker,
            SessionTable.State state,
            Map<String, Long> lastApplied,
            List<Event> events,
            List<ProgramTable.Content> versions,
            List<DeckTable.Write> decks,
            List<HistoryTable.Row> history) {
        /** About what PostgreSQL logs for a row, besides its content. */
        private static final int ROW_BYTES = 256;

        /** About how many bytes it writes, not counting what it files. */
        public long bytes() {
            return bytesOfState()
                    + events.stream().mapToLong(Event::getSerializedSize).sum();
        }

        /** The part of {@link #bytes} that is not output: the snapshot, the program and its versions, the writers, the decks and the history. */
        public long bytesOfState() {
            return state.snapshot().length
                    + state.ledger().getSerializedSize()
                    + history.stream().mapToLong(HistoryTable.Row::size).sum()
                    + (state.program() == null ? 0 : state.program().getSerializedSize())
                    + versions.stream()
                            .mapToLong(version -> 8 * ROW_BYTES + version.size())
                            .sum()
                    + ROW_BYTES * (4L + lastApplied.size())
                    + decks.stream()
                            .mapToLong(deck -> 16 * ROW_BYTES + deck.image().length - deck.from())
                            .sum();
        }
    }

    private record Writer(String session, String name, long lastApplied) {}

    /** Takes those of the sessions that are free, this worker's own, or a dead worker's. It needs a transaction. */
    public static List<Lease> claim(Sql sql, String worker, Collection<String> ids) {
        List<Lease> leases = sql.list(
                row -> new Lease(
                        row.getString("id"),
                        row.getString("owner"),
                        row.getLong("epoch"),
                        row.getLong("version"),
                        SessionTable.state(row),
                        new HashMap<>(),
                        row.getBoolean("taken_over")),
                """
                with free as (
                    select id, worker from sessions s
                    where id = any(?) and set_aside is null
                      and (worker = ? or not exists (select from live_nodes n where n.id = s.worker))
                    for no key update skip locked)
                update sessions s set worker = ?, epoch = epoch + 1 from free where s.id = free.id
                returning s.id, owner, epoch, version, snapshot, status, ledger, program,
                          free.worker <> s.worker as taken_over
                """,
                Columns.texts(ids),
                worker,
                worker);
        Map<String, Lease> byId = leases.stream().collect(Collectors.toMap(Lease::id, lease -> lease));
        List<Writer> writers = sql.list(
                row -> new Writer(row.getString(1), row.getString(2), row.getLong(3)),
                "select session_id, writer, mark from session_writers where session_id = any(?)",
                (Object) Columns.texts(byId.keySet()));
        writers.forEach(writer ->
                requireNonNull(byId.get(writer.session())).lastApplied().put(writer.name(), writer.lastApplied()));
        return leases.stream().map(lease -> lease.withTapes(sql)).toList();
    }

    /**
     * Writes each change whose epoch is still the session's, and nothing of the others. It needs a transaction.
     *
     * @return the ids of the sessions that were written
     */
    public static Set<String> commit(Sql sql, List<Change> changes) {
        Set<String> written = Set.copyOf(sql.strings(
                """
                update sessions s
                set snapshot = c.snapshot, status = c.status, ledger = c.ledger, version = c.version,
                    worker = nullif(c.worker, ''), runnable = c.runnable = 1,
                    program = coalesce(nullif(c.program, ''), s.program), updated_at = clock_timestamp()
                from unnest(?::text[], ?::int8[], ?::int8[], ?::text[], ?::int8[], ?::bytea[], ?::bytea[], ?::bytea[],
                            ?::bytea[])
                    as c(id, epoch, version, worker, runnable, snapshot, status, ledger, program)
                where s.id = c.id and s.epoch = c.epoch
                returning s.id
                """,
                Columns.texts(changes, Change::id),
                Columns.longs(changes, Change::epoch),
                Columns.longs(changes, change -> change.state().status().getVersion()),
                Columns.texts(changes, change -> requireNonNullElse(change.worker(), "")),
                Columns.longs(changes, change -> change.state().runnable() ? 1 : 0),
                Columns.blobs(changes, change -> change.state().snapshot()),
                Columns.blobs(changes, change -> change.state().status().toByteArray()),
                Columns.blobs(changes, change -> change.state().ledger().toByteArray()),
                Columns.blobs(changes, change -> change.state().programBytes())));
        List<Change> accepted =
                changes.stream().filter(change -> written.contains(change.id())).toList();
        saveWriters(sql, accepted);
        Outbox.append(sql, accepted.stream().map(Change::events).toList());
        HistoryTable.append(
                sql,
                accepted.stream()
                        .flatMap(change -> change.history().stream().map(row -> Map.entry(change.id(), row)))
                        .toList());
        for (Change change : accepted) {
            change.versions().forEach(version -> ProgramTable.keep(sql, change.owner(), change.id(), version));
            change.decks().forEach(deck -> DeckTable.write(sql, change.id(), deck));
        }
        return written;
    }

    /** Frees a session at its last committed state, and keeps every worker from it until it is resumed. */
    public static void setAside(Sql sql, String id, long epoch, String reason) {
        sql.update(
                "update sessions set set_aside = ?, worker = null, version = version + 1 where id = ? and epoch = ?",
                reason,
                id,
                epoch);
    }

    /** Sessions that should be running, and that no live worker has. */
    public static List<String> orphans(Sql sql) {
        return sql.strings("""
                select id from sessions s
                where runnable and set_aside is null and not exists (select from live_nodes n where n.id = s.worker)
                limit 2000
                """);
    }

    /** Sessions that should be running on this worker. */
    public static List<String> runnableOn(Sql sql, String worker) {
        return sql.strings("select id from sessions where runnable and worker = ?", worker);
    }

    private static void saveWriters(Sql sql, List<Change> changes) {
        List<Writer> writers = new ArrayList<>();
        for (Change change : changes) {
            change.lastApplied().forEach((name, number) -> writers.add(new Writer(change.id(), name, number)));
        }
        if (!writers.isEmpty()) {
            sql.update(
                    """
                    insert into session_writers select * from unnest(?::text[], ?::text[], ?::int8[])
                    on conflict (session_id, writer) do update set mark = excluded.mark, used_at = now()
                    """,
                    Columns.texts(writers, Writer::session),
                    Columns.texts(writers, Writer::name),
                    Columns.longs(writers, Writer::lastApplied));
        }
    }
}
