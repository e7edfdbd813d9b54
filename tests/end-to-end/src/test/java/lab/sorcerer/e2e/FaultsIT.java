package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.proto.events.v1.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Fifty sessions print and take input while the platform is broken around them. {@code -Dfaults=N} sets how many faults,
 * and {@code -Dseed=N} which.
 */
class FaultsIT {
    private static final int SESSIONS = 50;
    private static final double[] SPEEDS = {1, 1, 4, 0};
    /** What it prints depends on every key before, so a key lost or doubled shows from there on. */
    private static final String PROGRAM = """
            10 INPUT "HOW MANY";N:IF N<0 THEN END
            20 IF N=0 THEN STOP
            30 FOR I=1 TO N:T=T+INT(RND(1)*N):PRINT T;:NEXT:PRINT
            40 GOTO 10
            """;

    /** Types a seeded script a few keys at a time. */
    private static final class Typist {
        final TestSession session;
        final Random random;
        final StringBuilder typed = new StringBuilder();
        String line = "RUN\r";

        Typist(TestSession session, long seed) {
            this.session = session;
            random = new Random(seed);
        }

        void typeSome() {
            if (line.isEmpty()) {
                int count = random.nextInt(25);
                line = count + (count == 0 ? "\rCONT\r" : "\r");
            }
            int length = 1 + random.nextInt(line.length());
            type(line.substring(0, length));
            line = line.substring(length);
        }

        void type(String keys) {
            typed.append(keys);
            session.type(keys);
            session.updates.clear();
        }
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void everyTranscriptEqualsThatOfAnUndisturbedRun() throws Exception {
        int count = Integer.getInteger("faults", Faults.Kind.values().length);
        long seed = Long.getLong("seed", 1978);
        Platform platform = Platform.shared();
        List<Typist> typists = IntStream.range(0, SESSIONS)
                .mapToObj(i ->
                        new Typist(TestSession.create(platform.remote(), PROGRAM, SPEEDS[i % SPEEDS.length]), seed + i))
                .toList();
        ScheduledExecutorService keyboard = Executors.newSingleThreadScheduledExecutor();
        AtomicInteger turn = new AtomicInteger();
        Future<?> typing = keyboard.scheduleWithFixedDelay(
                () -> typists.get(turn.getAndIncrement() % SESSIONS).typeSome(), 0, 15, TimeUnit.MILLISECONDS);
        long began = System.nanoTime();
        Faults faults = new Faults(platform, seed);
        try (faults) {
            for (int fault = 0; fault < count; fault++) {
                // Each fault hits a platform that is working, whether or not it has got over the last.
                long before = acknowledged(typists);
                eventually().until(() -> acknowledged(typists) >= before + SESSIONS);
                faults.next();
                if ((fault + 1) % 25 == 0) {
                    System.out.println((fault + 1) + " faults so far");
                }
            }
            assertThat(typing.isDone()).isFalse();
        } finally {
            keyboard.shutdown();
            Uninterruptibles.awaitTerminationUninterruptibly(keyboard);
            typists.forEach(typist -> typist.type(typist.line + "-1\r"));
        }

        Map<String, List<Event>> archive = new HashMap<>();
        long epochs = 0;
        for (Typist typist : typists) {
            epochs += typist.session.awaitRest().getEpoch();
            typist.session.close();
            List<Event> events = typist.session.archived();
            archive.put(typist.session.id, events);
            assertThat(events)
                    .extracting(Event::getSequence)
                    .isEqualTo(LongStream.rangeClosed(1, events.size()).boxed().toList());
            assertThat(join(events, event -> event.getKeysTaken().getText()))
                    .as("keys of %s", typist.session.id)
                    .isEqualTo(typist.typed.toString());
            assertThat(join(events, FaultsIT::describe))
                    .as("transcript of %s, with seed %d", typist.session.id, seed)
                    .isEqualTo(join(TestSession.locally(PROGRAM, typist.typed.toString()), FaultsIT::describe));
        }
        long repeats = checkTopic(platform, archive);
        System.out.printf(
                "%d faults in %d s: %s; %d inputs, %d events, %d repeated on the topic, %d loads of a session%n",
                count,
                (System.nanoTime() - began) / 1_000_000_000,
                faults.done,
                acknowledged(typists),
                archive.values().stream().mapToInt(List::size).sum(),
                repeats,
                epochs);
    }

    /** A consumer that keeps only the event that it expects next gets just what the archive has. Gives the repeats. */
    private static long checkTopic(Platform platform, Map<String, List<Event>> archive) throws IOException {
        Map<String, Integer> taken = new HashMap<>();
        AtomicLong repeats = new AtomicLong();
        TopicProbe.readUntil(
                platform,
                event -> {
                    List<Event> events = archive.get(event.getSessionId());
                    if (events != null) {
                        assertThat(events)
                                .element((int) event.getSequence() - 1)
                                .isEqualTo(event);
                        if (event.getSequence() == taken.getOrDefault(event.getSessionId(), 0) + 1) {
                            taken.merge(event.getSessionId(), 1, Integer::sum);
                        } else {
                            repeats.incrementAndGet();
                        }
                    }
                },
                () -> archive.keySet().stream()
                        .allMatch(id ->
                                taken.getOrDefault(id, 0) == archive.get(id).size()));
        return repeats.get();
    }

    private static long acknowledged(List<Typist> typists) {
        return typists.stream()
                .mapToLong(typist -> typist.session.acknowledged())
                .sum();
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
