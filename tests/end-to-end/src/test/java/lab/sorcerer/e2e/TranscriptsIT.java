package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.v1.ReadTranscriptRequest;
import lab.sorcerer.proto.v1.ReadTranscriptResponse;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TranscriptsIT {
    private final Platform platform = Platform.shared();
    private final Remote remote = platform.remote();

    @Test
    void runsAreListedAndExportedInEachForm() {
        try (TestSession session = TestSession.create(remote, "10 INPUT A:PRINT 6/A\n", 0)) {
            session.type("RUN\r2\rRUN\r0\r").awaitRest();
            session.archived();

            assertThat(platform.cli("transcripts", "runs", session.id).ok())
                    .hasLineCount(3)
                    .contains("?/0 error in 10");
            assertThat(platform.cli("transcripts", "export", session.id, "--run", "1")
                            .ok())
                    .isEqualTo("? 2\n 3 \nREADY\n");
            assertThat(platform.cli("transcripts", "export", session.id, "--format", "jsonl", "--run", "2")
                            .ok())
                    .contains("\"runEnded\":{\"reason\":\"RUN_ENDING_ERROR\",\"errorCode\":\"/0\",\"line\":10}");
            assertThat(platform.cli("transcripts", "export", session.id, "--format", "asciicast")
                            .ok())
                    .startsWith("{\"version\":2,")
                    .contains("\"i\",");
        }
    }

    @Test
    void aFollowerGetsWhatComesAfterItsOffsetAndEndsWithTheRun() {
        try (TestSession session = TestSession.create(remote, "10 PRINT \"ONE\":INPUT A:PRINT \"TWO\"\n", 0)) {
            long offset = session.type("RUN\r").awaitRest().getLastSequence();
            Iterator<ReadTranscriptResponse> follower = TranscriptServiceGrpc.newBlockingStub(remote.channel())
                    .readTranscript(ReadTranscriptRequest.newBuilder()
                            .setSelection(TranscriptSelection.newBuilder()
                                    .setSessionId(session.id)
                                    .setRun(1)
                                    .setAfterSequence(offset)
                                    .setFollow(true))
                            .build());

            session.type("1\r");

            List<Event> events = new ArrayList<>();
            follower.forEachRemaining(piece -> events.addAll(piece.getEventsList()));
            assertThat(events.get(0).getSequence()).isEqualTo(offset + 1);
            assertThat(events.stream().map(event -> event.getOutput().getText()).collect(Collectors.joining()))
                    .isEqualTo("1\r\nTWO\r\nREADY\r\n");
        }
    }

    @Test
    void aRebuildRestoresWhatWasLostPassesABadRecordAndLeavesDeletedSessionsDeleted() throws Exception {
        try (TestSession kept = TestSession.create(remote, "", 0);
                TestSession deleted = TestSession.create(remote, "", 0);
                Producer<String, byte[]> producer = producer("kafka/platform.properties")) {
            for (int partition = 0;
                    partition < producer.partitionsFor(TopicProbe.TOPIC).size();
                    partition++) {
                producer.send(new ProducerRecord<>(TopicProbe.TOPIC, partition, null, "not an event".getBytes(UTF_8)))
                        .get();
            }
            kept.type("10 PRINT 1\rRUN\r").awaitRest();
            deleted.type("PRINT 2\r").awaitRest();
            List<Event> before = kept.archived();
            deleted.archived();
            deleted.delete();
            platform.query("delete from transcripts where session_id = '" + kept.id + "'");

            assertThat(platform.cli("transcripts", "rebuild").ok()).contains("restored " + before.size() + " events");

            assertThat(kept.archived()).isEqualTo(before);
            assertThat(platform.cli("transcripts", "list").ok())
                    .contains(kept.id)
                    .doesNotContain(deleted.id);
            platform.cli("transcripts", "export", deleted.id).isRefusal("no session");
            assertThat(platform.query("select 1 from rejected_records")).isNotEmpty();
        }
    }

    @Test
    void theSampleConsumerReadsWithCredentialsThatCannotWrite(@TempDir Path folder) throws Exception {
        Path printed = folder.resolve("printed");
        Process consumer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        "cli/target/lib/*:services/embedded/target/lib/*",
                        "examples/kafka/PrintEvents.java",
                        platform.data().resolve("kafka-client.properties").toString())
                .directory(Launcher.HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        try (TestSession session = TestSession.create(remote, "10 PRINT 6*7\n", 0);
                Producer<String, byte[]> reader = producer("kafka-client.properties")) {
            session.type("RUN\r");

            eventually()
                    .until(() ->
                            !consumer.isAlive() || Files.readString(printed).contains(session.id + " run 1 ended"));

            assertThat(Files.readString(printed)).contains(session.id + " |  42");
            assertThatThrownBy(() -> reader.send(new ProducerRecord<>(TopicProbe.TOPIC, new byte[1]))
                            .get())
                    .hasMessageContaining("Authorization");
        } finally {
            consumer.destroy();
        }
    }

    private Producer<String, byte[]> producer(String properties) throws IOException {
        Properties settings = platform.properties(properties);
        settings.setProperty("enable.idempotence", "false");
        return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    }
}
