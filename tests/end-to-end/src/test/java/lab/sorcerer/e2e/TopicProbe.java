package lab.sorcerer.e2e;

import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import lab.sorcerer.proto.events.v1.Event;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads the topic from its start, as an outside consumer does. */
final class TopicProbe {
    static final String TOPIC = "sorcerer.events";

    private TopicProbe() {}

    static void readUntil(Platform platform, Consumer<Event> each, BooleanSupplier enough) throws IOException {
        try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(
                platform.properties("kafka-client.properties"),
                new StringDeserializer(),
                new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(TOPIC).stream()
                    .map(partition -> new TopicPartition(TOPIC, partition.partition()))
                    .toList());
            consumer.seekToBeginning(consumer.assignment());
            Launcher.eventually().pollInterval(Duration.ofMillis(1)).until(() -> {
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                    // One test puts a record with no key on the topic.
                    if (record.key() != null) {
                        each.accept(Event.parseFrom(record.value()));
                    }
                }
                return enough.getAsBoolean();
            });
        }
    }
}
