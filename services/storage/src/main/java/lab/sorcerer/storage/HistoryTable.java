package lab.sorcerer.storage;

import com.google.protobuf.ByteString;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lab.sorcerer.proto.internal.v1.InputLog;
import lab.sorcerer.proto.internal.v1.LogEntry;
import lab.sorcerer.proto.internal.v1.MarkList;
import lab.sorcerer.proto.v1.HistoryMark;

/** The rows of sessions' histories. A row never changes, and only a session's oldest are ever deleted. */
public final class HistoryTable {
    private static final String CHECKPOINTS =
            "select number, happened_at, statements from history where session_id = ? and checkpoint is not null ";

    private HistoryTable() {}

    /**
     * The inputs and marks since the row before.
     *
     * @param checkpoint the snapshot that they led to, with its tapes taken out; or empty
     */
    public record Row(
            long number,
            long millis,
            long statements,
            ByteString log,
            ByteString marks,
            ByteString checkpoint,
            List<TapePiece> tapes) {
        /** About what PostgreSQL keeps for a row and its index entries, besides its content. */
        private static final int OVERHEAD = 200;

        public int size() {
            return OVERHEAD
                    + log.size()
                    + marks.size()
                    + checkpoint.size()
                    + tapes.stream()
                            .mapToInt(piece -> OVERHEAD + piece.bytes().size())
                            .sum();
        }
    }

    /** What a checkpoint's tape has from {@code start} on. If that is 0, it is another tape than before. */
    public record TapePiece(int unit, int start, ByteString bytes) {}

    public record Checkpoint(long number, long millis, long statements) {}

    /** A row's marks, and whether it ends in a checkpoint. */
    public record Marks(Checkpoint end, boolean isCheckpoint, List<HistoryMark> marks) {}

    /** Adds rows, by the ids of their sessions. */
    static void append(Sql sql, List<Map.Entry<String, Row>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        sql.update(
                """
                insert into history select id, number, at, statements, size, log, marks, nullif(checkpoint, '')
                from unnest(?::text[], ?::int8[], ?::int8[], ?::int8[], ?::int8[], ?::bytea[], ?::bytea[], ?::bytea[])
                    as r(id, number, at, statements, size, log, marks, checkpoint)
                """,
                Columns.texts(rows, Map.Entry::getKey),
                Columns.longs(rows, row -> row.getValue().number()),
                Columns.longs(rows, row -> row.getValue().millis()),
                Columns.longs(rows, row -> row.getValue().statements()),
                Columns.longs(rows, row -> row.getValue().size()),
                Columns.blobs(rows, row -> row.getValue().log().toByteArray()),
                Columns.blobs(rows, row -> row.getValue().marks().toByteArray()),
                Columns.blobs(rows, row -> row.getValue().checkpoint().toByteArray()));
        for (Map.Entry<String, Row> row : rows) {
            for (TapePiece piece : row.getValue().tapes()) {
                sql.update(
                        "insert into history_tapes values (?, ?, ?, ?, ?)",
                        row.getKey(),
                        piece.unit(),
                        row.getValue().number(),
                        piece.start(),
                        piece.bytes().toByteArray());
            }
        }
    }

    /** The first checkpoint after the row with that number. */
    public static Optional<Checkpoint> after(Sql sql, String id, long number) {
        return sql.first(HistoryTable::checkpoint, CHECKPOINTS + "and number > ? order by number limit 1", id, number);
    }

    /** The last checkpoint that is beyond none of the three bounds. */
    public static Optional<Checkpoint> upTo(Sql sql, String id, Checkpoint bounds) {
        return sql.first(
                HistoryTable::checkpoint,
                CHECKPOINTS + "and number <= ? and happened_at <= ? and statements <= ? order by number desc limit 1",
                id,
                bounds.number(),
                bounds.millis(),
                bounds.statements());
    }

    /** A checkpoint's snapshot, tapes and all; empty if it has just been deleted. */
    public static Optional<byte[]> snapshot(Sql sql, String id, long number) {
        String tape = """
                coalesce((select string_agg(bytes, '' order by t.number) from history_tapes t
                          where t.session_id = h.session_id and unit = %1$d and t.number <= h.number and t.number >= (
                              select max(s.number) from history_tapes s
                              where s.session_id = h.session_id and unit = %1$d and s.number <= h.number and start = 0)), '')""";
        return sql.first(
                row -> SnapshotTapes.with(row.getBytes(1), List.of(row.getBytes(2), row.getBytes(3))),
                "select checkpoint, %s, %s from history h where session_id = ? and number = ?"
                        .formatted(tape.formatted(1), tape.formatted(2)),
                id,
                number);
    }

    /** The entries of the rows after one number, and up to another; empty if some have just been deleted. */
    public static Optional<List<LogEntry>> log(Sql sql, String id, long after, long upTo) {
        List<InputLog> logs = sql.list(
                row -> Columns.message(row, "log", InputLog.parser()),
                "select log from history where session_id = ? and number > ? and number <= ? order by number",
                id,
                after,
                upTo);
        return logs.size() == upTo - after
                ? Optional.of(logs.stream()
                        .flatMap(log -> log.getEntriesList().stream())
                        .toList())
                : Optional.empty();
    }

    /** The next rows that have anything to mark, of those between two numbers that end no earlier than a time. */
    public static List<Marks> marks(Sql sql, String id, long after, long upTo, long millis, int limit) {
        return sql.list(
                row -> new Marks(
                        checkpoint(row),
                        row.getBoolean("is_checkpoint"),
                        Columns.message(row, "marks", MarkList.parser()).getMarksList()),
                """
                select number, happened_at, statements, marks, checkpoint is not null as is_checkpoint from history
                where session_id = ? and number > ? and number <= ? and happened_at >= ?
                  and (checkpoint is not null or marks <> '')
                order by number limit ?
                """,
                id,
                after,
                upTo,
                millis,
                limit);
    }

    private static Checkpoint checkpoint(ResultSet row) throws SQLException {
        return new Checkpoint(row.getLong("number"), row.getLong("happened_at"), row.getLong("statements"));
    }
}
