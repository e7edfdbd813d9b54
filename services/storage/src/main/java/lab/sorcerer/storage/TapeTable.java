package lab.sorcerer.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import lab.sorcerer.proto.v1.Tape;

/** The tape library. A tape only ever grows. */
public final class TapeTable {
    private static final int CAPACITY = 1 << 20;
    private static final String COLUMNS = "id, owner, name, octet_length(image) as length, created_at, updated_at";

    private TapeTable() {}

    /** A tape with its bytes. */
    @SuppressWarnings("ArrayRecordComponent") // It is passed on, and never compared.
    public record Stored(Tape tape, byte[] image) {}

    /**
     * What a deck has recorded.
     *
     * @param image all of the deck's copy, which is new from {@code from} on
     * @param spareId where the deck's copy goes if other decks have left no room on the tape
     */
    @SuppressWarnings("ArrayRecordComponent") // It is passed on, and never compared.
    public record Recording(String id, String spareId, String name, byte[] image, int from) {}

    /** Does nothing if there is a tape with that id. */
    public static void insert(Sql sql, String id, String owner, String name, byte[] image) {
        sql.update("insert into tapes values (?, ?, ?, ?) on conflict do nothing", id, owner, name, image);
    }

    /** Adds the new bytes to the end of the tape; or, if it is new or has been deleted, stores the deck's copy. */
    static void record(Sql sql, String owner, Recording recording) {
        byte[] added = Arrays.copyOfRange(recording.image(), recording.from(), recording.image().length);
        int grown = sql.update(
                "update tapes set image = image || ?, updated_at = clock_timestamp()"
                        + " where id = ? and octet_length(image) <= ?",
                added,
                recording.id(),
                CAPACITY - added.length);
        if (grown == 0) {
            String id = owner(sql, recording.id()).isPresent() ? recording.spareId() : recording.id();
            sql.update("""
                    insert into tapes values (?, ?, ?, ?)
                    on conflict (id) do update set image = excluded.image, updated_at = clock_timestamp()
                    """, id, owner, recording.name(), recording.image());
        }
    }

    public static Optional<Stored> find(Sql sql, String id) {
        return sql.first(
                row -> new Stored(tape(row), row.getBytes("image")),
                "select " + COLUMNS + ", image from tapes where id = ?",
                id);
    }

    public static Optional<String> owner(Sql sql, String id) {
        return sql.first(row -> row.getString(1), "select owner from tapes where id = ?", id);
    }

    /** Newest first, from before that time and id. */
    public static List<Tape> list(Sql sql, String owner, Instant time, String id, int limit) {
        return sql.list(
                TapeTable::tape,
                "select " + COLUMNS + " from tapes where owner = ? and (created_at, id) < (?, ?)"
                        + " order by created_at desc, id desc limit ?",
                owner,
                time,
                id,
                limit);
    }

    public static void delete(Sql sql, String id) {
        sql.update("delete from tapes where id = ?", id);
    }

    private static Tape tape(ResultSet row) throws SQLException {
        return Tape.newBuilder()
                .setId(row.getString("id"))
                .setOwner(row.getString("owner"))
                .setName(row.getString("name"))
                .setLength(row.getInt("length"))
                .setCreateTime(Columns.time(row, "created_at"))
                .setUpdateTime(Columns.time(row, "updated_at"))
                .build();
    }
}
