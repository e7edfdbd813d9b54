package lab.sorcerer.storage;

import com.google.common.hash.Hashing;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import lab.sorcerer.proto.v1.ProgramName;
import lab.sorcerer.proto.v1.ProgramRevision;

/** The program library: named programs with owners, and every revision of each. */
public final class ProgramTable {
    private static final String SELECT = """
            select p.owner, p.name, r.revision, r.created_at, octet_length(c.crunched) as size%s
            from programs p join program_revisions r on r.program_id = p.id join program_contents c using (hash)
            """;
    private static final String REVISIONS = SELECT.formatted("");

    private ProgramTable() {}

    /** A revision with its content. */
    @SuppressWarnings("ArrayRecordComponent") // It is passed on, and never compared.
    public record Stored(ProgramRevision revision, byte[] crunched) {}

    /** The program's latest revision is not the one that the caller expected. */
    public static final class ConflictException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ConflictException(String name, long expected, long latest) {
            super(
                    latest == 0
                            ? "there is no program " + name + " any more; nothing was changed"
                            : "%s is at revision %d, not %d; nothing was changed".formatted(name, latest, expected));
        }
    }

    /**
     * Adds a revision, unless the latest has the same bytes or the request was answered before. It needs a transaction.
     *
     * @return the number of the revision that holds these bytes
     */
    public static int save(
            Sql sql, String owner, String name, byte[] crunched, OptionalInt expected, String requestId) {
        // The update that changes nothing locks the row, so that saves of one program take turns.
        long id = sql.number("""
                insert into programs (owner, name) values (?, ?)
                on conflict (owner, name) do update set latest = programs.latest returning id
                """, owner, name);
        long answered = sql.number(
                "select revision from program_requests where program_id = ? and request_id = ?", id, requestId);
        if (answered != 0) {
            return (int) answered;
        }
        int latest = (int) sql.number("select latest from programs where id = ?", id);
        if (expected.isPresent() && expected.getAsInt() != latest) {
            throw new ConflictException(name, Integer.toUnsignedLong(expected.getAsInt()), latest);
        }
        byte[] hash = Hashing.sha256().hashBytes(crunched).asBytes();
        if (!sql.exists(
                "select from program_revisions where program_id = ? and revision = ? and hash = ?", id, latest, hash)) {
            latest++;
            storeContent(sql, hash, crunched);
            sql.update("insert into program_revisions values (?, ?, ?)", id, latest, hash);
            sql.update("update programs set latest = ? where id = ?", latest, id);
        }
        if (!requestId.isEmpty()) {
            sql.update("insert into program_requests values (?, ?, ?)", id, requestId, latest);
        }
        return latest;
    }

    /** One revision; for 0, the latest. */
    public static Optional<Stored> find(Sql sql, String owner, String name, int revision) {
        return sql.first(
                row -> new Stored(revision(row), row.getBytes("crunched")),
                SELECT.formatted(", c.crunched")
                        + "where owner = ? and name = ? and revision = coalesce(nullif(?, 0), latest)",
                owner,
                name,
                revision);
    }

    public static List<ProgramRevision> list(Sql sql, String owner, String afterName, int limit) {
        return sql.list(
                ProgramTable::revision,
                REVISIONS + "where owner = ? and name > ? and revision = latest order by name limit ?",
                owner,
                afterName,
                limit);
    }

    public static List<ProgramRevision> revisions(Sql sql, String owner, String name, long below, int limit) {
        return sql.list(
                ProgramTable::revision,
                REVISIONS + "where owner = ? and name = ? and revision < ? order by revision desc limit ?",
                owner,
                name,
                below,
                limit);
    }

    /** Deletes a program if it is there, and the contents that no other program has. It needs a transaction. */
    public static void delete(Sql sql, String owner, String name, int expected) {
        long latest = sql.number("select latest from programs where owner = ? and name = ? for update", owner, name);
        if (latest != 0 && latest != expected) {
            throw new ConflictException(name, Integer.toUnsignedLong(expected), latest);
        }
        // Contents that a save has locked are about to be used again.
        List<byte[]> hashes = sql.list(row -> row.getBytes(1), """
                select hash from program_contents where hash in (
                    select hash from program_revisions r join programs p on p.id = r.program_id
                    where owner = ? and name = ?)
                for update skip locked
                """, owner, name);
        sql.update("delete from programs where owner = ? and name = ?", owner, name);
        sql.update("""
                delete from program_contents c
                where hash = any(?) and not exists (select from program_revisions r where r.hash = c.hash)
                """, (Object) Columns.blobs(hashes, hash -> hash));
    }

    /** Leaves the content stored, and locked against a delete, without making equal saves wait for each other. */
    private static void storeContent(Sql sql, byte[] hash, byte[] crunched) {
        while (!sql.exists("select from program_contents where hash = ? for key share", hash)) {
            sql.update("insert into program_contents values (?, ?) on conflict do nothing", hash, crunched);
        }
    }

    private static ProgramRevision revision(ResultSet row) throws SQLException {
        return ProgramRevision.newBuilder()
                .setProgram(ProgramName.newBuilder()
                        .setOwner(row.getString("owner"))
                        .setName(row.getString("name")))
                .setRevision(row.getInt("revision"))
                .setSize(row.getInt("size"))
                .setCreateTime(Columns.time(row, "created_at"))
                .build();
    }
}
