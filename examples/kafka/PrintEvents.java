import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import lab.sorcerer.machine.PlainText;
import lab.sorcerer.proto.events.v1.Event;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Prints what every session does, each event once and in order. From a built checkout, with {@code sorcerer up} running:
 *
 * <pre>
 * java -cp 'cli/target/lib/*:services/embedded/target/lib/*' examples/kafka/PrintEvents.java \
 *     ~/.sorcerer/kafka-client.properties
 * </pre>
 */
public final class PrintEvents {
    /** What is remembered of a session. A real consumer stores this together with whatever it makes of the events. */
    private static final class Session {
        final PlainText text = new PlainText();
        final StringBuilder line = new StringBuilder();
        long next;

        Session(long next) {
            this.next = next;
        }
    }

    private final Map<String, Session> sessions = new HashMap<>();

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 1) {
            System.err.println("usage: PrintEvents KAFKA-CLIENT-PROPERTIES");
            System.exit(2);
        }
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "warn");
        Properties properties = new Properties();
        try (Reader file = Files.newBufferedReader(Path.of(arguments[0]))) {
            properties.load(file);
        }
        // A group of its own each time, so that it starts from the beginning.
        properties.setProperty("group.id", "print-events-" + UUID.randomUUID());
        properties.setProperty("auto.offset.reset", "earliest");
        PrintEvents printer = new PrintEvents();
        try (var consumer = new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of("sorcerer.events"));
            while (true) {
                consumer.poll(Duration.ofSeconds(1)).forEach(printer::take);
            }
        }
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        Event event;
        try {
            event = Event.parseFrom(record.value() == null ? new byte[0] : record.value());
        } catch (IOException e) {
            System.err.println("passing over a record that is no event, at offset " + record.offset());
            return;
        }
        // The topic's retention may have taken a session's first events.
        Session session = sessions.computeIfAbsent(event.getSessionId(), id -> new Session(event.getSequence()));
        // An earlier number is a repeat. A later one will come again, after those that it has overtaken.
        if (event.getSequence() == session.next) {
            session.next++;
            print(event, session);
        }
    }

    private static void print(Event event, Session session) {
        String id = PlainText.of(event.getSessionId());
        switch (event.getKindCase()) {
            case OUTPUT -> {
                session.line.append(session.text.convert(event.getOutput().getText()));
                for (int end = session.line.indexOf("\n"); end >= 0; end = session.line.indexOf("\n")) {
                    System.out.println(id + " | " + session.line.substring(0, end));
                    session.line.delete(0, end + 1);
                }
            }
            case RUN_STARTED -> System.out.println(id + " run " + event.getRun() + " started");
            case RUN_ENDED ->
                System.out.println(id + " run " + event.getRun() + " ended: "
                        + event.getRunEnded().getReason());
            case SESSION_DELETED -> System.out.println(id + " was deleted");
            default -> {}
        }
    }
}
