package lab.sorcerer.worker.sessions;

import com.google.common.cache.CacheBuilder;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.DeckTable;
import lab.sorcerer.storage.SessionLeases;
import lab.sorcerer.storage.Sql;
import lab.sorcerer.storage.StorageException;
import lab.sorcerer.support.Loop;
import lab.sorcerer.support.Threads;
import lab.sorcerer.support.access.Quotas;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes whatever sessions have ready, many to a transaction. A change that could keep the others waiting gets a
 * transaction of its own, on other threads; so does each member of a batch that has failed.
 */
final class Committer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
    private static final int BATCH_SESSIONS = 100;
    private static final int BATCH_BYTES = 2 << 20;
    /** A larger change does not share a transaction. */
    private static final int SHARED_BYTES = 200 * 1024;

    private static final Duration LOCK_TIMEOUT = Duration.ofMillis(200);
    private static final Duration BATCH_STATEMENT_TIMEOUT = Duration.ofMillis(600);
    private static final int SINGLE_THREADS = 4;

    /** How long a change that nobody awaits waits for others: a transaction costs far more than a row. */
    private static final Duration LINGER = Duration.ofMillis(80);

    private final Database database;
    private final Quotas quotas;

    private final Queue<Entry> queue = new ConcurrentLinkedQueue<>();
    private final Loop loop = new Loop("committer", this::commitSome);

    private final AtomicBoolean hurried = new AtomicBoolean();
    private final ExecutorService singles =
            Executors.newFixedThreadPool(SINGLE_THREADS, Threads.named("single commit"));
    /** Sessions that were lately too slow even by themselves. They are kept out of batches until they are quick. */
    private final Set<String> slow = Collections.newSetFromMap(CacheBuilder.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(1))
            .<String, Boolean>build()
            .asMap());

    private final Thinner thinner;
    private final Timer commitTime;
    private final Counter staleEpochs;
    private final Counter setAside;

    /** What became of a change. */
    sealed interface Outcome {
        /** Of the recordings that it was to file, those not listed did not fit the quota. */
        record Durable(List<DeckTable.Filed> filed) implements Outcome {}

        /** The session is another worker's, or it is not known what is durable: it must be loaded afresh. */
        record Lost() implements Outcome {}

        /** PostgreSQL refuses the change for what is in it. */
        record Rejected(RuntimeException cause) implements Outcome {}
    }

    private record Entry(SessionLeases.Change change, long submittedAt, CompletableFuture<Outcome> outcome) {}

    private record Written(Set<String> ids, List<DeckTable.Filed> filed) {}

    Committer(Database database, Quotas quotas, MeterRegistry meters) {
        this.database = database;
        this.quotas = quotas;
        setAside = Counter.builder("sorcerer.sessions.set.aside")
                .description("Sessions set aside after a failure")
                .register(meters);
        thinner = new Thinner(database, quotas);
        commitTime = Timer.builder("sorcerer.commit")
                .description("Time to commit one batch of sessions")
                .publishPercentileHistogram()
                .maximumExpectedValue(Duration.ofSeconds(5))
                .register(meters);
        staleEpochs = Counter.builder("sorcerer.commits.fenced")
                .description("Writes refused because the session had been taken or deleted")
                .register(meters);
    }

    void start() {
        loop.start();
        thinner.start();
    }

    /** A session has one change out at a time. One that is {@code awaited} does not wait for a batch to gather. */
    CompletableFuture<Outcome> submit(SessionLeases.Change change, boolean awaited) {
        Entry entry = new Entry(change, System.nanoTime(), new CompletableFuture<>());
        if (mayShare(change)) {
            queue.add(entry);
            if (awaited) {
                hurry();
            } else {
                loop.wakeIfIdle();
            }
        } else {
            commitSingly(entry);
        }
        return entry.outcome();
    }

    /** Frees a session at its last commit. If that fails, the session is loaded again, and fails again. */
    CompletableFuture<Void> setAside(String id, long epoch, String reason) {
        setAside.increment();
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        database.run(sql -> SessionLeases.setAside(sql, id, epoch, reason));
                    } catch (StorageException e) {
                        LOG.warn("session {} could not be set aside, and will be tried again: {}", id, e.getMessage());
                    }
                },
                singles);
    }

    /** Programs and tapes take statements of their own, and locks that their owner's calls take too. */
    private boolean mayShare(SessionLeases.Change change) {
        return change.versions().isEmpty()
                && change.decks().isEmpty()
                && change.bytes() <= SHARED_BYTES
                && !slow.contains(change.id());
    }

    /** Commits what is waiting now. */
    void hurry() {
        hurried.set(true);
        loop.wake();
    }

    private Duration commitSome() {

        boolean due = hurried.getAndSet(false);
        Entry oldest = queue.peek();
        if (oldest == null) {
            return Loop.UNTIL_WOKEN;
        }
        Duration left = LINGER.minusNanos(System.nanoTime() - oldest.submittedAt());
        if (!due && !left.isNegative()) {

            return left;
        }
        if (commitBatch()) {
            hurried.set(true);
        }
        return Duration.ZERO;
    }

    /** Returns whether the batch was full. */
    private boolean commitBatch() {
        List<Entry> batch = new ArrayList<>();
        long bytes = 0;
        while (!queue.isEmpty() && batch.size() < BATCH_SESSIONS && bytes < BATCH_BYTES) {
            Entry entry = queue.remove();
            batch.add(entry);
            bytes += entry.change().bytes();
        }
        if (!batch.isEmpty()) {
            commit(batch, true);
        }
        return batch.size() == BATCH_SESSIONS || bytes >= BATCH_BYTES;
    }

    private void commitSingly(Entry entry) {
        singles.execute(() -> commit(List.of(entry), false));
    }

    private void commit(List<Entry> batch, boolean shared) {
        List<SessionLeases.Change> changes = batch.stream().map(Entry::change).toList();
        AtomicBoolean commitSent = new AtomicBoolean();
        Written written;
        long began = System.nanoTime();
        try {
            written = database.transact(LOCK_TIMEOUT, shared ? BATCH_STATEMENT_TIMEOUT : Duration.ZERO, sql -> {
                Written rows = write(sql, changes);
                commitSent.set(true);
                return rows;
            });
        } catch (RuntimeException e) {
            failed(batch, shared, commitSent.get(), e);
            return;
        }
        long took = System.nanoTime() - began;
        commitTime.record(took, TimeUnit.NANOSECONDS);
        if (!shared && took < LOCK_TIMEOUT.toNanos()) {
            slow.remove(changes.get(0).id());
        }

        for (Entry entry : batch) {
            if (written.ids().contains(entry.change().id())) {
                entry.outcome().complete(new Outcome.Durable(written.filed()));
                thinner.committed(entry.change());
            } else {
                LOG.info(
                        "session {} was taken or deleted; dropping epoch {}",
                        entry.change().id(),
                        entry.change().epoch());
                staleEpochs.increment();
                entry.outcome().complete(new Outcome.Lost());
            }
        }
    }

    private Written write(Sql sql, List<SessionLeases.Change> changes) {
        Set<String> written = SessionLeases.commit(sql, changes);
        // A change with a tape is alone in its transaction.
        SessionLeases.Change first = changes.get(0);
        boolean files = written.contains(first.id()) && first.decks().stream().anyMatch(DeckTable.Write::toFile);
        return new Written(
                written, files ? DeckTable.file(sql, first, quotas.storageRoom(sql, first.owner())) : List.of());
    }

    private void failed(List<Entry> batch, boolean shared, boolean commitSent, RuntimeException cause) {
        List<String> ids = batch.stream().map(entry -> entry.change().id()).toList();
        boolean timeout = cause instanceof StorageException storage && storage.isTimeout();
        boolean outage = !timeout && cause instanceof StorageException storage && storage.isOutage();
        if (commitSent || outage) {
            // The commit may or may not have happened. Only loading the sessions again can tell.
            LOG.warn("could not commit sessions {}; they will be loaded again: {}", ids, cause.getMessage());
            batch.forEach(entry -> entry.outcome().complete(new Outcome.Lost()));
        } else if (shared) {
            LOG.info("sessions {} will be committed one by one: {}", ids, cause.getMessage());
            batch.forEach(this::commitSingly);
        } else if (timeout) {
            LOG.warn(
                    "session {} took too long to commit, and will be loaded again: {}", ids.get(0), cause.getMessage());
            slow.add(ids.get(0));
            batch.get(0).outcome().complete(new Outcome.Lost());
        } else {
            batch.get(0).outcome().complete(new Outcome.Rejected(cause));
        }
    }

    @Override
    public void close() {
        loop.close();
        thinner.close();
        singles.shutdownNow();
    }
}
