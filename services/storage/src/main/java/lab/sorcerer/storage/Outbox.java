package lab.sorcerer.storage;

import java.time.Duration;
import java.util.List;
import lab.sorcerer.proto.events.v1.Event;

/** Where events are committed, together with the state that they came from, on their way to Kafka. */
public final class Outbox {
    private Outbox() {}

    /**
     * What has yet to be archived.
     *
     * @param age how long the oldest event has waited
     */
    public record Backlog(long bytes, Duration age) {}

    /** Records whose events those with this id will be. False if that was done before. */
    public static boolean beginTranscript(Sql sql, String id, String owner) {
        return 1 == sql.update("""
                insert into transcripts (session_id, owner)
                select ?, ? where not exists (select from deleted_sessions where id = ?)
                on conflict do nothing
                """, id, owner, id);
    }

    /** Adds events; each inner list is of one session, in order. */
    public static void append(Sql sql, List<List<Event>> sessions) {
        List<EventRow> rows = sessions.stream()
                .flatMap(events -> EventRow.split(events).stream())
                .toList();
        if (!rows.isEmpty()) {
            sql.update(
                    """
                    insert into outbox (session_id, first_sequence, last_sequence, events)
                    select * from unnest(?::text[], ?::int8[], ?::int8[], ?::bytea[])
                    """,
                    Columns.texts(rows, EventRow::sessionId),
                    Columns.longs(rows, EventRow::firstSequence),
                    Columns.longs(rows, EventRow::lastSequence),
                    Columns.blobs(rows, EventRow::toBytes));
        }
    }

    /** The number of a session's last committed event, archived or not. */
    public static long lastSequence(Sql sql, String id) {
        return sql.number("""
                select greatest((select max(last_sequence) from outbox where session_id = ?),
                                (select upper(archived) - 1 from transcripts where session_id = ?))
                """, id, id);
    }

    public static Backlog backlog(Sql sql) {
        return sql.first(row -> new Backlog(row.getLong(1), Duration.ofMillis(row.getLong(2))), """
                        select sum(octet_length(events)), (1000 * extract(epoch from now() - min(created_at)))::int8
                        from outbox
                        """)
                .orElseThrow();
    }
}
