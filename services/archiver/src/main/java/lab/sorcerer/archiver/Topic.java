package lab.sorcerer.archiver;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The topic of events, and Kafka clients for it. */
final class Topic implements AutoCloseable {
    private static final int PARTITIONS = 8;
    private static final long PARTITION_BYTES = 256L << 20;
    private static final long SEGMENT_BYTES = 32L << 20;

    private final ArchiverSettings settings;
    private final Admin admin;
    private volatile boolean reachable;

    Topic(ArchiverSettings settings) {
        this.settings = settings;
        admin = Admin.create(properties(Map.of("request.timeout.ms", "3000", "default.api.timeout.ms", "3000")));
    }

    String name() {
        return settings.topic();
    }

    /** Whether the last {@link #check} found it. */
    boolean isReachable() {
        return reachable;
    }

    /** Asks Kafka for the topic, and creates it if it is not there. */
    void check() throws ExecutionException, InterruptedException {
        try {
            admin.describeTopics(List.of(name())).allTopicNames().get();
            reachable = true;
        } catch (ExecutionException e) {
            reachable = false;
            if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                throw e;
            }
            create();
        }
    }

    private void create() throws ExecutionException, InterruptedException {
        NewTopic topic = new NewTopic(name(), Optional.of(PARTITIONS), Optional.empty())
                .configs(Map.of(
                        "retention.ms", Long.toString(settings.topicRetention().toMillis()),
                        "retention.bytes", Long.toString(PARTITION_BYTES),
                        "segment.bytes", Long.toString(SEGMENT_BYTES),
                        "segment.ms", Long.toString(Duration.ofDays(1).toMillis())));
        try {
            admin.createTopics(List.of(topic)).all().get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    /** It gives up within five seconds: the outbox still has whatever it could not send. */
    Producer<String, byte[]> producer() {
        return new KafkaProducer<>(
                properties(Map.of(
                        "acks",
                        "all",
                        "linger.ms",
                        "10",
                        "batch.size",
                        "131072",
                        "max.block.ms",
                        "2000",
                        "request.timeout.ms",
                        "4000",
                        "delivery.timeout.ms",
                        "5000")),
                new StringSerializer(),
                new ByteArraySerializer());
    }

    /** A member of the group that all archivers share; or, if not {@code grouped}, a reader on its own. */
    KafkaConsumer<String, byte[]> consumer(boolean grouped) {
        Properties properties = properties(Map.of(
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                "false",
                "max.poll.records",
                "5000",
                "fetch.min.bytes",
                "65536",
                "fetch.max.wait.ms",
                "150",
                "max.partition.fetch.bytes",
                "262144",
                "session.timeout.ms",
                "6000",
                "heartbeat.interval.ms",
                "1000"));
        properties.setProperty("enable.auto.commit", "false");
        if (grouped) {
            properties.putIfAbsent("group.id", name() + ".archiver");
        } else {
            properties.remove("group.id");
        }
        return new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
    }

    private Properties properties(Map<String, String> defaults) {
        Properties properties = new Properties();
        properties.putAll(defaults);
        properties.putAll(settings.kafka());
        return properties;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
