package lab.sorcerer.storage;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Deletes history, oldest first and a little in each transaction. Each method says whether there may be more to do. */
public final class HistoryPurge {
    private static final int ROWS = 500;

    private HistoryPurge() {}

    /** Deletes what happened before that time. */
    public static boolean expire(Database database, Instant oldest) {
        return delete(
                database,
                "select session_id, number from history where happened_at < ? order by happened_at, number",
                oldest.toEpochMilli());
    }

    /** Leaves these sessions the newest of their history, up to so many bytes among them. */
    public static boolean trim(Database database, Collection<String> sessions, long bytes) {
        return delete(database, """
                select session_id, number from (
                    select session_id, number, happened_at, sum(size) over (order by happened_at desc, number desc) as kept
                    from history where session_id = any(?)) as newest
                where kept > ? order by happened_at, number
                """, Columns.texts(sessions), bytes);
    }

    private static boolean delete(Database database, String rows, Object... parameters) {
        return database.transact(sql -> {
            sql.allow(Duration.ofSeconds(8));
            Set<String> sessions = Set.copyOf(sql.strings(
                    "delete from history where (session_id, number) in (" + rows + " limit " + ROWS
                            + ") returning session_id",
                    parameters));
            if (!sessions.isEmpty()) {
                // A tape goes once no row is older than the tape that followed it. The one in the deck always stays.
                sql.update("""
                        delete from history_tapes t where session_id = any(?) and exists (
                            select from history_tapes later
                            where later.session_id = t.session_id and later.unit = t.unit and later.number > t.number
                              and later.start = 0
                              and not exists (select from history h where h.session_id = t.session_id and h.number < later.number))
                        """, (Object) Columns.texts(sessions));
            }
            return !sessions.isEmpty();
        });
    }

    /** Removes a short history, or part of a long one, which {@link #resume} finishes. It waits for nobody. */
    static boolean removeSome(Sql sql, String id) {
        int rows = sql.update("""
                delete from history where ctid = any(array(
                    select ctid from history where session_id = ? limit ? for update skip locked))
                """, id, ROWS);
        return rows + sql.update("""
                delete from history_tapes where ctid = any(array(
                    select ctid from history_tapes where session_id = ? limit 20 for update skip locked))
                """, id) > 0;
    }

    /** Goes on with what deletions of sessions have left. */
    public static boolean resume(Database database) {
        List<String> ids = database.call(sql -> sql.strings("""
                select id from deleted_sessions
                where (select 1 from history where session_id = id limit 1) is not null
                   or (select 1 from history_tapes where session_id = id limit 1) is not null
                limit 20
                """));
        boolean removed = false;
        for (String id : ids) {
            removed |= database.transact(sql -> removeSome(sql, id));
        }
        return removed;
    }
}
