package lab.sorcerer.worker.sessions;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.HistoryTable;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.support.Loop;
import lab.sorcerer.support.access.Quotas;

/** Keeps the versions and the history that machines make within their owners' quotas. It is apart from commits, which it would slow. */
final class Thinner implements AutoCloseable {
    /** An owner's history is measured whenever one session's has grown by this much. */
    private static final int HISTORY_STEP = 128 * 1024;

    private static final Duration BETWEEN_ROUNDS = Duration.ofSeconds(3);

    private final Database database;
    private final Quotas quotas;
    private final Set<String> newVersions = ConcurrentHashMap.newKeySet();
    /** The owners of sessions, by id. */
    private final Map<String, String> newHistory = new ConcurrentHashMap<>();

    private final Loop loop = new Loop("thinner", this::thin);

    Thinner(Database database, Quotas quotas) {
        this.database = database;
        this.quotas = quotas;
    }

    void start() {
        loop.start();
    }

    void committed(SessionLeases.Change change) {
        if (!change.versions().isEmpty()) {
            newVersions.add(change.owner());
            loop.wakeIfIdle();
        }
        long bytes = change.state().ledger().getHistory().getBytes();
        long before = bytes
                - change.history().stream().mapToLong(HistoryTable.Row::size).sum();
        if (bytes / HISTORY_STEP > before / HISTORY_STEP) {
            newHistory.put(change.id(), change.owner());
            loop.wakeIfIdle();
        }
    }

    private Duration thin() {
        if (newVersions.isEmpty() && newHistory.isEmpty()) {
            return Loop.UNTIL_WOKEN;
        }
        for (String owner : List.copyOf(newVersions)) {
            newVersions.remove(owner);
            quotas.thinVersions(database, owner);
        }
        Map.copyOf(newHistory).forEach((session, owner) -> {
            newHistory.remove(session);
            quotas.thinHistory(database, owner, session);
        });
        return BETWEEN_ROUNDS;
    }

    @Override
    public void close() {
        loop.close();
    }
}
