package lab.sorcerer.archiver;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.common.KafkaException;

/**
 * Where the events go, and for how long.
 *
 * @param kafka given as they are to every Kafka client: the address, and any TLS and SASL settings
 * @param topicRetention used when the topic has to be created
 * @param kafkaGrace for this long after the start, a Kafka that has yet to answer is taken to be starting
 */
public record ArchiverSettings(
        Properties kafka,
        String topic,
        Duration topicRetention,
        Duration transcriptRetention,
        Duration historyRetention,
        Duration kafkaGrace) {
    /** Throws IllegalArgumentException, naming the cause, if no Kafka client can be made with these settings. */
    public void check() {
        try {
            new Topic(this).close();
        } catch (KafkaException e) {
            throw new IllegalArgumentException(
                    "the Kafka settings cannot be used: "
                            + Throwables.getRootCause(e).getMessage(),
                    e);
        }
    }
}
