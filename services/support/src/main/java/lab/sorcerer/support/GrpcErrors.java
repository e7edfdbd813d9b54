package lab.sorcerer.support;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import lab.sorcerer.proto.v1.ErrorReason;
import lab.sorcerer.storage.StorageException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The errors that a call can end with. A service throws one, and the server sends it with its {@link ErrorDetails}. */
public final class GrpcErrors {
    /** For a slot that frees itself in a moment. Our clients wait this long without telling the user. */
    public static final Duration SOON = Duration.ofSeconds(1);

    /** For what may need a person to act. Our clients say why they were refused. */
    public static final Duration LATER = Duration.ofSeconds(10);

    private GrpcErrors() {}

    public static StatusRuntimeException invalid(@Nullable String message) {
        return Status.INVALID_ARGUMENT.withDescription(message).asRuntimeException();
    }

    public static StatusRuntimeException notFound(String message) {
        return Status.NOT_FOUND.withDescription(message).asRuntimeException();
    }

    public static StatusRuntimeException noSession(String id) {
        return notFound("there is no session " + id);
    }

    public static StatusRuntimeException noLab(String id) {
        return notFound("there is no lab " + id);
    }

    public static StatusRuntimeException noStudent(String id) {
        return notFound("there is no student " + id);
    }

    public static StatusRuntimeException noAssignment(String id) {
        return notFound("there is no assignment " + id);
    }

    public static StatusRuntimeException outOfRange(String message) {
        return Status.OUT_OF_RANGE.withDescription(message).asRuntimeException();
    }

    public static StatusRuntimeException precondition(String message) {
        return Status.FAILED_PRECONDITION.withDescription(message).asRuntimeException();
    }

    /** A quota or a fixed limit on what is kept: waiting does not help. */
    public static StatusRuntimeException exhausted(String message) {
        return exhausted(ErrorReason.ERROR_REASON_QUOTA_EXCEEDED, null, message);
    }

    public static StatusRuntimeException tooLarge(String message) {
        return exhausted(ErrorReason.ERROR_REASON_REQUEST_TOO_LARGE, null, message);
    }

    /** Everyone together has asked for too much. */
    public static StatusRuntimeException serverFull(Duration retryDelay, String message) {
        return exhausted(ErrorReason.ERROR_REASON_SERVER_FULL, retryDelay, message);
    }

    /** The caller's own share of some slots is in use. */
    public static StatusRuntimeException tooManyCalls(Duration retryDelay, String message) {
        return exhausted(ErrorReason.ERROR_REASON_TOO_MANY_CALLS, retryDelay, message);
    }

    public static StatusRuntimeException rateLimited(Duration retryDelay, String message) {
        return exhausted(ErrorReason.ERROR_REASON_RATE_LIMITED, retryDelay, message);
    }

    public static StatusRuntimeException exhausted(ErrorReason reason, @Nullable Duration retryDelay, String message) {
        return new ErrorDetails(reason, retryDelay)
                .addTo(Status.RESOURCE_EXHAUSTED.withDescription(message))
                .asRuntimeException();
    }

    public static StatusRuntimeException tooSlow(String message) {
        return new ErrorDetails(ErrorReason.ERROR_REASON_CLIENT_TOO_SLOW, null)
                .addTo(Status.DEADLINE_EXCEEDED.withDescription(message))
                .asRuntimeException();
    }

    public static StatusRuntimeException unavailable(String message) {
        return Status.UNAVAILABLE.withDescription(message).asRuntimeException();
    }

    /** What to tell a client of anything thrown. A fault of ours is logged, and its details stay in the log. */
    public static Status statusOf(Throwable error) {
        if (error instanceof StatusRuntimeException refusal) {
            return ErrorDetails.received(refusal.getStatus(), refusal.getTrailers());
        }
        if (error instanceof StorageException storage && storage.isOutage()) {
            return Status.UNAVAILABLE.withDescription("the database is not answering; try again");
        }
        LoggerFactory.getLogger(GrpcErrors.class).error("a call failed", error);
        return Status.INTERNAL.withDescription("the server failed; its log has the details");
    }
}
