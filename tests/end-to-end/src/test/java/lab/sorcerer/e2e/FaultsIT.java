package lab.sorcerer.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.machine.Budget;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.StopReason;
import lab.sorcerer.machine.editing.SourceText;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.v1.GetDeckRequest;
import lab.sorcerer.proto.v1.GetDeckResponse;
import lab.sorcerer.proto.v1.GetTapeRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Sessions print, record and take input while the platform is broken around them. {@code -Dfaults=N} deals whole decks until
 * there have been so many faults, and {@code -Dseed=N} says which. {@code -Dkinds=PATTERN} leaves in a deck only the power cut and the kinds whose names match.
 */
class FaultsIT {
    private final long seed = Long.getLong("seed", 1978);

    @Test
    @Timeout(value = 4, unit = TimeUnit.HOURS)
    void everyTranscriptEqualsThatOfAnUndisturbedRun() throws Exception {
        try (Network network = new Network()) {
            Platform platform = Platform.behind(network, Map.of("SORCERER_STUDENT_STORAGE_MB", "2"));
            int entrance = network.entrance(new Network.Link("client", platform.port()));
            try (Remote remote = Remote.connect("http://127.0.0.1:" + entrance, platform.token());
                    OutsideConsumer consumer = new OutsideConsumer(platform);
                    Typists typists = new Typists(remote, seed)) {
                List<Fault> kinds = new ArrayList<>(new ProcessFaults(platform).kinds());
                kinds.addAll(new NetworkFaults(platform, network).kinds());
                kinds.addAll(new GreedyFaults(platform, network).kinds());
                run(platform, typists, consumer, new Faults(platform, typists, consumer, kinds, seed));
            } finally {
                platform.stop();
            }
        }
    }

    private void run(Platform platform, Typists typists, OutsideConsumer consumer, Faults faults) throws IOException {
        long began = System.nanoTime();
        do {
            faults.dealDeck();
        } while (faults.done().size() < Integer.getInteger("faults", 1));
        faults.awaitHealed();
        typists.finish();

        long events = 0;
        long loads = 0;
        for (Typists.Typist typist : typists.all) {
            loads += typist.session.awaitRest().getEpoch();
            List<Event> archived = typist.session.archived();
            events += archived.size();
            checkTranscript(typist, archived);
            checkTape(platform.remote(), typist);
            checkHistory(new History(Person.operator(platform), typist.session.id), typist);
            consumer.awaitSame(typist.session.id, archived);
        }
        String undeleted = "select from transcripts join deleted_sessions on id = session_id";
        eventually().until(() -> platform.query(undeleted).isEmpty());
        assertThat(platform.query("select id, set_aside from sessions where set_aside is not null"))
                .isEmpty();
        assertThat(platform.query("select reason from rejected_records")).isEmpty();
        try (Stream<Path> logs = Files.list(platform.data().resolve("logs"))) {
            assertThat(logs.flatMap(FaultsIT::lines)).noneMatch(line -> line.contains("OutOfMemoryError"));
        }
        System.out.printf(
                "seed %d: %d faults in %d s: %s; %d inputs, %d events, %d loads of a session; Kafka lost %d bytes;"
                        + " the consumer passed over %d repeats, and fetched %d events%n",
                seed,
                faults.done().size(),
                (System.nanoTime() - began) / 1_000_000_000,
                faults.done(),
                typists.acknowledged(),
                events,
                loads,
                faults.bytesLost(),
                consumer.repeats(),
                consumer.filled());
    }

    private void checkTranscript(Typists.Typist typist, List<Event> events) {
        assertThat(events)
                .extracting(Event::getSequence)
                .isEqualTo(LongStream.rangeClosed(1, events.size()).boxed().toList());
        assertThat(join(events, event -> event.getKeysTaken().getText()))
                .as("keys of %s, with seed %d", typist.session.id, seed)
                .isEqualTo(typist.typed());
        assertThat(join(events, FaultsIT::describe))
                .as("transcript of %s, with seed %d", typist.session.id, seed)
                .isEqualTo(join(TestSession.locally(Typists.PROGRAM, typist.typed()), FaultsIT::describe));
    }

    /** Only the keys that were waiting depend on when the faults came. */
    private void checkHistory(History history, Typists.Typist typist) {
        history.checkReplays();
        long statement = new Random(seed + typist.typed().hashCode())
                .nextLong(typist.session.status().getStatements());
        Machine local = Machine.switchOn(48);
        local.load(SourceText.crunchOrEmpty(Typists.PROGRAM));
        local.type(typist.typed());
        while (local.run(Budget.UNLIMITED.withStatements(statement - local.statements()))
                != StopReason.STATEMENTS_SPENT) {
            local.takeEvents();
        }
        assertThat(history.stateAt(statement).toBuilder().clearKeyboard().build())
                .as("statement %d of %s, with seed %d", statement, typist.session.id, seed)
                .isEqualTo(History.stateIn(local.snapshot()).toBuilder()
                        .clearKeyboard()
                        .build());
    }

    /** The deck and the library each have every recording once. */
    private static void checkTape(Remote remote, Typists.Typist typist) {
        Machine local = Machine.switchOn(48);
        local.type(Typists.PROGRAM.replace('\n', '\r') + typist.typed());
        while (!local.run(Budget.UNLIMITED).isWait()) {
            local.takeEvents();
        }
        ByteString expected = ByteString.copyFrom(local.deck(1).image());
        GetDeckResponse deck = remote.tapes(stub -> stub.getDeck(GetDeckRequest.newBuilder()
                .setSessionId(typist.session.id)
                .setUnit(1)
                .build()));
        assertThat(deck.getContent().getImage())
                .as("deck of %s", typist.session.id)
                .isEqualTo(expected);
        if (!expected.isEmpty()) {
            GetTapeRequest tape = GetTapeRequest.newBuilder()
                    .setTapeId(deck.getDeck().getTapeId())
                    .build();
            assertThat(remote.tapes(stub -> stub.getTape(tape)).getContent().getImage())
                    .as("tape of %s", typist.session.id)
                    .isEqualTo(expected);
        }
    }

    private static Stream<String> lines(Path log) {
        try {
            return Files.readAllLines(log, ISO_8859_1).stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> String join(List<T> events, Function<T, String> text) {
        return events.stream().map(text).collect(Collectors.joining());
    }

    private static String describe(Event event) {
        if (event.hasRunEnded()) {
            return "<" + event.getRunEnded().getReason() + " at " + event.getClock() + ">";
        }
        return event.hasRunStarted()
                ? "<run at " + event.getClock() + ">"
                : event.getOutput().getText();
    }

    private static String describe(MachineEvent event) {
        if (event instanceof MachineEvent.RunEnded ended) {
            return "<RUN_ENDING_" + ended.ending() + " at " + event.clock() + ">";
        }
        if (event instanceof MachineEvent.RunStarted) {
            return "<run at " + event.clock() + ">";
        }
        return event instanceof MachineEvent.Output output ? output.text() : "";
    }
}
