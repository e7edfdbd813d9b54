package lab.sorcerer.classroom;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.UncheckedExecutionException;
import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Deadline;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import lab.sorcerer.course.marking.JobRunner;
import lab.sorcerer.proto.v1.Job;
import lab.sorcerer.proto.v1.JobServiceGrpc;
import lab.sorcerer.proto.v1.RunJobsRequest;
import lab.sorcerer.proto.v1.RunJobsResponse;
import lab.sorcerer.proto.v1.SessionServiceGrpc;
import lab.sorcerer.proto.v1.SessionServiceGrpc.SessionServiceFutureStub;
import lab.sorcerer.support.Cluster;
import lab.sorcerer.support.Role;
import lab.sorcerer.support.access.Envelope;

/** Calls the other services with the present caller's own token, so that their rights and quotas apply. */
final class Peers implements JobRunner {
    private static final int SESSIONS_AT_ONCE = 50;
    private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(20);
    private static final Duration WORKER_TIMEOUT = Duration.ofSeconds(20);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);

    private final Cluster cluster;

    Peers(Cluster cluster) {
        this.cluster = cluster;
    }

    Channel channel(Role role) {

        return ClientInterceptors.intercept(
                cluster.channel(role), Envelope.current().credentials());
    }

    /** Makes a call for each session, and gives the reason for each that failed. */
    Map<String, String> forEachSession(
            List<String> sessions, BiFunction<SessionServiceFutureStub, String, Future<?>> call) {
        Map<String, String> failures = new LinkedHashMap<>();
        for (List<String> some : Lists.partition(sessions, SESSIONS_AT_ONCE)) {
            SessionServiceFutureStub stub =
                    SessionServiceGrpc.newFutureStub(channel(Role.GATEWAY)).withDeadlineAfter(SESSION_TIMEOUT);
            Map<String, Future<?>> calls = new LinkedHashMap<>();
            some.forEach(session -> calls.put(session, call.apply(stub, session)));
            calls.forEach((session, answer) -> {
                try {
                    Futures.getUnchecked(answer);
                } catch (UncheckedExecutionException e) {
                    failures.put(session, String.valueOf(Status.fromThrowable(e).getDescription()));
                }
            });
        }
        return failures;
    }

    /** If a worker is busy or dies, another takes the jobs that are left. */
    @Override
    public List<RunJobsResponse> run(List<Job> jobs) {
        List<RunJobsResponse> outcomes = new ArrayList<>();
        Deadline retryUntil = null;
        while (outcomes.size() < jobs.size()) {
            try {
                JobServiceGrpc.newBlockingStub(channel(Role.WORKER))
                        .runJobs(RunJobsRequest.newBuilder()
                                .addAllJobs(jobs.subList(outcomes.size(), jobs.size()))
                                .build())
                        .forEachRemaining(outcomes::add);
            } catch (StatusRuntimeException e) {
                if (retryUntil == null) {
                    retryUntil = Deadline.after(WORKER_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
                }
                if (retryUntil.isExpired() || e.getStatus().getCode() == Status.Code.UNAUTHENTICATED) {
                    throw e;
                }
                Uninterruptibles.sleepUninterruptibly(BETWEEN_TRIES);
            }
        }
        return outcomes;
    }
}
