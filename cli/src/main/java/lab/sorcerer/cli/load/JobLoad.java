package lab.sorcerer.cli.load;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lab.sorcerer.cli.remote.Remote;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.RunJobsRequest;
import lab.sorcerer.proto.v1.RunJobsResponse;

/** Small grading jobs, from a number of callers that each send the next call as soon as the last is answered. */
final class JobLoad {
    /** Reads ten numbers, sorts them, and prints them with their mean. */
    private static final String PROGRAM = """
            10 DIM A(10):FOR I=1 TO 10:INPUT A(I):S=S+A(I):NEXT
            20 FOR I=1 TO 9:FOR J=I+1 TO 10
            30 IF A(J)<A(I) THEN T=A(I):A(I)=A(J):A(J)=T
            40 NEXT J,I
            50 FOR I=1 TO 10:PRINT A(I);:NEXT:PRINT:PRINT "MEAN";S/10
            """;

    /** How long a caller that was refused waits before it tries again. */
    private static final Duration BACK_OFF = Duration.ofSeconds(1);

    private final Remote remote;
    private final int jobsPerCall;
    private final Latencies calls = new Latencies();
    private final Latencies refusals = new Latencies();
    private final Set<String> reasons = ConcurrentHashMap.newKeySet();
    private final AtomicLong done = new AtomicLong();
    private final AtomicLong wrong = new AtomicLong();
    private final CompletableFuture<Void> failed = new CompletableFuture<>();
    private volatile boolean measuring;
    private volatile boolean over;

    JobLoad(Remote remote, int jobsPerCall) {
        this.remote = remote;
        this.jobsPerCall = jobsPerCall;
    }

    Map<String, Object> run(int callers, Duration warmUp, Duration time) throws InterruptedException {
        IntStream.range(0, callers).forEach(caller -> call());
        pass(warmUp);
        measuring = true;
        pass(time);
        measuring = false;
        over = true;
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("jobsPerSecond", done.get() / time.toSeconds());
        report.put("callMs", calls.summary());
        if (!reasons.isEmpty()) {
            report.put("refusalMs", refusals.summary());
            report.put("refusedBecause", List.copyOf(reasons));
        }
        report.put(LoadCommand.WRONG, wrong.get());
        return report;
    }

    private void pass(Duration time) throws InterruptedException {
        try {
            failed.get(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            over = true;
            throw remote.failure(Status.fromThrowable(e));
        } catch (TimeoutException e) {
            // Nothing failed in that time.
        }
    }

    private void call() {
        if (over) {
            return;
        }
        RunJobsRequest.Builder request = RunJobsRequest.newBuilder();
        Deque<String> expected = new ArrayDeque<>();
        for (int i = 0; i < jobsPerCall; i++) {
            int[] numbers = ThreadLocalRandom.current().ints(10, 0, 1000).toArray();
            request.addJobsBuilder()
                    .setProgram(ByteString.copyFromUtf8(PROGRAM))
                    .setKeys(IntStream.of(numbers)
                            .mapToObj(number -> number + "\r")
                            .collect(Collectors.joining("", "RUN\r", "")));
            expected.add(IntStream.of(numbers)
                    .sorted()
                    .mapToObj(number -> " " + number + " ")
                    .collect(Collectors.joining()));
        }
        long began = System.nanoTime();
        JobServiceGrpc.newStub(remote.channel()).runJobs(request.build(), new StreamObserver<>() {
            @Override
            public void onNext(RunJobsResponse response) {
                if (!response.getResult().getOutput().contains(expected.remove())) {
                    wrong.incrementAndGet();
                } else if (measuring) {
                    done.incrementAndGet();
                }
            }

            @Override
            public void onError(Throwable error) {
                Status status = Status.fromThrowable(error);
                if (status.getCode() != Status.Code.RESOURCE_EXHAUSTED) {
                    failed.completeExceptionally(error);
                    return;
                }
                if (measuring) {
                    refusals.add(System.nanoTime() - began);
                    reasons.add(String.valueOf(status.getDescription()));
                }
                long wait =
                        BACK_OFF.toMillis() / 2 + ThreadLocalRandom.current().nextLong(BACK_OFF.toMillis());
                CompletableFuture.delayedExecutor(wait, TimeUnit.MILLISECONDS, Runnable::run)
                        .execute(JobLoad.this::call);
            }

            @Override
            public void onCompleted() {
                if (measuring) {
                    calls.add(System.nanoTime() - began);
                }
                call();
            }
        });
    }
}
