package lab.sorcerer.cli.batch;

import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import lab.sorcerer.cli.Backend;
import lab.sorcerer.cli.Failure;
import lab.sorcerer.cli.ServerOption;
import lab.sorcerer.cli.Sorcerer;
import lab.sorcerer.cli.Streams;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(description = "Run jobs: a line of JSON in for each, and a line of JSON out, in the same order.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class BatchCommand implements Callable<Integer> {
    /** How many jobs may be read ahead of the one whose result is due. */
    private static final int AHEAD = 128;

    /** A job under way. One with no result marks the end of the input. */
    private record Pending(@Nullable Object id, @Nullable CompletableFuture<BatchResult> result) {}

    @ParentCommand
    Sorcerer sorcerer;

    @Mixin
    ServerOption server = new ServerOption();

    @Option(
            names = "--snapshot-every",
            paramLabel = "N",
            description = "Move each machine through a snapshot into a new one every N statements, and at every wait.")
    @Nullable
    Long snapshotEvery;

    @Option(
            names = "--keep-transcripts",
            description = "Have each job leave a transcript on the server, and give its id.")
    boolean keepTranscripts;

    private final BlockingQueue<Pending> pending = new ArrayBlockingQueue<>(AHEAD);

    BatchCommand() {}

    /** As if it were given no options. */
    public BatchCommand(Sorcerer sorcerer) {
        this.sorcerer = sorcerer;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (snapshotEvery != null && snapshotEvery < 1) {
            throw Failure.badCall("--snapshot-every is 1 or more");
        }
        try (Backend backend = server.backend(keepTranscripts)) {
            // A caller may wait for one result before it sends the next job, so reading must not hold up writing.
            Thread reader = new Thread(() -> submitAll(backend), "jobs");
            reader.setDaemon(true);
            reader.start();
            try {
                return writeAll(sorcerer.streams());
            } finally {
                reader.interrupt();
            }
        }
    }

    private void submitAll(Backend backend) {
        try {
            try {
                JobLines lines = new JobLines(sorcerer.streams().in());
                for (String line = lines.next(); line != null; line = lines.next()) {
                    if (!line.isBlank()) {
                        pending.put(submit(line, backend));
                    }
                }
                pending.put(new Pending(null, null));
            } catch (IOException | VirtualMachineError e) {
                Failure failure = new Failure(Failure.FAILED, "cannot read the jobs: " + e.getMessage());
                pending.put(new Pending(null, CompletableFuture.failedFuture(failure)));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Pending submit(String line, Backend backend) {
        Object id = null;
        try {
            if (line.length() > JobLines.LONGEST) {
                throw new IllegalArgumentException("the job is longer than 32 MiB");
            }
            JobJson json = new JobJson(line);
            id = json.id();
            return new Pending(id, backend.submit(json.job(), snapshotEvery == null ? 0 : snapshotEvery));
        } catch (RuntimeException e) {
            return new Pending(id, CompletableFuture.failedFuture(e));
        }
    }

    private int writeAll(Streams streams) throws InterruptedException {
        long jobs = 0;
        long bad = 0;
        String firstError = "";
        for (Pending job = pending.take(); job.result() != null; job = pending.take()) {
            jobs++;
            try {
                streams.print(JobJson.result(job.id(), job.result().get()));
            } catch (ExecutionException e) {
                String error = errorOf(e.getCause());
                streams.print(JobJson.error(job.id(), error));
                firstError = bad++ == 0 ? "job " + jobs + ": " + error : firstError;
            }
        }
        if (bad > 0) {
            throw new Failure(Failure.FAILED, bad + " of " + jobs + " jobs could not run; " + firstError);
        }
        return 0;
    }

    private static String errorOf(@Nullable Throwable problem) {
        if (problem instanceof Failure failure) {
            throw failure;
        }
        return problem instanceof IllegalArgumentException bad
                ? String.valueOf(bad.getMessage())
                : "unexpected failure: " + problem;
    }
}
