package lab.sorcerer.cli.load;

import com.google.common.collect.Lists;
import com.google.protobuf.util.Timestamps;
import io.grpc.stub.StreamObserver;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.v1.ReadTranscriptRequest;
import lab.sorcerer.proto.v1.ReadTranscriptResponse;
import lab.sorcerer.proto.v1.TranscriptSelection;
import lab.sorcerer.proto.v1.TranscriptServiceGrpc;

/** Many attached sessions at once: some typing, some running at period speed, and some flat out. */
final class ClassLoad {
    private static final Duration KEY_INTERVAL = Duration.ofMillis(500);
    private static final Duration SETTLE_LIMIT = Duration.ofMinutes(2);
    /** How many printing sessions have their transcripts followed, to time the way through Kafka. */
    private static final int FOLLOWED = 10;

    private final Remote remote;
    private final Consumer<String> progress;
    private final List<Student> students = new CopyOnWriteArrayList<>();
    private final Latencies echoes = new Latencies();
    private final Latencies archiving = new Latencies();
    private final Latencies refusals = new Latencies();
    private final Set<String> reasons = ConcurrentHashMap.newKeySet();
    private volatile boolean measuring;
    private volatile boolean typing = true;

    ClassLoad(Remote remote, Consumer<String> progress) {
        this.remote = remote;
        this.progress = progress;
    }

    /** {@code latecomers} more typists try to come in while it is measured. */
    Map<String, Object> run(List<Student.Kind> kinds, int latecomers, Duration warmUp, Duration time)
            throws InterruptedException {
        try {
            Thread keyboard = new Thread(() -> type(kinds.size() + latecomers), "keyboard");
            keyboard.setDaemon(true);
            keyboard.start();
            progress.accept("attaching to " + kinds.size() + " new sessions");
            LoadCommand.inParallel(kinds.size(), number -> admit(kinds.get(number), number));
            List<Student> measured = List.copyOf(students);
            measured.stream()
                    .filter(student -> student.kind == Student.Kind.PRINTER)
                    .limit(FOLLOWED)
                    .forEach(this::follow);
            progress.accept(
                    "warming up for " + warmUp.toSeconds() + " s, then measuring for " + time.toSeconds() + " s");
            Thread.sleep(warmUp.toMillis());
            measuring = true;
            measured.forEach(student -> student.measure(echoes));
            long end = System.nanoTime() + time.toNanos();
            LoadCommand.inParallel(latecomers, number -> admit(Student.Kind.TYPIST, number));
            TimeUnit.NANOSECONDS.sleep(end - System.nanoTime());
            typing = false;
            keyboard.join();
            measuring = false;
            return report(measured);
        } finally {
            typing = false;
            students.forEach(Student::detach);
            progress.accept("deleting the sessions");
            LoadCommand.delete(remote, Lists.transform(students, student -> student.id));
        }
    }

    private void admit(Student.Kind kind, int number) {
        long began = System.nanoTime();
        try {
            students.add(new Student(remote, kind, number));
        } catch (Failure failure) {
            if (!Remote.isOverload(failure)) {
                throw failure;
            }
            refusals.add(System.nanoTime() - began);
            reasons.add(String.valueOf(failure.getMessage()));
        }
    }

    /** Gives each seat its own moment in the interval, whether or not anyone sits there yet. */
    private void type(int seats) {
        long began = System.nanoTime();
        // A step that is prime to the number of seats visits them all, and spreads neighbours over the interval.
        long step = BigInteger.valueOf(seats * 5L / 8).nextProbablePrime().longValue();
        for (long tick = 0; typing; tick++) {
            int seat = (int) (tick * (seats % step == 0 ? 1 : step) % seats);
            Student student = seat < students.size() ? students.get(seat) : null;
            if (student != null && student.kind == Student.Kind.TYPIST && student.failure() == null) {
                long due = began + tick * KEY_INTERVAL.toNanos() / seats;
                sleepUntil(due);
                student.typeKey(due);
            } else if (seat == 0) {
                sleepUntil(began + tick * KEY_INTERVAL.toNanos() / seats);
            }
        }
    }

    /** It oversleeps a little, to wake once for several keys. That time counts against the server. */
    private static void sleepUntil(long nanos) {
        for (long left = nanos - System.nanoTime(); left > 0; left = nanos - System.nanoTime()) {
            LockSupport.parkNanos(Math.max(left, 3_000_000));
        }
    }

    private void follow(Student student) {
        ReadTranscriptRequest request = ReadTranscriptRequest.newBuilder()
                .setSelection(TranscriptSelection.newBuilder()
                        .setSessionId(student.id)
                        .setFollow(true))
                .build();
        TranscriptServiceGrpc.newStub(remote.channel()).readTranscript(request, new StreamObserver<>() {
            @Override
            public void onNext(ReadTranscriptResponse piece) {
                long now = System.currentTimeMillis();
                if (measuring) {
                    piece.getEventsList()
                            .forEach(event -> archiving.add((now - Timestamps.toMillis(event.getTime())) * 1_000_000));
                }
            }

            @Override
            public void onError(Throwable error) {
                if (measuring) {
                    progress.accept("a transcript could no longer be followed: " + error.getMessage());
                }
            }

            @Override
            public void onCompleted() {}
        });
    }

    private Map<String, Object> report(List<Student> measured) throws InterruptedException {
        DoubleSummaryStatistics speeds = measured.stream()
                .filter(student -> student.kind == Student.Kind.PRINTER || student.kind == Student.Kind.PAINTER)
                .mapToDouble(Student::speed)
                .summaryStatistics();
        double flatOut = measured.stream()
                .filter(student -> student.kind == Student.Kind.LOOPER)
                .mapToDouble(Student::statementsPerSecond)
                .sum();
        students.forEach(Student::stop);
        long deadline = System.nanoTime() + SETTLE_LIMIT.toNanos();
        while (!students.stream().allMatch(Student::isSettled) && deadline - System.nanoTime() > 0) {
            Thread.sleep(100);
        }
        progress.accept("checking every transcript");
        List<Student> admitted = new ArrayList<>();
        for (Student student : students) {
            Failure failure = student.failure();
            if (failure != null && Remote.isOverload(failure)) {
                reasons.add(String.valueOf(failure.getMessage()));
            } else {
                admitted.add(student);
            }
        }
        AtomicInteger damaged = new AtomicInteger();
        LoadCommand.inParallel(
                admitted.size(),
                number -> damaged.addAndGet(admitted.get(number).isWhole(remote) ? 0 : 1));

        Map<String, Object> report = new LinkedHashMap<>();
        report.put("sessions", admitted.size());
        report.put("keyToEchoMs", echoes.summary());
        if (speeds.getCount() > 0) {
            report.put(
                    "periodSpeed",
                    new TreeMap<>(Map.of(
                            "least",
                            Math.round(speeds.getMin() * 1000) / 1000.0,
                            "most",
                            Math.round(speeds.getMax() * 1000) / 1000.0)));
            report.put("outputToArchiveMs", archiving.summary());
        }
        report.put("flatOutStatementsPerSecond", Math.round(flatOut));
        if (!reasons.isEmpty()) {
            report.put("refused", refusals.count() + students.size() - admitted.size());
            report.put("refusalMs", refusals.summary());
            report.put("refusedBecause", List.copyOf(reasons));
        }
        report.put(LoadCommand.WRONG, damaged.get());
        return report;
    }
}
