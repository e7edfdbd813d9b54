package lab.sorcerer.support.access;

import java.util.List;
import lab.sorcerer.proto.v1.Usage;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.HistoryPurge;
import lab.sorcerer.storage.ProgramTable;
import lab.sorcerer.storage.SessionTable;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.storage.StorageUsage;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.GrpcErrors;

/**
 * How much each owner may keep. A call's check comes after its write, in its transaction, which a refusal rolls back.
 *
 * @param storage the bytes of programs and tapes
 * @param transcripts the bytes of archived events
 * @param history the bytes of checkpoints and inputs
 */
public record Quotas(Quota sessions, Quota storage, Quota transcripts, Quota history) {
    /** A limit for each student, and one for each teacher and each lab's library. The operator has none. */
    public record Quota(long student, long teacher) {
        public long limitOf(String owner) {
            return Owners.isOperator(owner) ? Long.MAX_VALUE : Owners.isStudent(owner) ? student : teacher;
        }

        Usage of(String owner, long used) {
            Usage.Builder usage = Usage.newBuilder().setUsed(used);
            if (!Owners.isOperator(owner)) {
                usage.setLimit(limitOf(owner));
            }
            return usage.build();
        }
    }

    public Usage sessions(Sql sql, String owner) {
        return sessions.of(owner, SessionTable.count(sql, owner));
    }

    public Usage storage(Sql sql, String owner) {
        return storage.of(owner, StorageUsage.bytes(sql, owner));
    }

    public void checkSessions(Sql sql, String owner) {
        if (takeTurn(sql, owner)) {
            Usage usage = sessions(sql, owner);
            if (usage.getUsed() > usage.getLimit()) {
                throw GrpcErrors.exhausted(
                        "the quota of " + usage.getLimit() + " sessions is used up; delete one first");
            }
        }
    }

    public void checkStorage(Sql sql, String owner) {
        if (takeTurn(sql, owner)) {
            Usage usage = storage(sql, owner);
            if (usage.getUsed() > usage.getLimit()) {
                throw GrpcErrors.exhausted("the quota of " + (usage.getLimit() >> 20)
                        + " MB for programs and tapes is used up; delete some first. Nothing was changed");
            }
        }
    }

    /** The size of the largest program or tape that the owner may add. It holds until the transaction ends. */
    public long storageRoom(Sql sql, String owner) {
        if (!takeTurn(sql, owner)) {
            return Long.MAX_VALUE;
        }
        Usage usage = storage(sql, owner);
        return usage.getLimit() - usage.getUsed() - TapeTable.ROW_BYTES;
    }

    /**
     * What is kept unasked is never refused. Past nine tenths of the quota, old versions of it make room, down to an
     * eighth of the quota.
     */
    public void thinVersions(Database database, String owner) {
        for (int deleted = 1; deleted > 0 && !Owners.isOperator(owner); ) {
            deleted = database.transact(sql -> {
                Usage usage = storage(sql, owner);
                long excess = usage.getUsed() - usage.getLimit() / 10 * 9;
                return excess > 0 ? ProgramTable.thin(sql, owner, excess, usage.getLimit() / 8) : 0;
            });
        }
    }

    /** Deletes an owner's oldest history, down to the quota. Each of the operator's sessions has a teacher's to itself. */
    public void thinHistory(Database database, String owner, String session) {
        boolean alone = Owners.isOperator(owner);
        List<String> sessions = alone ? List.of(session) : database.call(sql -> SessionTable.ownedBy(sql, owner));
        for (boolean more = true; more; ) {
            more = HistoryPurge.trim(database, sessions, alone ? history.teacher() : history.limitOf(owner));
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
