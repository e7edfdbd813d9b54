package lab.sorcerer.e2e;

import static lab.sorcerer.e2e.Launcher.eventually;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.SessionWriter;
import lab.sorcerer.proto.v1.AttachResponse;
import org.junit.jupiter.api.Test;

/** Measures how long sessions stand still when their worker is drained, killed or frozen. It runs only when named. */
class HandoverBenchmark {
    private static final int SESSIONS = 150;
    private static final int ROUNDS = 3;

    /** Notes the longest silence of a session that prints at every tick. */
    private static final class Silence implements SessionWriter.Listener {
        volatile long heard;
        volatile long longest;
        volatile String worker = "";

        @Override
        public void update(AttachResponse update) {
            if (update.hasStatus()) {
                worker = update.getStatus().getWorker();
            } else if (update.hasOutput()) {
                long now = System.nanoTime();
                longest = Math.max(longest, now - heard);
                heard = now;
            }
        }

        @Override
        public void failed(Failure failure) {
            throw failure;
        }
    }

    @Test
    void measure() {
        Platform platform = Platform.shared();
        List<Silence> sessions = new ArrayList<>();
        for (int i = 0; i < SESSIONS; i++) {
            try (TestSession session = TestSession.create(platform.remote(), "10 PRINT 1:GOTO 10\n", 1)) {
                sessions.add(new Silence());
                SessionWriter.open(platform.remote(), session.id, sessions.get(i))
                        .type("RUN\r");
            }
        }
        for (String signal : System.getProperty("signals", "TERM,KILL,STOP").split(",", -1)) {
            List<Long> millis = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                millis.addAll(round(Platform.shared(), sessions, signal));
            }
            Collections.sort(millis);
            System.out.printf(
                    "SIG%s: %d sessions stood still for a median of %d ms, %d ms at p99, and at most %d ms%n",
                    signal,
                    millis.size(),
                    millis.get(millis.size() / 2),
                    millis.get(millis.size() * 99 / 100),
                    millis.get(millis.size() - 1));
        }
    }

    private static List<Long> round(Platform platform, List<Silence> sessions, String signal) {
        // A worker that has just started is given time to finish compiling.
        long settled = System.nanoTime() + 3_000_000_000L;
        eventually().until(() -> sessions.stream().allMatch(session -> session.heard > settled));
        Map.Entry<String, List<Silence>> busiest = Collections.max(
                sessions.stream()
                        .collect(Collectors.groupingBy(session -> session.worker))
                        .entrySet(),
                Comparator.comparingInt(entry -> entry.getValue().size()));
        List<Silence> affected = busiest.getValue();
        affected.forEach(session -> session.longest = 0);
        ProcessHandle worker = platform.signal(signal, busiest.getKey());
        eventually().until(() -> affected.stream().noneMatch(session -> session.worker.equals(busiest.getKey())));
        long moved = System.nanoTime();
        eventually().until(() -> affected.stream().allMatch(session -> session.heard > moved));
        Launcher.signal("CONT", worker.pid());
        return affected.stream().map(session -> session.longest / 1_000_000).toList();
    }
}
