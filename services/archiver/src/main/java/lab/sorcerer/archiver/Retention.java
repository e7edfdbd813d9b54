package lab.sorcerer.archiver;

import java.time.Duration;
import java.time.Instant;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Sql;

/** Deletes what has passed its retention, a little at a time. */
final class Retention {
    private static final int ROWS = 1_000;
    /** After this long unused, a writer or a request id is forgotten, and starts again from 1. */
    private static final Duration WRITERS = Duration.ofDays(7);

    private final Database database;
    private final Duration transcripts;

    Retention(Database database, Duration transcripts) {
        this.database = database;
        this.transcripts = transcripts;
    }

    /** Returns whether there may be more to delete. */
    boolean expire(Instant now) {
        Instant oldest = now.minus(transcripts);
        return database.transact(sql -> {
            sql.allow(Duration.ofSeconds(8));
            int chunks = sql.update("""
                    with gone as (
                        delete from transcript_chunks where (session_id, last_sequence) in (
                            select session_id, last_sequence from transcript_chunks where happened_at < ? limit ?)
                        returning session_id, octet_length(events) as size)
                    update transcripts t set size = t.size - g.size
                    from (select session_id, sum(size) as size from gone group by 1) g where t.session_id = g.session_id
                    """, oldest, ROWS);
            if (chunks > 0) {
                return true;
            }
            int rows = delete(sql, "transcript_runs", """
                    started_at < ? and not exists (
                        select from transcript_chunks c where c.session_id = x.session_id
                          and (x.last_sequence is null or c.first_sequence <= x.last_sequence))
                    """, oldest);
            rows += delete(sql, "transcripts", """
                    updated_at < ? and not exists (select from sessions where id = x.session_id)
                      and not exists (select from outbox where session_id = x.session_id)
                    """, oldest);
            rows += delete(sql, "rejected_records", "rejected_at < ?", oldest);
            rows += delete(sql, "session_writers", "used_at < ?", now.minus(WRITERS));
            return rows > 0;
        });
    }

    private static int delete(Sql sql, String table, String condition, Instant before) {
        return sql.update(
                "delete from %s where ctid = any(array(select ctid from %s x where %s limit ? for update skip locked))"
                        .formatted(table, table, condition),
                before,
                ROWS);
    }
}
