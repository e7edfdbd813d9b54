package lab.sorcerer.archiver;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.storage.Columns;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.EventRow;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Sends the outbox to Kafka, one event to a record, keyed by session. One relay works at a time, and it takes whatever
 * is unpublished rather than what follows a cursor, which would skip a transaction that committed late.
 */
final class Relay implements AutoCloseable {
    private static final long LOCK = 0x534F_5243_0001L;
    private static final int ROWS = 500;

    private final Database database;
    private final Topic topic;
    private final Producer<String, byte[]> producer;

    private record Row(long id, EventRow events) {}

    Relay(Database database, Topic topic) {
        this.database = database;
        this.topic = topic;
        producer = topic.producer();
    }

    /** Returns whether there may be more to send at once. */
    boolean relay() {
        if (!topic.isReachable()
                || !database.call(sql -> sql.exists("select from outbox where published_at is null limit 1"))) {
            return false;
        }
        return database.transact(sql -> {
            if (!sql.exists("select where pg_try_advisory_xact_lock(?)", LOCK)) {
                return false;
            }
            sql.allow(Duration.ofSeconds(10));
            List<Row> rows = sql.list(
                    row -> new Row(row.getLong("id"), EventRow.read(row)),
                    "select id, events from outbox where published_at is null order by id limit ?",
                    ROWS);
            send(rows);
            // A row that is locked is being deleted by the archiver, which has seen it already.
            sql.update("""
                    update outbox set published_at = clock_timestamp()
                    where id in (select id from outbox where id = any(?) for update skip locked)
                    """, (Object) Columns.longs(rows, Row::id));
            return rows.size() == ROWS;
        });
    }

    private void send(List<Row> rows) {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        for (Row row : rows) {
            for (Event event : row.events().events()) {
                Future<RecordMetadata> one =
                        producer.send(new ProducerRecord<>(topic.name(), event.getSessionId(), event.toByteArray()));
                if (one.isDone()) {
                    // Without a broker, each further send would wait just as long to fail.
                    confirm(one);
                }
                sent.add(one);
            }
        }
        sent.forEach(Relay::confirm);
    }

    private static void confirm(Future<RecordMetadata> sent) {
        try {
            Uninterruptibles.getUninterruptibly(sent);
        } catch (ExecutionException e) {
            throw new UncheckedIOException(new IOException("Kafka did not take an event: " + e.getMessage(), e));
        }
    }

    /**
     * Has what Kafka took long ago, and never gave back, sent again: a broker may acknowledge before it syncs. Call it
     * only when the consumer is not behind.
     */
    void resendLost() {
        database.run(sql -> sql.update("""
                update outbox set published_at = null where id in (
                    select id from outbox where published_at < now() - interval '20 seconds'
                    order by id limit 5000 for update skip locked)
                """));
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
