package lab.sorcerer.support;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import lab.sorcerer.storage.StorageException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The errors that a call can end with. A service throws one, and the server sends it. */
public final class Refusals {
    private Refusals() {}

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

    public static StatusRuntimeException precondition(String message) {
        return Status.FAILED_PRECONDITION.withDescription(message).asRuntimeException();
    }

    public static StatusRuntimeException exhausted(String message) {
        return Status.RESOURCE_EXHAUSTED.withDescription(message).asRuntimeException();
    }

    public static StatusRuntimeException unavailable(String message) {
        return Status.UNAVAILABLE.withDescription(message).asRuntimeException();
    }

    /** What to tell a client of anything thrown. A fault of ours is logged, and its details stay in the log. */
    public static Status statusOf(Throwable error) {
        if (error instanceof StatusRuntimeException refusal) {
            return refusal.getStatus();
        }
        if (error instanceof StorageException storage && storage.isOutage()) {
            return Status.UNAVAILABLE.withDescription("the database is not answering; try again");
        }
        LoggerFactory.getLogger(Refusals.class).error("a call failed", error);
        return Status.INTERNAL.withDescription("the server failed; its log has the details");
    }
}
