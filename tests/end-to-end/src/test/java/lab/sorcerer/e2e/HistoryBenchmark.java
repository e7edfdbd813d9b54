package lab.sorcerer.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.proto.v1.InspectMomentResponse;
import org.junit.jupiter.api.Test;

/** What a history costs to keep and to look into. It runs only when named. */
class HistoryBenchmark {
    /** The hour is lived at this many times its speed, typing and all. */
    private static final int SPEED = 60;

    private static final String PROGRAM = """
            10 DIM A(62):FOR I=0 TO 62:A(I)=RND(1):NEXT
            20 FOR I=0 TO 61:FOR J=I+1 TO 62
            30 IF A(J)<A(I) THEN T=A(I):A(I)=A(J):A(J)=T:POKE -3968+I*19,128+J
            40 NEXT J:PRINT A(I):NEXT I
            """;

    private final Platform platform = Platform.shared();
    private final Random dice = new Random(1);

    /** In each of 60 minutes a student types 80 keys as the page sends them, and runs a program that takes 40 seconds. */
    @Test
    void anHoursLesson() {
        try (TestSession session = TestSession.create(platform.remote(), PROGRAM, SPEED)) {
            for (int minute = 0; minute < 60; minute++) {
                for (char key : ((100 + minute) + " REM " + "THE QUICK BROWN FOX ".repeat(4))
                        .substring(0, 79)
                        .toCharArray()) {
                    session.send("{'keyDown':'A'}").type(String.valueOf(key)).send("{'keyUp':'A'}");
                    LockSupport.parkNanos(250_000_000 / SPEED);
                }
                session.type("\rRUN\r").awaitRest();
                session.updates.clear();
            }
            System.out.printf(
                    "lesson: %d minutes of the machine's time, %s%n",
                    session.status().getClock() / Machine.CYCLES_PER_SECOND / 60, size(session));
            measure("lesson", session);
        }
    }

    @Test
    void aFlatOutRun() {
        try (TestSession session = TestSession.create(
                platform.remote(),
                "5 CLEAR\n" + PROGRAM.replace(":PRINT A(I)", "").replace("10 DIM A(62):", "6 DIM A(62)\n10 ")
                        + "50 GOTO 10\n",
                0)) {
            long end = System.nanoTime() + 20_000_000_000L;
            session.type("RUN\r").awaitSaved(status -> System.nanoTime() > end);
            long statements = session.send("{'pressBreak':{}}").awaitRest().getStatements();
            System.out.printf("flat out for 20 s: %d million statements, %s%n", statements / 1_000_000, size(session));
            measure("flat out", session);
        }
    }

    private String size(TestSession session) {
        List<String> row = platform.query("select sum(size) / 1024, count(checkpoint) from history where session_id = '"
                        + session.id + "'")
                .get(0);
        return row.get(0) + " KB of history, with " + row.get(1) + " checkpoints";
    }

    private void measure(String name, TestSession session) {
        History history = new History(Person.operator(platform), session.id);
        long statements = history.list().getLast().getStatements();
        Map<String, List<Long>> millis = new TreeMap<>();
        for (int sample = 0; sample < 25; sample++) {
            InspectMomentResponse moment =
                    timed(millis, "a moment", () -> history.at(History.statement(dice.nextLong(1_000, statements))));
            assertThat(moment.getNotice()).isEmpty();
            timed(millis, "a step back", () -> history.at(History.json(moment.getPrevious())));
            timed(millis, "why", () -> history.origin(History.json(moment.getPrevious()), "'variable':'A(7)'"));
        }
        millis.forEach((what, times) -> {
            long first = times.get(0);
            Collections.sort(times);
            System.out.printf(
                    "%s, %s: first %d ms, median %d ms, at most %d ms%n",
                    name, what, first, times.get(times.size() / 2), times.get(times.size() - 1));
        });
    }

    private static <T> T timed(Map<String, List<Long>> millis, String what, Supplier<T> call) {
        long began = System.nanoTime();
        T answer = call.get();
        millis.computeIfAbsent(what, first -> new ArrayList<>()).add((System.nanoTime() - began) / 1_000_000);
        return answer;
    }
}
