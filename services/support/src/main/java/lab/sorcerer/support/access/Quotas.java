package lab.sorcerer.support.access;

import lab.sorcerer.proto.v1.Usage;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.support.Refusals;

/**
 * How much each owner may keep. A check comes after the write, in its transaction, which a refusal rolls back. What a
 * machine saves by itself is counted, and never refused.
 */
public final class Quotas {
    public static final Quota SESSIONS = new Quota(10, 100);
    public static final Quota STORAGE = new Quota(16L << 20, 256L << 20);
    public static final Quota TRANSCRIPTS = new Quota(128L << 20, 1024L << 20);

    /** What a row is counted as, besides its content, so that many empty things are not free. */
    private static final int ROW_BYTES = 256;

    private Quotas() {}

    /** A limit for each student, and one for each teacher and each lab's library. The operator has none. */
    public record Quota(long student, long teacher) {
        Usage of(String owner, long used) {
            Usage.Builder usage = Usage.newBuilder().setUsed(used);
            if (!Owners.isOperator(owner)) {
                usage.setLimit(Owners.isStudent(owner) ? student : teacher);
            }
            return usage.build();
        }
    }

    public static Usage sessions(Sql sql, String owner) {
        return SESSIONS.of(owner, sql.number("select count(*) from sessions where owner = ?", owner));
    }

    public static Usage storage(Sql sql, String owner) {
        return STORAGE.of(owner, sql.number("""
                select sum(size + ?) from (
                    select octet_length(c.crunched) as size
                    from programs p join program_revisions r on r.program_id = p.id join program_contents c using (hash)
                    where p.owner = ?
                    union all select octet_length(image) from tapes where owner = ?) kept
                """, ROW_BYTES, owner, owner));
    }

    public static void checkSessions(Sql sql, String owner) {
        if (takeTurn(sql, owner)) {
            Usage usage = sessions(sql, owner);
            if (usage.getUsed() > usage.getLimit()) {
                throw Refusals.exhausted("the quota of " + usage.getLimit() + " sessions is used up; delete one first");
            }
        }
    }

    public static void checkStorage(Sql sql, String owner) {
        if (takeTurn(sql, owner)) {
            Usage usage = storage(sql, owner);
            if (usage.getUsed() > usage.getLimit()) {
                throw Refusals.exhausted("the quota of " + (usage.getLimit() >> 20)
                        + " MB for programs and tapes is used up; delete some first. Nothing was changed");
            }
        }
    }

    /** Makes one owner's checks take turns, so that each sees the writes before it. False if there is no quota. */
    private static boolean takeTurn(Sql sql, String owner) {
        if (Owners.isOperator(owner)) {
            return false;
        }
        sql.lock("quota of " + owner);
        return true;
    }
}
