package lab.sorcerer.worker;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.StorageException;
import lab.sorcerer.support.Loop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes whatever sessions have ready, many to a transaction. */
final class Committer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
    private static final int BATCH_SESSIONS = 100;
    private static final int BATCH_BYTES = 4 << 20;

    private final Database database;
    private final Consumer<List<SessionLeases.Change>> afterCommit;
    private final Queue<Entry> queue = new ConcurrentLinkedQueue<>();
    private final Loop loop = new Loop("committer", Duration.ofMillis(80), this::commitSome);
    private final Timer commitTime;
    private final Counter fenced;

    /** A change, and what to do once it is durable. A session has one of these out at a time. */
    record Entry(HostedSession session, SessionLeases.Change change, Runnable done) {}

    Committer(Database database, MeterRegistry meters, Consumer<List<SessionLeases.Change>> afterCommit) {
        this.database = database;
        this.afterCommit = afterCommit;
        commitTime = Timer.builder("sorcerer.commit")
                .description("Time to commit one batch of sessions")
                .publishPercentileHistogram()
                .maximumExpectedValue(Duration.ofSeconds(5))
                .register(meters);
        fenced = Counter.builder("sorcerer.commits.fenced")
                .description("Writes refused because the session had been taken or deleted")
                .register(meters);
    }

    void start() {
        loop.start();
    }

    /** A change that is not {@code hurried} waits a moment for company: a transaction costs far more than a row. */
    void submit(Entry entry, boolean hurried) {
        queue.add(entry);
        if (hurried) {
            loop.wake();
        }
    }

    /** Commits what is waiting now. */
    void hurry() {
        loop.wake();
    }

    private boolean commitSome() {
        List<Entry> batch = new ArrayList<>();
        long bytes = 0;
        while (!queue.isEmpty() && batch.size() < BATCH_SESSIONS && bytes < BATCH_BYTES) {
            Entry entry = queue.remove();
            batch.add(entry);
            bytes += entry.change().state().snapshot().length;
            bytes += entry.change().events().stream()
                    .mapToLong(Event::getSerializedSize)
                    .sum();
        }
        if (!batch.isEmpty()) {
            commit(batch);
        }
        return batch.size() == BATCH_SESSIONS || bytes >= BATCH_BYTES;
    }

    private void commit(List<Entry> batch) {
        List<SessionLeases.Change> changes = batch.stream().map(Entry::change).toList();
        Set<String> written;
        long began = System.nanoTime();
        try {
            written = database.transact(sql -> SessionLeases.commit(sql, changes));
        } catch (RuntimeException e) {
            failed(batch, e);
            return;
        }
        commitTime.record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
        afterCommit.accept(
                changes.stream().filter(change -> written.contains(change.id())).toList());
        for (Entry entry : batch) {
            if (written.contains(entry.change().id())) {
                entry.done().run();
            } else {
                LOG.info(
                        "session {} was taken or deleted; dropping epoch {}",
                        entry.change().id(),
                        entry.change().epoch());
                fenced.increment();
                entry.session().drop();
            }
        }
    }

    private void failed(List<Entry> batch, RuntimeException cause) {
        if (cause instanceof StorageException storage && storage.isOutage()) {
            // The commit may or may not have happened. Only loading the sessions again can tell.
            LOG.warn(
                    "could not commit sessions {}; they will be loaded again: {}",
                    batch.stream().map(entry -> entry.change().id()).toList(),
                    cause.getMessage());
            batch.forEach(entry -> entry.session().drop());
        } else if (batch.size() == 1) {
            batch.get(0).session().failed(cause);
        } else {
            batch.forEach(entry -> commit(List.of(entry)));
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
