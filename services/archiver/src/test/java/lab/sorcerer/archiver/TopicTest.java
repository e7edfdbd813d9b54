package lab.sorcerer.archiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "2, 2, 1", "3, 3, 2", "12, 3, 2"})
    void theTopicOutlastsOneBrokerWhereThereAreMore(int brokers, short replicas, String inSync) {
        NewTopic topic = Topic.definition(
                new ArchiverSettings(
                        new Properties(),
                        "t",
                        Duration.ofDays(7),
                        Duration.ofDays(7),
                        Duration.ofDays(7),
                        Duration.ZERO),
                brokers);

        assertThat(topic.replicationFactor()).isEqualTo(replicas);
        assertThat(topic.configs()).containsEntry("min.insync.replicas", inSync);
        assertThat(Long.parseLong(topic.configs().get("segment.bytes"))).isGreaterThanOrEqualTo(52_428_800);
    }
}
