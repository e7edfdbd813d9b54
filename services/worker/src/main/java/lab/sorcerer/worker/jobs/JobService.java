package lab.sorcerer.worker.jobs;

import com.google.common.base.Ticker;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import lab.sorcerer.machine.MachineEvent;
import lab.sorcerer.machine.requests.RequestedJob;
import lab.sorcerer.proto.events.v1.Event;
import lab.sorcerer.proto.internal.v1.Ledger;
import lab.sorcerer.proto.v1.JobResult;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.RunJobsRequest;
import lab.sorcerer.proto.v1.RunJobsResponse;
import lab.sorcerer.storage.Database;
import lab.sorcerer.storage.Outbox;
import lab.sorcerer.support.GrpcErrors;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Requests;
import lab.sorcerer.support.Threads;
import lab.sorcerer.support.access.Caller;
import lab.sorcerer.support.access.WriteRates;
import lab.sorcerer.support.admission.Account;
import lab.sorcerer.support.admission.SharedLimit;
import lab.sorcerer.support.admission.SharedLimit.Shares;
import lab.sorcerer.worker.WorkerSettings;
import lab.sorcerer.worker.machine.EventRecorder;
import lab.sorcerer.worker.scheduling.Scheduler;
import lab.sorcerer.worker.scheduling.Ticks;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each call's jobs one after another, in slices that take turns with the sessions. */
public final class JobService extends JobServiceGrpc.JobServiceImplBase {
    /** How many calls a worker has under way at once. */
    public static final int CALLS = 128;

    private static final Logger LOG = LoggerFactory.getLogger(JobService.class);
    private static final int JOBS_PER_CALL = 100;

    /** Only a few jobs at a time may hold more output than this. The others wait, so memory stays bounded. */
    private static final int LARGE_OUTPUT = 512 * 1024;

    /** What a kept transcript is counted as, besides its events. */
    private static final int JOB_BYTES = 4_096;

    private final Database database;
    private final Scheduler scheduler;
    private final BooleanSupplier outboxFull;
    private final LongConsumer statements;
    private final JobSlots calls = new JobSlots(CALLS);
    private final SharedLimit largeJobs = new SharedLimit("jobs with much output", new Shares(0, 1, 1, 2, 3));
    /** Transcripts go through the outbox, which all sessions share. */
    private final WriteRates transcriptRates;

    private final Executor writers = Executors.newFixedThreadPool(2, Threads.named("job transcript"));

    public JobService(
            Database database,
            WorkerSettings settings,
            Scheduler scheduler,
            BooleanSupplier outboxFull,
            LongConsumer statements) {
        this.database = database;
        this.scheduler = scheduler;
        this.outboxFull = outboxFull;
        this.statements = statements;
        transcriptRates = new WriteRates(settings.outputRate(), Ticker.systemTicker());
    }

    @Override
    public void runJobs(RunJobsRequest request, StreamObserver<RunJobsResponse> responses) {
        Requests.id("request_id", request.getRequestId());
        if (request.getJobsCount() > JOBS_PER_CALL) {
            throw GrpcErrors.invalid("one call takes at most " + JOBS_PER_CALL + " jobs");
        }
        if (request.getKeepTranscripts() && outboxFull.getAsBoolean()) {
            throw GrpcErrors.serverFull(
                    GrpcErrors.LATER, "too much output is waiting to be archived; try later, or without transcripts");
        }
        String owner = Caller.current().id();
        calls.take(owner);
        scheduler.background(owner, new Call(request, (ServerCallStreamObserver<RunJobsResponse>) responses)::step);
    }

    /** One call. It is always in exactly one place: in the scheduler's queue, on a thread, or parked for its client. */
    private final class Call {
        private final RunJobsRequest request;
        private final ServerCallStreamObserver<RunJobsResponse> client;
        private final String owner = Caller.current().id();
        private final SharedLimit.Lease largeJob = largeJobs.lease(Account.current());
        private final AtomicBoolean parked = new AtomicBoolean();
        private volatile boolean cancelled;
        private int index;
        private @Nullable RequestedJob run;
        private @Nullable EventRecorder recorder;
        private String transcriptId = "";
        private long outputBytes;
        private boolean large;

        Call(RunJobsRequest request, ServerCallStreamObserver<RunJobsResponse> client) {
            this.request = request;
            this.client = client;
            client.setOnReadyHandler(this::unpark);
            client.setOnCancelHandler(() -> {
                cancelled = true;
                unpark();
            });
        }

        private void unpark() {
            if (parked.getAndSet(false)) {
                scheduler.background(owner, this::step);
            }
        }

        void step() {
            long began = System.nanoTime();
            do {
                if (cancelled || index == request.getJobsCount()) {
                    end(client::onCompleted);
                    return;
                }
                if (!advance()) {
                    return;
                }
            } while (System.nanoTime() - began < Scheduler.SLICE_NANOS);
            scheduler.background(owner, this::step);
        }

        /** Takes one small step. False if the call has been left for something else to take up again. */
        private boolean advance() {
            try {
                if (run == null) {
                    return begin();
                }
                if (outputBytes > LARGE_OUTPUT && !large) {
                    large = largeJob.tryResize(1);
                    if (!large) {
                        Future<?> unused =
                                scheduler.after(Ticks.TICK_NANOS, () -> scheduler.background(owner, this::step));
                    }
                    return large;
                }
                return !run.advance() || finish(run.result());
            } catch (IllegalArgumentException e) {
                answer(RunJobsResponse.newBuilder().setError(String.valueOf(e.getMessage())));
            } catch (RuntimeException | StackOverflowError | AssertionError e) {
                LOG.error("a job of {} failed", owner, e);
                answer(RunJobsResponse.newBuilder()
                        .setError("the worker failed while running it; its log has the details"));
            }
            return true;
        }

        private boolean begin() {
            // The last result is now the port's to charge, so a client that does not read it keeps nobody waiting.
            releaseLarge();
            recorder = null;
            if (!client.isReady()) {
                parked.set(true);
                if (client.isReady() || cancelled) {
                    unpark();
                }
                return false;
            }
            Duration wait = request.getKeepTranscripts() ? transcriptRates.timeToWait(owner) : Duration.ZERO;
            if (!wait.isZero()) {
                // It looks again within a second, in case the client has gone.
                Future<?> unused = scheduler.after(
                        Math.min(wait.toNanos(), 1_000_000_000L), () -> scheduler.background(owner, this::step));
                return false;
            }
            outputBytes = 0;
            if (request.getKeepTranscripts()) {
                transcriptId = Ids.forRequest(owner, "job " + index, request.getRequestId());
            }
            if (request.getKeepTranscripts() || request.getIncludeEvents()) {
                recorder = new EventRecorder(transcriptId, owner, Ledger.getDefaultInstance());
            }
            run = new RequestedJob(request.getJobs(index), request.getSnapshotEvery(), this::observe)
                    .accelerateWith(scheduler.accelerator());
            return true;
        }

        private void observe(MachineEvent event) {
            if (recorder != null) {
                recorder.record(event);
                outputBytes = recorder.pendingBytes();
            } else if (event instanceof MachineEvent.Output output) {
                outputBytes += output.text().length();
            } else if (event instanceof MachineEvent.Printed printed) {
                outputBytes += printed.text().length();
            }
        }

        private boolean finish(JobResult.Builder result) {
            statements.accept(result.getStatements());
            List<Event> events = recorder == null ? List.of() : recorder.take();
            if (request.getIncludeEvents()) {
                result.addAllEvents(events);
            }
            RunJobsResponse.Builder response =
                    RunJobsResponse.newBuilder().setResult(result.setTranscriptId(transcriptId));
            if (!request.getKeepTranscripts()) {
                answer(response);
                return true;
            }
            transcriptRates.spend(owner, JOB_BYTES + outputBytes);
            writers.execute(() -> {
                try {
                    keep(events);
                    answer(response);
                    scheduler.background(owner, this::step);
                } catch (RuntimeException e) {
                    end(() -> client.onError(GrpcErrors.statusOf(e).asRuntimeException()));
                }
            });
            return false;
        }

        private void keep(List<Event> events) {
            database.transaction(sql -> {
                sql.allow(Duration.ofSeconds(8));
                if (Outbox.beginTranscript(sql, transcriptId, owner)) {
                    Outbox.append(sql, List.of(events));
                }
            });
        }

        private void answer(RunJobsResponse.Builder response) {
            run = null;
            index++;
            client.onNext(response.build());
        }

        private void end(Runnable tellClient) {
            releaseLarge();
            calls.release(owner);
            tellClient.run();
        }

        private void releaseLarge() {
            if (large) {
                large = false;
                largeJob.close();
            }
        }
    }
}
