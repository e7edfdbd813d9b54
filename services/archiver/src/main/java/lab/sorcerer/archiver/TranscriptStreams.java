package lab.sorcerer.archiver;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.TranscriptQueries;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Loop;
import lab.sorcerer.support.Threads;

/**
 * The transcripts being read. A stream has a thread only while its client can take more and there is more to give; one
 * query looks for news on behalf of all that wait.
 */
final class TranscriptStreams implements AutoCloseable {
    private static final Duration ARCHIVE_TIMEOUT = Duration.ofSeconds(10);
    /** A stream that has been quiet for this long is asked after only in one round out of five. */
    private static final Duration QUIET = Duration.ofSeconds(5);

    private static final Duration ROUND = Duration.ofMillis(50);

    private final Database database;
    private final BooleanSupplier kafkaIsStarting;
    private final Runnable hurry;
    private final ExecutorService readers = Executors.newFixedThreadPool(4, Threads.named("transcript"));
    private final Set<Reading<?>> waiting = ConcurrentHashMap.newKeySet();
    private final Loop poller = new Loop("transcript poller", this::poll);

    private long rounds;

    /** {@code hurry} is told when a reader comes. */
    TranscriptStreams(Database database, BooleanSupplier kafkaIsStarting, Runnable hurry) {
        this.kafkaIsStarting = kafkaIsStarting;
        this.hurry = hurry;
        this.database = database;
    }

    void start() {
        poller.start();
    }

    /** Sends what {@code render} makes of each piece, and then any {@code last} message. Call it from the gRPC handler. */
    <T> void open(
            TranscriptCursor cursor,
            StreamObserver<T> client,
            Function<TranscriptCursor.Piece, T> render,
            Supplier<Optional<T>> last) {
        new Reading<>(cursor, (ServerCallStreamObserver<T>) client, render, last).resume();
        hurry.run();
    }

    private Duration poll() {
        boolean everyone = rounds++ % 5 == 0;
        List<Reading<?>> asked = waiting.stream()
                .filter(reading -> everyone || reading.waited().compareTo(QUIET) < 0)
                .toList();
        if (!asked.isEmpty()) {
            Set<String> ids = asked.stream().map(reading -> reading.cursor.id()).collect(Collectors.toSet());
            List<TranscriptQueries.Head> found = database.call(sql -> TranscriptQueries.heads(sql, ids));
            Map<String, TranscriptQueries.Head> heads = Maps.uniqueIndex(found, TranscriptQueries.Head::id);
            asked.forEach(reading -> reading.consider(requireNonNull(heads.get(reading.cursor.id()))));
        }
        return waiting.isEmpty() ? Loop.UNTIL_WOKEN : ROUND;
    }

    @Override
    public void close() {
        poller.close();
        readers.shutdownNow();
    }

    private final class Reading<T> {
        private final TranscriptCursor cursor;
        private final ServerCallStreamObserver<T> client;
        private final Function<TranscriptCursor.Piece, T> render;
        private final Supplier<Optional<T>> last;
        private final AtomicBoolean queued = new AtomicBoolean();
        private volatile long progressAt = System.nanoTime();
        private volatile long position;
        private volatile boolean ended;

        Reading(
                TranscriptCursor cursor,
                ServerCallStreamObserver<T> client,
                Function<TranscriptCursor.Piece, T> render,
                Supplier<Optional<T>> last) {
            this.last = last;
            this.cursor = cursor;
            this.client = client;
            this.render = render;
            client.setOnReadyHandler(this::resume);
            client.setOnCancelHandler(this::end);
        }

        Duration waited() {
            return Duration.ofNanos(System.nanoTime() - progressAt);
        }

        void consider(TranscriptQueries.Head news) {
            if (kafkaIsStarting.getAsBoolean()) {
                progressAt = System.nanoTime();
            }
            long newest = cursor.selection().getIncludeUnarchived()
                    ? Math.max(news.archived(), news.committed())
                    : news.archived();
            if (newest > position || news.deleted() || isOverdue() || ended) {
                resume();
            }
        }

        private boolean isOverdue() {
            return !cursor.selection().getFollow() && waited().compareTo(ARCHIVE_TIMEOUT) > 0;
        }

        void resume() {
            if (queued.compareAndSet(false, true)) {
                readers.execute(this::send);
            }
        }

        /** Sends one piece, and then lets the other streams have a turn. */
        private synchronized void send() {
            queued.set(false);
            waiting.remove(this);
            try {
                if (ended || (!client.isReady() && !cursor.isFinished())) {
                    return;
                }
                TranscriptCursor.Piece piece = cursor.isFinished() ? null : cursor.next();
                position = cursor.position();
                if (piece != null) {
                    progressAt = System.nanoTime();
                    client.onNext(render.apply(piece));
                    resume();
                } else if (cursor.isFinished()) {
                    end();
                    last.get().ifPresent(client::onNext);
                    client.onCompleted();
                } else if (isOverdue()) {
                    throw GrpcErrors.precondition(
                            "the events after number " + position + " are safe, but have yet to come"
                                    + " through Kafka; try later, or ask for unarchived events too");
                } else {
                    waiting.add(this);
                    poller.wakeIfIdle();
                }
            } catch (RuntimeException e) {
                end();
                client.onError(GrpcErrors.statusOf(e).asRuntimeException());
            }
        }

        private void end() {
            ended = true;
            waiting.remove(this);
        }
    }
}
