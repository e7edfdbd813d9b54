package lab.sorcerer.cli.remote;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import lab.sorcerer.cli.batch.BatchJob;
import lab.sorcerer.cli.batch.BatchResult;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobResult;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.RunJobsRequest;
import lab.sorcerer.proto.v1.RunJobsResponse;

/** Sends jobs in a few calls at once, each with as many as have piled up. A call that breaks off is sent again. */
final class RemoteJobs implements AutoCloseable {
    private static final int CALLS = 4;
    private static final int JOBS_PER_CALL = 16;
    private static final int REQUEST_BYTES = 15 << 20;

    private final Remote remote;
    private final boolean keepTranscripts;
    private final Deque<Pending> queue = new ArrayDeque<>();
    private final ExecutorService senders = Executors.newFixedThreadPool(
            CALLS, new ThreadFactoryBuilder().setDaemon(true).build());

    private record Pending(Job job, CompletableFuture<BatchResult> result) {}

    RemoteJobs(Remote remote, boolean keepTranscripts) {
        this.remote = remote;
        this.keepTranscripts = keepTranscripts;
    }

    CompletableFuture<BatchResult> submit(BatchJob job, long snapshotEvery) {
        Pending pending = new Pending(toApi(job), new CompletableFuture<>());
        if (pending.job().getSerializedSize() > REQUEST_BYTES) {
            throw new IllegalArgumentException("the job is over 15 MB, which is the most that a server takes");
        }
        synchronized (queue) {
            queue.add(pending);
        }
        senders.execute(() -> send(take(), snapshotEvery));
        return pending.result();
    }

    private List<Pending> take() {
        List<Pending> batch = new ArrayList<>();
        synchronized (queue) {
            long room = REQUEST_BYTES;
            while (!queue.isEmpty()
                    && batch.size() < JOBS_PER_CALL
                    && queue.getFirst().job().getSerializedSize() <= room) {
                room -= queue.getFirst().job().getSerializedSize();
                batch.add(queue.remove());
            }
        }
        return batch;
    }

    private void send(List<Pending> batch, long snapshotEvery) {
        if (batch.isEmpty()) {
            return;
        }
        RunJobsRequest request = RunJobsRequest.newBuilder()
                .setRequestId(Remote.requestId())
                .addAllJobs(Lists.transform(batch, Pending::job))
                .setKeepTranscripts(keepTranscripts)
                .setSnapshotEvery(snapshotEvery)
                .build();
        AtomicInteger next = new AtomicInteger();
        try {
            remote.stream(
                    channel -> {
                        next.set(0);
                        return JobServiceGrpc.newBlockingStub(channel).runJobs(request);
                    },
                    response -> complete(batch.get(next.getAndIncrement()).result(), response));
        } catch (RuntimeException e) {
            batch.forEach(pending -> pending.result().completeExceptionally(e));
        }
    }

    private static void complete(CompletableFuture<BatchResult> future, RunJobsResponse response) {
        if (response.hasError()) {
            future.completeExceptionally(new IllegalArgumentException(response.getError()));
            return;
        }
        JobResult result = response.getResult();
        future.complete(new BatchResult(
                result.getOutput(),
                result.getPrinter(),
                result.getStop(),
                result.getMemoryList().stream()
                        .map(bytes -> HexFormat.of().formatHex(bytes.toByteArray()))
                        .toList(),
                result.hasRecorded1() ? result.getRecorded1().toByteArray() : null,
                result.hasRecorded2() ? result.getRecorded2().toByteArray() : null,
                result.getStatements(),
                result.getCycles(),
                result.getTranscriptId()));
    }

    private static Job toApi(BatchJob job) {
        Job.Builder api = Job.newBuilder().setKeys(job.keys());
        Optional.ofNullable(job.ramKb()).ifPresent(api::setRamKb);
        Optional.ofNullable(job.program()).map(ByteString::copyFrom).ifPresent(api::setProgram);
        Optional.ofNullable(job.tape1()).map(ByteString::copyFrom).ifPresent(api::setTape1);
        Optional.ofNullable(job.tape2()).map(ByteString::copyFrom).ifPresent(api::setTape2);
        Optional.ofNullable(job.maxOutput()).ifPresent(api::setMaxOutput);
        Optional.ofNullable(job.maxStatements()).ifPresent(api::setMaxStatements);
        Optional.ofNullable(job.maxCycles()).ifPresent(api::setMaxCycles);
        job.reads()
                .forEach(range ->
                        api.addReadBuilder().setAddress(range.address()).setLength(range.length()));
        return api.build();
    }

    @Override
    public void close() {
        senders.shutdownNow();
    }
}
